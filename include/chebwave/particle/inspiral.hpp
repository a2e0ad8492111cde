/// \file
/// A particle that moves under its own field, and its wave.
#pragma once

#include "chebwave/particle/detail/inspiral/forced_path.hpp"
#include "chebwave/particle/detail/inspiral/lasting_wave.hpp"
#include "chebwave/particle/inspiral_results.hpp"
#include "chebwave/particle/waveform.hpp"

#ifndef CHEBWAVE_COMPILED
#include "chebwave/particle/detail/inspiral/adiabatic.hpp"
#include "chebwave/particle/detail/inspiral/chirp.hpp"
#include "chebwave/particle/detail/inspiral/forced_entry.hpp"
#endif

namespace chebwave {

namespace detail {

#ifdef CHEBWAVE_COMPILED
Inspiral adiabatic_inspiral(const KerrGeodesic& orbit, const InspiralOptions& options);
Inspiral forced_inspiral(const KerrGeodesic& orbit, const InspiralOptions& options);
LastingWave adiabatic_wave(const Inspiral& inspiral, const Observer& observer,
                           const InspiralWaveOptions& options);
LastingWave forced_wave(const Inspiral& inspiral, const Observer& observer, double duration,
                        const InspiralWaveOptions& options);
#endif

/// The options with their field chosen.
inline InspiralOptions checked(const KerrGeodesic& orbit, InspiralOptions options) {
  constexpr double least_height = 1e-6;
  constexpr double shortest = 1e-6;
  constexpr int last_evolved_l = 60;
  validate(orbit);
  const double edge = separatrix(orbit.a, orbit.e, orbit.x);
  require(orbit.p - edge >= least_height, "p is ", orbit.p,
          ", but an inspiral must start at least ", least_height, " above the separatrix, ", edge);
  require(options.mass_ratio >= min_mass_ratio && options.mass_ratio <= max_mass_ratio,
          "the mass ratio is ", options.mass_ratio, " but must be ", min_mass_ratio, " to ",
          max_mass_ratio);
  require(!options.until || (*options.until >= shortest && std::isfinite(*options.until)),
          "the last time is ", options.until.value_or(0), " but must be finite, and at least ",
          shortest);
  require(!options.until_p || (*options.until_p > 0 && *options.until_p < orbit.p),
          "the last p is ", options.until_p.value_or(0),
          " but must be positive and below the first, ", orbit.p);
  require(options.samples >= 2 && options.samples <= max_inspiral_samples,
          "the number of samples is ", options.samples, " but must be 2 to ", max_inspiral_samples);
  const bool adiabatic = options.method == InspiralMethod::adiabatic;
  options.field = options.field.value_or(adiabatic ? Field::gravity : Field::scalar);
  check_options(options, first_l(*options.field));
  require(
      options.lmax != 0,
      "lmax is 0, but an inspiral needs at least l = 1: the monopole carries no angular momentum");
  require(adiabatic || (options.field == Field::scalar && orbit.a == 0 && orbit.x == 1),
          "the osculating and self-consistent methods are for a scalar charge with a = 0 and x = "
          "1; use the adiabatic method");
  const bool evolved = options.method == InspiralMethod::self_consistent;
  require(evolved || options.checkpoint.empty(),
          "only a self-consistent run keeps a checkpoint; leave it out");
  require(!evolved || options.lmax.value_or(0) <= last_evolved_l, "lmax is ",
          options.lmax.value_or(0), " but must be at most ", last_evolved_l,
          " in a self-consistent run");
  return options;
}

/// The checks of an InspiralWave that need no inspiral.
inline void check_wave(const InspiralOptions& of, const Observer& observer,
                       const InspiralWaveOptions& options) {
  require(
      of.method != InspiralMethod::osculating,
      "an osculating inspiral has no waveform; use the adiabatic or the self-consistent method");
  check(observer);
  check_options(options, first_l(*of.field));
  require(
      of.method == InspiralMethod::adiabatic || options.lmax.value_or(0) <= l_limit(Method::evolve),
      "lmax is ", options.lmax.value_or(0), " but must be at most ", l_limit(Method::evolve),
      " for the wave of a self-consistent run");
}

}  // namespace detail

/// Follows an orbit as its own field shrinks it, from periapsis and with all phases at zero.
///
/// A tolerance that is out of reach gives the best result, with `converged` false. Throws
/// InvalidInput before the work, also for a checkpoint that is damaged or of another run.
inline Inspiral inspiral(const KerrGeodesic& orbit, const InspiralOptions& options) {
  const InspiralOptions chosen = detail::checked(orbit, options);
  return chosen.method == InspiralMethod::adiabatic ? detail::adiabatic_inspiral(orbit, chosen)
                                                    : detail::forced_inspiral(orbit, chosen);
}

/// What a distant observer sees of an adiabatic or self-consistent inspiral: r h₊ + i r h× of a
/// unit mass, or rΦ of a unit charge. It is solved once, and can then be read in blocks of any
/// size.
class InspiralWave {
 public:
  /// Solves it. Throws InvalidInput before the work.
  InspiralWave(const Inspiral& inspiral, const Observer& observer, InspiralWaveOptions options = {})
      : is_real_(inspiral.field == Field::scalar), threads_(options.threads) {
    constexpr double ringdown = 150;
    constexpr double finest = 1e-7;
    detail::check_wave({.method = inspiral.method, .field = inspiral.field}, observer, options);
    detail::require(inspiral.motion.track || inspiral.motion.path,
                    "the inspiral has not been solved");
    const double root = std::min(std::sqrt(inspiral.tolerance), 0.03);
    const double decade = std::pow(10.0, -std::floor(std::log10(root)));
    tolerance_ = options.tolerance.value_or(std::floor(1.001 * root * decade) / decade);
    options.tolerance = std::clamp(tolerance_, finest, 0.1);
    duration_ =
        inspiral.points.back().t + (inspiral.stopped == InspiralStop::plunge ? ringdown : 0);
    wave_ = inspiral.motion.track ? detail::adiabatic_wave(inspiral, observer, options)
                                  : detail::forced_wave(inspiral, observer, duration_, options);
  }

  /// The last retarded time: that of the inspiral, and after a plunge 150 more for the ringdown.
  [[nodiscard]] double duration() const { return duration_; }
  /// The last l in the sum.
  [[nodiscard]] int lmax() const { return wave_.lmax; }
  /// The tolerance aimed at.
  [[nodiscard]] double tolerance() const { return tolerance_; }
  /// The relative error, apart from that of the inspiral's phases. If adiabatic, it compares root
  /// mean squares over an orbit, with the wave's taken over all directions; otherwise largest
  /// values.
  [[nodiscard]] double error() const { return wave_.error; }
  /// Whether that is within the tolerance.
  [[nodiscard]] bool converged() const { return error() <= tolerance_; }

  /// The wave at retarded times from 0 to duration(). Rising times are much the quickest.
  [[nodiscard]] std::vector<std::complex<double>> operator()(std::span<const double> times) const {
    for (const double t : times)
      detail::require(t >= 0 && t <= duration_, "the time is ", t, " but must be 0 to ", duration_);
    auto values = detail::sum_waves(wave_.terms, times, threads_);
    for (std::size_t k = 0; is_real_ && k < values.size(); ++k) values[k].imag(0);
    return values;
  }

 private:
  bool is_real_;
  int threads_;
  double tolerance_;
  double duration_;
  detail::LastingWave wave_;
};

/// The path of a self-consistent inspiral, as a Worldline. In the period before t = 0 its force is
/// switched on. Before that, and from a little after the stop, it is a geodesic.
class InspiralWorldline {
 public:
  /// Throws InvalidInput unless the inspiral is self-consistent.
  explicit InspiralWorldline(const Inspiral& inspiral) : path_(inspiral.motion.path) {
    detail::require(path_ != nullptr, "only a self-consistent inspiral has a worldline");
  }

  /// r and φ at the time t.
  [[nodiscard]] Position<double> position(double t) const {
    const auto at = path_->place(path_->clock_at(t));
    return {at.r[0], at.phi[0]};
  }

  /// r and φ as series.
  template <int Terms>
  [[nodiscard]] Position<Taylor<double, Terms>> position(const Taylor<double, Terms>& t) const {
    static_assert(Terms <= detail::path_terms, "the path gives 24 terms at most");
    const auto at = path_->series_in_time(t[0]);
    return {at.r(t - t[0]), at.phi(t - t[0])};
  }

  /// Φ^R and the force of a unit charge that drove it, from t = 0 to the stop.
  [[nodiscard]] Force<> force(double t) const { return path_->force_at(t); }

 private:
  /// It lets the monopole of an evolution settle sooner.
  friend double chebwave_mean_charge(const InspiralWorldline& line) {
    return line.path_->mean_charge();
  }

  std::shared_ptr<const detail::ForcedPath> path_;
};

}  // namespace chebwave
