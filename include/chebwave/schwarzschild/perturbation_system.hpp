/// \file
/// A free field outside a black hole, from the horizon to null infinity.
#pragma once

#include "chebwave/schwarzschild/detail/master_equation.hpp"
#include "chebwave/schwarzschild/geodesic_worldline.hpp"

namespace chebwave {
namespace detail {

inline void check_spin(int spin, int l, int largest_l) {
  require(spin >= 0 && spin <= 2, "the spin is ", spin, " but must be 0, 1 or 2");
  require(l >= spin && l <= largest_l, "l is ", l, " but must be ", spin, " to ", largest_l,
          " for spin ", spin);
}

}  // namespace detail

/// The Regge–Wheeler equation of a field of spin 0, 1 or 2, as the FirstOrderHyperbolicSystem that
/// the solvers use, without a particle.
///
/// Its fields are ψ and W = r² (∂t + ∂r*) ψ. The coordinate x is r from the horizon out to 27; the
/// last domain holds the rest, and its last node is null infinity. At each fixed x, the system's
/// time is t plus a constant.
template <class Real = double>
auto perturbation_system(int spin, int l, int degree) {
  detail::check_spin(spin, l, 1000);
  constexpr std::array edges{3.0, 9.0,
                             27.0};  // the slices turn from ingoing to outgoing at the first
  constexpr double circle = 4;       // nothing moves, so any circular orbit will do
  detail::Slicing slicing{{{2, 0, 1, degree}}, 1, circle, 2 * edges.back()};
  for (const double left : edges) slicing.domains.push_back({left, 1, 1 / left, degree});
  const auto rest =
      std::make_shared<const detail::Trajectory<Real>>(GeodesicWorldline<Real>({circle}));
  return detail::MasterEquation<Real>{{l, spin}, slicing, rest}.system();
}

}  // namespace chebwave
