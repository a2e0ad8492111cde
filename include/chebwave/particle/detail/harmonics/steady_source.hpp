/// \file
/// The steady method, as a source of terms for the sums over l.
#pragma once

#include "chebwave/particle/detail/harmonics/force_terms.hpp"
#include "chebwave/particle/detail/harmonics/refining.hpp"
#include "chebwave/particle/detail/harmonics/wave_terms.hpp"
#include "chebwave/schwarzschild/detail/geodesic_series.hpp"

namespace chebwave::detail {

template <class Real, class Job>
class SteadySource final : public ModeSource<Real, Job> {
  using Wide = Wider<Real>;

  /// Points whose windows are in memory at once. Each group solves the harmonics again.
  static constexpr int group_size = 72;

 public:
  explicit SteadySource(const Geodesic& orbit) : geodesic_(orbit), motion_(orbit) {
    const auto fastest = motion_.at(Wide(0));
    scales_ = {magnitude(motion_.r_min()), magnitude(motion_.r_max()), magnitude(motion_.period()),
               magnitude(fastest.phi_rate / fastest.time_rate), true};
  }

  [[nodiscard]] Method method() const override { return Method::steady; }
  [[nodiscard]] const OrbitScales& scales() const override { return scales_; }
  [[nodiscard]] bool circular() const override { return motion_.circular(); }
  [[nodiscard]] bool reversible() const override { return true; }

  [[nodiscard]] Real time_at(const Real& turns) const override {
    const bool inward = 2 * turns > 1;
    const Wide share =
        motion_.phases(motion_.from_true_anomaly(inward ? 1 - Wide(turns) : Wide(turns))).radial;
    return static_cast<Real>(motion_.period() * (inward ? Wide(1 - share) : share));
  }
  [[nodiscard]] Real radius_at(const Real& turns) const override {
    return static_cast<Real>(geodesic_.p / (1 + geodesic_.e * turn<Wide>(turns).real()));
  }
  [[nodiscard]] Position<PathSeries<Real>> series_at(const Real& turns) const override {
    const Real p = geodesic_.p;
    const Real e = geodesic_.e;
    if (circular()) return {p, {0, static_cast<Real>(motion_.omega_phi())}};
    const GeodesicSeries<Real> series(p, e, static_cast<Real>(2 * pi<Wide>() * turns), 0);
    return {p / (1 + e * cos(series.chi)), series.phi};
  }

  [[nodiscard]] TermSolvers<Real> terms(const Job& job, double aim) const override {
    return solvers(job, aim);
  }

 private:
  [[nodiscard]] TermSolvers<Real> solvers(const ForceJob& job, double aim) const {
    const int points = job.points;
    const auto orbit = sampled(Field::scalar);
    auto groups = std::make_shared<std::vector<OrbitPoints<Real>>>();
    for (int first = 0; first <= points / 2; first += group_size) {
      std::vector<Wide> anomalies;
      for (int k = first; k <= std::min(points / 2, first + group_size - 1); ++k) {
        anomalies.push_back(motion_.from_true_anomaly(Wide(k) / points));
      }
      groups->push_back(orbit->points_at(anomalies));
    }
    // Radial motion adds a dissipative part to F_r, of about ṙ/r³.
    const double force =
        force_per_mode(scales_) + 0.3 * geodesic_.e * std::pow(scales_.r_min, -1.5);
    // Errors add up over the harmonics, which an eccentric orbit has many of.
    const double crowding = 20 + 2 * square(orbit->spread());
    return [=](int l) {
      return refining<Real>(l, aim * force / (crowding * (l + 1)),
                            [=](double accuracy, bool again) {
                              return force_term(*orbit, *groups, points, l, accuracy, again);
                            });
    };
  }

  [[nodiscard]] TermSolvers<Real> solvers(const FluxJob& options, double aim) const {
    const auto orbit = sampled(options.field);
    const int brightest = std::max(first_l(options.field), 1);
    const AtEnds total = options.lmax == 0
                             ? AtEnds{}
                             : pilot(*orbit, brightest, flux_gauge(*orbit, {}, pilot_share, false));
    return [=, listed = options.harmonics](int l) {
      return refining<Real>(l, share_of_sum * aim, [=](double share, bool again) {
        return flux_term(*orbit, l, flux_gauge(*orbit, total, share, again), listed);
      });
    };
  }

  [[nodiscard]] TermSolvers<Real> solvers(const WaveJob& job, double aim) const {
    const Field field = job.field;
    const WaveTarget target = job.target;
    const auto orbit = sampled(field);
    const bool one_mode = std::holds_alternative<Mode>(target);
    double total = 0;
    if (!one_mode && field == Field::scalar) {  // the charge itself, which is about 1/u^t
      total = metric_factor(scales_.r_min) / magnitude(motion_.energy());
    } else if (!one_mode) {  // an observer sees a quarter of this measure, or more
      total = pilot(*orbit, 2, wave_gauge(field, 2, false, 0, pilot_share, false))[at_infinity] / 4;
    }
    return [=](int l) {
      return refining<Real>(
          l, (one_mode ? share_of_mode : share_of_sum) * aim, [=](double share, bool again) {
            Term<Real> term;
            term.wave = wave_term(*orbit, field, target, l,
                                  wave_gauge(field, l, one_mode, total, share, one_mode || again));
            return term;
          });
    };
  }

  [[nodiscard]] std::shared_ptr<const SampledOrbit<Real>> sampled(Field field) const {
    return std::make_shared<const SampledOrbit<Real>>(motion_, spin_weight(field));
  }

  /// The measure of the mode m = l, which is most of that of all. On a circle nothing is left out.
  [[nodiscard]] AtEnds pilot(const SampledOrbit<Real>& orbit, int l, Gauge gauge) const {
    return circular() ? AtEnds{}
                      : HarmonicSearch<Real>(orbit, l, std::move(gauge)).order(l).measure;
  }

  Geodesic geodesic_;
  BoundMotion<Wide> motion_;
  OrbitScales scales_{};
};

template <class Real, class Job>
SourcePointer<Real, Job> steady_source(const Geodesic& orbit) {
  return std::make_unique<SteadySource<Real, Job>>(orbit);
}

#ifdef CHEBWAVE_COMPILED
extern template SourcePointer<double, ForceJob> steady_source(const Geodesic&);
extern template SourcePointer<double, FluxJob> steady_source(const Geodesic&);
extern template SourcePointer<double, WaveJob> steady_source(const Geodesic&);
extern template SourcePointer<DoubleDouble, ForceJob> steady_source(const Geodesic&);
extern template SourcePointer<DoubleDouble, FluxJob> steady_source(const Geodesic&);
extern template SourcePointer<DoubleDouble, WaveJob> steady_source(const Geodesic&);
#endif

}  // namespace chebwave::detail
