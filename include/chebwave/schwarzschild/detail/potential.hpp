/// \file
/// The potentials of the master equations (−∂t² + ∂r*² − V) ψ = source.
#pragma once

#include "chebwave/schwarzschild/geometry.hpp"

namespace chebwave::detail {

/// Which master equation: Regge–Wheeler for a spin of 0, 1 or 2, or Zerilli.
struct Potential {
  int l;
  int spin = 0;
  bool zerilli = false;

  /// r²V/f, which is finite at the horizon and at infinity.
  template <class Real>
  [[nodiscard, gnu::always_inline]] Real reduced(const Real& inverse_r) const {
    const Real& u = inverse_r;
    const Real lambda = 0.5 * (l + 2) * (l - 1);
    const Real even = zerilli ? 1 : 0;  // a weight, where a branch would stop vectorising
    const Real above = 2 * lambda * lambda * (lambda + 1 + 3 * u) + 18 * (lambda + u) * u * u;
    return even * above / square(even * (lambda + 3 * u) + (1 - even)) +
           (1 - even) * reduced_regge_wheeler(spin, l, u);
  }
};

}  // namespace chebwave::detail
