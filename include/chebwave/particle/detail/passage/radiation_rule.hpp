/// \file
/// Integrates the fluxes of one l over a whole encounter.
#pragma once

#include "chebwave/particle/detail/passage/far_legs.hpp"
#include "chebwave/particle/detail/passage/passage.hpp"

namespace chebwave::detail {

/// The fluxes are read from when the particle passes the radius `far` until it passes it again, or
/// in a plunge until the retarded time `faded`. Samples before those ends give the far legs.
class RadiationRule {
  static constexpr int samples = 8;

 public:
  RadiationRule(const UnboundMotion& motion, double far, double faded) {
    const FarLegs legs(motion.shape());
    for (const int leg : {-1, 1}) {
      if (leg > 0 && !motion.scatters()) break;
      std::array<std::vector<Taylor<double, 2>>, 2> radii;
      for (int k = 0; k < samples; ++k) {
        const double r =
            legs.radius_at(legs.left_at(far) * std::pow(FarLegs::window, k / (samples - 1.0)));
        const auto at = motion.track().at<2>(motion.passing(r, leg));
        const std::array times{at.advanced - 2 * tortoise(at.r), at.advanced};
        for (std::size_t end = 0; end < 2; ++end) {
          if (k == 0) (leg < 0 ? ends_[end].span.from : ends_[end].span.until) = times[end][0];
          ends_[end].times.push_back(times[end][0]);
          radii[end].emplace_back(at.r[0], at.r[1] / times[end][1]);
        }
      }
      for (std::size_t end = 0; end < 2; ++end) {
        for (const double weight : legs.weights(radii[end], far))
          ends_[end].weights.push_back(weight);
      }
    }
    wanted_ = {.infinity = ends_[0].span, .horizon = ends_[1].span};
    if (!motion.scatters())
      wanted_ = {.infinity = Interval{ends_[0].span.from, ends_[0].span.until = faded}};
  }

  [[nodiscard]] const Wanted& wanted() const { return wanted_; }

  void add(const Readings& readings, Fluxes<>& sum) const {
    const auto far = total(readings.infinity, ends_[0]);
    sum.energy_infinity += far[0];
    sum.angular_momentum_infinity += far[1];
    if (!wanted_.horizon) return;
    const auto near = total(readings.horizon, ends_[1]);
    sum.energy_horizon += near[0];
    sum.angular_momentum_horizon += near[1];
  }

  /// The energy that has reached null infinity by a retarded time near the encounter.
  [[nodiscard]] double energy_by(const Readings& readings, double time) const {
    End incoming = ends_[0];
    incoming.span.until = time;
    incoming.times.resize(samples);
    return total(readings.infinity, incoming)[0];
  }

 private:
  struct End {
    Interval span{};
    std::vector<double> times;
    std::vector<double> weights;
  };

  static std::array<double, 2> total(const History<2>& history, const End& end) {
    auto sums = history.integral(end.span.from, end.span.until);
    History<2>::Reader read(history);
    for (std::size_t k = 0; k < end.times.size(); ++k) {
      const auto flux = read(end.times[k]);
      for (std::size_t c = 0; c < 2; ++c) sums[c] += end.weights[k] * flux[c][0];
    }
    return sums;
  }

  std::array<End, 2> ends_;  // null infinity, and the horizon
  Wanted wanted_;
};

}  // namespace chebwave::detail
