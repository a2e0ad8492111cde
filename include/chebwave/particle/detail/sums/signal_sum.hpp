/// \file
/// Sums the signals of solved modes into a waveform, with its error.
#pragma once

#include "chebwave/particle/precision.hpp"
#include "chebwave/particle/waveform_options.hpp"

namespace chebwave::detail {

/// The weights of ψ_lm and of its conjugate in a waveform. ψ_l,−m is (−1)^m times that conjugate.
struct SignalWeights {
  std::complex<double> direct;
  std::complex<double> conjugate;
};

inline SignalWeights signal_weights(const Mode& mode, const Multipole& /*multipole*/, int m) {
  return mode.m >= 0 ? SignalWeights{1, 0} : SignalWeights{0, m % 2 == 0 ? 1 : -1};
}

/// r (h₊ − i h×) = ½ Σ √((l + 2)!/(l − 2)!) (ψ_even + i ψ_odd) ₋₂Y_lm, here conjugated.
inline SignalWeights signal_weights(const Observer& observer, const Multipole& multipole, int m) {
  const int l = multipole.l();
  const double size = multipole.is_scalar() ? 1 : std::sqrt((l + 2.0) * (l + 1) * l * (l - 1)) / 2;
  const auto weight = [&](int order) {
    return std::conj(
        (multipole.is_odd() ? std::complex<double>(0, size) : size) *
        spin_weighted_harmonic(-multipole.potential.spin, l, order, observer.theta, observer.phi));
  };
  return {m == 0 ? 0 : (m % 2 == 0 ? 1.0 : -1.0) * weight(-m), weight(m)};
}

inline std::vector<Multipole> multipoles_for(const Observer& /*observer*/, Field field, int l) {
  return multipoles_of(field, l);
}

inline std::vector<Multipole> multipoles_for(const Mode& mode, Field field, int l) {
  Multipole multipole = multipoles_of(field, l).at(static_cast<std::size_t>(l + mode.m) % 2);
  multipole.orders = {std::abs(mode.m)};
  return {multipole};
}

/// The share of one Multipole in a waveform.
struct SignalTerm {
  std::function<void(double, std::vector<std::complex<double>>&)> signal;
  std::vector<SignalWeights> weights;

  void add_to(std::vector<std::complex<double>>& sum, const std::vector<double>& times) const {
    std::vector<std::complex<double>> psi;
    for (std::size_t k = 0; k < times.size(); ++k) {
      signal(times[k], psi);
      for (std::size_t n = 0; n < psi.size(); ++n) {
        sum[k] += weights[n].direct * psi[n] + weights[n].conjugate * std::conj(psi[n]);
      }
    }
  }

  /// The most that it, less `other`, can add at these times of any period, whatever its phases.
  [[nodiscard]] double bound(const std::vector<double>& times, const SignalTerm* other) const {
    std::vector<std::complex<double>> psi;
    std::vector<std::complex<double>> subtracted(weights.size());
    double largest = 0;
    for (const double time : times) {
      signal(time, psi);
      if (other != nullptr) other->signal(time, subtracted);
      double sum = 0;
      for (std::size_t n = 0; n < psi.size(); ++n)
        sum += gain(n) * std::abs(psi[n] - subtracted[n]);
      largest = std::max(largest, sum);
    }
    return largest;
  }

  [[nodiscard]] double gain(std::size_t n) const {
    return std::abs(weights[n].direct) + std::abs(weights[n].conjugate);
  }
};

/// The retarded times at which light from even steps of the anomaly arrives: dense at the burst.
template <class Real>
std::vector<double> probe_times(const Trajectory<Real>& path) {
  constexpr int count = 128;
  std::vector<double> times;
  for (int k = 0; k < count; ++k) {
    const Real t = path.time_at(Real(k) / count);
    times.push_back(static_cast<double>(t) - tortoise(magnitude(path.template at<2>(t).r[0])));
  }
  return times;
}

inline std::vector<double> sample_times(double period, const WaveformOptions& options) {
  std::vector<double> times(static_cast<std::size_t>(options.samples));
  for (int k = 0; k < options.samples; ++k) {
    times.data()[k] = options.periods * period * k / options.samples;
  }
  return times;
}

template <class Real, class Target>
Attempt<Waveform> solve_waveform(const ModeSource<Real>& source, const Target& target,
                                 const WaveformOptions& options) {
  constexpr bool one_mode = std::is_same_v<Target, Mode>;
  const OrbitScales& orbit = source.trajectory->scales();
  // Amplitudes fall with l half as fast as fluxes, and are stored in double.
  const double usual = one_mode ? default_tolerance(source.method, orbit)
                                : default_tolerance_along(source.method, orbit, 0.5);
  const double tolerance = options.tolerance.value_or(usual);
  const double aim = std::max({tolerance, reachable<Real>(source.method), 1e-14});
  const double ratio = std::sqrt(flux_ratio(orbit));
  int first = first_l(options.field);
  if constexpr (one_mode) first = target.l;
  const bool fixed = one_mode || options.lmax;
  const int guess =
      one_mode ? first
               : first + std::max(3, static_cast<int>(0.7 * std::log(aim) / std::log(ratio)));
  const auto ladder = [&](int l) {
    return ModeLadder<Real>(source, multipoles_for(target, options.field, l),
                            {.force_times = {}, .signal = true},
                            0.03 * aim * std::pow(ratio, first));
  };

  const auto probes = probe_times(*source.trajectory);
  Waveform result;
  std::vector<SignalTerm> terms;
  double phase_error = 0;
  const auto assess = [&](const Ladders<Real>& ladders) {
    terms.clear();
    std::vector<double> sizes;
    std::vector<TermError> errors;
    std::vector<std::complex<double>> sum(probes.size());
    phase_error = 0;
    for (const ModeLadder<Real>& solved : ladders) {
      double& size = sizes.emplace_back();
      TermError& error = errors.emplace_back();
      for (std::size_t part = 0; part < solved.multipoles().size(); ++part) {
        const Multipole& multipole = solved.multipoles()[part];
        SignalTerm& term = terms.emplace_back(SignalTerm{solved.fine()[part].signal, {}});
        for (const int m : multipole.orders)
          term.weights.push_back(signal_weights(target, multipole, m));
        const SignalTerm coarse{solved.coarse()[part].signal, term.weights};
        term.add_to(sum, probes);
        size += term.bound(probes, nullptr);
        error.change += term.bound(probes, &coarse);
        for (std::size_t n = 0; n < term.weights.size(); ++n) {
          error.floor += term.gain(n) * solved.fine()[part].amplitude_error;
        }
      }
      const double phase =
          solved.l() * orbit.fastest_turn * (orbit.period * options.periods + orbit.r_max);
      phase_error += 4 * epsilon<double>() * (1 + phase) * size;
    }
    double largest = 0;
    for (const auto& value : sum) largest = std::max(largest, std::abs(value));
    ErrorBudget budget;
    result.lmax = ladders.back().l();
    const Tail tail =
        fixed ? Tail{} : tail_after(sizes, errors, result.lmax, {0, 2 * radiation_cutoff(orbit)});
    result.error = budget.add(errors, tail, aim * largest) + phase_error;
    phase_error /= largest;
    return budget;
  };
  const auto budget =
      sum_modes<Real>({first, one_mode ? first : options.lmax.value_or(guess), fixed,
                       l_limit(source.method), options.threads, options.progress, ladder},
                      assess);

  result.method = source.method;
  result.digits = std::numeric_limits<Real>::digits10;
  result.t = sample_times(orbit.period, options);
  std::vector<std::complex<double>> sum(result.t.size());
  for (const SignalTerm& term : terms) term.add_to(sum, result.t);
  const bool is_real = !one_mode && options.field == Field::scalar;
  for (const auto& value : sum) {
    result.real.push_back(value.real());
    result.imag.push_back(is_real ? 0 : value.imag());
  }
  auto outcome = attempt(std::move(result), budget, tolerance, aim);
  outcome.result.converged &= budget.total() * aim + phase_error <= tolerance;
  return outcome;
}

}  // namespace chebwave::detail
