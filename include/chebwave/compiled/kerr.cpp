// The solvers of Kerr in double.
#define CHEBWAVE_ENTRY
#include "chebwave/particle/detail/inspiral/adiabatic.hpp"
#include "chebwave/particle/detail/inspiral/chirp.hpp"
#include "chebwave/particle/detail/kerr/kerr_force.hpp"
#include "chebwave/particle/detail/kerr/kerr_radiation.hpp"

namespace chebwave::detail {

template Attempt<SelfForce<double>> solve_kerr_force(const KerrGeodesic&, const SelfForceOptions&);
template Attempt<Flux<double>> solve_kerr_flux(const KerrGeodesic&, const FluxOptions&);
template Attempt<Waveform> solve_kerr_waveform<double>(const KerrGeodesic&, const Observer&,
                                                       const WaveformOptions&);
template HarmonicAttempt solve_kerr_harmonic<double>(const KerrGeodesic&, const HarmonicIndex&,
                                                     Field);

}  // namespace chebwave::detail
