/// \file
/// A function of 0 ≤ s ≤ 1, as its Chebyshev coefficients.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "chebwave/spectral/detail/chebyshev_basis.hpp"

namespace chebwave::detail {

/// The s of node i of the Lobatto nodes of a degree.
inline double lobatto_node(int i, int degree) {
  return square(std::sin(pi<double>() * i / (2 * degree)));
}

/// Σ a_n T_n(2s − 1).
struct ChebyshevSeries {
  std::vector<double> a;

  /// The polynomial with these values at the Lobatto nodes.
  static ChebyshevSeries through(std::span<const double> values) {
    const int degree = static_cast<int>(values.size()) - 1;
    const ChebyshevBasis<double> basis(degree);
    ChebyshevSeries series{std::vector<double>(values.size())};
    for (int n = 0; n <= degree; ++n) {
      for (int i = 0; i <= degree; ++i)
        series.a.data()[n] += basis.analysis(n, i) * values.data()[i];
    }
    return series;
  }

  /// Clenshaw's recurrence, at a number or a Taylor series.
  template <class Number>
  Number operator()(const Number& s) const {
    const Number twice = 4.0 * s - 2.0;
    Number last{};
    Number before{};
    for (std::size_t n = a.size() - 1; n > 0; --n)
      before = std::exchange(last, twice * last - before + a[n]);
    return 0.5 * twice * last - before + a[0];
  }

  /// ∫ds, starting from `value`.
  [[nodiscard]] ChebyshevSeries integral(double value) const {
    const auto at = [&](std::size_t n) { return n == 0 ? 2 * a[0] : n < a.size() ? a[n] : 0; };
    ChebyshevSeries result{{value}};
    for (std::size_t n = 1; n <= a.size(); ++n) {
      result.a.push_back((at(n - 1) - at(n + 1)) / static_cast<double>(4 * n));
      result.a[0] += n % 2 == 0 ? -result.a[n] : result.a[n];
    }
    return result;
  }

  /// The size of the last two terms, which estimates what the series leaves out.
  [[nodiscard]] double tail() const { return std::abs(a.back()) + std::abs(a[a.size() - 2]); }
};

}  // namespace chebwave::detail
