/// \file
/// Evolution in time, with error control, a filter and observers.
#pragma once

#include "chebwave/hyperbolic/resolution.hpp"
#include "chebwave/time/detail/step_control.hpp"
#include "chebwave/time/time_stepper.hpp"

namespace chebwave {
namespace detail {

/// evolve(), for a caller that keeps t and the memory of the ends beside u. They stay in step, even
/// if the run fails.
template <class Method, class System, class Filter, class Observe>
void evolve_from(const System& system, typename System::State& u, typename System::Real& t,
                 EndMemories<typename System::Scalar>& memories, const Filter& filter,
                 const EvolveOptions<typename System::Real>& options, Observe observe) {
  // The large weights of RK8 magnify round-off at every length of step: a thousand times at its
  // limit. In float that is more than all of RK4's error.
  if constexpr (std::is_same_v<Method, RK8> && std::is_same_v<typename System::Real, float>) {
    if (!options.step) return evolve_from<RK4>(system, u, t, memories, filter, options, observe);
  }
  check(options);
  StepControl<System, Method> control(system, u, {system, filter}, options, memories);
  observe();
  while (t < options.until) {
    control.advance(u, t, next_output(options, t));
    observe();
  }
}

template <class... Observers, class Real>
EvolveOptions<Real> with_observers(EvolveOptions<Real> options) {
  options.report_shocks =
      options.report_shocks && !(watches_resolution<std::decay_t<Observers>> || ...);
  return options;
}

}  // namespace detail

/// The longest step that evolve() would choose for this state at time t: nine tenths of the
/// estimated limit of stability. It is infinite if nothing moves and no source depends on u.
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
/// ShockFormed; and RunFailure if the equation stops being hyperbolic or the tolerance is out of
/// reach. After a failure u is the last state that was sound.
template <class System, class Method, class Filter, class... Observers>
void evolve(const System& system, typename System::State& u, Method /*method*/,
            const Filter& filter, const EvolveOptions<typename System::Real>& options,
            Observers&&... observers) {
  auto t = options.from;
  detail::EndMemories<typename System::Scalar> memories;
  detail::evolve_from<Method>(
      system, u, t, memories, filter, detail::with_observers<Observers...>(options),
      [&] { (static_cast<void>(observers(std::as_const(u), std::as_const(t))), ...); });
}

/// evolve() without a filter.
template <class System, class Method, class... Observers>
void evolve(const System& system, typename System::State& u, Method method,
            const EvolveOptions<typename System::Real>& options, Observers&&... observers) {
  evolve(system, u, method, NoFilter{}, options, std::forward<Observers>(observers)...);
}

}  // namespace chebwave
