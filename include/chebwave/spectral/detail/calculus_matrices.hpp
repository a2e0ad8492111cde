/// \file
/// The derivative and the antiderivative of one degree, as plain matrices.
#pragma once

#include <mutex>

#include "chebwave/spectral/detail/chebyshev_basis.hpp"

namespace chebwave::detail {

/// Each is built when it is first wanted. Threads can share them.
template <class Real>
class CalculusMatrices {
  using Wide = Wider<Real>;

 public:
  explicit CalculusMatrices(int degree) : degree_(degree) {}

  /// d/dξ.
  const Array<Real>& first() const {
    return built(first_, [](const ChebyshevBasis<Wide>& basis, int) { return basis.derivative(); });
  }

  /// ∫ dξ from −1. The polynomial of degree N + 1 is kept whole, so the last row is the quadrature.
  const Array<Real>& integral() const {
    return built(integral_, [](const ChebyshevBasis<Wide>& basis, int degree) {
      Array<Wide> matrix = Array<Wide>::Zero(degree + 1, degree + 1);
      Column<Wide> analysis(degree + 1);
      for (int n = 0; n <= degree; ++n) {
        const auto primitive = [&](int i) {  // ∫T_n = T_{n+1}/2(n + 1) − T_{n−1}/2(n − 1)
          const Wide upper = basis.polynomial(n + 1, i) / (n == 0 ? 1 : 2 * (n + 1));
          return n < 2 ? upper : upper - basis.polynomial(n - 1, i) / (2 * (n - 1));
        };
        for (int j = 0; j <= degree; ++j) analysis[j] = basis.analysis(n, j);
        for (int i = 1; i <= degree; ++i) {
          const Wide rise = primitive(i) - primitive(0);
          for (int j = 0; j <= degree; ++j) matrix(i, j) += rise * analysis[j];
        }
      }
      return matrix;
    });
  }

 private:
  template <class Build>
  const Array<Real>& built(Array<Real>& matrix, Build build) const {
    const std::lock_guard lock(mutex_);
    if (matrix.size() == 0) {
      const Array<Wide> wide = build(ChebyshevBasis<Wide>(degree_), degree_);
      matrix.resize(wide.rows(), wide.cols());
      for (Eigen::Index n = 0; n < wide.size(); ++n) {
        matrix.data()[n] = static_cast<Real>(wide.data()[n]);
      }
    }
    return matrix;
  }

  int degree_;
  mutable std::mutex mutex_;
  mutable Array<Real> first_;
  mutable Array<Real> integral_;
};

}  // namespace chebwave::detail
