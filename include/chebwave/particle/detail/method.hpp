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

/// Makes the source of one method.
template <class Real, class Job, class Orbit>
using SourceMaker = SourcePointer<Real, Job> (*)(const Orbit&);

template <class Real, class Job, class Orbit>
SourcePointer<Real, Job> evolved(const Orbit& orbit) {
  if constexpr (std::is_same_v<Real, DoubleDouble>) {
    throw InvalidInput("DoubleDouble is for the steady method; evolve in long double or Quad");
  } else if constexpr (std::is_same_v<Orbit, Geodesic>) {
    return evolving_source<Real, Job>(Trajectory<Real>(GeodesicWorldline<Real>(orbit)));
  } else {
    return evolving_source<Real, Job>(Trajectory<Real>(orbit));
  }
}

/// The entry points inline this. Where the method is a constant, as it is in most programs, the
/// optimiser then drops the other one before it has spent time on it.
template <class Real, class Job>
[[gnu::always_inline]] inline SourceMaker<Real, Job, Geodesic> source_maker(Method method) {
  return method == Method::evolve ? evolved<Real, Job, Geodesic> : steady_source<Real, Job>;
}

inline void check_method(Method method, const Geodesic& orbit) { resolve(method, orbit); }

template <class Path>
void check_method(Method method, const Path& /*path*/) {
  require(method == Method::automatic || method == Method::evolve,
          "a worldline of your own can only be evolved; use the evolve method");
}

#ifdef CHEBWAVE_COMPILED
extern template SourcePointer<double, ForceJob> evolved(const Geodesic&);
extern template SourcePointer<double, FluxJob> evolved(const Geodesic&);
extern template SourcePointer<double, WaveJob> evolved(const Geodesic&);
#endif

}  // namespace chebwave::detail
