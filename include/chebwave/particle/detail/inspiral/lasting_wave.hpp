/// \file
/// A wave that has been solved, and can be read at any time.
#pragma once

#include "chebwave/particle/detail/sums/mode_source.hpp"

namespace chebwave::detail {

struct LastingWave {
  int lmax;
  double error;  // relative
  std::vector<WaveTerm> terms;
};

}  // namespace chebwave::detail
