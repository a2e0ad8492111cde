/// \file
/// The ways in which a line above the orbits can be read as the names of their columns.
#pragma once

#include <vector>

#include "cli/survey/cells.hpp"

namespace chebwave::cli {

/// One such reading.
struct Naming {
  Cells names;
  char separator;         ///< Between the names.
  Cursor start;           ///< The start of their line.
  Cursor body;            ///< The start of the next one.
  bool commented;         ///< Whether they follow a comment sign, as numpy writes them.
  bool labelled = false;  ///< Whether they follow a label, such as "Format:".

  /// Whether words such as "against" or "of" stand above numbers in this row, or above nothing.
  [[nodiscard]] bool reads_as_sentence(const Cells& row) const;
};

/// Every reading of the line at `start`, the likeliest last. If it begins a list of comments that
/// number the columns, one reading spans that list.
std::vector<Naming> namings_at(Cursor start);

}  // namespace chebwave::cli
