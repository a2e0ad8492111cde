/// \file
/// The master equations on slices that reach the horizon and null infinity.
#pragma once

#include <memory>
#include <vector>

#include "chebwave/hyperbolic/first_order_system.hpp"
#include "chebwave/schwarzschild/detail/potential.hpp"
#include "chebwave/schwarzschild/detail/trajectory.hpp"

namespace chebwave::detail {

/// Where the domains lie and how their slices tilt, around a particle at r_p(τ), where τ = t.
///
/// The coordinate x is r, except in the last domain, where r = r_K + y/Ω with y = x − r_K and
/// Ω = 1 − y/width: its right edge is null infinity. Inside the particle the advanced time t + r*
/// rises along a slice as tilt · x, and outside it the retarded time t − r* falls as tilt · x. A
/// small tilt stretches outgoing waves, so a wide domain holds few of them.
struct Slicing {
  struct Domain {
    double left;    // its left edge is at left + follow · (r_p − r_min)
    double follow;  // 0 at the horizon, 1 from the particle on
    double tilt;    // the same for all domains inside the particle
    int degree;
    double stretch = 0;  // the β of a Stretch map
  };

  std::vector<Domain> domains;
  int particle_edge;
  double r_min;
  double last_width;

  /// (t − r*) at the particle less (t − r*) at null infinity, on one slice.
  [[nodiscard]] double delay() const {
    double sum = domains.back().tilt * last_width;
    for (auto d = static_cast<std::size_t>(particle_edge); d + 1 < domains.size(); ++d) {
      sum += domains[d].tilt * (domains[d + 1].left - domains[d].left);
    }
    return sum;
  }

  /// The advanced time (t + r*) on the horizon changes at this rate with τ.
  template <class Real>
  [[nodiscard]] Real horizon_clock(const Real& r_dot, const Real& v) const {
    return 1 + v - domains.front().tilt * r_dot;
  }
};

/// Evolves ψ along outgoing rays and W = r² (∂t + ∂r*) ψ along ingoing ones. On each ray,
///   dψ/dτ = W/(f r²) dr/dτ,     dW/dτ = (r²V/f ψ + 2W/r) dr/dτ.
/// No ray enters at either end, so there is no boundary condition, and no constraint.
template <class Real>
struct MasterEquation {
  static constexpr int fields = 2;
  static constexpr int psi = 0;
  static constexpr int w = 1;

  Potential potential;
  Slicing slicing;
  std::shared_ptr<const Trajectory<Real>> trajectory;

  struct Moment {
    Real r;
    Real r_dot;
    Real v;
  };

  struct Coefficients {
    Real outward;  // dx/dτ of the rays
    Real inward;
    Real psi_from_w;
    Real w_from_psi;
    Real w_from_w;
  };

  [[nodiscard]] Moment moment(const Real& t) const {
    const auto r = trajectory->template at<2>(t).r;
    return {r[0], r[1], r[1] / metric_factor(r[0])};
  }

  /// One formula without branches serves every domain, so that it vectorises. One family of rays
  /// runs nearly along the slice, fast: the outgoing one outside the particle, and the other
  /// inside.
  [[nodiscard, gnu::always_inline]] Coefficients coefficients(const Place<Real>& place,
                                                              const Moment& now) const {
    const Slicing::Domain& domain = slicing.domains.data()[place.domain];
    const Real outside = place.domain < slicing.particle_edge ? 0 : 1;
    const Real inside = 1 - outside;
    const Real is_last = place.domain + 1 == std::ssize(slicing.domains) ? 1 : 0;
    const Real tilt = domain.tilt;
    const Real start = now.r + (Real(domain.left) - slicing.r_min);
    const Real omega = 1 - (place.x - start) * (is_last / slicing.last_width);
    const Real omega2 = omega * omega;
    const Real inverse_rho = 1 / (place.x + (omega - 1) * start);  // ρ = rΩ
    const Real u = omega * inverse_rho;
    const Real f = 1 - 2 * u;
    const Real clock = 1 + (outside - inside) * (tilt * now.r_dot * omega2 - now.v);
    const Real lean = 2 - tilt * f * omega2;
    const Real fast = clock * (1 / tilt);
    const Real slow = clock * f / lean;
    const Real fall = -(outside * slow + inside * fast);  // dr/dτ of an ingoing ray
    const Real carried = now.r_dot * (1 - omega2);
    return {carried + outside * fast + inside * slow, carried + omega2 * fall,
            clock * inverse_rho * inverse_rho / (outside * tilt * f + inside * lean),
            fall * potential.reduced(u), 2 * fall * u};
  }

  static Fields<2, Real> speeds(const Coefficients& c) { return {c.outward, c.inward}; }

  static Fields<2, Real> source(const Coefficients& c, const Fields<2, Real>& u) {
    return {c.psi_from_w * u[w], c.w_from_psi * u[psi] + c.w_from_w * u[w]};
  }

  /// The grid, whose edges move with the particle.
  [[nodiscard]] MultiDomainGrid<ChebyshevDomain<dynamic, Real, MatrixDerivative>> grid() const {
    std::vector<ChebyshevDomain<dynamic, Real, MatrixDerivative>> domains;
    std::vector<Real> edges;
    for (const auto& domain : slicing.domains) {
      if (!domains.empty() && domains.back().degree() == domain.degree) {
        domains.push_back(domains.back());
      } else {
        domains.emplace_back(domain.degree);
      }
      edges.emplace_back(domain.left);
    }
    edges.push_back(edges.back() + slicing.last_width);
    MultiDomainGrid grid(domains, edges);
    for (int d = 0; d < grid.size(); ++d) {
      const double beta = slicing.domains[static_cast<std::size_t>(d)].stretch;
      if (beta != 0) grid = grid.mapped(d, Stretch{beta});
    }
    return grid.moving(
        [path = trajectory, layout = slicing](const Real& t, std::span<Edge<Real>> moved) {
          const auto r = path->template at<2>(t).r;
          for (std::size_t e = 0; e < moved.size(); ++e) {
            const Real follow = e < layout.domains.size() ? layout.domains[e].follow : 1.0;
            moved[e] = {moved[e].x + follow * (r[0] - layout.r_min), follow * r[1]};
          }
        });
  }

  /// The system, with the particle's jumps if it is given any.
  template <class... Source>
  [[nodiscard]] auto system(const Source&... jumps) const {
    return FirstOrderHyperbolicSystem(
        *this, grid(), PenaltyInterface{Jump{slicing.particle_edge, jumps}...}, Outgoing{});
  }
};

template <class Real>
using MasterSystem =
    FirstOrderHyperbolicSystem<MasterEquation<Real>,
                               MultiDomainGrid<ChebyshevDomain<dynamic, Real, MatrixDerivative>>>;

}  // namespace chebwave::detail
