/// \file
/// A single harmonic of what a bound orbit radiates.
#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "chebwave/particle/detail/harmonics/one_harmonic.hpp"
#include "chebwave/particle/precision.hpp"
#include "chebwave/schwarzschild/orbit_constants.hpp"

namespace chebwave {

namespace detail {

/// A harmonic far out in n is what is left when its integrand cancels to many digits. Errors are
/// kept in doubles, whose range allows no more than this.
using ManyDigits = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<250>,
                                                 boost::multiprecision::et_off>;

inline void check(const HarmonicIndex& index, const HarmonicOptions& options) {
  check_tolerance(options.tolerance);
  check_mode(options.field, index.l, index.m);
  for (const auto& [name, value] : {std::pair("k", index.k), std::pair("n", index.n)}) {
    require(value >= -max_harmonic && value <= max_harmonic, name, " is ", value, " but must be ",
            -max_harmonic, " to ", max_harmonic);
  }
}

/// The least size that a double holds with all its digits, and with room for an error.
inline constexpr double faintest_amplitude = 1e-290;

/// The largest relative error of the fluxes, which is twice that of the amplitudes. It is 0 once
/// both are known to be too faint for a double, for no more digits could help.
inline double relative_error(const Harmonic<>& harmonic) {
  double worst = 0;
  for (const Amplitude<>& end : {harmonic.infinity, harmonic.horizon}) {
    const double size = std::abs(end.value);
    if (size + end.error < faintest_amplitude) continue;
    const double share = end.error / size;
    const double error = share * (2 + share) + 10 * epsilon<double>();
    worst = std::isnan(error) ? std::numeric_limits<double>::infinity() : std::max(worst, error);
  }
  return worst;
}

/// Doubles the digits until the tolerance is met, or the next try would take minutes.
inline bool worth_more_digits(const HarmonicAttempt& attempt, double tolerance) {
  constexpr double most_work = 3e5;  // in samples times digits
  return relative_error(attempt.harmonic) > std::max(tolerance, 16 * epsilon<double>()) &&
         static_cast<double>(attempt.samples) * attempt.digits <
             (attempt.digits < std::numeric_limits<DoubleDouble>::digits10 ? 20 * most_work
                                                                           : most_work);
}

inline SolvedHarmonic judged(const HarmonicAttempt& best, double tolerance) {
  SolvedHarmonic result{best.harmonic, best.digits, tolerance,
                        relative_error(best.harmonic) <= tolerance};
  for (std::size_t end = 0; end < 2 && result.omega != 0; ++end) {
    Amplitude<>& amplitude = end == at_infinity ? result.infinity : result.horizon;
    if (std::abs(amplitude.value) < faintest_amplitude) {
      amplitude.error = std::max(amplitude.error, faintest_amplitude);
      result.converged = false;
    }
    for (const std::size_t c : {end, 2 + end}) {  // a flux underflows long before its amplitude
      if (c == end || result.index.m != 0) {
        result.flux_error.*Fluxes<>::components[c] += std::numeric_limits<double>::min();
      }
    }
  }
  return result;
}

}  // namespace detail

/// The amplitudes and fluxes of one harmonic, each to the tolerance relative to itself.
///
/// A tolerance that is out of reach gives the best result, with `converged` false. So does a
/// harmonic that is too faint for a double.
/// \tparam Real The one real type to work in; or Automatic, which takes up to 250 digits.
template <class Real = Automatic>
SolvedHarmonic harmonic(const Geodesic& orbit, const HarmonicIndex& index,
                        const HarmonicOptions& options = {}) {
  using First = detail::ResultReal<Real>;
  validate(orbit);
  detail::check(index, options);
  detail::require(index.n == 0 || orbit.p >= 6, "n is ", index.n,
                  " but must be 0: the circle at r = ", orbit.p,
                  " is unstable, and has no radial frequency");
  const Field field = options.field;
  const double tolerance = options.tolerance.value_or(1e-8);
  constexpr int first_digits = std::numeric_limits<First>::digits10;

  if (index.k != 0 || (orbit.e == 0 && index.n != 0) ||
      (field == Field::scalar && (index.l + index.m) % 2 != 0)) {
    const OrbitConstants constants = orbit_constants(orbit);
    const double radial = index.n == 0 ? 0 : index.n * constants.omega_r;
    const int spin = detail::spin_weight(field);
    Harmonic<> unexcited{};
    unexcited.index = index;
    unexcited.eigenvalue = (index.l - spin) * (index.l + spin + 1);
    unexcited.omega = index.m * constants.omega_phi + index.k * constants.omega_theta + radial;
    return {unexcited, first_digits, tolerance, true};
  }

  auto best = detail::solve_harmonic<First>(orbit, index, field, first_digits);
  if constexpr (std::is_same_v<Real, Automatic>) {
    if (detail::worth_more_digits(best, tolerance)) {
      best = detail::solve_harmonic<DoubleDouble>(orbit, index, field,
                                                  std::numeric_limits<DoubleDouble>::digits10);
    }
    for (const int digits : {60, 120, 245}) {
      if (!detail::worth_more_digits(best, tolerance)) break;
      best = detail::solve_harmonic<detail::ManyDigits>(orbit, index, field, digits);
    }
  }
  return detail::judged(best, tolerance);
}

#ifdef CHEBWAVE_COMPILED
extern template SolvedHarmonic harmonic<Automatic>(const Geodesic&, const HarmonicIndex&,
                                                   const HarmonicOptions&);
#endif

}  // namespace chebwave
