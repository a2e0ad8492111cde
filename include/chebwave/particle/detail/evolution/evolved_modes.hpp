/// \file
/// The modes of any periodic orbit, by evolution in time.
#pragma once

#include <optional>

#include "chebwave/hyperbolic/diagnostics.hpp"
#include "chebwave/particle/detail/evolution/period_recorder.hpp"
#include "chebwave/schwarzschild/detail/trajectory.hpp"
#include "chebwave/time/evolve.hpp"
#include "chebwave/time/linear_operator.hpp"
#include "chebwave/time/periodic_state.hpp"

namespace chebwave::detail {

/// Evolves one Multipole to its periodic state. Each call continues from the state of the last,
/// so a finer grid only has to shed the coarser one's error.
template <class Real>
class EvolvedModes {
  using Complex = std::complex<Real>;
  using Equation = MasterEquation<Real>;
  using System = MasterSystem<Real>;

  /// The slowest ringing of the black hole decays at this rate.
  static constexpr double ringdown_rate = 0.088;
  static constexpr double flux_weight = 0.1;

 public:
  EvolvedModes(Multipole multipole, std::shared_ptr<const Trajectory<Real>> trajectory,
               Recording<Real> recording)
      : multipole_(std::move(multipole)),
        trajectory_(std::move(trajectory)),
        recording_(std::move(recording)) {}

  /// Aims to leave transients below `accuracy`, relative to ψ at the particle.
  ModeSolution<Real> operator()(const Slicing& slicing, double accuracy) {
    settle(slicing, accuracy);
    Array<Complex> modes(state_.rows(), multipole_.size());
    unpack(modes);
    const auto laps = static_cast<int>(std::floor(static_cast<double>(start_ / period()))) + 1;
    start_ -= laps * period();  // small times have small round-off
    rewind(modes, laps);

    MasterStepper<Real> stepper(*system_, RK8{}, state_, start_);
    ModeSolution<Real> solution;
    const auto advance = [&](Array<Complex>& u) {
      pack(u);
      solution = run_period(stepper);
      unpack(u);
      rewind(u, 1);
    };
    const double size = ModeReadout(*system_, multipole_).size_at_particle(state_);
    const auto search = periodic_state(
        modes, advance, {.tolerance = accuracy, .max_periods = 60, .weights = weights(size)});
    pack(modes);
    solution.unsettled = search.error;
    solution.amplitude_error = search.error * size * std::max(1.0, flux_weight / far_weight());
    return solution;
  }

 private:
  [[nodiscard]] const Real& period() const { return trajectory_->cycle().period; }
  [[nodiscard]] bool is_static() const { return multipole_.l() == 0 && trajectory_->circular(); }
  [[nodiscard]] Real step() const { return period() / steps_; }

  /// Moves to the new grid, and waits for the transients that ring away by themselves.
  void settle(const Slicing& slicing, double accuracy) {
    const double r_min = trajectory_->scales().r_min;
    const double ramp = system_ || is_static() ? 0 : 20 + 4 * r_min;
    const double transient = system_ ? 5 * accuracy_ : 1e-6;  // once the first burst has passed
    const double wait =
        ramp + magnitude(Slice(slicing, trajectory_->template at<3>(0)).delay(slicing.size())[0]) +
        2 * r_min +
        std::log(std::max(1.0, transient / accuracy)) * std::max(1 / ringdown_rate, r_min / 2);
    if (!system_) start_ = -wait;
    const Equation equation(multipole_.potential, slicing, trajectory_->track());
    const PointSource source(multipole_, trajectory_->track());
    const System system = equation.system(source);
    state_ = system_ ? transfer(*system_, state_, system, start_) : initial(system);
    system_ = system;
    accuracy_ = accuracy;
    steps_ = choose_steps(accuracy);

    MasterStepper<Real> stepper(equation.system(source.rising(static_cast<double>(start_), ramp)),
                                RK8{}, state_, start_);
    const auto count = static_cast<long>(std::ceil(wait / static_cast<double>(step())));
    for (long n = 0; n < count; ++n) stepper.step(state_, start_ + n * step(), step());
    start_ += count * step();
  }

  ModeSolution<Real> run_period(MasterStepper<Real>& stepper) {
    PeriodRecorder<Real> recorder(*system_, multipole_, recording_, start_, steps_);
    for (long n = 0; n < steps_; ++n) {
      const Real t = start_ + n * step();
      recorder.observe(n, t, state_, stepper);
      stepper.step(state_, t, step());
    }
    check_bounded(*system_, state_, start_ + period(), 1e100);
    return std::move(recorder).finish();
  }

  /// RK8's relative error is about 10⁻⁷ (ω step)⁸ in the fastest phase. At the particle it is about
  /// 10⁻⁸ at the stability limit, and falls as the 13th power of the step and as the cube of ṙ.
  long choose_steps(double accuracy) {
    const OrbitScales& orbit = trajectory_->scales();
    const int trials = trajectory_->circular() ? 1 : 16;
    double radius = 0;
    for (int k = 0; k < trials; ++k) {
      radius = std::max(radius, measured_radius(*system_, trajectory_->time_at(Real(k) / trials)));
    }
    // Each run takes a smaller share than the last, so that their difference shows this error too.
    const double swing = std::min(1.0, (orbit.r_max - orbit.r_min) / orbit.period / 0.03);
    share_ =
        std::min(0.89 * share_, std::pow(accuracy / (2e-8 * std::pow(swing, 3) + 1e-30), 1.0 / 13));
    const double phase = std::min(1.0, std::pow(1e6 * accuracy, 1.0 / 8));
    const double longest = std::min(share_ * RK8::stability_radius / radius,
                                    phase / ((multipole_.l() + 3) * orbit.fastest_turn));
    return sample_stride *
           static_cast<long>(std::ceil(magnitude(period()) / longest / sample_stride));
  }

  [[nodiscard]] Array<Real> initial(const System& system) const {
    auto u = system.zeros(padded_batch<Real>(2 * multipole_.size()));
    if (multipole_.l() > 0) return u;
    const Real charge = trajectory_->average([](const auto& at) { return at.proper_rate; });
    is_static() ? start_static(system, u, charge) : start_monopole(system, u, charge, start_);
    return u;
  }

  /// How much a slow transient far away matters. It is all of a waveform's error, and beats with
  /// the waves in the flux of angular momentum.
  [[nodiscard]] double far_weight() const {
    if (recording_.signal) return 1;
    return recording_.force_times.empty() ? flux_weight : 1e-3;
  }

  /// Scales each row by its effect on the results, relative to the size of ψ at the particle.
  [[nodiscard]] Column<double> weights(double size) const {
    const auto& grid = system_->grid();
    const Slice<Real> slice = system_->equation().slice(start_);
    const double r_p = magnitude(slice.r[0]);
    const double big_l = multipole_.l() + 0.5;

    Column<double> weight(system_->size());
    for (int d = 0; d < grid.size(); ++d) {
      for (int i = 0; i < grid.domain(d).size(); ++i) {
        const double r = magnitude(slice.radius(system_->equation().slicing(), d,
                                                Real((1 + grid.domain(d).nodes()[i]) / 2)));
        // A slow transient far away reaches the particle only through the centrifugal barrier.
        const double reach = std::max(far_weight(), std::pow(std::min(1.0, r_p / r), big_l + 0.5));
        weight[system_->row(Equation::psi, d, i)] = reach / size;
        weight[system_->row(Equation::w, d, i)] =
            reach * r_p /
            (size * big_l * std::clamp(r, r_p, std::max(r_p, magnitude(trajectory_->period()))));
      }
    }
    return weight;
  }

  /// The same state, whole periods earlier.
  void rewind(Array<Complex>& modes, int periods) const {
    using std::cos, std::sin;
    for (int index = 0; index < multipole_.size(); ++index) {
      const Real angle = periods * multipole_.m(index) * trajectory_->cycle().advance;
      modes.col(index) *= Complex(cos(angle), sin(angle));
    }
  }

  void unpack(Array<Complex>& modes) const {
    for (Eigen::Index n = 0; n < modes.rows(); ++n) {
      std::copy_n(&state_(n, 0), 2 * modes.cols(), real_data(&modes(n, 0)));
    }
  }
  void pack(const Array<Complex>& modes) {
    for (Eigen::Index n = 0; n < modes.rows(); ++n) {
      std::copy_n(real_data(&modes(n, 0)), 2 * modes.cols(), &state_(n, 0));
    }
  }

  Multipole multipole_;
  std::shared_ptr<const Trajectory<Real>> trajectory_;
  Recording<Real> recording_;
  std::optional<System> system_;
  Array<Real> state_;
  Real start_{};    // the time of state_
  long steps_ = 0;  // in one period
  double accuracy_ = 0;
  double share_ = 0.95;  // of the longest stable step
};

}  // namespace chebwave::detail
