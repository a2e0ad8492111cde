/// \file
/// The step of an evolution whose scale changes.
#pragma once

#include "chebwave/schwarzschild/detail/master_equation.hpp"
#include "chebwave/time/detail/linear_part.hpp"
#include "chebwave/time/runge_kutta.hpp"

namespace chebwave::detail {

/// How long a step may be.
struct StepLimits {
  double share;  // of the longest stable one
  double phase;  // of the fastest oscillation
};

/// It is measured at some knots of the track and interpolated. Steps that changed abruptly would
/// leave noise in the slopes of the readings.
class StepPlan {
 public:
  StepPlan(const MasterSystem<double>& system, int l, const StepLimits& limits) {
    const auto& knots = system.equation().track().knots;
    for (std::size_t k = 0, last = 0; k < knots.size(); ++k) {
      if (k > 0 && k + 1 < knots.size() && alike(knots[last].at, knots[k + 1].at) &&
          k < last + most_skipped)
        continue;
      last = k;
      const auto& at = knots[k].at;
      const double r = at.r[0];
      const double ringing = (at.advanced[1] - at.r[1]) * std::min(0.2, 2 / (r * r));
      const double frequency =
          (l + 3) * std::max(std::abs(at.phi[1]), ringing) + 3 * std::abs(at.r[1]) / r;
      const double spacing = k + 1 < knots.size() ? knots[k + 1].time - knots[k].time : 1e300;
      times_.push_back(knots[k].time);
      steps_.push_back(
          std::min({limits.share * RK8::stability_radius / measured_radius(system, knots[k].time),
                    limits.phase / frequency, limits.phase * spacing / 3}));
    }
  }

  double operator()(double time) const {
    const auto next = std::upper_bound(times_.begin() + 1, times_.end(), time) - times_.begin();
    if (next == std::ssize(times_)) return steps_.back();
    const double share =
        (time - times_.data()[next - 1]) / (times_.data()[next] - times_.data()[next - 1]);
    return (1 - share) * steps_.data()[next - 1] + share * steps_.data()[next];
  }

 private:
  static constexpr std::size_t most_skipped = 8;

  /// Whether the longest step changes about linearly between two points.
  static bool alike(const Motion<PathSeries<double>>& a, const Motion<PathSeries<double>>& b) {
    const auto speed = [](const auto& at) { return at.r[1] / (at.advanced[1] - at.r[1]); };
    return std::abs(speed(a) - speed(b)) < 0.08 &&
           std::abs(std::log(a.r[0] / b.r[0])) < std::min(0.7, 0.03 * a.r[0]);
  }

  std::vector<double> times_;
  std::vector<double> steps_;
};

}  // namespace chebwave::detail
