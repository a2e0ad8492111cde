/// \file
/// The constants and frequencies of a bound geodesic.
#pragma once

#include "chebwave/schwarzschild/detail/bound_motion.hpp"

namespace chebwave {

/// Good to the last digit or two. Throws InvalidInput if there is no such orbit.
inline OrbitConstants orbit_constants(const Geodesic& orbit) {
  const detail::BoundMotion<long double> motion(orbit);
  const auto omega_phi = static_cast<double>(motion.omega_phi());
  return {static_cast<double>(motion.energy()),
          static_cast<double>(motion.angular_momentum()),
          0,
          orbit.e > 0    ? static_cast<double>(motion.omega_r())
          : orbit.p >= 6 ? omega_phi * std::sqrt((orbit.p - 6) / orbit.p)
                         : std::numeric_limits<double>::quiet_NaN(),
          omega_phi,
          omega_phi,
          6 + 2 * orbit.e};
}

}  // namespace chebwave
