/// \file
/// The static solution of a master equation that is regular at the horizon.
#pragma once

#include <cmath>
#include <vector>

#include "chebwave/core/taylor.hpp"
#include "chebwave/schwarzschild/detail/potential.hpp"

namespace chebwave::detail {

/// ∂ψ/∂r along an ingoing ray, in terms of ψ and W = r² (∂t + ∂r*) ψ.
template <class Real>
struct SlowSlope {
  Real from_psi{};
  Real from_w{};
};

/// Regge and Wheeler's is X = r^(l+1) Σ_k C(l − s, k) C(l + s, k) fᵏ. Zerilli's is cX + fX′, with
/// c = λ(λ + 1)/3 + 3f/(r(λr + 3)), by Chandrasekhar's transformation.
template <class Real>
class StaticField {
 public:
  explicit StaticField(const Potential& potential) : potential_(potential) {
    const int l = potential.l;
    for (int k = 0; k < l - potential.spin; ++k) {
      terms_.push_back(terms_.back() * (l - potential.spin - k) * (l + potential.spin - k) /
                       ((k + 1) * (k + 1)));
    }
  }

  /// d ln ψ/dr.
  [[nodiscard]] Real slope(const Real& r) const {
    Real sigma = regge_wheeler(r).slope;
    if (!potential_.zerilli) return sigma;
    const Taylor<Real, 2> c = factor(Taylor<Real, 2>(r, 1));
    const Real barrier = reduced_regge_wheeler(2, potential_.l, Real(1 / r)) / (r * r);
    return (c[1] + c[0] * sigma + barrier) / (c[0] + metric_factor(r) * sigma);
  }

  /// To first order in the frequency, f ∂_rψ = f (ln X)′ ψ − (1 − ρ²) ∂_Vψ, with ρ = X(2)/X(r).
  [[nodiscard]] SlowSlope<Real> slow_slope(const Real& r) const {
    const Real absorbed = square(at_horizon(r));
    const Real share = (1 - absorbed) / (1 + absorbed);
    return {slope(r) * (1 + share), -share / (r * (r - 2))};
  }

  /// ψ(2)/ψ(r).
  [[nodiscard]] Real at_horizon(const Real& r) const {
    using std::pow;
    const auto [sum, sigma] = regge_wheeler(r);
    Real ratio = pow(2 / r, potential_.l + 1) / sum;
    if (!potential_.zerilli) return ratio;
    return ratio * factor(Real(2)) / (factor(r) + metric_factor(r) * sigma);
  }

 private:
  struct Polynomial {
    Real sum;
    Real slope;  // of ln X
  };

  [[nodiscard]] Polynomial regge_wheeler(const Real& r) const {
    const Real f = metric_factor(r);
    Real sum = 0;
    Real derivative = 0;
    for (auto term = terms_.rbegin(); term != terms_.rend(); ++term) {
      derivative = derivative * f + sum;
      sum = sum * f + *term;
    }
    return {sum, (potential_.l + 1 + 2 * derivative / (r * sum)) / r};
  }

  template <class Number>
  [[nodiscard]] Number factor(const Number& r) const {
    const Real lambda = Real((potential_.l + 2) * (potential_.l - 1)) / 2;
    return lambda * (lambda + 1) / 3 + 3 * metric_factor(r) / (r * (lambda * r + 3));
  }

  Potential potential_;
  std::vector<Real> terms_{Real(1)};
};

}  // namespace chebwave::detail
