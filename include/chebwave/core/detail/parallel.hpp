/// \file
/// Independent modes on OpenMP threads.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "chebwave/core/errors.hpp"

namespace chebwave::detail {

inline constexpr int max_threads = 1024;

inline void check_threads(int threads) {
  require(threads >= 0 && threads <= max_threads, "the number of threads is ", threads,
          " but must be 1 to ", max_threads, ", or 0 for the default");
}

/// Calls task(0) … task(count − 1), each as a thread falls free, and finished() after each, one at
/// a time. Tasks write to separate places and are summed afterwards, so digits do not depend on
/// the threads. An exception stops the hand-out, and is thrown again here.
template <class Task, class Finished>
void parallel_for(int count, [[maybe_unused]] int threads, Task task, Finished finished) {
  std::mutex mutex;
  std::exception_ptr failure;
  std::atomic<bool> failed = false;
#ifdef _OPENMP
  const int team = threads > 0 ? threads : omp_get_max_threads();
#pragma omp parallel for schedule(dynamic) num_threads(team) if (count > 1)
#endif
  for (int index = 0; index < count; ++index) {
    if (failed) continue;
    try {
      task(index);
      const std::scoped_lock lock(mutex);
      finished();
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace chebwave::detail
