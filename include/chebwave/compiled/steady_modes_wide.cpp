// The steady method in DoubleDouble.
#include "chebwave/particle/detail/harmonics/one_harmonic.hpp"
#include "chebwave/particle/detail/harmonics/steady_source.hpp"

namespace chebwave::detail {

template SourcePointer<DoubleDouble, ForceJob> steady_source(const Geodesic&);
template SourcePointer<DoubleDouble, FluxJob> steady_source(const Geodesic&);
template SourcePointer<DoubleDouble, WaveJob> steady_source(const Geodesic&);
template HarmonicAttempt solve_harmonic<DoubleDouble>(const Geodesic&, const HarmonicIndex&, Field,
                                                      int);

}  // namespace chebwave::detail
