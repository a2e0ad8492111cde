/// \file
/// The result of one orbit, as it travels between ranks and rests in the journal.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/orbit.hpp"

namespace chebwave::cli {

/// The numbers of one orbit.
struct OrbitResult {
  bool converged = false;                 ///< Whether they are within the tolerance.
  std::vector<std::vector<double>> rows;  ///< One for each row of the output.
};

/// Computes an orbit on a number of threads. It is called from several threads at once.
using Compute = std::function<OrbitResult(const Orbit&, int threads)>;

/// An orbit with its result, in the text that the output will hold.
struct Record {
  Orbit orbit;                    ///< Which orbit.
  std::string status;             ///< "ok", "unconverged" or the reason for failure.
  std::vector<std::string> rows;  ///< Numbers between commas; none after a failure.

  /// One line, without its end: p, e, in Kerr a and x, the status and the rows, between tabs.
  /// An unbound orbit starts with the name of its first number.
  [[nodiscard]] std::string line() const;
  /// The inverse of line(); nothing for text that it could not have written.
  static std::optional<Record> parse(std::string_view line);
};

/// Computes an orbit. The library's refusals and failures, which would happen again, become the
/// status; other exceptions, such as a lack of memory, pass.
Record compute_record(const Compute& compute, const Orbit& orbit, int threads);

/// A reason as a status: one line that needs no quotes, so that numpy reads it too.
std::string failure_status(std::string_view reason);

}  // namespace chebwave::cli
