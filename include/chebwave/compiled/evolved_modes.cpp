// The evolve method in double, for motion that repeats, that does not, and that its own field
// drives.
#define CHEBWAVE_ENTRY
#include "chebwave/particle/detail/inspiral/forced_entry.hpp"
#include "chebwave/particle/detail/method.hpp"
#include "chebwave/particle/detail/passage/entry.hpp"

namespace chebwave::detail {

template SourcePointer<double, ForceJob> evolving_source(Trajectory<double>);
template SourcePointer<double, FluxJob> evolving_source(Trajectory<double>);
template SourcePointer<double, WaveJob> evolving_source(Trajectory<double>);
template SourcePointer<double, ForceJob> evolved(const Geodesic&);
template SourcePointer<double, FluxJob> evolved(const Geodesic&);
template SourcePointer<double, WaveJob> evolved(const Geodesic&);

}  // namespace chebwave::detail
