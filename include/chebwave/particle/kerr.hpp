/// \file
/// self_force(), flux(), harmonic() and waveform() around a spinning black hole.
///
/// Each takes a KerrGeodesic, and otherwise the options and results that it has for a Geodesic. The
/// arithmetic `Real` is Automatic, double or DoubleDouble. A tolerance that is out of reach, or a
/// sum that would take more than about ten minutes or 2 GB, gives a lesser result, with honest
/// errors and `converged` false.
#pragma once

#include "chebwave/kerr/orbit_constants.hpp"
#include "chebwave/kerr/spheroidal_harmonic.hpp"
#include "chebwave/particle/detail/kerr/kerr_force.hpp"
#include "chebwave/particle/detail/kerr/kerr_radiation.hpp"
#include "chebwave/particle/flux.hpp"
#include "chebwave/particle/harmonic.hpp"
#include "chebwave/particle/kerr_rates.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/particle/waveform.hpp"

namespace chebwave {
namespace detail {

/// `solve(Real{}, options)` makes an Attempt in that arithmetic.
template <class Real, class Options, class Solve>
auto solve_in_kerr(const KerrGeodesic& orbit, const Options& options, Solve solve) {
  static_assert(std::is_same_v<ResultReal<Real>, double> || std::is_same_v<Real, DoubleDouble>,
                "in Kerr the arithmetic is Automatic, double or DoubleDouble");
  validate(orbit);
  require(options.method == Method::automatic || options.method == Method::steady,
          "evolve and paper are for a = 0 and x = 1; in Kerr use the steady method");
  auto first = solve(ResultReal<Real>{}, options);
  if constexpr (std::is_same_v<Real, Automatic>) {
    if (first.needs_digits) {
      auto second = in_more_digits(first.result.tolerance, options, [&](const Options& chosen) {
        return solve(DoubleDouble{}, chosen);
      });
      // With more digits, fewer l are within reach.
      if (second.converged || second.lmax >= first.result.lmax) return second;
    }
  }
  return std::move(first.result);
}

}  // namespace detail

/// The regular field and the self-force of a unit scalar charge, at χ = 2πk/points and, within each
/// on a tilted orbit, at ψ = πj/polar_points. Half a turn more of ψ only changes the sign of F_θ.
template <class Real = Automatic, InKerr Orbit>
SelfForce<detail::ResultReal<Real>> self_force(const Orbit& orbit,
                                               const SelfForceOptions& options = {}) {
  detail::check(options);
  const int pairs =
      orbit.e > 0 && std::abs(orbit.x) < 1 ? options.points * options.polar_points : 1;
  detail::require(pairs <= 4 * max_points, "the points times the polar points are ", pairs,
                  " but must be at most ", 4 * max_points);
  return detail::solve_in_kerr<Real>(orbit, options, [&]<class Number>(Number, const auto& chosen) {
    return detail::solve_kerr_force<Number>(orbit, chosen);
  });
}

/// The fluxes of energy, angular momentum and Carter's constant. `l` is the spheroidal degree.
template <class Real = Automatic, InKerr Orbit>
Flux<detail::ResultReal<Real>> flux(const Orbit& orbit, const FluxOptions& options = {}) {
  detail::check_options(options, detail::first_l(options.field));
  return detail::solve_in_kerr<Real>(orbit, options, [&]<class Number>(Number, const auto& chosen) {
    return detail::solve_kerr_flux<Number>(orbit, chosen);
  });
}

/// What a distant observer sees, with θ measured from the axis of the spin.
template <class Real = Automatic, InKerr Orbit>
Waveform waveform(const Orbit& orbit, const Observer& observer,
                  const WaveformOptions& options = {}) {
  detail::check(options);
  detail::check(observer);
  return detail::solve_in_kerr<Real>(orbit, options, [&]<class Number>(Number, const auto& chosen) {
    return detail::solve_kerr_waveform<Number>(orbit, observer, chosen);
  });
}

/// The amplitudes and fluxes of one harmonic, each to the tolerance relative to itself if 31 digits
/// of its integrand allow that. The limit of SpheroidalHarmonic on aω holds here too.
template <class Real = Automatic, InKerr Orbit>
SolvedHarmonic harmonic(const Orbit& orbit, const HarmonicIndex& index,
                        const HarmonicOptions& options = {}) {
  using First = detail::ResultReal<Real>;
  detail::check(index, options);
  const auto [l, m, k, n] = index;
  constexpr double rough_efolds = 20;
  const detail::KerrMotion motion(orbit, rough_efolds);
  const int spin = detail::spin_weight(options.field);
  detail::check_spheroidal(spin, l, m, orbit.a * motion.frequency(m, k, n).high);
  const double tolerance = options.tolerance.value_or(1e-8);

  // Without spin, a tilt only turns the harmonics of one l into each other.
  if ((motion.equatorial() && k != 0) || (motion.circular() && n != 0) ||
      (options.field == Field::scalar && (l + m + k) % 2 != 0) ||
      (orbit.a == 0 && std::abs(k + motion.sense() * m) > l)) {
    const auto omega = detail::KerrMotion(orbit).frequency(m, k, n);
    const auto angular = detail::checked_spheroidal(spin, l, m, orbit.a * omega);
    const Harmonic<> unexcited{
        index, omega.high, detail::lane_of(angular.eigenvalue(), 0).high, {}, {}, {}, {}};
    return {unexcited, std::numeric_limits<First>::digits10, tolerance, true};
  }
  auto best = detail::solve_kerr_harmonic<First>(orbit, index, options.field);
  if constexpr (std::is_same_v<Real, Automatic>) {
    if (detail::worth_more_digits(best, tolerance))
      best = detail::solve_kerr_harmonic<DoubleDouble>(orbit, index, options.field);
  }
  return detail::judged(best, tolerance);
}

}  // namespace chebwave
