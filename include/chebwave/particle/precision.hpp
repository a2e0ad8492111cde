/// \file
/// Chooses the arithmetic.
#pragma once

#include "chebwave/particle/detail/method.hpp"
#include "chebwave/particle/detail/sums/rounding.hpp"

#ifndef CHEBWAVE_COMPILED  // It would double the time of a file that has little else to compile.
#include "chebwave/core/quad.hpp"
#endif

namespace chebwave {

/// In place of a real type: work in double, repeat a steady solve in DoubleDouble where
/// round-off keeps the tolerance out of reach, and return doubles.
struct Automatic {};

namespace detail {

template <class Real>
using ResultReal = std::conditional_t<std::is_same_v<Real, Automatic>, double, Real>;

/// The result of `solve(options)`, which is an Attempt in DoubleDouble, rounded to double.
template <class Options, class Solve>
auto in_more_digits(double tolerance, Options options, Solve solve) {
  // A double cannot hold more than this, however it was computed.
  options.tolerance = std::max(tolerance - 2 * epsilon<double>(), epsilon<double>() / 2);
  auto result = in_double(solve(options).result);
  result.converged &= tolerance >= 2.5 * epsilon<double>();
  result.tolerance = tolerance;
  return result;
}

/// `solve(source, options)` makes an Attempt in the source's arithmetic.
template <class Real, class Job, class Orbit, class Options, class Solve>
auto solve_in(const Orbit& orbit, const Options& options,
              SourceMaker<ResultReal<Real>, Job, Orbit> make_source, Solve solve) {
  check_method(options.method, orbit);
  const auto source = make_source(orbit);
  auto first = solve(*source, options);
  if constexpr (std::is_same_v<Real, Automatic> && std::is_same_v<Orbit, Geodesic>) {
    if (first.needs_digits && source->method() == Method::steady) {
      return in_more_digits(first.result.tolerance, options, [&](const Options& chosen) {
        return solve(*steady_source<DoubleDouble, Job>(orbit), chosen);
      });
    }
  }
  return std::move(first.result);
}

}  // namespace detail
}  // namespace chebwave
