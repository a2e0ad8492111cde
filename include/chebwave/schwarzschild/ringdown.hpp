/// \file
/// The quasinormal frequencies of a black hole, with or without spin.
#pragma once

#include "chebwave/core/quad.hpp"
#include "chebwave/kerr/detail/overtone.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"
#include "chebwave/schwarzschild/perturbation_system.hpp"
#include "chebwave/schwarzschild/ringdown_options.hpp"

namespace chebwave {
namespace detail {

/// Without spin: the fundamental from the top of the potential barrier, ω² = V − i √(−V″/2), near
/// the light ring; each overtone from the modes below it.
inline std::complex<double> guess_frequency(const RingdownOptions& options,
                                            const std::vector<std::complex<double>>& below) {
  const std::size_t n = below.size();
  if (n == 1) return below[0] + std::complex<double>(-0.02, 2.15 * below[0].imag());
  if (n == 2) return 2.0 * below[1] - below[0];
  if (n > 2) return 3.0 * (below[n - 1] - below[n - 2]) + below[n - 3];
  const double height = reduced_regge_wheeler(options.spin, options.l, 1.0 / 3) / 27;
  const std::complex<double> omega =
      std::sqrt(std::complex<double>(height, -std::sqrt(height / 27)));
  return {std::min(omega.real(), std::sqrt(height)) - 0.02, -0.096};
}

}  // namespace detail

/// The quasinormal frequencies n = 0 … overtones, by Leaver's continued fraction. Each is followed
/// from a = 0 in double, and corrected in `Precise`.
template <class Precise = DoubleDouble>
Ringdown ringdown(const RingdownOptions& options) {
  detail::check_spin(options.spin, options.l, max_ringdown_l);
  detail::check_harmonic(options.l, options.m);
  detail::require(std::abs(options.a) <= max_ringdown_spin, "the spin a is ", options.a,
                  " but must be ", -max_ringdown_spin, " to ", max_ringdown_spin);
  detail::require(options.overtones >= 0 && options.overtones <= max_overtone,
                  "the last overtone is ", options.overtones, " but must be 0 to ", max_overtone);
  detail::check_tolerance(options.tolerance);
  Ringdown result{{}, options.tolerance.value_or(1e-10), true};

  std::vector<std::complex<double>> without_spin;
  for (int n = 0; n <= options.overtones; ++n) {
    const detail::ModeFamily family{-options.spin, options.l, options.m, options.a};
    detail::Overtone<double> quick(family, n);
    detail::Overtone<Precise> precise(family, n);
    const std::complex<double> guess = detail::guess_frequency(options, without_spin);
    // At a large l the fraction cancels, and double can lose the track.
    auto start = quick.without_spin(guess);
    if (!start) start = precise.without_spin(guess);
    auto root = start ? quick.with_spin(*start) : start;
    if (start && !root) root = precise.with_spin(*start);
    if (!root) return {result.modes, result.tolerance, false};
    without_spin.push_back(start->omega);
    const auto [omega, error] = precise.polished(*root, std::clamp(result.tolerance, 5e-16, 1e-10));
    result.converged &= error <= result.tolerance * std::abs(omega);
    result.modes.push_back({n, omega, error});
  }
  return result;
}

#ifdef CHEBWAVE_COMPILED
extern template Ringdown ringdown<DoubleDouble>(const RingdownOptions&);
#endif

}  // namespace chebwave
