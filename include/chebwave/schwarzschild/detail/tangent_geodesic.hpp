/// \file
/// The bound geodesic that touches a path, and its periods, in closed form.
#pragma once

#include <boost/math/special_functions/ellint_rd.hpp>
#include <boost/math/special_functions/ellint_rf.hpp>
#include <boost/math/special_functions/ellint_rj.hpp>
#include <optional>

#include "chebwave/core/detail/first_time.hpp"
#include "chebwave/schwarzschild/geodesic.hpp"
#include "chebwave/schwarzschild/geometry.hpp"

namespace chebwave::detail {

/// From the radius, u^r and ℒ. There is none inside the barrier, or above it.
inline std::optional<Geodesic> tangent_geodesic(double r, double radial, double momentum) {
  // With u = 1/r, (du/dφ)² = 2 (u − u₃)(u − (1 + e)/p)(u − (1 − e)/p), and u₃ = ½ − 2/p.
  const double here = 1 / r;
  const double slope2 = square(radial / momentum);
  const double pull = 1 / square(momentum);
  const auto cubic = [&](double u) {
    return slope2 + (u - here) * (2 * (u * u + u * here + here * here) - (u + here) + 2 * pull);
  };
  const double barrier = (1 + std::sqrt(1 - 12 * pull)) / 6;
  if (!(here < barrier && cubic(barrier) < 0 && cubic(0) < 0)) return std::nullopt;
  const double third = first_time(barrier, 0.5, [&](double u) { return cubic(u) >= 0; });
  const double p = 2 / (0.5 - third);
  return Geodesic{p, std::sqrt(square(p * here - 1) + p * p * slope2 / (2 * (third - here)))};
}

/// Over one radial period.
struct Periods {
  double time;
  double phi;
  double clock;   // ∫dτ/r
  double proper;  // ∫dτ

  /// With y = 1 + e cos χ, each is ∫dχ/√(p − 4 − 2y) times 1, y, 1/y, 1/y² or 1/(p − 2y). The
  /// derivative of √((e² − (y − 1)²)(p − 4 − 2y))/y relates the fourth to the others.
  explicit Periods(const Geodesic& orbit) {
    namespace math = boost::math;
    const math::policies::policy<math::policies::promote_double<false>> in_double;
    const auto [p, e] = orbit;
    const double widest = p - 6 + 2 * e;
    const double least = std::max(separatrix_distance(orbit) / widest, 1e-300);
    const double factor = 4 / std::sqrt(widest);
    const double plain = factor * math::ellint_rf(0.0, least, 1.0, in_double);
    const auto third_kind = [&](double n) {
      return plain + factor * n / 3 * math::ellint_rj(0.0, least, 1.0, 1 - n, in_double);
    };
    const double by_y =
        (1 - e) * plain + factor * 2 * e / 3 * math::ellint_rd(0.0, least, 1.0, in_double);
    const double over_y = third_kind(-2 * e / (1 - e)) / (1 - e);
    const double over_y2 = ((p - 3 - e * e) * over_y - by_y) / ((1 - e * e) * (p - 4));
    const double over_rest = third_kind(4 * e / (p - 2 + 2 * e)) / (p - 2 + 2 * e);
    time = std::sqrt(square(p - 2) - 4 * e * e) * (p * over_y2 + 2 * over_y + 4 * over_rest);
    phi = std::sqrt(p) * plain;
    clock = std::sqrt(p * (p - 3 - e * e)) * over_y;
    proper = clock * p * over_y2 / over_y;
  }

  [[nodiscard]] double omega_r() const { return 2 * pi<double>() / time; }
  [[nodiscard]] double omega_phi() const { return phi / time; }
};

}  // namespace chebwave::detail
