/// \file
/// A filter that changes only the last few Chebyshev coefficients, applied by finding just those.
#pragma once

#include "chebwave/core/simd.hpp"
#include "chebwave/spectral/detail/chebyshev_basis.hpp"

namespace chebwave::detail {

/// u −= Σ_n (1 − σ_n) a_n T_n over the last 2 · Pairs coefficients, half of them even and half odd.
/// The paper's filter leaves all others as they are, to the last bit.
template <class Real, int Pairs>
class LowRankFilter {
 public:
  /// Whether these factors are of that kind, at a degree where it beats the full matrix.
  static bool suits(const Column<Real>& factors) {
    const Eigen::Index kept = factors.size() - 2 * Pairs;
    return lanes<Real> > 1 && kept >= 4 * Pairs && (factors.head(kept) == 1).all();
  }

  explicit LowRankFilter(const Column<Real>& factors)
      : degree_(static_cast<int>(factors.size()) - 1),
        analysis_(degree_ / 2 + 1, 2 * Pairs),
        synthesis_(degree_ / 2 + 1, 2 * Pairs) {
    const ChebyshevBasis<Wider<Real>> basis(degree_);
    for (int back = 0; back < 2 * Pairs; ++back) {
      const int n = degree_ - back;
      const int slot = n % 2 * Pairs + back / 2;
      for (int i = 0; 2 * i <= degree_; ++i) {
        analysis_(i, slot) = static_cast<Real>(basis.analysis(n, i) / (2 * i == degree_ ? 2 : 1));
        synthesis_(i, slot) = static_cast<Real>((1 - factors[n]) * basis.polynomial(n, i));
      }
    }
  }

  /// Filters in place. `columns` must fill whole registers.
  [[gnu::noinline]] void apply(Real* values, Eigen::Index columns) const {
    for (Eigen::Index first = 0; first < columns; first += width) {
      Real* near = values + first;
      Real* far = near + degree_ * columns;
      const Eigen::Index half = analysis_.rows();
      Pack<Real> even[Pairs] = {};  // NOLINT(*-avoid-c-arrays): stays in registers
      Pack<Real> odd[Pairs] = {};   // NOLINT(*-avoid-c-arrays)
      for (Eigen::Index i = 0; i < half; ++i) {
        const auto a = load<width>(near + i * columns);
        const auto b = load<width>(far - i * columns);
        const Real* row = analysis_.data() + i * 2 * Pairs;
#pragma GCC unroll 8
        for (int k = 0; k < Pairs; ++k) {
          even[k] += row[k] * (a + b);
          odd[k] += row[Pairs + k] * (a - b);
        }
      }
      for (Eigen::Index i = 0; i < half; ++i) {
        const Real* row = synthesis_.data() + i * 2 * Pairs;
        Pack<Real> symmetric{};
        Pack<Real> antisymmetric{};
#pragma GCC unroll 8
        for (int k = 0; k < Pairs; ++k) {
          symmetric += row[k] * even[k];
          antisymmetric += row[Pairs + k] * odd[k];
        }
        const auto a = load<width>(near + i * columns);
        const auto b = load<width>(far - i * columns);
        store<width>(near + i * columns, a - (symmetric + antisymmetric));
        store<width>(far - i * columns, b - (symmetric - antisymmetric));
      }
    }
  }

 private:
  static constexpr int width = lanes<Real>;

  int degree_;
  Array<Real> analysis_;   // the weight of node i in each coefficient, the even ones first
  Array<Real> synthesis_;  // what each takes away at node i
};

}  // namespace chebwave::detail
