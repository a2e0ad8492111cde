/// \file
/// Adds and refines l-modes until a tolerance is met, or nothing more can be gained.
///
/// The rule. A sum's error is its noise, which is the error of the terms that it has, plus its
/// tail, which is the terms that it lacks. Both are counted in units of the error allowed. A round
///   1. stops if together they are at most 1;
///   2. solves the noisiest terms more finely, if the noise is above its share;
///   3. adds terms, if the tail is above what the noise leaves;
///   4. stops if it could do neither, and says whether the last l or round-off is to blame.
#pragma once

#include <algorithm>
#include <numeric>

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/sums/mode_source.hpp"

namespace chebwave::detail {

template <class Real>
using Terms = std::vector<Term<Real>>;

template <class Real>
struct ModeSumPlan {
  int first_l;
  int last_l;  // a first guess, unless `fixed`
  bool fixed;
  int limit;
  double aim;  // the relative error allowed
  int threads;
  Progress progress;
  TermSolvers<Real> solvers;
};

/// A first guess of how many terms, falling by about this ratio, reach the aim. It errs low, for a
/// round can add terms but not take them back.
inline int fewest_terms(double aim, double ratio, double caution = 0.7) {
  return static_cast<int>(caution * std::log(aim) / std::log(ratio));
}

/// Sorts indices by their sizes. Equal ones keep their order.
[[gnu::noinline]] inline void sort_largest_first(std::vector<std::size_t>& indices,
                                                 const std::vector<double>& sizes) {
  std::stable_sort(indices.begin(), indices.end(),
                   [&](std::size_t a, std::size_t b) { return sizes[a] > sizes[b]; });
}

/// Why a sum stopped.
enum class Stop { met, last_l, round_off };

struct SumOutcome {
  Stop stop;
  double error;  // the largest relative error of any sum
};

template <class Real>
class ModeSum {
  /// The noise may take this share of the error. Refinement aims at this share of that again.
  static constexpr double noise_share = 0.6;
  /// The tail's share while the noise is still being refined.
  static constexpr double tail_share = 0.5;
  /// Neither part is worth pushing further than this below what the other cannot shed.
  static constexpr double imbalance = 4;
  /// A refinement that leaves more than this of a term's error has stalled.
  static constexpr double stalled_refinement = 0.6;
  static constexpr int most_refinements = 6;
  /// A tail is itself noise if more terms leave this much of it, and it is this near the noise.
  static constexpr double stalled_tail = 0.7;
  static constexpr double near_noise = 1e3;
  /// An error may be round-off if it is within this factor of the arithmetic's last digit.
  static constexpr double round_off_reach = 1e7;
  /// The slowest fall of the terms that is extrapolated.
  static constexpr double slowest_ratio = 0.99;
  /// Terms below this l can have slow transients, which makes them the dearest.
  static constexpr int slow_l = 3;

 public:
  explicit ModeSum(ModeSumPlan<Real> plan) : plan_(std::move(plan)) {}

  /// `assess(terms)` returns the ErrorBudget, and keeps whatever result it forms; its last call is
  /// with the final terms. What is solved depends on the results alone, and not on the threads.
  template <class Assess>
  SumOutcome run(Assess&& assess) {
    const int most = plan_.fixed ? plan_.last_l : plan_.limit;
    std::vector<std::size_t> work;
    for (int lmax = std::min(plan_.last_l, most);;) {
      solve(std::move(work), lmax);
      const ErrorBudget budget = assess(std::as_const(terms_));
      const double error = budget.total() * plan_.aim;
      if (budget.met()) return {Stop::met, error};
      const bool at_last_l = lmax == most;
      work = noisiest(budget, at_last_l);
      const int next = std::min(most, lmax + more_terms(budget, lmax, !work.empty()));
      if (work.empty() && next == lmax) return {blame(budget, at_last_l), error};
      lmax = next;
    }
  }

  /// The final terms, from which what is large may be moved.
  Terms<Real>& terms() { return terms_; }

 private:
  struct History {
    int refinements = -1;
    int judged = 0;  // refinements
    int stalls = 0;
    double error = 0;
  };

  /// Refines the terms in `work`, and adds those up to lmax.
  void solve(std::vector<std::size_t> work, int lmax) {
    for (int l = plan_.first_l + static_cast<int>(terms_.size()); l <= lmax; ++l) {
      work.push_back(terms_.size());
      terms_.emplace_back().l = l;
      solvers_.push_back(plan_.solvers(l));
      histories_.emplace_back();
    }
    std::vector<double> costs;
    for (const Term<Real>& term : terms_) costs.push_back(term.l < slow_l ? max_l + 1 : term.l);
    sort_largest_first(work, costs);
    const int planned = done_ + static_cast<int>(work.size());
    parallel_for(
        static_cast<int>(work.size()), plan_.threads,
        [&](int task) {
          const std::size_t n = work.data()[task];
          terms_[n] = solvers_[n]();
          ++histories_[n].refinements;
        },
        [&] {
          ++done_;
          if (plan_.progress) plan_.progress(done_, planned);
        });
  }

  /// The fewest terms whose refinement should bring the noise within its share.
  std::vector<std::size_t> noisiest(const ErrorBudget& budget, bool at_last_l) {
    const double share =
        noise_share * std::max(1.0, at_last_l ? budget.tail().size / imbalance : 0);
    if (!(budget.noise() > share)) return {};
    const std::vector<double>& errors = budget.by_term();
    std::vector<std::size_t> order(errors.size());
    std::iota(order.begin(), order.end(), 0);
    sort_largest_first(order, errors);
    double left = std::accumulate(errors.begin(), errors.end(), 0.0);
    const double goal = left * (noise_share * share) / budget.noise();
    std::vector<std::size_t> chosen;
    double stuck = 0;
    for (const std::size_t n : order) {
      if (left <= std::max(goal, stuck / 2)) break;
      left -= errors[n];
      if (can_improve(n, errors[n])) {
        chosen.push_back(n);
      } else {
        stuck += errors[n];
      }
    }
    return chosen;
  }

  bool can_improve(std::size_t n, double error) {
    History& history = histories_[n];
    if (history.refinements > history.judged) {
      history.stalls = error > stalled_refinement * history.error ? history.stalls + 1 : 0;
      history.judged = history.refinements;
    }
    history.error = error;
    return history.stalls < terms_[n].reserve && history.refinements < most_refinements;
  }

  /// How many terms should bring the tail within its share; at most half as many again.
  int more_terms(const ErrorBudget& budget, int lmax, bool refining) {
    const Tail& tail = budget.tail();
    const double noise = budget.noise();
    const bool is_noise =
        noise > 1 && tail.size < near_noise * noise && tail.size > stalled_tail * earlier_tail_;
    earlier_tail_ = refining ? std::numeric_limits<double>::infinity() : tail.size;
    const double share = refining ? tail_share : std::max(1 - noise, noise / imbalance);
    if (!(tail.size > share) || is_noise) return 0;
    const double more =
        std::log(tail.size / share) / -std::log(std::min(tail.ratio, slowest_ratio));
    return static_cast<int>(std::clamp(std::ceil(more), 1.0, 2 + lmax / 2.0));
  }

  [[nodiscard]] Stop blame(const ErrorBudget& budget, bool at_last_l) const {
    const double last_digit = std::pow(10.0, -std::numeric_limits<Real>::digits10);
    const bool tail_rules = at_last_l && budget.noise() < budget.tail().size / imbalance &&
                            budget.total() * plan_.aim >= round_off_reach * last_digit;
    return budget.noise() > 1 - tail_share && !tail_rules ? Stop::round_off : Stop::last_l;
  }

  ModeSumPlan<Real> plan_;
  Terms<Real> terms_;
  std::vector<TermSolver<Real>> solvers_;
  std::vector<History> histories_;
  int done_ = 0;
  double earlier_tail_ = std::numeric_limits<double>::infinity();
};

template <class Real, class Assess>
SumOutcome sum_modes(ModeSumPlan<Real> plan, Assess&& assess) {
  return ModeSum<Real>(std::move(plan)).run(assess);
}

/// A result, and whether more digits in the arithmetic would improve it.
template <class Result>
struct Attempt {
  Result result;
  bool needs_digits;
};

/// The sum aimed no lower than its arithmetic allows, so it may have met its aim and not the
/// tolerance.
template <class Result>
Attempt<Result> attempt(Result result, const SumOutcome& outcome, double tolerance) {
  result.tolerance = tolerance;
  result.converged = outcome.error <= tolerance;
  const bool needs_digits = !result.converged && outcome.stop != Stop::last_l;
  return {std::move(result), needs_digits};
}

}  // namespace chebwave::detail
