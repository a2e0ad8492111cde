/// \file
/// Checks what was asked for, and chooses the method.
#pragma once

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/evolution/evolving_source.hpp"
#include "chebwave/particle/detail/harmonics/steady_source.hpp"
#include "chebwave/schwarzschild/geodesic_worldline.hpp"

namespace chebwave::detail {

/// The checks that all entry points share.
template <class Options>
void check_options(const Options& options, int first_l) {
  check_tolerance(options.tolerance);
  if (options.lmax) {
    require(*options.lmax >= first_l && *options.lmax <= max_l, "lmax is ", *options.lmax,
            " but must be ", first_l, " to ", max_l, first_l == 2 ? ": gravity has no l < 2" : "");
  }
  check_threads(options.threads);
}

inline void check_mode(Field field, int l, int m) {
  const int first = first_l(field);
  require(l >= first && l <= max_l, "l is ", l, " but must be ", first, " to ", max_l,
          first == 2 ? ": gravity has no l < 2" : "");
  check_harmonic(l, m);
}

inline Method resolve(Method method, const Geodesic& orbit) {
  validate(orbit);
  require(method != Method::paper,
          "the paper's method takes settings, not a tolerance: call paper_self_force()");
  return method == Method::automatic ? Method::steady : method;
}

template <class Real>
SourcePointer<Real> mode_source(const Geodesic& orbit, Method method) {
  if (resolve(method, orbit) == Method::steady) return steady_source<Real>(orbit);
  if constexpr (std::is_same_v<Real, DoubleDouble>) {
    throw InvalidInput("DoubleDouble is for the steady method; evolve in long double or Quad");
  } else {
    return evolving_source(Trajectory<Real>(GeodesicWorldline<Real>(orbit)));
  }
}

template <class Real, class Path>
SourcePointer<Real> mode_source(const Path& path, Method method) {
  require(method == Method::automatic || method == Method::evolve,
          "a worldline of your own can only be evolved; use the evolve method");
  return evolving_source(Trajectory<Real>(path));
}

}  // namespace chebwave::detail
