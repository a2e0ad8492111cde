/// \file
/// The constants of motion of the Kerr geodesic with given turning points.
#pragma once

#include <array>

#include "chebwave/core/double_double.hpp"

namespace chebwave::detail {

/// In Mino time λ, with Δ = r² − 2r + a², P = E(r² + a²) − aℒ and z = cos θ,
///   (dr/dλ)² = P² − Δ(r² + (ℒ − aE)² + Q) = (r_max − r)(r − r_min) V(r).
/// The unknown is ℓ = ℒ/x, which stays finite on a polar orbit. DoubleDouble outlasts what cancels
/// on wide orbits and near the separatrix.
struct KerrConstants {
  using Real = DoubleDouble;

  KerrConstants(const Real& spin, const Real& p, const Real& e, const Real& cosine)
      : a(spin), x(cosine), tilt((1 - x) * (1 + x)), r_min(p / (1 + e)), r_max(p / (1 - e)) {
    // (dr/dλ)² = f E² − 2g Eℓ − h ℓ² − d vanishes at r_min, and so does its divided difference
    // with r_max, which serves e = 0 too. Schmidt (2002) eliminates d in the same way.
    const Real a2 = a * a;
    const Real z2 = a2 * tilt;
    const auto f = at_ends({a2 * z2, 2 * (a2 - z2), a2 + z2, 0, 1});
    const auto g = at_ends({0, 2 * a * x, 0, 0, 0});
    const auto h = at_ends({z2, -2, 1, 0, 0});
    const auto d = at_ends({a2 * z2, -2 * z2, a2 + z2, -2, 1});
    const auto without_d = [&](const std::array<Real, 2>& y) { return y[0] * d[1] - y[1] * d[0]; };
    const Real rho = without_d(f);
    const Real sigma = without_d(g);
    const Real ratio = rho / (sigma + sqrt(sigma * sigma + without_d(h) * rho));  // ℓ/E
    const Real energy2 = d[0] / (f[0] - ratio * (2 * g[0] + ratio * h[0]));
    energy = sqrt(energy2);
    total = ratio * energy;
    momentum = x * total;
    binding = 1 - energy2;
    carter = tilt * (a2 * binding + total * total);
    v_slope = binding * (3 * r_min + r_max) - 2;
    v_min = (v_slope - binding * r_min) * r_min + a2 * carter / (r_min * r_max);
  }

  /// Whether these turning points belong to a bound orbit, with V above `least` at periapsis.
  [[nodiscard]] bool stable(double least = 0) const {
    return r_min > 1 + sqrt(1 - a * a) && total > 0 && binding > 0 && v_min > least &&
           v_slope > 0 && flow(r_min) > 0;
  }

  [[nodiscard]] Real delta(const Real& r) const { return r * (r - 2) + a * a; }
  /// P.
  [[nodiscard]] Real flow(const Real& r) const { return energy * (r * r + a * a) - a * momentum; }
  /// V at r = r_min + rise.
  [[nodiscard]] Real v(const Real& rise) const { return v_min + rise * (v_slope + rise * binding); }
  /// r_min less the larger zero of V.
  [[nodiscard]] Real gap() const {
    return 2 * v_min / (v_slope + sqrt(abs(v_slope * v_slope - 4 * binding * v_min)));
  }

  Real a;
  Real x;
  Real tilt;  // 1 − x², the largest z²
  Real r_min;
  Real r_max;
  Real energy;
  Real total;  // ℓ
  Real momentum;
  Real binding;  // β = 1 − E²
  Real carter;
  Real v_min;  // V and V′ at r_min; V″ is 2β
  Real v_slope;

 private:
  /// A polynomial at r_min, and its divided difference.
  [[nodiscard]] std::array<Real, 2> at_ends(const std::array<Real, 5>& coefficients) const {
    std::array<Real, 2> y{};
    for (std::size_t k = coefficients.size(); k-- > 0;) {
      y = {y[0] * r_min + coefficients[k], y[1] * r_max + y[0]};
    }
    return y;
  }
};

}  // namespace chebwave::detail
