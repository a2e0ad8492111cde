/// \file
/// Chooses the method, the default tolerance and the arithmetic for an orbit.
#pragma once

#include "chebwave/core/quad.hpp"
#include "chebwave/particle/detail/evolution/evolved_modes.hpp"
#include "chebwave/particle/detail/evolution/steady_modes.hpp"
#include "chebwave/particle/detail/sums/mode_sum.hpp"

namespace chebwave {

/// In place of a real type: work in double, repeat a steady solve in long double and then in Quad
/// where round-off keeps the tolerance out of reach, and return doubles.
struct Automatic {};

namespace detail {

template <class Real>
using ResultReal = std::conditional_t<std::is_same_v<Real, Automatic>, double, Real>;

inline Method resolve(Method method, const Geodesic& orbit) {
  validate(orbit);
  require(method != Method::paper,
          "the paper's method takes settings, not a tolerance: call paper_self_force()");
  require(method != Method::steady || orbit.e == 0,
          "the steady method needs a circular orbit, but e is ", orbit.e,
          "; use the evolve method");
  if (method != Method::automatic) return method;
  return orbit.e == 0 ? Method::steady : Method::evolve;
}

template <class Real>
ModeSource<Real> mode_source(const Geodesic& orbit, Method method) {
  if (resolve(method, orbit) == Method::steady) return steady_source<Real>(orbit);
  return evolving_source(Trajectory<Real>(GeodesicWorldline<Real>(orbit)));
}

template <class Real, class Path>
ModeSource<Real> mode_source(const Path& path, Method method) {
  require(method == Method::automatic || method == Method::evolve,
          "a worldline of your own can only be evolved; use the evolve method");
  return evolving_source(Trajectory<Real>(path));
}

/// 1e-8 for steady and 1e-6 for evolve, or what the last l allows near the light ring. `pace` is
/// how fast the terms fall with l, relative to fluxes.
inline double default_tolerance(Method method, const OrbitScales& orbit, double pace = 1) {
  const double digits = pace * 1.2 * l_limit(method) / radiation_cutoff(orbit);
  return std::clamp(std::pow(10.0, -std::floor(digits)), method == Method::steady ? 1e-8 : 1e-6,
                    0.1);
}

/// The same for what varies along the orbit, which takes far more l at a high eccentricity.
inline double default_tolerance_along(Method method, const OrbitScales& orbit, double pace = 1) {
  const double e = (orbit.r_max - orbit.r_min) / (orbit.r_max + orbit.r_min);
  const double for_eccentricity = e > 0.7001 ? 1e-3 : 1e-4;
  return std::max(default_tolerance(method, orbit, pace), e > 0.5001 ? for_eccentricity : 0);
}

/// A result, and whether more digits in the arithmetic would improve it.
template <class Result>
struct Attempt {
  Result result;
  bool needs_digits;
};

/// The tightest tolerance worth aiming at, which bounds the time that any other takes.
template <class Real>
double reachable(Method method) {
  return method == Method::steady ? 16 * epsilon<Real>() : std::max(1e5 * epsilon<Real>(), 1e-14);
}

/// The budget was drawn up for `aim`, which may be looser than the tolerance.
template <class Result>
Attempt<Result> attempt(Result result, const ErrorBudget& budget, double tolerance, double aim) {
  result.tolerance = tolerance;
  result.converged = budget.total() * aim <= tolerance;
  // A sum that ran out of l needs no more digits, unless its tail is small enough to be round-off.
  const bool small = budget.total() * aim < 1e7 * std::pow(10.0, -result.digits);
  const bool truncated = budget.at_last_l && !small && budget.noise() < budget.tail().size / 4;
  const bool noisy = budget.met() || (budget.noise() > 0.5 && !truncated);
  const bool needs_digits = !result.converged && noisy;
  return {std::move(result), needs_digits};
}

/// `solve(source, options)` makes an Attempt in the source's arithmetic, and `to_double(result)`
/// rounds one.
template <class Real, class Orbit, class Options, class Solve, class ToDouble>
auto solve_in(const Orbit& orbit, const Options& options, Solve solve, ToDouble to_double) {
  const auto source = mode_source<ResultReal<Real>>(orbit, options.method);
  auto first = solve(source, options);
  if constexpr (std::is_same_v<Real, Automatic> && std::is_same_v<Orbit, Geodesic>) {
    if (first.needs_digits && source.method == Method::steady) {
      // A double cannot hold more than this, however it was computed.
      Options within_double = options;
      const double tolerance = first.result.tolerance;
      within_double.tolerance = std::max(tolerance - 2 * epsilon<double>(), epsilon<double>() / 2);
      const auto second = solve(steady_source<long double>(orbit), within_double);
      first.result = second.needs_digits
                         ? to_double(solve(steady_source<Quad>(orbit), within_double).result)
                         : to_double(second.result);
      first.result.converged &= tolerance >= 2.5 * epsilon<double>();
      first.result.tolerance = tolerance;
    }
  }
  return first.result;
}

/// Rounds each component of a Force or Fluxes.
template <template <class> class Group, class Real>
Group<double> rounded(const Group<Real>& group) {
  Group<double> result;
  for (std::size_t c = 0; c < result.components.size(); ++c) {
    result.*result.components[c] = static_cast<double>(group.*group.components[c]);
  }
  return result;
}

/// The errors of `value`, with that of rounding it.
template <template <class> class Group, class Real>
Group<double> rounded_error(const Group<Real>& error, const Group<Real>& value) {
  Group<double> result = rounded(error);
  for (std::size_t c = 0; c < result.components.size(); ++c) {
    result.*result.components[c] += 2 * epsilon<double>() * magnitude(value.*value.components[c]);
  }
  return result;
}

}  // namespace detail
}  // namespace chebwave
