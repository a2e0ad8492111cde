// A spherical wave falls through r = 0 and leaves again: ∂t Π = ∂r Φ + 2Φ/r and ∂t Φ = ∂r Π, where
// Π and Φ are the derivatives of ψ = (g(t + r) − g(t − r))/r.
#include <chebwave/chebwave.hpp>

#include "gallery.hpp"

namespace cw = chebwave;

struct SphericalWave {
  static constexpr int fields = 2;  // Π and Φ
  static cw::Matrix<2> principal_part() { return {{0, -1}, {-1, 0}}; }
  static cw::Fields<2> source(const cw::Place<>& place, const cw::Fields<2>& u) {
    return {2 * u[1] / place.x, 0};
  }
};

cw::Fields<2> exact(double r, double t) {
  const auto g = [](long double s) { return std::exp(-(s - 6) * (s - 6)); };
  const auto dg = [&](long double s) { return -2 * (s - 6) * g(s); };
  if (r == 0) return {static_cast<double>((8 * (t - 6) * (t - 6) - 4) * g(t)), 0};
  const long double x = r;  // the two waves cancel near the origin
  return {static_cast<double>((dg(t + x) - dg(t - x)) / x),
          static_cast<double>((dg(t + x) + dg(t - x) - (g(t + x) - g(t - x)) / x) / x)};
}

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain<28>{}, cw::equal_edges(0.0, 15.0, 6)};
  const cw::FirstOrderHyperbolicSystem system{SphericalWave{}, grid, cw::PenaltyInterface{},
                                              cw::Origin{{cw::Parity::even, cw::Parity::odd}},
                                              cw::Outgoing{}};
  cw::Solution wave{system, [](double r) { return exact(r, 0); }};
  double worst = 0;
  wave.evolve(cw::RK8{}, {.until = 12.0, .every = 0.25, .tolerance = 1e-11}, [&](const auto& now) {
    if (std::fmod(now.time(), 3) == 0 && now.time() > 0) gallery.add_field(now, 0, "Π", "r");
    worst = std::max(worst, now.distance(exact));
    gallery.add_error("largest", now.time(), now.distance(exact));
  });
  gallery.check("error through the origin", worst, 1e-10);

  // The outer end reflects a little, since the 2Φ/r scatters there. That dies away.
  wave.evolve(cw::RK8{}, {.until = 1000.0});
  gallery.check("what is left at t = 1000", wave.distance(exact), 1e-10);
  return gallery.finish();
}
