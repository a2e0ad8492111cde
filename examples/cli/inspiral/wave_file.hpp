/// \file
/// Streams an inspiral's wave to CSV or HDF5, a block at a time.
#pragma once

#include "cli/inspiral/solve.hpp"

namespace chebwave::cli {

/// Solves it, and writes the file of its wave if it names one. That is HDF5 if the name ends in .h5
/// or .hdf5, and appears whole or not at all.
InspiralReport solve(const InspiralRequest& request, const Progress& progress = {});

}  // namespace chebwave::cli
