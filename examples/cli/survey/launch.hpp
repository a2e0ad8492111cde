/// \file
/// What mpirun or srun says, in the environment, about the ranks that it started.
#pragma once

#include <string>

namespace chebwave::cli {

/// How this process was started. By default, without a launcher.
struct Launch {
  std::string evidence{};  ///< The variable that tells, with its value.
  bool one = false;        ///< Whether it says that there is one rank.
  bool several = false;    ///< Whether it says that there are more. It may say neither.

  [[nodiscard]] bool launched() const { return !evidence.empty(); }
  /// Then MPI is not needed. A launcher lets each rank start it only once.
  [[nodiscard]] bool alone() const { return !launched() || one; }
};

/// Call it before any thread starts.
Launch read_launch();

}  // namespace chebwave::cli
