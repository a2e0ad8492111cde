// The regularisation parameters.
#include "chebwave/particle/regularization.hpp"

namespace chebwave::detail {

template Force<RegularizationParameters<double>> regularization(const Position<PathSeries<double>>&,
                                                                int, bool);
template Force<RegularizationParameters<DoubleDouble>> regularization(
    const Position<PathSeries<DoubleDouble>>&, int, bool);

}  // namespace chebwave::detail
