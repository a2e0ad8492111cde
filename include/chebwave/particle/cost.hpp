/// \file
/// Which of two orbits takes longer.
#pragma once

#include <algorithm>
#include <cmath>

#include "chebwave/kerr/geodesic.hpp"

namespace chebwave {

/// A rough, instant measure of the work that an orbit takes, good only for putting orbits in order.
inline double estimated_cost(const Geodesic& orbit) {
  validate(orbit);
  const double periapsis = orbit.p / (1 + orbit.e);
  const double modes = 4 + 20 / std::log(periapsis / 2.9);
  if (orbit.e == 0) return modes * modes * (orbit.p > 40 ? 10 : 1);  // wide ones need more digits
  // Both the harmonics of a mode and the samples of each grow with the range of dφ/dt over Ω_r.
  const double whirl = 1 + std::log1p(orbit.e / detail::separatrix_distance(orbit)) / 2;
  const double spread = 4 * whirl * orbit.e / std::pow(1 - orbit.e * orbit.e, 1.5);
  return 2 * modes * modes * (1 + spread) * (10 + spread);
}

/// The same in Kerr: that of the Schwarzschild orbit as far from its separatrix, times the
/// harmonics of the tilt.
template <InKerr Orbit>
double estimated_cost(const Orbit& orbit) {
  validate(orbit);
  const double beyond = std::max(orbit.p - separatrix(orbit.a, orbit.e, orbit.x), 1e-9);
  const double tilts = std::abs(orbit.x) == 1 ? 1 : 5 + 10 * std::sqrt(1 - orbit.x * orbit.x);
  return tilts * estimated_cost(Geodesic{std::min(6 + 2 * orbit.e + beyond, max_p), orbit.e});
}

}  // namespace chebwave
