/// \file
/// A self-consistent inspiral, beside a coarser one that shows its errors.
#pragma once

#include <chrono>

#include "chebwave/particle/detail/inspiral/checkpoint.hpp"
#include "chebwave/particle/detail/inspiral/ends.hpp"
#include "chebwave/particle/detail/inspiral/path_samples.hpp"
#include "chebwave/particle/detail/inspiral/window_iteration.hpp"

namespace chebwave::detail {

class SelfConsistentSolver {
  using Clock = std::chrono::steady_clock;

  static constexpr double finest = 1e-9;
  static constexpr double coarsest = 1e-3;
  static constexpr double coarser = 30;

 public:
  /// `duration` is a rough guess, for the progress.
  SelfConsistentSolver(const KerrGeodesic& orbit, const InspiralOptions& options, double duration)
      : orbit_(orbit),
        options_(options),
        result_(unsolved(options, options.tolerance.value_or(1e-5))),
        duration_(duration),
        fine_(run_with(1, options.lmax)),
        coarse_(run_with(coarser, options.lmax ? std::optional(std::max(1, *options.lmax - 3))
                                               : std::nullopt)) {}

  Inspiral solve() && {
    if (!options_.checkpoint.empty()) {
      if (auto archive = read_checkpoint(options_.checkpoint)) serialize(*archive);
      save();  // so that a file that cannot be written is known at once
    }
    const Progress pulse = [this](int /*done*/, int /*planned*/) { tell(); };
    for (;;) {
      const bool fine_goes_on = goes_on(fine_, true);
      const bool coarse_goes_on = goes_on(coarse_, false);
      if (!fine_goes_on && !coarse_goes_on) break;
      const bool coarse_lags =
          coarse_.windows.errors().empty() || coarse_.path().end() < fine_.path().end();
      (coarse_goes_on && (coarse_lags || !fine_goes_on) ? coarse_ : fine_).windows.advance(pulse);
      if (Clock::now() > next_save_) save();
    }
    save();
    sample();
    find_errors();
    result_.motion.path = fine_.windows.path();
    return std::move(result_);
  }

 private:
  struct Run {
    WindowIteration windows;
    std::optional<PathStop> stop{};
    std::size_t searched = 0;  // legs

    [[nodiscard]] const ForcedPath& path() const { return *windows.path(); }
  };

  [[nodiscard]] Run run_with(double looser, std::optional<int> lmax) const {
    return {{{orbit_.p, orbit_.e},
             options_.mass_ratio,
             looser * std::clamp(result_.tolerance, finest, coarsest),
             lmax,
             options_.threads}};
  }

  /// With `for_wave`, it goes on until light that leaves it arrives after the stop.
  bool goes_on(Run& run, bool for_wave) const {
    const ForcedPath& path = run.path();
    for (run.searched = std::max(run.searched, path.past());
         !run.stop && run.searched < path.legs().size();)
      run.stop = stop_in(path, path.legs()[run.searched++], options_);
    if (!run.stop) return true;
    if (!for_wave || run.windows.swallowed()) return false;
    const double r = path.last_state().r;
    return path.time(path.end()) - tortoise(r) < path.time(run.stop->clock) + 2 * r;
  }

  void tell() const {
    if (!options_.progress) return;
    const double t = fine_.path().time(fine_.windows.settled());
    constexpr int whole = 1000;
    options_.progress(std::min(static_cast<int>(whole * std::min(t / duration_, 1.0)), whole - 1),
                      whole);
  }

  /// The stops and samples are left out, so that a run can be taken further.
  void serialize(Archive& archive) {
    const std::array settings{orbit_.p, orbit_.e, options_.mass_ratio, result_.tolerance,
                              static_cast<double>(options_.lmax.value_or(-1))};
    auto stored = settings;
    archive(stored);
    require(stored == settings, "the checkpoint ", options_.checkpoint,
            " is that of p = ", stored[0], ", e = ", stored[1], ", the mass ratio ", stored[2],
            ", the tolerance ", stored[3], stored[4] < 0 ? "" : text(" and lmax ", stored[4]),
            "; ask for the same, or name another file");
    archive(coarse_.windows, fine_.windows);
  }

  /// Saving takes at most a fiftieth of the time.
  void save() {
    if (options_.checkpoint.empty()) return;
    const auto start = Clock::now();
    Archive archive;
    serialize(archive);
    write_checkpoint(options_.checkpoint, archive);
    next_save_ = Clock::now() + 50 * (Clock::now() - start);
  }

  void sample() {
    const ForcedPath& path = fine_.path();
    result_.stopped = fine_.stop->reason;
    result_.lmax = fine_.windows.lmax();
    // The last sample is read alone, so that its digits do not depend on the others.
    auto [last, place] = PathReader(path)(fine_.stop->clock);
    put_on_stop(last, result_.stopped, options_);
    PathReader read(path);
    const PathPoint start = read(0).second;
    for (const double t : inner_times(last.t, options_.samples)) {
      const auto [point, where] = read(path.clock_at(t));
      result_.points.push_back(point);
      result_.path.push_back(where);
    }
    add_ends(result_.points, first_point(orbit_), last);
    add_ends(result_.path, start, place);
  }

  void find_errors() {
    const ForcedPath& path = fine_.path();
    const std::vector<double>& errors = fine_.windows.errors();
    const std::size_t last_leg = path.leg_at(fine_.stop->clock);
    for (std::size_t k = 0; k <= last_leg; ++k) {
      if (k < fine_.windows.bound_legs())
        result_.force_error = std::max(result_.force_error, errors[k]);
    }
    result_.converged = result_.force_error <= result_.tolerance;

    const auto [other, other_place] = PathReader(coarse_.path())(coarse_.stop->clock);
    const auto [least, least_of_place] = least_errors(last_leg);
    const auto compare = []<class Point>(const Point& ours, const Point& theirs, Point sum) {
      constexpr double rounding = 1e-13;
      for (const auto part : Point::components)
        sum.*part += std::abs(ours.*part - theirs.*part) + rounding * std::abs(ours.*part);
      return sum;
    };
    result_.error = compare(result_.points.back(), other, least);
    result_.path_error = compare(result_.path.back(), other_place, least_of_place);
  }

  /// The two runs can agree by chance, so a share of the force's error counts on all that it
  /// caused.
  [[nodiscard]] std::pair<InspiralPoint, PathPoint> least_errors(std::size_t last_leg) const {
    const InspiralPoint& first = result_.points.front();
    const InspiralPoint& last = result_.points.back();
    const double share = result_.force_error / 3;
    const double fall = std::abs((std::isnan(last.p) ? 6 : last.p) - first.p);
    const Force<> scale = fine_.windows.scale_at(last_leg);
    const double now = fine_.windows.errors()[last_leg];
    // A plunge's own error acts for a proper time of about 1, in which φ turns by about 1/5.
    const double plunge =
        last_leg < fine_.windows.bound_legs() ? 0 : options_.mass_ratio * now * scale.phi;
    // At a given time, the phase errs only as far as the frequency has changed.
    const bool timed = result_.stopped == InspiralStop::time;
    const double changed =
        timed ? std::min(1.0, fall / first.p + options_.mass_ratio / square(first.p)) : 1;
    const double phase = share * changed * last.phase_phi + plunge / 5;
    const double radius = result_.stopped == InspiralStop::plunge
                              ? 0
                              : share * fall + phase * first.e * first.p + plunge;
    return {{timed ? 0 : share * last.t + plunge, share * fall, share * fall / first.p, 0, phase,
             phase, phase},
            {radius, phase, options_.mass_ratio * now * scale.field, now * scale.field}};
  }

  KerrGeodesic orbit_;
  InspiralOptions options_;
  Inspiral result_;
  double duration_;
  Run fine_;
  Run coarse_;
  Clock::time_point next_save_;
};

}  // namespace chebwave::detail
