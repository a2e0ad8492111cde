/// \file
/// The progress of work that is found to be needed as it goes.
#pragma once

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/options.hpp"

namespace chebwave::detail {

class Tally {
 public:
  Tally(Progress progress, int threads) : progress_(std::move(progress)), threads_(threads) {}

  /// Calls task(index, pulse) on the threads. A long task passes `pulse` on as its own Progress, so
  /// that the user's is called often, and can stop the work by throwing.
  template <class Task>
  void each(std::size_t count, Task task) {
    planned_ += static_cast<int>(count);
    const Progress pulse = [this](int /*done*/, int /*planned*/) { tell(0); };
    parallel_for(
        static_cast<int>(count), threads_,
        [&](int index) { task(static_cast<std::size_t>(index), pulse); }, [this] { tell(1); });
  }

  void tell(int more_done) {
    const std::scoped_lock lock(mutex_);
    done_ += more_done;
    if (progress_) progress_(done_, planned_);
  }

 private:
  Progress progress_;
  int threads_;
  std::mutex mutex_;
  int done_ = 0;
  int planned_ = 0;
};

}  // namespace chebwave::detail
