// The steady method in double.
#include "chebwave/particle/detail/harmonics/one_harmonic.hpp"
#include "chebwave/particle/detail/harmonics/steady_source.hpp"

namespace chebwave::detail {

template SourcePointer<double, ForceJob> steady_source(const Geodesic&);
template SourcePointer<double, FluxJob> steady_source(const Geodesic&);
template SourcePointer<double, WaveJob> steady_source(const Geodesic&);
template HarmonicAttempt solve_harmonic<double>(const Geodesic&, const HarmonicIndex&, Field, int);

}  // namespace chebwave::detail
