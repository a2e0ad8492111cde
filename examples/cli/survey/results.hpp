/// \file
/// The output of a finished survey, joined from its table and its journal.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/plots.hpp"
#include "cli/survey/journal.hpp"
#include "cli/survey/orbit_table.hpp"
#include "cli/survey/survey.hpp"

namespace chebwave::cli {

/// The rows of the input that are not "ok".
struct Tally {
  std::size_t unconverged = 0;  ///< They have values, which miss the tolerance.
  std::size_t failed = 0;       ///< They have none.
  std::string first_failure;    ///< The status of the first of those.
};

/// Gives `write` the CSV in pieces: p, e, status, the quantity's columns with the table's others
/// among them, and the version that made each row.
Tally write_results(const OrbitTable& table, const Journal& journal, const Quantity& quantity,
                    const std::function<void(std::string_view)>& write);

/// The mapped columns in the first row of each orbit that has values. A large survey is thinned.
OrbitMap map_results(const OrbitTable& table, const Journal& journal, const Quantity& quantity);

}  // namespace chebwave::cli
