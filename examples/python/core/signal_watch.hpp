/// \file
/// Lets Ctrl-C, and other signals, stop work that runs without the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include <atomic>
#include <exception>
#include <thread>

#include "chebwave/core/detail/interruption.hpp"

namespace chebwave::python {

/// Python runs its handlers on the main thread alone, so that thread looks for signals as it works.
/// But it may be waiting for another, so all threads are told of Ctrl-C too, unless the program has
/// a handler of its own for it. Make it on the main thread, with the GIL.
class SignalWatch {
 public:
  /// What the work throws, on every thread.
  struct Stopped {};

  explicit SignalWatch(bool ctrl_c_raises);
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch();

  /// After Stopped, and with the GIL: throws what Python's handler raised, or will raise.
  [[noreturn]] void raise() const;

 private:
  void check();

  std::thread::id main_ = std::this_thread::get_id();
  double next_look_;
  bool installed_ = false;
  std::exception_ptr raised_;
  std::atomic<bool> has_raised_ = false;
  detail::Interruption check_ = [this] { check(); };
  detail::Interruptible work_{&check_};
};

}  // namespace chebwave::python
