/// \file
/// The rough figures of an orbit, from which first guesses are made.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "chebwave/schwarzschild/geometry.hpp"

namespace chebwave::detail {

struct OrbitScales {
  double r_min;
  double r_max;
  double period;
  double fastest_turn;  // the largest |dφ/dt|, or the radial frequency if that is more
  bool turns;
  double tilt = 0;  // the largest cos²θ
  /// If the hole spins, `fastest_turn` does not tell these two.
  std::optional<double> speed2{};  // at periapsis
  std::optional<double> flux_ratio{};
};

inline double eccentricity(const OrbitScales& orbit) {
  return (orbit.r_max - orbit.r_min) / (orbit.r_max + orbit.r_min);
}

/// Roughly the ratio of the flux of one l to that of the last.
inline double flux_ratio(const OrbitScales& orbit) {
  return orbit.flux_ratio.value_or(
      std::clamp(2.3 * square(orbit.r_min * orbit.fastest_turn), 1e-4, 0.8));
}

/// Radiation reaches up to l ≈ γ², for the Lorentz factor γ of the motion round the hole.
inline double radiation_cutoff(const OrbitScales& orbit) {
  const double speed2 =
      orbit.speed2.value_or(square(orbit.r_min * orbit.fastest_turn) / metric_factor(orbit.r_min));
  return 4 / std::max(1 - speed2, 1e-16);
}

/// The modes fall as r⁻², and F_r as r⁻⁵.
inline double force_per_mode(const OrbitScales& orbit) { return 0.1 * std::pow(orbit.r_min, -3); }

}  // namespace chebwave::detail
