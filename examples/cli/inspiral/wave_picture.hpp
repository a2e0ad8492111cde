/// \file
/// Reads a wave where a plot will show it.
#pragma once

#include "chebwave/particle/inspiral_results.hpp"
#include "cli/inspiral/wave.hpp"

namespace chebwave::cli {

/// `nearest` is the least radius that the wave comes from.
WavePicture picture_of(const WaveReader& read, double duration,
                       const std::vector<InspiralPoint>& track, double nearest,
                       const WaveUnits& units);

}  // namespace chebwave::cli
