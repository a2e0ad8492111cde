/// \file
/// What --plot draws of an inspiral.
#pragma once

#include "cli/report.hpp"
#include "support/gnuplot.hpp"

namespace chebwave::cli {

/// The track, and the spectrogram and the two ends of the wave if there is one.
gnuplot::Figure inspiral_figure(const InspiralReport& report);

}  // namespace chebwave::cli
