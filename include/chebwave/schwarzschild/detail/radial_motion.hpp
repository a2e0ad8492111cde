/// \file
/// The radius of a bound geodesic, in an anomaly u that keeps everything smooth and periodic.
#pragma once

#include <utility>
#include <vector>

#include "chebwave/core/detail/turn.hpp"
#include "chebwave/schwarzschild/geodesic.hpp"

namespace chebwave::detail {

/// With r₃ = 2p/(p − 4),  (dr/dτ)² = (1 − E²)(r_max − r)(r − r_min)(r − r₃)/r³.
///
/// The anomaly is the eccentric one, r = r_min + Δr sin²(u/2), which crosses apoapsis evenly in
/// time. Near the separatrix r₃ is a branch point close to the orbit. The sine then becomes
/// Jacobi's cn, with k² = Δr/(r_max − r₃), which removes it.
template <class Real>
class RadialMotion {
 public:
  template <class Number>
  struct Point {
    Number r;
    Number r_rate;  // all rates are by u
    Number proper_rate;
    Number time_rate;
    Number phi_rate;
    Number sine;  // of half the eccentric anomaly
    Number cosine;
  };

  explicit RadialMotion(const Geodesic& orbit) : p_(orbit.p), e_(orbit.e) {
    using std::sqrt;
    validate(orbit);
    const Real bound = p_ - 3 - e_ * e_;
    energy_ = sqrt(((p_ - 2) * (p_ - 2) - 4 * e_ * e_) / (p_ * bound));
    momentum_ = p_ / sqrt(bound);
    r_min_ = p_ / (1 + e_);
    swing_ = 2 * p_ * e_ / (1 - e_ * e_);
    if (circular()) return;
    binding_ = (1 - e_ * e_) * (p_ - 4) / (p_ * bound);
    gap_ = r_min_ * ((p_ - 6) - 2 * e_) / (p_ - 4);
    strip_ = std::min(700.0, std::acosh(1 + 2 * magnitude(gap_) / magnitude(swing_)));
    consider_elliptic();
  }

  [[nodiscard]] bool circular() const { return e_ == 0; }
  [[nodiscard]] const Real& energy() const { return energy_; }
  [[nodiscard]] const Real& angular_momentum() const { return momentum_; }
  [[nodiscard]] const Real& r_min() const { return r_min_; }
  [[nodiscard]] Real r_max() const { return r_min_ + swing_; }
  /// Everything is analytic for |Im u| below this.
  [[nodiscard]] double strip() const { return strip_; }

  /// From the sine and cosine of u/2, which may be complex doubles. On a circle u is φ.
  template <class Number>
  [[nodiscard]] Point<Number> at(Number sine, Number cosine) const {
    using std::sqrt;
    const auto as = [](const Real& x) { return static_cast<RealOf<Number>>(x); };
    const Number one = as(1);
    Number rate = one;  // of the eccentric anomaly
    // Landen's transformation of sn, cn and dn. In this form dn does not cancel where it is small.
    for (auto k = moduli_.rbegin(); k != moduli_.rend(); ++k) {
      const Number over = one / (one + as(*k) * cosine * cosine);
      const Number next_rate = (as(1 - *k) + as(*k) * sine * sine) * over;
      sine *= rate * over;
      cosine *= as(1 + *k) * over;
      rate = next_rate;
    }
    rate *= as(stretch_);
    const Number rise = as(swing_) * sine * sine;
    const Number r = as(r_min_) + rise;
    const Number proper = circular()
                              ? Number(r * r / as(momentum_))
                              : Number(rate * r * sqrt(r / (as(binding_) * (as(gap_) + rise))));
    return {r,
            as(swing_) * sine * cosine * rate,
            proper,
            proper * as(energy_) * r / (r - as(2)),
            proper * as(momentum_) / (r * r),
            sine,
            cosine};
  }

  /// At u = 2π · turns.
  [[nodiscard]] Point<Real> at(const Real& turns) const {
    const std::complex<Real> half = turn<Real>(turns / 2);
    return at<Real>(half.imag(), half.real());
  }

  /// The u of an anomaly χ, both in turns from 0 to ½.
  [[nodiscard]] Real from_true_anomaly(const Real& turns) const {
    using std::sqrt;
    if (circular() || turns == 0 || 2 * turns == 1) return turns;
    const std::complex<Real> half = turn<Real>(turns / 2);
    const Real sine = sqrt(1 - e_) * half.imag();  // tan(v/2) = √((1 − e)/(1 + e)) tan(χ/2)
    const Real cosine = sqrt(1 + e_) * half.real();
    Real low = 0;  // Newton's method, kept within a bracket
    Real high = 0.5;
    Real u = turns;
    for (int pass = 0; pass < 100; ++pass) {
      const Point<Real> here = at(u);
      const Real miss = here.sine * cosine - here.cosine * sine;
      (miss < 0 ? low : high) = u;
      const Real rate = here.r_rate / (swing_ * here.sine * here.cosine);
      const Real step = miss / (pi<Real>() * rate * (here.cosine * cosine + here.sine * sine));
      if (magnitude(step) < 8 * epsilon<Real>()) return u - step;
      u = u - step > low && u - step < high ? Real(u - step) : Real((low + high) / 2);
    }
    return u;
  }

 private:
  /// Samples that a typical harmonic takes for its phase, per turn that periapsis would make in a
  /// Keplerian period; and for its accuracy, per unit of 1/strip.
  static constexpr double phase_samples = 10;
  static constexpr double accuracy_samples = 20;

  /// The elliptic anomaly widens the strip, but hurries through apoapsis.
  void consider_elliptic() {
    using std::sqrt;
    std::vector<Real> moduli;
    Real stretch = 1;
    Real complement = sqrt(gap_ / (gap_ + swing_));
    for (Real k = 1; magnitude(k * k) > epsilon<Real>() / 16;) {
      moduli.push_back(k = (1 - complement) / (1 + complement));
      stretch *= 1 + k;
      complement = 2 * sqrt(complement) / (1 + complement);
    }
    double mean = 1;  // πK′/K, with K′ by the arithmetic–geometric mean
    double geometric = std::sqrt(magnitude(swing_ / (gap_ + swing_)));
    for (int pass = 0; pass < 12; ++pass) {
      geometric = std::sqrt(geometric * std::exchange(mean, (mean + geometric) / 2));
    }
    const double strip = pi<double>() / (mean * magnitude(stretch));
    const double e = magnitude(e_);
    const double phase = phase_samples * e * std::sqrt((1 + e) / std::pow(1 - e, 3));
    if (accuracy_samples * (1 / strip_ - 1 / strip) <= 1 + phase * (magnitude(stretch) - 1)) return;
    moduli_ = std::move(moduli);
    stretch_ = stretch;
    strip_ = strip;
  }

  Real p_;
  Real e_;
  Real energy_;
  Real momentum_;
  Real r_min_;
  Real swing_;                // Δr = r_max − r_min
  Real binding_{};            // 1 − E²
  Real gap_{};                // r_min − r₃
  std::vector<Real> moduli_;  // Landen's descending ones; none for the eccentric anomaly
  Real stretch_ = 1;
  double strip_ = 700;
};

}  // namespace chebwave::detail
