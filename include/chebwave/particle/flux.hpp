/// \file
/// The energy and angular momentum that an orbit radiates.
#pragma once

#include "chebwave/particle/detail/sums/flux_sum.hpp"
#include "chebwave/particle/orbit_rates.hpp"
#include "chebwave/particle/precision.hpp"

namespace chebwave {
namespace detail {

template <class Real>
Attempt<Flux<Real>> solve_flux(const ModeSource<Real>& source, const FluxOptions& options) {
  const OrbitScales& orbit = source.trajectory->scales();
  const double tolerance = options.tolerance.value_or(default_tolerance(source.method, orbit));
  const double aim = std::max(tolerance, reachable<Real>(source.method));
  const double ratio = flux_ratio(orbit);
  const int first = first_l(options.field);
  const int brightest = std::max(first, 1);
  const auto ladder = [&](int l) {
    // Waves are weaker than the field at the particle, and a faint l matters less.
    const double weakness = std::pow(ratio, 0.5 * (brightest - std::max(0, l - brightest)));
    return ModeLadder<Real>(source, multipoles_of(options.field, l), {}, 0.1 * aim * weakness);
  };
  const int guess =
      brightest + std::max(3, static_cast<int>(0.7 * std::log(aim) / std::log(ratio)));

  Flux<Real> result;
  const auto assess = [&](const Ladders<Real>& ladders) {
    ErrorBudget budget;
    result = sum_fluxes(ladders, orbit, aim, options.lmax.has_value(), budget);
    return budget;
  };
  const auto budget =
      sum_modes<Real>({first, options.lmax.value_or(guess), options.lmax.has_value(),
                       l_limit(source.method), options.threads, options.progress, ladder},
                      assess);
  result.method = source.method;
  return attempt(std::move(result), budget, tolerance, aim);
}

template <class Real>
Flux<double> flux_in_double(const Flux<Real>& flux) {
  Flux<double> result{flux.method,
                      flux.lmax,
                      flux.digits,
                      flux.tolerance,
                      flux.converged,
                      rounded(flux.value),
                      rounded_error(flux.error, flux.value),
                      {}};
  for (const auto& mode : flux.modes) {
    result.modes.push_back(
        {mode.l, mode.m, rounded(mode.value), rounded_error(mode.error, mode.value)});
  }
  return result;
}

template <class Real, class Orbit>
Flux<ResultReal<Real>> flux_of(const Orbit& orbit, const FluxOptions& options) {
  check_options(options, first_l(options.field));
  return solve_in<Real>(
      orbit, options,
      [](const auto& source, const auto& chosen) { return solve_flux(source, chosen); },
      [](const auto& flux) { return flux_in_double(flux); });
}

}  // namespace detail

/// The fluxes of a point charge or mass on a bound geodesic, at null infinity and into the horizon.
///
/// A tolerance that is out of reach gives the best result, with `converged` false.
/// \tparam Real Automatic, or the one real type to work in.
template <class Real = Automatic>
Flux<detail::ResultReal<Real>> flux(const Geodesic& orbit, const FluxOptions& options = {}) {
  return detail::flux_of<Real>(orbit, options);
}

/// The fluxes of a point charge on a worldline of your own.
template <class Real = double, PeriodicWorldline<Real> Path>
Flux<Real> flux(const Path& path, const FluxOptions& options = {}) {
  detail::require(options.field == Field::scalar,
                  "gravitational waves need a Geodesic: what accelerates a mass radiates too");
  return detail::flux_of<Real>(path, options);
}

}  // namespace chebwave
