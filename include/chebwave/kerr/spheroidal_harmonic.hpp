/// \file
/// Spin-weighted spheroidal harmonics.
#pragma once

#include "chebwave/kerr/detail/spheroidal_lanes.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"

namespace chebwave {
namespace detail {

inline SpheroidalLanes<DoubleDouble> checked_spheroidal(int spin, int l, int m,
                                                        const DoubleDouble& c) {
  constexpr int last_l = 200;
  require(std::abs(spin) <= 2, "the spin weight is ", spin, " but must be -2 to 2");
  require(l >= std::abs(spin) && l <= last_l, "l is ", l, " but must be ", std::abs(spin), " to ",
          last_l);
  check_harmonic(l, m);
  const double most = 25 + l / 2.0;
  require(magnitude(c) <= most, "a omega is ", c, " but must be ", -most, " to ", most,
          " for l = ", l);
  SpheroidalLanes<DoubleDouble> lanes(spin, m, l);
  lanes.solve(broadcast<DoubleDouble>(c), epsilon<DoubleDouble>());
  return lanes;
}

}  // namespace detail

/// ₛS_lm(θ, φ) for c = aω: the angular factor of a solution of Teukolsky's equation.
///
/// |S|² integrates to 1 over the sphere. At c = 0 it is spin_weighted_harmonic(), and its overlap
/// with that is always positive. Values are good to about 1e-15 of the largest.
class SpheroidalHarmonic {
 public:
  /// Takes |spin| ≤ 2, l ≤ 200 and |c| ≤ 25 + l/2; beyond that, two eigenvalues can agree to 30
  /// digits.
  SpheroidalHarmonic(int spin, int l, int m, double c) : spin_(spin), m_(m) {
    const auto lanes = detail::checked_spheroidal(spin, l, m, c);
    eigenvalue_ = static_cast<double>(detail::lane_of(lanes.eigenvalue(), 0));
    coefficients_.resize(static_cast<std::size_t>(l + lanes.step() * lanes.width()) + 1);
    for (int i = -lanes.width(); i <= lanes.width(); ++i) {
      const int j = l + lanes.step() * i;
      if (j >= 0)
        coefficients_.data()[j] = static_cast<double>(detail::lane_of(lanes.coefficient(i), 0));
    }
  }

  /// λ, as it enters the radial equation. At c = 0 it is (l − s)(l + s + 1).
  [[nodiscard]] double eigenvalue() const { return eigenvalue_; }

  /// The b_j of S = Σ b_j ₛY_jm, from j = 0 on.
  [[nodiscard]] const std::vector<double>& coefficients() const { return coefficients_; }

  /// S at θ from 0 to π.
  [[nodiscard]] std::complex<double> operator()(double theta, double phi = 0) const {
    return sum(spin_, theta, [](int) { return 1.0L; }) * std::polar(1.0, m_ * phi);
  }

  /// ∂S/∂θ, which is half the difference of the harmonics of the neighbouring spin weights.
  [[nodiscard]] std::complex<double> slope(double theta, double phi = 0) const {
    const auto neighbour = [&](int side) {
      return sum(spin_ + side, theta,
                 [s = side * spin_](int j) { return std::sqrt((j - s) * (j + s + 1.0L)); });
    };
    return (neighbour(-1) - neighbour(1)) / 2 * std::polar(1.0, m_ * phi);
  }

 private:
  template <class Weight>
  [[nodiscard]] double sum(int spin, long double theta, Weight weight) const {
    using Angle = detail::PolarAngle<long double>;
    detail::require(std::isfinite(theta), "theta is ", theta, " but must be finite");
    const int last = static_cast<int>(coefficients_.size()) - 1;
    const Angle angle{std::sin(theta / 2), std::cos(theta / 2), std::cos(theta)};
    long double total = 0;
    detail::SphericalLadder<long double>(spin, m_, last)
        .evaluate(std::span(&angle, 1), std::abs(spin_), last,
                  [&](int j, std::size_t, long double y) {
                    total += weight(j) * coefficients_.data()[j] * y;
                  });
    return static_cast<double>(total);
  }

  int spin_;
  int m_;
  double eigenvalue_;
  std::vector<double> coefficients_;
};

}  // namespace chebwave
