// Eccentric orbits on one thread: the self-force by both methods, against eccentricity and against
// tolerance, and the share of the core's peak that a whole step of an evolution reaches. Given a
// file name, it draws the figure.
#include "chebwave/particle/self_force.hpp"
#include "support/peak.hpp"
#include "support/solve_times.hpp"

namespace cw = chebwave;

namespace {

/// One RK8 step of all m of l = 15 at p = 7, e = 0.3: sources, moving grid, penalties and all.
void print_share_of_peak() {
  constexpr int l = 15;
  constexpr int degree = 22;
  const auto path =
      std::make_shared<const cw::detail::Trajectory<double>>(cw::GeodesicWorldline({7, 0.3}));
  const auto multipole = cw::detail::Multipole::scalar(l);
  const auto slicing = cw::detail::periodic_slicing(*path, l, 25, degree);
  const auto system =
      cw::detail::MasterEquation<double>{multipole.potential, slicing, path->track()}.system(
          cw::detail::PointSource(multipole, path->track()));
  auto u = system.zeros(cw::padded_batch(2 * multipole.size()));
  cw::TimeStepper stepper(system, cw::RK8{}, u);
  const double step = cw::stable_step(system, u, cw::RK8{}) / 2;

  constexpr int steps = 100;
  double best = 1e9;
  for (int round = 0; round < 50; ++round) {
    const auto start = std::chrono::steady_clock::now();
    for (int n = 0; n < steps; ++n) stepper.step(u, (round * steps + n) * step, step);
    best = std::min(
        best,
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / steps);
  }

  // For each number of the state: the derivative's two half products and its folding, then the
  // equation (4 on average) and the two penalties (4), at each stage; and the tableau's sums.
  const int half = degree / 2 + 1;
  double flops = cw::RK8::stages * (4.0 * half * half / (degree + 1) + 2 + 8);
  for (const auto& row : cw::RK8::tableau)
    flops += 2.0 * static_cast<double>(
                       std::count_if(row.begin(), row.end(), [](auto a) { return a != 0; }));
  const double rate = flops * static_cast<double>(u.size()) / best;
  std::printf("a whole step: %.1f us, %.1f GFLOP/s, %.0f %% of the core's peak\n", 1e6 * best,
              rate / 1e9, 100 * rate / bench::peak_flops());
}

}  // namespace

int main(int argc, char** argv) try {
  bench::SolveTimes times;
  for (const auto method : {cw::Method::steady, cw::Method::evolve}) {
    const bool steady = method == cw::Method::steady;
    const auto force = [&](const char* against, double x, cw::Geodesic orbit, double tolerance) {
      times.add((steady ? "steady, " : "evolve, ") + std::string(against), x, steady ? 2 : 1, [=] {
        return bench::reached_by(
            cw::self_force(orbit, {.tolerance = tolerance, .method = method, .threads = 1}));
      });
    };
    for (const double e : {0.1, 0.3, 0.5, 0.7, 0.8, 0.9}) {
      if (steady || e <= 0.7) force("p = 10, to 1e-4", e, {10, e}, 1e-4);
    }
    for (const double tolerance : {1e-3, 1e-5, 1e-7, 1e-9, 1e-11}) {
      if (steady || tolerance >= 1e-7) force("p = 7, e = 0.3", tolerance, {7, 0.3}, tolerance);
    }
  }

  const auto files = times.run(argc, argv);
  print_share_of_peak();
  if (files.empty()) return 0;
  const gnuplot::Axis seconds{.label = "seconds on one thread", .log = true};
  gnuplot::save({.columns = 2,
                 .panel_width = 460,
                 .panel_height = 340,
                 .panels = {{.x = {.label = "eccentricity"},
                             .y = seconds,
                             .legend = gnuplot::Legend::below,
                             .series = {times.series("steady, p = 10, to 1e-4"),
                                        times.series("evolve, p = 10, to 1e-4")}},
                            {.x = {.label = "tolerance", .log = true, .min = 1e-13, .max = 0.1},
                             .y = seconds,
                             .legend = gnuplot::Legend::below,
                             .series = {times.series("steady, p = 7, e = 0.3"),
                                        times.series("evolve, p = 7, e = 0.3")}}}},
                files.front());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
