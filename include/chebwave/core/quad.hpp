/// \file
/// A real type of 33 digits.
#pragma once

#include <Eigen/Core>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "chebwave/core/detail/instruction_set.hpp"

namespace chebwave {

/// Quadruple precision in software: portable, and some hundred times slower than double.
using Quad = boost::multiprecision::cpp_bin_float_quad;

}  // namespace chebwave
