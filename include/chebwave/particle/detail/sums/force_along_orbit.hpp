/// \file
/// Solves for the force at each point of an orbit, in one arithmetic.
#pragma once

#include "chebwave/particle/detail/sums/flux_sum.hpp"
#include "chebwave/particle/detail/sums/force_sum.hpp"
#include "chebwave/particle/detail/sums/monopole_bound.hpp"

namespace chebwave::detail {

/// Points at equal steps of the anomaly.
template <class Real>
std::vector<ForcePoint<Real>> orbit_points(const SourceOrbit<Real>& path, int count) {
  std::vector<ForcePoint<Real>> points(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) {
    ForcePoint<Real>& point = points.data()[k];
    point.chi = 2 * pi<Real>() * k / count;
    point.t = path.time_at(Real(k) / count);
    point.r = path.radius_at(Real(k) / count);
  }
  return points;
}

/// On a reversible orbit, the advanced field at t is the retarded one at −t, mirrored.
template <class Real>
void split_by_mirror(ForcePoint<Real>& point, const Force<Real>& mirror) {
  Force<Real>& conservative = point.conservative.emplace();
  Force<Real>& dissipative = point.dissipative.emplace();
  for (const auto c : Force<Real>::components) {
    const bool odd = c == &Force<Real>::t || c == &Force<Real>::phi;
    const Real advanced = odd ? Real(-(mirror.*c)) : mirror.*c;
    conservative.*c = (point.value.*c + advanced) / 2;
    dissipative.*c = (point.value.*c - advanced) / 2;
  }
}

template <class Real>
Attempt<SelfForce<Real>> solve_self_force(const ModeSource<Real, ForceJob>& source,
                                          const SelfForceOptions& options) {
  const OrbitScales& orbit = source.scales();
  const Method method = source.method();
  const double tolerance = options.tolerance.value_or(default_force_tolerance(method, orbit));
  const double aim = std::max(tolerance, reachable<Real>(method));
  // A tolerance is relative to the largest value along the orbit, which takes eight points to see.
  const int stride = source.circular() ? 1 : (options.points + 7) / options.points;
  const int count = source.circular() ? 1 : stride * options.points;
  auto points = orbit_points(source, count);
  const int guess = std::max(5, fewest_terms(aim, flux_ratio(orbit), 0.8));
  SingularParts<Real> parameters(
      [&](int k) { return Kinematics(source.series_at(Real(k) / count)); }, count,
      source.reversible(), source.circular(), options.threads);

  SelfForce<Real> result;
  const auto assess = [&](const Terms<Real>& terms) {
    ErrorBudget budget;
    double work = 0;
    for (const Term<Real>& term : terms) work += term.work;
    // With the last l fixed, orders are all that can shorten the tail.
    if (options.lmax || terms.back().l == l_limit(method))
      work = std::numeric_limits<double>::infinity();
    while (parameters.raise(sum_forces(points, terms, parameters, orbit, aim, budget), work))
      budget = {};
    const auto flux = sum_fluxes(terms, orbit, aim, false, budget);
    result = {method,
              flux.lmax,
              flux.digits,
              tolerance,
              false,
              {},
              flux.value,
              flux.error,
              sum_average(terms, &Term<Real>::energy_loss, orbit),
              sum_average(terms, &Term<Real>::angular_momentum_loss, orbit)};
    return budget;
  };
  const SumOutcome outcome =
      sum_modes<Real>({0, options.lmax.value_or(guess), options.lmax.has_value(), l_limit(method),
                       aim, options.threads, options.progress, source.terms({count}, aim)},
                      assess);
  for (std::size_t k = 0; k < points.size() && source.reversible(); ++k) {
    split_by_mirror(points[k], points[(points.size() - k) % points.size()].value);
  }
  for (std::size_t k = 0; k < points.size(); k += static_cast<std::size_t>(stride)) {
    result.points.push_back(std::move(points[k]));
  }
  if (result.lmax == 0) bound_by_monopole(result, orbit.r_min, orbit.fastest_turn);
  return attempt(std::move(result), outcome, tolerance);
}

}  // namespace chebwave::detail
