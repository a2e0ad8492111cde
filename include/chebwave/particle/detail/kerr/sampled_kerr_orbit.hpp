/// \file
/// A Kerr geodesic, at the samples of its radial and polar integrals.
#pragma once

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/kerr/detail/motion.hpp"
#include "chebwave/kerr/detail/spherical_ladder.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_batch.hpp"
#include "chebwave/particle/detail/harmonics/sampling_rule.hpp"

namespace chebwave::detail {

/// ωt − mφ is a radial part plus a polar one, and each is 2π (n · radial + k · polar + m ·
/// azimuthal).
template <class Real>
struct KerrPhase {
  SplitAngle<Real> radial;
  SplitAngle<Real> polar;
  SplitAngle<Real> azimuthal;

  /// In turns, less whole ones.
  [[nodiscard, gnu::always_inline]] Lanes<Real> phase(const HarmonicBatch<Real>& batch) const {
    const Rough<Real> coarse =
        batch.n * radial.coarse + batch.k * polar.coarse + batch.m * azimuthal.coarse;
    return exactly<Real>(coarse - nearest_whole(coarse)) +
           (exactly<Real>(batch.n) * radial.fine + exactly<Real>(batch.k) * polar.fine +
            batch.lanes.m * azimuthal.fine);
  }
};

/// Points on the outward half of the radial motion. The other half is their mirror image.
template <class Real>
struct KerrRadialPoints {
  struct Motion : KerrPhase<Real> {
    Real weight;  // its share of the mean over λ, divided by Γ
    Real flow;    // P/Δ
    Real speed;   // (dr/dλ)/Δ
    Real r_rate;  // all rates are by the anomaly u; those of the angles are in radians
    std::array<Real, 3> phase_rates;
    Real over_distance;  // 1/√(r² + b²), with b = a z_max
    Real decay;          // b/(r + √(r² + b²))

    [[nodiscard, gnu::always_inline]] Lanes<Real> phase_rate(
        const HarmonicBatch<Real>& batch) const {
      return phase_rates[0] * exactly<Real>(batch.n) + phase_rates[1] * exactly<Real>(batch.k) +
             phase_rates[2] * batch.lanes.m;
    }
  };

  RadialPlaces<Real> places;
  std::vector<Motion> motion;
};

/// A point on the southward half of the polar motion.
template <class Real>
struct KerrPolarPoint : KerrPhase<Real>, PolarAngle<Real> {
  Real weight;  // its share of the mean over λ
  Real cosine;  // of ψ
  Real sine;    // of θ
  Real south;   // dθ/dλ
  Real west;    // aE sin θ − ℒ/sin θ
};

/// Shared by the threads of one solve.
template <class Real>
class SampledKerrOrbit {
  using Wide = KerrMotion::Real;
  /// The radii at which the range of a frequency is sought.
  static constexpr int probe_count = 9;

 public:
  SampledKerrOrbit(const KerrGeodesic& orbit, int spin)
      : motion_(orbit, 8 - std::log(epsilon<Real>())),
        hole_{spin, orbit.a},
        rule_({spin, orbit.a}, r_min(), r_max(), motion_.anomaly().strip(),
              [this](auto u) { return place_at(u); }) {
    for (int j = 0; j < probe_count; ++j) {
      const auto here =
          motion_.radial(motion_.anomaly().from_true_anomaly(Wide(j) / (2 * (probe_count - 1))));
      const Wide time = here.time_flow + motion_.polar_flows().time;
      probes_.data()[j] = {static_cast<double>((here.phi_flow + motion_.polar_flows().phi) / time),
                           magnitude(motion_.omega_theta() * motion_.gamma() / time),
                           magnitude(here.mino_rate * time)};
    }
  }

  [[nodiscard]] const KerrMotion& motion() const { return motion_; }
  [[nodiscard]] const Background<Real>& hole() const { return hole_; }
  [[nodiscard]] double r_min() const { return magnitude(motion_.constants().r_min); }
  [[nodiscard]] double r_max() const { return magnitude(motion_.constants().r_max); }
  /// The largest KerrRadialPoints::Motion::decay.
  [[nodiscard]] double slowest_decay() const {
    const double b = magnitude(motion_.constants().a * motion_.z_max());
    return b / (r_min() + std::hypot(r_min(), b));
  }

  /// The least and the greatest of m dφ/dt + k dψ/dt over the radii, as means over the polar
  /// motion.
  [[nodiscard]] std::array<double, 2> frequency_range(int m, int k) const {
    std::array range{std::numeric_limits<double>::infinity(),
                     -std::numeric_limits<double>::infinity()};
    for (const Probe& probe : probes_) {
      const double omega = m * probe.phi_dot + k * probe.psi_dot;
      range = {std::min(range[0], omega), std::max(range[1], omega)};
    }
    return range;
  }
  /// The range of the faster of the two angular velocities.
  [[nodiscard]] std::array<double, 2> turning_range() const {
    const auto azimuthal = frequency_range(motion_.sense(), 0);
    const auto polar = frequency_range(0, 1);
    return {std::min(azimuthal[0], polar[0]), std::max(azimuthal[1], polar[1])};
  }
  [[nodiscard]] double fastest_turn() const { return turning_range()[1]; }
  /// The range of an angular velocity in units of Ω_r, which is about how many n a feature of a
  /// spectrum spans.
  [[nodiscard]] double spread() const {
    if (motion_.circular()) return 0;
    const auto azimuthal = frequency_range(1, 0);
    const auto polar = frequency_range(0, 1);
    return std::max(azimuthal[1] - azimuthal[0], polar[1] - polar[0]) /
           magnitude(motion_.omega_r());
  }

  [[nodiscard]] Wide frequency(int m, int k, int n) const { return motion_.frequency(m, k, n); }
  /// The n, not yet whole, at which (m, k) has the frequency ω.
  [[nodiscard]] double harmonic_at(int m, int k, double omega) const {
    return static_cast<double>((omega - frequency(m, k, 0)) / motion_.omega_r());
  }

  /// Whether all harmonics of (m, k) with ω > 0 are far below round-off; see SampledOrbit.
  [[nodiscard]] bool out_of_reach(int l, int m, int k) const {
    const Probe& apoapsis = probes_.back();
    const double height = std::min(motion_.anomaly().strip(), 1.0) / 2;
    const double efolds =
        -(m * apoapsis.phi_dot + k * apoapsis.psi_dot) * apoapsis.time_rate * height;
    return frequency_range(m, k)[1] < 0 && efolds > 5 * (l - std::log(epsilon<Real>()));
  }

  /// `used` harmonics from (k, n) on, in steps of (dk, dn). Their eigenvalues are left to the
  /// solver.
  [[nodiscard]] HarmonicBatch<Real> batch(int l, int m, int k, int dk, int n, int dn,
                                          int used) const {
    const auto k_of = [&](int lane) { return k + dk * std::min(lane, used - 1); };
    const auto n_of = [&](int lane) { return n + dn * std::min(lane, used - 1); };
    const Lanes<Real> omega =
        lanes_from<Real>([&](int lane) { return real(frequency(m, k_of(lane), n_of(lane))); });
    return {l,
            used,
            Rough<Real>{} + m,
            rough(lanes_from<Real>(n_of)),
            {broadcast<Real>(m), omega, Lanes<Real>{}},
            rough(lanes_from<Real>(k_of))};
  }

  /// The points at these u. Their weights are those of a midpoint rule.
  [[nodiscard]] KerrRadialPoints<Real> radial_points(const std::vector<Wide>& anomalies) const {
    const KerrMotion& m = motion_;
    const KerrConstants& c = m.constants();
    const Wide share = 1 / (m.radial_pace() * m.gamma() * static_cast<int>(anomalies.size()));
    const Wide b = c.a * m.z_max();
    KerrRadialPoints<Real> points;
    for (const Wide& u : anomalies) {
      allow_interruption();
      const auto here = m.radial(u);
      const Wide time = here.mino_rate * (here.time_flow - m.radial_flows().time);
      const Wide phi = here.mino_rate * (here.phi_flow - m.radial_flows().phi);
      const Wide delta = c.delta(here.r);
      const Wide distance = sqrt(here.r * here.r + b * b);
      points.places.add(hole_, here.r);
      points.motion.push_back({phase_of(m.radial_swing(u), true),
                               real(share * here.mino_rate),
                               real(c.flow(here.r) / delta),
                               real(here.r_rate / (here.mino_rate * delta)),
                               real(here.r_rate),
                               {real(here.mino_rate / m.radial_pace() + m.omega_r() * time),
                                real(m.omega_theta() * time), real(m.omega_phi() * time - phi)},
                               real(1 / distance),
                               real(b / (here.r + distance))});
    }
    return points;
  }

  /// The points at these ψ, likewise.
  [[nodiscard]] std::vector<KerrPolarPoint<Real>> polar_points(
      const std::vector<Wide>& anomalies) const {
    const KerrConstants& c = motion_.constants();
    const Wide share = 1 / (motion_.polar_pace() * static_cast<int>(anomalies.size()));
    std::vector<KerrPolarPoint<Real>> points;
    for (const Wide& psi : anomalies) {
      allow_interruption();
      const auto here = motion_.polar(psi);
      points.push_back({phase_of(motion_.polar_swing(psi), false),
                        PolarAngle<Real>::from(here.sine, here.z), real(share * here.mino_rate),
                        real(here.cosine), real(here.sine), real(here.south),
                        real(c.a * c.energy * here.sine - here.east)});
    }
    return points;
  }

  /// `oversampling` times as many radial samples as SamplingRule asks for this batch.
  [[nodiscard]] const KerrRadialPoints<Real>& radial_samples(const HarmonicBatch<Real>& batch,
                                                             double accuracy, double oversampling,
                                                             double steepness = 0) const {
    double wanted = 0;
    for (const int lane : {0, batch.used - 1}) {
      wanted = std::max(wanted, rule_.samples(batch.l, batch.m_of(lane), batch.k_of(lane),
                                              lane_of(rough(batch.lanes.omega), lane),
                                              -std::log(accuracy), steepness));
      if (lane_of(batch.n, 0) == lane_of(batch.n, batch.used - 1)) break;
    }
    const int count = rule_.rounded_up(wanted * oversampling);
    return radial_tables_(count, [&] { return radial_points(midpoints<Wide>(count)); });
  }

  /// How many polar samples integrate a harmonic of this batch with spherical degrees up to
  /// `degree`. Along a great circle it is a trigonometric polynomial in ψ, and the spin adds small
  /// phases in 2ψ.
  [[nodiscard]] int polar_count(const HarmonicBatch<Real>& batch, int degree,
                                double accuracy) const {
    if (motion_.equatorial()) return 1;
    const KerrConstants& c = motion_.constants();
    const double order = largest(absolute(batch.k + motion_.sense() * batch.m));
    const double b2 = square(static_cast<double>(c.a)) * magnitude(c.tilt);
    const double total = magnitude(c.total);
    const double swing = b2 * (largest(absolute(rough(batch.lanes.omega))) / (4 * total) +
                               (order + degree) * magnitude(c.binding) / (8 * total * total));
    int overtones = 0;  // the Bessel function J_n(swing) is below (swing/2)ⁿ/n!
    for (double size = 1; size > accuracy; size *= swing / (2 * ++overtones)) continue;
    const double kernel = b2 == 0 ? 0 : std::log(accuracy) / std::log(slowest_decay());
    constexpr int step = 4;
    return step * (1 + static_cast<int>((degree + order + std::max(2.0 * overtones, kernel) + 2) /
                                        (2 * step)));
  }
  [[nodiscard]] const std::vector<KerrPolarPoint<Real>>& polar_samples(int count) const {
    return polar_tables_(count, [&] { return polar_points(midpoints<Wide>(count)); });
  }

 private:
  struct Probe {
    double phi_dot;
    double psi_dot;
    double time_rate;  // by u
  };

  static Real real(const Wide& x) { return static_cast<Real>(x); }

  [[nodiscard]] KerrPhase<Real> phase_of(const KerrMotion::Swing<>& swing, bool radial) const {
    const Wide time = swing.time / (2 * pi<Wide>());
    return {SplitAngle<Real>(motion_.omega_r() * time + (radial ? swing.angle : Wide(0))),
            SplitAngle<Real>(motion_.omega_theta() * time + (radial ? Wide(0) : swing.angle)),
            SplitAngle<Real>(motion_.omega_phi() * time - swing.phi / (2 * pi<Wide>()))};
  }

  [[nodiscard]] SamplingRule::Place place_at(const std::complex<double>& u) const {
    const auto sine = std::sin(u / 2.0);
    const auto cosine = std::cos(u / 2.0);
    const double whole = 2 * pi<double>();
    const auto swing =
        motion_.radial_swing(u / whole, 2.0 * sine * cosine, 1.0 - 2.0 * sine * sine);
    const double mean_time = whole * swing.angle.imag() / magnitude(motion_.omega_r());
    return {motion_.radius(sine, cosine), mean_time + swing.time.imag(),
            static_cast<double>(motion_.omega_phi()) * mean_time + swing.phi.imag(),
            magnitude(motion_.omega_theta()) * mean_time};
  }

  KerrMotion motion_;
  Background<Real> hole_;
  SamplingRule rule_;
  std::array<Probe, probe_count> probes_{};
  MadeOnce<KerrRadialPoints<Real>> radial_tables_;
  MadeOnce<std::vector<KerrPolarPoint<Real>>> polar_tables_;
};

}  // namespace chebwave::detail
