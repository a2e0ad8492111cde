/// \file
/// What one l in Kerr adds to the wave that an observer sees.
#pragma once

#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_wave.hpp"
#include "chebwave/particle/detail/kerr/kerr_search.hpp"

namespace chebwave::detail {

/// r (h₊ − i h×) = 2 Σ Z S e^{−iωt}/ω², and rΦ = Σ Z S e^{−iωt}.
inline double wave_per_amplitude(int spin, double omega) {
  return spin == 0 ? 1 : 2 / (omega * omega);
}

/// The measure is about the most that any observer can see of a harmonic and its mirror image.
inline Gauge kerr_wave_gauge(int spin, int l, double total, double share, bool faint_ends) {
  const auto weights = [spin,
                        gain = 2 * std::sqrt((2 * l + 1) / (4 * pi<double>()))](const Tone& tone) {
    return AtEnds{gain * wave_per_amplitude(spin, tone.omega), 0};
  };
  return {1, weights, {total, 0}, share, faint_ends};
}

/// Turns the spectra of one l into combs of frequencies, as one observer sees them.
class ObservedSpectra {
  static constexpr int count = lane_count<double>;

 public:
  ObservedSpectra(const Background<double>& hole, int l, const Observer& observer)
      : hole_(hole), l_(l), observer_(observer) {}

  /// The mirror image has (−1)^(l + k) Z̄, and (−1)^l times the S of π − θ.
  template <class Real>
  void add(Order<Real> order) {
    wave.error.floor += order.omitted(at_infinity);
    if (order.lines.empty()) return;
    sort_by(order.lines, &Line<Real>::n);
    const int m = order.m;
    const std::complex<double> azimuth = std::polar(1.0, m * observer_.phi);
    const double lowest = magnitude(order.lines[0].omega);
    // The sum is h₊ + i h×, which is the conjugate of the formula.
    HarmonicWave::Comb direct{lowest, {}, {0, std::conj(azimuth)}};
    HarmonicWave::Comb mirror{lowest, {}, {order.lines[0].k % 2 == 0 ? azimuth : -azimuth, 0}};
    SpheroidalLanes<double> spheroidal(hole_.spin, m, l_);
    for (std::size_t first = 0; first < order.lines.size(); first += count) {
      const auto line = [&](int lane) -> const Line<Real>& {
        return order
            .lines[std::min(first + static_cast<std::size_t>(lane), order.lines.size() - 1)];
      };
      spheroidal.solve(
          lanes_from<double>([&](int lane) { return hole_.a * magnitude(line(lane).omega); }),
          epsilon<double>());
      const auto seen = at_observer(spheroidal, m);
      for (int lane = 0; lane < count && direct.coefficients.size() < order.lines.size(); ++lane) {
        const auto& amplitude = line(lane).ends[at_infinity];
        const double factor = wave_per_amplitude(hole_.spin, magnitude(line(lane).omega));
        const auto z = factor * convert<std::complex<double>>(amplitude.value);
        direct.coefficients.push_back(z * lane_of(seen[0], lane));
        mirror.coefficients.push_back(z * lane_of(seen[1], lane));
        const double gain = std::abs(lane_of(seen[0], lane)) + std::abs(lane_of(seen[1], lane));
        wave.size += gain * magnitude(z);
        // Horner's rule rounds once for each term before this one, and S about once for each
        // degree.
        wave.error.floor += gain * factor * amplitude.error +
                            epsilon<double>() *
                                (gain * static_cast<double>(direct.coefficients.size()) + l_) *
                                magnitude(z);
      }
    }
    combs.push_back(std::move(direct));
    combs.push_back(std::move(mirror));
  }

  WaveTerm wave;  // its size and error
  std::vector<HarmonicWave::Comb> combs;

 private:
  /// S at θ and at π − θ.
  [[nodiscard]] std::array<Lanes<double>, 2> at_observer(const SpheroidalLanes<double>& spheroidal,
                                                         int m) const {
    const double sine = std::sin(observer_.theta / 2);
    const double cosine = std::cos(observer_.theta / 2);
    const double z = std::cos(observer_.theta);
    const std::array<PolarAngle<double>, 2> angles{{{sine, cosine, z}, {cosine, sine, -z}}};
    const int step = spheroidal.step();
    const int reach = step * spheroidal.width();
    std::array<Lanes<double>, 2> seen{};
    SphericalLadder<double>(hole_.spin, m, l_ + reach)
        .evaluate(std::span<const PolarAngle<double>>(angles), l_ - reach, l_ + reach,
                  [&](int l, std::size_t side, double y) {
                    if ((l - l_) % step == 0)
                      seen[side] += y * spheroidal.coefficient((l - l_) / step);
                  });
    return seen;
  }

  Background<double> hole_;
  int l_;
  Observer observer_;
};

/// Alone of all static harmonics, it reaches infinity.
template <class Real>
Order<Real> mean_charge(const SampledKerrOrbit<Real>& orbit) {
  Line<Real> line = KerrAmplitudeSolver<Real>(orbit, 0)(orbit.batch(0, 0, 0, 0, 0, 0, 1),
                                                        epsilon<Real>(), true)[0];
  line.ends[at_infinity].value /= Real(2);  // it is its own mirror image
  return {0, {line}};
}

template <class Real>
WaveTerm kerr_wave_term(const SampledKerrOrbit<Real>& orbit, const Observer& observer, int l,
                        const Gauge& gauge) {
  std::vector<ObservedSpectra> runs(
      2, {{orbit.hole().spin, static_cast<double>(orbit.hole().a)}, l, observer});
  search_kerr(orbit, l, gauge,
              [&](std::size_t run, Order<Real> order) { runs[run].add(std::move(order)); });
  if (l == 0) runs[0].add(mean_charge(orbit));
  WaveTerm wave{runs[0].wave.size + runs[1].wave.size,
                {.floor = runs[0].wave.error.floor + runs[1].wave.error.floor},
                {}};
  std::move(runs[1].combs.begin(), runs[1].combs.end(), std::back_inserter(runs[0].combs));
  wave.add_to = HarmonicWave(magnitude(orbit.motion().omega_r()), std::move(runs[0].combs));
  return wave;
}

}  // namespace chebwave::detail
