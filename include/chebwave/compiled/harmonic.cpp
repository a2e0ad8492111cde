// One harmonic, in as many digits as it takes.
#include "chebwave/particle/harmonic.hpp"

namespace chebwave {

template SolvedHarmonic harmonic<Automatic>(const Geodesic&, const HarmonicIndex&,
                                            const HarmonicOptions&);

}  // namespace chebwave
