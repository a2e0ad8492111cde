#include "chebwave/particle/detail/harmonics/one_harmonic.hpp"
#include "chebwave/particle/detail/harmonics/steady_source.hpp"

namespace chebwave::detail {

template SourcePointer<DoubleDouble> steady_source(const Geodesic&);
template HarmonicAttempt solve_harmonic<DoubleDouble>(const Geodesic&, const HarmonicIndex&, Field,
                                                      int);

}  // namespace chebwave::detail
