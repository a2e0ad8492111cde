/// \file
/// An eccentric geodesic near one of its points, as series in time.
#pragma once

#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

template <class Real>
struct GeodesicSeries {
  using Series = PathSeries<Real>;
  Series chi;
  Series phi;

  /// Picard iteration, which gains a term each pass, on
  ///   dφ/dt = (p − 2 − 2e cos χ)(1 + e cos χ)² / (p^(3/2) √((p − 2)² − 4e²)),
  ///   dχ/dφ = √((p − 6 − 2e cos χ)/p).
  GeodesicSeries(const Real& p, const Real& e, const Real& start_chi, const Real& start_phi)
      : chi(start_chi), phi(start_phi) {
    using std::sqrt;
    const Real scale = 1 / (p * sqrt(p * ((p - 2) * (p - 2) - 4 * e * e)));
    for (int pass = 1; pass < path_terms; ++pass) {
      const Series fall = 2 * e * square(sin(chi / 2));  // e − e cos χ
      const Series gap = (p - 6) - 2 * e + 2 * fall;
      const Series phi_dot = scale * (gap + 4) * square(1 + e - fall);
      chi = (phi_dot * sqrt(gap / p)).integral(start_chi);
      phi = phi_dot.integral(start_phi);
    }
  }
};

}  // namespace chebwave::detail
