#include "chebwave/particle/detail/evolution/evolved_modes.hpp"

#include "chebwave/particle/regularization.hpp"

namespace chebwave::detail {

template ModeSource<double> evolving_source(Trajectory<double>);
template Force<RegularizationParameters<>> regularization(const Position<PathSeries<double>>&, int,
                                                          bool);

}  // namespace chebwave::detail
