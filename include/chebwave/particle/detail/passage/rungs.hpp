/// \file
/// One l of a passage, solved on rising rungs. Each starts earlier, reaches further, and has a
/// higher degree and a shorter step than the last, so their difference shows every error.
#pragma once

#include "chebwave/particle/detail/evolution/mode_grid.hpp"
#include "chebwave/particle/detail/passage/passage.hpp"

namespace chebwave::detail {

/// The last rung of a ladder.
inline constexpr int last_rung = 4;
/// The relative round-off of a run, and the tightest tolerance that is worth aiming at.
inline constexpr double passage_round_off = 1e-13;
inline constexpr double finest_passage = 1e-10;
/// About the work of one l, in the units of Term::work.
inline constexpr double passage_work = 2e4;

/// 1e-6, or what some thirty l give. `pace` is how fast the terms fall with l, relative to fluxes.
inline double default_passage_tolerance(const OrbitScales& orbit, double pace = 1) {
  constexpr double affordable = 30;
  return std::clamp(std::pow(10.0, std::ceil(affordable * pace * std::log10(flux_ratio(orbit)))),
                    1e-6, 1e-2);
}

/// What one l should reach, relative to ψ at the particle.
struct Aim {
  int l;
  double accuracy;  // on the second rung, which is the first whose result counts
  double leftover;  // the same, of what the start may leave
  int rung;
  bool both_sides = false;  // whether the values that enter a domain at the particle are read

  static constexpr double finest = 1e-13;

  [[nodiscard]] double second() const { return std::clamp(accuracy, finest * refinement, 1e-4); }
  [[nodiscard]] double now() const { return second() * std::pow(refinement, 1 - rung); }
  [[nodiscard]] int degree() const {
    constexpr int steep_l = 16;  // from which the inner domain needs one more
    const int degree = choose_degree(l, -std::log(second()), both_sides) + (l >= steep_l ? 1 : 0);
    return degree + (rung - 1) * std::max(both_sides ? 4 : 3, degree / 6);
  }

  /// Near the stability limit, the errors of a step grow from domain to domain on their way out,
  /// the more so the greater the `speed` at the start. At the particle they are larger still, and
  /// more so at high l.
  [[nodiscard]] StepLimits limits(const Wanted& wanted, double speed) const {
    constexpr double least_share = 0.35;
    double share = wanted.wave ? 0.66 * std::pow(second(), 0.02) : 0.89 * std::pow(second(), 0.025);
    share *= 1 - 0.6 * std::pow(speed, 6);
    if (wanted.particle) share = std::min(share, std::pow(5e5 * second() / square(l + 2), 0.1));
    return {std::pow(0.86, rung) * std::max(share, least_share),
            std::min(1.0, std::pow(1e6 * now(), 1.0 / 8))};
  }
};

/// Solves two rungs at the first call, and one more at each later one. `read(rung)` runs one, and
/// `compare(coarse, fine)` makes the Term.
template <class Read, class Compare>
TermSolver<double> ladder(int l, Read read, Compare compare) {
  return [=, rung = 0, fine = decltype(read(0)){}]() mutable {
    if (rung == 0) fine = read(0);
    const auto coarse = std::exchange(fine, read(++rung));
    Term<double> term = compare(coarse, fine);
    term.l = l;
    term.reserve = std::min(2, last_rung - rung);
    return term;
  };
}

}  // namespace chebwave::detail
