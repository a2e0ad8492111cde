/// \file
/// The equations of motion of a charge under a given force, as Taylor series.
#pragma once

#include "chebwave/schwarzschild/detail/point_source.hpp"
#include "chebwave/spectral/detail/chebyshev_series.hpp"

namespace chebwave::detail {

/// Φ^R and its gradient by V, r and φ, which is regular at the horizon.
using ForceSeries = std::array<ChebyshevSeries, 4>;

/// From one time of the clock to another.
struct Leg {
  double from = 0;
  double until = 0;
  ForceSeries applied{{{{0}}, {{0}}, {{0}}, {{0}}}};  // what moves the charge
  ForceSeries found = applied;                        // what its field then gave

  [[nodiscard]] double clock_at(double s) const { return std::lerp(from, until, s); }
  template <class Number>
  [[nodiscard]] Number read(const ChebyshevSeries& series, const Number& clock) const {
    return series((clock - from) / (until - from));
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(from, until);
    for (std::size_t c = 0; c < 4; ++c) archive(applied[c].a, found[c].a);
  }
};

struct ChargeState {
  double r;
  double radial;  // u^r
  double momentum;
  double rest_mass;
  double phi;
  double advanced;
};

/// By the clock σ, with dτ = r dσ.
struct Expansion {
  using Series = PathSeries<double>;

  Motion<Series> motion;
  Series radial;
  Series momentum;
  Series rest_mass;

  [[nodiscard]] ChargeState after(double step) const {
    return {motion.r(step),  radial(step),     momentum(step),
            rest_mass(step), motion.phi(step), motion.advanced(step)};
  }
  [[nodiscard]] double reach() const { return detail::reach(motion, epsilon<double>() / 4); }
};

/// Picard iteration on, by τ and with u·F = V̇ F_V + ṙ F_r + φ̇ F_φ,
///   r̈ = −1/r² + ℒ²(r − 3)/r⁴ + ε (F_V + f F_r + ṙ u·F)/μ,
///   dℒ/dτ = ε (F_φ + ℒ u·F)/μ,     dμ/dτ = −ε u·F.
/// Without a leg there is no force; it rises from the clock `switched` to 0.
/// The rest mass takes the force that was found, lest small residuals add up in it.
/// A resumed run must find the same digits, so there is one copy of this.
[[gnu::noinline]] inline Expansion expand_motion(double clock, const ChargeState& from,
                                                 const Leg* leg, double mass_ratio,
                                                 double switched) {
  using Series = Expansion::Series;
  std::array<Series, 4> force{};
  std::array<Series, 4> found{};
  if (leg != nullptr) {
    const Series now(clock, 1);
    const Series strength = mass_ratio * (leg->from < 0 ? ramp(1 - now / switched) : Series(1));
    for (std::size_t c = 1; c < 4; ++c) {
      force[c] = strength * leg->read(leg->applied[c], now);
      found[c] = strength * leg->read(leg->found[c], now);
    }
  }
  Expansion next{
      {Series(from.r), {}, {}}, Series(from.radial), Series(from.momentum), Series(from.rest_mass)};
  auto& [motion, radial, momentum, rest_mass] = next;
  for (int pass = 0; pass < path_terms; ++pass) {
    const Series r = motion.r;
    const Series u = 1 / r;
    const Series u2 = u * u;
    const Series f = 1 - 2 * u;
    const Series turning = momentum * u2;
    const Series across2 = momentum * turning;
    const Series advance = (1 + across2) / (sqrt(radial * radial + f * (1 + across2)) - radial);
    Series acceleration = across2 * (1 - 3 * u) - u;  // by σ
    if (leg != nullptr) {
      const Series rate = advance * force[1] + radial * force[2] + turning * force[3];
      const Series per_mass = r / rest_mass;
      acceleration = acceleration + per_mass * (force[1] + f * force[2] + radial * rate);
      momentum = (per_mass * (force[3] + momentum * rate)).integral(from.momentum);
      rest_mass = (-r * (advance * found[1] + radial * found[2] + turning * found[3]))
                      .integral(from.rest_mass);
    }
    radial = acceleration.integral(from.radial);
    motion = {(r * radial).integral(from.r), (r * turning).integral(from.phi),
              (r * advance).integral(from.advanced)};
  }
  return next;
}

}  // namespace chebwave::detail
