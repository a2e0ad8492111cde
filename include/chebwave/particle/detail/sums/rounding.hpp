/// \file
/// Rounds results to double, and counts that in their errors.
#pragma once

#include "chebwave/core/scalar.hpp"
#include "chebwave/particle/results.hpp"
#include "chebwave/particle/waveform_options.hpp"

namespace chebwave::detail {

/// Rounds each component of a Force or Fluxes.
template <template <class> class Group, class Real>
Group<double> rounded(const Group<Real>& group) {
  Group<double> result;
  for (std::size_t c = 0; c < result.components.size(); ++c) {
    result.*result.components[c] = static_cast<double>(group.*group.components[c]);
  }
  return result;
}

/// The errors of `value`, with that of rounding it.
template <template <class> class Group, class Real>
Group<double> rounded_error(const Group<Real>& error, const Group<Real>& value) {
  Group<double> result = rounded(error);
  for (std::size_t c = 0; c < result.components.size(); ++c) {
    result.*result.components[c] += 2 * epsilon<double>() * magnitude(value.*value.components[c]);
  }
  return result;
}

template <class Real>
Estimate<> in_double(const Estimate<Real>& from) {
  return {static_cast<double>(from.value),
          magnitude(from.error) + 2 * epsilon<double>() * magnitude(from.value)};
}

template <class Real>
Harmonic<double> in_double(const Harmonic<Real>& harmonic) {
  const auto amplitude = [](const Amplitude<Real>& from) {
    const auto value = convert<std::complex<double>>(from.value);
    return Amplitude<>{value, magnitude(from.error) + epsilon<double>() * std::abs(value)};
  };
  return {harmonic.index,
          static_cast<double>(harmonic.omega),
          static_cast<double>(harmonic.eigenvalue),
          amplitude(harmonic.infinity),
          amplitude(harmonic.horizon),
          rounded(harmonic.flux),
          rounded_error(harmonic.flux_error, harmonic.flux),
          in_double(harmonic.carter_infinity),
          in_double(harmonic.carter_horizon)};
}

template <class Real>
Flux<double> in_double(const Flux<Real>& flux) {
  Flux<double> result{flux.method,
                      flux.lmax,
                      flux.digits,
                      flux.tolerance,
                      flux.converged,
                      rounded(flux.value),
                      rounded_error(flux.error, flux.value),
                      {},
                      {},
                      in_double(flux.carter_infinity),
                      in_double(flux.carter_horizon)};
  for (const auto& mode : flux.modes) {
    result.modes.push_back(
        {mode.l, mode.m, rounded(mode.value), rounded_error(mode.error, mode.value)});
  }
  result.harmonics.reserve(flux.harmonics.size());
  for (const auto& harmonic : flux.harmonics) result.harmonics.push_back(in_double(harmonic));
  return result;
}

template <class Real>
SelfForce<double> in_double(const SelfForce<Real>& force) {
  SelfForce<double> result{force.method,
                           force.lmax,
                           force.digits,
                           force.tolerance,
                           force.converged,
                           {},
                           rounded(force.flux),
                           rounded_error(force.flux_error, force.flux),
                           in_double(force.energy_loss),
                           in_double(force.angular_momentum_loss),
                           in_double(force.carter_infinity),
                           in_double(force.carter_horizon)};
  for (const ForcePoint<Real>& point : force.points) {
    ForcePoint<double>& out =
        result.points.emplace_back(ForcePoint<double>{static_cast<double>(point.chi),
                                                      static_cast<double>(point.t),
                                                      static_cast<double>(point.r),
                                                      rounded(point.value),
                                                      rounded_error(point.error, point.value),
                                                      rounded(point.inside),
                                                      rounded(point.outside),
                                                      {},
                                                      {},
                                                      {}});
    const auto& [psi, theta, value, error, inside, outside, conservative, dissipative] =
        point.polar;
    const auto near = [](const Real& x) { return static_cast<double>(x); };
    out.polar = {near(psi),          near(theta),
                 near(value),        in_double(Estimate<Real>{value, error}).error,
                 near(inside),       near(outside),
                 near(conservative), near(dissipative)};
    if (point.conservative) out.conservative = rounded(*point.conservative);
    if (point.dissipative) out.dissipative = rounded(*point.dissipative);
    for (std::size_t l = 0; l < point.modes.size(); ++l) {
      out.modes.push_back(rounded(point.modes[l]));
      out.mode_errors.push_back(rounded_error(point.mode_errors[l], out.modes.back()));
    }
  }
  return result;
}

inline Waveform in_double(const Waveform& wave) { return wave; }

}  // namespace chebwave::detail
