/// \file
/// Fluxes, waves and single harmonics in Kerr, each in one arithmetic.
#pragma once

#include "chebwave/particle/detail/harmonics/one_harmonic.hpp"
#include "chebwave/particle/detail/kerr/kerr_source.hpp"
#include "chebwave/particle/detail/sums/flux_sum.hpp"
#include "chebwave/particle/detail/sums/signal_sum.hpp"

namespace chebwave::detail {

/// A partial sum that is too dear gives way to the whole one, whose error covers what it lacks.
template <class Options>
Options within_reach(Options options, int last_l) {
  if (options.lmax > last_l) options.lmax.reset();
  return options;
}

template <class Real>
Attempt<Flux<Real>> solve_kerr_flux(const KerrGeodesic& orbit, const FluxOptions& options) {
  const KerrSource<Real, FluxJob> source(orbit, options, 1,
                                         options.harmonics ? 4 * sizeof(Harmonic<Real>) : 0);
  return solve_flux(source, within_reach(options, source.last_l()));
}

template <class Real>
Attempt<Waveform> solve_kerr_waveform(const KerrGeodesic& orbit, const Observer& observer,
                                      const WaveformOptions& options) {
  const KerrSource<Real, WaveJob> source(orbit, options, 0.5, 2 * sizeof(std::complex<double>));
  return solve_waveform(source, observer, within_reach(options, source.last_l()));
}

/// To about all the digits of the integrand.
template <class Real>
HarmonicAttempt solve_kerr_harmonic(const KerrGeodesic& geodesic, const HarmonicIndex& index,
                                    Field field) {
  const SampledKerrOrbit<Real> orbit(geodesic, spin_weight(field));
  const auto [l, m, k, n] = index;
  const auto batch = orbit.batch(l, m, k, 0, n, 0, 1);
  constexpr double oversampling = 1.2;  // A few more samples than the rule asks cost little here.
  Line<Real> line =
      KerrAmplitudeSolver<Real>(orbit, l)(batch, epsilon<Real>(), true, oversampling)[0];

  // Near a resonance ω has lost digits, and an amplitude goes as up to its (l + 2)th power.
  const KerrMotion& motion = orbit.motion();
  const double orbit_accuracy = std::max(epsilon<Real>() / 1000, epsilon<DoubleDouble>());
  const double terms = magnitude(m * motion.omega_phi()) + magnitude(k * motion.omega_theta()) +
                       magnitude(n * motion.omega_r());
  const double cancelled = line.omega == 0 ? 0 : terms / magnitude(line.omega);
  for (auto& end : line.ends) {
    end.error += orbit_accuracy *
                 (4 * (l + 3) * cancelled * std::abs(convert<std::complex<double>>(end.value)) +
                  std::abs(n) * end.sensitivity);
  }
  if (line.omega == 0 && l > 0) line.ends[at_infinity] = {};  // it falls faster than a wave
  return {in_double(harmonic_of(quanta_of<Real>(motion, orbit.hole().spin), l, line)),
          std::numeric_limits<Real>::digits10,
          orbit.radial_samples(batch, epsilon<Real>(), oversampling).motion.size()};
}

#ifdef CHEBWAVE_COMPILED
extern template Attempt<Flux<double>> solve_kerr_flux(const KerrGeodesic&, const FluxOptions&);
extern template Attempt<Flux<DoubleDouble>> solve_kerr_flux(const KerrGeodesic&,
                                                            const FluxOptions&);
extern template Attempt<Waveform> solve_kerr_waveform<double>(const KerrGeodesic&, const Observer&,
                                                              const WaveformOptions&);
extern template Attempt<Waveform> solve_kerr_waveform<DoubleDouble>(const KerrGeodesic&,
                                                                    const Observer&,
                                                                    const WaveformOptions&);
extern template HarmonicAttempt solve_kerr_harmonic<double>(const KerrGeodesic&,
                                                            const HarmonicIndex&, Field);
extern template HarmonicAttempt solve_kerr_harmonic<DoubleDouble>(const KerrGeodesic&,
                                                                  const HarmonicIndex&, Field);
#endif

}  // namespace chebwave::detail
