/// \file
/// The rough figures of a Kerr orbit, and of the work that it takes.
#pragma once

#include "chebwave/particle/detail/kerr/sampled_kerr_orbit.hpp"
#include "chebwave/particle/options.hpp"
#include "chebwave/schwarzschild/detail/orbit_scales.hpp"

namespace chebwave::detail {

/// The ratio by which the flux of a circle of this radius and angular velocity falls with l = m:
/// the wave tunnels outward through a barrier with the wavenumber m √((1 − aΩ)² Δ − ((r² + a²)Ω −
/// a)²)/Δ.
inline double tunnelling_ratio(double radius, double omega, double a) {
  constexpr double step = 0.05;  // in ln r
  double efolds = 0;
  for (int n = 0;; ++n) {
    const double r = radius * std::exp((n + 0.5) * step);
    const double delta = r * (r - 2) + a * a;
    const double barrier = square(1 - a * omega) * delta - square((r * r + a * a) * omega - a);
    if (!(barrier > 0 && delta > 0)) return std::clamp(std::exp(-2 * efolds), 1e-4, 0.95);
    efolds += step * r * std::sqrt(barrier) / delta;
  }
}

template <class Real>
OrbitScales scales_of(const SampledKerrOrbit<Real>& orbit) {
  const KerrMotion& motion = orbit.motion();
  const KerrConstants& c = motion.constants();
  const double frequency = magnitude(!motion.circular()    ? motion.omega_r()
                                     : motion.equatorial() ? motion.omega_phi()
                                                           : motion.omega_theta());
  // An observer who turns with the hole sees the Lorentz factor u^t times the lapse; here on the
  // equator.
  const double r = orbit.r_min();
  const double a2 = square(magnitude(c.a));
  const double delta = magnitude(c.delta(c.r_min));
  const double lorentz2 =
      square(magnitude(motion.radial(0).time_flow) / r) * delta / (square(r * r + a2) - a2 * delta);
  return {r,
          orbit.r_max(),
          2 * pi<double>() / frequency,
          orbit.fastest_turn(),
          true,
          magnitude(c.tilt),
          1 - 1 / lorentz2,
          tunnelling_ratio(r, orbit.fastest_turn(), static_cast<double>(c.a * c.x))};
}

/// About how many harmonics of one l matter, and how many radial samples each takes.
struct HarmonicWork {
  double harmonics;
  double samples;

  template <class Real>
  HarmonicWork(const SampledKerrOrbit<Real>& orbit, int l) {
    const double spread = orbit.spread();
    const bool circular = orbit.motion().circular();
    const double orders = std::min(2.0 * l + 1, 12.0);
    const double tilts = orbit.motion().equatorial()
                             ? 1
                             : std::min(2.0 * l + 1, 6 + l * magnitude(orbit.motion().z_max()));
    harmonics = orders * tilts * (circular ? 1 : 16 + spread * (10 + l));
    samples = circular ? 1 : 12 + spread * (10 + l) / 2;
  }

  /// In samples; a radial solution costs about as much as 30.
  [[nodiscard]] double cost() const { return harmonics * (samples + 30); }
};

/// The work that a result may take, in samples: about ten minutes on one core. If that cannot
/// be enough, a rough result in about ten seconds serves better.
template <class Real>
double most_work(bool hopeless) {
  return (std::is_same_v<Real, double> ? 1e10 : 5e8) / (hopeless ? 50 : 1);
}

/// The last l of a sum within that work, and within 2 GB if each harmonic keeps these bytes.
template <class Real>
int affordable_l(const SampledKerrOrbit<Real>& orbit, int first_l, double bytes, bool hopeless) {
  double work = most_work<Real>(hopeless);
  double memory = 2e9;
  for (int l = first_l; l <= max_l; ++l) {
    const HarmonicWork one(orbit, l);
    work -= one.cost();
    memory -= one.harmonics * bytes;
    if (work < 0 || memory < 0) return std::max(l - 1, first_l);
  }
  return max_l;
}

/// How the error of a self-force falls with its last l: as the fluxes, but no faster than the
/// singular series allows, or than has been `seen`.
inline double force_ratio(const OrbitScales& orbit, double seen = 0) {
  return std::clamp(std::max(flux_ratio(orbit), seen), 0.3, 0.95);
}

/// A first guess of the last l of a self-force. Where modes are cheap, fewer c_n are worth
/// deriving.
inline int force_degrees(const OrbitScales& orbit, double aim, bool all_orders) {
  const double slack = all_orders ? 1 : 1.1;
  return std::min(max_l,
                  static_cast<int>(6 + slack * std::log(aim) / std::log(force_ratio(orbit))));
}

/// The last l that a self-force at this many points may take, if it wants about this one.
template <class Real>
int affordable_force_l(const SampledKerrOrbit<Real>& orbit, int wanted, int points) {
  const auto work = [&](int l) {
    const double spread = orbit.spread();
    const bool circular = orbit.motion().circular();
    const double tilts =
        orbit.motion().equatorial() ? 1 : 8 + 2 * l * magnitude(orbit.motion().z_max());
    const double lines = circular ? 1 : 16 + 2 * l * (1 + spread);
    return l * (l + 20) / 4.0 * tilts * lines * (30 + points + lines * (1 + points / 64.0));
  };
  const double most = most_work<Real>(work(wanted) > most_work<Real>(false));
  int l = 2;
  while (l < max_l && work(l + 1) <= most) ++l;
  return l;
}

}  // namespace chebwave::detail
