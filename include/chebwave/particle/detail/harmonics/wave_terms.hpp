/// \file
/// Waves at null infinity from the amplitudes of harmonics.
#pragma once

#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_search.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_wave.hpp"

namespace chebwave::detail {

/// A harmonic's share of the master function ψ_lm at infinity, per unit of its amplitude Z. For a
/// mass, r (h₊ − i h×) = 2 Σ Z ₋₂Y e^{−iωt}/ω²; signal_weights() has the same in ψ.
inline std::complex<double> master_per_amplitude(Field field, int l, int m, double omega) {
  if (field == Field::scalar) return 1;
  const double size = 4 / (omega * omega * std::sqrt((l + 2.0) * (l + 1) * l * (l - 1)));
  return (l + m) % 2 == 0 ? std::complex(size, 0.0) : std::complex(0.0, size);
}

/// The measure is what a harmonic adds to one mode, or the most that any observer can see of it.
inline Gauge wave_gauge(Field field, int l, bool one_mode, double total, double share,
                        bool faint_ends) {
  const double spin_factor =
      field == Field::scalar ? 1 : std::sqrt((l + 2.0) * (l + 1) * l * (l - 1)) / 2;
  const double gain = one_mode ? 1 : 2 * spin_factor * std::sqrt((2 * l + 1) / (4 * pi<double>()));
  const auto weights = [=](const Tone& tone) {
    return AtEnds{gain * magnitude(master_per_amplitude(field, l, tone.m, tone.omega)), 0};
  };
  return {1, weights, {total, 0}, share, faint_ends};
}

/// The weights of the part of ψ_lm with ω > 0, and of its conjugate. Here m may be negative.
inline SignalWeights order_weights(const WaveTarget& target, Field field, int l, int m) {
  const Multipole multipole = multipole_of(field, {l, m});
  const SignalWeights weights = signal_weights(target, multipole, std::abs(m));
  if (m == 0) {  // ψ is that part plus its conjugate
    return {weights.direct + weights.conjugate, weights.direct + weights.conjugate};
  }
  const double sign = m % 2 == 0 ? 1 : -1;  // ψ_l,−m is this times the conjugate of ψ_lm
  return m > 0 ? weights : SignalWeights{sign * weights.conjugate, sign * weights.direct};
}

template <class Real>
WaveTerm wave_term(const SampledOrbit<Real>& orbit, Field field, const WaveTarget& target, int l,
                   const Gauge& gauge) {
  std::vector<Order<Real>> orders;
  if (const Mode* mode = std::get_if<Mode>(&target)) {
    const int m = std::abs(mode->m);
    HarmonicSearch<Real> search(orbit, l, gauge);
    orders.push_back(search.order(m));
    if (m != 0) orders.push_back(search.order(-m));
  } else {
    orders = all_orders(orbit, l, gauge);
  }
  if (l == 0) {  // the mean charge, which alone of all static harmonics reaches infinity
    Line<Real> line =
        AmplitudeSolver<Real>(orbit)(orbit.batch(0, 0, 0, 0, 0, 1), epsilon<Real>(), true)[0];
    line.ends[at_infinity].value /= Real(2);  // it is its own mirror image
    orders.push_back({0, {line}, {}, {}});
  }

  WaveTerm wave;
  std::vector<HarmonicWave::Comb> combs;
  for (Order<Real>& order : orders) {
    const SignalWeights weights = order_weights(target, field, l, order.m);
    const double per_measure = weights.gain() *
                               magnitude(master_per_amplitude(field, l, order.m, 1)) /
                               gauge.weights({order.m, 0, 1, 0})[at_infinity];
    wave.error.floor += per_measure * order.omitted(at_infinity);
    if (order.lines.empty()) continue;
    sort_by(order.lines, &Line<Real>::n);
    auto& comb =
        combs.emplace_back(HarmonicWave::Comb{magnitude(order.lines.front().omega), {}, weights});
    for (const Line<Real>& line : order.lines) {
      const auto factor = master_per_amplitude(field, l, order.m, magnitude(line.omega));
      const auto& amplitude = line.ends[at_infinity];
      comb.coefficients.push_back(factor * convert<std::complex<double>>(amplitude.value));
      const double size = weights.gain() * magnitude(comb.coefficients.back());
      wave.size += size;
      // Horner's rule rounds once for each term before this one.
      wave.error.floor += weights.gain() * magnitude(factor) * amplitude.error +
                          epsilon<double>() * static_cast<double>(comb.coefficients.size()) * size;
    }
  }
  wave.add_to = HarmonicWave(magnitude(orbit.motion().omega_r()), std::move(combs));
  return wave;
}

}  // namespace chebwave::detail
