/// \file
/// A Kerr geodesic near one of its events, in coordinates that are regular at the poles too.
#pragma once

#include "chebwave/core/taylor.hpp"
#include "chebwave/kerr/detail/motion.hpp"

namespace chebwave::detail {

/// The most c_n that are derived in Kerr.
inline constexpr int max_kerr_orders = 8;

/// A direction is √(1 − X² − Y²) n + X e_θ + Y e_φ, with the three unit vectors of the event.
template <class Real>
struct LocalWorldline {
  using Series = Taylor<Real, 2 * max_kerr_orders + 3>;

  /// At the anomalies u and ψ, in turns.
  LocalWorldline(const KerrMotion& motion, const DoubleDouble& u, const DoubleDouble& psi) {
    const auto real = [](const DoubleDouble& x) { return static_cast<Real>(x); };
    const KerrConstants& c = motion.constants();
    const auto radial = motion.radial(u);
    const auto polar = motion.polar(psi);
    a = real(c.a);
    z = real(polar.z);
    sine = real(polar.sine);
    const Real energy = real(c.energy);
    const Real momentum = real(c.momentum);
    const Real pull = real(c.a * c.a * c.binding);
    const Real speed2 = real(c.carter + c.momentum * c.momentum);

    // In Mino time, the direction moves as a bead on a sphere in the potential a²βz²/2, and the
    // radial motion turns it about the axis. Each pass of Picard's iteration gains a term in t.
    using Vector = std::array<Series, 3>;  // (X, Y, W), before that turn
    const std::array axis{Real(-sine), Real(0), z};
    Series r(real(radial.r));
    Series r_flow(real(radial.r_rate / radial.mino_rate));
    Series twist;
    Vector n{Series(), Series(), Series(1)};
    Vector n_flow{Series(real(polar.south)), Series(real(polar.east)), Series()};
    Series height;
    for (int pass = 0; pass < 2 * max_kerr_orders + 3; ++pass) {
      const Series rise = r - real(c.r_min);
      const Series fall = real(c.r_max) - r;
      const Series v = real(c.v_min) + rise * (real(c.v_slope) + real(c.binding) * rise);
      const Series force =
          ((fall - rise) * v + fall * rise * (real(c.v_slope) + real(2 * c.binding) * rise)) /
          Real(2);
      const Series ring = r * r + a * a;
      const Series ratio = (energy * ring - a * momentum) / (ring - Real(2) * r);
      height = axis[0] * n[0] + axis[2] * n[2];
      const Series pace =
          Real(1) / (ring * ratio + a * momentum + a * a * energy * (height * height - Real(1)));
      time_flow = 1 / pace[0];
      const auto advance = [&](Series& x, const Series& flow) { x = (flow * pace).integral(x[0]); };
      advance(twist, a * (ratio - energy));
      advance(r_flow, force);
      advance(r, r_flow);
      const Series inward = speed2 - 2 * pull * height * height;
      for (std::size_t i = 0; i < 3; ++i) {
        advance(n_flow[i], -pull * axis[i] * height - inward * n[i]);
        advance(n[i], n_flow[i]);
      }
    }
    const auto [turned, kept] = sine_and_cosine(twist);
    position = {r, kept * n[0] - z * turned * n[1] - sine * (Real(1) - kept) * height,
                kept * n[1] + turned * (z * n[0] + sine * n[2])};
  }

  Real a;
  Real z;  // cos θ and sin θ of the event
  Real sine;
  Real time_flow;                  // dt/dλ there
  std::array<Series, 3> position;  // r, X and Y
};

}  // namespace chebwave::detail
