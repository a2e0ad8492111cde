/// \file
/// A free field outside a black hole, from the horizon to null infinity.
#pragma once

#include "chebwave/hyperbolic/first_order_system.hpp"
#include "chebwave/schwarzschild/geodesic_worldline.hpp"

namespace chebwave {
namespace detail {

inline void check_spin(int spin, int l, int largest_l) {
  require(spin >= 0 && spin <= 2, "the spin is ", spin, " but must be 0, 1 or 2");
  require(l >= spin && l <= largest_l, "l is ", l, " but must be ", spin, " to ", largest_l,
          " for spin ", spin);
}

/// The rays of MasterEquation on fixed slices. Along one, the advanced time rises as x up to
/// r = 3; beyond it the retarded time falls as x over the domain's left edge. The coordinate x is
/// r, except in the last domain, where r = 27 + y/Ω with y = x − 27 and Ω = 1 − y/54.
template <class Real>
struct FreeEquation {
  static constexpr int fields = 2;
  static constexpr std::array<int, 5> edges{2, 3, 9, 27, 81};

  int spin;
  int l;

  struct Coefficients {
    Real outward;
    Real inward;
    Real psi_from_w;
    Real w_from_psi;
    Real w_from_w;
  };

  [[nodiscard]] Coefficients coefficients(const Place<Real>& place) const {
    const bool inside = place.domain == 0;
    const Real tilt = inside ? Real(1) : Real(1) / edges.data()[place.domain];
    const Real omega =
        place.domain == 3 ? Real((edges[4] - place.x) / (edges[4] - edges[3])) : Real(1);
    const Real rho = place.x + (omega - 1) * edges[3];  // rΩ
    const Real u = omega / rho;
    const Real f = 1 - 2 * u;
    const Real lean = 2 - tilt * f * omega * omega;
    const Real fall = inside ? Real(-1 / tilt) : Real(-f / lean);  // dr/dt of an ingoing ray
    return {inside ? Real(f / lean) : Real(1 / tilt), omega * omega * fall,
            1 / (rho * rho * (inside ? lean : Real(tilt * f))),
            fall * reduced_regge_wheeler(spin, l, u), 2 * fall * u};
  }

  static Fields<2, Real> speeds(const Coefficients& c) { return {c.outward, c.inward}; }

  static Fields<2, Real> source(const Coefficients& c, const Fields<2, Real>& u) {
    return {c.psi_from_w * u[1], c.w_from_psi * u[0] + c.w_from_w * u[1]};
  }
};

}  // namespace detail

/// The Regge–Wheeler equation of a field of spin 0, 1 or 2, as a FirstOrderHyperbolicSystem.
///
/// Its fields are ψ and W = r² (∂t + ∂r*) ψ. The coordinate x is r from the horizon out to 27; the
/// last domain holds the rest, and its last node is null infinity. At each fixed x, the system's
/// time is t plus a constant.
template <class Real = double>
auto perturbation_system(int spin, int l, int degree) {
  detail::check_spin(spin, l, 1000);
  using Equation = detail::FreeEquation<Real>;
  const MultiDomainGrid grid(ChebyshevDomain<dynamic, Real, MatrixDerivative>(degree),
                             std::vector<Real>(Equation::edges.begin(), Equation::edges.end()));
  return FirstOrderHyperbolicSystem(Equation{spin, l}, grid, PenaltyInterface{}, Outgoing{});
}

}  // namespace chebwave
