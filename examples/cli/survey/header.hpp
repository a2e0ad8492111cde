/// \file
/// Finds the header of a table of orbits, and with it the separator.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "cli/survey/cells.hpp"
#include "cli/survey/orbit_columns.hpp"

namespace chebwave::cli {

/// How far into a table its first orbit may stand.
inline constexpr std::size_t lines_searched = 1000;

/// How the rows of a table are to be read.
struct Header {
  Cells names;           ///< Of every column, as the table has them; empty where it has none.
  Cells given;           ///< What --columns calls the first of them.
  OrbitColumns columns;  ///< What those names mean.
  char separator;        ///< Between the cells of a row.
  std::size_t line;      ///< Where the names stand, or else the first row.
  Cursor body;           ///< Where the rows start.
  std::vector<std::string> notes{};  ///< What was assumed.

  /// Whether --columns says what this column is.
  [[nodiscard]] bool is_given(std::size_t column) const { return column < given.size(); }
  /// The name under which a column passes through; empty if it has none.
  [[nodiscard]] const std::string& name(std::size_t column) const;
  /// "column 2 ('e')"
  [[nodiscard]] std::string label(std::size_t column) const;
  /// A --columns that calls this column `replacement`, and leaves the others as they are.
  [[nodiscard]] std::string columns_flag(std::size_t column, std::string_view replacement) const;
};

/// Looks past titles and comments. Throws InvalidInput if there is no header or it is in doubt.
Header find_header(std::string_view text);

}  // namespace chebwave::cli
