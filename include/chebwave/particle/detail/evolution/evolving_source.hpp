/// \file
/// The evolve method, as a source of terms for the sums over l.
#pragma once

#include "chebwave/particle/detail/evolution/ladder_terms.hpp"

namespace chebwave::detail {

/// Each accuracy here is a first guess of what one l needs, relative to ψ at the particle.
template <class Real, class Job>
class EvolvingSource final : public ModeSource<Real, Job> {
 public:
  explicit EvolvingSource(Trajectory<Real> path)
      : path_(std::make_shared<const Trajectory<Real>>(std::move(path))) {}

  [[nodiscard]] Method method() const override { return Method::evolve; }
  [[nodiscard]] const OrbitScales& scales() const override { return path_->scales(); }
  [[nodiscard]] bool circular() const override { return path_->circular(); }
  [[nodiscard]] bool reversible() const override { return path_->reversible(); }
  [[nodiscard]] Real time_at(const Real& turns) const override { return path_->time_at(turns); }
  [[nodiscard]] Real radius_at(const Real& turns) const override {
    return path_->template at<2>(time_at(turns)).r[0];
  }
  [[nodiscard]] Position<PathSeries<Real>> series_at(const Real& turns) const override {
    return path_->exactly_at(time_at(turns));
  }

  [[nodiscard]] TermSolvers<Real> terms(const Job& job, double aim) const override {
    return solvers(job, aim);
  }

 private:
  [[nodiscard]] TermSolvers<Real> solvers(const ForceJob& job, double aim) const {
    const int points = job.points;
    Recording<Real> recording;
    for (int k = 0; k < points; ++k) recording.force_times.push_back(time_at(Real(k) / points));
    // Radial motion adds a reaction of about ṙ/r³ to F_r, and then Φ is the faintest part.
    const double r = scales().r_min;
    const double per_mode =
        force_per_mode(scales()) * std::min(r, 1 + eccentricity(scales()) * r * std::sqrt(r));
    return [=, this](int l) {  // the monopole's tail is the slowest to go
      return climbing({Multipole::scalar(l)}, recording,
                      (l == 0 ? 0.6 : 3) * aim * per_mode / (l + 1),
                      [this](const ModeLadder<Real>& ladder, Term<Real>& term) {
                        read_forces(ladder, scales(), term);
                        term.fluxes = mode_fluxes(ladder, scales());
                      });
    };
  }

  [[nodiscard]] TermSolvers<Real> solvers(const FluxJob& options, double aim) const {
    require(!options.harmonics, "an evolution has no harmonics to list; use the steady method");
    return [field = options.field, aim, this](int l) {
      // Waves are weaker than the field at the particle, and a faint l matters less.
      const int brightest = std::max(first_l(field), 1);
      const double weakness =
          std::pow(flux_ratio(scales()), 0.5 * (brightest - std::max(0, l - brightest)));
      return climbing(multipoles_of(field, l), {}, 0.1 * aim * weakness,
                      [this](const ModeLadder<Real>& ladder, Term<Real>& term) {
                        term.fluxes = mode_fluxes(ladder, scales());
                      });
    };
  }

  [[nodiscard]] TermSolvers<Real> solvers(const WaveJob& job, double aim) const {
    const Field field = job.field;
    const WaveTarget target = job.target;
    return [=, this, probes = this->probe_times()](int l) {
      const Mode* mode = std::get_if<Mode>(&target);
      const int brightest = mode != nullptr ? l : first_l(field);
      return climbing(
          mode != nullptr ? std::vector{multipole_of(field, *mode)} : multipoles_of(field, l),
          {.force_times = {}, .signal = true},
          0.03 * aim * std::pow(std::sqrt(flux_ratio(scales())), brightest),
          [=](const ModeLadder<Real>& ladder, Term<Real>& term) {
            term.wave = read_wave(ladder, target, probes);
          });
    };
  }

  using Reader = std::function<void(const ModeLadder<Real>&, Term<Real>&)>;

  [[nodiscard]] TermSolver<Real> climbing(std::vector<Multipole> multipoles,
                                          const Recording<Real>& recording, double accuracy,
                                          Reader read) const {
    return [ladder = ModeLadder<Real>(path_, std::move(multipoles), recording, accuracy),
            read = std::move(read)]() mutable {
      ladder.climb();
      Term<Real> term;
      term.l = ladder.l();
      if (ladder.finest()) term.reserve = 1;
      term.work = std::numeric_limits<double>::infinity();
      read(ladder, term);
      return term;
    };
  }

  std::shared_ptr<const Trajectory<Real>> path_;
};

/// The longest period that is evolved.
inline constexpr double max_period = 1e6;

template <class Real, class Job>
SourcePointer<Real, Job> evolving_source(Trajectory<Real> path) {
  require(path.period() <= max_period, "the orbit's period is ", path.period(),
          " but can be evolved only up to ", max_period, "; a geodesic can take the steady method");
  return std::make_unique<EvolvingSource<Real, Job>>(std::move(path));
}

#ifdef CHEBWAVE_COMPILED
extern template SourcePointer<double, ForceJob> evolving_source(Trajectory<double>);
extern template SourcePointer<double, FluxJob> evolving_source(Trajectory<double>);
extern template SourcePointer<double, WaveJob> evolving_source(Trajectory<double>);
#endif

}  // namespace chebwave::detail
