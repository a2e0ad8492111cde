/// \file
/// The two solutions of Teukolsky's radial equation that have waves only leaving at one end.
#pragma once

#include "chebwave/core/detail/turn.hpp"
#include "chebwave/kerr/detail/teukolsky.hpp"
#include "chebwave/kerr/geodesic.hpp"
#include "chebwave/kerr/spheroidal_harmonic.hpp"

namespace chebwave {

/// Names one radial equation,
///   ΔR″ + (s + 1)Δ′R′ + ((K² − isΔ′K)/Δ + 4isωr − λ)R = 0,   with K = (r² + a²)ω − am.
struct TeukolskyMode {
  double a = 0;      ///< The spin of the hole.
  int spin = -2;     ///< The spin weight s, −2 to 2.
  int l = 2;         ///< The degree of the spheroidal harmonic, which gives λ.
  int m = 2;         ///< Its order.
  double omega = 0;  ///< The frequency.
};

/// A radial solution at one radius.
struct RadialValue {
  std::complex<double> value;  ///< R
  std::complex<double> slope;  ///< dR/dr
  double error;                ///< Of both, relative to the local size of the solution.
};

/// R_in and R_up over a range of radii, normalised as in the Black Hole Perturbation Toolkit:
///   R_in → Δ^−s e^{−i(ω − mΩ_H) r*} at the horizon,      R_up → r^(−1−2s) e^{iωr*} far away.
/// At ω = 0, R_up → r^(−l−s−1).
class RadialTeukolsky {
  using Real = DoubleDouble;
  using Complex = ComplexLanes<Real>;

 public:
  /// Throws RunFailure if a solution is too large for a double, or has too many waves, in that
  /// range.
  RadialTeukolsky(const TeukolskyMode& mode, double r_min, double r_max)
      : mode_(mode),
        hole_{mode.spin, mode.a},
        r_min_(r_min),
        r_max_(r_max),
        in_(tolerance),
        up_(tolerance) {
    detail::check_kerr_spin(mode.a);
    detail::require(std::isfinite(mode.omega), "omega is ", mode.omega, " but must be finite");
    const auto angular =
        detail::checked_spheroidal(mode.spin, mode.l, mode.m, Real(mode.a) * mode.omega);
    eigenvalue_ = static_cast<double>(detail::lane_of(angular.eigenvalue(), 0));
    detail::require(r_min > hole_.outer() && r_min <= r_max && std::isfinite(r_max),
                    "the radii are ", r_min, " to ", r_max,
                    " but must rise, from above the horizon at ", hole_.outer());
    const bool resonant = mode.omega * 2 * hole_.outer() == Real(mode.m) * mode.a;
    detail::require(mode.spin <= 0 || !resonant,
                    "at omega = m Omega_H no solution of positive spin weight goes as Delta^-s "
                    "alone; take the spin weight ",
                    -mode.spin, " and conjugate it");
    const detail::TeukolskyLanes<Real> lanes{
        detail::broadcast<Real>(mode.m), detail::broadcast<Real>(mode.omega), angular.eigenvalue()};
    in_.start_regular(0);
    in_.advance(ingoing_equation(hole_, lanes), r_max - hole_.outer());
    up_.start_regular(0);
    up_.advance(outgoing_equation(hole_, lanes, fall()), 1 / (r_min - hole_.inner()));
  }

  /// λ.
  [[nodiscard]] double eigenvalue() const { return eigenvalue_; }

  /// R_in.
  [[nodiscard]] RadialValue in(double r) const {
    const Place at = place(r);
    const auto y = in_(at.above);
    const Real delta = at.above * at.beyond;
    const Complex factor =
        power(delta, -mode_.spin) * conj(phase(at.kappa - mode_.m * hole_.horizon_twist()));
    const Complex rate(
        std::complex<Real>(-mode_.spin * (at.above + at.beyond) / delta, -at.wavenumber));
    return rounded(factor * y.value, factor * (y.slope + rate * y.value), in_);
  }

  /// R_up.
  [[nodiscard]] RadialValue up(double r) const {
    const Place at = place(r);
    const Real sigma = 1 / at.beyond;
    const auto u = up_(sigma);
    const int nu = -1 - 2 * mode_.spin - fall();
    const Complex factor = power(at.beyond, nu) * phase(at.kappa);
    const Complex rate(std::complex<Real>(nu * sigma, at.wavenumber));
    return rounded(factor * u.value, factor * (rate * u.value - sigma * sigma * u.slope), up_);
  }

 private:
  /// Far below a double's, for where the other solution outgrows the one that is followed.
  static constexpr double tolerance = 1e-26;

  struct Place {
    Real above;   // r − r₊
    Real beyond;  // r − r₋
    Real kappa;   // ∫K/Δ dr
    Real wavenumber;
  };

  [[nodiscard]] int fall() const { return mode_.omega == 0 ? mode_.l - mode_.spin : 0; }

  [[nodiscard]] Place place(double r) const {
    detail::require(r >= r_min_ && r <= r_max_, "the radius is ", r, " but the solutions cover ",
                    r_min_, " to ", r_max_);
    detail::RadialPlaces<Real> places;
    places.add(hole_, Real(r));
    const auto& at = places.factors[0];
    return {places.heights[0], r - hole_.inner(),
            2 * detail::pi<Real>() * (mode_.omega * at.tortoise - mode_.m * at.twist),
            mode_.omega * at.tortoise_rate - mode_.m * at.twist_rate};
  }

  static Real power(const Real& base, int exponent) {
    return detail::whole_power(exponent < 0 ? 1 / base : base, std::abs(exponent));
  }
  static Complex phase(const Real& angle) {
    return detail::turn<Real>(angle / (2 * detail::pi<Real>()));
  }

  static RadialValue rounded(const Complex& value, const Complex& slope,
                             const OdeSolution<Real>& solution) {
    return {detail::convert<std::complex<double>>(value[0]),
            detail::convert<std::complex<double>>(slope[0]),
            solution.error(0) + detail::epsilon<double>()};
  }

  TeukolskyMode mode_;
  detail::Background<Real> hole_;
  double r_min_;
  double r_max_;
  double eigenvalue_;
  OdeSolution<Real> in_;
  OdeSolution<Real> up_;
};

}  // namespace chebwave
