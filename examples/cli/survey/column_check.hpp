/// \file
/// Checks a column that may describe the orbit against the orbit that is computed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/survey/header.hpp"

namespace chebwave::cli {

/// Sees every cell of one column, and then lets it pass through or refuses the table.
class ColumnCheck {
 public:
  /// The column must have a meaning.
  ColumnCheck(const Header& header, std::size_t column);

  [[nodiscard]] std::size_t column() const { return column_; }
  /// Takes the cell of a row whose orbit is known, with its value if it is a number.
  void add(std::size_t line, const std::string& cell, std::optional<double> value,
           KnownOrbit& orbit);
  /// Whether it holds its likeliest quantity, and other values of it than the orbits had.
  [[nodiscard]] bool changes_orbit() const;
  /// Says what the column was taken for. Throws InvalidInput if it may describe other orbits.
  [[nodiscard]] std::string verdict() const;

 private:
  /// The cells that speak against one meaning.
  struct Evidence {
    const Meaning* meaning;
    std::size_t impossible = 0;     ///< The quantity cannot have these values.
    std::size_t contradicting = 0;  ///< It can, but not on the orbit of their row.
    std::string first{};            ///< What is wrong with the first of those.
  };

  [[nodiscard]] std::string refusal(const Evidence& evidence) const;

  const Header* header_;
  std::size_t column_;
  std::vector<Evidence> evidence_;
};

}  // namespace chebwave::cli
