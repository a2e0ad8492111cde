/// \file
/// One l of the field of a charge whose path is still being found.
#pragma once

#include "chebwave/particle/detail/inspiral/forced_path.hpp"
#include "chebwave/particle/detail/passage/passage_plan.hpp"

namespace chebwave::detail {

/// It keeps its state at the end of the path that is settled, and can go on from there along any
/// number of trial paths. It can start at any time, by running along enough of the past.
class LiveMode {
 public:
  /// For a checkpoint to fill.
  LiveMode() = default;

  /// Plans a grid that serves the `span` of this course.
  LiveMode(const Course& course, const Interval& span, const Aim& aim)
      : l_(aim.l), rung_(aim.rung) {
    // The monopole forgets a change of the charge only as 1/t, so it starts before there was any.
    const PassagePlan plan = plan_passage(
        course, {.particle = Interval{l_ == 0 ? std::min(span.from, 0.0) : span.from, span.until}},
        aim);
    slicing_ = plan.slicing;
    limits_ = plan.limits;
    ramp_ = plan.ramp;
    charge_ = *plan.mean_charge;
    settled_.clock = ramp_.from;
  }

  [[nodiscard]] int rung() const { return rung_; }
  [[nodiscard]] const Slicing& slicing() const { return slicing_; }

  /// Evolves through a trial window, and a few steps beyond it. Returns the readings.
  History<6> sweep(const ForcedPath& path, const Interval& window, double beyond) {
    const auto track = std::make_shared<const Track<double>>(path.track(settled_.clock, beyond));
    const Multipole multipole = Multipole::scalar(l_);
    const MasterEquation<double> equation(multipole.potential, slicing_, track);
    const auto system =
        equation.system(PointSource(multipole, track).rising(ramp_.from, ramp_.until - ramp_.from));
    // The sweeps of a window take the same steps, so that they can converge.
    if (!steps_) steps_.emplace(system, l_, limits_);
    Snapshot now = settled_;
    if (now.u.size() == 0) now.u = first_state(system, multipole, ramp_, charge_);
    MasterStepper<double> stepper(system, RK8{}, now.u, now.clock);
    const ModeReadout readout(system, multipole);
    const double longest = (beyond - window.until) / (0.5 * History<6>::stencil + 2);
    for (bool kept = false; !now.readings.covers(window.until);) {
      // Steps that changed abruptly would leave noise in the slopes of the readings.
      const double goal = std::min((*steps_)(now.clock),
                                   now.clock < window.from - 30 * now.step ? HUGE_VAL : longest);
      const double eased = now.step == 0 ? goal : std::lerp(now.step, goal, 0.15);
      const double step = (now.clock + eased) - now.clock;
      if (now.clock + step > window.until && !std::exchange(kept, true)) trial_ = now;
      stepper.step(now.u, now.clock, step);
      now.clock += now.step = step;
      if (now.clock < ramp_.until) continue;
      const auto at = track->at<2>(now.clock);
      const auto [in, out] = readout.traces(now.u, now.u, at.r[0], at.phi[0]);
      now.readings.add(now.clock, {in.psi, in.turn, in.w, out.psi, out.turn, out.w}, window.from);
    }
    check_bounded(system, now.u, now.clock, 1e100);
    return std::move(now.readings);
  }

  /// The last trial has become the path.
  void settle() {
    settled_ = trial_;
    settled_.readings.forget();
    discard();
  }
  /// The next trial is of another window.
  void discard() { steps_.reset(); }

  template <class Archive>
  void serialize(Archive& archive) {
    auto& [degree, inner, outer, delay, lift, floor, inner_ratio, lean, calm, held_speed] =
        slicing_;
    archive(l_, rung_, degree, inner, outer, delay, lift, floor, inner_ratio, lean, calm,
            held_speed);
    archive(limits_.share, limits_.phase, ramp_.from, ramp_.until, charge_);
    archive(settled_.clock, settled_.step, settled_.u, settled_.readings);
  }

 private:
  struct Snapshot {
    double clock = 0;
    double step = 0;  // the last
    Array<double> u;
    History<6> readings;
  };

  int l_ = 0;
  int rung_ = 0;
  Slicing slicing_{};
  StepLimits limits_{};
  Interval ramp_{};
  double charge_ = 0;
  Snapshot settled_;
  Snapshot trial_;
  std::optional<StepPlan> steps_;
};

}  // namespace chebwave::detail
