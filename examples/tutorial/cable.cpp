// The tutorial's solver: a pulse on a lossy cable. See docs/tutorial.md.
#include <chebwave/chebwave.hpp>
#include <cstdio>

namespace cw = chebwave;

struct Cable {
  static constexpr int fields = 2;  // V and I
  double capacitance = 0.5, inductance = 2, leakage = 0.05, resistance = 0.2;

  cw::Matrix<2> principal_part() const { return {{0, 1 / capacitance}, {1 / inductance, 0}}; }
  cw::Fields<2> source(const cw::Place<>& /*place*/, const cw::Fields<2>& u) const {
    return {-leakage / capacitance * u[0], -resistance / inductance * u[1]};
  }
};

auto cable(int degree) {
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain{degree}, {-6.0, -2.0, 2.0, 6.0}};
  return cw::FirstOrderHyperbolicSystem{Cable{}, grid, cw::PenaltyInterface{}, cw::Outgoing{}};
}

cw::Fields<2> pulse(double x, double t) {
  const double voltage = std::exp(-0.1 * t - (x - t) * (x - t));
  return {voltage, voltage / 2};
}

void watch_the_pulse() {
  cw::Solution wave{cable(24), [](double x) { return pulse(x, 0); }};
  const auto energy = [&](const cw::Place<>& /*place*/, const cw::Fields<2>& v) {
    const Cable& line = wave.system().equation();
    return (line.capacitance * v[0] * v[0] + line.inductance * v[1] * v[1]) / 2;
  };
  wave.evolve(cw::RK8{}, {.until = 9.0, .every = 3.0}, [&](const auto& now) {
    std::printf("t = %g  V(3) = %.6f  energy = %.6f\n", now.time(), now(3.0)[0],
                now.integral(energy));
  });
}

double error_at(int degree) {
  cw::Solution wave{cable(degree), [](double x) { return pulse(x, 0); }};
  wave.evolve(cw::RK8{}, {.until = 3.0, .tolerance = 1e-12});
  double estimate = 0;
  for (const auto& domain : wave.resolution()) estimate = std::max(estimate, domain.error);
  const double error = wave.distance(pulse);
  std::printf("degree %2d  error %.0e  estimate %.0e\n", degree, error, estimate);
  return error;
}

int main() {
  watch_the_pulse();
  double error = 1;
  for (const int degree : {8, 16, 24, 32}) {
    const double finer = error_at(degree);
    if (!(finer < error / 10)) return 1;
    error = finer;
  }
  return error < 1e-11 ? 0 : 1;
}
