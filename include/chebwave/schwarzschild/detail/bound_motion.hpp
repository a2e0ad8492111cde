/// \file
/// The radius, frequencies and phases of a bound geodesic.
#pragma once

#include "chebwave/core/detail/periodic_integrals.hpp"
#include "chebwave/schwarzschild/detail/anomaly.hpp"
#include "chebwave/schwarzschild/geodesic.hpp"

namespace chebwave::detail {

/// With r₃ = 2p/(p − 4),  (dr/dτ)² = (1 − E²)(r_max − r)(r − r_min)(r − r₃)/r³. t and φ are Fourier
/// series in the anomaly u, which on a circle is φ. The phase of a harmonic is then
///   (ωt − mφ)/2π = n · radial + m · azimuthal.
template <class Real>
class BoundMotion : public Anomaly<Real> {
 public:
  template <class Number>
  struct Point {
    Number r;
    Number r_rate;  // all rates are by u
    Number proper_rate;
    Number time_rate;
    Number phi_rate;
  };
  template <class Number>
  struct Phases {
    Number radial;     // Ω_r t/2π
    Number azimuthal;  // (Ω_φ t − φ)/2π
  };

  /// The series hold to the relative error e^−efolds.
  explicit BoundMotion(const Geodesic& orbit, double efolds = -std::log(epsilon<Real>()))
      : BoundMotion(Shape(orbit), efolds) {}

  [[nodiscard]] const Real& energy() const { return shape_.energy; }
  [[nodiscard]] const Real& angular_momentum() const { return shape_.momentum; }
  [[nodiscard]] const Real& r_min() const { return shape_.r_min; }
  [[nodiscard]] Real r_max() const { return shape_.r_min + shape_.swing; }
  /// 2π over the period, which on a circle is that of one turn.
  [[nodiscard]] const Real& omega_r() const { return omega_r_; }
  [[nodiscard]] const Real& omega_phi() const { return omega_phi_; }
  [[nodiscard]] Real period() const { return 2 * pi<Real>() / omega_r_; }

  /// From the sine and cosine of u/2, which may be complex doubles.
  template <class Number>
  [[nodiscard]] Point<Number> at(const Number& half_sine, const Number& half_cosine) const {
    using std::sqrt;
    const auto as = [](const Real& x) { return static_cast<RealOf<Number>>(x); };
    const auto [sine, cosine, rate] = this->eccentric(half_sine, half_cosine);
    const Number rise = as(shape_.swing) * sine * sine;
    const Number r = as(shape_.r_min) + rise;
    const Number proper =
        this->circular()
            ? Number(r * r / as(shape_.momentum))
            : Number(rate * r * sqrt(r / (as(shape_.binding) * (as(shape_.gap) + rise))));
    return {r, as(shape_.swing) * sine * cosine * rate, proper,
            proper * as(shape_.energy) * r / (r - as(2)), proper * as(shape_.momentum) / (r * r)};
  }

  /// At u = 2π · turns.
  [[nodiscard]] Point<Real> at(const Real& turns) const {
    const std::complex<Real> half = turn<Real>(turns / 2);
    return at<Real>(half.imag(), half.real());
  }

  /// At u = 2π · turns, which may be a complex double, given the sine and cosine of u.
  template <class Number>
  [[nodiscard]] Phases<Number> phases(const Number& turns, const Number& sine,
                                      const Number& cosine) const {
    const auto as = [](const Real& x) { return static_cast<RealOf<Number>>(x); };
    const auto [time, phi] = integrals_.swings(sine, cosine);
    const auto whole = as(2 * pi<Real>());
    return {turns + as(omega_r_) * time / whole, (as(omega_phi_) * time - phi) / whole};
  }

  [[nodiscard]] Phases<Real> phases(const Real& turns) const {
    const std::complex<Real> unit = turn<Real>(turns);
    return phases<Real>(turns, unit.imag(), unit.real());
  }

 private:
  struct Shape {
    explicit Shape(const Geodesic& orbit) : e(orbit.e) {
      using std::sqrt;
      validate(orbit);
      const Real p = orbit.p;
      const Real bound = p - 3 - e * e;
      energy = sqrt(((p - 2) * (p - 2) - 4 * e * e) / (p * bound));
      momentum = p / sqrt(bound);
      r_min = p / (1 + e);
      swing = 2 * p * e / (1 - e * e);
      binding = (1 - e * e) * (p - 4) / (p * bound);
      if (orbit.e > 0) gap = r_min * ((p - 6) - 2 * e) / (p - 4);
    }

    Real e;
    Real energy;
    Real momentum;
    Real r_min;
    Real swing;    // r_max − r_min
    Real binding;  // 1 − E²
    Real gap{};    // r_min − r₃
  };

  BoundMotion(const Shape& shape, double efolds)
      : Anomaly<Real>(shape.e, shape.swing, shape.gap),
        shape_(shape),
        integrals_(this->strip(), efolds,
                   [this](const Real& turns) {
                     const Point<Real> here = at(turns);
                     return std::array{here.time_rate, here.phi_rate};
                   }),
        omega_r_(1 / integrals_.mean(0)),
        omega_phi_(integrals_.mean(1) / integrals_.mean(0)) {}

  Shape shape_;
  PeriodicIntegrals<Real, 2> integrals_;  // t and φ
  Real omega_r_;
  Real omega_phi_;
};

}  // namespace chebwave::detail
