// A scalar pulse with l = 1 falls on a black hole. The hole rings at its quasinormal frequency, and
// then the field fades as t^−(2l + 3) (Price, 1972). Both are recovered from the evolution.
// Given a file name, it draws the signal. About a second.
#include <complex>
#include <cstdio>
#include <vector>

#include "chebwave/chebwave.hpp"
#include "chebwave/schwarzschild/perturbation_system.hpp"
#include "chebwave/schwarzschild/ringdown.hpp"
#include "support/gnuplot.hpp"

namespace cw = chebwave;

int main(int argc, char** argv) try {
  constexpr int l = 1;
  const auto system = cw::perturbation_system(0, l, 32);
  auto u = system.sample([](double r) {
    return cw::Fields<2>{0, std::exp(-4 * (r - 6) * (r - 6) / 3)};
  });

  std::vector<double> times;
  std::vector<double> psi;  // at r = 5, once in each unit of time
  cw::evolve(system, u, cw::RK8{}, {.until = 800.0, .every = 1.0},
             [&](const auto& state, double t) {
               times.push_back(t);
               psi.push_back(cw::values_at(system, state, 5.0)[0]);
             });

  // Samples of one damped wave obey ψ_{k+2} = a ψ_{k+1} + b ψ_k, with z = e^{−iωΔ} and z² = a z +
  // b.
  const auto ringing = [&](std::size_t k) { return psi[35 + 4 * k]; };
  const double determinant = ringing(1) * ringing(1) - ringing(0) * ringing(2);
  const double a = (ringing(1) * ringing(2) - ringing(0) * ringing(3)) / determinant;
  const double b = (ringing(1) * ringing(3) - ringing(2) * ringing(2)) / determinant;
  const std::complex<double> z(a / 2, -std::sqrt(-b - a * a / 4));
  const std::complex<double> frequency = std::complex(0.0, 0.25) * std::log(z);
  const std::complex<double> eigenvalue = cw::ringdown({.spin = 0, .l = l}).modes.front().frequency;

  // The local exponent approaches its limit as 1/t, so two of them give the limit.
  const auto local = [&](std::size_t t) {
    return std::log(psi[t + t / 20] / psi[t - t / 20]) / std::log(21.0 / 19);
  };
  const double exponent = 2 * local(760) - local(380);

  std::printf("frequency %.4f%+.4fi, eigenvalue %.4f%+.4fi\n", frequency.real(), frequency.imag(),
              eigenvalue.real(), eigenvalue.imag());
  std::printf("tail exponent %.3f, Price's law %d\n", exponent, -2 * l - 3);
  if (argc > 1) {
    for (double& value : psi) value = std::abs(value);
    gnuplot::save({.panels = {{.title = "A scalar pulse with l = 1, at r = 5",
                               .x = {.label = "t", .log = true, .min = 5, .max = 800},
                               .y = {.label = "|ψ|", .log = true},
                               .series = {{.x = times, .y = psi}}}}},
                  argv[1]);
  }
  return std::abs(frequency - eigenvalue) < 2e-3 && std::abs(exponent + 2 * l + 3) < 0.05 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
