/// \file
/// Regularises and sums the l-modes of the force in Kerr, until a tolerance is met.
///
/// The l are coupled, so they cannot be added one at a time. A round solves all of them; if its
/// error is too large, the next has as many more l, or as much more accuracy, as that error asks
/// for.
#pragma once

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/particle/detail/kerr/kerr_force_modes.hpp"
#include "chebwave/particle/detail/kerr/kerr_scales.hpp"
#include "chebwave/particle/detail/sums/flux_sum.hpp"
#include "chebwave/particle/detail/sums/force_sum.hpp"
#include "chebwave/particle/detail/sums/monopole_bound.hpp"

namespace chebwave::detail {

template <class Real>
class KerrForceSum {
  using Wide = KerrMotion::Real;
  using Modes = std::vector<KerrForce<SidedMode<Real>>>;  // by l

  /// Radii whose windows and sums are in memory at once. Each group solves the harmonics again.
  static constexpr int group_size = 72;
  static constexpr double noise_share = 0.6;
  /// Within this factor of the finest accuracy, one round at that is cheaper than two.
  static constexpr double near_round_off = 200;
  static constexpr double stalled_tail = 0.7;
  static constexpr double near_noise = 1e3;
  static constexpr double shared_round_off =
      2 * mode_round_off;  // The projection on l adds its own.
  static constexpr int most_rounds = 6;
  static constexpr std::size_t phi = 3;
  static constexpr std::size_t theta = 4;

 public:
  /// A tolerance is relative to the largest value along the orbit, which takes 8 by 4 points to
  /// see.
  KerrForceSum(const KerrGeodesic& geodesic, const SelfForceOptions& options)
      : options_(options),
        orbit_(geodesic, 0),
        scales_(scales_of(orbit_)),
        radial_stride_(motion().circular() ? 1 : (options.points + 7) / options.points),
        polar_stride_(motion().equatorial() ? 1
                                            : (options.polar_points + 3) / options.polar_points),
        radii_(motion().circular() ? 1 : radial_stride_ * options.points),
        angles_(motion().equatorial() ? 1 : polar_stride_ * options.polar_points) {
    for (int i = 0; i <= radii_ / 2; ++i)
      anomalies_.push_back(motion().anomaly().from_true_anomaly(Wide(i) / radii_));
    for (int q = 0; q < angles_; ++q) polar_anomalies_.push_back(Wide(q) / (2 * angles_));
  }

  Attempt<SelfForce<Real>> run() {
    const bool generic = !motion().circular() && !motion().equatorial();
    const double tolerance =
        options_.tolerance.value_or(generic || eccentricity(scales_) > 0.5001 ? 1e-6 : 1e-8);
    aim_ = std::max(tolerance, reachable<Real>(Method::steady));
    const int wanted = options_.lmax.value_or(force_degrees(scales_, aim_, generic));
    const int limit = affordable_force_l(orbit_, wanted, radii_ * angles_);
    const bool fixed = options_.lmax && wanted <= limit;
    int lmax = std::min(wanted, limit);
    const double finest = epsilon<Real>() / 4;
    double accuracy = std::min(first_accuracy(lmax), 1e-5);
    double oversampling = 1;
    double earlier_tail = std::numeric_limits<double>::infinity();
    for (int round = 1;; ++round) {
      if (accuracy < near_round_off * finest) accuracy = finest;
      solve(lmax, accuracy, oversampling);
      ErrorBudget budget;
      SelfForce<Real> result = assess(budget);
      const double noise = budget.noise();
      const Tail& tail = budget.tail();
      // A tail that more l have not shortened is itself noise.
      const bool stalled =
          tail.size > stalled_tail * earlier_tail && tail.size < near_noise * noise;
      const int most = fixed || stalled ? lmax : limit;
      const bool refine = noise > noise_share * std::max(1.0, lmax == most ? tail.size / 4 : 0) &&
                          accuracy > finest;
      const double share = refine ? 1 - noise_share : std::max(1 - noise, noise / 4);
      const double more = std::log(2 * tail.size / share) /
                          -std::log(force_ratio(scales_, round > 1 ? tail.ratio : 0));
      const int next =
          tail.size > share
              ? std::min(most,
                         lmax + static_cast<int>(std::clamp(std::ceil(more), 2.0, 2.0 + lmax)))
              : lmax;
      if (budget.met() || (!refine && next == lmax) || round == most_rounds) {
        const Stop stop = budget.met() ? Stop::met
                          : stalled || (noise > noise_share && noise > tail.size / 4)
                              ? Stop::round_off
                              : Stop::last_l;
        return attempt(std::move(result), {stop, budget.total() * aim_}, tolerance);
      }
      accuracy *= std::min(square(double(lmax + 1) / (next + 1)), refine ? 0.1 / noise : 1);
      if (refine) oversampling = 1.2;
      if (next > lmax) earlier_tail = tail.size;
      lmax = next;
    }
  }

 private:
  [[nodiscard]] const KerrMotion& motion() const { return orbit_.motion(); }
  [[nodiscard]] std::size_t index(int radius, int angle) const {
    return static_cast<std::size_t>(radius) * polar_anomalies_.size() +
           static_cast<std::size_t>(angle);
  }

  /// Errors add up over the harmonics, which eccentricity and tilt bring many of.
  [[nodiscard]] double first_accuracy(int lmax) const {
    const double spin = magnitude(motion().constants().a);
    const double force = force_per_mode(scales_) +
                         0.3 * (eccentricity(scales_) + spin / 2) * std::pow(scales_.r_min, -1.5);
    const double crowding =
        (100 + 2 * square(orbit_.spread())) * (1 + lmax * std::sqrt(scales_.tilt) / 2);
    return aim_ * force / (crowding * (lmax + 1));
  }

  void solve(int lmax, double accuracy, double oversampling) {
    modes_.assign(index(radii_, 0), Modes(static_cast<std::size_t>(lmax) + 1));
    terms_.assign(static_cast<std::size_t>(lmax) + 1, {});
    for (int l = 0; l <= lmax; ++l) terms_.data()[l].l = l;
    const int distinct = static_cast<int>(anomalies_.size());
    const int size = std::max(1, std::min(group_size, 4 * group_size / angles_));
    const int planned = done_ + (lmax + 1) * ((distinct + size - 1) / size);
    for (int first = 0; first < distinct; first += size) {
      const auto begin = anomalies_.begin() + first;
      KerrForcePoints<Real> points{
          orbit_.radial_points({begin, begin + std::min(size, distinct - first)}),
          orbit_.polar_points(polar_anomalies_),
          {}};
      for (const Wide& r : {motion().constants().r_min, motion().constants().r_max})
        points.apsides.add(orbit_.hole(), r);
      const Windows<Real> windows(orbit_.hole(), orbit_.r_min(), orbit_.r_max(),
                                  points.radial.places, lmax);
      std::vector<std::optional<KerrForceModes<Real>>> orders(static_cast<std::size_t>(lmax) + 1);
      parallel_for(
          lmax + 1, options_.threads,
          [&](int m) {
            orders.data()[m]
                .emplace(orbit_, points, windows, lmax, m, accuracy, oversampling)
                .solve();
          },
          [&] {
            ++done_;
            if (options_.progress) options_.progress(done_, planned);
          });
      for (const auto& order : orders) {
        allow_interruption();
        if (first == 0) order->add_averages_to(terms_);
        for (std::size_t j = 0; j < points.radial.motion.size(); ++j) {
          const int i = first + static_cast<int>(j);
          for (int q = 0; q < angles_; ++q) {
            const auto angle = static_cast<std::size_t>(q);
            order->sums().add_to(modes_[index(i, q)], j, false, angle);
            if (i > 0 && 2 * i < radii_)
              order->sums().add_to(modes_[index(radii_ - i, q)], j, true, angle);
          }
        }
      }
    }
    derive_parameters(lmax);
  }

  /// The event that time reversal makes of this one is (−χ, −ψ), or its image (−χ, π − ψ) in the
  /// equator.
  [[nodiscard]] std::size_t reversed(int radius, int angle) const {
    return index((radii_ - radius) % radii_, (angles_ - angle) % angles_);
  }
  static int reversal_sign(std::size_t component, int angle) {
    return component == 1 || component == phi || (component == theta && angle > 0) ? -1 : 1;
  }

  /// More orders let the sum stop sooner, but help only from a larger l on.
  void derive_parameters(int lmax) {
    const bool cheap_modes = motion().equatorial() || motion().circular();
    const int orders = std::clamp(lmax / (cheap_modes ? 4 : 3) + 2, 2, max_kerr_orders);
    if (!parameters_.empty() && std::ssize(parameters_[0][0].c) >= orders) return;
    std::vector<LocalWorldline<Real>> events;
    for (const Wide& u : anomalies_) {
      allow_interruption();
      for (const Wide& psi : polar_anomalies_) events.emplace_back(motion(), u, psi);
    }
    parameters_ = kerr_regularization(events, orders, options_.threads);
    for (int i = static_cast<int>(anomalies_.size()); i < radii_; ++i) {
      for (int q = 0; q < angles_; ++q) {
        auto mirror = parameters_[reversed(i, q)];
        for (std::size_t c = 0; c < mirror.size(); ++c) {
          mirror[c].a *= reversal_sign(c, q);
          mirror[c].b *= reversal_sign(c, q);
          for (Real& term : mirror[c].c) term *= reversal_sign(c, q);
        }
        parameters_.push_back(std::move(mirror));
      }
    }
  }

  [[nodiscard]] ComponentSum<Real> sum_at(std::size_t point, std::size_t c) const {
    allow_interruption();
    const RegularizationParameters<Real>& parameters = parameters_[point][c];
    const KerrForce<double> per_degree{0, scales_.fastest_turn, 0.5 / scales_.r_min, 1,
                                       std::sqrt(scales_.tilt)};
    ComponentSum<Real> sum;
    for (std::size_t l = 0; l < terms_.size(); ++l) {
      const SidedMode<Real>& mode = modes_[point][l][c];
      const Real gap = mode.jump - parameters.a * static_cast<int>(2 * l + 1);
      sum.modes.push_back(mode.mean - parameters.b);
      sum.inside += sum.modes.back() - gap / 2;
      sum.outside += sum.modes.back() + gap / 2;
      // The terms of a derivative are l times those of Φ, and so is the rounding that they share.
      const auto degree = static_cast<double>(l);
      const double rounding =
          epsilon<Real>() * ((shared_round_off + degree) * magnitude(mode.mean) +
                             (shared_round_off * degree * per_degree[c] + (c == theta ? 1 : 0)) *
                                 magnitude(modes_[point][l][0].mean));
      sum.errors.push_back(
          {0, static_cast<double>(gap) / 2, mode.floor + rounding, std::sqrt(mode.variance)});
    }
    add_tail(sum, parameters, scales_);
    return sum;
  }

  [[nodiscard]] ForcePoint<Real> place_of(int radius, int angle) const {
    const bool inward = 2 * radius > radii_;
    const Wide& u = anomalies_.data()[inward ? radii_ - radius : radius];
    const Wide& psi = polar_anomalies_.data()[angle];
    const auto swing = motion().circular() ? motion().polar_swing(psi) : motion().radial_swing(u);
    const Wide period =
        2 * pi<Wide>() / (motion().circular() ? motion().omega_theta() : motion().omega_r());
    const Wide t = period * swing.angle + swing.time;
    const auto polar = motion().polar(psi);
    ForcePoint<Real> point;
    point.chi = 2 * pi<Real>() * radius / radii_;
    point.t = static_cast<Real>(inward ? period - t : t);
    point.r = static_cast<Real>(motion().radial(u).r);
    point.polar.psi = static_cast<Real>(2 * pi<Wide>() * psi);
    point.polar.theta = std::atan2(polar.sine.high, polar.z.high);
    point.modes.resize(terms_.size());
    point.mode_errors.resize(terms_.size());
    point.conservative.emplace();
    point.dissipative.emplace();
    return point;
  }

  static void store(ForcePoint<Real>& point, std::size_t c, const ComponentSum<Real>& sum,
                    const Real& advanced, const Real& error) {
    const Real value = (sum.inside + sum.outside) / 2;
    if (c == theta) {
      point.polar = {
          point.polar.psi,        point.polar.theta,     value, error, sum.inside, sum.outside,
          (value + advanced) / 2, (value - advanced) / 2};
      return;
    }
    const auto part = Force<Real>::components[c];
    point.value.*part = value;
    point.error.*part = error;
    point.inside.*part = sum.inside;
    point.outside.*part = sum.outside;
    (*point.conservative).*part = (value + advanced) / 2;
    (*point.dissipative).*part = (value - advanced) / 2;
    for (std::size_t l = 0; l < sum.modes.size(); ++l) {
      point.modes[l].*part = sum.modes[l];
      point.mode_errors[l].*Force<>::components[c] = sum.errors[l].total();
    }
  }

  /// With a tilt, what is left of the modes at a point swings slowly with l, and can be near a zero
  /// at the last few. The other points at that radius show its envelope.
  void widen_tails(std::vector<ComponentSum<Real>>& sums) const {
    constexpr double margin = 1.25;
    for (int i = 0; i < radii_; ++i) {
      double most = 0;
      for (int q = 0; q < angles_; ++q) most = std::max(most, sums[index(i, q)].tail.size);
      for (int q = 0; q < angles_; ++q) sums[index(i, q)].tail.size = margin * most;
    }
  }

  SelfForce<Real> assess(ErrorBudget& budget) const {
    const auto flux = sum_fluxes(terms_, scales_, aim_, false, budget);
    SelfForce<Real> result{Method::steady,
                           flux.lmax,
                           flux.digits,
                           0,
                           false,
                           {},
                           flux.value,
                           flux.error,
                           sum_average(terms_, &Term<Real>::energy_loss, scales_),
                           sum_average(terms_, &Term<Real>::angular_momentum_loss, scales_),
                           flux.carter_infinity,
                           flux.carter_horizon};
    for (int i = 0; i < radii_; i += radial_stride_) {
      for (int q = 0; q < angles_; q += polar_stride_) result.points.push_back(place_of(i, q));
    }
    double largest = 0;
    for (const std::size_t c : {std::size_t{0}, std::size_t{1}, std::size_t{2}, theta, phi}) {
      if (c == theta && motion().equatorial()) continue;
      // On a polar orbit F_φ can vanish, and is then measured against F_θ.
      constexpr double polar_share = 0.05;
      largest = c == phi && !motion().equatorial() ? polar_share * largest : 0;
      std::vector<ComponentSum<Real>> sums;
      for (std::size_t point = 0; point < modes_.size(); ++point) {
        sums.push_back(sum_at(point, c));
        largest = std::max(largest, magnitude<Real>(sums.back().inside + sums.back().outside) / 2);
      }
      widen_tails(sums);
      auto point = result.points.begin();
      for (int i = 0; i < radii_; i += radial_stride_) {
        for (int q = 0; q < angles_; q += polar_stride_) {
          const ComponentSum<Real>& sum = sums[index(i, q)];
          const ComponentSum<Real>& mirror = sums[reversed(i, q)];
          store(*point++, c, sum, reversal_sign(c, q) * (mirror.inside + mirror.outside) / 2,
                budget.add(sum.errors, sum.tail, aim_ * largest));
        }
      }
    }
    if (result.lmax == 0) bound_by_monopole(result, scales_.r_min, scales_.fastest_turn);
    return result;
  }

  const SelfForceOptions& options_;
  SampledKerrOrbit<Real> orbit_;
  OrbitScales scales_;
  int radial_stride_;
  int polar_stride_;
  int radii_;
  int angles_;
  std::vector<Wide> anomalies_;  // of the outward half
  std::vector<Wide> polar_anomalies_;
  double aim_ = 0;
  int done_ = 0;
  std::vector<Modes> modes_;  // by point
  Terms<Real> terms_;         // their fluxes and means
  std::vector<KerrForce<RegularizationParameters<Real>>> parameters_;
};

template <class Real>
Attempt<SelfForce<Real>> solve_kerr_force(const KerrGeodesic& orbit,
                                          const SelfForceOptions& options) {
  return KerrForceSum<Real>(orbit, options).run();
}

#ifdef CHEBWAVE_COMPILED
extern template Attempt<SelfForce<double>> solve_kerr_force(const KerrGeodesic&,
                                                            const SelfForceOptions&);
extern template Attempt<SelfForce<DoubleDouble>> solve_kerr_force(const KerrGeodesic&,
                                                                  const SelfForceOptions&);
#endif

}  // namespace chebwave::detail
