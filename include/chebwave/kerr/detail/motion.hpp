/// \file
/// The radial and polar motions of a bound Kerr geodesic, which Mino time separates.
#pragma once

#include "chebwave/core/detail/periodic_integrals.hpp"
#include "chebwave/kerr/geodesic.hpp"
#include "chebwave/schwarzschild/detail/anomaly.hpp"

namespace chebwave::detail {

/// dt/dλ and dφ/dλ are each a function of r plus one of θ:
///   dt/dλ = [(r² + a²) P/Δ + aℒ − a²E] + [a²E z²],     dφ/dλ = [aP/Δ − aE] + [ℒ/(1 − z²)].
/// So t = Γλ + Δt_r + Δt_z and φ = Υ_φ λ + Δφ_r + Δφ_z, where the four Δ are odd and periodic.
/// Anomalies are in turns: u of the radial motion, and ψ of the polar one.
class KerrMotion {
 public:
  using Real = DoubleDouble;

  struct RadialPoint {
    Real r;
    Real r_rate;  // these two are by u
    Real mino_rate;
    Real time_flow;  // the radial parts of dt/dλ and dφ/dλ
    Real phi_flow;
  };
  struct PolarPoint {
    Real cosine;  // of ψ
    Real z;
    Real sine;       // of θ
    Real mino_rate;  // by ψ
    Real south;      // dθ/dλ
    Real east;       // ℒ/sin θ
  };
  /// One motion's part of the orbit.
  template <class Number = Real>
  struct Swing {
    Number angle;  // its phase, which rises evenly with λ, in turns
    Number time;   // Δt
    Number phi;    // Δφ
  };

  /// The series hold to the relative error e^−efolds.
  explicit KerrMotion(const KerrGeodesic& orbit, double efolds = -std::log(epsilon<Real>()))
      : constants_((validate(orbit), orbit.a), orbit.p, orbit.e, orbit.x),
        swing_(2 * orbit.p * Real(orbit.e) / (1 - square<Real>(orbit.e))),
        anomaly_(orbit.e, swing_, constants_.gap()),
        z_max_(sqrt(constants_.tilt)),
        radial_(anomaly_.strip(), efolds,
                [this](const Real& u) {
                  const RadialPoint at = radial(u);
                  return std::array{at.mino_rate, at.mino_rate * at.time_flow,
                                    at.mino_rate * at.phi_flow};
                }),
        polar_(polar_strip(), efolds,
               [this](const Real& psi) {
                 // Of ℒ/(1 − z²), the part that is sharp near a pole is that of a great circle.
                 const KerrConstants& c = constants_;
                 const PolarPoint at = polar(psi);
                 const Real rest = -c.x * c.a * c.a * c.binding / (1 / at.mino_rate + c.total);
                 return std::array{at.mino_rate, at.mino_rate * c.energy * square(c.a * at.z),
                                   at.mino_rate * rest};
               }),
        radial_flows_{radial_.mean(1) / radial_.mean(0), radial_.mean(2) / radial_.mean(0)},
        polar_flows_{polar_.mean(1) / polar_.mean(0), (sense() + polar_.mean(2)) / polar_.mean(0)},
        gamma_(radial_flows_.time + polar_flows_.time),
        omega_r_((circular() ? sqrt(std::max(constants_.v_min, Real(0))) : 1 / radial_.mean(0)) /
                 gamma_),
        omega_theta_(1 / (polar_.mean(0) * gamma_)),
        // Without spin, a harmonic with k = ∓m must not get a frequency from round-off.
        omega_phi_(orbit.a == 0 ? sense() * omega_theta_
                                : (radial_flows_.phi + polar_flows_.phi) / gamma_) {}

  /// Means over λ of one motion's parts of dt/dλ and dφ/dλ.
  struct Flows {
    Real time;
    Real phi;
  };

  [[nodiscard]] const KerrConstants& constants() const { return constants_; }
  [[nodiscard]] const Anomaly<Real>& anomaly() const { return anomaly_; }
  /// Whether r is constant.
  [[nodiscard]] bool circular() const { return anomaly_.circular(); }
  /// Whether θ is constant.
  [[nodiscard]] bool equatorial() const { return constants_.tilt == 0; }
  /// The sign of x.
  [[nodiscard]] int sense() const { return constants_.x < 0 ? -1 : 1; }
  [[nodiscard]] const Real& z_max() const { return z_max_; }
  /// Γ, the mean of dt/dλ.
  [[nodiscard]] const Real& gamma() const { return gamma_; }
  [[nodiscard]] const Real& omega_r() const { return omega_r_; }
  [[nodiscard]] const Real& omega_theta() const { return omega_theta_; }
  [[nodiscard]] const Real& omega_phi() const { return omega_phi_; }
  [[nodiscard]] Real frequency(int m, int k, int n) const {
    return m * omega_phi_ + k * omega_theta_ + n * omega_r_;
  }
  [[nodiscard]] const Flows& radial_flows() const { return radial_flows_; }
  [[nodiscard]] const Flows& polar_flows() const { return polar_flows_; }
  /// The means of the two `mino_rate`s.
  [[nodiscard]] const Real& radial_pace() const { return radial_.mean(0); }
  [[nodiscard]] const Real& polar_pace() const { return polar_.mean(0); }

  /// From the sine and cosine of a complex u/2.
  [[nodiscard]] std::complex<double> radius(const std::complex<double>& sine,
                                            const std::complex<double>& cosine) const {
    return magnitude(constants_.r_min) +
           magnitude(swing_) * square(anomaly_.eccentric(sine, cosine).sine);
  }

  /// If r is constant, u is λ.
  [[nodiscard]] RadialPoint radial(const Real& u) const {
    const KerrConstants& c = constants_;
    const std::complex<Real> half = turn<Real>(u / 2);
    const auto [sine, cosine, rate] = anomaly_.eccentric(half.imag(), half.real());
    const Real rise = swing_ * sine * sine;
    const Real r = c.r_min + rise;
    const Real ratio = c.flow(r) / c.delta(r);
    return {r, swing_ * sine * cosine * rate, circular() ? Real(1) : rate / sqrt(c.v(rise)),
            (r * r + c.a * c.a) * ratio + c.a * (c.momentum - c.a * c.energy),
            c.a * (ratio - c.energy)};
  }

  /// (dψ/dλ)² = ℓ² + a²β sin²θ.
  [[nodiscard]] PolarPoint polar(const Real& psi) const {
    const KerrConstants& c = constants_;
    const std::complex<Real> unit = turn<Real>(psi);
    const auto [sine, along, across] = great_circle(unit);
    const Real speed = sqrt(c.total * c.total + c.binding * square(c.a * sine));
    return {unit.real(), z_max_ * unit.real(),    sine,
            1 / speed,   z_max_ * across * speed, c.total * (sine == 0 ? along : c.x / sine)};
  }

  /// At u, which may be a complex double, given the sine and cosine of 2πu.
  template <class Number>
  [[nodiscard]] Swing<Number> radial_swing(const Number& u, const Number& sine,
                                           const Number& cosine) const {
    return swing_of(radial_, radial_flows_, u, sine, cosine);
  }
  [[nodiscard]] Swing<> radial_swing(const Real& u) const {
    const std::complex<Real> unit = turn<Real>(u);
    return radial_swing(u, unit.imag(), unit.real());
  }

  [[nodiscard]] Swing<> polar_swing(const Real& psi) const {
    const std::complex<Real> unit = turn<Real>(psi);
    Swing<> swing = swing_of(polar_, polar_flows_, psi, unit.imag(), unit.real());
    // The azimuth of the great circle, less ψ: one step of Newton's method doubles its digits.
    const GreatCircle circle = great_circle(unit);
    const Real x = circle.along * unit.real() + circle.across * unit.imag();
    const Real y = circle.across * unit.real() - circle.along * unit.imag();
    const Real lead = std::atan2(y.high, x.high);
    swing.phi += sense() * (lead + (y * cos(lead) - x * sin(lead)));
    return swing;
  }

  /// The angle and the time of a Swing, in double, each with its rate by the anomaly.
  struct Sketch {
    double angle;
    double angle_rate;
    double time;
    double time_rate;
  };
  [[nodiscard]] Sketch radial_sketch(double u) const {
    return sketch_of(radial_, radial_flows_, u);
  }
  [[nodiscard]] Sketch polar_sketch(double psi) const {
    return sketch_of(polar_, polar_flows_, psi);
  }

  /// The angle of polar_swing() alone.
  [[nodiscard]] Real polar_angle(const Real& psi) const {
    const std::complex<Real> unit = turn<Real>(psi);
    return swing_of(polar_, polar_flows_, psi, unit.imag(), unit.real()).angle;
  }

 private:
  /// sin θ, and the cosine and sine of the azimuth that a great circle has at ψ.
  struct GreatCircle {
    Real sine;
    Real along;
    Real across;
  };

  [[nodiscard]] GreatCircle great_circle(const std::complex<Real>& unit) const {
    const Real along = abs(constants_.x) * unit.real();
    const Real sine = sqrt(along * along + unit.imag() * unit.imag());
    if (sine == 0) return {sine, unit.real(), 0};
    return {sine, along / sine, unit.imag() / sine};
  }

  [[nodiscard]] double polar_strip() const {
    const KerrConstants& c = constants_;
    const double pull = magnitude(c.a * c.a * c.binding);
    if (equatorial() || c.a == 0) return std::numeric_limits<double>::infinity();
    return std::min(700.0, std::acosh(std::sqrt((square(magnitude(c.total)) + pull) /
                                                (pull * magnitude(c.tilt)))));
  }

  template <class Number>
  static Swing<Number> swing_of(const PeriodicIntegrals<Real, 3>& integrals, const Flows& flows,
                                const Number& turns, const Number& sine, const Number& cosine) {
    const auto as = [](const Real& x) { return static_cast<RealOf<Number>>(x); };
    const auto [mino, time, phi] = integrals.swings(sine, cosine);
    return {turns + mino / as(2 * pi<Real>() * integrals.mean(0)), time - as(flows.time) * mino,
            phi - as(flows.phi) * mino};
  }

  static Sketch sketch_of(const PeriodicIntegrals<Real, 3>& integrals, const Flows& flows,
                          double turns) {
    const double whole = 2 * pi<double>();
    const double cosine = std::cos(whole * turns);
    const auto swing = swing_of(integrals, flows, turns, std::sin(whole * turns), cosine);
    const auto rates = integrals.rough_rates(cosine);
    return {swing.angle, rates[0] / integrals.mean(0).high, swing.time,
            whole * (rates[1] - flows.time.high * rates[0])};
  }

  KerrConstants constants_;
  Real swing_;  // r_max − r_min
  Anomaly<Real> anomaly_;
  Real z_max_;
  PeriodicIntegrals<Real, 3> radial_;  // λ, t and φ
  PeriodicIntegrals<Real, 3> polar_;
  Flows radial_flows_;
  Flows polar_flows_;
  Real gamma_;
  Real omega_r_;
  Real omega_theta_;
  Real omega_phi_;
};

}  // namespace chebwave::detail
