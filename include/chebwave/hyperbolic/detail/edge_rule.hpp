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

/// What the two sides of an edge add to their rates, as matrices acting on the mismatch d.
template <class Matrix, class Real>
struct EdgeRule {
  using Split = Characteristics<Matrix>;

  Matrix left{};
  Matrix right{};
  /// What acts on the rates instead: P⁰ on their mismatch at an interface, and at an outgoing end
  /// the projector on the fields that enter.
  Matrix on_rates{};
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
    if (!on_left.waves.any_standing || !on_right.waves.any_standing) return rule;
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

  /// At an end of the grid, where prescribed values stand in for the missing neighbour.
  static EdgeRule at_end(const Split& inside, const Real& strength, bool is_left_end) {
    EdgeRule rule;
    rule.on_rates = is_left_end ? inside.rightward : inside.leftward;
    rule.acts_on_rates = is_left_end ? inside.waves.any_rightward : inside.waves.any_leftward;
    (is_left_end ? rule.right : rule.left) = -strength * (inside.principal * rule.on_rates);
    return rule;
  }
};

}  // namespace chebwave::detail
