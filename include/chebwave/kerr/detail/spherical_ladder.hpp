/// \file
/// Spin-weighted spherical harmonics of one order and many degrees.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// For an exponent from 0 on.
template <class Real>
Real whole_power(Real base, int exponent) {
  Real result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) result *= base;
  }
  return result;
}

/// cos θ Y_l = α_{l+1} Y_{l+1} + β_l Y_l + α_l Y_{l−1}, for ₛY_lm up to the degree `last`.
template <class Real>
class SphericalLadder {
 public:
  SphericalLadder(int spin, int m, int last)
      : spin_(spin), m_(m), lowest_(std::max(std::abs(m), std::abs(spin))) {
    using std::sqrt;
    for (int l = lowest_; l <= last; ++l) {
      const Real l2 = l * l;
      alphas_.push_back(l == lowest_
                            ? Real(0)
                            : Real(sqrt((l2 - m * m) * (l2 - spin * spin) / (l2 * (4 * l2 - 1)))));
      betas_.push_back(l == 0 ? Real(0) : Real(Real(-m * spin) / (l * (l + 1))));
    }
  }

  [[nodiscard]] int spin() const { return spin_; }
  [[nodiscard]] int m() const { return m_; }
  [[nodiscard]] int lowest() const { return lowest_; }
  [[nodiscard]] Real alpha(int l) const {
    return l < lowest_ ? Real(0) : alphas_.data()[l - lowest_];
  }
  [[nodiscard]] Real beta(int l) const {
    return l < lowest_ ? Real(0) : betas_.data()[l - lowest_];
  }

  /// Calls take(l, point, ₛY_lm(θ, 0)) for the degrees that exist from `first` to `last`. A point
  /// has `half_sine` and `half_cosine`, of θ/2, and `z`.
  template <class Point, class Take>
  void evaluate(std::span<const Point> points, int first, int last, Take take) const {
    using std::sqrt;
    const int north = std::abs(m_ + spin_);
    const int south = std::abs(m_ - spin_);
    Real norm = (2 * lowest_ + 1) / (4 * pi<Real>());
    for (int k = 1; k <= north; ++k) norm = norm * (south + k) / k;
    norm = std::max(m_, -spin_) % 2 == 0 ? sqrt(norm) : -sqrt(norm);
    std::vector<Real> here;
    here.reserve(points.size());
    for (const Point& point : points)
      here.push_back(norm * whole_power(point.half_sine, north) *
                     whole_power(point.half_cosine, south));
    std::vector<Real> below(points.size());
    for (int l = lowest_; l <= last; ++l) {
      for (std::size_t j = 0; j < points.size() && l >= first; ++j) take(l, j, here[j]);
      if (l == last) break;
      const Real scale = 1 / alpha(l + 1);
      const Real middle = beta(l);
      const Real down = alpha(l);
      for (std::size_t j = 0; j < points.size(); ++j) {
        below[j] = scale * ((points[j].z - middle) * here[j] - down * below[j]);
      }
      here.swap(below);
    }
  }

 private:
  int spin_;
  int m_;
  int lowest_;
  std::vector<Real> alphas_;
  std::vector<Real> betas_;
};

/// A polar angle, as SphericalLadder takes it.
template <class Real>
struct PolarAngle {
  Real half_sine;
  Real half_cosine;
  Real z;

  /// From sin θ and cos θ, with nothing lost near either pole.
  template <class Wide>
  static PolarAngle from(const Wide& sine, const Wide& cosine) {
    using std::abs, std::sqrt;
    const Wide large = sqrt((1 + abs(cosine)) / 2);
    const auto small = static_cast<Real>(sine / (2 * large));
    const auto z = static_cast<Real>(cosine);
    return cosine < 0 ? PolarAngle{static_cast<Real>(large), small, z}
                      : PolarAngle{small, static_cast<Real>(large), z};
  }
};

}  // namespace chebwave::detail
