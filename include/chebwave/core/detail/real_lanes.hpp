/// \file
/// Real numbers of any type, one in each lane of a vector register.
#pragma once

#include <algorithm>
#include <cstdint>

#include "chebwave/core/double_double.hpp"
#include "chebwave/core/simd.hpp"

namespace chebwave::detail {

/// Types without vector instructions have one lane.
template <class Real>
inline constexpr int lane_count =
    std::is_same_v<Real, double> || std::is_same_v<Real, DoubleDouble> ? lanes<double> : 1;

/// One double for each lane of Real, which is enough for sizes and errors.
template <class Real>
using Rough = Pack<double, lane_count<Real>>;

template <class Real>
struct LanesOf {
  using type = Real;
};
template <>
struct LanesOf<double> {
  using type = Pack<double>;
};
template <>
struct LanesOf<DoubleDouble> {
  using type = TwoWords<Pack<double>>;
};
template <class Real>
using Lanes = typename LanesOf<Real>::type;

template <class Real>
[[gnu::always_inline]] inline Lanes<Real> broadcast(const Real& x) {
  if constexpr (std::is_same_v<Real, double>) {
    return x - Pack<double>{};  // unlike x + 0, this is x
  } else {
    return x;
  }
}

template <class Number>
[[gnu::always_inline]] inline const Number& lane_of(const Number& x, int /*lane*/) {
  return x;
}
[[gnu::always_inline]] inline double lane_of(const Pack<double>& x, int lane) { return x[lane]; }
inline DoubleDouble lane_of(const Lanes<DoubleDouble>& x, int lane) {
  return {x.high[lane], x.low[lane]};
}

/// Lane k holds value(k).
template <class Real, class Value>
[[gnu::always_inline]] inline Lanes<Real> lanes_from(Value value) {
  Lanes<Real> x{};
  for (int lane = 0; lane < lane_count<Real>; ++lane) {
    const Real one = value(lane);
    if constexpr (std::is_same_v<Real, double>) {
      x[lane] = one;
    } else if constexpr (std::is_same_v<Real, DoubleDouble>) {
      x.high[lane] = one.high;
      x.low[lane] = one.low;
    } else {
      x = one;
    }
  }
  return x;
}

template <class Number>
[[gnu::always_inline]] inline double rough(const Number& x) {
  return static_cast<double>(x);
}
[[gnu::always_inline]] inline Pack<double> rough(const Pack<double>& x) { return x; }
[[gnu::always_inline]] inline Pack<double> rough(const Lanes<DoubleDouble>& x) { return x.high; }

/// The opposite of rough().
template <class Real>
[[gnu::always_inline]] inline Lanes<Real> exactly(const Rough<Real>& x) {
  if constexpr (std::is_same_v<Real, DoubleDouble>) {
    return {x, Pack<double>{}};
  } else {
    return static_cast<Lanes<Real>>(x);
  }
}

inline double absolute(double x) { return std::abs(x); }
[[gnu::always_inline]] inline Pack<double> absolute(const Pack<double>& x) {
  using Bits = Pack<std::int64_t, lanes<double>>;
  return __builtin_bit_cast(Pack<double>, __builtin_bit_cast(Bits, x) & INT64_MAX);
}

/// The larger in each lane. A NaN in `b` stays.
template <class Doubles>
[[gnu::always_inline]] inline Doubles larger(const Doubles& a, const Doubles& b) {
  return a > b ? a : b;
}

/// The largest lane, or NaN if any is.
inline double largest(double x) { return x; }
inline double largest(const Pack<double>& x) {
  double most = x[0];
  double sum = x[0];
  for (int lane = 1; lane < lanes<double>; ++lane) {
    most = std::max(most, x[lane]);
    sum += x[lane];
  }
  return std::isnan(sum) ? sum : most;
}

template <class Number>
Number lane_sum(const Number& x) {
  return x;
}
inline double lane_sum(const Pack<double>& x) {
  double sum = 0;
  for (int lane = 0; lane < lanes<double>; ++lane) sum += x[lane];
  return sum;
}
inline DoubleDouble lane_sum(const Lanes<DoubleDouble>& x) {
  DoubleDouble sum = 0;
  for (int lane = 0; lane < lanes<double>; ++lane) sum += lane_of(x, lane);
  return sum;
}

/// The nearest whole number, for |x| < 2⁵¹.
template <class Doubles>
[[gnu::always_inline]] inline Doubles nearest_whole(const Doubles& x) {
  return opaque<Doubles>(opaque<Doubles>(x + 0x1.8p52) - 0x1.8p52);
}

}  // namespace chebwave::detail
