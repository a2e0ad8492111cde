/// \file
/// Turns the l-modes of a retarded field into its regular part.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/scalar.hpp"
#include "chebwave/particle/results.hpp"

namespace chebwave {

/// Which limit is taken at the particle.
enum class Side { inside = -1, outside = 1 };

/// The singular part of one component's l-modes, with L = l + ½ and + for the outside:
/// ±A L + B + Σ_n c_n / Π_{k=1..n} ((2l + 1 − 2k)(2l + 1 + 2k)).
/// The paper's D is −c_1/(2√2). Each c_n term sums to zero over all l.
template <class Real = double>
struct RegularizationParameters {
  Real a{};               ///< A
  Real b{};               ///< B
  std::vector<Real> c{};  ///< c_1, c_2 …, as many as are known.
};

namespace detail {

/// The term that multiplies c_n.
template <class Real>
Real tail_term(int n, int l) {
  Real product = 1;
  for (int k = 1; k <= n; ++k) product *= (2 * l + 1 - 2 * k) * (2 * l + 1 + 2 * k);
  return 1 / product;
}

/// The sum of tail_term(n, l) over all l > lmax. The terms telescope.
template <class Real>
Real tail_term_sum(int n, int lmax) {
  return tail_term<Real>(n, lmax) * (lmax + 1) * (2 * lmax + 1 - 2 * n) /
         ((2 * n - 1) * (2 * lmax + 1));
}

/// The modes first … last, to which `terms` unknown c_n are fitted, from n = `lowest` on.
struct TailWindow {
  int lowest;
  int terms;
  int first;
  int last;
};

/// A least-squares fit is linear, and so is any total of what was fitted: Σ weight · sample. Each
/// function of the `basis` is given by its samples, and then its total. These are the weights of
/// least norm that give each total exactly.
template <class Real>
std::vector<Real> least_weights(std::vector<std::vector<Real>> basis) {
  const std::size_t size = basis.front().size() - 1;
  const auto dot = [&](const std::vector<Real>& a, const std::vector<Real>& b) {
    Real sum = 0;
    for (std::size_t i = 0; i < size; ++i) sum += a[i] * b[i];
    return sum;
  };
  std::vector<Real> weights(size, Real(0));
  for (auto term = basis.begin(); term != basis.end(); ++term) {
    for (int pass = 0; pass < 2; ++pass) {  // Gram–Schmidt needs a second to be orthogonal
      for (auto earlier = basis.begin(); earlier != term; ++earlier) {
        const Real share = dot(*term, *earlier) / dot(*earlier, *earlier);
        for (std::size_t i = 0; i <= size; ++i) (*term)[i] -= share * (*earlier)[i];
      }
    }
    const Real factor = term->back() / dot(*term, *term);
    for (std::size_t i = 0; i < size; ++i) weights[i] += factor * (*term)[i];
  }
  return weights;
}

/// The weights of the modes in the fitted terms, summed over all l > last.
template <class Real>
std::vector<Real> tail_weights(const TailWindow& window) {
  if (window.terms == 0)
    return std::vector<Real>(static_cast<std::size_t>(window.last - window.first) + 1, Real(0));
  std::vector<std::vector<Real>> basis;
  for (int n = window.lowest; n < window.lowest + window.terms; ++n) {
    std::vector<Real>& term = basis.emplace_back();
    for (int l = window.first; l <= window.last; ++l) term.push_back(tail_term<Real>(n, l));
    term.push_back(tail_term_sum<Real>(n, window.last));
  }
  return least_weights(std::move(basis));
}

}  // namespace detail

/// The mode-sum scheme for one component of the force.
template <class Real = double>
class ModeSumRegularizer {
 public:
  /// Subtracts these parameters.
  explicit ModeSumRegularizer(RegularizationParameters<Real> parameters)
      : parameters_(std::move(parameters)) {}

  /// ±A L + B, the part whose sum diverges.
  [[nodiscard]] Real divergent(int l, Side side) const {
    return static_cast<int>(side) * parameters_.a * (2 * l + 1) / 2 + parameters_.b;
  }

  /// The known c_n terms of one l.
  [[nodiscard]] Real known_tail(int l) const {
    Real sum = 0;
    for (auto n = static_cast<int>(parameters_.c.size()); n >= 1; --n) {
      sum += parameters_.c[static_cast<std::size_t>(n - 1)] * detail::tail_term<Real>(n, l);
    }
    return sum;
  }

  /// The plain sum of the modes l = 0, 1 …, which come less A and B, without their known tail.
  [[nodiscard]] Real sum(std::span<const Real> modes) const {
    Real total = 0;
    for (int l = 0; l < std::ssize(modes); ++l) total += modes.data()[l] - known_tail(l);
    return total;
  }

  /// sum(), plus the modes beyond the last from a least-squares fit of the next c_n. It fits as
  /// many as give the least error. That error is the spread over other windows of l and other
  /// numbers of terms, plus what the fit makes of the modes' own `errors`, if they are given.
  [[nodiscard]] Estimate<Real> fit(std::span<const Real> modes,
                                   std::span<const Real> errors = {}) const {
    using std::abs;
    detail::require(!modes.empty(), "there are no modes to sum; give l = 0 at least");
    detail::require(errors.empty() || errors.size() == modes.size(), "there are ", modes.size(),
                    " modes but ", errors.size(), " errors; give one for each, or none");
    const int lmax = static_cast<int>(modes.size()) - 1;
    const int lowest = static_cast<int>(parameters_.c.size()) + 1;

    // With too few modes for a fit, all that is known is the size of those seen.
    Estimate<Real> best = fit_window(modes, errors, {lowest, 0, 0, lmax});
    for (int l = 0; l <= lmax; ++l) {
      best.error += 2 * (abs(modes.data()[l]) + abs(known_tail(l)));
    }
    const int spare = std::max(1, lmax / 5);
    for (int terms = 1; terms <= most_terms; ++terms) {
      const int first = lmax + 1 - terms - spare;
      const int shift = std::max(1, lmax / 8);
      if (first - shift < lowest + terms) break;  // the series holds only for l well above n
      Estimate<Real> candidate = fit_window(modes, errors, {lowest, terms, first, lmax});
      const auto distance = [&](int other_terms, int from, int to) -> Real {
        return abs(fit_window(modes, {}, {lowest, other_terms, from, to}).value - candidate.value);
      };
      // The fit with one term fewer guards against the others agreeing by chance.
      candidate.error += distance(terms - 1, first, lmax) +
                         6 * std::max({distance(terms, first - shift, lmax - shift),
                                       distance(terms, first - shift, lmax),
                                       distance(terms + 1, first - 1, lmax)});
      if (candidate.error < best.error) best = candidate;
    }
    return best;
  }

 private:
  static constexpr int most_terms = std::numeric_limits<Real>::digits10 / 2 + 1;

  /// One fit, with the error that it inherits from the modes and from round-off.
  [[nodiscard]] Estimate<Real> fit_window(std::span<const Real> modes, std::span<const Real> errors,
                                          const detail::TailWindow& window) const {
    using std::abs;
    const std::vector<Real> weights = detail::tail_weights<Real>(window);
    Estimate<Real> total;
    for (int l = 0; l <= window.last; ++l) {
      const Real weight = l < window.first ? Real(1) : Real(1 + weights.data()[l - window.first]);
      const Real round_off = std::numeric_limits<Real>::epsilon() * abs(modes.data()[l]);
      total.value += weight * (modes.data()[l] - known_tail(l));
      total.error +=
          abs(weight) * (errors.empty() ? round_off : Real(round_off + errors.data()[l]));
    }
    return total;
  }

  RegularizationParameters<Real> parameters_;
};

}  // namespace chebwave
