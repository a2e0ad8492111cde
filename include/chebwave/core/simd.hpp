/// \file
/// The vector width of the target machine, and loops shaped to fit it.
#pragma once

#include <Eigen/Core>
#include <cstring>
#include <type_traits>
#include <utility>

#include "chebwave/core/detail/instruction_set.hpp"

#if defined(__GNUC__) && !defined(__clang__)
#define CHEBWAVE_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#else
#define CHEBWAVE_INDEPENDENT_ITERATIONS
#endif

namespace chebwave {
namespace detail {

/// How many numbers of this type one vector register holds.
template <class Real>
inline constexpr int lanes = std::is_same_v<Real, double> || std::is_same_v<Real, float>
                                 ? vector_bytes / static_cast<int>(sizeof(Real))
                                 : 1;

template <class Real, int Width>
struct PackOf {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias
  typedef Real type __attribute__((vector_size(Width * sizeof(Real))));
};
template <class Real>
struct PackOf<Real, 1> {
  using type = Real;
};

/// Width numbers with element-wise arithmetic, in one register.
template <class Real, int Width = lanes<Real>>
using Pack = typename PackOf<Real, Width>::type;

template <int Width, class Real>
[[gnu::always_inline]] inline Pack<Real, Width> load(const Real* from) {
  if constexpr (Width == 1) {
    return *from;
  } else {
    Pack<Real, Width> pack;
    std::memcpy(&pack, from, sizeof(pack));
    return pack;
  }
}

template <int Width, class Real>
[[gnu::always_inline]] inline void store(Real* to, const Pack<Real, Width>& pack) {
  if constexpr (Width == 1) {
    *to = pack;
  } else {
    std::memcpy(to, &pack, sizeof(pack));
  }
}

/// The lanes in the opposite order.
template <int Width, class Lanes>
[[gnu::always_inline]] inline Lanes reversed(const Lanes& pack) {
  if constexpr (Width == 1) {
    return pack;
  } else {
    return [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
      return Lanes{pack[Width - 1 - Lane]...};
    }
    (std::make_integer_sequence<int, Width>{});
  }
}

/// Calls body(column) for each column, in runs of one register that compile to single instructions.
template <class Scalar, class Body>
[[gnu::always_inline]] inline void for_each_column(Eigen::Index columns, Body body) {
  constexpr int width = lanes<Scalar>;
  Eigen::Index first = 0;
  if constexpr (width > 1) {
    for (; first + width <= columns; first += width) {
      CHEBWAVE_INDEPENDENT_ITERATIONS
#pragma GCC unroll 1
      for (int lane = 0; lane < width; ++lane) body(first + lane);
    }
  }
  for (; first < columns; ++first) body(first);
}

}  // namespace detail

/// The least batch of at least `columns` that fills whole vector registers, and so runs fastest.
template <class Real = double>
constexpr int padded_batch(int columns) {
  return (columns + detail::lanes<Real> - 1) / detail::lanes<Real> * detail::lanes<Real>;
}

}  // namespace chebwave
