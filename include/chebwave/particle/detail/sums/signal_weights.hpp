/// \file
/// Which master functions a waveform takes, and with what weights.
#pragma once

#include "chebwave/particle/detail/sums/mode_source.hpp"
#include "chebwave/schwarzschild/detail/multipole.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"

namespace chebwave::detail {

/// The weights of ψ_lm and of its conjugate in a waveform. ψ_l,−m is (−1)^m times that conjugate.
struct SignalWeights {
  std::complex<double> direct;
  std::complex<double> conjugate;

  [[nodiscard]] double gain() const { return std::abs(direct) + std::abs(conjugate); }
};

inline SignalWeights signal_weights(const Mode& mode, const Multipole& /*multipole*/, int m) {
  return mode.m >= 0 ? SignalWeights{1, 0} : SignalWeights{0, m % 2 == 0 ? 1 : -1};
}

/// r (h₊ − i h×) = ½ Σ √((l + 2)!/(l − 2)!) (ψ_even − i ψ_odd) ₋₂Y_lm, here conjugated.
inline SignalWeights signal_weights(const Observer& observer, const Multipole& multipole, int m) {
  const int l = multipole.l();
  const double size = multipole.is_scalar() ? 1 : std::sqrt((l + 2.0) * (l + 1) * l * (l - 1)) / 2;
  const auto weight = [&](int order) {
    return std::conj(
        (multipole.is_odd() ? std::complex<double>(0, -size) : size) *
        spin_weighted_harmonic(-multipole.potential.spin, l, order, observer.theta, observer.phi));
  };
  return {m == 0 ? 0 : (m % 2 == 0 ? 1.0 : -1.0) * weight(-m), weight(m)};
}

inline SignalWeights signal_weights(const WaveTarget& target, const Multipole& multipole, int m) {
  return std::visit([&](const auto& any) { return signal_weights(any, multipole, m); }, target);
}

inline std::vector<Multipole> multipoles_of(Field field, int l) {
  if (field == Field::scalar) return {Multipole::scalar(l)};
  return {Multipole::even(l), Multipole::odd(l)};
}

/// The one that holds the mode (l, m), with no other m.
inline Multipole multipole_of(Field field, const Mode& mode) {
  Multipole multipole =
      multipoles_of(field, mode.l).at(static_cast<std::size_t>(mode.l + mode.m) % 2);
  multipole.orders = {std::abs(mode.m)};
  return multipole;
}

}  // namespace chebwave::detail
