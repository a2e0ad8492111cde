// One row of the paper's Table I, r = 10, three ways: a mode at a time with FFTs, as the paper ran
// it, and on the tuned path with one thread and with two. About a minute.
#include <sys/resource.h>

#include <cstdio>

#include "chebwave/particle/paper_method.hpp"
#include "support/best_times.hpp"

namespace cw = chebwave;

namespace {

constexpr double radius = 10;

/// The same grids, steps, filter and sums, with each (l, m) as an evolution of its own.
cw::SelfForce<> mode_by_mode() {
  using Run = cw::detail::PaperRun<cw::FftDerivative>;
  const cw::PaperOptions options;
  const cw::CircularCharge charge(radius);
  const Run::Domain domain(options.degree);
  std::vector<cw::detail::PaperModes> modes;
  for (int l = 0; l <= options.lmax; ++l) {
    const auto plan = cw::detail::plan_paper_run(charge, l, options);
    auto& sum = modes.emplace_back();
    const auto multipole = cw::detail::Multipole::scalar(l);
    for (const int m : multipole.orders) {
      const Run run(charge, domain, plan, {m}, options);
      const auto mode = run.solve(run.columns());
      const auto add = [](double& total, double part) { total += part; };
      cw::detail::for_each_number(sum.value, mode.value, add);
      cw::detail::for_each_number(sum.error, mode.error, add);
    }
  }
  return cw::detail::sum_paper_modes(charge, modes, options.fit_tail);
}

template <class Solve>
void register_row(const char* name, cw::Force<>& force, Solve solve) {
  benchmark::RegisterBenchmark(name, [&force, solve](benchmark::State& state) {
    for ([[maybe_unused]] auto pass : state) force = solve().points.front().value;
  })->Iterations(1);
}

}  // namespace

int main(int argc, char** argv) {
  cw::Force<> by_fft;
  cw::Force<> one;
  cw::Force<> two;
  register_row("mode_by_mode", by_fft, mode_by_mode);
  register_row("one_thread", one, [] { return cw::paper_self_force(radius, {.threads = 1}); });
  register_row("two_threads", two, [] { return cw::paper_self_force(radius, {.threads = 2}); });
  bench::BestTimes best;
  best.run(argc, argv, {});

  bool identical = true;
  for (const auto component : cw::Force<>::components) {
    identical = identical && one.*component == two.*component;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double slow = best.cpu("mode_by_mode");
  const double tuned = best.cpu("one_thread");
  std::printf("a mode at a time, FFT %6.2f s cpu   F_r = %.9e\n", slow, by_fft.r);
  std::printf("tuned, one thread     %6.2f s cpu   F_r = %.9e  %.2f times faster\n", tuned, one.r,
              slow / tuned);
  std::printf("tuned, two threads    %6.2f s wall  F_r = %.9e  %.2f times faster again\n",
              best("two_threads"), two.r, tuned / best("two_threads"));
  std::printf("identical digits on one thread and two: %s\n", identical ? "yes" : "no");
  std::printf("peak memory: %.1f MB\n", static_cast<double>(usage.ru_maxrss) / 1024);
}
