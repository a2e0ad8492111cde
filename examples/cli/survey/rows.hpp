/// \file
/// The rows below a header.
#pragma once

#include <functional>

#include "cli/survey/header.hpp"

namespace chebwave::cli {

/// Visits each row with the number of its line and as many cells as the header has. It passes over
/// comments, rules, blank rows, the header repeated and a first row of units. Throws InvalidInput
/// at a row that could be misread.
void for_each_row(const Header& header,
                  const std::function<void(std::size_t line, const Cells& cells)>& visit);

}  // namespace chebwave::cli
