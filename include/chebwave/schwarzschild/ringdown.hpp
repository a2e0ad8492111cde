/// \file
/// The quasinormal frequencies of the black hole.
#pragma once

#include "chebwave/core/quad.hpp"
#include "chebwave/schwarzschild/perturbation_system.hpp"
#include "chebwave/schwarzschild/ringdown_options.hpp"
#include "chebwave/time/detail/eigenfrequency.hpp"

namespace chebwave {
namespace detail {

/// The fundamental from the top of the potential barrier, ω² = V − i √(−V″/2), near the light
/// ring; each overtone from the modes below it.
inline std::complex<double> guess_frequency(const RingdownOptions& options,
                                            const std::vector<QuasinormalMode>& below) {
  const std::size_t n = below.size();
  if (n == 1)
    return below[0].frequency + std::complex<double>(-0.02, 2.15 * below[0].frequency.imag());
  if (n == 2) return 2.0 * below[1].frequency - below[0].frequency;
  if (n > 2)
    return 3.0 * (below[n - 1].frequency - below[n - 2].frequency) + below[n - 3].frequency;
  const double height = reduced_regge_wheeler(options.spin, options.l, 1.0 / 3) / 27;
  const std::complex<double> omega =
      std::sqrt(std::complex<double>(height, -std::sqrt(height / 27)));
  return {std::min(omega.real(), std::sqrt(height)) - 0.02, -0.096};
}

/// Follows one eigenvalue through rising degrees, until it stands still or round-off takes over.
/// A spurious eigenvalue moves with the degree, and so keeps a large error.
template <class Real>
QuasinormalMode follow_mode(const RingdownOptions& options, std::complex<double> guess,
                            double aim) {
  constexpr int rungs = std::is_same_v<Real, double> ? 4 : 7;
  // Domains far out resolve the slow modes near the branch cut, but bring spurious eigenvalues of
  // their own, damped at about the degree over their width.
  const double damping = -guess.imag();
  const std::vector<double> edges = damping < 0.2 || (damping < 0.4 && options.l < 2)
                                        ? std::vector{3.0, 9.0, 27.0}
                                    : damping < 0.65 && options.l < 2 ? std::vector{3.0, 6.0, 12.0}
                                                                      : std::vector{3.0, 6.0};
  QuasinormalMode best{0, guess, std::numeric_limits<double>::infinity()};
  std::complex<double> previous = guess;
  double previous_change = 0;
  for (int rung = 0; rung < rungs && best.error > aim * std::abs(guess); ++rung) {
    const int degree = 14 + 2 * options.l / 3 + 6 * rung;
    const auto system = free_system<Real>({options.l, options.spin}, degree, edges);
    const std::complex<double> omega =
        eigenfrequency(system, best.error < 0.01 ? best.frequency : guess);
    const double change = std::abs(omega - previous);
    // Two degrees can agree by chance, so the change before counts too.
    const double error =
        std::max(2 * change, previous_change * (std::is_same_v<Real, double> ? 2 : 0.03)) +
        2 * epsilon<double>() * std::abs(omega);
    if (rung >= 2 && error < best.error) best = {0, omega, error};
    previous = omega;
    previous_change = change;
  }
  return best;
}

}  // namespace detail

/// The quasinormal frequencies n = 0 … overtones, as eigenvalues of the solvers' operator. Each is
/// sought in double, and again in `Precise` if that falls short.
template <class Precise = Quad>
Ringdown ringdown(const RingdownOptions& options) {
  detail::check_spin(options.spin, options.l, max_ringdown_l);
  detail::require(options.overtones >= 0 && options.overtones <= max_overtone,
                  "the last overtone is ", options.overtones, " but must be 0 to ", max_overtone);
  detail::check_tolerance(options.tolerance);
  // The further an overtone lies toward the branch cut, the more slowly it converges.
  const int beyond = options.overtones - options.l;
  const double usual = options.overtones == 0 ? 1e-10 : beyond <= 0 ? 1e-8 : 1e-3;
  Ringdown result{{}, options.tolerance.value_or(usual), true};
  const double aim = std::max(options.tolerance.value_or(1e-10), 1e-15);

  for (int n = 0; n <= options.overtones; ++n) {
    const std::complex<double> guess = detail::guess_frequency(options, result.modes);
    QuasinormalMode mode = detail::follow_mode<double>(options, guess, aim);
    if (mode.error > aim * std::abs(mode.frequency)) {
      mode = detail::follow_mode<Precise>(options, mode.error < 1e-3 ? mode.frequency : guess, aim);
    }
    constexpr double spacing = 0.2;  // between overtones, roughly
    const bool genuine = mode.error < spacing / 20 && mode.frequency.real() > 4 * mode.error &&
                         std::abs(mode.frequency - guess) < spacing / 2;
    result.converged &= genuine && mode.error <= result.tolerance * std::abs(mode.frequency);
    if (!genuine) break;
    result.modes.push_back({n, mode.frequency, mode.error});
  }
  return result;
}

#ifdef CHEBWAVE_COMPILED
extern template Ringdown ringdown<Quad>(const RingdownOptions&);
#endif

}  // namespace chebwave
