/// \file
/// Slices from the horizon to null infinity that scale with the particle's radius.
#pragma once

#include <array>
#include <vector>

#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

/// Where the domains lie and how their slices tilt, around a particle at r_p with the advanced time
/// V_p. Domain d is fixed at [d, d + 1], and all motion is in the coefficients.
///
///   Inside:   r is linear,        V = V_p + T (r − r_p),   T = (1 + v)(1 + 2/r_p).
///   Outside:  z = r_p/r is linear, V = V_p + 2(r − r_p) − 4 ln z − D,
///
/// where D rises by c r_p (1 − v)(1 − c v)ʲ across the j-th domain, and v = ṙ/(V̇ − ṙ) is the radial
/// speed. Both are regular at the horizon. Near the particle they are about simultaneous in its own
/// frame, which balances the speeds of the two rays. Further out, each domain holds the waves of
/// an equal number of earlier steps, so the clock at null infinity runs forward at any speed.
struct Slicing {
  static constexpr int max_domains = 16;

  int degree;
  int inner;                  // domains inside the particle, which is on this edge
  std::vector<double> outer;  // z at the edges outside it, from 1 to 0
  double delay;               // c
  double lift = 0;            // far from the hole, the inner end is at this share of r_p
  double floor = 2;           // and near it, at this radius
  double inner_ratio = 0.3;   // of the radii at the two edges of a domain far from that end
  double lean = 1;            // the share of v that the slices follow
  double calm = 0;            // within this radius, D grows no faster further out
  double held_speed = 0;      // the v of slices that have been frozen

  [[nodiscard]] int size() const { return inner + static_cast<int>(outer.size()) - 1; }
};

/// A Slicing at one time. Each number comes with its rate by the particle's clock.
template <class Real>
struct Slice {
  using Rated = Taylor<Real, 2>;

  Rated r;
  Rated advanced;
  Rated speed;  // v
  Rated tilt;   // T
  int inner;
  int size;
  /// At each edge: r up to the particle, and D beyond it.
  std::array<Rated, Slicing::max_domains + 1> edges;

  [[gnu::always_inline]] Slice(const Slicing& slicing, const Motion<Taylor<Real, 3>>& at)
      : r(at.r), advanced(at.advanced), inner(slicing.inner), size(slicing.size()) {
    const Rated r_dot(at.r.derivative());
    speed = slicing.lean * r_dot / (Rated(at.advanced.derivative()) - r_dot) + slicing.held_speed;
    tilt = (1 + speed) * (1 + 2 / r);

    const Rated lifted = (slicing.lift / slicing.floor) * (r - slicing.floor);
    const Rated end = slicing.floor * sqrt(sqrt(sqrt(1 + square(square(square(lifted))))));
    edges.data()[inner] = r;
    for (int e = inner - 1; e > 0; --e) {  // equal widths when they are near the end
      const Rated& right = edges.data()[e + 1];
      const Rated share =
          slicing.inner_ratio + (Real(e) / (e + 1) - slicing.inner_ratio) * sqrt(end / right);
      edges.data()[e] = end + share * (right - end);
    }
    if (inner > 0) edges[0] = end;

    const Rated growth = 1 - slicing.delay * speed * r / (r + slicing.calm);
    Rated rise = slicing.delay * r * (1 - speed);
    for (int e = inner + 1; e <= size; ++e, rise = rise * growth) {
      edges.data()[e] = delay(e - 1) + rise;
    }
  }

  /// D at an edge.
  [[nodiscard]] Rated delay(int edge) const { return edge == inner ? Rated{} : edges.data()[edge]; }

  /// r at the place s, from 0 to 1, of a domain. It is infinite at the last.
  [[nodiscard]] Real radius(const Slicing& slicing, int domain, const Real& s) const {
    if (domain < inner) return (1 - s) * edges.data()[domain][0] + s * edges.data()[domain + 1][0];
    const double* z = slicing.outer.data() + (domain - inner);
    return r[0] / ((1 - s) * z[0] + s * z[1]);
  }

  /// The advanced time at an edge inside the particle.
  [[nodiscard]] Rated advanced_at(int edge) const {
    return advanced + tilt * (edges.data()[edge] - r);
  }

  /// The retarded time t − r* at null infinity.
  [[nodiscard]] Rated retarded() const { return advanced - 2 * r - 4 * log(r / 2) - delay(size); }
};

}  // namespace chebwave::detail
