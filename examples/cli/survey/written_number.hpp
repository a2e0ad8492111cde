/// \file
/// Numbers as people and spreadsheets write them.
#pragma once

#include <optional>
#include <string_view>

namespace chebwave::cli {

/// What a cell can mean. "7,5" has one reading; "1,250" has two, and "10" the same one twice.
struct WrittenNumber {
  std::optional<double> with_point;  ///< Its value if the decimal mark is a point.
  std::optional<double> with_comma;  ///< Its value if the decimal mark is a comma.

  [[nodiscard]] bool is_number() const { return with_point || with_comma; }
  [[nodiscard]] bool ambiguous() const {
    return with_point && with_comma && *with_point != *with_comma;
  }
};

/// Takes either decimal mark, groups of thousands, Unicode's minus sign, and the notations of
/// Fortran and Mathematica.
WrittenNumber read_number(std::string_view cell);

}  // namespace chebwave::cli
