/// \file
/// Lets a host, such as the Python module, stop long work from within.
#pragma once

#include <functional>
#include <utility>

namespace chebwave::detail {

/// Called often, and from all threads of the work at once. It stops the work by throwing.
using Interruption = std::function<void()>;

/// While it lives, the work of this thread, and what that hands to others, can be interrupted.
class Interruptible {
 public:
  explicit Interruptible(const Interruption* by) : earlier_(std::exchange(current(), by)) {}
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible() { current() = earlier_; }

  /// Null if there is none.
  static const Interruption*& current() {
    thread_local const Interruption* interruption = nullptr;
    return interruption;
  }

 private:
  const Interruption* earlier_;
};

/// Every loop that can run for a tenth of a second passes through this.
inline void allow_interruption() {
  if (const Interruption* interruption = Interruptible::current()) (*interruption)();
}

}  // namespace chebwave::detail
