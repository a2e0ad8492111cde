/// \file
/// Chooses the columns that give the orbit.
#pragma once

#include <optional>
#include <vector>

#include "cli/survey/cells.hpp"
#include "cli/survey/column_name.hpp"

namespace chebwave::cli {

/// What each column is called, and which of them are read.
struct OrbitColumns {
  std::vector<ColumnName> names{};
  std::optional<std::size_t> p{};
  std::optional<std::size_t> e{};
  std::optional<std::size_t> radius{};
  Given given = Given::p_and_e;  ///< What the columns `p` and `e` hold.

  /// Whether they give an orbit.
  [[nodiscard]] bool complete() const { return radius || (p && e); }
  /// The columns that are read, in order.
  [[nodiscard]] std::vector<std::size_t> used() const;
  [[nodiscard]] bool uses(std::size_t column) const {
    return column == p || column == e || column == radius;
  }
  /// Whether p or the radius is a number in this row.
  [[nodiscard]] bool fit(const Cells& row) const;
};

/// Takes p and e if there are both, and otherwise a radius. A column that is called just "radius"
/// is always taken, as each row may then use either. None is taken that is not needed, so that it
/// passes through. Failing all these, it takes v and b, or the energy and the angular momentum.
OrbitColumns choose_columns(const Cells& names);

/// Whether the row has this cell, and it is a number.
bool holds_number(const Cells& row, std::optional<std::size_t> column);

}  // namespace chebwave::cli
