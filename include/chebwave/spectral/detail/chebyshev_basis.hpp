/// \file
/// Closed forms on the Chebyshev–Lobatto nodes ξ_i = −cos(πi/N), i = 0 … N.
#pragma once

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// The formulas for one degree. They share one table of sines, which is all the trigonometry.
template <class Real>
class ChebyshevBasis {
 public:
  explicit ChebyshevBasis(int degree) : degree_(degree), sines_(degree + 1) {
    using std::sin;
    for (int k = 0; k <= degree; ++k) sines_[k] = sin(pi<Real>() * k / (2 * degree));
  }

  /// The sine form is exactly antisymmetric about the centre.
  [[nodiscard]] Real node(int i) const { return sine(2 * i - degree_); }

  /// T_n(ξ_i) = cos(nπ(N − i)/N).
  [[nodiscard]] Real polynomial(int n, int i) const {
    return sine(degree_ + 2 * (n * (degree_ - i) % (2 * degree_)));
  }

  /// The weight of u_i in the coefficient a_n.
  [[nodiscard]] Real analysis(int n, int i) const {
    return polynomial(n, i) * 2 / (degree_ * end_factor(n) * end_factor(i));
  }

  /// The barycentric weight of node i.
  [[nodiscard]] Real barycentric(int i) const { return Real(i % 2 == 0 ? 1 : -1) / end_factor(i); }

  /// The Clenshaw–Curtis weight of node i, from ∫T_n = 2/(1 − n²) for even n.
  [[nodiscard]] Real quadrature(int i) const {
    Real weight = 0;
    for (int n = 0; n <= degree_; n += 2) weight += analysis(n, i) * 2 / (1 - n * n);
    return weight;
  }

  /// The differentiation matrix. Node differences are products of sines, which do not cancel, and
  /// the diagonal is minus the row sum, so that a constant has no derivative.
  [[nodiscard]] Array<Real> derivative() const {
    Array<Real> matrix(degree_ + 1, degree_ + 1);
    for (int i = 0; i <= degree_; ++i) {
      Real sum = 0;
      for (int j = 0; j <= degree_; ++j) {
        if (j == i) continue;
        matrix(i, j) = barycentric(j) / (barycentric(i) * 2 * sine(i + j) * sine(i - j));
        sum += matrix(i, j);
      }
      matrix(i, i) = -sum;
    }
    return matrix;
  }

  /// The polynomial that is 1 at ξ = 1 and 0 at the other Legendre–Lobatto points,
  /// (1 + ξ) P_N′(ξ) / (N(N + 1)), at node i.
  [[nodiscard]] Real legendre_cardinal(int i) const {
    const Real xi = node(i);
    Real previous = 0;
    Real slope = 1;  // P_n′, from n P_{n+1}′ = (2n + 1) ξ P_n′ − (n + 1) P_{n−1}′
    for (int n = 1; n < degree_; ++n) {
      const Real next = ((2 * n + 1) * xi * slope - (n + 1) * previous) / n;
      previous = slope;
      slope = next;
    }
    return (1 + xi) * slope / (degree_ * (degree_ + 1));
  }

 private:
  /// sin(πk/2N) for any k.
  [[nodiscard]] Real sine(int k) const {
    if (k < 0) return -sine(-k);
    k %= 4 * degree_;
    if (k > 2 * degree_) return -sine(k - 2 * degree_);
    return sines_[k > degree_ ? 2 * degree_ - k : k];
  }

  [[nodiscard]] int end_factor(int i) const { return i == 0 || i == degree_ ? 2 : 1; }

  int degree_;
  Column<Real> sines_;
};

}  // namespace chebwave::detail
