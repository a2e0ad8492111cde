/// \file
/// Which version made a result, and what its numbers are.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/survey/record.hpp"

namespace chebwave::cli {

/// A version of chebwave with the columns that it computes.
struct Maker {
  std::string version;
  std::vector<std::string> columns;

  /// The version and the columns, with a tab between them.
  [[nodiscard]] std::string line() const;
  /// The inverse of line().
  static std::optional<Maker> parse(std::string_view line);
  /// What its records start with in a journal. It differs if the columns do.
  [[nodiscard]] std::string mark() const;

  /// Whether each row of the record has a cell for each column.
  [[nodiscard]] bool could_make(const Record& record) const;
  /// One of its rows with the `wanted` columns, which are empty where it had no such column.
  [[nodiscard]] std::string rearranged(const std::string& row,
                                       const std::vector<std::string>& wanted) const;
};

/// Whether this looks like "1.2.0" or "1.3.0-rc1", and so needs no quotes in the output.
bool is_version(std::string_view text);

}  // namespace chebwave::cli
