/// \file
/// Fluxes from the amplitudes of harmonics.
#pragma once

#include "chebwave/particle/detail/harmonics/harmonic_fluxes.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_search.hpp"
#include "chebwave/particle/detail/sums/mode_source.hpp"

namespace chebwave::detail {

/// The measure is the larger of Ė and ℒ̇ times the fastest dφ/dt, with the mirror image's.
template <class Real>
Gauge flux_gauge(const SampledOrbit<Real>& orbit, const AtEnds& total, double share,
                 bool faint_ends) {
  const auto weights = [quanta = Quanta<double>({orbit.hole().spin}),
                        turning = orbit.turning_rate(orbit.r_min())](const Tone& tone) {
    const auto rates = quanta.rates(tone.m, tone.omega, tone.eigenvalue);
    const double factor = 2 * std::max(tone.omega, std::abs(tone.m) * turning);
    return AtEnds{std::sqrt(factor * rates[0]), std::sqrt(factor * rates[1] * tone.omega)};
  };
  return {2, weights, total, share, faint_ends};
}

/// With `listed`, the term also holds every harmonic that stands above its error.
template <class Real>
Term<Real> flux_term(const SampledOrbit<Real>& orbit, int l, const Gauge& gauge, bool listed) {
  const Quanta<Real> quanta(orbit.hole());
  const double turning = orbit.turning_rate(orbit.r_min());
  Term<Real> term;
  ModeFluxes<Real> modes(l, orbit.hole().spin == 0 ? 2 : 1);
  for (const Order<Real>& order : all_orders(orbit, l, gauge)) {
    for (const Line<Real>& line : order.lines) {
      const Harmonic<Real> harmonic = harmonic_of(quanta, l, line);
      modes.add(harmonic);
      if (listed) list_if_it_stands(harmonic, term.harmonics);
    }
    for (std::size_t end = 0; end < 2; ++end) {
      modes.omit(order.m, end, order.omitted(end), order.omitted(end) / turning);
    }
  }
  sort_harmonics(term.harmonics);
  modes.add_to(term.fluxes);
  return term;
}

}  // namespace chebwave::detail
