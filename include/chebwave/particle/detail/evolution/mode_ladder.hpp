/// \file
/// One l, solved at rising degrees. The last two rungs give its value and its error.
#pragma once

#include <vector>

#include "chebwave/particle/detail/evolution/evolved_modes.hpp"
#include "chebwave/particle/detail/evolution/mode_grid.hpp"
#include "chebwave/particle/detail/sums/mode_source.hpp"

namespace chebwave::detail {

template <class Real>
class ModeLadder {
 public:
  /// `accuracy` is a first guess of what is needed, relative to ψ at the particle.
  ModeLadder(const std::shared_ptr<const Trajectory<Real>>& path, std::vector<Multipole> multipoles,
             const Recording<Real>& recording, double accuracy)
      : path_(path),
        multipoles_(std::move(multipoles)),
        accuracy_(std::clamp(accuracy, finest_accuracy(), 1e-4)),
        for_force_(!recording.force_times.empty()) {
    const double efolds = -std::log(accuracy_);
    const int degree = choose_degree(l(), efolds, for_force_);
    slicing_ = periodic_slicing(*path, l(), efolds, degree);
    for (const Multipole& multipole : multipoles_)
      solvers_.emplace_back(multipole, path, recording);
  }

  [[nodiscard]] int l() const { return multipoles_.front().l(); }
  [[nodiscard]] const std::vector<Multipole>& multipoles() const { return multipoles_; }
  [[nodiscard]] double horizon_doubt() const {
    return detail::horizon_doubt(slicing_, l(), multipoles_.front().is_scalar(), *path_->track(),
                                 path_->scales().r_min);
  }
  /// One solution for each multipole.
  [[nodiscard]] const std::vector<ModeSolution<Real>>& fine() const { return fine_; }
  [[nodiscard]] const std::vector<ModeSolution<Real>>& coarse() const { return coarse_; }

  /// Solves the next rung; the first call solves two.
  void climb() {
    if (fine_.empty()) {
      const int degree = slicing_.degree;
      solve(degree - rung(degree), 3 * accuracy_);
      solve(degree, accuracy_);
    } else {
      const int degree = slicing_.degree;
      accuracy_ = std::max(accuracy_ / refinement, finest_accuracy());
      solve(degree + rung(degree), accuracy_);
    }
  }

  /// Whether the last rung was about as fine as the arithmetic allows.
  [[nodiscard]] bool finest() const { return accuracy_ <= refinement * finest_accuracy(); }

 private:
  /// Each step of an evolution adds its own round-off.
  static double finest_accuracy() { return std::max(1000 * epsilon<Real>(), 1e-18); }
  [[nodiscard]] int rung(int degree) const { return std::max(for_force_ ? 4 : 3, degree / 6); }

  void solve(int degree, double accuracy) {
    slicing_.degree = degree;
    coarse_ = std::exchange(fine_, {});
    for (auto& solver : solvers_) fine_.push_back(solver(slicing_, accuracy));
  }

  std::shared_ptr<const Trajectory<Real>> path_;
  std::vector<Multipole> multipoles_;
  std::vector<EvolvedModes<Real>> solvers_;
  Slicing slicing_{};
  double accuracy_;
  bool for_force_;
  std::vector<ModeSolution<Real>> fine_;
  std::vector<ModeSolution<Real>> coarse_;
};

}  // namespace chebwave::detail
