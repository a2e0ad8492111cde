/// \file
/// The field of a point charge at large l, as a WKB series that solves the wave equation.
#pragma once

#include <complex>
#include <vector>

#include "chebwave/core/lanes.hpp"
#include "chebwave/particle/results.hpp"
#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

/// With ε = 1/L and μ = m/L, let x = r − r_p along the ingoing ray of each time σ of the particle's
/// clock, which is regular at the horizon. Write P = ε ∂x ln ψ, Q = ε ∂σ ln ψ and
/// Z = ε (∂t + ∂r*) ln ψ = κP + 2Q/V̇, with κ = f − 2ṙ/V̇. On either side the wave equation is
///
///   Z P + ε ∂x Z = ε² (l(l + 1)/r² + 2/r³),        ∂x Q = ∂σ P,
///
/// and at x = 0 the jump fixes ψ = ε a Ȳ_lm:
///
///   a = −4π τ̇ / (r V̇ (Z₊ − Z₋)),        Q = −iμ φ̇ + ε ∂σ ln a.
///
/// The coefficient of εⁿ xᵏ, a series in σ, follows from earlier ones alone. Each derivative costs
/// one term, so all series are cut at a total degree in ε, x and σ.
template <class Real>
class SingularField {
  using Path = PathSeries<Real>;

 public:
  /// Each lane has a μ of its own.
  using Complex = ComplexLanes<Real>;

  /// Expands through ε^degree. A `stationary` worldline needs no series in σ.
  SingularField(const Kinematics<Path>& at, int degree, bool stationary)
      : degree_(degree), stationary_(stationary), at_(at), over_advance_(1 / at.advance) {
    const Path amplitude = -4 * pi<Real>() * at.proper_rate * over_advance_ / at.r;
    amplitude_ = amplitude[0];
    amplitude_rate_ = amplitude.derivative() / amplitude;
    const Path u = 1 / at.r;
    Path power = u;  // the coefficient of xᵏ in 1/r
    for (int k = 0; k <= degree; ++k) {
      const Path next = stationary ? Path(-power[0] * u[0]) : -(power * u);
      kappa_.push_back(k == 0 ? at.retreat * over_advance_ : -2 * power);
      leading_potential_.push_back(-(k + 1) * next);
      // ε² l(l + 1) = 1 − ε²/4
      second_potential_.push_back(leading_potential_.back() * ((k + 2) * u - Real(0.25)));
      power = next;
    }
    over_kappa_ = 1 / kappa_[0];
    barrier_ = kappa_[0] * leading_potential_[0];
    for (int n = 0; n <= degree; ++n) {
      for (int k = 0; k <= degree; ++k)
        offsets_.push_back(offsets_.back() + (n + k <= degree ? length(n, k) : 0));
    }
    storage_.resize(static_cast<std::size_t>(offsets_.back()) * 2 * kinds);
  }

  /// The μ at which a mode stops decaying away from the particle: the series' nearest singularity.
  [[nodiscard]] double turning_mu() const {
    return std::sqrt(magnitude(barrier_[0])) / magnitude(at_.phi_dot[0] * over_advance_[0]);
  }

  /// Entry n is the coefficient of εⁿ in Φ and ε∂Φ at the particle, in units of ε |Y_lm|², as the
  /// mean of the two sides.
  [[nodiscard]] std::vector<Force<Complex>> at(const Complex& i_mu) {
    std::fill(storage_.begin(), storage_.end(), Complex{});
    const auto size = static_cast<std::size_t>(degree_) + 1;
    Series q;  // Q/V̇ at x = 0
    Series radicand(barrier_);
    for (int j = 0; j < length(0, 0); ++j) q_[j] = -at_.phi_dot[j] * i_mu;
    add_product(&q[0], &over_advance_[0], &q_[0], length(0, 0));
    add_product(&radicand[0], &q[0], &q[0], length(0, 0));
    const Series root = stationary_ ? Series(sqrt(radicand[0])) : sqrt(radicand);
    const Series over_root = stationary_ ? Series(Complex(1) / root[0]) : Complex(1) / root;
    std::vector<Series> gap(size);  // Z₊ − Z₋ at x = 0, by orders of ε
    std::vector<Series> inverse_gap(size);
    std::vector<Complex> rates(size);  // Q there, now
    rates[0] = q_[0];
    for (int n = 0; n <= degree_; ++n) {
      if (n > 0) q = n == 1 ? Series(amplitude_rate_) : Series{};
      for (int i = 0; i < n && !stationary_; ++i) {
        const Series fall = -gap.data()[i].derivative();
        add_product(&q[0], &fall[0], &inverse_gap.data()[n - 1 - i][0], length(n, 0));
      }
      if (n > 0) rates.data()[n] = q[0];
      for (const int side : {-1, 1}) {
        if (n == 0) start(side, q, root);
        for (int k = n == 0 ? 1 : 0; n + k <= degree_; ++k) solve(side, n, k, q, over_root);
      }
      for (int j = 0; j < length(n, 0); ++j)
        gap.data()[n][j] = term(1, z, n, 0)[j] - term(-1, z, n, 0)[j];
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
        const Complex slope = Real(0.5) * (*term(1, p, i, 0) + *term(-1, p, i, 0));
        const Complex in_time = over_advance_[0] * (rates.data()[i] - at_.r_dot[0] * slope);
        orders.data()[n + i].t += field * in_time;
        orders.data()[n + i].r += field * (slope + 1 / at_.f[0] * in_time);
      }
    }
    return orders;
  }

 private:
  using Series = Taylor<Complex, path_terms>;
  enum Kind { p, z, kinds };

  /// How many terms in σ the coefficient of εⁿ xᵏ has.
  [[nodiscard]] int length(int n, int k) const { return stationary_ ? 1 : degree_ + 1 - n - k; }

  /// That series, inside (−1) or outside (+1).
  Complex* term(int side, Kind kind, int n, int k) {
    return storage_.data() + ((side + 1) / 2 * kinds + kind) * offsets_.back() +
           offsets_.data()[n * (degree_ + 1) + k];
  }

  /// The leading order: κP + Q/V̇ = ∓root, so that the field falls away on either side.
  void start(int side, const Series& q_over_advance, const Series& root) {
    Series numerator;
    for (int j = 0; j < length(0, 0); ++j) {
      numerator[j] = Real(-side) * root[j] - q_over_advance[j];
      term(side, z, 0, 0)[j] = Real(-side) * root[j] + q_over_advance[j];
    }
    add_product(term(side, p, 0, 0), &over_kappa_[0], &numerator[0], length(0, 0));
  }

  /// The equation is linear in each later P, with the coefficient ∓2 root.
  void solve(int side, int n, int k, const Series& q_at_particle, const Series& over_root) {
    const int count = length(n, k);
    for (int j = 0; j < count; ++j) {
      q_[j] = k == 0 ? Real(2) * q_at_particle[j] : Complex{};
      if (k > 0 && !stationary_) q_[j] = Real(2 * j + 2) / k * term(side, p, n, k - 1)[j + 1];
      Complex& excess = excess_[j];  // of the terms that are known
      excess = n == 0 ? Complex(-leading_potential_.data()[k][j])
                      : Real(k + 1) * term(side, z, n - 1, k + 1)[j];
      if (n == 2) excess += Complex(-second_potential_.data()[k][j]);
    }
    Complex* outgoing = term(side, z, n, k);
    add_product(outgoing, &over_advance_[0], &q_[0], count);
    for (int b = 1; b <= k; ++b)
      add_product(outgoing, &kappa_.data()[b][0], term(side, p, n, k - b), count);
    for (int a = 0; a <= n; ++a) {  // this P itself is still zero
      for (int b = 0; b <= k; ++b) {
        add_product(&excess_[0], term(side, z, a, b), term(side, p, n - a, k - b), count);
      }
    }
    for (int j = 0; j < count; ++j) excess_[j] = Real(0.5 * side) * excess_[j];
    add_product(term(side, p, n, k), &excess_[0], &over_root[0], count);
    add_product(outgoing, &kappa_[0][0], term(side, p, n, k), count);
  }

  template <class Number>
  static void add_product(Complex* sum, const Number* a, const Complex* b, int count) {
    for (int j = 0; j < count; ++j) {
      Complex total = sum[j];
      for (int i = 0; i <= j; ++i) total += a[i] * b[j - i];
      sum[j] = total;
    }
  }

  int degree_;
  bool stationary_;
  Kinematics<Path> at_;
  Path over_advance_;
  Real amplitude_;
  Path amplitude_rate_;
  Path over_kappa_;
  Path barrier_;
  std::vector<Path> kappa_;  // these three by powers of x
  std::vector<Path> leading_potential_;
  std::vector<Path> second_potential_;
  std::vector<int> offsets_{0};
  std::vector<Complex> storage_;
  Series q_;
  Series excess_;
};

}  // namespace chebwave::detail
