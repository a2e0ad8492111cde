/// \file
/// Takes the readings of one period of an evolution.
#pragma once

#include <algorithm>
#include <functional>

#include "chebwave/particle/detail/evolution/mode_readout.hpp"
#include "chebwave/particle/detail/evolution/signal.hpp"

namespace chebwave::detail {

/// Everything that one Multipole gives at one resolution.
template <class Real>
struct ModeSolution {
  std::vector<SideModes<Real>> forces;  // at each time that was asked for
  Real energy_loss{};                   // ⟨F_t/u^t⟩
  Real angular_momentum_loss{};         // −⟨F_φ/u^t⟩
  std::vector<Fluxes<Real>> fluxes;     // for each m, with −m
  /// Writes ψ of each m at null infinity, at a retarded time t − r*.
  std::function<void(double, std::vector<std::complex<double>>&)> signal;
  double unsettled = 0;  // what may be left of the transient, relative to ψ at the particle
  double amplitude_error =
      0;  // the absolute error that this, or round-off, leaves in ψ at the ends
};

/// What a solver records besides the averages.
template <class Real>
struct Recording {
  std::vector<Real> force_times;
  bool signal = false;
};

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
        step_(cycle().period / steps),
        samples_(recording.signal ? steps : 0, multipole.size()) {
    using std::floor;
    const Real& period = cycle().period;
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
      accumulate(u, t, Real(sample_stride) / steps_);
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
          magnitude(cycle().period), static_cast<double>(cycle().advance));
      solution_.signal = [signal](double time, auto& psi) { (*signal)(time, psi); };
    }
    return std::move(solution_);
  }

 private:
  static constexpr int approach_lead = 4;
  static constexpr int approach_steps = 24;

  [[nodiscard]] const auto& cycle() const { return *system_.equation().track().cycle; }

  /// Adds this instant's share of the averages over a period.
  void accumulate(const Array<Real>& u, const Real& t, const Real& share) {
    const Slice<Real> slice = system_.equation().slice(t);
    solution_.fluxes.resize(multipole_.orders.size());
    for (int index = 0; index < multipole_.size(); ++index) {
      const Fluxes<Real> outflow = readout_.outflow(u, rates_, slice, index);
      for (const auto c : Fluxes<Real>::components)
        solution_.fluxes.data()[index].*c += share * outflow.*c;
    }
    if (!multipole_.is_scalar()) return;
    // ⟨F_t/u^t⟩, with dψ/dt integrated by parts: the rates at a forced edge carry the stepper's
    // largest error. Along the worldline, dΦ/dt = F_t + ṙ F_r + φ̇ F_φ.
    const Kinematics at(system_.equation().track().template at<3>(t));
    const auto v = at.r_dot / at.f;
    const auto weight = at.proper_rate / (at.r * (1 - v));
    const Force<Real> side = readout_.forces(u, rates_, t).upwind;
    const Real change = side.t + at.r_dot[0] * side.r + at.phi_dot[0] * side.phi;
    const Real total_derivative = weight[1] * at.r[0] * side.field +
                                  weight[0] * (at.r_dot[0] * side.field + at.r[0] * change);
    const Real half_jump = (multipole_.l() + Real(0.5)) * v[0] * weight[0] / (at.r[0] * (1 + v[0]));
    solution_.energy_loss += share * (at.proper_rate[0] * (side.t - half_jump) - total_derivative);
    solution_.angular_momentum_loss -= share * at.proper_rate[0] * side.phi;
  }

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
    retarded_times_.push_back(static_cast<double>(system_.equation().slice(t).retarded()[0]));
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
