/// \file
/// Loops over nodes and columns that the compiler turns into vector instructions.
#pragma once

#include <algorithm>
#include <type_traits>

#include "chebwave/core/scalar.hpp"
#include "chebwave/core/simd.hpp"

/// \cond
#define CHEBWAVE_INLINE __attribute__((always_inline))  // the spelling that a lambda accepts
/// \endcond

namespace chebwave::detail {

template <class Scalar>
inline constexpr bool vectorised = 1 < lanes<Scalar>;

template <int Lanes>
using Width = std::integral_constant<int, Lanes>;

/// Covers 0 … count − 1 by calls of body(first, width), where width is a constant: one vector
/// register, or 1. The last run may overlap the one before, so the body must not read what it
/// writes.
template <class Scalar, class Index, class Body>
[[gnu::always_inline]] inline void for_each_run(Index count, Body body) {
  constexpr int width = lanes<Scalar>;
  Index first = 0;
  if constexpr (width > 1) {
    // One that is left over costs less alone than as another run.
    for (; count >= width && count - first > 1; first += width) {
      first = std::min(first, count - width);
      body(first, Width<width>{});
    }
  }
#pragma GCC unroll 1
  for (; first < count; ++first) body(first, Width<1>{});
}

/// Calls body(lane) across one run, which compiles to single instructions.
template <class Count, class Body>
[[gnu::always_inline]] inline void for_each_lane(Count width, Body body) {
  if constexpr (std::is_same_v<Count, Width<1>>) {
    body(0);
  } else {
    const Eigen::Index count = width;
    CHEBWAVE_INDEPENDENT_ITERATIONS
#pragma GCC unroll 1
    for (Eigen::Index lane = 0; lane < count; ++lane) body(lane);
  }
}

/// Calls body(i) for each i below count, and perhaps twice.
template <class Scalar, class Body>
[[gnu::always_inline]] inline void for_each_index(Eigen::Index count, Body body) {
  for_each_run<Scalar>(count, [&](Eigen::Index first, auto width) CHEBWAVE_INLINE {
    for_each_lane(width, [&](Eigen::Index lane) CHEBWAVE_INLINE { body(first + lane); });
  });
}

}  // namespace chebwave::detail
