/// \file
/// What an integral along an unbound geodesic gains beyond a far radius.
#pragma once

#include "chebwave/particle/mode_sum_regularizer.hpp"
#include "chebwave/schwarzschild/detail/unbound_motion.hpp"

namespace chebwave::detail {

/// Far away, y = √(p² + 2/r) − p is the Mino time ∫dτ/r² that is left. It falls as 1/r on a
/// hyperbola and as 1/√r on a parabola, and on both an integrand is a series in it, with
/// logarithms.
class FarLegs {
 public:
  /// The least range of y that the samples of a fit should cover.
  static constexpr double window = 3;

  explicit FarLegs(const UnboundShape& shape) : p_(static_cast<double>(std::sqrt(shape.p2))) {}

  [[nodiscard]] bool is_parabolic() const { return p_ == 0; }
  [[nodiscard]] double left_at(double r) const {
    return 2 / (r * (p_ + std::sqrt(p_ * p_ + 2 / r)));
  }
  [[nodiscard]] double radius_at(double y) const { return 2 / (y * (y + 2 * p_)); }

  /// The weights of samples at these r, with dr/d(time), that integrate over that time from `last`
  /// to infinity. They are exact for 1, y, y ln y and y², or on a parabola for y² to y⁵.
  [[nodiscard]] std::vector<double> weights(const std::vector<Taylor<double, 2>>& radii,
                                            double last) const {
    const double end = left_at(last);
    std::vector<std::vector<double>> basis(4);
    for (std::size_t k = 0; k < basis.size(); ++k) {
      const bool has_log = !is_parabolic() && k == 3;
      const double power = has_log ? 1 : static_cast<double>(k) + (is_parabolic() ? 2 : 0);
      for (const auto& r : radii) {
        const double x = left_at(r[0]) / end;
        basis[k].push_back(std::pow(x, power) * (has_log ? std::log(x) : 1));
      }
      basis[k].push_back(has_log ? -0.25 : 1 / (power + 1));
    }
    std::vector<double> weights = least_weights(basis);
    for (std::size_t k = 0; k < radii.size(); ++k) {
      const double r = radii[k][0];
      weights[k] *= end * r * r * (p_ + left_at(r)) / std::abs(radii[k][1]);
    }
    return weights;
  }

 private:
  double p_;
};

}  // namespace chebwave::detail
