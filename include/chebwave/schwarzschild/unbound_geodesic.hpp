/// \file
/// Geodesics that come from infinity, and scatter or plunge.
#pragma once

#include <boost/math/special_functions/ellint_rf.hpp>
#include <cmath>
#include <concepts>
#include <optional>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/scalar.hpp"

namespace chebwave {

/// The largest speed at infinity that the solvers take.
inline constexpr double max_speed = 0.9;
/// The largest periapsis that the solvers take.
inline constexpr double max_periapsis = 1e4;
/// An angular momentum within this share of that of capture counts as exactly at capture.
inline constexpr double capture_margin = 1e-10;

/// A Schwarzschild geodesic with E ≥ 1. t = φ = 0 at periapsis, or at r = 3 in a plunge.
struct UnboundGeodesic {
  double energy;                ///< E = −u_t, per unit of rest mass; 1 for a parabola.
  double angular_momentum = 0;  ///< ℒ = u_φ ≥ 0; 0 for a radial fall.

  /// The one with the speed v at infinity and the impact parameter b.
  static UnboundGeodesic incoming(double v, double b) {
    detail::require(v > 0 && v <= max_speed, "the speed v is ", v,
                    " but must be above 0 and at most ", max_speed,
                    v == 0 ? "; give a parabola by its energy, 1, and angular momentum" : "");
    detail::require(b >= 0 && std::isfinite(b), "the impact parameter b is ", b,
                    " but must be finite, and not negative");
    const long double gamma = 1 / std::sqrt(1 - static_cast<long double>(v) * v);
    return {static_cast<double>(gamma), static_cast<double>(gamma * v * b)};
  }
};

/// What becomes of an UnboundGeodesic.
enum class Outcome { scatters, plunges };

/// What orbit_constants() returns for an UnboundGeodesic.
struct UnboundConstants {
  Outcome outcome{};  ///< It plunges if ℒ is below `capture`.
  double v{};         ///< The speed at infinity.
  double b{};         ///< The impact parameter; infinite for a parabola with ℒ > 0.
  double capture{};   ///< The ℒ that whirls for ever, at this energy.
  std::optional<double> periapsis{};  ///< If it scatters.
  std::optional<double> angle{};      ///< If it scatters, the whole change of φ, less π.
};

namespace detail {

/// Keeps a bare list such as {10, 0.3} a Geodesic.
template <class Orbit>
concept Unbound = std::same_as<Orbit, UnboundGeodesic>;

/// With u = 1/r, (u^r)² = P(u) = p² + 2u − ℒ²u²(1 − 2u), where p² = E² − 1.
struct UnboundShape {
  long double energy;
  long double momentum;  // ℒ
  long double p2;
  long double whirl;  // the radius of the unstable circle of this energy

  explicit UnboundShape(const UnboundGeodesic& orbit)
      : energy(orbit.energy),
        momentum(orbit.angular_momentum),
        p2((energy - 1) * (energy + 1)),
        whirl(8 / (1 - 3 * p2 + energy * std::sqrt(1 + 9 * p2))) {}

  [[nodiscard]] long double capture() const { return whirl / std::sqrt(whirl - 3); }
  [[nodiscard]] bool scatters() const { return momentum > capture(); }
  [[nodiscard]] long double radial_squared(long double u) const {
    return p2 + 2 * u - momentum * momentum * u * u * (1 - 2 * u);
  }

  /// u at periapsis, by bisection.
  [[nodiscard]] long double turning() const {
    long double outside = 0;
    long double inside = 1 / whirl;
    for (long double u = inside / 2; u > outside && u < inside; u = (outside + inside) / 2) {
      (radial_squared(u) > 0 ? outside : inside) = u;
    }
    return outside;
  }

  /// φ on the way out, at infinity: ∫ ℒ du/√P, in Carlson's form. P has the roots low ≤ 0 < u <
  /// high.
  [[nodiscard]] long double asymptote() const {
    const long double u = turning();
    const long double sum = 0.5L - u;
    const long double product = -p2 / (2 * momentum * momentum * u);
    const long double high = (sum + std::sqrt(sum * sum - 4 * product)) / 2;
    const long double low = product / high;
    return std::sqrt(2 * u) * boost::math::ellint_rf((u - low) * (high - u),
                                                     std::abs(low) * (high - u), (u - low) * high);
  }
};

}  // namespace detail

/// Throws InvalidInput unless the orbit is unbound, within the limits, and not exactly at capture.
template <detail::Unbound Orbit>
void validate(const Orbit& orbit) {
  using detail::require;
  const double max_energy = UnboundGeodesic::incoming(max_speed, 0).energy;
  require(orbit.energy >= 1 && orbit.energy <= max_energy * (1 + 1e-12), "the energy is ",
          orbit.energy, " but must be 1 to ", max_energy, ", which is a speed of ", max_speed,
          orbit.energy < 1 ? "; give a bound orbit by p and e" : "");
  require(orbit.angular_momentum >= 0 && std::isfinite(orbit.angular_momentum),
          "the angular momentum is ", orbit.angular_momentum,
          " but must be finite, and not negative");
  const detail::UnboundShape shape(orbit);
  require(std::abs(shape.momentum / shape.capture() - 1) > capture_margin, "the angular momentum ",
          orbit.angular_momentum,
          " is exactly at capture: the orbit whirls at r = ", static_cast<double>(shape.whirl),
          " for ever. Move it, or b, by more than ", capture_margin, " of itself");
  if (!shape.scatters()) return;
  require(shape.radial_squared(1.0L / max_periapsis) >= -1e-15L, "the periapsis is ",
          static_cast<double>(1 / shape.turning()), " but must be at most ", max_periapsis);
}

/// Whether it scatters, and how.
template <detail::Unbound Orbit>
UnboundConstants orbit_constants(const Orbit& orbit) {
  validate(orbit);
  const detail::UnboundShape shape(orbit);
  const auto p = static_cast<double>(std::sqrt(shape.p2));
  UnboundConstants constants{shape.scatters() ? Outcome::scatters : Outcome::plunges,
                             p / orbit.energy,
                             orbit.angular_momentum > 0 ? orbit.angular_momentum / p : 0,
                             static_cast<double>(shape.capture())};
  if (shape.scatters()) {
    constants.periapsis = static_cast<double>(1 / shape.turning());
    constants.angle = static_cast<double>(2 * shape.asymptote() - detail::pi<long double>());
  }
  return constants;
}

}  // namespace chebwave
