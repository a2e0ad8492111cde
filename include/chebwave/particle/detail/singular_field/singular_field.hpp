/// \file
/// The field of a point charge at large l, as a WKB series that solves the wave equation.
#pragma once

#include <complex>
#include <vector>

#include "chebwave/core/lanes.hpp"
#include "chebwave/particle/results.hpp"
#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

/// With ε = 1/L, μ = m/L and x = r* − r*_p(t), write P = ε ∂x ln ψ and Q = ε ∂t ln ψ at fixed x,
/// and G = Q − vP for the same at fixed r*. On either side of the particle the wave equation is
///
///   (P + G)(P − G) = ε²V − ε (∂x P − ∂t G + v ∂x G),        ∂x Q = ∂t P,
///
/// and at x = 0 the jump fixes ψ = ε a Ȳ_lm:
///
///   a = −4π / (r u^t (1 − v²)(P₊ − P₋)),        Q = −iμ dφ/dt + ε ∂t ln a.
///
/// The coefficient of εⁿ xᵏ, a series in t, follows from earlier ones alone. Each derivative costs
/// one term, so all series are cut at a total degree in ε, x and t.
template <class Real>
class SingularField {
  using Path = PathSeries<Real>;

 public:
  /// Each lane has a μ of its own.
  using Complex = ComplexLanes<Real>;

  /// Expands through ε^degree. A `stationary` worldline needs no series in t.
  SingularField(const Position<Path>& position, int degree, bool stationary)
      : degree_(degree), stationary_(stationary), at_(position) {
    const Path contraction = 1 - square(at_.v);
    const Path amplitude = -4 * pi<Real>() * at_.proper_rate / (at_.r * contraction);
    amplitude_ = amplitude[0];
    amplitude_rate_ = amplitude.derivative() / amplitude;
    over_contraction_ = 1 / contraction;
    // ε²V = f/r² + ε² f (2/r³ − 1/4r²), because ε² l(l + 1) = 1 − ε²/4.
    leading_potential_ = expand_in_x({0, 0, 1, -2});
    second_potential_ = expand_in_x({0, 0, Real(-0.25), Real(2.5), -4});
    barrier_ = contraction * leading_potential_[0];
    for (int n = 0; n <= degree; ++n) {
      for (int k = 0; k <= degree; ++k)
        offsets_.push_back(offsets_.back() + (n + k <= degree ? length(n, k) : 0));
    }
    storage_.resize(static_cast<std::size_t>(offsets_.back()) * 2 * kinds);
  }

  /// The μ at which a mode stops decaying away from the particle: the series' nearest singularity.
  [[nodiscard]] double turning_mu() const {
    return std::sqrt(magnitude(barrier_[0])) / magnitude(at_.phi_dot[0]);
  }

  /// Entry n is the coefficient of εⁿ in Φ and ε∂Φ at the particle, in units of ε |Y_lm|², as the
  /// mean of the two sides.
  [[nodiscard]] std::vector<Force<Complex>> at(const Complex& i_mu) {
    std::fill(storage_.begin(), storage_.end(), Complex{});
    const auto size = static_cast<std::size_t>(degree_) + 1;
    Series q;
    Series radicand(barrier_);
    for (int j = 0; j < length(0, 0); ++j) q[j] = -at_.phi_dot[j] * i_mu;
    add_product(&radicand[0], &q[0], &q[0], length(0, 0));
    const Series root = stationary_ ? Series(sqrt(radicand[0])) : sqrt(radicand);
    const Series over_root = stationary_ ? Series(Complex(1) / root[0]) : Complex(1) / root;
    std::vector<Series> gap(size);  // P₊ − P₋ at x = 0, by orders of ε
    std::vector<Series> inverse_gap(size);
    for (int n = 0; n <= degree_; ++n) {
      if (n > 0) q = n == 1 ? Series(amplitude_rate_) : Series{};
      for (int i = 0; i < n && !stationary_; ++i) {
        const Series fall = -gap.data()[i].derivative();
        add_product(&q[0], &fall[0], &inverse_gap.data()[n - 1 - i][0], length(n, 0));
      }
      for (const int side : {-1, 1}) {
        if (n == 0) start(side, q, root);
        for (int k = n == 0 ? 1 : 0; n + k <= degree_; ++k) solve(side, n, k, q, over_root);
      }
      for (int j = 0; j < length(n, 0); ++j)
        gap.data()[n][j] = term(1, p, n, 0)[j] - term(-1, p, n, 0)[j];
      if (n == 0) {
        inverse_gap[0] = stationary_ ? Series(Complex(1) / gap[0][0]) : Complex(1) / gap[0];
        continue;
      }
      Series known;
      for (int i = 1; i <= n; ++i)
        add_product(&known[0], &gap.data()[i][0], &inverse_gap.data()[n - i][0], length(n, 0));
      for (int j = 0; j < length(n, 0); ++j) known[j] = -known[j];
      add_product(&inverse_gap.data()[n][0], &known[0], &inverse_gap[0][0], length(n, 0));
    }

    std::vector<Force<Complex>> orders(size);
    for (int n = 0; n <= degree_; ++n) {
      const Complex field = amplitude_ / at_.r[0] * inverse_gap.data()[n][0];
      orders.data()[n].field = field;
      orders.data()[n].phi = i_mu * field;
      if (n < degree_) orders.data()[n + 1].r += -1 / at_.r[0] * field;
      for (int i = 0; n + i <= degree_; ++i) {
        orders.data()[n + i].t += Real(0.5) * field * (*term(1, g, i, 0) + *term(-1, g, i, 0));
        orders.data()[n + i].r +=
            1 / (2 * at_.f[0]) * field * (*term(1, p, i, 0) + *term(-1, p, i, 0));
      }
    }
    return orders;
  }

 private:
  using Series = Taylor<Complex, path_terms>;
  enum Kind { p, g, p_plus_g, p_minus_g, kinds };

  /// How many terms in t the coefficient of εⁿ xᵏ has.
  [[nodiscard]] int length(int n, int k) const { return stationary_ ? 1 : degree_ + 1 - n - k; }

  /// That series, inside (−1) or outside (+1).
  Complex* term(int side, Kind kind, int n, int k) {
    return storage_.data() + ((side + 1) / 2 * kinds + kind) * offsets_.back() +
           offsets_.data()[n * (degree_ + 1) + k];
  }

  /// The leading order: (1 − v²) P + vQ = ∓root, so that the field falls away on either side.
  void start(int side, const Series& q, const Series& root) {
    Series numerator;
    add_product(&numerator[0], &at_.v[0], &q[0], length(0, 0));
    for (int j = 0; j < length(0, 0); ++j) numerator[j] = Real(-side) * root[j] - numerator[j];
    add_product(term(side, p, 0, 0), &over_contraction_[0], &numerator[0], length(0, 0));
    complete(side, 0, 0, q);
  }

  /// The equation is linear in each later P, with the coefficient ∓2 root.
  void solve(int side, int n, int k, const Series& q_at_particle, const Series& over_root) {
    const int count = length(n, k);
    for (int j = 0; j < count; ++j) {
      q_[j] = k == 0 ? q_at_particle[j] : Complex{};
      if (k > 0 && !stationary_) q_[j] = Real(j + 1) / k * term(side, p, n, k - 1)[j + 1];
      Complex& excess = excess_[j];  // of the terms that are known
      excess = Complex{};
      if (n == 0) excess = Complex(-leading_potential_.data()[k][j]);
      if (n == 2) excess = Complex(-second_potential_.data()[k][j]);
      if (n == 0) continue;
      Complex slope = term(side, p, n - 1, k + 1)[j];
      for (int i = 0; i <= j; ++i) slope += at_.v[i] * term(side, g, n - 1, k + 1)[j - i];
      excess += Real(k + 1) * slope;
      if (!stationary_) excess += Real(-j - 1) * term(side, g, n - 1, k)[j + 1];
    }
    for (int a = 0; a <= n; ++a) {  // this term itself is still zero
      for (int b = 0; b <= k; ++b) {
        add_product(&excess_[0], term(side, p_plus_g, a, b), term(side, p_minus_g, n - a, k - b),
                    count);
      }
    }
    for (int j = 0; j < count; ++j) excess_[j] = Real(-0.5) * excess_[j];
    add_product(&excess_[0], term(side, g, 0, 0), &q_[0], count);
    for (int j = 0; j < count; ++j) excess_[j] = Real(-side) * excess_[j];
    add_product(term(side, p, n, k), &excess_[0], &over_root[0], count);
    complete(side, n, k, q_);
  }

  /// From P and Q, the other three series.
  void complete(int side, int n, int k, const Series& q) {
    const Complex* slope = term(side, p, n, k);
    Complex* rate = term(side, g, n, k);
    add_product(rate, &at_.v[0], slope, length(n, k));
    for (int j = 0; j < length(n, k); ++j) {
      rate[j] = q[j] - rate[j];
      term(side, p_plus_g, n, k)[j] = slope[j] + rate[j];
      term(side, p_minus_g, n, k)[j] = slope[j] - rate[j];
    }
  }

  template <class Number>
  static void add_product(Complex* sum, const Number* a, const Complex* b, int count) {
    for (int j = 0; j < count; ++j) {
      Complex total = sum[j];
      for (int i = 0; i <= j; ++i) total += a[i] * b[j - i];
      sum[j] = total;
    }
  }

  /// The coefficients of xᵏ in a polynomial of u = 1/r, by d(uⁿ)/dr* = −n uⁿ⁺¹ (1 − 2u).
  [[nodiscard]] std::vector<Path> expand_in_x(std::vector<Real> polynomial) const {
    const Path u = 1 / at_.r;
    std::vector<Path> coefficients;
    for (int k = 0; k <= degree_; ++k) {
      Path value;
      std::vector<Real> derivative(polynomial.size() + 2);
      for (auto n = static_cast<int>(polynomial.size()) - 1; n >= 0; --n) {
        const Real& c = polynomial.data()[n];
        value = stationary_ ? Path(value[0] * u[0] + c) : value * u + c;
        derivative.data()[n + 1] -= n * c / (k + 1);
        derivative.data()[n + 2] += 2 * n * c / (k + 1);
      }
      coefficients.push_back(value);
      polynomial = derivative;
    }
    return coefficients;
  }

  int degree_;
  bool stationary_;
  Kinematics<Path> at_;
  Real amplitude_;
  Path amplitude_rate_;
  Path over_contraction_;
  Path barrier_;
  std::vector<Path> leading_potential_;
  std::vector<Path> second_potential_;
  std::vector<int> offsets_{0};
  std::vector<Complex> storage_;
  Series q_;
  Series excess_;
};

}  // namespace chebwave::detail
