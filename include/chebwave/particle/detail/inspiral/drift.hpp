/// \file
/// How fast radiation moves a Kerr orbit towards its separatrix, and changes its shape.
#pragma once

#include "chebwave/particle/detail/kerr/kerr_source.hpp"
#include "chebwave/particle/kerr_rates.hpp"

namespace chebwave::detail {

/// The rates of ln e, of x, and of the height p − separatrix, per unit of ε.
struct Drift {
  std::array<Estimate<>, 3> rates{};
  int lmax = 0;
};

/// What a quantum of the harmonic (m, k, n) does to those three. At a small e, and near the
/// separatrix, the effects of its energy and angular momentum all but cancel. They do so here, in
/// 31 digits, and not between two sums that each have an error of their own.
class QuantumEffects {
  using Real = DoubleDouble;

 public:
  /// The height is that of an orbit with the same p and the eccentricity `true_e`.
  QuantumEffects(const KerrGeodesic& orbit, double true_e) {
    const KerrMotion motion(orbit);
    const auto quanta = quanta_of<Real>(motion, 0);
    const auto shape = shape_by_constants(orbit);
    const auto [by_e, by_x] = separatrix_slopes(orbit);
    for (std::size_t index = 0; index < 3; ++index) {
      const int m = index == 0 ? 1 : 0;
      const int k = index == 1 ? 1 : 0;
      const Real omega = motion.frequency(m, k, index == 2 ? 1 : 0);
      const auto effect = [&](std::size_t of) {
        return -(shape[of][0] * omega + shape[of][1] * m +
                 shape[of][2] * quanta.carter(m, k, omega));
      };
      const Real log_e = orbit.e == 0 ? Real(0) : effect(1) / (2 * square<Real>(orbit.e));
      const Real x = motion.equatorial() || orbit.a == 0 ? Real(0) : effect(2);
      effects_[0][index] = static_cast<double>(log_e);
      effects_[1][index] = static_cast<double>(x);
      effects_[2][index] = static_cast<double>(effect(0) - by_e * true_e * log_e - by_x * x);
    }
  }

  /// Turns the harmonics of a term into its drift.
  void sum(Term<double>& term) const {
    // Those that were left out lie further from the middle of their spectra than those that count.
    constexpr double omitted_margin = 3;
    double omitted = 0;
    for (const auto& mode : term.fluxes) omitted += mode.error.energy();
    double power = 0;
    std::array<double, 3> sizes{};
    for (const Harmonic<>& harmonic : std::exchange(term.harmonics, {})) {
      const auto& [l, m, k, n] = harmonic.index;
      const double gross = harmonic.flux.energy_infinity + std::abs(harmonic.flux.energy_horizon);
      power += gross;
      omitted -= harmonic.flux_error.energy();
      for (std::size_t c = 0; c < 3; ++c) {
        const double effect =
            (m * effects_[c][0] + k * effects_[c][1] + n * effects_[c][2]) / harmonic.omega;
        term.drift[c] += {effect * harmonic.flux.energy(),
                          {.floor = std::abs(effect) * harmonic.flux_error.energy()}};
        sizes[c] += std::abs(effect) * gross;
      }
    }
    for (std::size_t c = 0; c < 3 && power > 0 && omitted > 0; ++c)
      term.drift[c].error.floor += omitted_margin * omitted * sizes[c] / power;
  }

 private:
  /// By e and by x. On the separatrix, V vanishes at periapsis.
  static std::array<Real, 2> separatrix_slopes(const KerrGeodesic& orbit) {
    const Real step = 1e-10;
    const Real p = separatrix(orbit.a, orbit.e, orbit.x);
    const auto change = [&](const Real& dp, const Real& de, const Real& dx) {
      return KerrConstants(orbit.a, p + dp, orbit.e + de, orbit.x + dx).v_min -
             KerrConstants(orbit.a, p - dp, orbit.e - de, orbit.x - dx).v_min;
    };
    const Real by_p = change(step, 0, 0);
    return {-change(0, step, 0) / by_p, -change(0, 0, step) / by_p};
  }

  std::array<std::array<double, 3>, 3> effects_{};
};

/// The rates are even in e, so a tiny one is raised until its harmonics can be seen.
inline double least_eccentricity(double tolerance) { return std::max(0.1 * tolerance, 1e-7); }

/// The tolerance is relative to the rate of the height. Those of e and x are measured against that
/// over p, which bounds their errors over a whole inspiral by about the tolerance.
inline Drift drift_of(const KerrGeodesic& given, FluxOptions options) {
  KerrGeodesic orbit = given;
  if (given.e > 0 && given.e < least_eccentricity(*options.tolerance)) {
    orbit.e = least_eccentricity(*options.tolerance);
    const double height = given.p - separatrix(given.a, given.e, given.x);
    orbit.p = std::max(given.p, separatrix(orbit.a, orbit.e, orbit.x) + height / 2);
  }
  const KerrSource<double, FluxJob> source(orbit, options, 1, 0);
  const OrbitScales& scales = source.scales();
  const QuantumEffects effects(orbit, given.e);
  const double aim = std::max(*options.tolerance, 1e3 * epsilon<double>());
  const bool partial = options.lmax && *options.lmax <= source.last_l();
  options.harmonics = true;
  const auto solvers = [&, of_fluxes = source.terms(options, aim)](int l) {
    return [&effects, solver = of_fluxes(l)] {
      Term<double> term = solver();
      effects.sum(term);
      return term;
    };
  };

  Drift drift;
  const auto assess = [&](const Terms<double>& terms) {
    ErrorBudget budget;
    drift = {{}, terms.back().l};
    for (const std::size_t c : {2U, 1U, 0U}) {
      std::vector<double> values;
      std::vector<TermError> errors;
      for (const Term<double>& term : terms) {
        drift.rates[c].value += values.emplace_back(term.drift[c].value);
        errors.push_back(term.drift[c].error);
      }
      const double allowed = aim * std::abs(drift.rates[2].value) /
                             (c == 2 ? 1 : orbit.p * (c == 1 ? 1 : std::max(given.e, aim)));
      drift.rates[c].error = budget.add(
          errors,
          partial ? Tail{} : tail_after(values, errors, drift.lmax, {0, radiation_cutoff(scales)}),
          allowed);
    }
    return budget;
  };
  const int first = first_l(options.field);
  const int guess = std::max(first, 1) + std::max(3, fewest_terms(aim, flux_ratio(scales)));
  sum_modes<double>({first, partial ? *options.lmax : guess, partial, source.last_l(), aim,
                     options.threads, options.progress, solvers},
                    assess);
  return drift;
}

}  // namespace chebwave::detail
