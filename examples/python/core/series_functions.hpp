/// \file
/// NumPy's smooth functions, on Taylor series.
#pragma once

#include <map>
#include <string_view>

#include "python/core/keywords.hpp"

namespace chebwave::python {

using UnaryFunctions = std::map<std::string_view, Series (*)(const Series&)>;
using BinaryFunctions = std::map<std::string_view, Series (*)(const Series&, const Series&)>;

/// By the names of their ufuncs. They hold in the far past too, where e^t overflows.
///@{
const UnaryFunctions& unary_functions();
const BinaryFunctions& binary_functions();
///@}

}  // namespace chebwave::python
