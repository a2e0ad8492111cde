// Maxwell's equations between conducting walls: ∂t E + ∂x B = 0 and ∂t B + ∂x E = 0, with E = 0 at
// both ends. Two standing waves ring for 100 periods of the slower.
#include <chebwave/chebwave.hpp>
#include <chebwave/time/eigenmodes.hpp>

#include "gallery.hpp"

namespace cw = chebwave;
using std::numbers::pi;

struct Maxwell {
  static constexpr int fields = 2;  // E and B
  static cw::Matrix<2> principal_part() { return {{0, 1}, {1, 0}}; }
};

cw::Fields<2> exact(double x, double t) {
  return {std::sin(pi * x) * std::cos(pi * t) + std::sin(2 * pi * x) * std::cos(2 * pi * t) / 2,
          -std::cos(pi * x) * std::sin(pi * t) - std::cos(2 * pi * x) * std::sin(2 * pi * t) / 2};
}

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain{16}, {0.0, 0.5, 1.0}};
  const cw::FirstOrderHyperbolicSystem system{Maxwell{}, grid, cw::PenaltyInterface{},
                                              cw::Dirichlet{0}};
  cw::Solution wave{system, [](double x) { return exact(x, 0); }};
  wave.evolve(cw::RK8{}, {.until = 200.0, .every = 0.25, .tolerance = 1e-11}, [&](const auto& now) {
    if (now.time() > 199) gallery.add_field(now, 0, "E");
    if (std::fmod(now.time(), 2) == 0)
      gallery.add_error("largest", now.time(), now.distance(exact));
  });
  gallery.check("error after 100 periods", wave.distance(exact), 1e-10);

  // Asking for more modes than the grid holds lists every eigenvalue, true or not.
  const auto found = cw::eigenmodes(system, 0.0, {.count = 40});
  gallery.check_growth(found, 1e-12);
  return gallery.finish();
}
