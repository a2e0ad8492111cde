/// \file
/// Sums harmonics at many times.
#pragma once

#include "chebwave/core/detail/turn.hpp"
#include "chebwave/particle/detail/sums/signal_weights.hpp"

namespace chebwave::detail {

/// Σ c_n e^{−i(ω₀ + nΩ_r)t}, for several ω₀.
class HarmonicWave {
  using Complex = ComplexLanes<double>;
  static constexpr int count = Complex::count;
  /// Registers of times that go together, to hide the latency of Horner's rule.
  static constexpr int group = 4;

 public:
  struct Comb {
    double lowest;  // ω₀
    std::vector<std::complex<double>> coefficients;
    SignalWeights weights;  // of this sum and of its conjugate
  };

  HarmonicWave(double omega_r, std::vector<Comb> combs)
      : omega_r_(omega_r), combs_(std::make_shared<const std::vector<Comb>>(std::move(combs))) {}

  void operator()(std::span<const double> times, std::span<std::complex<double>> sum) const {
    const Turn<double>& unit = turn<double>();
    for (std::size_t first = 0; first < times.size(); first += group * count) {
      std::array<Lanes<double>, group> turns{};  // per unit of frequency
      std::array<Complex, group> step;
      std::array<Complex, group> total{};
      for (std::size_t g = 0; g < group; ++g) {
        turns[g] = lanes_from<double>([&](int lane) {
          const std::size_t k = first + g * count + static_cast<std::size_t>(lane);
          return -times[std::min(k, times.size() - 1)] / (2 * pi<double>());
        });
        step[g] = unit(omega_r_ * turns[g]);
      }
      for (const Comb& comb : *combs_) {
        std::array<Complex, group> psi{};
        for (std::size_t n = comb.coefficients.size(); n-- > 0;) {
          for (std::size_t g = 0; g < group; ++g)
            psi[g] = multiply_add<double>(psi[g], step[g], comb.coefficients[n]);
        }
        for (std::size_t g = 0; g < group; ++g) {
          psi[g] = psi[g] * unit(comb.lowest * turns[g]);
          total[g] += Complex(comb.weights.direct) * psi[g] +
                      Complex(comb.weights.conjugate) * conj(psi[g]);
        }
      }
      for (std::size_t k = 0; k < std::min<std::size_t>(group * count, times.size() - first); ++k) {
        sum[first + k] += total[k / count][static_cast<int>(k % count)];
      }
    }
  }

 private:
  double omega_r_;
  std::shared_ptr<const std::vector<Comb>> combs_;
};

}  // namespace chebwave::detail
