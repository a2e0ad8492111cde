#include "cli/report.hpp"

#include <algorithm>
#include <cmath>

#include "cli/numbers.hpp"

namespace chebwave::cli {

bool Balance::holds() const { return std::abs(difference()) <= flux.error + loss.error; }

std::vector<Balance> balances(const SelfForce<>& force) {
  if (force.method == Method::paper) return {};
  return {{"energy", {force.flux.energy(), force.flux_error.energy()}, force.energy_loss},
          {"angular_momentum",
           {force.flux.angular_momentum(), force.flux_error.angular_momentum()},
           force.angular_momentum_loss}};
}

std::string describe(const Orbit& orbit) {
  const auto [first, second] = names_of(orbit.given);
  const std::string shape =
      orbit.e == 0 && !orbit.unbound()
          ? "r = " + shortest(orbit.p)
          : detail::text(first, " = ", shortest(orbit.p), ", ", second, " = ", shortest(orbit.e));
  return orbit.in_kerr() ? "a = " + shortest(orbit.a) + ", " + shape + ", x = " + shortest(orbit.x)
                         : shape;
}

std::string describe(const RingdownReport& report) {
  return detail::text("Quasinormal frequencies of spin ", report.spin, ", l = ", report.l,
                      report.a == 0 ? "" : detail::text(", m = ", report.m, " at a = ", report.a));
}

std::string describe(const Resonance& resonance) {
  return detail::text("the orbit is resonant, with ", resonance.k, " omega_theta = ", -resonance.n,
                      " omega_r; its fluxes, rates and balance law are means over the value of psi "
                      "at periapsis, on which they depend there");
}

std::string describe(const std::vector<ResonanceCrossing>& crossings) {
  const auto order = [](const ResonanceCrossing& one) { return one.resonance.k - one.resonance.n; };
  const ResonanceCrossing& lowest =
      *std::min_element(crossings.begin(), crossings.end(),
                        [&](const auto& a, const auto& b) { return order(a) < order(b); });
  return detail::text(
      "the inspiral crosses ", crossings.size(),
      crossings.size() == 1 ? " resonance" : " resonances", ", of which the lowest is ",
      lowest.resonance.k, " omega_theta = ", -lowest.resonance.n,
      " omega_r at p = ", scientific(lowest.p, 4), "; the jumps that they cause are left out");
}

}  // namespace chebwave::cli
