/// \file
/// The arithmetic of numbers that are sums of two doubles, or of two registers of them.
#pragma once

#include <cmath>
#include <concepts>
#include <limits>
#include <type_traits>

#include "chebwave/core/detail/exact_product.hpp"

namespace chebwave::detail {

/// high + low, with |low| at most half a unit in the last place of high.
template <class Word>
struct TwoWords {
  Word high{};
  Word low{};

  constexpr TwoWords() = default;
  constexpr TwoWords(const Word& high_word, const Word& low_word)
      : high(high_word), low(low_word) {}
  template <class Number>
  requires std::is_arithmetic_v<Number>
  constexpr TwoWords(Number x) : high(static_cast<double>(x) - Word{}) {
    if constexpr (std::is_same_v<Number, long double> ||
                  (std::is_integral_v<Number> && sizeof(Number) > 4)) {
      low = static_cast<double>(static_cast<long double>(x) - static_cast<double>(x)) - Word{};
    }
  }
  /// One number in every lane.
  template <std::same_as<double> One>
  requires(!std::is_same_v<Word, One>) TwoWords(const TwoWords<One>& x)
      : high(x.high - Word{}), low(x.low - Word{}) {}

  template <std::floating_point Number>
  explicit operator Number() const {
    return static_cast<Number>(high) + static_cast<Number>(low);
  }

  [[gnu::always_inline]] friend TwoWords operator-(const TwoWords& a) { return {-a.high, -a.low}; }
  friend TwoWords operator+(const TwoWords& a, const TwoWords& b) {
    const Word sum = opaque<Word>(a.high + b.high);  // Knuth's two-sum
    const Word taken = opaque<Word>(sum - a.high);
    const Word error = opaque<Word>(opaque<Word>(a.high - opaque<Word>(sum - taken)) +
                                    opaque<Word>(b.high - taken));
    return renormalized(sum, error + (a.low + b.low));
  }
  friend TwoWords operator-(const TwoWords& a, const TwoWords& b) { return a + -b; }
  friend TwoWords operator*(const TwoWords& a, const TwoWords& b) {
    const Word product = rounded_product(a.high, b.high);
    return renormalized(product,
                        product_error(a.high, b.high, product) + a.high * b.low + a.low * b.high);
  }
  [[gnu::noinline]] friend TwoWords operator/(const TwoWords& a, const TwoWords& b) {
    const Word first = opaque<Word>(a.high / b.high);
    return renormalized(first, (a - b * TwoWords(first, Word{})).high / b.high);
  }
  TwoWords& operator+=(const TwoWords& b) { return *this = *this + b; }
  TwoWords& operator-=(const TwoWords& b) { return *this = *this - b; }
  TwoWords& operator*=(const TwoWords& b) { return *this = *this * b; }
  TwoWords& operator/=(const TwoWords& b) { return *this = *this / b; }

  // These are for a Word of one number, and are compiled only where they are called.
  friend TwoWords abs(const TwoWords& a) { return a.high < 0 ? -a : a; }
  friend TwoWords round(const TwoWords& a) {
    const TwoWords whole = std::round(a.high);
    return whole + std::round((a - whole).high);
  }
  friend TwoWords sqrt(const TwoWords& a) {
    const TwoWords root = std::sqrt(a.high);
    return a.high == 0 ? a : root + (a - root * root).high / (2 * root.high);
  }
  friend TwoWords exp(const TwoWords& a) {
    if (!(std::abs(a.high) < 708)) return std::exp(a.high);
    const TwoWords ln2{0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};
    const double doublings = std::round(a.high / ln2.high);
    const TwoWords x = (a - doublings * ln2) * 0x1p-6;
    // 11!/k!, which doubles hold exactly, are the coefficients of 11! (eˣ − 1).
    TwoWords less_one = x;
    double factor = 1;
    for (int k = 11; k >= 2; --k) less_one = (less_one + (factor *= k)) * x;
    less_one /= factor;
    for (int pass = 0; pass < 6; ++pass) less_one *= less_one + 2;
    return (less_one + 1) * std::ldexp(1.0, static_cast<int>(doublings));
  }
  friend TwoWords log(const TwoWords& a) {
    const double guess = std::log(a.high);
    if (!(std::abs(guess) < 708)) return guess;
    const TwoWords excess = a * exp(TwoWords(-guess)) - 1;
    return guess + (excess - excess.high * excess.high / 2);
  }

  friend TwoWords cos(const TwoWords& a) { return on_circle(a, 0); }
  friend TwoWords sin(const TwoWords& a) { return on_circle(a, 1); }

 private:
  /// cos(a − lag · π/2), by the Taylor series about the nearest multiple of π/2.
  static TwoWords on_circle(const TwoWords& a, int lag) {
    const TwoWords right_angle{0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54};
    if (!(std::abs(a.high) < 0x1p50)) return std::numeric_limits<double>::quiet_NaN();
    const double quarters = std::round(a.high / right_angle.high);
    const TwoWords x = a - quarters * right_angle;
    const auto quadrant = static_cast<int>(((static_cast<long long>(quarters) - lag) % 4 + 4) % 4);
    const bool odd = quadrant % 2 != 0;
    const TwoWords x2 = x * x;
    TwoWords sum = 1;
    for (int k = odd ? 27 : 28; k >= 2; k -= 2) sum = 1 - sum * x2 / (k * (k - 1));
    if (odd) sum *= x;
    return quadrant == 1 || quadrant == 2 ? -sum : sum;
  }

  [[gnu::always_inline]] static TwoWords renormalized(const Word& large, const Word& small) {
    const Word sum = opaque<Word>(large + opaque(small));
    return {sum, opaque<Word>(small - opaque<Word>(sum - large))};
  }
};

}  // namespace chebwave::detail
