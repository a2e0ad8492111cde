/// \file
/// Bound geodesics, by their semi-latus rectum and eccentricity.
#pragma once

#include <cmath>

#include "chebwave/core/errors.hpp"

namespace chebwave {

/// The orbit r = p/(1 + e cos χ), with χ = t = φ = 0 at periapsis.
struct Geodesic {
  double p;      ///< The semi-latus rectum; the radius of a circular orbit.
  double e = 0;  ///< The eccentricity.
};

/// What orbit_constants() returns: per unit of rest mass, and in Schwarzschild time.
struct OrbitConstants {
  double energy{};            ///< E = −u_t.
  double angular_momentum{};  ///< ℒ = u_φ.
  double carter{};            ///< Q, which is 0 in the equatorial plane.
  /// Ω_r. On a circle it is that of a small oscillation, and NaN below r = 6, where there is none.
  double omega_r{};
  double omega_theta{};  ///< Ω_θ, of a slight tilt. Without spin it is Ω_φ.
  double omega_phi{};    ///< Ω_φ, the mean of dφ/dt.
  double separatrix{};   ///< The least p of a stable orbit with this e.
};

/// The largest p that the solvers take.
inline constexpr double max_p = 1e4;
/// The largest e that the solvers take.
inline constexpr double max_e = 0.95;

namespace detail {

/// p − 6 − 2e, without rounding error.
inline double separatrix_distance(const Geodesic& orbit) { return (orbit.p - 6) - 2 * orbit.e; }

}  // namespace detail

/// Throws InvalidInput unless the orbit is bound and within the limits. Circular orbits may be
/// unstable.
inline void validate(const Geodesic& orbit) {
  using detail::require;
  require(orbit.e >= 0 && orbit.e <= max_e, "the eccentricity is ", orbit.e, " but must be 0 to ",
          max_e,
          orbit.e >= 1 ? "; from 1 the orbit is unbound, and a bound one needs p > 6 + 2e" : "");
  require(orbit.p <= max_p, orbit.e == 0 ? "the radius is " : "p is ", orbit.p,
          " but must be a number no larger than ", max_p);
  if (orbit.e == 0) {
    require(orbit.p > 3, "the radius is ", orbit.p,
            " but must be above 3: there is no circular orbit inside the light ring");
  } else {
    require(detail::separatrix_distance(orbit) > 0 && orbit.p > 6 + 2 * orbit.e,
            "the orbit p = ", orbit.p, ", e = ", orbit.e,
            " plunges: p must be above 6 + 2e = ", 6 + 2 * orbit.e);
  }
}

}  // namespace chebwave
