// A free particle of unit mass and charge on a ring: (∂t² − ∂x² + 1)ψ = δ(x − z) and z̈ = ∂xψ, the
// mean of the two sides. A passing pulse sets it going, and an edge of the grid moves with it.
#include <chebwave/chebwave.hpp>

#include "gallery.hpp"

namespace cw = chebwave;
enum { psi, rightward, leftward };  // ψ, (∂t − ∂x)ψ and (∂t + ∂x)ψ
enum { z, v };
constexpr int edge = 4;

struct ChargeAndField {
  static constexpr int fields = 3, variables = 2;
  static cw::Fields<3> speeds() { return {0, 1, -1}; }
  static cw::Fields<3> source(const cw::Place<>& /*place*/, const cw::Fields<3>& u) {
    return {(u[rightward] + u[leftward]) / 2, -u[psi], -u[psi]};
  }
  static cw::Fields<2> variable_rates(const cw::Instant<>& now) {
    const auto slope = [](const auto& u) { return (u[leftward] - u[rightward]) / 2; };
    return {now.variable(v), (slope(now.left(edge)) + slope(now.right(edge))) / 2};
  }
  static void move_edges(const cw::Instant<>& now, std::span<cw::Edge<>> edges) {
    edges[edge] = {now.variable(z), now.variable(v)};
  }
};

cw::Fields<3> jump(const cw::Instant<>& now) {
  return {0, 1 / (1 - now.variable(v)), -1 / (1 + now.variable(v))};
}

// The field of the charge at rest, and a pulse on its way.
cw::Fields<3> initial(double x, int /*column*/, int domain) {
  const double far = domain < edge ? x + 12 : x - 12, pulse = 0.3 * std::exp(-(x + 6) * (x + 6));
  const double slope = std::sinh(far) / (2 * std::sinh(12));
  return {std::cosh(far) / (2 * std::sinh(12)) + pulse, -slope + 4 * (x + 6) * pulse, slope};
}

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain<32>{}, cw::equal_edges(-12.0, 12.0, 2 * edge)};
  cw::Solution both{
      cw::FirstOrderHyperbolicSystem{ChargeAndField{}, grid,
                                     cw::PenaltyInterface{cw::Jump{edge, jump}}, cw::Periodic{}},
      initial};
  const auto total = [&](double sign) {  // energy ± momentum
    const auto density = [=](const auto& /*place*/, const auto& u) {
      return (std::pow(u[sign > 0 ? rightward : leftward], 2) + u[psi] * u[psi]) / 2;
    };
    return both.integral(density) + both.variable(v) * (both.variable(v) / 2 + sign) -
           both.left(edge)[psi];
  };
  const double plus = total(1), minus = total(-1);
  double energy = 0, momentum = 0;
  both.evolve(cw::RK8{}, {.until = 20.0, .every = 0.25, .tolerance = 1e-10}, [&](const auto& now) {
    energy = std::max(energy, std::abs(total(1) - plus + total(-1) - minus) / 2);
    momentum = std::max(momentum, std::abs(total(1) - plus - total(-1) + minus) / 2);
    gallery.add({.label = "t"}, {.label = "z"}, "", now.time(), now.variable(z));
    gallery.add_error("energy", now.time(), energy);
    gallery.add_error("momentum", now.time(), momentum);
  });
  gallery.check("drift of the energy", energy, 1e-9);
  gallery.check("drift of the momentum", momentum, 1e-9);
  return gallery.finish();
}
