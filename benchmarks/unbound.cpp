// Times encounters on one core, beside a bound orbit's flux as the yardstick, and prints their true
// and reported errors. The status is 1 if a job misses its tolerance or its ratio.
#include <sys/resource.h>

#include <chrono>
#include <cstdio>
#include <string>

#include "chebwave/particle/encounter.hpp"
#include "chebwave/particle/flux.hpp"
#include "support/unbound_reference.hpp"

namespace cw = chebwave;

namespace {

/// The targets are times on a core that takes this long for the yardstick, as an AMD Zen 3 does.
constexpr double yardstick_seconds = 0.008;

template <class Job>
double seconds_of(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class Table {
 public:
  Table() {
    for (int round = 0; round < 200; ++round) {
      unit_ = std::min(
          unit_, seconds_of([] {
            cw::flux(cw::Geodesic{10, 0.5},
                     {.field = cw::Field::gravity, .tolerance = 1e-7, .lmax = 13, .threads = 1});
          }));
    }
    std::printf("yardstick: %.4f s\n%-52s%8s%8s%8s%22s\n", unit_, "job", "seconds", "ratio",
                "wanted", "reported/true error");
  }

  [[nodiscard]] bool met() const { return met_; }

  /// The job returns whether it converged, and its least ratio of reported to true error.
  template <class Job>
  void add(const std::string& name, double target, const Job& job) {
    std::pair<bool, double> result;
    const double seconds = seconds_of([&] { result = job(); });
    const double wanted = target / yardstick_seconds;
    std::printf("%-52s%8.2f%8.0f%8.0f%22.1f%s\n", name.c_str(), seconds, seconds / unit_, wanted,
                result.second, result.first ? "" : "  unconverged");
    static_cast<void>(std::fflush(stdout));
    met_ = met_ && result.first && result.second >= 1 && seconds / unit_ <= wanted;
  }

 private:
  double unit_ = 1e9;
  bool met_ = true;
};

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
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("peak memory: %ld MB\n", usage.ru_maxrss / 1024);
  return table.met() ? 0 : 1;
}
