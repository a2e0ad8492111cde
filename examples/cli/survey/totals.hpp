/// \file
/// Tells the rows in which a spreadsheet sums up from those of orbits.
#pragma once

#include <optional>

#include "cli/survey/cells.hpp"

namespace chebwave::cli {

/// Whether a cell of this row says "Total", "Mean" or the like.
bool is_called_total(const Cells& row);

/// The sum of a column so far. An orbit may well be called "total", so the number must match too.
class RunningTotal {
 public:
  /// Counts the value of an orbit.
  void add(double value);
  /// Whether `value` is the sum or the mean of all orbits, or of those since the last match.
  bool matches(double value);

 private:
  struct Sum {
    double value = 0;
    double count = 0;
  };

  Sum all_;
  Sum recent_;
};

}  // namespace chebwave::cli
