/// \file
/// An orbit as the user gave it, before the library has judged it.
#pragma once

#include <array>
#include <cstddef>
#include <tuple>

namespace chebwave::cli {

/// Which two numbers give an orbit.
enum class Given { p_and_e, v_and_b, energy_and_momentum };

/// Their names in flags, keys and columns.
inline std::array<const char*, 2> names_of(Given given) {
  constexpr std::array<std::array<const char*, 2>, 3> names{
      {{"p", "e"}, {"v", "b"}, {"energy", "angular_momentum"}}};
  return names.at(static_cast<std::size_t>(given));
}

/// A circular orbit has e = 0, and p is its radius. An unbound one has its own two numbers in the
/// places of p and e.
struct Orbit {
  double p = 0;                  ///< The semi-latus rectum; or v, or E.
  double e = 0;                  ///< The eccentricity; or b, or ℒ.
  double a = 0;                  ///< The spin of the hole.
  double x = 1;                  ///< The cosine of the inclination.
  Given given = Given::p_and_e;  ///< Which of these the first two are.

  /// Whether it comes from infinity.
  [[nodiscard]] bool unbound() const { return given != Given::p_and_e; }
  /// Whether it is outside Schwarzschild's equatorial plane.
  [[nodiscard]] bool in_kerr() const { return a != 0 || x != 1; }
  /// Whether θ varies.
  [[nodiscard]] bool tilted() const { return x != 1 && x != -1; }
  /// Whether a resonance of its frequencies would matter.
  [[nodiscard]] bool can_resonate() const { return a != 0 && e > 0 && tilted(); }

  bool operator==(const Orbit&) const = default;
  bool operator<(const Orbit& other) const {
    return std::tie(p, e, a, x, given) < std::tie(other.p, other.e, other.a, other.x, other.given);
  }
};

}  // namespace chebwave::cli
