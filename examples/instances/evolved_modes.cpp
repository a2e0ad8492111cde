#include "chebwave/particle/detail/evolution/evolving_source.hpp"

template chebwave::detail::SourcePointer<double> chebwave::detail::evolving_source(
    Trajectory<double>);
