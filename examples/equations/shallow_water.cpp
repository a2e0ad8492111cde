// Shallow water sloshes between walls, with depth h and velocity v. Its energy is kept while it is
// smooth. Then the wave breaks, and the run says so without being asked.
#include <chebwave/chebwave.hpp>

#include "gallery.hpp"

namespace cw = chebwave;
enum { h, v };

struct ShallowWater {
  static constexpr int fields = 2;
  static cw::Matrix<2> principal_part(const cw::Place<>& /*place*/, const cw::Fields<2>& u) {
    return {{u[v], u[h]}, {1, u[v]}};
  }
};

double energy(const cw::Place<>& /*place*/, const cw::Fields<2>& u) {
  return u[h] * (u[v] * u[v] + u[h]) / 2;
}

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain<32>{}, cw::equal_edges(0.0, 1.0, 4)};
  const cw::FirstOrderHyperbolicSystem system{
      ShallowWater{}, grid, cw::PenaltyInterface{},
      cw::Relation{[](const auto& u) { return u[h] * u[v]; }}};  // no flow
  cw::Solution water{system, [](double x) {
                       return cw::Fields<2>{1 + 0.2 * std::cos(std::numbers::pi * x), 0};
                     }};
  const double start = water.integral(energy);
  const auto watch = [&](const auto& now) {
    if (std::fmod(now.time(), 0.625) == 0) gallery.add_field(now, h, "depth");
    gallery.add_error("energy, relative", now.time(), now.integral(energy) / start - 1);
  };
  water.evolve(cw::RK8{}, {.until = 1.5, .every = 0.125, .tolerance = 1e-11}, watch);
  gallery.check("relative drift of the energy by t = 1.5", water.integral(energy) / start - 1,
                1e-10);

  // Weakly nonlinear theory has it break at t = 4/(3π · 0.2) ≈ 2.1.
  try {
    water.evolve(cw::RK8{}, {.until = 10.0, .every = 0.125}, watch);
  } catch (const cw::ShockFormed& shock) {
    std::printf("%s\n", shock.what());
  }
  gallery.check("time of the report, less 2.1", water.time() - 2.1, 0.2);
  return gallery.finish();
}
