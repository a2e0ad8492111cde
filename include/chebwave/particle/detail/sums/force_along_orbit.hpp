/// \file
/// Solves for the force at each point of an orbit, in one arithmetic.
#pragma once

#include "chebwave/particle/detail/sums/flux_sum.hpp"
#include "chebwave/particle/detail/sums/force_sum.hpp"
#include "chebwave/particle/precision.hpp"

namespace chebwave::detail {

/// Points at equal steps of the anomaly.
template <class Real>
std::vector<ForcePoint<Real>> orbit_points(const Trajectory<Real>& path, int count) {
  std::vector<ForcePoint<Real>> points(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) {
    ForcePoint<Real>& point = points.data()[k];
    point.chi = 2 * pi<Real>() * k / count;
    point.t = path.time_at(Real(k) / count);
    point.r = path.template at<2>(point.t).r[0];
  }
  return points;
}

template <class Real>
std::vector<Force<RegularizationParameters<Real>>> regularization_along(
    const Trajectory<Real>& path, const std::vector<ForcePoint<Real>>& points, int threads) {
  const auto count = static_cast<int>(points.size());
  const int distinct = path.reversible() ? count / 2 + 1 : count;
  std::vector<Force<RegularizationParameters<Real>>> parameters(points.size());
  parallel_for(
      distinct, threads,
      [&](int k) {
        parameters.data()[k] = regularization(path.exactly_at(points.data()[k].t),
                                              max_regularization_terms, path.circular());
      },
      [] {});
  for (int k = distinct; k < count; ++k) {
    auto& mirror = parameters.data()[k] = parameters.data()[count - k];
    for (auto* odd : {&mirror.t, &mirror.phi}) {
      odd->a = -odd->a;
      odd->b = -odd->b;
      for (Real& c : odd->c) c = -c;
    }
  }
  return parameters;
}

/// On a reversible orbit, the advanced field at t is the retarded one at −t, mirrored.
template <class Real>
void split_by_time_reversal(std::vector<ForcePoint<Real>>& points) {
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Force<Real>& retarded = points[k].value;
    const Force<Real>& mirror = points[(points.size() - k) % points.size()].value;
    Force<Real>& conservative = points[k].conservative.emplace();
    Force<Real>& dissipative = points[k].dissipative.emplace();
    for (const auto c : Force<Real>::components) {
      const bool odd = c == &Force<Real>::t || c == &Force<Real>::phi;
      const Real advanced = odd ? Real(-(mirror.*c)) : mirror.*c;
      conservative.*c = (retarded.*c + advanced) / 2;
      dissipative.*c = (retarded.*c - advanced) / 2;
    }
  }
}

/// The monopole alone says nothing of the waves, but its field bounds the dipole's.
template <class Real>
void bound_by_monopole(SelfForce<Real>& result, std::vector<ForcePoint<Real>>& points,
                       const OrbitScales& orbit) {
  const double momentum = 1 / orbit.r_min;
  const double energy = momentum * orbit.fastest_turn;
  for (ForcePoint<Real>& point : points) {
    point.error.t += energy;
    point.error.phi += momentum;
  }
  for (std::size_t c = 0; c < 4; ++c)
    result.flux_error.*Fluxes<Real>::components[c] += c < 2 ? energy : momentum;
  result.energy_loss.error += energy;
  result.angular_momentum_loss.error += momentum;
}

/// The modes fall as r⁻², and F_r as r⁻⁵.
inline double force_per_mode(const OrbitScales& orbit) { return 0.1 * std::pow(orbit.r_min, -3); }

inline double default_force_tolerance(Method method, const OrbitScales& orbit) {
  const double tolerance = default_tolerance_along(method, orbit);
  if (method == Method::steady) return tolerance;
  const double round_off = std::pow(10.0, std::ceil(std::log10(1e-13 / force_per_mode(orbit))));
  return std::max(tolerance, std::min(round_off, 0.1));
}

template <class Real>
Attempt<SelfForce<Real>> solve_self_force(const ModeSource<Real>& source,
                                          const SelfForceOptions& options) {
  const Trajectory<Real>& path = *source.trajectory;
  const OrbitScales& orbit = path.scales();
  const double tolerance =
      options.tolerance.value_or(default_force_tolerance(source.method, orbit));
  const double aim = std::max(tolerance, reachable<Real>(source.method));
  // A tolerance is relative to the largest value along the orbit, which takes eight points to see.
  const int stride = path.circular() ? 1 : (options.points + 7) / options.points;
  auto points = orbit_points(path, path.circular() ? 1 : stride * options.points);
  Recording<Real> recording;
  for (const auto& point : points) recording.force_times.push_back(point.t);

  const int guess =
      std::max(5, static_cast<int>(0.8 * std::log(aim) / std::log(flux_ratio(orbit))));
  const auto parameters = regularization_along(path, points, options.threads);
  const auto ladder = [&](int l) {
    return ModeLadder<Real>(source, {Multipole::scalar(l)}, recording,
                            3 * aim * force_per_mode(orbit) / (l + 1));
  };

  SelfForce<Real> result;
  const auto assess = [&](const Ladders<Real>& ladders) {
    ErrorBudget budget;
    sum_forces(points, ladders, parameters, orbit, aim, budget);
    const auto flux = sum_fluxes(ladders, orbit, aim, false, budget);
    result = {
        source.method,
        flux.lmax,
        flux.digits,
        tolerance,
        false,
        {},
        flux.value,
        flux.error,
        sum_average(ladders, &ModeSolution<Real>::energy_loss, &Force<Real>::t, orbit),
        sum_average(ladders, &ModeSolution<Real>::angular_momentum_loss, &Force<Real>::phi, orbit)};
    return budget;
  };
  const auto budget =
      sum_modes<Real>({0, options.lmax.value_or(guess), options.lmax.has_value(),
                       l_limit(source.method), options.threads, options.progress, ladder},
                      assess);
  if (result.lmax == 0) bound_by_monopole(result, points, orbit);
  if (path.reversible()) split_by_time_reversal(points);
  for (std::size_t k = 0; k < points.size(); k += static_cast<std::size_t>(stride)) {
    result.points.push_back(std::move(points[k]));
  }
  return attempt(std::move(result), budget, tolerance, aim);
}

template <class Real>
SelfForce<double> self_force_in_double(const SelfForce<Real>& force) {
  const auto estimate = [](const Estimate<Real>& from) {
    return Estimate<>{static_cast<double>(from.value),
                      magnitude(from.error) + 2 * epsilon<double>() * magnitude(from.value)};
  };
  SelfForce<double> result{force.method,
                           force.lmax,
                           force.digits,
                           force.tolerance,
                           force.converged,
                           {},
                           rounded(force.flux),
                           rounded_error(force.flux_error, force.flux),
                           estimate(force.energy_loss),
                           estimate(force.angular_momentum_loss)};
  for (const ForcePoint<Real>& point : force.points) {
    ForcePoint<double>& out =
        result.points.emplace_back(ForcePoint<double>{static_cast<double>(point.chi),
                                                      static_cast<double>(point.t),
                                                      static_cast<double>(point.r),
                                                      rounded(point.value),
                                                      rounded_error(point.error, point.value),
                                                      rounded(point.inside),
                                                      rounded(point.outside),
                                                      {},
                                                      {},
                                                      {}});
    if (point.conservative) out.conservative = rounded(*point.conservative);
    if (point.dissipative) out.dissipative = rounded(*point.dissipative);
    for (const auto& mode : point.modes) out.modes.push_back(rounded(mode));
  }
  return result;
}

}  // namespace chebwave::detail
