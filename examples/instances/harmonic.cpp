#include "instances/harmonic.hpp"

template chebwave::SolvedHarmonic chebwave::harmonic<chebwave::Automatic>(const Geodesic&,
                                                                          const HarmonicIndex&,
                                                                          const HarmonicOptions&);
