/// \file
/// Windows that split the orbit smoothly into the parts inside and outside a point.
///
/// At the particle, harmonics converge exponentially only if the step between R_in and R_up is not
/// taken at once. Extending one side over the whole orbit (Barack, Ori and Sago, 2008) does that,
/// but cancels as (r_max/r_min)^l. Any smooth w(r) in place of the step gives, once n is summed,
/// w(r₀) of the outer limit plus 1 − w(r₀) of the inner one. The difference from the step is a
/// commutator, which vanishes outside the light cone of the particle.
#pragma once

#include <vector>

#include "chebwave/core/double_double.hpp"

namespace chebwave::detail {

/// At x = steepness · (S − S₀), with the depth S of Background.
template <class Real>
struct Window {
  Real inner;  // w = ½ erfc x, which gives the mean of the two sides
  Real outer;  // 1 − w
  Real bump;   // e^{−x²}, which gives the jump between them

  explicit Window(const Real& x) {
    using std::abs, std::exp;
    bump = exp(-x * x);
    const Real small = half_erfc(abs(x));
    inner = x > 0 ? small : 1 - small;
    outer = x > 0 ? 1 - small : small;
  }

 private:
  /// Its error is below ε e^{−4x}, which outweighs the growth of the solution that it multiplies.
  [[nodiscard]] Real half_erfc(const Real& x) const {
    if constexpr (std::is_floating_point_v<Real>) {
      return std::erfc(x) / 2;
    } else {
      // The trapezoidal rule on erfc x = (2x/π) e^{−x²} ∫ e^{−t²}/(t² + x²) dt, with the term of
      // its pole (Chiarella and Reichel, 1968). At midpoints, nothing cancels as x → 0.
      using std::exp;
      static const auto nodes = [] {
        const double efolds = 4 - std::log(epsilon<Real>());
        const double step = std::floor(256 * pi<double>() / std::sqrt(efolds)) / 256;
        std::vector<std::pair<Real, Real>> table;
        for (int k = 0; square(k * step) < efolds; ++k) {
          const Real t2 = square((k + 0.5) * step);
          table.emplace_back(t2, step * exp(-t2) / pi<Real>());
        }
        return std::pair(Real(2 * pi<Real>() / step), table);
      }();
      const Real x2 = x * x;
      Real sum = 0;
      for (const auto& [t2, weight] : nodes.second) sum += weight / (t2 + x2);
      const Real pole = 2 * x < nodes.first ? Real(1 / (1 + exp(nodes.first * x))) : Real(0);
      return x * bump * sum + pole;
    }
  }
};

}  // namespace chebwave::detail
