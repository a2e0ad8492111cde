/// \file
/// A survey: a table of orbits in, a table of results out, across any number of interruptions.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/exit_status.hpp"
#include "cli/survey/dispatcher.hpp"
#include "cli/survey/record.hpp"

namespace chebwave::cli {

/// What a survey computes.
struct Quantity {
  std::string settings;              ///< One line with the flags that the numbers depend on.
  std::vector<std::string> columns;  ///< The names of the numbers in a row.
  std::vector<std::string> mapped;   ///< Those of them that the plot shows.
  Compute compute;                   ///< Gives the rows of an orbit.
  Cost cost;                         ///< Orders the work.
  std::vector<std::string> format_1_columns{};  ///< See JournalSubject. They begin `columns`.
  /// What it is for the orbits of a table. It throws InvalidInput if it does not suit them.
  std::function<Quantity(Given)> for_orbits{};
};

/// Where a survey reads and writes, and how it runs. None of it changes an orbit's numbers.
struct SurveyOptions {
  std::string input{};                 ///< The table of orbits.
  std::string output{};                ///< The CSV file; its journal is this name + ".journal".
  std::string plot{};                  ///< An SVG file, or empty.
  std::string encoding{};              ///< See decode().
  std::optional<char> decimal_mark{};  ///< See OrbitTable.
  std::string columns{};               ///< See OrbitTable.
  int threads = 0;                     ///< 0 for every core, or for one on each MPI rank.
  bool no_mpi = false;                 ///< Whether to run alone, even under a launcher.
  std::string folder{};  ///< Where the quantity writes a file for each orbit, or empty.
};

/// Runs or resumes a survey, on every rank if mpirun started it. Notes go to stderr.
ExitStatus run_survey(const SurveyOptions& options, const Quantity& asked);

}  // namespace chebwave::cli
