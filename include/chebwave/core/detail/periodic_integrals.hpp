/// \file
/// Integrals of even, periodic functions, as sine series.
#pragma once

#include <utility>
#include <vector>

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/core/detail/turn.hpp"

namespace chebwave::detail {

/// ∫₀ᵘ f = mean · u + Σ b_k sin ku, for Count functions f that are even and have the period 2π.
template <class Real, std::size_t Count>
class PeriodicIntegrals {
 public:
  /// `rates(u/2π)` gives the functions. If they are analytic for |Im u| < strip, the series hold to
  /// the relative error e^−efolds; an infinite strip means constants.
  template <class Rates>
  PeriodicIntegrals(double strip, double efolds, Rates rates) {
    const int count = std::isinf(strip) ? 1 : 3 + static_cast<int>((efolds + 5) / strip);
    std::vector<std::array<Real, Count>> sums(static_cast<std::size_t>(count));
    std::vector<Real> cosines;  // of πj/2count
    cosines.reserve(4 * sums.size());
    for (int j = 0; j < 4 * count; ++j) {
      cosines.push_back(j <= count       ? turn<Real>(Real(j) / (4 * count)).real()
                        : j <= 2 * count ? Real(-cosines.data()[2 * count - j])
                                         : cosines.data()[4 * count - j]);
    }
    for (int j = 1; j < 2 * count; j += 2) {  // the midpoint rule
      allow_interruption();
      const std::array<Real, Count> here = rates(Real(j) / (4 * count));
      for (int k = 0, index = 0; k < count; ++k, index += j) {
        if (index >= 4 * count) index -= 4 * count;
        for (std::size_t f = 0; f < Count; ++f)
          sums.data()[k][f] += here[f] * cosines.data()[index];
      }
    }
    for (int k = 0; k < count; ++k) {
      const Real scale = k == 0 ? Real(Real(1) / count) : Real(Real(2) / (k * count));
      for (Real& sum : sums.data()[k]) sum *= scale;
    }
    terms_ = std::move(sums);
  }

  [[nodiscard]] const Real& mean(std::size_t function) const { return terms_[0][function]; }

  /// The sums of sines, given the sine and cosine of u, which may be a complex double.
  template <class Number>
  [[nodiscard]] std::array<Number, Count> swings(const Number& sine, const Number& cosine) const {
    const Number twice = cosine + cosine;
    std::array<Number, Count> last{};  // Clenshaw's recurrence
    std::array<Number, Count> before{};
    for (std::size_t k = terms_.size() - 1; k > 0; --k) {
      for (std::size_t f = 0; f < Count; ++f) {
        const Number next = static_cast<RealOf<Number>>(terms_[k][f]) + twice * last[f] - before[f];
        before[f] = std::exchange(last[f], next);
      }
    }
    for (Number& sum : last) sum *= sine;
    return last;
  }

  /// The functions themselves, in double, given the cosine of u.
  [[nodiscard]] std::array<double, Count> rough_rates(double cosine) const {
    std::array<double, Count> last{};
    std::array<double, Count> before{};
    for (std::size_t k = terms_.size() - 1; k > 0; --k) {
      for (std::size_t f = 0; f < Count; ++f) {
        const double term = static_cast<double>(k) * static_cast<double>(terms_[k][f]);
        before[f] = std::exchange(last[f], term + 2 * cosine * last[f] - before[f]);
      }
    }
    for (std::size_t f = 0; f < Count; ++f)
      last[f] = static_cast<double>(mean(f)) + cosine * last[f] - before[f];
    return last;
  }

 private:
  std::vector<std::array<Real, Count>> terms_;  // the means, and then b_1, b_2 …
};

}  // namespace chebwave::detail
