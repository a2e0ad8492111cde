/// \file
/// Teukolsky's radial equation, in the two forms whose solutions are smooth at the two ends.
///
/// With Δ = (r − r₊)(r − r₋), K = (r² + a²)ω − am and κ = ∫K/Δ dr, a field of spin weight s has
///   ΔR″ + (s + 1)Δ′R′ + ((K² − isΔ′K)/Δ + 4isωr − λ)R = 0.
#pragma once

#include <vector>

#include "chebwave/spectral/linear_ode.hpp"

namespace chebwave::detail {

/// What all harmonics of one field share.
template <class Real>
struct Background {
  int spin;  // s; RadialPlaces takes 0 or −2
  Real a = 0;

  /// r₊ − r₋.
  [[nodiscard]] Real gap() const {
    using std::sqrt;
    return 2 * sqrt(1 - a * a);
  }
  [[nodiscard]] Real outer() const { return 1 + gap() / 2; }
  [[nodiscard]] Real inner() const { return 1 - gap() / 2; }
  /// S = acosh((r − 1)/√(1 − a²)). Below the barrier the solutions go as e^{±(l + ½) S}.
  template <class Number>
  [[nodiscard]] Number depth(const Number& r) const {
    using std::log, std::sqrt;
    const auto half = static_cast<RealOf<Number>>(gap() / 2);
    const Number above = r - RealOf<Number>(1);
    return log((above + sqrt(above - half) * sqrt(above + half)) / half);
  }
  /// At the horizon κ tends to (ω − mΩ_H) r* plus m times this.
  [[nodiscard]] Real horizon_twist() const {
    using std::log;
    return a * (Real(0.5) + log(gap() / 2) / outer());
  }
};

/// One harmonic in each lane.
template <class Real>
struct TeukolskyLanes {
  Lanes<Real> m;
  Lanes<Real> omega;
  Lanes<Real> lambda;
};

/// R_in = Δ^−s e^{−iκ} y(r − r₊), with
///   Δy″ + ((1 − s)Δ′ − 2iK) y′ + (2iωr(2s − 1) − λ − 2s) y = 0.
template <class Real>
LinearOde<3, 3, 2, Real> ingoing_equation(const Background<Real>& hole,
                                          const TeukolskyLanes<Real>& lanes) {
  using Complex = ComplexLanes<Real>;
  const Real s = hole.spin;
  const Real d = hole.gap();
  const Real r = hole.outer();
  const Lanes<Real>& omega = lanes.omega;
  const Lanes<Real> zero{};
  const Lanes<Real> k = 2 * r * omega - hole.a * lanes.m;
  const Lanes<Real> rise = (4 * s - 2) * omega;
  return {{Real(0), d, Real(1)},
          {Complex(zero + (1 - s) * d, -2 * k), Complex(zero + 2 * (1 - s), -4 * r * omega),
           Complex(zero, -2 * omega)},
          {Complex(-lanes.lambda - 2 * s, r * rise), Complex(zero, rise)}};
}

/// R_up = e^{iκ} σ^−ν u(σ), with σ = 1/(r − r₋) and ν = −1 − 2s. At ω = 0, ν may be lower by
/// `fall`.
template <class Real>
LinearOde<4, 3, 2, Real> outgoing_equation(const Background<Real>& hole,
                                           const TeukolskyLanes<Real>& lanes, int fall = 0) {
  using Complex = ComplexLanes<Real>;
  const Real s = hole.spin;
  const Real nu = -1 - 2 * s - fall;
  const Real d = hole.gap();
  const Real r = hole.inner();
  const Lanes<Real>& omega = lanes.omega;
  const Lanes<Real> zero{};
  // (s + 1)Δ′ + 2iK = 2iω/σ² + q₁/σ + q₀
  const Complex q1(zero + 2 * (s + 1), 4 * r * omega);
  const Complex q0(zero - (s + 1) * d, 4 * r * omega - 2 * hole.a * lanes.m);
  return {{Real(0), Real(0), Real(1), Real(-d)},
          {Complex(zero, -2 * omega), Real(2 - 2 * nu) - q1, Real(d * (2 * nu - 2)) - q0},
          {Complex(nu * (nu - 1) - lanes.lambda, -2 * nu * r * omega) + nu * q1,
           nu * q0 - Real(d * nu * (nu - 1))}};
}

/// Radii at which R_in and R_up are wanted, with all that does not depend on the harmonic.
template <class Real>
struct RadialPlaces {
  struct Factors {
    Real r;
    Real delta;
    Real tortoise;  // κ/2π = ω · tortoise − m · twist
    Real twist;
    Real tortoise_rate;  // K/Δ, likewise
    Real twist_rate;
    Real in;  // Δ^−s
    Real in_log_slope;
    Real up;  // σ^−ν
  };

  std::vector<Real> heights;  // r − r₊
  std::vector<Real> sigmas;
  std::vector<Factors> factors;

  /// The radius may have more digits than Real.
  template <class Wide>
  void add(const Background<Real>& hole, const Wide& r) {
    using std::log;
    const auto real = [](const Wide& x) { return static_cast<Real>(x); };
    const Wide a = hole.a;
    const Wide outer = hole.outer();
    const Wide inner = hole.inner();
    const Wide above = r - outer;
    const Wide beyond = r - inner;
    const Wide delta = above * beyond;
    const Wide near = log(above / 2) / (outer - inner);
    const Wide far = a == 0 ? a : Wide(log(beyond / 2) / (outer - inner));
    const Wide turns = 1 / (2 * pi<Wide>());
    const bool scalar = hole.spin == 0;
    heights.push_back(real(above));
    sigmas.push_back(real(1 / beyond));
    factors.push_back({real(r), real(delta), real((r + 2 * (outer * near - inner * far)) * turns),
                       real(a * (near - far) * turns), real((r * r + a * a) / delta),
                       real(a / delta), real(scalar ? Wide(1) : Wide(delta * delta)),
                       real(-hole.spin * (above + beyond) / delta),
                       real(scalar ? Wide(1 / beyond) : Wide(beyond * beyond * beyond))});
  }

  [[nodiscard]] std::size_t size() const { return heights.size(); }
};

}  // namespace chebwave::detail
