/// \file
/// The command's calls into the library, for an inspiral.
#pragma once

#include "cli/report.hpp"
#include "cli/request.hpp"

namespace chebwave::cli {

/// Its wave goes to the store, if there is one. Throws InvalidInput before the work, or RunFailure.
InspiralReport solve(const InspiralRequest& request, const WaveStore* store,
                     const Progress& progress);

}  // namespace chebwave::cli
