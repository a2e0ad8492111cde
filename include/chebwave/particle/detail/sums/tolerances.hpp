/// \file
/// How far each method reaches, and so its default tolerances.
#pragma once

#include <algorithm>
#include <cmath>

#include "chebwave/particle/options.hpp"
#include "chebwave/schwarzschild/detail/orbit_scales.hpp"

namespace chebwave::detail {

/// An evolution's cost grows too fast with l for the limit of a direct solve.
inline int l_limit(Method method) { return method == Method::steady ? max_l : 80; }

/// The tightest tolerance worth aiming at, which bounds the time that any other takes.
template <class Real>
double reachable(Method method) {
  return method == Method::steady ? 16 * epsilon<Real>() : std::max(1e5 * epsilon<Real>(), 1e-14);
}

/// 1e-8 for steady and 1e-6 for evolve, or what the last l allows near the light ring. `pace` is
/// how fast the terms fall with l, relative to fluxes.
inline double default_tolerance(Method method, const OrbitScales& orbit, double pace = 1) {
  const double digits = pace * 1.2 * l_limit(method) / radiation_cutoff(orbit);
  return std::clamp(std::pow(10.0, -std::floor(digits)), method == Method::steady ? 1e-8 : 1e-6,
                    0.1);
}

/// The same for what varies along the orbit, which an evolution finds dear at a high eccentricity.
inline double default_tolerance_along(Method method, const OrbitScales& orbit, double pace = 1) {
  const double usual = default_tolerance(method, orbit, pace);
  if (method == Method::steady) return usual;
  const double e = eccentricity(orbit);
  return std::max(usual, e > 0.7001 ? 1e-3 : e > 0.5001 ? 1e-4 : 0);
}

inline double default_force_tolerance(Method method, const OrbitScales& orbit) {
  const double tolerance = default_tolerance_along(method, orbit);
  // Beyond this, 1e-8 can need more digits than a double has, and then takes many minutes.
  if (method == Method::steady) return std::max(tolerance, eccentricity(orbit) > 0.8001 ? 1e-7 : 0);
  const double round_off = std::pow(10.0, std::ceil(std::log10(1.2e-13 / force_per_mode(orbit))));
  return std::max(tolerance, std::min(round_off, 0.1));
}

}  // namespace chebwave::detail
