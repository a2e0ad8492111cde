/// \file
/// Which modes a particle in the equatorial plane excites.
#pragma once

#include <vector>

#include "chebwave/schwarzschild/detail/potential.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"

namespace chebwave::detail {

/// The modes that share one equation, and so one batch: the m ≥ 0 of one l and one parity.
struct Multipole {
  Potential potential;
  std::vector<int> orders;
  bool axial = false;  // the particle moves along the polar axis instead, and excites m = 0 alone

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

/// The factor of each mode's source: Y_lm at the particle, or ∂θY_lm for odd parity, at φ = 0.
template <class Real>
std::vector<Real> harmonics_at_particle(const Multipole& multipole) {
  using std::sqrt;
  const int l = multipole.l();
  if (multipole.axial) return {sqrt((2 * l + 1) / (4 * pi<Real>()))};
  std::vector<Real> values;
  values.reserve(multipole.orders.size());
  for (const int m : multipole.orders) {
    values.push_back(multipole.is_odd() ? equatorial_harmonic_slope<Real>(l, m)
                                        : equatorial_harmonic<Real>(l, m));
  }
  return values;
}

}  // namespace chebwave::detail
