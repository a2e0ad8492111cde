#include "chebwave/particle/detail/evolution/steady_modes.hpp"

#include "chebwave/core/quad.hpp"

namespace chebwave::detail {

template SourcePointer<double> steady_source(const Geodesic&);
template SourcePointer<long double> steady_source(const Geodesic&);
template SourcePointer<Quad> steady_source(const Geodesic&);

}  // namespace chebwave::detail
