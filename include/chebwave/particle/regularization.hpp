/// \file
/// The regularisation parameters of any worldline, derived from the wave equation.
#pragma once

#include "chebwave/particle/detail/singular_field/singular_field.hpp"
#include "chebwave/particle/mode_sum_regularizer.hpp"

namespace chebwave {

/// The most c_n that regularization_parameters() derives: through L⁻²⁰.
inline constexpr int max_regularization_terms = 10;

namespace detail {

/// A series in ε² = 1/L².
template <class Number>
using InverseSquares = Taylor<Number, max_regularization_terms + 1>;

/// The weights |Y_lm(π/2)|² · 2π/L sum to one, and Σ_m weight/(z − m) = ½ g(z + L) g(z − L) with
/// g(x) = Γ(x/2 + ¼)/Γ(x/2 + ¾). So the mean over m of any h(μ) is a contour integral round
/// −1 ≤ μ ≤ 1: on μ = cos(θ + iη), the mean over θ of h times this series, from Stirling's formula,
///   exp Σ_k E_2k/(k 4^(k+1)) ε^2k ((μ + 1)^−2k + (μ − 1)^−2k),   with the Euler numbers E.
template <class Real>
InverseSquares<ComplexLanes<Real>> harmonic_weight(const ComplexLanes<Real>& mu) {
  using Complex = ComplexLanes<Real>;
  // Σ |E_2k| x^2k/(2k)!
  static const auto secant = 1 / cos(Taylor<Real, 2 * max_regularization_terms + 1>(0, 1));
  InverseSquares<Complex> exponent;  // its derivative by ε², that is
  Complex above(1);
  Complex below(1);
  Real factor = Real(1) / 4;
  InverseSquares<Complex> weight(Complex(1));
  for (int k = 1; k <= max_regularization_terms; ++k) {
    above = above / square(mu + Complex(1));
    below = below / square(mu - Complex(1));
    factor *= Real(-2 * k * (2 * k - 1)) / 4;
    exponent[k - 1] = factor * secant[2 * k] * (above + below);
    for (int j = 0; j < k; ++j) weight[k] += Real(1) / k * exponent[j] * weight[k - 1 - j];
  }
  return weight;
}

/// B, then the coefficients of L⁻², L⁻⁴ … of the mean of the two sides. Odd powers vanish.
template <class Real>
Force<InverseSquares<Real>> singular_series(const Kinematics<PathSeries<Real>>& at, int terms,
                                            bool stationary) {
  using std::cos, std::sin, std::exp;
  using Complex = ComplexLanes<Real>;
  SingularField<Real> field(at, 2 * terms + 1, stationary);
  // The contour runs halfway to the singularity, and the trapezoidal rule converges as
  // e^{−4η·nodes}.
  const double eta = std::min(1.0, std::acosh(field.turning_mu()) / 2);
  const double efolds = 5 * terms - std::log(epsilon<Real>());
  const int wanted = 2 + static_cast<int>(std::min(400.0, efolds / (4 * eta)));
  const int nodes = (wanted + Complex::count - 1) / Complex::count * Complex::count;
  const Real growth = exp(Real(eta));
  const Complex i = Complex::from([](int) { return std::complex<Real>(0, 1); });

  Force<InverseSquares<Real>> sums;
  for (int node = 0; node < nodes; node += Complex::count) {  // a quarter; the rest mirrors it
    const Complex mu = Complex::from([&](int lane) {
      const Real theta = pi<Real>() * (2 * (node + lane) + 1) / (4 * nodes);
      return std::complex<Real>(cos(theta) * (growth + 1 / growth) / 2,
                                sin(theta) * (growth - 1 / growth) / 2);
    });
    const auto weight = harmonic_weight(mu);
    const auto orders = field.at(i * mu);
    for (std::size_t c = 0; c < 4; ++c) {
      const int derivatives = c == 0 ? 0 : 1;
      for (int k = 0; k <= terms; ++k) {
        Complex sum;
        for (int n = 0; n <= k; ++n) {
          sum += orders.data()[2 * n + derivatives].*Force<Complex>::components[c] * weight[k - n];
        }
        for (int lane = 0; lane < Complex::count; ++lane) {
          (sums.*sums.components[c])[k] += sum[lane].real() / (2 * pi<Real>() * nodes);
        }
      }
    }
  }
  return sums;
}

template <class Real>
Force<RegularizationParameters<Real>> regularization(const Kinematics<PathSeries<Real>>& at,
                                                     int terms, bool stationary) {
  auto series = singular_series(at, terms, stationary);
  Force<RegularizationParameters<Real>> parameters;
  for (std::size_t c = 0; c < 4; ++c) {
    InverseSquares<Real> rest = series.*series.components[c];
    auto& out = parameters.*parameters.components[c];
    out.b = rest[0];
    InverseSquares<Real> term(1);
    for (int n = 1; n <= terms; ++n) {  // each c_n term is the last over 4L² − 4n²
      term = term * InverseSquares<Real>(0, 1) / InverseSquares<Real>(4, -4 * n * n);
      out.c.push_back(rest[n] / term[n]);
      rest = rest - out.c.back() * term;
    }
  }
  // A is half of the jump, which is exact. This is that of the slope along an ingoing ray.
  const Real half_jump = -at.proper_rate[0] / (square(at.r[0]) * at.retreat[0]);
  parameters.t.a = -at.r_dot[0] / at.advance[0] * half_jump;
  parameters.r.a = half_jump + parameters.t.a / at.f[0];
  return parameters;
}

}  // namespace detail

/// A, B and c_1 … c_terms for Φ and its three derivatives, at the time t on any worldline.
template <class Real = double, Worldline<Real> Path>
Force<RegularizationParameters<Real>> regularization_parameters(const Path& path,
                                                                const std::type_identity_t<Real>& t,
                                                                int terms = 3) {
  detail::require(terms >= 0 && terms <= max_regularization_terms, "the number of terms is ", terms,
                  " but must be 0 to ", max_regularization_terms);
  detail::require(detail::is_finite(t), "the time is ", t, " but must be finite");
  const auto position = path.position(detail::PathSeries<Real>(t, 1));
  detail::check_timelike(t, position);
  return detail::regularization(detail::Kinematics(position), terms, false);
}

#ifdef CHEBWAVE_COMPILED
extern template Force<RegularizationParameters<double>> detail::regularization(
    const detail::Kinematics<detail::PathSeries<double>>&, int, bool);
extern template Force<RegularizationParameters<DoubleDouble>> detail::regularization(
    const detail::Kinematics<detail::PathSeries<DoubleDouble>>&, int, bool);
#endif

}  // namespace chebwave
