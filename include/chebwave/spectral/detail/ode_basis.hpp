/// \file
/// The solutions of a linear second-order equation on one Chebyshev domain.
///
/// Integrated twice, p u″ + q u′ + s u = 0 is  p u + ∫(q − 2p′)u + ∬(p″ − q′ + s)u = linear.
/// With x = c + h cos θ, expand u, P = p, Q = h(q − 2p′) and Z = h²(p″ − q′ + s) in e^{ikθ}. Rows
/// k ≥ 2 are then free of the constants of integration, and banded: column k + j holds
///
///   P_j + (Q_{j+1} − Q_{j−1})/2k + Z_{j+2}/4k(k − 1) − Z_j/2(k² − 1) + Z_{j−2}/4k(k + 1).
///
/// Elimination from the last row upward gives each coefficient from those below it. As in Miller's
/// recurrence, that keeps the relative accuracy of small ones, and needs no search for pivots.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <vector>

#include "chebwave/core/lanes.hpp"

namespace chebwave::detail {

/// The rows of one equation on one domain. The polynomials have P, Q and S coefficients.
template <class Real, int P, int Q, int S>
class OdeRows {
  using Complex = ComplexLanes<Real>;
  static constexpr int q_size = std::max(Q, P - 1);
  static constexpr int z_size = std::max({S, Q - 1, P - 2});

 public:
  /// The diagonals on each side of the main one.
  static constexpr int band = std::max({P - 1, q_size, z_size + 1});
  /// 1/2k, 1/4k(k − 1), −1/2(k² − 1) and 1/4k(k + 1).
  using Weights = std::array<Real, 4>;

  template <class Ode>
  OdeRows(const Ode& ode, const Lanes<Real>& center, const Lanes<Real>& half) {
    const auto at = [](const auto& polynomial, int k) {
      return k < std::ssize(polynomial) ? polynomial.data()[k] : Complex{};
    };
    expand(p_, center, half, [&](int k) { return at(ode.p, k); });
    expand(q_, center, half,
           [&](int k) { return half * (at(ode.q, k) - Real(2 * k + 2) * at(ode.p, k + 1)); });
    expand(z_, center, half, [&](int k) {
      return Lanes<Real>(half * half) *
             (at(ode.s, k) + Real(k + 1) * (Real(k + 2) * at(ode.p, k + 2) - at(ode.q, k + 1)));
    });
    for (int j = band; j >= 0; --j) q_gap_.data()[j] = at(q_, j + 1) - at(q_, std::abs(j - 1));
  }

  /// Column k + j of row k.
  [[nodiscard, gnu::always_inline]] Complex entry(int j, const Weights& weights) const {
    const int distance = std::abs(j);
    Complex sum = distance < P ? p_.data()[distance] : Complex{};
    if (j > 0 && distance <= q_size) sum += weights[0] * q_gap_.data()[distance];
    if (j < 0 && distance <= q_size) sum = sum - weights[0] * q_gap_.data()[distance];
    if (std::abs(j + 2) < z_size) sum += weights[1] * z_.data()[std::abs(j + 2)];
    if (distance < z_size) sum += weights[2] * z_.data()[distance];
    if (std::abs(j - 2) < z_size) sum += weights[3] * z_.data()[std::abs(j - 2)];
    return sum;
  }

 private:
  /// Horner's rule for Σ coefficient(k) (c + h cos θ)ᵏ, in the terms e^{ijθ} with j ≥ 0.
  template <std::size_t Size, class Coefficient>
  static void expand(std::array<Complex, Size>& series, const Lanes<Real>& center,
                     const Lanes<Real>& half, Coefficient coefficient) {
    constexpr int size = static_cast<int>(Size);
    const Lanes<Real> quarter = half * Real(0.5);
    std::array<Complex, Size + 1> sum{};
#pragma GCC unroll 8
    for (int k = size - 1; k >= 0; --k) {
      Complex below = sum[1];
#pragma GCC unroll 8
      for (int j = 0; j < size - k; ++j) {
        const Complex here = sum.data()[j];
        sum.data()[j] = center * here + quarter * (below + sum.data()[j + 1]);
        below = here;
      }
      sum[0] += coefficient(k);
    }
    std::copy_n(sum.begin(), Size, series.begin());
  }

  std::array<Complex, P> p_;
  std::array<Complex, q_size> q_;
  std::array<Complex, z_size> z_;
  std::array<Complex, band + 1> q_gap_;  // Q_{j+1} − Q_{j−1}
};

/// Holds the coefficients a_k of u = a_0 + 2 Σ a_k T_k for the solutions of one domain.
template <class Real>
class OdeBasis {
  using Complex = ComplexLanes<Real>;

 public:
  /// With Count = 2, the solutions whose (a_0, a_1) are (1, 0) and (0, 1). With Count = 1, the one
  /// with a_0 = 1 that is smooth where p vanishes at an end: each row then fixes the column before.
  template <int Count, class Rows>
  void solve(const Rows& rows, int degree) {
    constexpr int lower = Rows::band - 2 + Count;
    eliminate<Count>(rows, degree);
    for (int which = 0; which < Count; ++which) {
      std::vector<Complex>& series = series_.data()[which];
      if (std::ssize(series) <= degree) series.resize(static_cast<std::size_t>(degree) + 1);
      series[0] = Real(1 - which);
      series[1] = Real(which);
    }
    std::array<std::array<Complex, lower>, Count> recent{};  // a_{k−1}, a_{k−2} …
    for (int which = 0; which < Count; ++which) recent.data()[which][Count - 1 - which] = Real(1);
    Rough<Real> steepest{};
    for (int k = Count; k <= degree; ++k) {
      const Complex* ratios = &ratios_.data()[k * lower];
      steepest = larger(steepest, size_of(ratios[0]));
#pragma GCC unroll 2
      for (int which = 0; which < Count; ++which) {
        Complex* last = recent.data()[which].data();
        Complex sum = ratios[lower - 1] * last[lower - 1];
#pragma GCC unroll 8
        for (int i = lower - 2; i >= 0; --i) {
          sum = multiply_add(ratios[i], last[i], sum);
          last[i + 1] = last[i];
        }
        series_.data()[which].data()[k] = last[0] = sum;
      }
    }
    steepest_ = steepest;
  }

  [[nodiscard]] const Complex* series(int which) const { return series_.data()[which].data(); }
  /// The largest ratio of a coefficient to the last. A small pivot shows here, and costs digits.
  [[nodiscard]] const Rough<Real>& steepest() const { return steepest_; }

 private:
  /// Finds the ratios of a_k = Σ_i ratios[k][i] a_{k−1−i}.
  template <int Count, class Rows>
  void eliminate(const Rows& rows, int degree) {
    constexpr int band = Rows::band;
    constexpr int shift = 2 - Count;
    constexpr int lower = band - shift;
    extend_weights(degree + shift);
    const auto size = static_cast<std::size_t>(degree + shift + band + 1) * lower;
    if (ratios_.size() < size) ratios_.resize(size);
    Complex* ratios = ratios_.data();
    std::fill(ratios + (degree + 1) * lower, ratios + size, Complex{});

    for (int k = degree + shift; k >= 2; --k) {
      std::array<Complex, 2 * band + 1> storage;
      Complex* row = storage.data() + band;
      const auto& weights = weights_.data()[k];
#pragma GCC unroll 32
      for (int j = -band; j <= band; ++j) row[j] = rows.entry(j, weights);
#pragma GCC unroll 16
      for (int first = 2; first < band; ++first) {  // a_{−k} = a_k
        if (k != first) continue;
#pragma GCC unroll 16
        for (int j = -band; j < -first; ++j) {
          row[-j - 2 * first] += row[j];
          row[j] = Complex{};
        }
      }
#pragma GCC unroll 16
      for (int j = band; j > -shift; --j) {
#pragma GCC unroll 16
        for (int i = 0; i < lower; ++i) {
          row[j - 1 - i] = multiply_add(row[j], ratios[(k + j) * lower + i], row[j - 1 - i]);
        }
      }
      const Complex pivot = conj(row[-shift]);
      const Lanes<Real> scale = -1 / (pivot.real * pivot.real + pivot.imag * pivot.imag);
#pragma GCC unroll 16
      for (int i = 0; i < lower; ++i) {
        ratios[(k - shift) * lower + i] = scale * (row[-shift - 1 - i] * pivot);
      }
    }
  }

  void extend_weights(int last) {
    for (auto k = static_cast<int>(weights_.size()); k <= last; ++k) {
      const Real n = std::max(k, 2);
      weights_.push_back(
          {1 / (2 * n), 1 / (4 * n * (n - 1)), -1 / (2 * (n * n - 1)), 1 / (4 * n * (n + 1))});
    }
  }

  std::vector<std::array<Real, 4>> weights_;
  std::vector<Complex> ratios_;
  std::array<std::vector<Complex>, 2> series_;
  Rough<Real> steepest_{};
};

}  // namespace chebwave::detail
