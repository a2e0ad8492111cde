/// \file
/// Lets Ctrl-C, and other signals, stop work that runs without the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include <csignal>
#include <thread>

#include "chebwave/core/detail/interruption.hpp"

namespace chebwave::python {

/// Python runs its handlers on the main thread alone, so that thread looks for signals as it works.
/// But it may be waiting for another, so all threads are told of Ctrl-C too, unless the program has
/// a handler of its own for it. Make it on the main thread, with the GIL.
class SignalWatch {
 public:
  /// What the work throws after Ctrl-C. Python has the signal too.
  struct Stopped {};

  explicit SignalWatch(bool ctrl_c_raises);
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch();

 private:
  void check();

  std::thread::id main_ = std::this_thread::get_id();
  double next_look_;
  bool installed_ = false;
  detail::Interruption check_ = [this] { check(); };
  detail::Interruptible work_{&check_};
};

}  // namespace chebwave::python
