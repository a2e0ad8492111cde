/// \file
/// The accuracies at which the steady method solves a term.
#pragma once

#include <utility>

#include "chebwave/particle/detail/sums/mode_source.hpp"

namespace chebwave::detail {

/// A sum over l, m and n ends at some hundreds of places, and each may leave out this much of the
/// error allowed. The sum for one mode ends at four.
inline constexpr double share_of_sum = 1e-3;
inline constexpr double share_of_mode = 1e-2;
/// The first estimate of a total, against which faint modes are judged, is this rough.
inline constexpr double pilot_share = 0.1;

/// Calls solve(accuracy, again) at finer and finer accuracies.
template <class Real, class Solve>
TermSolver<Real> refining(int l, double first_accuracy, Solve solve) {
  return [=, accuracy = first_accuracy * refinement, again = false]() mutable {
    constexpr double coarsest = 1e-4;
    // Near round-off, one solve at the finest accuracy is cheaper than two.
    const double finest = epsilon<Real>() / 4;
    accuracy = std::min(accuracy / refinement, coarsest);
    if (accuracy < refinement * finest) accuracy = finest;
    Term<Real> term = solve(accuracy, std::exchange(again, true));
    term.l = l;
    if (accuracy == finest) term.reserve = 0;
    return term;
  };
}

}  // namespace chebwave::detail
