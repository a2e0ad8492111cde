/// \file
/// How radiation changes a Kerr orbit.
#pragma once

#include "chebwave/kerr/geodesic.hpp"
#include "chebwave/particle/results.hpp"

namespace chebwave {

/// Averaged over the orbit, per unit of the mass ratio, or of q²/μM.
struct KerrRates {
  Estimate<> p;  ///< dp/dt. It grows without bound towards the separatrix.
  Estimate<> e;  ///< de/dt.
  Estimate<> x;  ///< dx/dt.
};

namespace detail {

/// The derivatives of p, e² and x by the energy, the angular momentum and Carter's constant.
inline std::array<std::array<DoubleDouble, 3>, 3> shape_by_constants(const KerrGeodesic& orbit) {
  using Real = DoubleDouble;
  using Vector = std::array<Real, 3>;
  // The inverse comes from central differences: of 31 digits, these keep 15 or more.
  const auto slope = [&](const Vector& from, const Vector& to, const Real& length) {
    const KerrConstants low(orbit.a, from[0], from[1], from[2]);
    const KerrConstants high(orbit.a, to[0], to[1], to[2]);
    return Vector{(high.energy - low.energy) / length, (high.momentum - low.momentum) / length,
                  (high.carter - low.carter) / length};
  };
  const Real p = orbit.p;
  const Real e = orbit.e;
  const Real x = orbit.x;
  const Real step = 1e-10;
  const Real most = e * e + std::clamp(e * e, Real(1e-16), step);
  const Real least = std::max(2 * e * e - most, Real(0));
  std::array columns{slope({p - p * step, e, x}, {p + p * step, e, x}, 2 * p * step),
                     slope({p, sqrt(least), x}, {p, sqrt(most), x}, most - least),
                     slope({p, e, x - step}, {p, e, x + step}, 2 * step)};
  // A spherical orbit stays so, and its energy follows from the other two.
  if (orbit.e == 0) columns[1] = {1, 0, 0};

  const auto cofactor = [&](std::size_t column, std::size_t row) {
    const Vector& u = columns[(column + 1) % 3];
    const Vector& v = columns[(column + 2) % 3];
    return u[(row + 1) % 3] * v[(row + 2) % 3] - u[(row + 2) % 3] * v[(row + 1) % 3];
  };
  Real determinant = 0;
  for (std::size_t row = 0; row < 3; ++row) determinant += columns[0][row] * cofactor(0, row);
  std::array<Vector, 3> inverse;
  for (std::size_t column = 0; column < 3; ++column) {
    for (std::size_t row = 0; row < 3; ++row)
      inverse[column][row] = cofactor(column, row) / determinant;
  }
  return inverse;
}

}  // namespace detail

/// The rates at which the orbit's energy, angular momentum and Carter constant fall by these
/// fluxes.
template <InKerr Orbit>
KerrRates orbit_rates(const Orbit& orbit, const Flux<>& flux) {
  validate(orbit);
  const auto shape = detail::shape_by_constants(orbit);
  const std::array<Estimate<>, 3> losses{
      {{flux.value.energy(), flux.error.energy()},
       {flux.value.angular_momentum(), flux.error.angular_momentum()},
       {flux.carter_infinity.value + flux.carter_horizon.value,
        flux.carter_infinity.error + flux.carter_horizon.error}}};
  const auto rate = [&](std::size_t column, double scale) {
    Estimate<> sum;
    for (std::size_t row = 0; row < 3; ++row) {
      const auto factor = static_cast<double>(scale * shape[column][row]);
      sum.value -= factor * losses[row].value;
      sum.error += std::abs(factor) * (losses[row].error +
                                       4 * detail::epsilon<double>() * std::abs(losses[row].value));
    }
    return sum;
  };
  return {rate(0, 1), orbit.e == 0 ? Estimate<>{} : rate(1, 0.5 / orbit.e),
          std::abs(orbit.x) == 1 ? Estimate<>{} : rate(2, 1)};
}

}  // namespace chebwave
