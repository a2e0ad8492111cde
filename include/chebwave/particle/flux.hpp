/// \file
/// The energy and angular momentum that an orbit radiates.
#pragma once

#include "chebwave/particle/detail/sums/flux_sum.hpp"
#include "chebwave/particle/orbit_rates.hpp"
#include "chebwave/particle/precision.hpp"

namespace chebwave {
namespace detail {

template <class Real, class Orbit>
Flux<ResultReal<Real>> flux_of(const Orbit& orbit, const FluxOptions& options,
                               SourceMaker<ResultReal<Real>, FluxJob, Orbit> make_source) {
  check_options(options, first_l(options.field));
  return solve_in<Real, FluxJob>(
      orbit, options, make_source,
      [](const auto& source, const auto& chosen) { return solve_flux(source, chosen); });
}

}  // namespace detail

/// The fluxes of a point charge or mass on a bound geodesic, at null infinity and into the horizon.
///
/// A tolerance that is out of reach gives the best result, with `converged` false.
/// \tparam Real Automatic, or the one real type to work in.
template <class Real = Automatic>
[[gnu::always_inline]] inline Flux<detail::ResultReal<Real>> flux(const Geodesic& orbit,
                                                                  const FluxOptions& options = {}) {
  return detail::flux_of<Real>(
      orbit, options,
      detail::source_maker<detail::ResultReal<Real>, detail::FluxJob>(options.method));
}

/// The fluxes of a point charge on a worldline of your own.
template <class Real = double, PeriodicWorldline<Real> Path>
Flux<Real> flux(const Path& path, const FluxOptions& options = {}) {
  detail::require(options.field == Field::scalar,
                  "gravitational waves need a geodesic: what accelerates a mass radiates too");
  return detail::flux_of<Real>(path, options, detail::evolved<Real, detail::FluxJob, Path>);
}

#ifdef CHEBWAVE_COMPILED
extern template Flux<> detail::flux_of<Automatic>(
    const Geodesic&, const FluxOptions&, detail::SourceMaker<double, detail::FluxJob, Geodesic>);
#endif

}  // namespace chebwave
