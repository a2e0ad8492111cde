/// \file
/// Independent work on OpenMP threads.
#pragma once

#include <atomic>
#include <exception>
#include <map>
#include <mutex>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/core/errors.hpp"

namespace chebwave::detail {

inline constexpr int max_threads = 1024;

inline void check_threads(int threads) {
  require(threads >= 0 && threads <= max_threads, "the number of threads is ", threads,
          " but must be 1 to ", max_threads, ", or 0 for the default");
}

/// An exception must not leave a thread. This keeps the first, and skips all work after it. The
/// work can be interrupted as that of the thread which made this can.
class FirstFailure {
 public:
  template <class Work>
  void attempt(Work work) {
    if (failed_) return;
    try {
      const Interruptible inherited(interruption_);
      allow_interruption();
      work();
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  const Interruption* interruption_ = Interruptible::current();
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

/// Calls task(0) … task(count − 1), each as a thread falls free, and finished() after each, one at
/// a time. Tasks write to separate places and are summed afterwards, so digits do not depend on
/// the threads. An exception stops the hand-out, and is thrown again here.
template <class Task, class Finished>
void parallel_for(int count, [[maybe_unused]] int threads, Task task, Finished finished) {
  std::mutex mutex;
  FirstFailure failure;
#ifdef _OPENMP
  const int team = threads > 0 ? threads : omp_get_max_threads();
#pragma omp parallel for schedule(dynamic) num_threads(team)
#endif
  for (int index = 0; index < count; ++index) {
    failure.attempt([&] {
      task(index);
      const std::scoped_lock lock(mutex);
      finished();
    });
  }
  failure.rethrow();
}

/// Within a task of parallel_for(): calls part(0) … part(count − 1), with the help of any threads
/// that have run out of tasks.
template <class Part>
void share_out(int count, Part part) {
  FirstFailure failure;
#ifdef _OPENMP
#pragma omp taskgroup
#endif
  for (int index = 0; index < count; ++index) {
#ifdef _OPENMP
#pragma omp task shared(failure, part) firstprivate(index) if (count > 1)
#endif
    failure.attempt([&] { part(index); });
  }
  failure.rethrow();
}

/// Values that threads share, each made by the first that asks for it.
template <class Value>
class MadeOnce {
 public:
  template <class Make>
  const Value& operator()(int key, Make make) const {
    std::unique_lock lock(mutex_);
    Entry& entry = entries_[key];
    lock.unlock();
    const std::scoped_lock making(entry.mutex);
    if (!entry.value) entry.value = make();
    return *entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<Value> value;
  };

  mutable std::mutex mutex_;
  mutable std::map<int, Entry> entries_;
};

}  // namespace chebwave::detail
