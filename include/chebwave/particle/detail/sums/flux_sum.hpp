/// \file
/// Sums the fluxes of solved modes, with their errors.
#pragma once

#include "chebwave/particle/detail/sums/mode_sum.hpp"
#include "chebwave/particle/detail/sums/tolerances.hpp"

namespace chebwave::detail {

template <class Real>
void sum_carter(const Terms<Real>& solved, const OrbitScales& orbit, double tolerance, bool partial,
                double energy, Flux<Real>& flux, ErrorBudget& budget) {
  const std::array sums{&flux.carter_infinity, &flux.carter_horizon};
  std::array<std::vector<double>, 2> terms;
  std::array<std::vector<TermError>, 2> errors;
  for (const Term<Real>& one_l : solved) {
    for (std::size_t end = 0; end < 2; ++end) {
      sums[end]->value += one_l.carter[end].value;
      terms[end].push_back(static_cast<double>(one_l.carter[end].value));
      errors[end].push_back(one_l.carter[end].error);
    }
  }
  const double total =
      std::max(magnitude<Real>(sums[0]->value + sums[1]->value), orbit.tilt * energy);
  for (std::size_t end = 0; end < 2; ++end) {
    const Tail tail =
        partial ? Tail{}
                : tail_after(terms[end], errors[end], flux.lmax, {0, radiation_cutoff(orbit)});
    sums[end]->error = budget.add(errors[end], tail, tolerance * total);
  }
}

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
  // Near a polar orbit the flux of angular momentum passes through zero.
  constexpr double polar_share = 0.01;
  const double momentum = std::max({magnitude(flux.value.angular_momentum()), energy,
                                    polar_share * orbit.tilt * energy / orbit.fastest_turn});
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Tail tail =
        partial ? Tail{} : tail_after(terms[c], errors[c], flux.lmax, {0, radiation_cutoff(orbit)});
    flux.error.*components[c] =
        budget.add(errors[c], tail, tolerance * (c < 2 ? energy : momentum));
  }
  if (orbit.tilt > 0) sum_carter(solved, orbit, tolerance, partial, energy, flux, budget);
  return flux;
}

/// `source` has what a ModeSource has of methods, scales, terms and a last l.
template <template <class, class> class Source, class Real>
Attempt<Flux<Real>> solve_flux(const Source<Real, FluxJob>& source, const FluxOptions& options) {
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
  ModeSum<Real> sum({first, options.lmax.value_or(guess), options.lmax.has_value(), source.last_l(),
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
