/// \file
/// The errors of a sum that stops at l = 0, where there is no term for a tail to extend.
#pragma once

#include "chebwave/particle/results.hpp"

namespace chebwave::detail {

/// The monopole says nothing of the waves, but its field 1/r bounds the dipole's torque.
template <class Real>
void bound_by_monopole(SelfForce<Real>& result, double r_min, double fastest_turn) {
  const double momentum = 1 / r_min;
  const double energy = momentum * fastest_turn;
  for (ForcePoint<Real>& point : result.points) {
    point.error.t += energy;
    point.error.phi += momentum;
  }
  for (std::size_t c = 0; c < 4; ++c) {
    result.flux_error.*Fluxes<Real>::components[c] += c < 2 ? energy : momentum;
  }
  result.energy_loss.error += energy;
  result.angular_momentum_loss.error += momentum;
}

}  // namespace chebwave::detail
