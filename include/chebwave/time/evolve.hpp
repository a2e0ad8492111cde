/// \file
/// Evolution in time, with a stable step, a filter and observers.
#pragma once

#include <cmath>
#include <optional>

#include "chebwave/time/detail/step_control.hpp"

namespace chebwave {

/// Options of evolve().
template <class Real = double>
struct EvolveOptions {
  Real from = 0;  ///< The time of the state that is given.
  Real until;     ///< The final time, which is met exactly.
  /// Observers are called at the start, at each multiple of this, and at the end. A run that is
  /// restarted from one of those multiples continues bit for bit.
  std::optional<Real> every{};
  /// The longest step. The default is stable_step(), renewed as the run goes; a given step is
  /// checked against the limit at the start only.
  std::optional<Real> step{};
  double blow_up = 1e100;  ///< A value larger than this counts as a blow-up.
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

template <class Real>
void check(const EvolveOptions<Real>& options) {
  require(options.blow_up > 0, "blow_up is ", options.blow_up, " but must be positive");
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

/// The step that evolve() would choose for this state at time t: nine tenths of the estimated
/// limit. It is infinite if nothing moves and no source depends on u.
template <class System, class Method>
double stable_step(const System& system, const typename System::State& u, Method /*method*/,
                   const typename System::Real& t = 0) {
  detail::SpectralRadius radius(problem_of(system), t);
  return detail::step_safety * detail::initial_step_limit<Method>(system, radius, u, t);
}

/// Advances u to `options.until`, filtering after every step.
///
/// Each observer is called as `observer(u, t)`. Throws InvalidInput before the first step if the
/// given step is unstable; BlowUp, with the time and place, if the solution does not stay bounded;
/// and RunFailure if the equation stops being hyperbolic.
template <class System, class Method, class Filter, class... Observers>
void evolve(const System& system, typename System::State& u, Method /*method*/,
            const Filter& filter, const EvolveOptions<typename System::Real>& options,
            Observers&&... observers) {
  detail::check(options);
  auto t = options.from;
  detail::StepControl<System, Method> control(system, u, t, {system, filter}, options.step,
                                              options.blow_up);
  (static_cast<void>(observers(std::as_const(u), std::as_const(t))), ...);
  while (t < options.until) {
    const auto output = detail::next_output(options, t);
    while (t < output) t = control.advance(u, t, output);
    (static_cast<void>(observers(std::as_const(u), std::as_const(t))), ...);
  }
}

/// evolve() without a filter.
template <class System, class Method, class... Observers>
void evolve(const System& system, typename System::State& u, Method method,
            const EvolveOptions<typename System::Real>& options, Observers&&... observers) {
  evolve(system, u, method, NoFilter{}, options, std::forward<Observers>(observers)...);
}

}  // namespace chebwave
