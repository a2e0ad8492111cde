/// \file
/// Sorting by a key. Older releases of libc++ have no algorithms in std::ranges.
#pragma once

#include <algorithm>
#include <functional>

namespace chebwave::detail {

/// Items of equal keys keep their order.
template <class Range, class Key>
void sort_by(Range& range, Key key) {
  std::stable_sort(range.begin(), range.end(), [&](const auto& a, const auto& b) {
    return std::invoke(key, a) < std::invoke(key, b);
  });
}

}  // namespace chebwave::detail
