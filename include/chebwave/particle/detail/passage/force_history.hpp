/// \file
/// Sums the force at given times of a worldline that does not repeat.
#pragma once

#include "chebwave/particle/detail/passage/passage_plan.hpp"
#include "chebwave/particle/detail/sums/force_along_orbit.hpp"
#include "chebwave/particle/detail/sums/resummed_tail.hpp"
#include "chebwave/particle/encounter_results.hpp"

namespace chebwave::detail {

/// Near the horizon f = 1 − 2/r has lost its digits, and F_r grows as 1/f. V − t still has them.
template <class Series>
Kinematics<Series> kinematics_at(const Motion<Series>& at, double t) {
  Kinematics kinematics(at);
  if (at.r[0] < 3) kinematics.f[0] = 1 / (1 + 2 / height_above_horizon(at.advanced[0] - t));
  return kinematics;
}

/// Further l would take minutes there, and gain little.
inline constexpr int last_l_near_horizon = 48;

/// The force at each time t.
inline ForceHistory solve_force_history(const Course& course, const std::vector<double>& times,
                                        const SelfForceOptions& options) {
  std::vector<double> clocks;
  std::vector<Kinematics<Taylor<double, 2>>> places;
  ForceHistory result;
  for (const double t : times) {
    const auto at = course.place(clocks.emplace_back(course.clock(t)));
    places.push_back(kinematics_at(at, t));
    result.points.push_back({.chi = at.phi[0],
                             .t = t,
                             .r = std::max(2.0, at.r[0]),
                             .value = {},
                             .error = {},
                             .inside = {},
                             .outside = {},
                             .conservative = {},
                             .dissipative = {},
                             .modes = {}});
  }
  const Interval span{*std::min_element(clocks.begin(), clocks.end()),
                      *std::max_element(clocks.begin(), clocks.end())};
  const OrbitScales orbit = scales_near(course, span);
  // Within the light ring, the sum over l converges the more slowly the faster the particle turns.
  double across2 = 0;
  for (const auto& at : places) {
    if (at.r[0] < 3)
      across2 = std::max(across2, square(at.r[0] * at.phi_dot[0] / at.proper_rate[0]));
  }
  const double affordable = std::min(0.1, std::pow(10.0, std::ceil(3.5 * std::sqrt(across2)) - 6));
  const double tolerance =
      options.tolerance.value_or(std::max(default_passage_tolerance(orbit, 0.7), affordable));
  const int limit = across2 > 0 ? last_l_near_horizon : l_limit(Method::evolve);
  const double aim = std::max(tolerance, finest_passage);
  // The modes fall as r⁻², and the force of a fly-by as v²/r³.
  const double per_mode = std::max(force_per_mode(orbit), 0.02 * *orbit.speed2 / orbit.r_min);

  const auto solvers = [&](int l) {
    const auto read = [&, l](int rung) {
      const double accuracy = 3 * aim * per_mode / (l + 1);
      const PassagePlan plan =
          plan_passage(course, {.particle = span}, {l, accuracy, accuracy / 10, rung, true});
      const Readings readings =
          Passage(multipoles_on(course, Field::scalar, l).front(), plan).run();
      History<6>::Reader reader(readings.particle);
      std::vector<SideModes<double>> modes;
      for (std::size_t k = 0; k < clocks.size(); ++k) {
        const auto [inside, outside] = traces_from(reader(clocks[k]), places[k].phi_dot[0]);
        modes.push_back(side_modes(places[k], inside, outside));
      }
      return modes;
    };
    return ladder(l, read, [&, l](const auto& coarse, const auto& fine) {
      Term<double> term;
      for (std::size_t k = 0; k < fine.size(); ++k) {
        Force<> sizes = natural_sizes(fine[k], l);
        sizes.t *= places[k].f[0];
        auto& force = term.forces.emplace_back(
            ForceTerm<double>{fine[k].inside, fine[k].outside, {}, {}, {}});
        for (const auto c : Force<>::components) {
          force.change.*c = fine[k].upwind.*c - coarse[k].upwind.*c;
          force.noise.*c = passage_round_off * sizes.*c;
        }
      }
      return term;
    });
  };
  SingularParts<double> parameters(
      [&](int k) { return kinematics_at(course.series(clocks.data()[k]), times.data()[k]); },
      static_cast<int>(times.size()), false, false, options.threads);
  const auto assess = [&](const Terms<double>& terms) {
    ErrorBudget budget;
    const double work = passage_work * static_cast<double>(terms.size());
    while (parameters.raise(
        sum_forces(result.points, terms, parameters, orbit, aim, budget, add_resummed_tail), work))
      budget = {};
    result.lmax = terms.back().l;
    return budget;
  };
  const int guess = std::max(5, fewest_terms(aim, flux_ratio(orbit), 0.6));
  const SumOutcome outcome =
      sum_modes<double>({0, options.lmax.value_or(guess), options.lmax.has_value(), limit, aim,
                         options.threads, options.progress, solvers},
                        assess);
  return attempt(std::move(result), outcome, tolerance).result;
}

}  // namespace chebwave::detail
