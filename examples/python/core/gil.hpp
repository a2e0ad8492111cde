/// \file
/// Gives up and takes the GIL, safely even while Python exits.
///
/// Python then ends any other thread that wants the GIL by unwinding its stack, which would abort
/// the process from a destructor or an OpenMP region. Such a thread waits here for the end instead.
#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

namespace chebwave::python {

inline void wait_if_exiting() {
  while (Py_IsInitialized() == 0) pause();
}

/// Calls something that may wait for the GIL, as any Python code does.
template <class Call>
auto into_python(Call call) try {
  return call();
} catch (...) {
  wait_if_exiting();
  throw;
}

/// Other threads may run while it lives.
class WithoutGil {
 public:
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() {
    into_python([this] { PyEval_RestoreThread(state_); });
  }

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

/// On any thread.
class WithGil {
 public:
  WithGil() : state_((wait_if_exiting(), into_python(PyGILState_Ensure))) {}
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_;
};

}  // namespace chebwave::python
