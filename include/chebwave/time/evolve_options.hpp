/// \file
/// What an evolution is asked for.
#pragma once

#include <cmath>
#include <optional>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/scalar.hpp"

namespace chebwave {

/// As the tolerance of evolve(): the step is chosen for stability alone.
inline constexpr double no_error_control = std::numeric_limits<double>::infinity();

/// Options of evolve().
template <class Real = double>
struct EvolveOptions {
  Real from = 0;  ///< The time of the state that is given.
  Real until;     ///< The final time, which is met exactly.
  /// Observers are called at the start, at each multiple of this, and at the end. A run that is
  /// restarted from one of those multiples continues bit for bit.
  std::optional<Real> every{};
  /// The longest step. The default is stable_step(), renewed as the run goes.
  std::optional<Real> step{};
  /// A value larger than this counts as a blow-up. With 0, growth does that the forcing cannot
  /// explain: by 1e30, or by 1000 if the grid does not resolve what grows.
  double blow_up = 0;
  /// The error that the steps may add over the run, relative to the largest value of each column.
  /// Without it the step is shortened only where it would ruin the result.
  std::optional<double> tolerance{};
  bool report_shocks = true;  ///< Whether a shock ends the run with ShockFormed.
};

namespace detail {

/// The first multiple of `every` after t, or `until` if that is no later.
template <class Real>
Real next_output(const EvolveOptions<Real>& options, const Real& t) {
  using std::floor;
  if (!options.every) return options.until;
  const Real& every = *options.every;
  const auto slack = static_cast<Real>(4 * epsilon<Real>() * (1 + magnitude(t / every)));
  const Real next = (floor(t / every + slack) + 1) * every;
  return next < options.until - 2 * slack * every ? next : options.until;
}

/// The time over which steps near t may spend the whole tolerance. With outputs it depends on
/// neither end of the run, so that a restart repeats it; the shares then sum to about
/// (1 + ln outputs)/4.
template <class Real>
double error_horizon(const EvolveOptions<Real>& options, const Real& t) {
  return options.every ? 4 * (magnitude(t) + magnitude(*options.every))
                       : magnitude(options.until - options.from);
}

template <class Real>
void check(const EvolveOptions<Real>& options) {
  require(options.blow_up >= 0, "blow_up is ", options.blow_up, " but must be positive, or 0");
  if (options.tolerance && *options.tolerance != no_error_control) {
    const double least = 30 * epsilon<Real>();
    require(*options.tolerance >= least && *options.tolerance < 1, "the tolerance is ",
            *options.tolerance, " but must be below 1, and at least ", static_cast<float>(least),
            " in this precision");
  }
  const Real span = options.until - options.from;
  require(span >= 0 && is_finite(span), "cannot evolve from t = ", options.from, " until ",
          options.until, ": the times must be finite and in order");
  const double finest =
      std::max(1e-12 * magnitude(span), 64 * epsilon<Real>() * magnitude(options.until));
  for (const auto& interval : {options.every, options.step}) {
    if (!interval) continue;
    require(*interval > finest && is_finite(*interval), "a step or output interval is ", *interval,
            " but must be finite and above ", finest);
  }
}

}  // namespace detail

}  // namespace chebwave
