/// \file
/// The derivative policy that multiplies by a matrix.
#pragma once

#include <optional>

#include "chebwave/spectral/detail/chebyshev_basis.hpp"
#include "chebwave/spectral/detail/low_rank_filter.hpp"
#include "chebwave/spectral/detail/parity_matrix.hpp"

namespace chebwave {

/// Differentiates and filters in about N² operations a column, vectorised for the machine at hand.
///
/// Every derivative policy has this shape. Data are N + 1 rows of `columns` numbers, and the
/// caller lends `scratch_size()` numbers of scratch, so that threads can share one object.
template <class Real, int N>
class MatrixDerivative {
 public:
  /// Builds the matrix of this degree.
  explicit MatrixDerivative(int degree)
      : matrix_(degree, -1, detail::ChebyshevBasis<detail::Wider<Real>>(degree).derivative()) {}

  /// How much scratch apply() needs, here and in Filter.
  [[nodiscard]] Eigen::Index scratch_size() const { return matrix_.scratch_size(); }

  /// out = d(in)/dξ.
  void apply(const Real* in, Real* out, Eigen::Index columns, Real* scratch) const {
    matrix_.apply(in, out, columns, scratch);
  }

  /// apply() to two single columns, the second right after the first in `in` and `gap` numbers
  /// after it in `out`. It is faster than two calls; a policy may leave it out.
  void apply_to_two(const Real* in, Real* out, Eigen::Index gap, Real* scratch) const {
    matrix_.apply_to_two(in, out, gap, scratch);
  }

  /// apply_to_two() for any number of columns. A policy may leave this out too.
  void apply_to_many(const Real* in, Real* out, Eigen::Index gap, int count, Real* scratch) const {
    matrix_.apply_to_many(in, out, gap, count, scratch);
  }

  /// Multiplies each Chebyshev coefficient a_n by a factor σ_n.
  class Filter {
   public:
    /// Takes σ_0 … σ_N.
    explicit Filter(const Column<Real>& factors)
        : matrix_(static_cast<int>(factors.size()) - 1, +1, build(factors)) {
      if (LowRank::suits(factors)) low_rank_.emplace(factors);
    }

    /// Filters in place.
    void apply(Real* values, Eigen::Index columns, Real* scratch) const {
      if (low_rank_ && columns % detail::lanes<Real> == 0) {
        low_rank_->apply(values, columns);
      } else {
        matrix_.apply(values, values, columns, scratch);
      }
    }

   private:
    using Wide = detail::Wider<Real>;
    using LowRank =
        detail::LowRankFilter<Real, 5>;  // enough for the default filter up to degree 54

    static Array<Wide> build(const Column<Real>& factors) {
      const int degree = static_cast<int>(factors.size()) - 1;
      const detail::ChebyshevBasis<Wide> basis(degree);
      Array<Wide> matrix = Array<Wide>::Zero(degree / 2 + 1, degree + 1);
      Column<Wide> removed(degree + 1);
      for (int n = 0; n <= degree; ++n) {
        if (factors[n] == 1) continue;
        for (int j = 0; j <= degree; ++j) removed[j] = (1 - factors[n]) * basis.analysis(n, j);
        for (int i = 0; i < matrix.rows(); ++i) {
          const Wide polynomial = basis.polynomial(n, i);
          for (int j = 0; j <= degree; ++j) matrix(i, j) -= polynomial * removed[j];
        }
      }
      for (int i = 0; i < matrix.rows(); ++i) matrix(i, i) += 1;
      return matrix;
    }

    detail::ParityMatrix<Real, N> matrix_;
    std::optional<LowRank> low_rank_;
  };

 private:
  detail::ParityMatrix<Real, N> matrix_;
};

}  // namespace chebwave
