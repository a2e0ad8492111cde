/// \file
/// An anomaly u in which the radial motion of a bound geodesic is smooth and periodic.
#pragma once

#include <utility>
#include <vector>

#include "chebwave/core/detail/turn.hpp"

namespace chebwave::detail {

/// The radius swings by Δr above r_min, and r₃ is the next turning point below.
///
/// The anomaly is the eccentric one, r = r_min + Δr sin²(u/2), which crosses apoapsis evenly in
/// time. Near the separatrix r₃ is a branch point close to the orbit. The sine then becomes
/// Jacobi's cn, with k² = Δr/(r_max − r₃), which removes it.
template <class Real>
class Anomaly {
 public:
  template <class Number>
  struct Eccentric {
    Number sine;  // of half the eccentric anomaly
    Number cosine;
    Number rate;  // of that anomaly, by u
  };

  /// `gap` is r_min − r₃.
  Anomaly(const Real& e, const Real& swing, const Real& gap) : e_(e) {
    if (circular()) return;
    strip_ = std::min(700.0, std::acosh(1 + 2 * magnitude(gap) / magnitude(swing)));
    consider_elliptic(swing, gap);
  }

  [[nodiscard]] bool circular() const { return e_ == 0; }
  /// Everything is analytic for |Im u| below this.
  [[nodiscard]] double strip() const { return strip_; }

  /// From the sine and cosine of u/2, which may be complex doubles.
  template <class Number>
  [[nodiscard]] Eccentric<Number> eccentric(Number sine, Number cosine) const {
    const auto as = [](const Real& x) { return static_cast<RealOf<Number>>(x); };
    const Number one = as(1);
    Number rate = one;
    // Landen's transformation of sn, cn and dn. In this form dn does not cancel where it is small.
    for (auto k = moduli_.rbegin(); k != moduli_.rend(); ++k) {
      const Number over = one / (one + as(*k) * cosine * cosine);
      const Number next_rate = (as(1 - *k) + as(*k) * sine * sine) * over;
      sine *= rate * over;
      cosine *= as(1 + *k) * over;
      rate = next_rate;
    }
    rate *= as(stretch_);
    return {sine, cosine, rate};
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
      const std::complex<Real> at = turn<Real>(u / 2);
      const auto here = eccentric<Real>(at.imag(), at.real());
      const Real miss = here.sine * cosine - here.cosine * sine;
      (miss < 0 ? low : high) = u;
      const Real step = miss / (pi<Real>() * here.rate * (here.cosine * cosine + here.sine * sine));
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
  void consider_elliptic(const Real& swing, const Real& gap) {
    using std::sqrt;
    std::vector<Real> moduli;
    Real stretch = 1;
    Real complement = sqrt(gap / (gap + swing));
    for (Real k = 1; magnitude(k * k) > epsilon<Real>() / 16;) {
      moduli.push_back(k = (1 - complement) / (1 + complement));
      stretch *= 1 + k;
      complement = 2 * sqrt(complement) / (1 + complement);
    }
    double mean = 1;  // πK′/K, with K′ by the arithmetic–geometric mean
    double geometric = std::sqrt(magnitude(swing / (gap + swing)));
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

  Real e_;
  std::vector<Real> moduli_;  // Landen's descending ones; none for the eccentric anomaly
  Real stretch_ = 1;
  double strip_ = std::numeric_limits<double>::infinity();
};

}  // namespace chebwave::detail
