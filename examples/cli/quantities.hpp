/// \file
/// What `survey --compute` offers.
#pragma once

#include "cli/request.hpp"
#include "cli/survey/survey.hpp"

namespace chebwave::cli {

/// The same numbers as `self-force`, `flux` or `encounter` give for each orbit alone.
Quantity quantity_of(const SurveyRequest& request);

}  // namespace chebwave::cli
