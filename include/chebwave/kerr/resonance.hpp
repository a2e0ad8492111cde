/// \file
/// A resonance between the radial and polar motions.
#pragma once

namespace chebwave {

/// Whole numbers with kΩ_θ + nΩ_r = 0.
struct Resonance {
  int k;  ///< Positive and even: the motion has the same effects on either side of the equator.
  int n;  ///< Negative.
};

namespace detail {

/// The largest k and −n that are reported.
inline constexpr int highest_resonance = 12;

}  // namespace detail

}  // namespace chebwave
