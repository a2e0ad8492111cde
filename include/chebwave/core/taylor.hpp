/// \file
/// Truncated Taylor series, which carry exact derivatives through ordinary formulas.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "chebwave/core/detail/inline_if.hpp"

namespace chebwave {

/// Σ a_k sᵏ for k < Terms, with arithmetic, `sqrt`, `exp`, `log`, `pow`, `sin` and `cos`. Call
/// those unqualified, after `using std::sin`, and one formula serves numbers and series.
template <class Number, int Terms>
class Taylor {
 public:
  /// Zero.
  Taylor() = default;
  /// value + slope · s.
  Taylor(const Number& value, const Number& slope = Number{})  // NOLINT(*-explicit-*): a number
      : terms_{value, slope} {}
  /// The same series, cut or padded with zeros.
  template <class Other, int Count>
  explicit Taylor(const Taylor<Other, Count>& other) {
    for (int k = 0; k < std::min(Terms, Count); ++k) (*this)[k] = static_cast<Number>(other[k]);
  }

  /// a_k.
  Number& operator[](int k) { return terms_[static_cast<std::size_t>(k)]; }
  /// a_k.
  const Number& operator[](int k) const { return terms_[static_cast<std::size_t>(k)]; }

  /// The sum at s, a number or another series.
  template <class Argument>
  [[nodiscard]] Argument operator()(const Argument& s) const {
    Argument sum{};
    for (int k = Terms - 1; k >= 0; --k) sum = sum * s + (*this)[k];
    return sum;
  }

  /// The first Count terms of the same polynomial, expanded about s.
  template <int Count>
  [[nodiscard, gnu::always_inline]] Taylor<Number, Count> about(const Number& s) const {
    Taylor<Number, Count> shifted;
    for (int n = Terms - 1; n >= 0; --n) {
      for (int k = Count - 1; k > 0; --k) shifted[k] = shifted[k] * s + shifted[k - 1];
      shifted[0] = shifted[0] * s + (*this)[n];
    }
    return shifted;
  }

  /// d/ds. Its last term is unknown, and set to zero.
  [[nodiscard]] Taylor derivative() const {
    return from([&](int k) { return k + 1 < Terms ? Number(k + 1) * (*this)[k + 1] : Number{}; });
  }

  /// ∫ds, starting from `value`.
  [[nodiscard]] Taylor integral(const Number& value) const {
    return from([&](int k) { return k > 0 ? (*this)[k - 1] / Number(k) : value; });
  }

  /// \cond
  friend Taylor operator-(const Taylor& a) {
    return from([&](int k) { return -a[k]; });
  }
  friend Taylor operator+(const Taylor& a, const Taylor& b) {
    return from([&](int k) { return a[k] + b[k]; });
  }
  friend Taylor operator-(const Taylor& a, const Taylor& b) {
    return from([&](int k) { return a[k] - b[k]; });
  }
  friend Taylor operator*(const Taylor& a, const Taylor& b) {
    return detail::inline_if<is_short>(
        [&] { return from([&](int k) { return convolve(a, b, 0, k); }); });
  }
  friend Taylor operator/(const Taylor& a, const Taylor& b) {
    return detail::inline_if<is_short>([&] {
      const Number inverse = Number(1) / b[0];
      Taylor ratio;
      for (int k = 0; k < Terms; ++k) ratio[k] = (a[k] - convolve(b, ratio, 1, k)) * inverse;
      return ratio;
    });
  }
  friend Taylor operator+(Taylor a, const Number& b) {
    a[0] += b;
    return a;
  }
  friend Taylor operator*(const Taylor& a, const Number& b) {
    return from([&](int k) { return a[k] * b; });
  }
  friend Taylor operator+(const Number& a, const Taylor& b) { return b + a; }
  friend Taylor operator-(const Taylor& a, const Number& b) { return a + -b; }
  friend Taylor operator-(const Number& a, const Taylor& b) { return -b + a; }
  friend Taylor operator*(const Number& a, const Taylor& b) { return b * a; }
  friend Taylor operator/(const Taylor& a, const Number& b) { return a * (Number(1) / b); }
  friend Taylor operator/(const Number& a, const Taylor& b) { return Taylor(a) / b; }

  friend Taylor sqrt(const Taylor& a) {
    using std::sqrt;
    Taylor root(sqrt(a[0]));
    const Number inverse = Number(1) / (root[0] + root[0]);
    for (int k = 1; k < Terms; ++k) root[k] = (a[k] - convolve(root, root, 1, k)) * inverse;
    return root;
  }
  friend Taylor exp(const Taylor& a) {
    using std::exp;
    const Taylor rate = a.derivative();
    Taylor power(exp(a[0]));
    for (int k = 1; k < Terms; ++k) power[k] = convolve(rate, power, 0, k - 1) / Number(k);
    return power;
  }
  friend Taylor log(const Taylor& a) {
    using std::log;
    return (a.derivative() / a).integral(log(a[0]));
  }
  friend Taylor pow(const Taylor& a, const Number& exponent) { return exp(exponent * log(a)); }
  friend Taylor sin(const Taylor& a) { return sine_and_cosine(a).first; }
  friend Taylor cos(const Taylor& a) { return sine_and_cosine(a).second; }
  friend std::pair<Taylor, Taylor> sine_and_cosine(const Taylor& a) {
    using std::sin, std::cos;
    const Taylor rate = a.derivative();
    Taylor sine(sin(a[0]));
    Taylor cosine(cos(a[0]));
    for (int k = 1; k < Terms; ++k) {
      sine[k] = convolve(rate, cosine, 0, k - 1) / Number(k);
      cosine[k] = -convolve(rate, sine, 0, k - 1) / Number(k);
    }
    return {sine, cosine};
  }
  /// \endcond

 private:
  static constexpr bool is_short = Terms <= 4;

  template <class Term>
  static Taylor from(Term term) {
    Taylor series;
    for (int k = 0; k < Terms; ++k) series[k] = term(k);
    return series;
  }

  /// Σ a_j b_{k−j} for j = first … k.
  static Number convolve(const Taylor& a, const Taylor& b, int first, int k) {
    Number sum{};
    for (int j = first; j <= k; ++j) sum += a[j] * b[k - j];
    return sum;
  }

  std::array<Number, static_cast<std::size_t>(Terms)> terms_{};
};

}  // namespace chebwave
