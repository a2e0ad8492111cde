/// \file
/// The tail of a mode sum whose series in 1/L diverges from its first terms on.
#pragma once

#include "chebwave/particle/detail/sums/force_sum.hpp"

namespace chebwave::detail {

/// Padé's approximant to Σ c_n shape(n), from an even number of terms, by Wynn's ε algorithm.
template <class Shape>
double resummed(const std::vector<double>& c, int terms, const Shape& shape) {
  std::vector<double> now{0};
  for (int n = 1; n <= terms; ++n) now.push_back(now.back() + c.data()[n - 1] * shape(n));
  std::vector<double> before(now.size() + 1);
  while (now.size() > 1) {
    for (std::size_t k = 0; k + 1 < now.size(); ++k)
      before[k] = before[k + 1] + 1 / (now[k + 1] - now[k]);
    before.resize(now.size() - 1);
    std::swap(before, now);
  }
  return now.front();
}

/// Near the horizon the series alternates and grows, so its approximants do far better than any
/// partial sum. This takes them if it is so; the last modes check them, as in add_tail().
inline void add_resummed_tail(ComponentSum<double>& sum,
                              const RegularizationParameters<>& parameters,
                              const OrbitScales& orbit) {
  const ComponentSum<double> bare = sum;
  add_tail(sum, parameters, orbit);
  const int lmax = static_cast<int>(sum.modes.size()) - 1;
  const int terms = static_cast<int>(parameters.c.size()) / 2 * 2;
  if (terms < 6 || lmax < terms + 4) return;
  std::vector<double> residuals = sum.modes;
  for (int l = lmax - 3; l <= lmax; ++l) {
    residuals.data()[l] -=
        resummed(parameters.c, terms, [&](int n) { return tail_term<double>(n, l); });
  }
  const auto beyond = [&](int n) { return tail_term_sum<double>(n, lmax); };
  const double added = resummed(parameters.c, terms, beyond);
  Tail tail = tail_after(residuals, sum.errors, lmax,
                         {std::exp(-4 / (lmax + 1.0)), radiation_cutoff(orbit)});
  tail.size += std::abs(added - resummed(parameters.c, terms - 2, beyond));
  if (!(tail.size < sum.tail.size)) return;
  sum.tail = tail;
  sum.inside = bare.inside + added;
  sum.outside = bare.outside + added;
}

}  // namespace chebwave::detail
