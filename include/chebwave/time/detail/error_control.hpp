/// \file
/// Which steps to check for their error, and how long the next may be.
#pragma once

#include <optional>
#include <utility>

#include "chebwave/hyperbolic/detail/spectrum_probe.hpp"
#include "chebwave/time/evolve_options.hpp"

namespace chebwave::detail {

/// The error of a step is its difference from two half steps, which suits any tableau. That is
/// dear, so it is measured only now and then, and whenever the step's roughness rises; see Stepper.
/// Nothing is remembered from one output to the next, so that a restart takes the same steps.
template <class Method, class Scalar>
class ErrorControl {
  using Real = RealOf<Scalar>;
  static constexpr double unlimited = std::numeric_limits<double>::infinity();

 public:
  /// Without a tolerance, a step that would leave an error this large has ruined the result …
  static constexpr double ruinous_if_chosen = 1e-4;
  static constexpr double ruinous_if_given = 3e-2;
  /// … and those that follow aim at this.
  static constexpr double mended_tolerance = 1e-6;
  /// Each check costs two steps.
  static constexpr int steps_between_checks = 64;
  /// The least error asked of a step, in ε: far below what storing its result adds.
  static constexpr double least_error = 1.0 / 32;

  /// The rows must outlive this.
  ErrorControl(const StateRows& rows, Eigen::Index batch, const EvolveOptions<Real>& options)
      : rows_(&rows),
        probe_(rows),
        asked_(options.tolerance),
        ruinous_(options.step ? ruinous_if_given : ruinous_if_chosen),
        scales_(batch) {}

  [[nodiscard]] bool is_on() const { return asked_ != no_error_control; }
  /// The longest step that is accurate enough, as far as is known.
  [[nodiscard]] double longest() const { return now_.longest; }

  void forget() {
    now_ = {};
    scales_.setZero();
  }

  /// `sizes` are those of the columns, and `horizon` is error_horizon().
  void begin_run(const Column<double>& sizes, double horizon, double step) {
    smallest_scale_ = 0;
    for (Eigen::Index k = 0; k < sizes.size(); ++k) {
      scales_[k] = std::max(scales_[k], sizes[k]);
      if (scales_[k] > 0 && !(smallest_scale_ > 0 && smallest_scale_ < scales_[k]))
        smallest_scale_ = scales_[k];
    }
    horizon_ = horizon;
    step_ = step;
    now_.widest = std::max(now_.widest, step);
    quiet_ = std::max(budget() / most_error_per_roughness, epsilon<Real>() * stiffness()) *
             smallest_scale_;
  }

  /// Whether a step of this roughness is to be checked.
  bool doubts(double roughness) {
    if (!is_on() || !std::isfinite(roughness)) return false;
    ++now_.unchecked;
    now_.peak = std::max(now_.peak, roughness);
    if (roughness <= quiet_ && now_.longest == unlimited) return false;
    return has_risen(roughness) || now_.unchecked >= steps_between_checks ||
           step_ > 1.1 * now_.checked_step;
  }
  [[nodiscard]] bool has_risen(double roughness) const {
    return roughness > std::max(now_.trusted, quiet_);
  }

  /// Judges the step from `before` at time t to `whole`, and sets longest(). It spoils `halves`.
  bool accepts(const Array<Scalar>& before, const Array<Scalar>& whole, Array<Scalar>& halves,
               double t, double roughness) {
    const Measurement measured = measure(before, whole, halves, t);
    if (!std::isfinite(measured.error)) return true;  // for the test of bounds to report
    const double error = measured.error;
    const bool is_noise = error <= measured.noise && could_be_noise(error);
    const auto factor = [&](double of) {
      return 0.85 * std::pow(budget() / of, 1.0 / Method::order);
    };
    if (error > budget() && !is_noise) {
      now_.mending = true;
      now_.longest = step_ * std::max(factor(error), 1.0 / 16);
      now_.extrapolated = factor(error) > 1.0 / 16;
      now_.trusted = now_.peak = now_.checked_step = 0;
      return false;
    }
    // Round-off hides the error. So the step that was foreseen is held for a while, and then longer
    // ones are tried until the error shows again.
    now_.held = std::exchange(now_.extrapolated, false) ? checks_held : std::max(0, now_.held - 1);
    if (step_ > 1.1 * now_.checked_step) now_.round_off = error;
    // The error swings with the phase of the waves, as the roughness does.
    const double at_peak = roughness > 0 ? error * now_.peak / roughness : error;
    const double growth = std::clamp(factor(at_peak), is_noise && now_.held == 0 ? 2.1 : 1.0, 4.0);
    if (now_.longest != unlimited) now_.longest = step_ * growth;
    now_.trusted =
        std::max(0.7 * now_.trusted, roughness * std::clamp(std::sqrt(budget() / error), 1.5, 4.0));
    now_.checked_step = step_;
    now_.unchecked = 0;
    now_.peak = 0;
    return true;
  }

  /// Counts steps that were taken. Throws if they are so many that round-off passes the tolerance.
  void count(int steps, double t) {
    if (!asked_ || !is_on()) return;
    overspent_ += steps * (budget() - *asked_ * step_ / horizon_);
    if (overspent_ > 10 * *asked_) {
      throw RunFailure(text("by t = ", t, " the tolerance ", *asked_,
                            " has taken so many steps that round-off ",
                            "exceeds it; use a method of higher order, or a looser tolerance"));
    }
  }

 private:
  /// Relative to the scale of each column.
  struct Measurement {
    double error = 0;
    double noise = 0;  // a bound on the round-off in it
  };

  /// What has been learnt since the last output.
  struct Knowledge {
    double longest = unlimited;
    double widest = 0;  // of the steps so far
    bool mending = false;
    int unchecked = 0;
    double checked_step = 0;
    double trusted = 0;         // the roughness up to which the last checks hold
    double peak = 0;            // of the roughness since the last check
    bool extrapolated = false;  // the step was foreseen from one that was refused
    int held = 0;               // checks until a longer one is tried
    double round_off = 0;       // the error when the step last changed
    double pace = 0;            // a recent |∂t u|/|u|
  };

  static constexpr int checks_held = 4;
  /// On e^{iωt}, at the longest stable step: 0.3 for RK4 and 8 for RK8. It falls with the step.
  static constexpr double most_error_per_roughness = 8;

  /// For an error within the bound on round-off, which is far above its usual size.
  [[nodiscard]] bool could_be_noise(double error) const {
    return now_.extrapolated || error <= 4 * std::max(now_.round_off, epsilon<Real>());
  }

  /// The relative error that one step may have.
  [[nodiscard]] double budget() const {
    const double tolerance = asked_.value_or(now_.mending ? mended_tolerance : ruinous_);
    return std::max(tolerance * step_ / horizon_, least_error * epsilon<Real>());
  }

  /// A bound on the step times the fastest rate, which is how far a step magnifies round-off.
  [[nodiscard]] double stiffness() const { return Method::stability_radius * step_ / now_.widest; }

  Measurement measure(const Array<Scalar>& before, const Array<Scalar>& whole,
                      Array<Scalar>& errors, double t) {
    double weights = 0;
    for (const long double weight : Method::tableau.back())
      weights += magnitude(weight / Method::denominator);
    // A forcing that sets in gently would be followed from the smallest number that there is.
    const double faintest =
        std::pow(std::max(magnitude(std::numeric_limits<Real>::min()), 1e-300), 0.6);
    Measurement worst;
    now_.pace /= 2;
    for (Eigen::Index k = 0; k < whole.cols(); ++k) {
      double size = 0;
      double change = 0;
      for (Eigen::Index n = 0; n < whole.rows(); ++n) {
        size = std::max(size, std::min(magnitude(whole(n, k)), magnitude(errors(n, k))));
        change = std::max(change, magnitude(whole(n, k) - before(n, k)));
        errors(n, k) -= whole(n, k);
      }
      if (scales_[k] == 0) scales_[k] = size;  // a start from zero has no other scale
      const double scale = std::max(scales_[k], size);
      if (scale < faintest) continue;
      now_.pace = std::max(now_.pace, change / (scale * step_));
      worst.error = larger(worst.error, largest_error(errors, k, budget() * scale) / scale);
    }
    worst.error /= 1 - std::pow(0.5, Method::order);
    // The times of the stages are rounded too.
    worst.noise = epsilon<Real>() * (8 + weights * (2 * stiffness() + std::abs(t) * now_.pace));
    return worst;
  }

  /// Without a tolerance, an error at the scale of the grid does not count: what has it is wrong in
  /// space, and a shorter step would not mend it.
  [[nodiscard]] double largest_error(const Array<Scalar>& errors, Eigen::Index k,
                                     double harmless) const {
    double largest = 0;
    for (int d = 0; d <= rows_->domains(); ++d) {  // the variables come last
      const bool of_fields = d < rows_->domains();
      const Eigen::Index end = of_fields ? rows_->first_row(d + 1) : rows_->size();
      double here = 0;
      for (Eigen::Index n = rows_->first_row(d); n < end; ++n)
        here = larger(here, magnitude(errors(n, k)));
      const bool may_be_ignored = !asked_ && of_fields && here > std::max(largest, harmless);
      if (may_be_ignored && 4 * probe_.top(errors, d, k) > probe_.rest(errors, d, k)) continue;
      largest = larger(largest, here);
    }
    return largest;
  }

  const StateRows* rows_;
  SpectrumProbe<Scalar> probe_;
  std::optional<double> asked_;
  double ruinous_;
  Knowledge now_;
  Column<double> scales_;  // the largest value of each column since the last output
  double smallest_scale_ = 0;
  double horizon_ = 0;
  double step_ = 0;
  double quiet_ = 0;  // a roughness that needs no check
  double overspent_ = 0;
};

}  // namespace chebwave::detail
