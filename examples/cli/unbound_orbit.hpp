/// \file
/// From an unbound orbit as the user gave it to the library's.
#pragma once

#include "chebwave/schwarzschild/unbound_geodesic.hpp"
#include "cli/orbit.hpp"

namespace chebwave::cli {

/// Throws InvalidInput if it has a spin or a tilt, or an impossible v or b.
inline UnboundGeodesic unbound_geodesic_of(const Orbit& orbit) {
  detail::require(!orbit.in_kerr(), "an unbound orbit is for a = 0 and x = 1 only");
  return orbit.given == Given::v_and_b ? UnboundGeodesic::incoming(orbit.p, orbit.e)
                                       : UnboundGeodesic{orbit.p, orbit.e};
}

}  // namespace chebwave::cli
