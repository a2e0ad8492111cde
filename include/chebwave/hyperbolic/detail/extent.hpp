/// \file
/// A number of fields that is known when compiling or only when running, behind one face.
#pragma once

#include <algorithm>
#include <type_traits>

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// Converts to the count. A fixed one takes no room, and its loops unroll.
template <int Count>
struct Extent {
  constexpr Extent() = default;
  constexpr explicit Extent(int /*count*/) {}
  [[gnu::always_inline]] constexpr operator int() const { return Count; }
};
template <>
struct Extent<dynamic> {
  constexpr Extent() = default;
  constexpr explicit Extent(int given) : count(given) {}
  constexpr operator int() const { return count; }

  int count = 0;
};

/// Fields, or a Column if their number is `dynamic`.
template <int Count, class Entry>
using Vector =
    std::conditional_t<Count == dynamic, Column<Entry>, Fields<std::max(Count, 1), Entry>>;

/// The count of a Vector that is `factor` times as long.
constexpr int scaled_count(int count, int factor) {
  return count == dynamic ? dynamic : count * factor;
}

template <class Entry, int Count>
[[gnu::always_inline]] inline Vector<Count, Entry> filled([[maybe_unused]] Extent<Count> count,
                                                          const Entry& value = {}) {
  if constexpr (Count == dynamic) {
    return Column<Entry>::Constant(count.count, value);
  } else {
    Vector<Count, Entry> values;
    values.fill(value);
    return values;
  }
}

/// The fields at one node and column, which lie `pitch` numbers apart.
template <int Count, class Scalar>
[[gnu::always_inline]] inline Vector<Count, Scalar> gather(Extent<Count> count, const Scalar* first,
                                                           Eigen::Index pitch) {
  Vector<Count, Scalar> values;
  if constexpr (Count == dynamic) values.resize(count.count);
  for (int f = 0; f < count; ++f) values.data()[f] = first[f * pitch];
  return values;
}

}  // namespace chebwave::detail
