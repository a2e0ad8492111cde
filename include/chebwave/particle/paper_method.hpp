/// \file
/// The self-force on a circular orbit by the scheme of Cañizares and Sopuerta (2009).
#pragma once

#include <algorithm>
#include <concepts>
#include <numeric>
#include <vector>

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/paper/paper_sum.hpp"

namespace chebwave {
namespace detail {

inline constexpr double paper_max_radius = 200;
inline constexpr int paper_min_degree = 8;
inline constexpr int paper_max_degree = 512;
inline constexpr int paper_max_domains = 200;
/// Multiply-adds in the derivatives: some hours of one core.
inline constexpr double paper_max_work = 2e14;

inline void check(const CircularCharge& charge, const PaperOptions& options) {
  require(charge.radius() <= paper_max_radius, "the radius is ", charge.radius(),
          " but the paper's method takes at most ", paper_max_radius, "; use the steady method");
  require(options.degree >= paper_min_degree && options.degree <= paper_max_degree,
          "the degree is ", options.degree, " but must be ", paper_min_degree, " to ",
          paper_max_degree, "; the paper has 50");
  if (const auto domains = options.domains) {
    require(*domains >= 2 && *domains <= paper_max_domains && *domains % 2 == 0,
            "the number of domains is ", *domains, " but must be even and 2 to ", paper_max_domains,
            "; leave it out to have it chosen");
  }
  require(options.lmax >= 0 && options.lmax <= max_l, "lmax is ", options.lmax,
          " but must be 0 to ", max_l, "; the paper has 20");
  if (const auto step = options.step) {
    require(*step > 0 && std::isfinite(*step), "the step is ", *step,
            " but must be positive and finite; leave it out to have it chosen");
  }
  if (options.filter) static_cast<void>(options.filter->factors(options.degree));
  check_threads(options.threads);
}

/// The modes l = 0 … lmax. All m of one l are one batch, and the l are shared among threads.
template <template <class, int> class Policy>
std::vector<PaperModes> solve_paper_modes(const CircularCharge& charge,
                                          const PaperOptions& options) {
  // A last vector register is filled up unless it would be nearly empty. The FFT takes a column at
  // a time, and gains nothing from that.
  const auto batch = [](int l) {
    const bool by_fft = std::is_same_v<Policy<double, dynamic>, FftDerivative<double, dynamic>>;
    return by_fft || 4 * ((l + 1) % lanes<double>) <= lanes<double> ? l + 1 : padded_batch(l + 1);
  };
  const typename PaperRun<Policy>::Domain domain(options.degree);
  std::vector<PaperRun<Policy>> runs;
  std::vector<double> work;
  for (int l = 0; l <= options.lmax; ++l) {
    const PaperPlan plan = plan_paper_run(charge, l, options);
    const double limit =
        runs.emplace_back(charge, domain, plan, Multipole::scalar(l).orders, options).step_limit();
    const double step = options.step.value_or(step_safety * limit);
    require(step <= limit, "the step ", step, " is unstable for l = ", l, ": it must be at most ",
            limit, "; leave it out to have it chosen");
    work.push_back(plan.until / step * RK4::stages * static_cast<double>(plan.edges.size() - 1) *
                   batch(l) * square(options.degree + 16));
  }
  const double total = std::accumulate(work.begin(), work.end(), 0.0);
  require(total <= paper_max_work, "these settings need ", std::ceil(total / paper_max_work),
          " times the most work allowed, which is some hours; lower the degree, the domains or "
          "lmax, lengthen the step, or use the steady method");

  std::vector<std::size_t> order(runs.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return work[a] > work[b]; });
  std::vector<PaperModes> modes(runs.size());
  int done = 0;
  parallel_for(
      options.lmax + 1, options.threads,
      [&](int task) {
        const std::size_t l = order.data()[task];
        modes[l] = runs[l].solve(batch(static_cast<int>(l)));
      },
      [&] {
        if (options.progress) options.progress(++done, options.lmax + 1);
      });
  return modes;
}

}  // namespace detail

/// The self-force on a unit scalar charge on the circular geodesic of this radius, 3 < r ≤ 200:
/// three fields on a finite grid in r*, nodal penalties, RK4 and the exponential filter.
///
/// It aims at no tolerance, and estimates the errors that its settings leave. The fluxes are the
/// waves' currents on the two sides of the particle. Throws InvalidInput before any work starts,
/// and BlowUp if an evolution does not stay bounded.
///
/// \tparam Real Only double. It lets a program compile this once, by explicit instantiation.
template <std::same_as<double> Real = double>
SelfForce<Real> paper_self_force(double radius, const PaperOptions& options = {}) {
  const CircularCharge charge(radius);
  detail::check(charge, options);
  const bool by_fft = options.derivative == Differentiation::fastest
                          ? detail::fft_is_faster(options.degree, padded_batch(1))
                          : options.derivative == Differentiation::fft;
  const auto modes = by_fft ? detail::solve_paper_modes<FftDerivative>(charge, options)
                            : detail::solve_paper_modes<MatrixDerivative>(charge, options);
  return detail::sum_paper_modes(charge, modes, options.fit_tail);
}

#ifdef CHEBWAVE_COMPILED
extern template SelfForce<double> paper_self_force<double>(double, const PaperOptions&);
#endif

}  // namespace chebwave
