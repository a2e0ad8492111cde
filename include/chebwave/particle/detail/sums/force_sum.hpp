/// \file
/// Regularises and sums the l-modes of the force, with their errors.
#pragma once

#include "chebwave/particle/detail/sums/mode_sum.hpp"
#include "chebwave/particle/detail/sums/regular_sides.hpp"
#include "chebwave/particle/detail/sums/singular_parts.hpp"

namespace chebwave::detail {

/// One component at one point.
template <class Real>
struct ComponentSum {
  Real inside{};
  Real outside{};
  std::vector<Real> modes;  // the mean of the two sides, less B
  std::vector<TermError> errors;
  Tail tail;
};

/// What the modes after the last add by the first n of the c_n, and the error of that: what the
/// last of those adds, and what the residuals would.
template <class Real>
std::pair<Real, Tail> tail_by_orders(const ComponentSum<Real>& sum, const std::vector<Real>& c,
                                     int n, const OrbitScales& orbit) {
  const int lmax = static_cast<int>(sum.modes.size()) - 1;
  std::vector<double> residuals(sum.modes.size());
  for (int l = std::max(0, lmax - 3); l <= lmax; ++l) {
    Real residual = sum.modes.data()[l];
    for (int k = 1; k <= n; ++k) residual -= c.data()[k - 1] * tail_term<Real>(k, l);
    residuals.data()[l] = static_cast<double>(residual);
  }
  Real added = 0;
  Real last = 0;
  for (int k = 1; k <= n; ++k) added += last = c.data()[k - 1] * tail_term_sum<Real>(k, lmax);
  // The next term of the series falls as L^−(2n + 2), unless the series vanishes altogether.
  const double power_law = last == 0 ? 0 : std::exp(-(2 * n + 2) / (lmax + 1.0));
  Tail tail = tail_after(residuals, sum.errors, lmax, {power_law, radiation_cutoff(orbit)});
  tail.size += 0.5 * magnitude(last);
  return {added, tail};
}

/// The series in 1/L is asymptotic. Adds to `sum` the modes after the last, with as many c_n as
/// leave the least error.
template <class Real>
void add_tail(ComponentSum<Real>& sum, const RegularizationParameters<Real>& parameters,
              const OrbitScales& orbit) {
  const int lmax = static_cast<int>(sum.modes.size()) - 1;
  Real best = 0;
  for (int n = 1; n <= std::clamp(lmax - 1, 1, static_cast<int>(parameters.c.size())); ++n) {
    const auto [added, tail] = tail_by_orders(sum, parameters.c, n, orbit);
    if (n == 1 || tail.size < sum.tail.size) {
      sum.tail = tail;
      best = added;
    }
  }
  sum.inside += best;
  sum.outside += best;
}

/// How many ε of a mode its own rounding may leave.
inline constexpr double mode_round_off = 6;

template <class Real>
ComponentSum<Real> sum_component(const Terms<Real>& terms, std::size_t point, std::size_t c,
                                 const RegularizationParameters<Real>& parameters) {
  const auto part = Force<>::components[c];
  const ModeSumRegularizer<Real> regularizer({parameters.a, parameters.b});
  ComponentSum<Real> sum;
  for (const Term<Real>& term : terms) {
    const ForceTerm<Real>& mode = term.forces[point];
    const RegularSides sides(regularizer, term.l, mode, Force<Real>::components[c]);
    sum.inside += sides.inside;
    sum.outside += sides.outside;
    sum.modes.push_back(sides.mean());
    const double rounding =
        mode_round_off * epsilon<Real>() * magnitude(sides.mean() + parameters.b);
    sum.errors.push_back({mode.change.*part, term.gap_share * static_cast<double>(sides.gap()),
                          mode.floor.*part + rounding, mode.noise.*part});
  }
  return sum;
}

/// A tail above this share of the error allowed makes its point want more orders.
inline constexpr double wanting_share = 0.3;

/// Fills in the values, errors and modes of every point. Returns which want more orders.
template <class Real>
std::vector<bool> sum_forces(std::vector<ForcePoint<Real>>& points, const Terms<Real>& terms,
                             const SingularParts<Real>& parameters, const OrbitScales& orbit,
                             double tolerance, ErrorBudget& budget,
                             decltype(&add_tail<Real>) complete = add_tail<Real>) {
  for (auto& point : points) {
    point.modes.resize(terms.size());
    point.mode_errors.resize(terms.size());
  }
  std::vector<bool> wanting(points.size());
  double largest = 0;
  for (std::size_t c = 0; c < 4; ++c) {
    const auto component = Force<Real>::components[c];
    std::vector<ComponentSum<Real>> sums;
    // F_φ vanishes on a radial path, and is then measured against r F_r.
    largest = component == &Force<Real>::phi && !orbit.turns ? largest * orbit.r_min : 0;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const auto& singular = parameters[k].*Force<RegularizationParameters<Real>>::components[c];
      auto& sum = sums.emplace_back(sum_component(terms, k, c, singular));
      complete(sum, singular, orbit);
      points[k].inside.*component = sum.inside;
      points[k].outside.*component = sum.outside;
      points[k].value.*component = (sum.inside + sum.outside) / 2;
      for (std::size_t l = 0; l < terms.size(); ++l) {
        points[k].modes[l].*component = sum.modes[l];
        points[k].mode_errors[l].*Force<>::components[c] = sum.errors[l].total();
      }
      largest = std::max(largest, magnitude(points[k].value.*component));
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      points[k].error.*component = budget.add(sums[k].errors, sums[k].tail, tolerance * largest);
      if (sums[k].tail.size > wanting_share * tolerance * largest) wanting[k] = true;
    }
  }
  return wanting;
}

/// An orbit average. Its singular part averages to zero, so it needs no regularisation.
template <class Real>
Estimate<Real> sum_average(const Terms<Real>& terms, AverageTerm<Real> Term<Real>::*average,
                           const OrbitScales& orbit) {
  Real total = 0;
  std::vector<double> sizes;
  std::vector<TermError> errors;
  for (const Term<Real>& term : terms) {
    total += (term.*average).value;
    sizes.push_back(static_cast<double>((term.*average).value));
    errors.push_back((term.*average).error);
  }
  const Tail tail = tail_after(sizes, errors, terms.back().l, {0, radiation_cutoff(orbit)});
  return {total, combined_error(errors) + tail.size};
}

}  // namespace chebwave::detail
