/// \file
/// The frequencies and phases of a bound geodesic.
#pragma once

#include "chebwave/schwarzschild/detail/radial_motion.hpp"

namespace chebwave::detail {

/// Adds t and φ, as Fourier series in u. The phase of a harmonic is then
///   (ωt − mφ)/2π = n · radial + m · azimuthal.
template <class Real>
class BoundMotion : public RadialMotion<Real> {
 public:
  template <class Number>
  struct Phases {
    Number radial;     // Ω_r t/2π
    Number azimuthal;  // (Ω_φ t − φ)/2π
  };

  /// The series hold to the relative error e^−efolds.
  explicit BoundMotion(const Geodesic& orbit, double efolds = -std::log(epsilon<Real>()))
      : RadialMotion<Real>(orbit) {
    const int count = this->circular() ? 1 : 3 + static_cast<int>((efolds + 5) / this->strip());
    std::vector<Phases<Real>> sums(static_cast<std::size_t>(count));
    std::vector<Real> cosines;  // of πj/2count
    cosines.reserve(4 * sums.size());
    for (int j = 0; j < 4 * count; ++j) {
      cosines.push_back(j <= count       ? turn<Real>(Real(j) / (4 * count)).real()
                        : j <= 2 * count ? Real(-cosines.data()[2 * count - j])
                                         : cosines.data()[4 * count - j]);
    }
    for (int j = 1; j < 2 * count; j += 2) {  // the midpoint rule
      const auto here = this->at(Real(j) / (4 * count));
      for (int k = 0, index = 0; k < count; ++k, index += j) {
        if (index >= 4 * count) index -= 4 * count;
        sums.data()[k].radial += here.time_rate * cosines.data()[index];
        sums.data()[k].azimuthal += here.phi_rate * cosines.data()[index];
      }
    }
    omega_r_ = count / sums[0].radial;
    omega_phi_ = sums[0].azimuthal / sums[0].radial;
    for (int k = 1; k < count; ++k) {
      const Real scale = 1 / (pi<Real>() * k * count);
      const Phases<Real>& sum = sums.data()[k];
      sines_.push_back(
          {scale * omega_r_ * sum.radial, scale * (omega_phi_ * sum.radial - sum.azimuthal)});
    }
  }

  /// 2π over the period, which on a circle is that of one turn.
  [[nodiscard]] const Real& omega_r() const { return omega_r_; }
  [[nodiscard]] const Real& omega_phi() const { return omega_phi_; }
  [[nodiscard]] Real period() const { return 2 * pi<Real>() / omega_r_; }

  /// At u = 2π · turns, which may be a complex double, given the sine and cosine of u.
  template <class Number>
  [[nodiscard]] Phases<Number> phases(const Number& turns, const Number& sine,
                                      const Number& cosine) const {
    const auto as = [](const Real& x) { return static_cast<RealOf<Number>>(x); };
    const Number twice = cosine + cosine;
    Phases<Number> last{};  // Clenshaw's recurrence
    Phases<Number> before{};
    for (auto b = sines_.rbegin(); b != sines_.rend(); ++b) {
      before = std::exchange(last, {as(b->radial) + twice * last.radial - before.radial,
                                    as(b->azimuthal) + twice * last.azimuthal - before.azimuthal});
    }
    return {turns + last.radial * sine, last.azimuthal * sine};
  }

  [[nodiscard]] Phases<Real> phases(const Real& turns) const {
    const std::complex<Real> unit = turn<Real>(turns);
    return phases<Real>(turns, unit.imag(), unit.real());
  }

 private:
  Real omega_r_;
  Real omega_phi_;
  std::vector<Phases<Real>> sines_;  // the coefficients of sin u, sin 2u …
};

}  // namespace chebwave::detail
