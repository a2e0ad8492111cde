/// \file
/// The two sides of the balance law, for the harmonics of a self-force.
#pragma once

#include "chebwave/particle/detail/harmonics/flux_terms.hpp"

namespace chebwave::detail {

/// The quanta that leave the shell between the apsides, and their error.
template <class Real>
std::pair<Lanes<Real>, Rough<Real>> shell_outflow(
    RadialSolutions<Real>& radial, const RadialPlaces<Real>& apsides,
    const std::array<SourceIntegral<Real>, 2>& integrals) {
  using Complex = ComplexLanes<Real>;
  const auto& at = radial.template evaluate<true>(apsides, 0);
  Lanes<Real> outflow{};  // Δ Im(R̄ R′)/4π of the field itself, twice for the mirror image
  Rough<Real> error{};
  for (const std::size_t end : {at_infinity, on_horizon}) {
    const bool out = end == at_infinity;
    const Complex value = radial.over_wronskian() * (out ? at.up[1] : at.in[0]);
    const Complex slope = radial.over_wronskian() * (out ? at.up_slope[1] : -at.in_slope[0]);
    const Real scale = apsides.factors[out ? 1 : 0].delta / (2 * pi<Real>());
    const SourceIntegral<Real>& integral = integrals[end];
    outflow += scale * (conj(integral.sum * value) * (integral.sum * slope)).imag;
    const Rough<Real> doubt =
        integral.size * (2 * radial.wronskian_error() + integral.aliasing + integral.doubt);
    error += magnitude(scale) * (size_of(value) * (2 * size_of(integral.sum) + doubt)) *
             (size_of(slope) * doubt);
  }
  return {outflow, error};
}

/// Adds up the fluxes at the ends; and ⟨F_t/u^t⟩ and −⟨F_φ/u^t⟩, as what flows out of the shell
/// between periapsis and apoapsis. They agree only if the way to the ends was solved well.
template <class Real>
class OrbitAverages {
 public:
  OrbitAverages(const SampledOrbit<Real>& orbit, int l)
      : orbit_(orbit), l_(l), quanta_(orbit.hole()), fluxes_(l, 2) {}

  void add(const HarmonicBatch<Real>& batch, RadialSolutions<Real>& radial,
           const std::array<SourceIntegral<Real>, 2>& integrals) {
    const auto [outflow, error] = shell_outflow(radial, orbit_.apsides(), integrals);
    const auto lines = lines_of(batch, radial, integrals, orbit_.r_max());
    for (int lane = 0; lane < batch.used; ++lane) {
      const Line<Real>& line = lines.data()[lane];
      const Harmonic<Real> harmonic = harmonic_of(quanta_, l_, line);
      fluxes_.add(harmonic);
      recent_[added_++ % recent_.size()] = harmonic.flux;
      for (const auto& [average, factor] : {std::pair(&energy_loss_, line.omega),
                                            std::pair(&angular_momentum_loss_, Real(line.m))}) {
        average->value += factor * lane_of(outflow, lane);
        average->error.floor += magnitude(factor) * lane_of(error, lane);
      }
    }
  }

  /// Counts, as what a sweep of this m left out, `terms` harmonics like each of the last few.
  void omit(int m, double terms) {
    for (const Fluxes<Real>& flux : recent_) {
      const auto bound = [&](std::size_t c) {
        return 2 * terms * magnitude(flux.*Fluxes<Real>::components[c]);
      };
      for (std::size_t end = 0; end < 2; ++end) {
        fluxes_.omit(m, end, bound(end), bound(2 + end));
        energy_loss_.error.floor += bound(end);
        angular_momentum_loss_.error.floor += bound(2 + end);
      }
    }
  }

  void add_to(Term<Real>& term) const {
    fluxes_.add_to(term.fluxes);
    term.energy_loss += energy_loss_;
    term.angular_momentum_loss += angular_momentum_loss_;
  }

 private:
  const SampledOrbit<Real>& orbit_;
  int l_;
  Quanta<Real> quanta_;
  ModeFluxes<Real> fluxes_;
  AverageTerm<Real> energy_loss_;
  AverageTerm<Real> angular_momentum_loss_;
  std::array<Fluxes<Real>, 3> recent_{};
  std::size_t added_ = 0;
};

}  // namespace chebwave::detail
