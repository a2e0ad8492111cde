/// \file
/// Spin-weighted spheroidal harmonics.
#pragma once

#include "chebwave/kerr/detail/spheroidal_lanes.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"

namespace chebwave {
namespace detail {

inline void check_spheroidal(int spin, int l, int m, double c) {
  constexpr int last_l = 200;
  require(std::abs(spin) <= 2, "the spin weight is ", spin, " but must be -2 to 2");
  require(l >= std::abs(spin) && l <= last_l, "l is ", l, " but must be ", std::abs(spin), " to ",
          last_l);
  check_harmonic(l, m);
  const double most = 25 + l / 2.0;
  require(std::abs(c) <= most, "a omega is ", c, " but must be ", -most, " to ", most,
          " for l = ", l);
}

inline SpheroidalLanes<DoubleDouble> checked_spheroidal(int spin, int l, int m,
                                                        const DoubleDouble& c) {
  check_spheroidal(spin, l, m, c.high);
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
    const int last = static_cast<int>(coefficients_.size()) - 1;
    for (const int side : {-1, 0, 1}) {
      Series& series = series_.emplace_back(Series{{spin + side, m, last}, {}});
      for (int j = 0, s = side * spin; j <= last; ++j) {
        const long double weight =
            side == 0 ? 1 : std::sqrt(std::max(j - s, 0) * std::max(j + s + 1.0L, 0.0L));
        series.terms.push_back(weight * coefficients_.data()[j]);
      }
    }
  }

  /// λ, as it enters the radial equation. At c = 0 it is (l − s)(l + s + 1).
  [[nodiscard]] double eigenvalue() const { return eigenvalue_; }

  /// The b_j of S = Σ b_j ₛY_jm, from j = 0 on.
  [[nodiscard]] const std::vector<double>& coefficients() const { return coefficients_; }

  /// S at θ from 0 to π.
  [[nodiscard]] std::complex<double> operator()(double theta, double phi = 0) const {
    return sum(series_[1], angle_of(theta)) * std::polar(1.0, m_ * phi);
  }

  /// ∂S/∂θ, which is half the difference of the harmonics of the neighbouring spin weights.
  [[nodiscard]] std::complex<double> slope(double theta, double phi = 0) const {
    const Angle angle = angle_of(theta);
    return (sum(series_[0], angle) - sum(series_[2], angle)) / 2 * std::polar(1.0, m_ * phi);
  }

 private:
  using Angle = detail::PolarAngle<long double>;

  /// Σ terms_j Y_jm, of one spin weight.
  struct Series {
    detail::SphericalLadder<long double> ladder;
    std::vector<long double> terms;
  };

  static Angle angle_of(long double theta) {
    detail::require(std::isfinite(theta), "theta is ", theta, " but must be finite");
    const long double sine = std::sin(theta / 2);
    const long double cosine = std::cos(theta / 2);
    return {sine, cosine, (cosine - sine) * (cosine + sine)};
  }

  [[nodiscard]] double sum(const Series& series, const Angle& angle) const {
    long double total = 0;
    series.ladder.evaluate(
        std::span(&angle, 1), std::abs(spin_), static_cast<int>(series.terms.size()) - 1,
        [&](int j, std::size_t, long double y) { total += series.terms.data()[j] * y; });
    return static_cast<double>(total);
  }

  int spin_;
  int m_;
  double eigenvalue_;
  std::vector<double> coefficients_;
  std::vector<Series> series_;  // of the spin weights s − 1, s and s + 1
};

}  // namespace chebwave
