/// \file
/// The constants, frequencies and resonances of a bound Kerr geodesic.
#pragma once

#include <optional>

#include "chebwave/kerr/detail/motion.hpp"
#include "chebwave/kerr/resonance.hpp"

namespace chebwave {

/// Good to the last digit or two. Throws InvalidInput if there is no such orbit.
template <InKerr Orbit>
OrbitConstants orbit_constants(const Orbit& orbit) {
  const detail::KerrMotion motion(orbit);
  const detail::KerrConstants& c = motion.constants();
  return {static_cast<double>(c.energy),
          static_cast<double>(c.momentum),
          static_cast<double>(c.carter),
          static_cast<double>(motion.omega_r()),
          static_cast<double>(motion.omega_theta()),
          static_cast<double>(motion.omega_phi()),
          separatrix(orbit.a, orbit.e, orbit.x)};
}

/// The lowest resonance, with k and −n up to 12, that the frequencies meet to 1e-6. On it the orbit
/// does not fill its torus, and the fluxes depend on the value of ψ at periapsis; the solvers give
/// their mean over that value. Without spin, eccentricity or tilt, nothing depends on it.
inline std::optional<Resonance> resonance(const KerrGeodesic& orbit) {
  const detail::KerrMotion motion(orbit, -2 * std::log(detail::resonance_width));
  if (orbit.a == 0 || motion.circular() || motion.equatorial()) return std::nullopt;
  return detail::resonance_at(static_cast<double>(motion.omega_theta() / motion.omega_r()));
}

}  // namespace chebwave
