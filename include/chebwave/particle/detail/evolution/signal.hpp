/// \file
/// The waveform at null infinity over one period, read at any retarded time.
#pragma once

#include <complex>
#include <vector>

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// Samples of each m at evenly spaced τ, interpolated locally. After each period a mode repeats
/// with the phase e^{−imΔφ}.
class Signal {
  using Complex = std::complex<double>;
  static constexpr int stencil = 14;

 public:
  /// `times` holds the retarded time of each row of `samples`.
  Signal(Array<Complex> samples, std::vector<double> times, std::vector<int> orders, double period,
         double advance)
      : samples_(std::move(samples)),
        times_(std::move(times)),
        orders_(std::move(orders)),
        period_(period),
        advance_(advance) {}

  void operator()(double time, std::vector<Complex>& psi) const {
    const double periods = std::floor((time - times_.front()) / period_);
    time -= periods * period_;
    const auto count = static_cast<Eigen::Index>(times_.size());
    const Eigen::Index first =
        std::upper_bound(times_.begin(), times_.end(), time) - times_.begin() - stencil / 2;
    const auto lap = [&](int k) { return (first + k + stencil * count) / count - stencil; };
    Fields<stencil> offsets;
    for (int k = 0; k < stencil; ++k) {
      offsets.data()[k] =
          times_.data()[first + k - lap(k) * count] - time + static_cast<double>(lap(k)) * period_;
    }
    psi.assign(orders_.size(), 0);
    for (int k = 0; k < stencil; ++k) {
      double above = 1;
      double below = 1;
      for (int j = 0; j < stencil; ++j) {
        above *= j == k ? 1 : offsets.data()[j];
        below *= j == k ? 1 : offsets.data()[j] - offsets.data()[k];
      }
      for (std::size_t n = 0; n < psi.size(); ++n) {
        const Complex sample = samples_(first + k - lap(k) * count, static_cast<Eigen::Index>(n));
        psi[n] +=
            above / below * (lap(k) == 0 ? sample : sample * phase(n, static_cast<double>(lap(k))));
      }
    }
    for (std::size_t n = 0; n < psi.size(); ++n) psi[n] *= phase(n, periods);
  }

 private:
  [[nodiscard]] Complex phase(std::size_t n, double periods) const {
    return std::polar(1.0, -orders_[n] * advance_ * periods);
  }

  Array<Complex> samples_;
  std::vector<double> times_;
  std::vector<int> orders_;
  double period_;
  double advance_;
};

}  // namespace chebwave::detail
