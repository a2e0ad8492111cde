/// \file
/// A geodesic, at the samples of its integrals.
#pragma once

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_batch.hpp"
#include "chebwave/particle/detail/harmonics/sampling_rule.hpp"
#include "chebwave/schwarzschild/detail/bound_motion.hpp"
#include "chebwave/schwarzschild/detail/orbit_scales.hpp"

namespace chebwave::detail {

/// Points on the outward half of the orbit. The other half is their mirror image.
template <class Real>
struct OrbitPoints {
  struct Motion {
    SplitAngle<Real> radial;
    SplitAngle<Real> azimuthal;
    Real weight;  // dτ/dt times its share of the period
    Real speed;   // dr/dτ
    Real r_rate;  // all rates are by the anomaly u; those of the angles are in radians
    Real radial_rate;
    Real azimuthal_rate;

    /// (ωt − mφ)/2π, less whole turns.
    [[nodiscard, gnu::always_inline]] Lanes<Real> phase(const HarmonicBatch<Real>& batch) const {
      const Rough<Real> coarse = batch.n * radial.coarse + batch.m * azimuthal.coarse;
      return exactly<Real>(coarse - nearest_whole(coarse)) +
             (exactly<Real>(batch.n) * radial.fine + batch.lanes.m * azimuthal.fine);
    }
    /// d(ωt − mφ)/du.
    [[nodiscard, gnu::always_inline]] Lanes<Real> phase_rate(
        const HarmonicBatch<Real>& batch) const {
      return radial_rate * exactly<Real>(batch.n) + azimuthal_rate * batch.lanes.m;
    }
  };

  RadialPlaces<Real> places;
  std::vector<Motion> motion;
};

/// Shared by the threads of one solve.
template <class Real>
class SampledOrbit {
  using Wide = Wider<Real>;

 public:
  /// `motion` must outlive this.
  SampledOrbit(const BoundMotion<Wide>& motion, int spin)
      : motion_(motion), hole_{spin}, rule_({}, r_min(), r_max(), motion.strip(), [this](auto u) {
          return place_at(u);
        }) {
    apsides_.add(hole_, motion.r_min());
    apsides_.add(hole_, motion.r_max());
  }

  [[nodiscard]] const BoundMotion<Wide>& motion() const { return motion_; }
  [[nodiscard]] const Background<Real>& hole() const { return hole_; }
  /// Periapsis and apoapsis.
  [[nodiscard]] const RadialPlaces<Real>& apsides() const { return apsides_; }
  [[nodiscard]] double r_min() const { return magnitude(motion_.r_min()); }
  [[nodiscard]] double r_max() const { return magnitude(motion_.r_max()); }
  /// dφ/dt at a radius. Its largest is at periapsis.
  [[nodiscard]] double turning_rate(double r) const {
    return magnitude(motion_.angular_momentum() / motion_.energy()) * metric_factor(r) / (r * r);
  }
  /// The range of dφ/dt in units of Ω_r, which is about how many n a feature of a spectrum spans.
  [[nodiscard]] double spread() const {
    return (turning_rate(r_min()) - turning_rate(r_max())) / magnitude(motion_.omega_r());
  }

  [[nodiscard]] Wide frequency(int m, int n) const {
    return m * motion_.omega_phi() + n * motion_.omega_r();
  }
  /// The n, not yet whole, at which the order m has the frequency ω.
  [[nodiscard]] double harmonic_at(int m, double omega) const {
    return static_cast<double>((omega - m * motion_.omega_phi()) / motion_.omega_r());
  }

  /// Whether all harmonics of an order m < 0 with ω > 0 are far below round-off. Near r = 6, φ can
  /// turn a million times in a period; they then have as large an n, and would take as many
  /// samples.
  [[nodiscard]] bool out_of_reach(int l, int m) const {
    if (m >= 0) return false;
    const double height = std::min(motion_.strip(), 1.0) / 2;  // of a line in the complex anomaly
    const double efolds = -m * magnitude(motion_.at(Wide(0.5)).phi_rate) * height;
    return efolds > 5 * (l - std::log(epsilon<Real>()));
  }

  /// `used` harmonics from (m, n) on, in steps of (dm, dn).
  [[nodiscard]] HarmonicBatch<Real> batch(int l, int m, int dm, int n, int dn, int used) const {
    const auto m_of = [&](int lane) { return m + dm * std::min(lane, used - 1); };
    const auto n_of = [&](int lane) { return n + dn * std::min(lane, used - 1); };
    const Lanes<Real> orders = lanes_from<Real>(m_of);
    const Lanes<Real> omega = lanes_from<Real>(
        [&](int lane) { return static_cast<Real>(frequency(m_of(lane), n_of(lane))); });
    const Real lambda = (l - hole_.spin) * (l + hole_.spin + 1);
    return {
        l, used, rough(orders), rough(lanes_from<Real>(n_of)), {orders, omega, broadcast(lambda)}};
  }

  /// The points at these u/2π. Their weights are those of a midpoint rule.
  [[nodiscard]] OrbitPoints<Real> points_at(const std::vector<Wide>& anomalies) const {
    OrbitPoints<Real> points;
    const Wide share = motion_.omega_r() / static_cast<int>(anomalies.size());
    for (const Wide& turns : anomalies) {
      allow_interruption();
      const auto here = motion_.at(turns);
      const auto phases = motion_.phases(turns);
      points.places.add(hole_, here.r);
      points.motion.push_back(
          {SplitAngle<Real>(phases.radial), SplitAngle<Real>(phases.azimuthal),
           static_cast<Real>(share * here.proper_rate),
           static_cast<Real>(here.r_rate / here.proper_rate), static_cast<Real>(here.r_rate),
           static_cast<Real>(motion_.omega_r() * here.time_rate),
           static_cast<Real>(motion_.omega_phi() * here.time_rate - here.phi_rate)});
    }
    return points;
  }

  /// `oversampling` times as many samples as SamplingRule asks for this batch.
  [[nodiscard]] const OrbitPoints<Real>& samples(const HarmonicBatch<Real>& batch, double accuracy,
                                                 double oversampling, double steepness = 0) const {
    double wanted = 0;
    for (const int lane : {0, batch.used - 1}) {
      wanted = std::max(wanted, rule_.samples(batch.l, batch.m_of(lane), 0,
                                              lane_of(rough(batch.lanes.omega), lane),
                                              -std::log(accuracy), steepness));
    }
    const int count = rule_.rounded_up(wanted * oversampling);
    return tables_(count, [&] { return points_at(midpoints<Wide>(count)); });
  }

 private:
  [[nodiscard]] SamplingRule::Place place_at(const std::complex<double>& u) const {
    const auto sine = std::sin(u / 2.0);
    const auto cosine = std::cos(u / 2.0);
    const double whole = 2 * pi<double>();
    const auto phases = motion_.phases(u / whole, 2.0 * sine * cosine, 1.0 - 2.0 * sine * sine);
    const double time = whole * phases.radial.imag() / magnitude(motion_.omega_r());
    return {motion_.at(sine, cosine).r, time,
            magnitude(motion_.omega_phi()) * time - whole * phases.azimuthal.imag(), 0};
  }

  const BoundMotion<Wide>& motion_;
  Background<Real> hole_;
  SamplingRule rule_;
  RadialPlaces<Real> apsides_;
  MadeOnce<OrbitPoints<Real>> tables_;
};

}  // namespace chebwave::detail
