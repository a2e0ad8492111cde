#include "chebwave/particle/detail/evolution/evolving_source.hpp"

#include "chebwave/particle/regularization.hpp"

namespace chebwave::detail {

template SourcePointer<double> evolving_source(Trajectory<double>);
template Force<RegularizationParameters<>> regularization(const Position<PathSeries<double>>&, int,
                                                          bool);

}  // namespace chebwave::detail
