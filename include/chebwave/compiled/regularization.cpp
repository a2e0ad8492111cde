// The regularisation parameters.
#include "chebwave/particle/regularization.hpp"

namespace chebwave::detail {

template Force<RegularizationParameters<double>> regularization(
    const Kinematics<PathSeries<double>>&, int, bool);
template Force<RegularizationParameters<DoubleDouble>> regularization(
    const Kinematics<PathSeries<DoubleDouble>>&, int, bool);

}  // namespace chebwave::detail
