/// \file
/// The processes of a survey under mpirun. The only code that knows MPI.
#pragma once

#include <exception>
#include <functional>
#include <string>

#include "cli/survey/launch.hpp"
#include "cli/survey/workers.hpp"

namespace chebwave::cli {

/// Rank 0 leads: it alone touches files, and it computes too. The others follow. A process that
/// was started alone leads nobody, and MPI is never started.
class Ranks {
 public:
  /// Starts MPI if there may be other ranks. Throws InvalidInput if the launcher says that there
  /// are, and MPI cannot reach them.
  explicit Ranks(const Launch& launch);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  /// The leader sends home any followers that it has not served.
  ~Ranks();

  /// Whether a launcher started this process.
  [[nodiscard]] bool launched() const { return launched_; }
  [[nodiscard]] bool leads() const { return rank_ == 0; }
  [[nodiscard]] bool has_followers() const { return followers_ > 0; }

  /// On the leader, first of all: throws InvalidInput unless every follower has this task.
  void require_agreement(const std::string& task) const;
  /// On the leader: answers the followers from `exchange` until all have left, and tells `failed`
  /// of any that could not go on. It sleeps between messages, which leaves its core to a worker.
  void serve(const Exchange& exchange, const std::function<void(std::exception_ptr)>& failed);
  /// On a follower: states its task, and works for the leader until it is told to stop.
  static void follow(const std::string& task, const Crew& crew, const Compute& compute);

 private:
  bool launched_;
  bool uses_mpi_;
  int rank_ = 0;
  int followers_ = 0;
};

}  // namespace chebwave::cli
