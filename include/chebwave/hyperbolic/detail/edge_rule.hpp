/// \file
/// The mathematics of a penalty: its matrices at an edge, and its shape inside a domain.
#pragma once

#include "chebwave/hyperbolic/detail/characteristics.hpp"
#include "chebwave/hyperbolic/penalty_interface.hpp"
#include "chebwave/spectral/detail/chebyshev_basis.hpp"

namespace chebwave::detail {

/// How much of a correction at the right end each node takes. The left end is its mirror image.
template <class Real>
Column<Real> penalty_profile(PenaltyShape shape, int degree) {
  Column<Real> profile = Column<Real>::Zero(degree + 1);
  if (shape == PenaltyShape::legendre) {
    const ChebyshevBasis<Wider<Real>> basis(degree);
    for (int i = 1; i < degree; ++i) profile[i] = static_cast<Real>(basis.legendre_cardinal(i));
  }
  profile[degree] = 1;
  return profile;
}

/// The fastest rate in a domain of this degree, as a share of its penalty's. This is a fit to
/// eigenvalues, which the tests check.
inline double penalty_share(int degree) { return 0.17 + 1.3 / std::sqrt(degree + 1.0); }

/// What the two sides of an edge add to their rates, as matrices acting on the mismatch d.
template <class Matrix, class Real>
struct EdgeRule {
  using Split = Characteristics<Matrix>;

  Matrix left{};
  Matrix right{};
  Matrix on_rates{};  // P⁰, which acts on the mismatch of the rates instead
  bool acts_on_rates = false;
  Real left_share{};  // how much of the mismatch of the rates the left side makes up

  /// Between two domains. If their eigenvectors `MayDiffer`, d is first resolved into the waves
  /// that leave the edge on either side, d = (P⁺_right + P⁻_left + P⁰) y: the Riemann problem.
  template <bool MayDiffer>
  static EdgeRule between(const Split& on_left, const Split& on_right, const Real& left_strength,
                          const Real& right_strength, const PenaltyOptions& options) {
    EdgeRule rule{-left_strength * (on_left.principal * on_left.leftward),
                  -right_strength * (on_right.principal * on_right.rightward)};
    if constexpr (MayDiffer) {
      const Balanced leaving(on_right.rightward + on_left.leftward + on_left.standing);
      const Matrix resolve = inverse(leaving.matrix());
      if (resolve.norm() < 1e12) {  // it is singular where a speed changes sign across the edge
        rule.left = rule.left * leaving.restore(resolve);
        rule.right = rule.right * leaving.restore(resolve);
      }
    }
    if (on_left.waves.standing == 0 || on_right.waves.standing == 0) return rule;
    const Matrix standing = on_left.standing * on_right.standing;
    rule.acts_on_rates = options.coupling == Coupling::averaged;
    if (rule.acts_on_rates) {
      rule.on_rates = standing;
      // Weighted by the quadrature, the mean conserves energy. The paper takes the plain mean.
      const bool weighted = options.shape == PenaltyShape::legendre;
      rule.left_share = weighted ? left_strength / (left_strength + right_strength) : Real(0.5);
    } else {
      rule.left = rule.left + Real(left_strength * on_left.waves.fastest) * standing;
      rule.right = rule.right + Real(-right_strength * on_right.waves.fastest) * standing;
    }
    return rule;
  }
};

/// The same at an end of the grid, where d is the value inside less one that stands in for the
/// missing neighbour.
template <class Matrix, class Real>
struct EndRule {
  Matrix principal{};
  Matrix inward{};  // the projector on the waves that enter
  Matrix outward{};
  Matrix penalty{};
  int entering = 0;  // how many waves
  int leaving = 0;
  double fastest = 0;

  static EndRule from(const Characteristics<Matrix>& inside, const Real& strength, bool is_left) {
    const Waves& waves = inside.waves;
    const Matrix& inward = is_left ? inside.rightward : inside.leftward;
    return {inside.principal,
            inward,
            is_left ? inside.leftward : inside.rightward,
            Real(is_left ? -strength : strength) * (inside.principal * inward),
            is_left ? waves.rightward : waves.leftward,
            is_left ? waves.leftward : waves.rightward,
            waves.fastest};
  }
};

}  // namespace chebwave::detail
