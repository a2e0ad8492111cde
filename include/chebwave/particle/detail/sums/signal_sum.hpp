/// \file
/// Sums the signals of solved modes into a waveform, with its error.
#pragma once

#include "chebwave/particle/detail/sums/mode_sum.hpp"
#include "chebwave/particle/detail/sums/tolerances.hpp"

namespace chebwave::detail {

inline std::vector<double> sample_times(double period, const WaveformOptions& options) {
  std::vector<double> times(static_cast<std::size_t>(options.samples));
  for (int k = 0; k < options.samples; ++k) {
    times.data()[k] = options.periods * period * k / options.samples;
  }
  return times;
}

/// The sum of the terms at these times, a stretch of them on each thread.
inline std::vector<std::complex<double>> sum_waves(const std::vector<WaveTerm>& waves,
                                                   std::span<const double> times, int threads) {
  constexpr std::size_t stretch = 256;
  std::vector<std::complex<double>> sum(times.size());
  parallel_for(
      static_cast<int>((times.size() + stretch - 1) / stretch),
      times.size() > stretch ? threads : 1,
      [&](int task) {
        const std::size_t first = stretch * static_cast<std::size_t>(task);
        const std::size_t count = std::min(stretch, times.size() - first);
        for (const WaveTerm& wave : waves) {
          wave.add_to(times.subspan(first, count), std::span(sum).subspan(first, count));
        }
      },
      [] {});
  return sum;
}

/// Fills in a waveform at its times.
inline void fill_samples(Waveform& wave, const std::vector<WaveTerm>& terms, bool is_real,
                         int threads) {
  for (const auto& value : sum_waves(terms, wave.t, threads)) {
    wave.real.push_back(value.real());
    wave.imag.push_back(is_real ? 0 : value.imag());
  }
}

/// A mode that the orbit does not excite.
inline Waveform silence(Method method, int l, const WaveformOptions& options,
                        std::vector<double> times) {
  const std::vector<double> zeros(times.size());
  return {method,
          l,
          std::numeric_limits<double>::digits10,
          options.tolerance.value_or(0),
          true,
          0,
          std::move(times),
          zeros,
          zeros};
}

/// `source` has what a ModeSource has of methods, scales, terms, probe times and a last l.
template <template <class, class> class Source, class Real>
Attempt<Waveform> solve_waveform(const Source<Real, WaveJob>& source, const WaveTarget& target,
                                 const WaveformOptions& options) {
  const Mode* one_mode = std::get_if<Mode>(&target);
  const OrbitScales& orbit = source.scales();
  const Method method = source.method();
  // Amplitudes fall with l half as fast as fluxes, and are stored in double.
  const double usual = one_mode != nullptr ? default_tolerance(method, orbit)
                                           : default_tolerance_along(method, orbit, 0.5);
  const double tolerance = options.tolerance.value_or(usual);
  const double aim = std::max({tolerance, reachable<Real>(method), 1e-14});
  const int first = one_mode != nullptr ? one_mode->l : first_l(options.field);
  const std::optional<int> last = one_mode != nullptr ? first : options.lmax;
  const int guess = first + std::max(3, fewest_terms(aim, std::sqrt(flux_ratio(orbit))));

  const auto probes = source.probe_times();
  Waveform result;
  std::vector<WaveTerm> waves;
  double relative_error = 0;
  const auto assess = [&](const Terms<Real>& terms) {
    waves.clear();
    std::vector<double> sizes;
    std::vector<TermError> errors;
    double phase_error = 0;
    for (const Term<Real>& term : terms) {
      waves.push_back(term.wave);
      sizes.push_back(term.wave.size);
      errors.push_back(term.wave.error);
      const double phase =
          term.l * orbit.fastest_turn * (orbit.period * options.periods + orbit.r_max);
      phase_error += 4 * epsilon<double>() * (1 + phase) * term.wave.size;
    }
    double largest = 0;
    for (const auto& value : sum_waves(waves, probes, 1)) {
      largest = std::max(largest, std::abs(value));
    }
    ErrorBudget budget;
    result.lmax = terms.back().l;
    const Tail tail =
        last ? Tail{} : tail_after(sizes, errors, result.lmax, {0, 2 * radiation_cutoff(orbit)});
    // The rounding of the times takes its part of the error allowed, up to half of it.
    const double allowed = std::max(aim * largest - phase_error, aim * largest / 2);
    result.error = budget.add(errors, tail, allowed) + phase_error;
    relative_error = result.error == 0 ? 0 : result.error / largest;
    return budget;
  };
  const SumOutcome outcome = sum_modes<Real>(
      {first, last.value_or(guess), last.has_value(), source.last_l(), aim, options.threads,
       options.progress, source.terms({options.field, target}, aim)},
      assess);

  result.method = method;
  result.digits = std::numeric_limits<Real>::digits10;
  result.t = sample_times(orbit.period, options);
  fill_samples(result, waves, one_mode == nullptr && options.field == Field::scalar,
               options.threads);
  auto best = attempt(std::move(result), outcome, tolerance);
  best.result.converged = relative_error <= tolerance;
  return best;
}

}  // namespace chebwave::detail
