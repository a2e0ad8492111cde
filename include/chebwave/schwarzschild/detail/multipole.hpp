/// \file
/// Which modes a particle in the equatorial plane excites.
#pragma once

#include <vector>

#include "chebwave/schwarzschild/detail/potential.hpp"

namespace chebwave::detail {

/// The modes that share one equation, and so one batch: the m ≥ 0 of one l and one parity.
struct Multipole {
  Potential potential;
  std::vector<int> orders;

  /// A charge excites only even l + m.
  static Multipole scalar(int l) { return {{l, 0, false}, every_other(l)}; }
  /// The Zerilli–Moncrief functions.
  static Multipole even(int l) { return {{l, 2, true}, every_other(l)}; }
  /// The Cunningham–Price–Moncrief functions.
  static Multipole odd(int l) { return {{l, 2, false}, every_other(l - 1)}; }

  [[nodiscard]] int l() const { return potential.l; }
  [[nodiscard]] int size() const { return static_cast<int>(orders.size()); }
  [[nodiscard]] int m(int index) const { return orders[static_cast<std::size_t>(index)]; }
  [[nodiscard]] bool is_scalar() const { return potential.spin == 0; }
  [[nodiscard]] bool is_odd() const { return !is_scalar() && !potential.zerilli; }

 private:
  static std::vector<int> every_other(int last) {
    std::vector<int> values;
    for (int m = last % 2; m <= last; m += 2) values.push_back(m);
    return values;
  }
};

}  // namespace chebwave::detail
