/// \file
/// Takes the readings of one period of an evolution.
#pragma once

#include <algorithm>

#include "chebwave/particle/detail/evolution/mode_readout.hpp"
#include "chebwave/particle/detail/evolution/signal.hpp"
#include "chebwave/time/time_stepper.hpp"

namespace chebwave::detail {

template <class Real>
using MasterStepper = TimeStepper<MasterSystem<Real>, RK8, Real>;

/// Steps between the samples of an average. A period has a multiple of this.
inline constexpr int sample_stride = 4;

template <class Real>
class PeriodRecorder {
 public:
  /// For a period of `steps` equal steps from `start`.
  PeriodRecorder(const MasterSystem<Real>& system, const Multipole& multipole,
                 const Recording<Real>& recording, const Real& start, long steps)
      : system_(system),
        multipole_(multipole),
        readout_(system, multipole),
        steps_(steps),
        step_(path().period() / steps),
        samples_(recording.signal ? steps : 0, multipole.size()) {
    using std::floor;
    const Real& period = path().period();
    for (const Real& t : recording.force_times) {
      const Real laps = floor((t - approach_lead * step_ - start) / period);
      pending_.emplace_back(t - laps * period, pending_.size());
    }
    std::sort(pending_.begin(), pending_.end(), std::greater{});
    solution_.forces.resize(pending_.size());
  }

  /// Called before step n, with the state at its start t.
  void observe(long n, const Real& t, const Array<Real>& u, MasterStepper<Real>& stepper) {
    if (n == 0) rates_ = u;
    if (n % sample_stride == 0) {
      system_(u, rates_, t);
      readout_.accumulate(solution_, u, rates_, t, Real(sample_stride) / steps_);
    }
    if (samples_.rows() > 0) sample_signal(n, t, u);
    const Real horizon = t + (approach_lead + 1) * step_;
    for (; !pending_.empty() && (pending_.back().first < horizon || n + 1 == steps_);
         pending_.pop_back()) {
      const auto& [when, slot] = pending_.back();
      solution_.forces[slot] = forces_at(when, t, u, stepper);
    }
  }

  ModeSolution<Real> finish() && {
    if (samples_.rows() > 0) {
      const auto signal = std::make_shared<const Signal>(
          std::move(samples_), std::move(retarded_times_), multipole_.orders,
          magnitude(path().period()), static_cast<double>(path().advance()));
      solution_.signal = [signal](double time, auto& psi) { (*signal)(time, psi); };
    }
    return std::move(solution_);
  }

 private:
  static constexpr int approach_lead = 4;
  static constexpr int approach_steps = 24;

  [[nodiscard]] const Trajectory<Real>& path() const { return *system_.equation().trajectory; }

  /// On a moving grid no stage data are exactly consistent, which leaves an error of low order in a
  /// thin layer at the particle. It dies within a step, so a copy of the state, taken a few steps
  /// early, sheds it by approaching the reading in shrinking steps.
  SideModes<Real> forces_at(const Real& when, Real t, Array<Real> u, MasterStepper<Real>& stepper) {
    for (int left = approach_steps; left > 0; --left) {
      const Real length = (when - t) * 3 / (left + 2);  // what remains falls as left³
      stepper.step(u, t, length);
      t += length;
    }
    system_(u, rates_, when);
    return readout_.forces(u, rates_, when);
  }

  void sample_signal(long n, const Real& t, const Array<Real>& u) {
    const double r = magnitude(path().template at<2>(t).r[0]);
    retarded_times_.push_back(static_cast<double>(t) - tortoise(r) -
                              system_.equation().slicing.delay());
    for (int index = 0; index < multipole_.size(); ++index) {
      samples_(n, index) =
          convert<std::complex<double>>(readout_.mode(u, readout_.infinity_row(), index));
    }
  }

  MasterSystem<Real> system_;
  Multipole multipole_;
  ModeReadout<Real> readout_;
  long steps_;
  Real step_;
  std::vector<std::pair<Real, std::size_t>> pending_;  // force times and their slots, latest first
  Array<std::complex<double>> samples_;
  std::vector<double> retarded_times_;
  Array<Real> rates_;
  ModeSolution<Real> solution_;
};

}  // namespace chebwave::detail
