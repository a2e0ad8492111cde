/// \file
/// How much of a state lies in the last Chebyshev coefficients.
#pragma once

#include <algorithm>
#include <vector>

#include "chebwave/hyperbolic/detail/small_matrix.hpp"
#include "chebwave/hyperbolic/instant.hpp"

namespace chebwave::detail {

/// The top of a spectrum is a quarter of it, and two coefficients at least, because a filter
/// removes the very last ones however poor the solution is.
inline int start_of_top(int degree) { return degree - std::max(1, degree / 4); }

/// Reads coefficients in double, for decisions during a run. It allocates only when it is built.
template <class Scalar>
class SpectrumProbe {
  using Number = std::conditional_t<is_complex<Scalar>, std::complex<double>, double>;

 public:
  /// The rows must outlive this.
  explicit SpectrumProbe(const StateRows& rows) : rows_(&rows) {
    for (int d = 0; d < rows.domains(); ++d) {
      const bool is_new = d == 0 || degree(d) != degree(d - 1);
      starts_.push_back(is_new ? cosines_.size() : starts_.back());
      for (int k = 0; is_new && k < 2 * degree(d); ++k)
        cosines_.push_back(std::cos(pi<double>() * k / degree(d)));
    }
  }

  [[nodiscard]] int degree(int d) const { return static_cast<int>(rows_->nodes(d)) - 1; }

  /// The largest coefficient in the top of the spectrum, of any field of one domain and column.
  [[nodiscard]] double top(const Array<Scalar>& u, int d, Eigen::Index column) const {
    return largest(u, d, column, start_of_top(degree(d)), degree(d) + 1);
  }
  /// The same below the top.
  [[nodiscard]] double rest(const Array<Scalar>& u, int d, Eigen::Index column) const {
    return largest(u, d, column, 0, start_of_top(degree(d)));
  }
  /// The same from half of the way to the top.
  [[nodiscard]] double middle(const Array<Scalar>& u, int d, Eigen::Index column) const {
    return largest(u, d, column, start_of_top(degree(d)) / 2, start_of_top(degree(d)));
  }

 private:
  [[nodiscard, gnu::noinline]] double largest(const Array<Scalar>& u, int d, Eigen::Index column,
                                              int from, int end) const {
    const int last = degree(d);
    const double* cosine = cosines_.data() + starts_.data()[d];
    double size = 0;
    for (int f = 0; f < rows_->fields; ++f) {
      const Scalar* values = &u(rows_->first_row(d) + f * (last + 1), column);
      const auto value = [&](int i) { return convert<Number>(values[i * u.cols()]); };
      for (int n = from; n < end; ++n) {
        Number sum = (value(0) + (n % 2 == 0 ? 1.0 : -1.0) * value(last)) / 2.0;
        for (int i = 1, k = n; i < last; ++i, k += k + n < 2 * last ? n : n - 2 * last)
          sum += cosine[k] * value(i);
        size = larger(size, magnitude(sum) * (n == 0 || n == last ? 1 : 2) / last);
      }
    }
    return size;
  }

  const StateRows* rows_;
  std::vector<double> cosines_;  // cos(πk/N) over a whole turn, for each run of one degree
  std::vector<std::size_t> starts_;
};

}  // namespace chebwave::detail
