/// \file
/// An unbound geodesic as a function of time.
#pragma once

#include "chebwave/schwarzschild/detail/unbound_motion.hpp"

namespace chebwave {

/// An UnboundGeodesic as a Worldline. In a plunge, r tends to 2 as t grows.
class UnboundWorldline {
 public:
  /// Throws InvalidInput if there is no such orbit.
  explicit UnboundWorldline(const UnboundGeodesic& orbit) : motion_(orbit) {}

  /// r and φ at the time t.
  [[nodiscard]] Position<double> position(double t) const {
    const auto at = motion_.track().at<2>(motion_.clock_at(t));
    return {at.r[0], at.phi[0]};
  }

  /// r and φ as series.
  template <int Terms>
  [[nodiscard]] Position<Taylor<double, Terms>> position(const Taylor<double, Terms>& t) const {
    static_assert(Terms <= detail::path_terms, "a geodesic gives 24 terms at most");
    const auto at = motion_.series_at(motion_.clock_at(t[0]), true);
    return {at.r(t - t[0]), at.phi(t - t[0])};
  }

 private:
  detail::UnboundMotion motion_;
};

}  // namespace chebwave
