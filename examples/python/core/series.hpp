/// \file
/// A worldline that is a Python function.
#pragma once

#include <nanobind/nanobind.h>

#include "python/core/keywords.hpp"

namespace chebwave::python {

/// Adds the class of the time that such a function is given.
void add_series(nanobind::module_& module);

/// It takes the GIL for each call. The function must outlive it.
Path path_of(nanobind::handle function);

}  // namespace chebwave::python
