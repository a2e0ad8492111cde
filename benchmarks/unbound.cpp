// Times encounters on one core, beside a bound orbit's flux as the yardstick, and prints their true
// and reported errors. The status is 1 if a job misses its tolerance or its ratio.
#include <cstdio>
#include <string>

#include "chebwave/particle/encounter.hpp"
#include "support/targets.hpp"
#include "support/unbound_reference.hpp"

namespace cw = chebwave;

namespace {

using targets::Table;

/// The truth has an error of its own, and is NaN where there is none.
double least_margin(const cw::Fluxes<>& value, const cw::Fluxes<>& error,
                    const cw::Fluxes<>& truth) {
  double margin = 1e9;
  for (const auto part : cw::Fluxes<>::components) {
    if (truth.*part > 0)
      margin = std::min(margin, error.*part / std::abs(value.*part - truth.*part));
  }
  return margin;
}

std::string name_of(const char* job, const reference::UnboundOrbit& truth, double tolerance) {
  return cw::detail::text(truth.field == cw::Field::scalar ? "scalar " : "gravity ", job,
                          ", L = ", std::round(100 * truth.orbit.angular_momentum) / 100, ", to ",
                          tolerance);
}

void time_sum(Table& table, const reference::UnboundOrbit& truth, double tolerance, double target) {
  table.add(name_of(truth.field == cw::Field::scalar ? "angle" : "total", truth, tolerance), target,
            [&] {
              const auto result = cw::encounter(
                  truth.orbit, {.field = truth.field, .tolerance = tolerance, .threads = 1});
              double margin = least_margin(result.radiated, result.error, truth.total);
              if (result.angle) {
                const auto [value, error] = result.angle->dissipative;
                margin = std::min(margin, error / std::abs(value - truth.dissipative_angle));
              }
              return std::pair(result.converged, margin);
            });
}

void time_modes(Table& table, const reference::UnboundOrbit& truth) {
  table.add(name_of("l <= 4", truth, 1e-6), 3, [&] {
    const auto result = cw::encounter(
        truth.orbit,
        {.field = truth.field, .tolerance = 1e-6, .lmax = 4, .threads = 1, .angle = false});
    double margin = 1e9;
    for (std::size_t k = 0; k < truth.modes.size(); ++k) {
      margin = std::min(margin,
                        least_margin(result.modes[k].value, result.modes[k].error, truth.modes[k]));
    }
    return std::pair(result.converged, margin);
  });
}

}  // namespace

int main() {
  Table table;
  for (const auto& [tolerance, target] : {std::pair(1e-4, 3.0), std::pair(1e-6, 30.0)}) {
    for (const double momentum : {5.77, 4.29})
      time_sum(table, reference::unbound_orbit(cw::Field::scalar, momentum), tolerance, target);
  }
  for (const auto& truth : reference::unbound_orbits) time_modes(table, truth);
  time_sum(table, reference::unbound_orbit(cw::Field::gravity, 0), 1e-6, 10);
  table.add("evolved self-force at r = 200", 10, [] {
    const auto force =
        cw::self_force<double>(cw::Geodesic{200}, {.method = cw::Method::evolve, .threads = 1});
    const auto& point = force.points.front();
    const double truth = cw::self_force(cw::Geodesic{200}, {.threads = 1}).points.front().value.r;
    return std::pair(force.converged, point.error.r / std::abs(point.value.r - truth));
  });
  std::printf("peak memory: %ld MB\n", targets::peak_megabytes());
  return table.met() ? 0 : 1;
}
