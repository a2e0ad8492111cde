/// \file
/// Reads a table by the names that --columns gives.
#pragma once

#include <string_view>

#include "cli/survey/header.hpp"

namespace chebwave::cli {

/// `list` names the first columns, between commas, and "_" passes one through. The rest keep the
/// names of the table's own header, if it has one. Throws InvalidInput if the list gives no orbit,
/// or fits no row.
Header impose_columns(std::string_view text, std::string_view list,
                      std::optional<char> decimal_mark);

}  // namespace chebwave::cli
