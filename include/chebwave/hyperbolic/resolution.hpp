/// \file
/// Whether a grid is fine enough for a state.
#pragma once

#include <utility>
#include <vector>

#include "chebwave/hyperbolic/detail/spectrum_probe.hpp"
#include "chebwave/hyperbolic/first_order_system.hpp"

namespace chebwave {

/// How well one domain holds a state.
struct DomainResolution {
  int domain;    ///< Its index.
  double left;   ///< Its left edge.
  double right;  ///< Its right edge.
  double time;   ///< The time of the state.
  /// The largest Chebyshev coefficient in the top quarter of its spectrum, of any field or column,
  /// over the largest value of that column on the whole grid. NaN if the state is not finite.
  double error;
};

/// The resolution of each domain. It reads a quarter of the spectrum, and two coefficients at
/// least, because a filter removes the very last ones however poor the solution is.
template <class System>
std::vector<DomainResolution> resolution(const System& system, const typename System::State& u,
                                         const typename System::Real& t = 0) {
  using detail::larger, detail::magnitude;
  system.check(u);
  Column<double> scales = Column<double>::Constant(u.cols(), std::numeric_limits<double>::min());
  for (Eigen::Index n = 0; n < u.size() - system.variables(u).size(); ++n) {
    scales[n % u.cols()] = std::max(scales[n % u.cols()], magnitude(u.data()[n]));
  }
  const auto edges = system.grid_at(u, t).edges_at(t);
  std::vector<DomainResolution> report;
  for (int d = 0; d < system.grid().size(); ++d) {
    const auto& domain = system.grid().domain(d);
    const int degree = domain.degree();
    double error = 0;
    for (int f = 0; f < system.field_count(); ++f) {
      const auto coefficients = domain.to_coefficients(system.view(u, f, d));
      for (int n = detail::start_of_top(degree); n <= degree; ++n) {
        for (Eigen::Index k = 0; k < u.cols(); ++k) {
          error = larger(error, magnitude(coefficients(n, k)) / scales[k]);
        }
      }
    }
    report.push_back({d, static_cast<double>(edges.data()[d].x),
                      static_cast<double>(edges.data()[d + 1].x), static_cast<double>(t), error});
  }
  return report;
}

namespace detail {

/// Marks the observer of someone who watches the resolution, and so decides what a shock means.
template <class Observer>
struct ResolutionWatcher : Observer {};

template <class Observer>
inline constexpr bool watches_resolution = false;
template <class Observer>
inline constexpr bool watches_resolution<ResolutionWatcher<Observer>> = true;

}  // namespace detail

/// An observer for evolve(). It calls `warn(DomainResolution)` when a domain's error passes the
/// tolerance, and not again for that domain unless it has recovered. `warn` may throw to end the
/// run. It takes the place of evolve()'s own report of a shock.
template <class System, class Warn>
auto watch_resolution(const System& system, double tolerance, Warn warn) {
  detail::require(tolerance > 0, "the tolerance is ", tolerance, " but must be positive");
  auto observer = [system, tolerance, warn = std::move(warn),
                   poor = std::vector<bool>(static_cast<std::size_t>(system.grid().size()))](
                      const typename System::State& u, const typename System::Real& t) mutable {
    for (const DomainResolution& domain : resolution(system, u, t)) {
      const auto d = static_cast<std::size_t>(domain.domain);
      const bool was_poor = poor[d];
      poor[d] = !(domain.error <= tolerance);
      if (poor[d] && !was_poor) warn(domain);
    }
  };
  return detail::ResolutionWatcher<decltype(observer)>{std::move(observer)};
}

}  // namespace chebwave
