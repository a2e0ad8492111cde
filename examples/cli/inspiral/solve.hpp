/// \file
/// The command's calls into the library, for an inspiral.
#pragma once

#include "cli/report.hpp"
#include "cli/request.hpp"

namespace chebwave::cli {

/// Writes the wave's file too. Throws InvalidInput before the work, or RunFailure.
InspiralReport solve(const InspiralRequest& request, const Progress& progress = {});

}  // namespace chebwave::cli
