// A string with a fixed end, ψ = 0, and a free one, ∂xψ = 0. Its fundamental has period 4.
#include <chebwave/chebwave.hpp>
#include <chebwave/time/eigenmodes.hpp>

#include "gallery.hpp"

namespace cw = chebwave;
enum { psi, velocity, slope };

struct String {
  static constexpr int fields = 3;
  static cw::Matrix<3> principal_part() { return {{0, 0, 0}, {0, 0, -1}, {0, -1, 0}}; }
  static cw::Fields<3> source(const cw::Place<>& /*place*/, const cw::Fields<3>& u) {
    return {u[velocity], 0, 0};
  }
};

cw::Fields<3> exact(double x, double t) {
  const double k = std::numbers::pi / 2;
  return {std::sin(k * x) * std::cos(k * t), -k * std::sin(k * x) * std::sin(k * t),
          k * std::cos(k * x) * std::cos(k * t)};
}

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain{12}, {0.0, 0.5, 1.0}};
  const cw::FirstOrderHyperbolicSystem system{String{}, grid, cw::PenaltyInterface{},
                                              cw::Dirichlet{psi}, cw::Neumann{slope}};
  cw::Solution string{system, [](double x) { return exact(x, 0); }};
  string.evolve(cw::RK8{}, {.until = 400.0, .every = 0.5, .tolerance = 1e-11},
                [&](const auto& now) {
                  if (now.time() > 398) gallery.add_field(now, psi, "ψ");
                  if (std::fmod(now.time(), 4) == 0)
                    gallery.add_error("largest", now.time(), now.distance(exact));
                });
  gallery.check("error after 100 periods", string.distance(exact), 1e-10);

  // Asking for more modes than the grid holds lists every eigenvalue, true or not.
  const auto found = cw::eigenmodes(system, 1.0, {.count = 40});
  gallery.check_growth(found, 1e-12);
  gallery.check("fundamental, less π/2",
                std::abs(found.modes.at(0).frequency - std::numbers::pi / 2), 1e-12);
  return gallery.finish();
}
