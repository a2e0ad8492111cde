/// \file
/// Sums the fluxes of solved modes, with their errors.
#pragma once

#include "chebwave/particle/detail/sums/mode_sum.hpp"
#include "chebwave/particle/detail/sums/tolerances.hpp"

namespace chebwave::detail {

/// Fills in the values, errors and modes of a Flux. A `partial` sum has no tail.
template <class Real>
Flux<Real> sum_fluxes(const Terms<Real>& solved, const OrbitScales& orbit, double tolerance,
                      bool partial, ErrorBudget& budget) {
  constexpr auto components = Fluxes<Real>::components;
  Flux<Real> flux;
  flux.lmax = solved.back().l;
  flux.digits = std::numeric_limits<Real>::digits10;
  std::array<std::vector<double>, 4> terms;
  std::array<std::vector<TermError>, 4> errors;
  for (const Term<Real>& one_l : solved) {
    const auto& modes = one_l.fluxes;
    flux.modes.insert(flux.modes.end(), modes.begin(), modes.end());
    for (std::size_t c = 0; c < components.size(); ++c) {
      double& term = terms[c].emplace_back();
      TermError& error = errors[c].emplace_back();
      for (const auto& mode : modes) {
        flux.value.*components[c] += mode.value.*components[c];
        term += static_cast<double>(mode.value.*components[c]);
        error.change += static_cast<double>(mode.error.*components[c]);
      }
    }
  }

  // Radial motion radiates no angular momentum, and the monopole of a circle nothing at all.
  const double energy = std::max(magnitude(flux.value.energy()), 1e-12 * std::pow(orbit.r_min, -5));
  const double momentum = std::max(magnitude(flux.value.angular_momentum()), energy);
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Tail tail =
        partial ? Tail{} : tail_after(terms[c], errors[c], flux.lmax, {0, radiation_cutoff(orbit)});
    flux.error.*components[c] =
        budget.add(errors[c], tail, tolerance * (c < 2 ? energy : momentum));
  }
  return flux;
}

template <class Real>
Attempt<Flux<Real>> solve_flux(const ModeSource<Real, FluxJob>& source,
                               const FluxOptions& options) {
  const OrbitScales& orbit = source.scales();
  const Method method = source.method();
  const double tolerance = options.tolerance.value_or(default_tolerance(method, orbit));
  const double aim = std::max(tolerance, reachable<Real>(method));
  const int first = first_l(options.field);
  const int guess = std::max(first, 1) + std::max(3, fewest_terms(aim, flux_ratio(orbit)));

  Flux<Real> result;
  const auto assess = [&](const Terms<Real>& terms) {
    ErrorBudget budget;
    result = sum_fluxes(terms, orbit, aim, options.lmax.has_value(), budget);
    return budget;
  };
  ModeSum<Real> sum({first, options.lmax.value_or(guess), options.lmax.has_value(), l_limit(method),
                     aim, options.threads, options.progress, source.terms(options, aim)});
  const SumOutcome outcome = sum.run(assess);
  result.method = method;
  for (Term<Real>& term : sum.terms()) {
    const auto harmonics = std::move(term.harmonics);
    result.harmonics.insert(result.harmonics.end(), harmonics.begin(), harmonics.end());
  }
  return attempt(std::move(result), outcome, tolerance);
}

}  // namespace chebwave::detail
