/// \file
/// Bisection.
#pragma once

namespace chebwave::detail {

/// The time in [early, late] at which `has_passed` turns true.
template <class Passed>
double first_time(double early, double late, const Passed& has_passed) {
  for (int bit = 0; bit < 160; ++bit) {
    const double middle = (early + late) / 2;
    if (!(middle > early && middle < late)) break;
    (has_passed(middle) ? late : early) = middle;
  }
  return late;
}

}  // namespace chebwave::detail
