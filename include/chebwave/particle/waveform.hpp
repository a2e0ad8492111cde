/// \file
/// Waveforms, read at null infinity.
#pragma once

#include "chebwave/particle/detail/sums/signal_sum.hpp"
#include "chebwave/particle/precision.hpp"

namespace chebwave {
namespace detail {

/// π as it is written with two decimals or more, and rounded up.
inline constexpr double rounded_pi = 3.15;

inline void check(const WaveformOptions& options) {
  check_options(options, first_l(options.field));
  require(options.periods > 0 && options.periods <= max_periods, "the number of periods is ",
          options.periods, " but must be above 0 and at most ", max_periods);
  require(options.samples >= 1 && options.samples <= max_samples, "the number of samples is ",
          options.samples, " but must be 1 to ", max_samples);
}

inline void check(const Observer& observer) {
  require(observer.theta >= 0 && observer.theta <= rounded_pi && std::isfinite(observer.phi),
          "the observer is at theta = ", observer.theta, ", phi = ", observer.phi,
          "; they must be in radians, theta 0 to pi and phi finite");
}

template <class Real>
Waveform waveform_of(const Geodesic& orbit, const WaveTarget& target,
                     const WaveformOptions& options) {
  return solve_in<Real, WaveJob>(orbit, options,
                                 source_maker<ResultReal<Real>, WaveJob>(options.method),
                                 [&](const auto& source, const auto& chosen) {
                                   return solve_waveform(source, target, chosen);
                                 });
}

}  // namespace detail

/// One master function at null infinity, against retarded time.
///
/// A tolerance that is out of reach gives the best result, with `converged` false.
/// \tparam Real Automatic, or the one real type to work in.
template <class Real = Automatic>
Waveform waveform(const Geodesic& orbit, const Mode& mode, const WaveformOptions& options = {}) {
  detail::check(options);
  detail::check_mode(options.field, mode.l, mode.m);
  detail::require(!options.lmax, "lmax concerns an observer's sum, not one mode; leave it out");
  const Method method = detail::resolve(options.method, orbit);
  const bool unsourced = options.field == Field::scalar && (mode.l + mode.m) % 2 != 0;
  const bool is_static = orbit.e == 0 && mode.m == 0 && mode.l > 0;
  if (!unsourced && !is_static) return detail::waveform_of<Real>(orbit, mode, options);

  const double period = detail::magnitude(detail::BoundMotion<long double>(orbit).period());
  return detail::silence(method, mode.l, options, detail::sample_times(period, options));
}

/// What a distant observer sees: r h₊ and r h× of a mass, on the axes of θ and φ, or rΦ of a
/// charge.
template <class Real = Automatic>
Waveform waveform(const Geodesic& orbit, const Observer& observer,
                  const WaveformOptions& options = {}) {
  detail::check(options);
  detail::check(observer);
  return detail::waveform_of<Real>(orbit, observer, options);
}

#ifdef CHEBWAVE_COMPILED
extern template Waveform detail::waveform_of<Automatic>(const Geodesic&, const detail::WaveTarget&,
                                                        const WaveformOptions&);
#endif

}  // namespace chebwave
