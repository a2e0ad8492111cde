/// \file
/// A resonance between the radial and polar motions.
#pragma once

#include <cmath>
#include <optional>

namespace chebwave {

/// Whole numbers with kΩ_θ + nΩ_r = 0.
struct Resonance {
  int k;  ///< Positive and even: the motion has the same effects on either side of the equator.
  int n;  ///< Negative.
};

namespace detail {

/// The largest k and −n that are reported.
inline constexpr int highest_resonance = 12;
/// How closely the frequencies must meet one, relative to themselves.
inline constexpr double resonance_width = 1e-6;

/// The lowest at this Ω_θ/Ω_r.
inline std::optional<Resonance> resonance_at(double ratio) {
  for (int k = 2; k <= highest_resonance; k += 2) {
    const double n = std::round(k * ratio);
    if (n <= highest_resonance && std::abs(k * ratio - n) <= resonance_width * n)
      return Resonance{k, -static_cast<int>(n)};
  }
  return std::nullopt;
}

}  // namespace detail

}  // namespace chebwave
