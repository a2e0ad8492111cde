// Time against tolerance for the three methods, at r = 10 on one thread. The paper's method takes
// no tolerance, so it is placed at the error that it reports. Given a file name, it draws the
// figure.
#include "chebwave/particle/paper_method.hpp"
#include "chebwave/particle/self_force.hpp"
#include "support/solve_times.hpp"

namespace cw = chebwave;

int main(int argc, char** argv) try {
  bench::SolveTimes times;
  const auto add = [&](const char* name, cw::Method method, double tolerance, int repetitions) {
    times.add(name, tolerance, repetitions, [=] {
      return bench::reached_by(
          cw::self_force({10}, {.tolerance = tolerance, .method = method, .threads = 1}));
    });
  };
  for (const double tolerance : {1e-3, 1e-5, 1e-7, 1e-9, 1e-11, 1e-13, 1e-15}) {
    add("steady", cw::Method::steady, tolerance, 5);
  }
  for (const double tolerance : {1e-3, 1e-5, 1e-7, 1e-8})
    add("evolve", cw::Method::evolve, tolerance, 1);
  for (const int lmax : {10, 14, 20}) {
    times.add("paper", lmax, 1, [=] {
      return bench::reached_by(cw::paper_self_force(10, {.lmax = lmax, .threads = 1}));
    });
  }

  const auto files = times.run(argc, argv);
  if (files.empty()) return 0;
  gnuplot::save(
      {.panels = {{.title = "The self-force at r = 10, on one thread",
                   .x = {.label = "tolerance (paper: reported error of F_r)", .log = true},
                   .y = {.label = "seconds", .log = true},
                   .legend = gnuplot::Legend::outside,
                   .series = {times.series("steady"), times.series("evolve"),
                              times.series("paper", true)}}}},
      files.front());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
