/// \file
/// Adds and refines l-modes until a tolerance is met, or nothing more can be gained.
#pragma once

#include <deque>
#include <numeric>

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/evolution/mode_ladder.hpp"
#include "chebwave/particle/detail/sums/error_budget.hpp"

namespace chebwave::detail {

/// Roughly the ratio of the flux of one l to that of the last. It only guides first guesses.
inline double flux_ratio(const OrbitScales& orbit) {
  return std::clamp(2.3 * square(orbit.r_min * orbit.fastest_turn), 1e-4, 0.8);
}

/// Radiation reaches up to l ≈ γ², for the Lorentz factor γ of the motion round the hole.
inline double radiation_cutoff(const OrbitScales& orbit) {
  const double speed2 = square(orbit.r_min * orbit.fastest_turn) / metric_factor(orbit.r_min);
  return 4 / std::max(1 - speed2, 1e-16);
}

/// The checks that all entry points share.
template <class Options>
void check_options(const Options& options, int first_l) {
  check_tolerance(options.tolerance);
  if (options.lmax) {
    require(*options.lmax >= first_l && *options.lmax <= max_l, "lmax is ", *options.lmax,
            " but must be ", first_l, " to ", max_l, first_l == 2 ? ": gravity has no l < 2" : "");
  }
  check_threads(options.threads);
}

inline int first_l(Field field) { return field == Field::gravity ? 2 : 0; }

inline std::vector<Multipole> multipoles_of(Field field, int l) {
  if (field == Field::scalar) return {Multipole::scalar(l)};
  return {Multipole::even(l), Multipole::odd(l)};
}

template <class Real>
using Ladders = std::deque<ModeLadder<Real>>;

template <class Real>
struct ModeSumPlan {
  int first_l;
  int last_l;  // a first guess, unless `fixed`
  bool fixed;
  int limit;
  int threads;
  Progress progress;
  std::function<ModeLadder<Real>(int l)> ladder;
};

/// An evolution's cost grows too fast with l for the limit of a direct solve.
inline int l_limit(Method method) { return method == Method::steady ? max_l : 80; }

/// The fewest modes whose refinement should bring the noise down to the goal.
template <class Real>
std::vector<ModeLadder<Real>*> noisiest(Ladders<Real>& ladders, const ErrorBudget& budget,
                                        double goal) {
  const std::vector<double>& errors = budget.by_term();
  std::vector<std::size_t> order(errors.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t n) { return -errors[n]; });
  const double total = std::accumulate(errors.begin(), errors.end(), 0.0);
  std::vector<ModeLadder<Real>*> chosen;
  double left = total;
  double stuck = 0;
  for (const std::size_t n : order) {
    if (left <= std::max(total * goal / budget.noise(), stuck / 2)) break;
    left -= errors[n];
    if (ladders[n].can_improve(errors[n])) {
      chosen.push_back(&ladders[n]);
    } else {
      stuck += errors[n];
    }
  }
  return chosen;
}

/// Works in rounds, so that what is solved depends on the results alone and not on the threads.
/// `assess(ladders)` returns the ErrorBudget, and keeps whatever result it forms; its last call is
/// with the final modes.
template <class Real, class Assess>
ErrorBudget sum_modes(const ModeSumPlan<Real>& plan, Assess&& assess) {
  Ladders<Real> ladders;
  std::vector<ModeLadder<Real>*> work;
  int done = 0;
  double earlier_tail = std::numeric_limits<double>::infinity();
  for (int lmax = plan.fixed ? plan.last_l : std::min(plan.last_l, plan.limit);;) {
    for (int l = plan.first_l + static_cast<int>(ladders.size()); l <= lmax; ++l) {
      work.push_back(&ladders.emplace_back(plan.ladder(l)));
    }
    // The dearest first: low l have slow tails, and high l many modes.
    const auto rank = [](const auto* ladder) {
      return ladder->l() < 3 ? -max_l - 1 : -ladder->l();
    };
    std::ranges::stable_sort(work, {}, rank);
    const int planned = done + static_cast<int>(work.size());
    parallel_for(
        static_cast<int>(work.size()), plan.threads, [&](int n) { work.data()[n]->climb(); },
        [&] {
          ++done;
          if (plan.progress) plan.progress(done, planned);
        });
    work.clear();

    ErrorBudget budget = assess(std::as_const(ladders));
    if (budget.met()) return budget;
    const Tail& tail = budget.tail();
    const int most = plan.fixed ? lmax : plan.limit;
    budget.at_last_l = lmax == most;
    // Neither error is worth pushing far below what the other cannot shed.
    const double noise_goal = 0.6 * std::max(1.0, budget.at_last_l ? tail.size / 4 : 0);
    if (budget.noise() > noise_goal) work = noisiest(ladders, budget, 0.6 * noise_goal);
    const double tail_goal = work.empty() ? std::max(1 - budget.noise(), budget.noise() / 4) : 0.5;
    const int previous = lmax;
    // Terms that have stopped falling where the noise is too large are noise themselves.
    const bool in_noise =
        budget.noise() > 1 && tail.size < 1e3 * budget.noise() && tail.size > 0.7 * earlier_tail;
    earlier_tail = work.empty() ? tail.size : std::numeric_limits<double>::infinity();
    if (tail.size > tail_goal && !in_noise) {
      const double more = std::log(tail.size / tail_goal) / -std::log(std::min(tail.ratio, 0.99));
      lmax =
          std::min(most, lmax + static_cast<int>(std::clamp(std::ceil(more), 1.0, 2 + lmax / 2.0)));
    }
    if (work.empty() && lmax == previous) return budget;
  }
}

}  // namespace chebwave::detail
