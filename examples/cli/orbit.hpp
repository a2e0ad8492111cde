/// \file
/// An orbit as the user gave it, before the library has judged it.
#pragma once

#include <tuple>

namespace chebwave::cli {

/// A circular orbit has e = 0, and p is its radius.
struct Orbit {
  double p = 0;  ///< The semi-latus rectum.
  double e = 0;  ///< The eccentricity.
  double a = 0;  ///< The spin of the hole.
  double x = 1;  ///< The cosine of the inclination.

  /// Whether it is outside Schwarzschild's equatorial plane.
  [[nodiscard]] bool in_kerr() const { return a != 0 || x != 1; }
  /// Whether θ varies.
  [[nodiscard]] bool tilted() const { return x != 1 && x != -1; }

  bool operator==(const Orbit&) const = default;
  bool operator<(const Orbit& other) const {
    return std::tie(p, e, a, x) < std::tie(other.p, other.e, other.a, other.x);
  }
};

}  // namespace chebwave::cli
