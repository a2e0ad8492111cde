/// \file
/// Leaver's (1985) condition for a quasinormal mode.
#pragma once

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/kerr/detail/spheroidal_matrix.hpp"

namespace chebwave::detail {

/// One family of modes, at one spin of the hole. The spin weight is not positive.
struct ModeFamily {
  int spin;
  int l;
  int m;
  double a;
};

/// The radial solution that falls into the hole is a series Σ a_n ((r − r₊)/(r − r₋))ⁿ times an
/// outgoing wave, with α_n a_{n+1} + β_n a_n + γ_n a_{n−1} = 0. It converges at infinity only for a
/// mode. The coefficients are in the form of Cook and Zalutskiy (2014). Each lane has a frequency
/// of its own.
template <class Real>
class LeaverFraction {
  using Complex = ComplexLanes<Real>;
  using Rounded = std::complex<double>;
  static constexpr int tail_terms = 20;

 public:
  /// `shift` is the angular eigenvalue less its value without spin.
  LeaverFraction(const ModeFamily& family, const Complex& omega, const Complex& shift) {
    using std::sqrt;
    const Real a = family.a;
    const Real s = family.spin;
    const Real gap = 2 * sqrt(1 - a * a);
    const Complex i_omega = times_i(omega);
    const auto exponent = [&](const Real& r) {
      return Real(-1 / gap) * times_i(Real(2 * r) * omega - Complex(family.m * a));
    };
    const Complex xi = exponent(1 + gap / 2) - Complex(s);
    const Complex eta = exponent(1 - gap / 2);
    const Complex p = Real(gap / 2) * i_omega;
    const Complex alpha = Complex(1 + 2 * s) + xi + eta - Real(2) * i_omega;
    const Complex gamma = Complex(1 + s) + eta + eta;
    const Complex delta = Complex(1 + s) + xi + xi;
    const Complex mean = Real(0.5) * (gamma + delta);
    const Complex sigma = shift + Complex((family.l - family.spin) * (family.l + family.spin + 1)) +
                          Real(a * a - 8) * (omega * omega) + p * (alpha + alpha + gamma - delta) +
                          (Complex(1 + s) - mean) * (Complex(s) + mean);
    const Complex d2 = alpha + alpha - gamma;
    alpha_ = {delta, delta + Complex(1)};
    beta_ = {alpha * (Real(4) * p - delta) - sigma, Real(4) * p - d2 - delta};
    gamma_ = {alpha * (alpha - gamma + Complex(1)) - d2, d2 - Complex(1)};
    for (int lane = 0; lane < Complex::count; ++lane) {
      tails_.data()[lane] = lane > 1 ? tails_[1] : tail_series(lane);
    }
  }

  /// Row n of the recurrence over a_n, with a_{n−1} from below and a_{n+1} from the row `depth`
  /// above. Lanes after the second must repeat it.
  [[nodiscard]] Complex operator()(int n, int depth) const {
    const Complex above = ratio(n, depth);
    Complex below;
    for (int k = 0; k < n; ++k) below = rise(k, below);
    return row(n, below, above);
  }

  /// Every row vanishes at a mode, but has poles too. They are furthest away in the row that is
  /// least.
  [[nodiscard]] int best_row(int depth) const {
    const int last = depth / 2;
    std::vector<Complex> above(static_cast<std::size_t>(last) + 1, ratio(last, depth));
    for (int k = last; k > 0; --k) above.data()[k - 1] = fall(k, above.data()[k]);
    std::pair best{std::numeric_limits<double>::infinity(), 0};
    Complex below;
    for (int k = 0; k <= last; below = rise(k++, below)) {
      best = std::min(best, {lane_of(size_of(row(k, below, above.data()[k])), 0), k});
    }
    return best.second;
  }

  /// A depth from which the error of the tail reaches the first rows as about `accuracy`.
  [[nodiscard]] int depth_for(double accuracy, int least, int most) const {
    const auto& u = tails_[0];
    int depth = least;
    for (; depth < most; depth += depth / 3) {
      const double x = 1 / std::sqrt(depth);
      const double last =
          (std::abs(u[tail_terms]) * x + std::abs(u[tail_terms - 1])) * std::pow(x, tail_terms - 1);
      if (last < 0.1 && last * std::exp(2 * u[1].real() / x) < accuracy) break;
    }
    return depth;
  }

 private:
  using Quadratic = std::array<Complex, 2>;  // its two lower coefficients
  using Series = std::array<Rounded, tail_terms + 2>;

  static Complex at(const Quadratic& lower, int leading, int n) {
    return multiply_add(Complex(Real(n)), lower[1] + Complex(Real(leading * n)), lower[0]);
  }

  [[nodiscard]] Complex row(int n, const Complex& below, const Complex& above) const {
    return at(beta_, -2, n) + at(alpha_, 1, n) * above + at(gamma_, 1, n) * below;
  }
  /// a_n/a_{n+1} from a_{n−1}/a_n, and a_n/a_{n−1} from a_{n+1}/a_n.
  [[nodiscard]] Complex rise(int n, const Complex& below) const {
    return -(at(alpha_, 1, n) / multiply_add(at(gamma_, 1, n), below, at(beta_, -2, n)));
  }
  [[nodiscard]] Complex fall(int n, const Complex& above) const {
    return -(at(gamma_, 1, n) / multiply_add(at(alpha_, 1, n), above, at(beta_, -2, n)));
  }

  /// a_{n+1}/a_n.
  [[nodiscard]] Complex ratio(int n, int depth) const {
    Complex above = Complex::from([&, x = 1 / std::sqrt(depth)](int lane) {
      Rounded sum;
      for (int j = tail_terms; j >= 0; --j) sum = sum * x + tails_.data()[lane].data()[j];
      return convert<std::complex<Real>>(sum);
    });
    for (int k = depth; k > n; --k) above = fall(k, above);
    return above;
  }

  /// a_{n+1}/a_n = Σ u_k xᵏ with x = 1/√n, after Nollert (1993). Each u_k enters
  /// (α r_n + β) r_{n−1} + γ = 0 first at the order k + 1, with the factor 2u₁.
  [[nodiscard]] Series tail_series(int lane) const {
    const auto of = [&](const Quadratic& lower, std::size_t power) {
      return convert<Rounded>(lower[power][lane]);
    };
    Series u{};
    Series first{-2.0, 0, of(beta_, 1), 0, of(beta_, 0)};  // α r_n + β, over n²
    Series earlier{};                                      // r_{n−1}
    const auto add = [&](std::size_t k, const Rounded& value) {
      u[k] = value;
      first[k] += value;
      if (k + 2 < first.size()) first[k + 2] += value * of(alpha_, 1);
      if (k + 4 < first.size()) first[k + 4] += value * of(alpha_, 0);
      Rounded term = value;  // xᵏ (1 − x²)^(−k/2)
      for (std::size_t j = k; j < earlier.size(); j += 2) {
        earlier[j] += term;
        term *= static_cast<double>(j) / static_cast<double>(j - k + 2);
      }
    };
    add(0, 1);
    add(1, -std::sqrt(-of(alpha_, 1) - of(beta_, 1) - of(gamma_, 1)));
    for (std::size_t k = 2; k <= tail_terms; ++k) {
      Rounded known = k == 3 ? of(gamma_, 0) : 0;
      for (std::size_t j = 0; j <= k + 1; ++j) known += first[j] * earlier[k + 1 - j];
      add(k, -known / (2.0 * u[1]));
    }
    return u;
  }

  Quadratic alpha_;
  Quadratic beta_;
  Quadratic gamma_;
  std::array<Series, Complex::count> tails_;
};

/// The angular eigenvalue at a complex aω, less its value without spin.
template <class Real>
class AngularShift {
  using Complex = ComplexLanes<Real>;

 public:
  explicit AngularShift(const ModeFamily& family)
      : family_(family), matrix_(matrix_of(first_reach)) {}

  /// By Newton's method from `shift`, which must be near.
  Complex operator()(const Complex& c, Complex shift, double accuracy) {
    constexpr int most_passes = 12;
    const double size = largest(size_of(c));
    if (size == 0) return {};
    const int width =
        4 + static_cast<int>(size + std::log(accuracy) / std::log(size / (size + 12)) / 2);
    if (width > matrix_.reach()) matrix_ = matrix_of(2 * width);
    for (int pass = 0; pass < most_passes; ++pass) {
      allow_interruption();
      const Complex residual = matrix_.solve(c, shift, width);
      const Complex step = residual / matrix_.norm();
      shift += step;
      if (square(largest(size_of(step))) < accuracy / 64) break;
    }
    return shift;
  }

 private:
  static constexpr int first_reach = 12;

  [[nodiscard]] SpheroidalMatrix<Real, Complex> matrix_of(int reach) const {
    return {family_.spin, family_.m, [this](int) { return family_.l; }, reach};
  }

  ModeFamily family_;
  SpheroidalMatrix<Real, Complex> matrix_;
};

}  // namespace chebwave::detail
