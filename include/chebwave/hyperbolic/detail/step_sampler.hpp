/// \file
/// The Taylor series of a function over one step, from its values.
#pragma once

#include "chebwave/hyperbolic/edge_data.hpp"

namespace chebwave::detail {

/// Interpolates at Chebyshev points of the step. A Taylor coefficient magnifies the last Chebyshev
/// coefficients up to 4ⁿ times, so those that are only round-off are dropped first.
template <class Scalar>
class StepSampler {
  using Real = RealOf<Scalar>;

 public:
  /// For at most `count` functions at once.
  StepSampler(int terms, int count)
      : points_(terms),
        analysis_(terms, terms),
        powers_(Array<Real>::Zero(terms, terms)),
        rises_(count, terms) {
    using std::cos, std::sin;
    const int last = terms - 1;
    const auto ends = [&](int j) { return j == 0 || j == last ? 2 : 1; };
    for (int j = 0; j < terms; ++j) {
      points_[j] = square(sin(pi<Real>() * j / (2 * last)));
      for (int n = 0; n < terms; ++n) {
        const Real angle = pi<Real>() * (n * (last - j) % (2 * last)) / last;
        analysis_(n, j) = 2 * cos(angle) / (last * ends(n) * ends(j));
      }
    }
    for (int n = 0; n < terms; ++n) {  // T_n(2s − 1) = Σ_k powers(n, k) sᵏ
      powers_(n, 0) = n % 2 == 0 ? 1 : -1;
      for (int k = 0; k < n; ++k) {
        powers_(n, k + 1) = powers_(n, k) * (-2 * (n * n - k * k)) / ((k + 1) * (2 * k + 1));
      }
    }
  }

  /// value(t) gives `count` numbers.
  template <class Value>
  void expand(const Value& value, int count, const Real& t, const Real& step,
              const EdgeSeries<Scalar>& out, Eigen::Index column) {
    const int terms = out.terms();
    const auto first = value(t);
    for (int j = 1; j < terms; ++j) {
      const auto later = value(t + points_[j] * step);
      for (int f = 0; f < count; ++f) rises_(f, j) = later.data()[f] - first.data()[f];
    }
    for (int f = 0; f < count; ++f) {
      out(0, f, column) = first.data()[f];
      const double rise = magnitude(rises_(f, terms - 1));  // the times are rounded too
      double noise =
          epsilon<Real>() * (magnitude(first.data()[f]) + rise * (1 + magnitude(t / step)));
      for (int n = terms - 1; n > 0; --n) {
        Scalar coefficient{};
        for (int j = 1; j < terms; ++j) coefficient += analysis_(n, j) * rises_(f, j);
        if (magnitude(coefficient) <= noise) continue;
        noise = 0;
        for (int k = 1; k <= n; ++k) out(k, f, column) += powers_(n, k) * coefficient;
      }
    }
  }

 private:
  Column<Real> points_;
  Array<Real> analysis_;
  Array<Real> powers_;
  Array<Scalar> rises_;
};

}  // namespace chebwave::detail
