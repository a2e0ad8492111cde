/// \file
/// One l, solved at rising degrees. The last two rungs give its value and its error.
#pragma once

#include <vector>

#include "chebwave/particle/detail/evolution/mode_grid.hpp"
#include "chebwave/particle/detail/evolution/mode_readout.hpp"

namespace chebwave::detail {

template <class Real>
class ModeLadder {
 public:
  /// `accuracy` is a first guess of what is needed, relative to ψ at the particle.
  ModeLadder(const ModeSource<Real>& source, std::vector<Multipole> multipoles,
             const Recording<Real>& recording, double accuracy)
      : multipoles_(std::move(multipoles)),
        accuracy_(std::clamp(accuracy, finest(source.method), 1e-4)),
        finest_(finest(source.method)),
        for_force_(!recording.force_times.empty()) {
    const double efolds = -std::log(accuracy_);
    const int degree = choose_degree(l(), efolds, for_force_);
    slicing_ = choose_slicing(source.trajectory->scales(), l(), efolds, degree);
    for (const Multipole& multipole : multipoles_)
      solvers_.push_back(source.solver(multipole, recording));
  }

  [[nodiscard]] int l() const { return multipoles_.front().l(); }
  [[nodiscard]] const std::vector<Multipole>& multipoles() const { return multipoles_; }
  /// One solution for each multipole.
  [[nodiscard]] const std::vector<ModeSolution<Real>>& fine() const { return fine_; }
  [[nodiscard]] const std::vector<ModeSolution<Real>>& coarse() const { return coarse_; }

  /// Solves the next rung; the first call solves two.
  void climb() {
    if (fine_.empty()) {
      const int degree = slicing_.domains.front().degree;
      solve(degree - rung(degree), 3 * accuracy_);
      solve(degree, accuracy_);
    } else {
      const int degree = slicing_.domains.front().degree;
      accuracy_ = std::max(accuracy_ / 20, finest_);
      solve(degree + rung(degree), accuracy_);
      ++climbs_;
    }
  }

  /// Whether another rung is worth its cost, given this mode's present error. Once round-off rules,
  /// the error stops falling.
  bool can_improve(double error) {
    if (climbs_ > judged_) {
      stalled_ = error > 0.6 * error_before_ ? stalled_ + 1 : 0;
      judged_ = climbs_;
    }
    error_before_ = error;
    return stalled_ < (accuracy_ <= 20 * finest_ ? 1 : 2) && climbs_ < max_climbs;
  }

 private:
  static constexpr int max_climbs = 6;

  /// Each step of an evolution adds its own round-off.
  static double finest(Method method) {
    return method == Method::steady ? epsilon<Real>() : std::max(1000 * epsilon<Real>(), 1e-18);
  }
  [[nodiscard]] int rung(int degree) const { return std::max(for_force_ ? 4 : 3, degree / 6); }

  void solve(int degree, double accuracy) {
    for (auto& domain : slicing_.domains) domain.degree = degree;
    coarse_ = std::exchange(fine_, {});
    for (auto& solver : solvers_) fine_.push_back(solver(slicing_, accuracy));
  }

  std::vector<Multipole> multipoles_;
  std::vector<ModeSolver<Real>> solvers_;
  Slicing slicing_{};
  double accuracy_;
  double finest_;
  bool for_force_;
  std::vector<ModeSolution<Real>> fine_;
  std::vector<ModeSolution<Real>> coarse_;
  int climbs_ = 0;
  int judged_ = 0;
  int stalled_ = 0;
  double error_before_ = 0;
};

}  // namespace chebwave::detail
