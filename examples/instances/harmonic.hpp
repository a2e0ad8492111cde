/// \file
/// harmonic(), compiled once.
#pragma once

#include "chebwave/particle/harmonic.hpp"

namespace chebwave {

extern template detail::HarmonicAttempt detail::solve_harmonic<double>(const Geodesic&,
                                                                       const HarmonicIndex&, Field,
                                                                       int);
extern template detail::HarmonicAttempt detail::solve_harmonic<DoubleDouble>(const Geodesic&,
                                                                             const HarmonicIndex&,
                                                                             Field, int);
extern template SolvedHarmonic harmonic<Automatic>(const Geodesic&, const HarmonicIndex&,
                                                   const HarmonicOptions&);

}  // namespace chebwave
