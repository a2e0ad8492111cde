// The Bardeen–Press equation for s = −2 and l = 2, on slices from null infinity at σ = 2/r = 0 to
// the horizon at σ = 1. No wave enters at either end. With a dot for 4 ∂t and a prime for ∂σ,
//   (1 + σ)ψ̈ = (1 − 2σ²)ψ̇′ + σ²(1 − σ)ψ″ − σ(2 + σ)ψ′ − 2ψ̇ − (4 − σ)ψ.
#include <chebwave/chebwave.hpp>
#include <chebwave/time/eigenmodes.hpp>

#include "gallery.hpp"

namespace cw = chebwave;

struct BardeenPress {
  static constexpr int fields = 3;  // ψ, ψ̇ and ψ′
  static cw::Matrix<3> principal_part(const cw::Place<>& place) {
    const double s = place.x, w = -0.25 / (1 + s);
    return {{0, 0, 0}, {0, w * (1 - 2 * s * s), w * s * s * (1 - s)}, {0, -0.25, 0}};
  }
  static cw::Fields<3> source(const cw::Place<>& place, const cw::Fields<3>& u) {
    const double s = place.x;
    return {u[1] / 4, -(s * (2 + s) * u[2] + 2 * u[1] + (4 - s) * u[0]) / (4 + 4 * s), 0};
  }
};

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const std::complex leaver(0.37367168441804, -0.08896231568894);
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain{24}, {0.0, 0.2, 1.0}};
  const cw::FirstOrderHyperbolicSystem system{BardeenPress{}, grid, cw::PenaltyInterface{},
                                              cw::Outgoing{}};
  const auto found = cw::eigenmodes(system, {0.4, -0.1});
  gallery.check("eigenvalue, less Leaver's", std::abs(found.modes.at(0).frequency - leaver), 1e-9);

  std::vector<double> wave;  // at the horizon, once in each unit of time
  cw::Solution field{system, [](double s) { return cw::Fields<3>{0, s * s, 0}; }};
  field.evolve(cw::RK8{}, {.until = 160.0, .every = 1.0, .tolerance = 1e-12}, [&](const auto& now) {
    wave.push_back(now(1.0)[0]);
    gallery.add({.label = "t"}, {.label = "|ψ| at the horizon", .log = true}, "", now.time(),
                std::abs(wave.back()));
  });
  // Differences remove the slow tail. One damped wave then obeys w₂ = a w₁ + b w₀, where
  // z = e^{−4iω} has z² = a z + b.
  for (int pass = 0; pass < 6; ++pass) {
    for (std::size_t n = 0; n + 4 < wave.size(); ++n) wave[n] -= wave[n + 4];
  }
  const double w0 = wave[90], w1 = wave[94], w2 = wave[98], w3 = wave[102];
  const double a = (w1 * w2 - w0 * w3) / (w1 * w1 - w0 * w2), b = (w2 - a * w1) / w0;
  const auto omega =
      std::complex(0.0, 0.25) * std::log(std::complex(a / 2, -std::sqrt(-b - a * a / 4)));
  gallery.check("ringing, less Leaver's", std::abs(omega - leaver), 5e-7);
  return gallery.finish();
}
