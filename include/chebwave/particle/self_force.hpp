/// \file
/// The self-force on a scalar charge.
#pragma once

#include "chebwave/particle/detail/sums/force_along_orbit.hpp"
#include "chebwave/particle/precision.hpp"

namespace chebwave {

namespace detail {

inline void check(const SelfForceOptions& options) {
  check_options(options, 0);
  require(options.points >= 1 && options.points <= max_points, "the number of points is ",
          options.points, " but must be 1 to ", max_points);
  require(options.polar_points >= 1 && options.polar_points <= max_polar_points,
          "the number of polar points is ", options.polar_points, " but must be 1 to ",
          max_polar_points);
}

template <class Real, class Orbit>
SelfForce<ResultReal<Real>> self_force_of(
    const Orbit& orbit, const SelfForceOptions& options,
    SourceMaker<ResultReal<Real>, ForceJob, Orbit> make_source) {
  check(options);
  return solve_in<Real, ForceJob>(
      orbit, options, make_source,
      [](const auto& source, const auto& chosen) { return solve_self_force(source, chosen); });
}

}  // namespace detail

/// The regular field and the self-force of a unit scalar charge on a bound geodesic, at
/// χ = 2πk/points. The tolerance chooses the domains, degrees and last l.
///
/// A tolerance that is out of reach gives the best result, with `converged` false.
/// \tparam Real Automatic, or the one real type to work in.
template <class Real = Automatic>
[[gnu::always_inline]] inline SelfForce<detail::ResultReal<Real>> self_force(
    const Geodesic& orbit, const SelfForceOptions& options = {}) {
  return detail::self_force_of<Real>(
      orbit, options,
      detail::source_maker<detail::ResultReal<Real>, detail::ForceJob>(options.method));
}

/// The same on a worldline of your own, at equal steps of time.
template <class Real = double, PeriodicWorldline<Real> Path>
SelfForce<Real> self_force(const Path& path, const SelfForceOptions& options = {}) {
  return detail::self_force_of<Real>(path, options, detail::evolved<Real, detail::ForceJob, Path>);
}

#ifdef CHEBWAVE_COMPILED
extern template SelfForce<> detail::self_force_of<Automatic>(
    const Geodesic&, const SelfForceOptions&,
    detail::SourceMaker<double, detail::ForceJob, Geodesic>);
#endif

}  // namespace chebwave
