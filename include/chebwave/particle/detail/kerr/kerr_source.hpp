/// \file
/// The steady method in Kerr, as a source of terms for the sums over l.
#pragma once

#include "chebwave/particle/detail/harmonics/refining.hpp"
#include "chebwave/particle/detail/kerr/kerr_flux_terms.hpp"
#include "chebwave/particle/detail/kerr/kerr_scales.hpp"
#include "chebwave/particle/detail/kerr/kerr_wave_terms.hpp"
#include "chebwave/particle/detail/sums/mode_sum.hpp"

namespace chebwave::detail {

/// The Gauge::share of one l. A tilt multiplies the places at which a sum ends.
template <class Real>
double share_for(const SampledKerrOrbit<Real>& orbit, int l, double aim) {
  return share_of_sum * aim /
         (orbit.motion().equatorial() ? 1 : 4 + 4 * l * magnitude(orbit.motion().z_max()));
}

template <class Real, class Job>
class KerrSource {
  using Orbit = SampledKerrOrbit<Real>;

 public:
  /// The terms fall `pace` times as fast as fluxes, and each harmonic that is found keeps `bytes`
  /// of memory.
  template <class Options>
  KerrSource(const KerrGeodesic& orbit, const Options& options, double pace, double bytes)
      : orbit_(std::make_shared<const Orbit>(orbit, spin_weight(options.field))),
        scales_(scales_of(*orbit_)),
        last_l_(affordable_l(*orbit_, first_l(options.field), bytes, false)) {
    const int wanted =
        fewest_terms(options.tolerance.value_or(1e-8), std::pow(flux_ratio(scales_), pace), 0.5);
    hopeless_ = std::min({wanted, max_l, options.lmax.value_or(max_l)}) > last_l_;
    if (hopeless_) last_l_ = affordable_l(*orbit_, first_l(options.field), bytes, true);
  }

  [[nodiscard]] Method method() const { return Method::steady; }
  [[nodiscard]] const OrbitScales& scales() const { return scales_; }
  [[nodiscard]] int last_l() const { return last_l_; }

  /// The retarded times at which light from even steps of χ arrives, over a few periods.
  [[nodiscard]] std::vector<double> probe_times() const {
    constexpr int count = 32;
    constexpr int periods = 2;
    const KerrMotion& motion = orbit_->motion();
    RadialPlaces<double> places;
    std::vector<double> times;
    for (int k = 0; k < count; ++k) {
      const auto u = motion.anomaly().from_true_anomaly(KerrMotion::Real(2 * k + 1) / (4 * count));
      const auto swing = motion.radial_swing(u);
      places.add({0, static_cast<double>(motion.constants().a)}, magnitude(motion.radial(u).r));
      const double t = scales_.period * magnitude(swing.angle) + static_cast<double>(swing.time);
      for (int turn = 0; turn < periods; ++turn) {
        for (const double side : {-t, t})
          times.push_back(turn * scales_.period + side -
                          2 * pi<double>() * places.factors.back().tortoise);
      }
    }
    return times;
  }

  [[nodiscard]] TermSolvers<Real> terms(const Job& job, double aim) const {
    if (!hopeless_) return solvers(orbit_, job, aim);
    constexpr double rough_aim = 1e-3;
    return [rough = solvers(orbit_, job, std::max(aim, rough_aim))](int l) {
      return [solver = rough(l)] {
        Term<Real> term = solver();
        term.reserve = 0;
        return term;
      };
    };
  }

 private:
  /// The measure of one l, roughly.
  static AtEnds pilot(const Orbit& orbit, int l, const Gauge& gauge) {
    std::array<AtEnds, 2> runs{};
    search_kerr(orbit, l, gauge, [&](std::size_t run, const Order<Real>& order) {
      for (std::size_t end = 0; end < 2; ++end) runs[run][end] += order.sure[end];
    });
    return {runs[0][0] + runs[1][0], runs[0][1] + runs[1][1]};
  }

  static TermSolvers<Real> solvers(std::shared_ptr<const Orbit> orbit, const FluxJob& options,
                                   double aim) {
    constexpr double rough_share = 1e-3;
    AtEnds total{};
    if (options.lmax != 0) {
      total = pilot(*orbit, std::max(first_l(options.field), 1),
                    kerr_flux_gauge(*orbit, {}, rough_share, false));
      for (double& end : total) end /= 2;  // A measure takes the largest of three fluxes.
    }
    return [=, listed = options.harmonics](int l) {
      return refining<Real>(l, share_for(*orbit, l, aim), [=](double share, bool again) {
        return kerr_flux_term(*orbit, l, kerr_flux_gauge(*orbit, total, share, again), listed);
      });
    };
  }

  static TermSolvers<Real> solvers(std::shared_ptr<const Orbit> orbit, const WaveJob& job,
                                   double aim) {
    const int spin = orbit->hole().spin;
    // A charge is seen as about 1/u^t. Of a mass, an observer sees an eighth of the measure or
    // more.
    const double total =
        spin == 0
            ? square(orbit->r_min()) / magnitude(orbit->motion().radial(0).time_flow)
            : pilot(*orbit, 2, kerr_wave_gauge(spin, 2, 0, pilot_share, false))[at_infinity] / 8;
    return [=, observer = std::get<Observer>(job.target)](int l) {
      return refining<Real>(l, share_for(*orbit, l, aim), [=](double share, bool again) {
        Term<Real> term;
        term.wave =
            kerr_wave_term(*orbit, observer, l, kerr_wave_gauge(spin, l, total, share, again));
        return term;
      });
    };
  }

  std::shared_ptr<const Orbit> orbit_;
  OrbitScales scales_;
  int last_l_;
  bool hopeless_ = false;  // whether the l that the tolerance needs are out of reach
};

}  // namespace chebwave::detail
