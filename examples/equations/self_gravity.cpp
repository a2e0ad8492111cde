// A scalar field under its own gravity, with Choptuik's equations and data too weak to collapse:
// ∂t Φ = ∂r(cΠ) and ∂t Π = ∂r(r²cΦ)/r². The speed c = α/a = e^δ (1 − 2m/r) follows from two
// constraints, which are solved at every stage.
#include <chebwave/chebwave.hpp>

#include "gallery.hpp"

namespace cw = chebwave;

struct SelfGravity {
  static constexpr int fields = 2;  // Π and Φ
  struct Metric {
    cw::Column<> mass, speed, slope;
  };
  struct Here {
    double r, c, dc_dr;
  };

  // With ρ = 4πr(Π² + Φ²): m′ + ρm = ρr/2 from m(0) = 0, and δ′ = ρ with δ = 0 at the outer end.
  static Metric moment(const cw::Instant<>& now) {
    const cw::Calculus<>& on = now.calculus();
    const cw::Column<>& r = on.x();
    const cw::Column<> rho =
        4 * std::numbers::pi * r * (now.field(0).square() + now.field(1).square());
    const cw::Column<> delta = on.antiderivative(rho);
    const cw::Column<> lapse = (delta - delta[delta.size() - 1]).exp();
    const cw::Column<> m = on.antiderivative(lapse * rho * r / 2) / lapse;
    const cw::Column<> per_r = (r > 0).select(1 / r, 0);
    return {m, lapse * (1 - 2 * m * per_r), 2 * lapse * m * per_r * per_r};
  }
  static Here coefficients(const cw::Node<>& node, const Metric& metric) {
    return {node.x, metric.speed[node.index], metric.slope[node.index]};
  }
  static cw::Matrix<2> principal_part(const Here& h) { return {{0, -h.c}, {-h.c, 0}}; }
  static cw::Fields<2> source(const Here& h, const cw::Fields<2>& u) {
    return {(h.dc_dr + 2 * h.c / h.r) * u[1], h.dc_dr * u[0]};
  }
};

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain<28>{},
                                 {0.0, 0.7, 2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 17.0, 20.0}};
  const cw::FirstOrderHyperbolicSystem system{SelfGravity{}, grid, cw::PenaltyInterface{},
                                              cw::Origin{{cw::Parity::even, cw::Parity::odd}},
                                              cw::Outgoing{}};
  cw::Solution field{system, [](double r) {
                       return cw::Fields<2>{0, -0.02 * (r - 6) * std::exp(-(r - 6) * (r - 6))};
                     }};
  const auto adm_mass = [&] { return field.inspect(SelfGravity::moment).mass.tail(1)[0]; };
  const double mass = adm_mass();
  double drift = 0;
  field.evolve(cw::RK8{}, {.until = 9.0, .every = 0.25, .tolerance = 1e-10}, [&](const auto& now) {
    if (std::fmod(now.time(), 3) == 0) gallery.add_field(now, 1, "Φ", "r");
    drift = std::max(drift, std::abs(adm_mass() / mass - 1));
    gallery.add_error("ADM mass, relative", now.time(), adm_mass() / mass - 1);
  });
  gallery.check("relative drift of the ADM mass", drift, 1e-9);
  return gallery.finish();
}
