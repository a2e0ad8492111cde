/// \file
/// A real type of 31 digits, made of two doubles, that runs in vector registers.
#pragma once

#include <cmath>
#include <compare>
#include <limits>
#include <ostream>

#include "chebwave/core/detail/two_words.hpp"
#include "chebwave/core/scalar.hpp"

namespace chebwave {

/// The unevaluated sum of two doubles, after Dekker (1971): 31 digits, with the range of double.
///
/// It has arithmetic, comparisons, `abs`, `round`, `sqrt`, `exp`, `log`, `sin` and `cos`. Call
/// those unqualified, after `using std::sqrt`. A sum is good to ε times its
/// larger operand. Overflow gives NaN.
using DoubleDouble = detail::TwoWords<double>;

}  // namespace chebwave

/// \cond
// NOLINTBEGIN(readability-identifier-naming): the standard's names
template <>
struct std::numeric_limits<chebwave::DoubleDouble> : std::numeric_limits<double> {
  static constexpr bool is_iec559 = false;
  static constexpr int digits = 105;
  static constexpr int digits10 = 31;
  static constexpr int max_digits10 = 33;
  static constexpr chebwave::DoubleDouble epsilon() { return 0x1p-104; }
};
// NOLINTEND(readability-identifier-naming)

namespace chebwave::detail {

template <>
inline DoubleDouble pi<DoubleDouble>() {
  return {0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53};
}

inline bool operator==(const DoubleDouble& a, const DoubleDouble& b) {
  return a.high == b.high && a.low == b.low;
}
inline std::partial_ordering operator<=>(const DoubleDouble& a, const DoubleDouble& b) {
  return a.high == b.high ? a.low <=> b.low : a.high <=> b.high;
}
inline std::ostream& operator<<(std::ostream& out, const DoubleDouble& x) {
  return out << static_cast<long double>(x);
}

}  // namespace chebwave::detail
/// \endcond
