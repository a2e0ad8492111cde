/// \file
/// Fluxes from the amplitudes of harmonics.
#pragma once

#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_search.hpp"
#include "chebwave/particle/detail/sums/mode_source.hpp"

namespace chebwave::detail {

/// One harmonic with its fluxes, not doubled.
template <class Real>
Harmonic<Real> harmonic_of(int spin, int l, const Line<Real>& line) {
  Harmonic<Real> harmonic{
      {l, line.m, 0, line.n}, line.omega, Real((l - spin) * (l + spin + 1)), {}, {}, {}, {}};
  const auto weights = flux_weights(spin, l, line.omega);
  const Real per_energy = line.omega == 0 ? Real(0) : Real(line.m / line.omega);
  for (std::size_t end = 0; end < 2; ++end) {
    const std::complex<Real>& z = line.ends[end].value;
    const double error = line.ends[end].error;
    Amplitude<Real>& amplitude = end == at_infinity ? harmonic.infinity : harmonic.horizon;
    amplitude.value = z;
    amplitude.error = static_cast<Real>(error);
    const Real energy = weights[end] * (z.real() * z.real() + z.imag() * z.imag());
    const double energy_error = magnitude(weights[end]) * error * (2 * magnitude(z) + error) +
                                8 * epsilon<Real>() * magnitude(energy);
    harmonic.flux.*Fluxes<Real>::components[end] = energy;
    harmonic.flux.*Fluxes<Real>::components[2 + end] = energy * per_energy;
    harmonic.flux_error.*Fluxes<Real>::components[end] = energy_error;
    harmonic.flux_error.*Fluxes<Real>::components[2 + end] = energy_error * magnitude(per_energy);
  }
  return harmonic;
}

/// The harmonic (−m, −n), whose amplitudes are (−1)^l times the conjugates.
template <class Real>
Harmonic<Real> mirrored(Harmonic<Real> harmonic) {
  harmonic.index.m = -harmonic.index.m;
  harmonic.index.n = -harmonic.index.n;
  harmonic.omega = -harmonic.omega;
  for (auto* amplitude : {&harmonic.infinity.value, &harmonic.horizon.value}) {
    *amplitude = harmonic.index.l % 2 == 0 ? std::conj(*amplitude) : -std::conj(*amplitude);
  }
  return harmonic;
}

/// The fluxes of each m ≥ 0 of one l, added up from harmonics.
template <class Real>
class ModeFluxes {
 public:
  ModeFluxes(int spin, int l) : step_(spin == 0 ? 2 : 1) {
    for (int m = l % step_; m <= l; m += step_) modes_.push_back({l, m, {}, {}});
  }

  /// Adds a harmonic and its mirror image.
  void add(const Harmonic<Real>& harmonic) {
    ModeFlux<Real>& mode = of(harmonic.index.m);
    for (const auto part : Fluxes<Real>::components) {
      mode.value.*part += 2 * harmonic.flux.*part;
      mode.error.*part += 2 * harmonic.flux_error.*part;
    }
  }

  /// Counts harmonics that were left out, by bounds on their two fluxes at one end.
  void omit(int m, std::size_t end, double energy, double momentum) {
    of(m).error.*Fluxes<Real>::components[end] += energy;
    if (m != 0) of(m).error.*Fluxes<Real>::components[2 + end] += momentum;
  }

  /// `sums` is empty, or holds the same modes.
  void add_to(std::vector<ModeFlux<Real>>& sums) const {
    if (sums.empty()) {
      sums = modes_;
      return;
    }
    for (std::size_t k = 0; k < sums.size(); ++k) {
      for (const auto part : Fluxes<Real>::components) {
        sums[k].value.*part += modes_[k].value.*part;
        sums[k].error.*part += modes_[k].error.*part;
      }
    }
  }

 private:
  ModeFlux<Real>& of(int m) { return modes_.data()[std::abs(m) / step_]; }

  int step_;
  std::vector<ModeFlux<Real>> modes_;
};

/// The measure is the larger of Ė and ℒ̇ times the fastest dφ/dt, with the mirror image's.
template <class Real>
Gauge flux_gauge(const SampledOrbit<Real>& orbit, int l, const AtEnds& total, double share,
                 bool faint_ends) {
  const auto weights = [spin = orbit.hole().spin, l, turning = orbit.turning_rate(orbit.r_min())](
                           int m, double omega) {
    const auto energy = flux_weights(spin, l, omega);
    const double factor = 2 * std::max(1.0, std::abs(m) * turning / omega);
    return AtEnds{std::sqrt(factor * energy[0]), std::sqrt(factor * energy[1])};
  };
  return {2, weights, total, share, faint_ends};
}

/// With `listed`, the term also holds every harmonic that stands above its error.
template <class Real>
Term<Real> flux_term(const SampledOrbit<Real>& orbit, int l, const Gauge& gauge, bool listed) {
  const int spin = orbit.hole().spin;
  const double turning = orbit.turning_rate(orbit.r_min());
  Term<Real> term;
  ModeFluxes<Real> modes(spin, l);
  for (const Order<Real>& order : all_orders(orbit, l, gauge)) {
    for (const Line<Real>& line : order.lines) {
      const Harmonic<Real> harmonic = harmonic_of(spin, l, line);
      modes.add(harmonic);
      const auto stands = [](const auto& end) { return magnitude(end.value) > end.error; };
      if (listed && std::any_of(line.ends.begin(), line.ends.end(), stands)) {
        term.harmonics.insert(term.harmonics.end(), {harmonic, mirrored(harmonic)});
      }
    }
    for (std::size_t end = 0; end < 2; ++end) {
      modes.omit(order.m, end, order.omitted(end), order.omitted(end) / turning);
    }
  }
  sort_by(term.harmonics, [](const Harmonic<Real>& harmonic) {
    return std::pair(harmonic.index.m, harmonic.index.n);
  });
  modes.add_to(term.fluxes);
  return term;
}

}  // namespace chebwave::detail
