#include "python/core/signal_watch.hpp"

#include <csignal>
#include <ctime>

#include "python/core/gil.hpp"

namespace chebwave::python {
namespace {

/// Another thread can keep the GIL for 5 ms, so looking more often would cost too much.
constexpr double seconds_between_looks = 0.1;

std::atomic<bool> pressed = false;
struct sigaction pythons_action {};

void on_ctrl_c(int number) {
  pythons_action.sa_handler(number);
  pressed = true;
}

double rough_seconds() {
  timespec now{};
#ifdef CLOCK_MONOTONIC_COARSE
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
#else
  clock_gettime(CLOCK_MONOTONIC, &now);
#endif
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

SignalWatch::SignalWatch(bool ctrl_c_raises) : next_look_(rough_seconds() + seconds_between_looks) {
  struct sigaction action {};
  if (!ctrl_c_raises || sigaction(SIGINT, nullptr, &action) != 0) return;
  // A worldline or a progress function may itself have called the module.
  installed_ = (action.sa_flags & SA_SIGINFO) == 0 && action.sa_handler != SIG_DFL &&
               action.sa_handler != SIG_IGN && action.sa_handler != on_ctrl_c;
  if (!installed_) return;
  pythons_action = action;
  action.sa_handler = on_ctrl_c;
  sigaction(SIGINT, &action, nullptr);
}

SignalWatch::~SignalWatch() {
  if (!installed_) return;
  struct sigaction last {};
  sigaction(SIGINT, &pythons_action, &last);
  if (last.sa_handler != on_ctrl_c) sigaction(SIGINT, &last, nullptr);  // it was changed meanwhile
  pressed = false;
}

void SignalWatch::check() {
  if (pressed || has_raised_) throw Stopped{};
  if (std::this_thread::get_id() != main_ || rough_seconds() < next_look_) return;
  const WithGil gil;
  next_look_ = rough_seconds() + seconds_between_looks;
  if (PyErr_CheckSignals() == 0) return;
  raised_ = std::make_exception_ptr(nanobind::python_error());
  has_raised_ = true;
  throw Stopped{};
}

void SignalWatch::raise() const {
  if (raised_) std::rethrow_exception(raised_);
  // The handler may have run already, within a progress function.
  if (PyErr_CheckSignals() == 0) PyErr_SetNone(PyExc_KeyboardInterrupt);
  throw nanobind::python_error();
}

}  // namespace chebwave::python
