// True errors beside reported ones, on every reference orbit and at every tolerance. With the
// argument `all`, evolutions follow, which take far longer.
#include <algorithm>
#include <cstdio>
#include <string_view>

#include "chebwave/particle/kerr.hpp"
#include "support/kerr_reference.hpp"
#include "support/reference.hpp"

namespace cw = chebwave;

namespace {

/// Reported over true error, of every number whose true error the reference can resolve.
std::vector<double> margins;

/// Prints the worst true and reported errors, relative to `scale`, of one component.
struct Column {
  double scale = 0;
  double worst_true = 0;
  double worst_reported = 0;

  void add(double value, double reported, long double truth, double uncertainty) {
    const auto miss = static_cast<double>(std::abs(value - truth));
    if (miss > 3 * uncertainty) margins.push_back(reported / miss);
    if (miss > reported + uncertainty) std::printf(" (uncovered: %.1e > %.1e)", miss, reported);
    worst_true = std::max(worst_true, miss);
    worst_reported = std::max(worst_reported, reported);
  }
  void print() const { std::printf("  %7.0e %7.0e", worst_true / scale, worst_reported / scale); }
};

void row(const reference::ScalarOrbit& truth, cw::Method method, double tolerance) {
  const auto force = cw::self_force(truth.orbit, {.tolerance = tolerance, .method = method});
  std::printf("%6g %4g %7.0e %4d %3d %4s", truth.orbit.p, truth.orbit.e, tolerance, force.lmax,
              force.digits, force.converged ? "yes" : "no");
  for (std::size_t c = 0; c < 4; ++c) {
    const auto ours = cw::Force<>::components[c];
    Column column;
    for (std::size_t k = 0; k < truth.points.size(); ++k) {
      const cw::ForcePoint<>& point = force.points[k];
      column.scale = std::max(column.scale, std::abs(point.value.*ours));
      column.add(point.value.*ours, point.error.*ours,
                 truth.points[k].value.*cw::Force<long double>::components[c],
                 truth.points[k].error.*ours);
    }
    column.print();
  }
  Column flux{force.flux.energy()};
  flux.add(force.flux.energy(), force.flux_error.energy(), truth.flux.energy(),
           truth.flux_error * flux.scale);
  flux.print();
  std::printf("\n");
  std::fflush(stdout);
}

/// Returns whether every reported error covered the true one.
bool summarise() {
  std::sort(margins.begin(), margins.end());
  std::printf("reported / true over %zu numbers: least %.2f, median %.1f, nine in ten below %.0f\n",
              margins.size(), margins.front(), margins[margins.size() / 2],
              margins[margins.size() * 9 / 10]);
  return margins.front() >= 1;
}

bool table(const char* title, cw::Method method, bool eccentric,
           const std::vector<double>& tolerances) {
  margins.clear();
  std::printf(
      "\n%s: true and reported relative errors\n%6s %4s %7s %4s %3s %4s %16s %16s %16s %16s %16s\n",
      title, "p", "e", "asked", "lmax", "dig", "met", "field", "F_t", "F_r", "F_phi",
      "energy flux");
  for (const auto& truth : reference::scalar_orbits) {
    const bool evolves = truth.orbit.p >= 6 && truth.orbit.p <= 20;
    if ((truth.orbit.e > 0) != eccentric || (method == cw::Method::evolve && !evolves)) continue;
    // Tighter than this, an eccentric orbit takes minutes.
    const bool steady = method == cw::Method::steady;
    const double quick = truth.orbit.e > 0.8   ? (steady ? 1e-7 : 1)
                         : truth.orbit.e > 0.5 ? (steady ? 1e-9 : 1e-4)
                                               : 0;
    for (const double tolerance : tolerances) {
      if (tolerance >= quick) row(truth, method, tolerance);
    }
  }
  return summarise();
}

void print_start(const cw::KerrGeodesic& orbit, double tolerance, int lmax, int digits, bool met) {
  std::printf("%5g %4g %4g %5g %7.0e %4d %3d %4s", orbit.a, orbit.p, orbit.e, orbit.x, tolerance,
              lmax, digits, met ? "yes" : "no");
}

bool kerr_force_table() {
  margins.clear();
  std::printf(
      "\nKerr: a, p, e, x, asked, lmax, digits, met; true and reported errors of field, F_t, F_r, "
      "F_theta, F_phi\n");
  for (const auto& [orbit, uncertainty, points] : reference::kerr_forces) {
    const bool generic = orbit.e > 0 && orbit.x < 1;
    for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-7, 1e-8, 1e-9}) {
      if (generic && tolerance < 1e-7) break;
      const auto force = cw::self_force(orbit, {.tolerance = tolerance});
      print_start(orbit, tolerance, force.lmax, force.digits, force.converged);
      for (std::size_t c = 0; c < 5; ++c) {
        Column column{1e-300};
        for (const auto& point : points) column.scale = std::max(column.scale, std::abs(point[c]));
        for (std::size_t k = 0; k < points.size(); ++k) {
          const auto& point = force.points[k];
          column.add(reference::five_forces(point.value, point.polar.value)[c],
                     reference::five_forces(point.error, point.polar.error)[c], points[k][c],
                     uncertainty * column.scale);
        }
        column.print();
      }
      std::printf("\n");
    }
  }
  return summarise();
}

bool kerr_flux_table() {
  margins.clear();
  std::printf("\nKerr: the same of the six fluxes\n");
  for (const auto& [orbit, field, lmax, truth] : reference::kerr_fluxes) {
    for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-8, 1e-11}) {
      const auto flux = cw::flux(orbit, {.field = field, .tolerance = tolerance, .lmax = lmax});
      print_start(orbit, tolerance, flux.lmax, flux.digits, flux.converged);
      for (std::size_t c = 0; c < truth.size(); ++c) {
        Column column{std::abs(truth[c] + truth[c ^ 1U]) + 1e-300};
        column.add(reference::six_fluxes(flux.value, flux, &cw::Estimate<>::value)[c],
                   reference::six_fluxes(flux.error, flux, &cw::Estimate<>::error)[c], truth[c],
                   1e-12 * column.scale);
        column.print();
      }
      std::printf("\n");
    }
  }
  return summarise();
}

}  // namespace

int main(int argc, char** argv) try {
  bool honest = table("steady, circular", cw::Method::steady, false,
                      {1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13});
  honest &= table("steady, eccentric", cw::Method::steady, true,
                  {1e-2, 1e-4, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10});
  honest &= kerr_flux_table();
  honest &= kerr_force_table();
  if (argc > 1 && std::string_view(argv[1]) == "all") {
    honest &= table("evolve, circular", cw::Method::evolve, false, {1e-4, 1e-5, 1e-6, 1e-7});
    honest &= table("evolve, eccentric", cw::Method::evolve, true, {1e-4, 1e-5, 1e-6, 1e-7});
  }
  return honest ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
