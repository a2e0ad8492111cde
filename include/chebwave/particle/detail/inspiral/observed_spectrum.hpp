/// \file
/// All that an observer sees of one Kerr geodesic, as amplitudes that are summed over l.
#pragma once

#include "chebwave/particle/detail/kerr/kerr_source.hpp"

namespace chebwave::detail {

/// The wave is Σ C e^{−iωt}, where ω is m times the rate of precession, plus jΩ_θ + nΩ_r.
struct ObservedSpectrum {
  using Index = std::array<int, 3>;  // m, j and n

  std::map<Index, std::complex<double>> amplitudes;
  double power = 0;   // the mean square of what varies, over time and all directions
  double missed = 0;  // the same of the error
  int lmax = 0;
};

class SpectrumSearch {
  /// The harmonics that are left out are beamed, so that one observer can see this much more of
  /// them than the mean.
  static constexpr double beaming = 5;

 public:
  SpectrumSearch(const KerrGeodesic& orbit, Field field, const Observer& observer)
      : orbit_(orbit, spin_weight(field)), first_(first_l(field)), observer_(observer) {}

  /// The tolerance is that of the root mean square.
  ObservedSpectrum run(double tolerance, std::optional<int> lmax, const Progress& pulse) && {
    const double allowed = square(tolerance) / beaming;
    const double total = add(std::max(first_, 1), gauge(0, 1e-3), false) / 2;
    const int last = std::min(lmax.value_or(max_l), affordable_l(orbit_, first_, 0, false));
    if (first_ == 0) keep_lines(0, mean_charge(orbit_));
    double tail = 0;
    double before = 0;
    for (int l = first_; l <= last; ++l) {
      const double power =
          add(l, gauge(total, std::min(share_for(orbit_, l, allowed), 1e-4)), true);
      const double ratio = std::min(power / std::exchange(before, power), 0.95);
      tail = l == lmax ? 0 : tail_margin * power * (ratio > 0 ? ratio / (1 - ratio) : 1);
      spectrum_.lmax = l;
      pulse(0, 0);
      if (!lmax && l >= first_ + 2 && tail < allowed * spectrum_.power / 2) break;
    }
    spectrum_.missed = beaming * (spectrum_.missed + tail);
    return std::move(spectrum_);
  }

 private:
  [[nodiscard]] Gauge gauge(double total, double share) const {
    const auto weights = [spin = -first_](const Tone& tone) {  // with the mirror image
      return AtEnds{wave_per_amplitude(spin, tone.omega) / std::sqrt(2 * pi<double>()), 0};
    };
    return {2, weights, {total, 0}, std::max(share, epsilon<double>()), false};
  }

  /// Returns the power of one l.
  double add(int l, const Gauge& gauge, bool keep) {
    double power = 0;
    for (int run = 0; run < (first_ == 0 ? 1 : 2); ++run) {
      KerrSearch<double>(orbit_, l, gauge, [&](Order<double> order) {
        power += order.sure[at_infinity];
        if (!keep) return;
        spectrum_.power += order.sure[at_infinity];
        spectrum_.missed += order.omitted(at_infinity);
        for (const Line<double>& line : order.lines) {
          spectrum_.missed += square(gauge.weights({line.m, line.k, line.omega, 0})[at_infinity] *
                                     line.ends[at_infinity].error);
        }
        keep_lines(l, std::move(order));
      }).run(l - run);
    }
    return power;
  }

  void keep_lines(int l, Order<double> order) {
    if (order.lines.empty()) return;
    const int m = order.m;
    const int j = order.lines[0].k + orbit_.motion().sense() * m;
    int n =
        std::min_element(order.lines.begin(), order.lines.end(), [](const auto& a, const auto& b) {
          return a.n < b.n;
        })->n;
    ObservedSpectra seen(orbit_.hole(), l, observer_);
    seen.add(std::move(order));
    for (std::size_t i = 0; i < seen.combs[0].coefficients.size(); ++i, ++n) {
      for (const HarmonicWave::Comb& comb : seen.combs) {
        spectrum_.amplitudes[{m, j, n}] += comb.weights.direct * comb.coefficients[i];
        spectrum_.amplitudes[{-m, -j, -n}] +=
            comb.weights.conjugate * std::conj(comb.coefficients[i]);
      }
    }
  }

  SampledKerrOrbit<double> orbit_;
  int first_;
  Observer observer_;
  ObservedSpectrum spectrum_;
};

}  // namespace chebwave::detail
