// The solvers of Kerr in DoubleDouble.
#include "chebwave/particle/detail/kerr/kerr_force.hpp"
#include "chebwave/particle/detail/kerr/kerr_radiation.hpp"

namespace chebwave::detail {

template Attempt<SelfForce<DoubleDouble>> solve_kerr_force(const KerrGeodesic&,
                                                           const SelfForceOptions&);
template Attempt<Flux<DoubleDouble>> solve_kerr_flux(const KerrGeodesic&, const FluxOptions&);
template Attempt<Waveform> solve_kerr_waveform<DoubleDouble>(const KerrGeodesic&, const Observer&,
                                                             const WaveformOptions&);
template HarmonicAttempt solve_kerr_harmonic<DoubleDouble>(const KerrGeodesic&,
                                                           const HarmonicIndex&, Field);

}  // namespace chebwave::detail
