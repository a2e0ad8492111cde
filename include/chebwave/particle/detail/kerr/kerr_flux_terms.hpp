/// \file
/// The fluxes of one l in Kerr.
#pragma once

#include "chebwave/particle/detail/harmonics/harmonic_fluxes.hpp"
#include "chebwave/particle/detail/kerr/kerr_search.hpp"
#include "chebwave/particle/detail/sums/mode_source.hpp"

namespace chebwave::detail {

template <class Real>
Quanta<Real> quanta_of(const KerrMotion& motion, int spin) {
  const KerrConstants& c = motion.constants();
  const Background<Real> hole{spin, static_cast<Real>(c.a)};
  if (motion.equatorial()) return Quanta<Real>(hole);
  return Quanta<Real>(hole, {static_cast<Real>(2 * (motion.polar_flows().phi - c.momentum)),
                             static_cast<Real>(2 / motion.polar_pace()),
                             static_cast<Real>(-2 * motion.polar_flows().time)});
}

/// About how much angular momentum and Carter constant the whole radiation has for each unit of
/// energy.
struct FluxShares {
  double momentum;
  double carter;

  template <class Real>
  explicit FluxShares(const SampledKerrOrbit<Real>& orbit) {
    constexpr double near_polar = 0.05;
    const KerrConstants& c = orbit.motion().constants();
    momentum = std::max(magnitude(c.x), near_polar) / orbit.fastest_turn();
    carter = 2 * magnitude(c.total * c.tilt) / orbit.fastest_turn();
  }
};

/// The measure is the largest of the three fluxes, each in units of its share, with the mirror
/// image's.
template <class Real>
Gauge kerr_flux_gauge(const SampledKerrOrbit<Real>& orbit, const AtEnds& total, double share,
                      bool faint_ends) {
  const auto weights = [quanta = quanta_of<double>(orbit.motion(), orbit.hole().spin),
                        shares = FluxShares(orbit)](const Tone& tone) {
    const auto rates = quanta.rates(tone.m, tone.omega, tone.eigenvalue);
    const double carter = shares.carter == 0
                              ? 0
                              : std::abs(quanta.carter(tone.m, tone.k, tone.omega)) / shares.carter;
    // Neither m = 0 nor the zero at ω = mΩ_H may pass for the end of a search: near ω = 0 a
    // spinning hole feels a torque from the orders on either side.
    const int order = std::max(std::abs(tone.m), 1);
    const double factor = 2 * std::max({tone.omega, order / shares.momentum, carter});
    const double slip = std::max(std::abs(tone.omega - quanta.horizon_frequency(tone.m)),
                                 std::abs(quanta.horizon_frequency(order)) / 2);
    return AtEnds{std::sqrt(factor * rates[0]), std::sqrt(factor * rates[1] * slip)};
  };
  return {2, weights, total, share, faint_ends};
}

/// Adds up the harmonics of one l, each with its mirror image.
template <class Real>
class KerrFluxes {
 public:
  KerrFluxes(const SampledKerrOrbit<Real>& orbit, int l)
      : l_(l),
        quanta_(quanta_of<Real>(orbit.motion(), orbit.hole().spin)),
        shares_(orbit),
        modes_(l, orbit.hole().spin == 0 && orbit.motion().equatorial() ? 2 : 1) {}

  Harmonic<Real> add(const Line<Real>& line) {
    const Harmonic<Real> harmonic = harmonic_of(quanta_, l_, line);
    modes_.add(harmonic);
    for (std::size_t end = 0; end < 2; ++end) {
      const Estimate<Real>& carter =
          end == at_infinity ? harmonic.carter_infinity : harmonic.carter_horizon;
      carter_[end] += {2 * carter.value, {.floor = 2 * magnitude(carter.error)}};
    }
    return harmonic;
  }

  [[nodiscard]] const FluxShares& shares() const { return shares_; }

  /// As in kerr_flux_gauge().
  [[nodiscard]] AtEnds measure_of(const Harmonic<Real>& harmonic) const {
    const auto at = [&](std::size_t end, const Estimate<Real>& carter) {
      return 2 * std::max({magnitude(harmonic.flux.*Fluxes<Real>::components[end]),
                           magnitude(harmonic.flux.*Fluxes<Real>::components[2 + end]) /
                               shares_.momentum,
                           shares_.carter == 0 ? 0 : magnitude(carter.value) / shares_.carter});
    };
    return {at(at_infinity, harmonic.carter_infinity), at(on_horizon, harmonic.carter_horizon)};
  }

  /// Counts harmonics that were left out, by their measure in kerr_flux_gauge().
  void omit(int m, std::size_t end, double measure) {
    modes_.omit(m, end, measure, measure * shares_.momentum);
    carter_[end].error.floor += measure * shares_.carter;
  }

  void add_to(Term<Real>& term) const {
    modes_.add_to(term.fluxes);
    for (std::size_t end = 0; end < 2; ++end) term.carter[end] += carter_[end];
  }

 private:
  int l_;
  Quanta<Real> quanta_;
  FluxShares shares_;
  ModeFluxes<Real> modes_;
  std::array<AverageTerm<Real>, 2> carter_{};
};

/// With `listed`, the term also holds every harmonic that stands above its error.
template <class Real>
Term<Real> kerr_flux_term(const SampledKerrOrbit<Real>& orbit, int l, const Gauge& gauge,
                          bool listed) {
  std::vector<KerrFluxes<Real>> sums(2, {orbit, l});
  std::array<std::vector<Harmonic<Real>>, 2> lists;
  search_kerr(orbit, l, gauge, [&](std::size_t run, const Order<Real>& order) {
    for (const Line<Real>& line : order.lines) {
      const Harmonic<Real> harmonic = sums[run].add(line);
      if (listed) list_if_it_stands(harmonic, lists[run]);
    }
    // The torque on a spinning hole does not vanish with ω, which makes its lesser humps higher.
    constexpr double torque_margin = 4;
    sums[run].omit(order.m, at_infinity, order.omitted(at_infinity));
    sums[run].omit(order.m, on_horizon, torque_margin * order.omitted(on_horizon));
  });
  Term<Real> term;
  for (const KerrFluxes<Real>& sum : sums) sum.add_to(term);
  term.harmonics = std::move(lists[0]);
  term.harmonics.insert(term.harmonics.end(), lists[1].begin(), lists[1].end());
  sort_harmonics(term.harmonics);
  return term;
}

}  // namespace chebwave::detail
