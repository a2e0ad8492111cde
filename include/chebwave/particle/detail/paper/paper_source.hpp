/// \file
/// The particle of the paper's scheme: a jump of ∂ψ/∂r*, for a batch of modes of one l.
#pragma once

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "chebwave/hyperbolic/edge_data.hpp"
#include "chebwave/particle/paper_closed_forms.hpp"

namespace chebwave::detail {

/// The jump J_lm e^{−imΩt} w(t) of PaperEquation's last field. Each m > 0 takes two columns, its
/// real and imaginary parts. m = 0 takes one, and is on from the start.
class PaperSource {
 public:
  /// w = ½ erfc(lead − t/width) starts at 8e-13, and is as near 1 after twice this many widths.
  static constexpr double lead = 5;

  struct Mode {
    int m;
    int column;
    double jump;
    double frequency;
  };

  /// A width of 0 is the sudden start, w = 1.
  PaperSource(const CircularCharge& charge, int l, const std::vector<int>& orders, double width)
      : width_(width) {
    for (const int m : orders) {
      modes_.push_back({m, columns_, charge.jump(l, m), m * charge.frequency()});
      columns_ += m == 0 ? 1 : 2;
    }
  }

  [[nodiscard]] const std::vector<Mode>& modes() const { return modes_; }
  [[nodiscard]] int columns() const { return columns_; }

  /// The Taylor series over one step, which is that of w times that of the phase.
  void operator()(double t, double step, EdgeSeries<double> series) const {
    const Terms window = turn_on(t, step);
    for (const Mode& mode : modes_) {
      if (mode.m == 0) {
        series(0, 2, mode.column) = mode.jump;
        continue;
      }
      std::complex<double> term = mode.jump * std::polar(1.0, -mode.frequency * t);
      for (int j = 0; j < series.terms(); ++j) {
        for (int k = j; k < series.terms(); ++k) {
          series(k, 2, mode.column) += window.data()[k - j] * term.real();
          series(k, 2, mode.column + 1) += window.data()[k - j] * term.imag();
        }
        term = mode.frequency * step / (j + 1) * std::complex(term.imag(), -term.real());
      }
    }
  }

 private:
  using Terms = Fields<9>;  // enough for a stepper of order 8

  /// With s = t/width − lead, w″ = −2s w′ gives each term from the two before it.
  [[nodiscard]] Terms turn_on(double t, double step) const {
    if (width_ == 0) return {1};
    const double s = t / width_ - lead;
    const double h = step / width_;
    Terms w{std::erfc(-s) / 2, h * std::exp(-s * s) * std::numbers::inv_sqrtpi};
    for (std::size_t k = 2; k < w.size(); ++k) {
      const auto n = static_cast<double>(k);
      w[k] = -2 * h * (s * w[k - 1] + h * (n - 2) / (n - 1) * w[k - 2]) / n;
    }
    return w;
  }

  double width_;
  std::vector<Mode> modes_;
  int columns_ = 0;
};

}  // namespace chebwave::detail
