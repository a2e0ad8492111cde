#include "chebwave/particle/detail/evolution/steady_modes.hpp"

#include "chebwave/core/quad.hpp"

namespace chebwave::detail {

template ModeSource<double> steady_source(const Geodesic&);
template ModeSource<long double> steady_source(const Geodesic&);
template ModeSource<Quad> steady_source(const Geodesic&);

}  // namespace chebwave::detail
