/// \file
/// Bound geodesics of a spinning black hole.
#pragma once

#include <concepts>

#include "chebwave/kerr/detail/constants.hpp"
#include "chebwave/schwarzschild/geodesic.hpp"

namespace chebwave {

/// The orbit r = p/(1 + e cos χ), cos θ = √(1 − x²) cos ψ, in Boyer–Lindquist coordinates. It
/// starts at χ = ψ = t = φ = 0. A polar orbit is the limit of x falling to 0.
struct KerrGeodesic {
  double a = 0;  ///< The spin. If it is negative, the hole turns towards falling φ.
  double p = 0;  ///< The semi-latus rectum; the radius if e = 0.
  double e = 0;  ///< The eccentricity.
  double x = 1;  ///< The cosine of the inclination, with the sign of the angular momentum.
};

/// A function that also takes a Geodesic wants the name KerrGeodesic spelt out, so that a list in
/// braces, such as `{10, 0.3}`, keeps its meaning.
template <class Orbit>
concept InKerr = std::same_as<Orbit, KerrGeodesic>;

/// The largest |a| that the solvers take.
inline constexpr double max_spin = 0.999;

namespace detail {

inline void check_kerr_spin(double a) {
  require(std::abs(a) <= max_spin, "the spin a is ", a, " but must be ", -max_spin, " to ",
          max_spin);
}

inline void check_shape(double a, double e, double x) {
  check_kerr_spin(a);
  require(e >= 0 && e <= max_e, "the eccentricity is ", e, " but must be 0 to ", max_e);
  require(std::abs(x) <= 1, "x is ", x,
          " but must be -1 to 1: it is the cosine of the inclination");
}

}  // namespace detail

/// The least p of a stable orbit, to the last digit.
inline double separatrix(double a, double e, double x) {
  detail::check_shape(a, e, x);
  double plunging = 1;
  double stable = 12;
  for (;;) {
    const double p = (plunging + stable) / 2;
    if (p == plunging || p == stable) return stable;
    // Round-off must not move a separatrix that a double holds exactly.
    (detail::KerrConstants(a, p, e, x).stable(-1e-26) ? stable : plunging) = p;
  }
}

/// Throws InvalidInput unless the orbit is stable and within the limits. With e = 0 it may be
/// marginally stable.
template <InKerr Orbit>
void validate(const Orbit& orbit) {
  const auto [a, p, e, x] = orbit;
  detail::check_shape(a, e, x);
  const char* name = e == 0 ? "the radius" : "p";
  detail::require(p <= max_p, name, " is ", p, " but must be a number no larger than ", max_p);
  constexpr double rounding = 1e-14;  // of the last stable radius, as it is printed
  if (detail::KerrConstants(a, e == 0 ? p * (1 + rounding) : p, e, x).stable(1e-20)) return;
  throw InvalidInput(detail::text("the orbit a = ", a, ", p = ", p, ", e = ", e, ", x = ", x,
                                  e == 0 ? " is unstable: " : " plunges: ", name,
                                  " must be above the separatrix, ", separatrix(a, e, x)));
}

}  // namespace chebwave
