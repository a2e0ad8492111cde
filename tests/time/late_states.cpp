#include "catch.hpp"
#include "chebwave/time/evolve.hpp"
#include "chebwave/time/periodic_state.hpp"
#include "chebwave/time/steady_state.hpp"

namespace late_states {

namespace cw = chebwave;
using Complex = std::complex<double>;

/// ∂t u + ∂x u = −damping · u + push · cos(ωt) − cubic · u³.
struct Damped {
  static constexpr int fields = 1;
  double damping;
  double push = 0;
  double omega = 0;
  double cubic = 0;
  static cw::Fields<1> speeds() { return {1}; }
  [[nodiscard]] cw::Fields<1> source(const cw::Place<>& /*place*/, const cw::Fields<1>& u,
                                     double t) const {
    return {push * std::cos(omega * t) - damping * u[0] - cubic * u[0] * u[0] * u[0]};
  }
};

/// A ring of length 4, with a source of strength sin(ωt) at x = 1.
auto ring(const Damped& equation) {
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain<>{20}, {0.0, 1.0, 2.5, 4.0}};
  const auto jump = [omega = equation.omega](double t) {
    return cw::Fields<1>{std::sin(omega * t)};
  };
  return cw::FirstOrderHyperbolicSystem{equation, grid, cw::PenaltyInterface{cw::Jump{1, jump}},
                                        cw::Periodic{}};
}

Complex ring_amplitude(const Damped& equation, double x, int domain) {
  const Complex rate(-equation.damping, equation.omega);
  const double travelled = domain == 0 ? x + 3 : x - 1;
  return Complex(0, 1) * std::exp(rate * travelled) / (1.0 - std::exp(4.0 * rate)) -
         equation.push / rate;
}

TEST_CASE("steady_state gives the exact response to a jump and a spread source") {
  const Damped equation{0.1, 0.7, GENERATE(0.3, 2.0)};
  const auto system = ring(equation);
  const auto amplitude = cw::steady_state(system, equation.omega);
  const auto nodes = system.grid().nodes();
  for (int n = 0; n < nodes.size(); ++n) {
    CHECK(std::abs(amplitude(n, 0) - ring_amplitude(equation, nodes[n], n / 21)) < 1e-12);
  }
}

TEST_CASE("steady_state refuses a resonance and a frequency that is not finite") {
  const double resonant = std::acos(0.0);
  CHECK_THROWS_AS(cw::steady_state(ring({0, 0, resonant}), resonant), cw::RunFailure);
  CHECK_THROWS_AS(cw::steady_state(ring({0.1, 0, 1}), std::nan("")), cw::InvalidInput);
}

TEST_CASE("steady_state refuses other frequencies, and a system that is not linear") {
  using Catch::Matchers::ContainsSubstring;
  for (const double asked : {0.0, 0.4, 1.0, 1.999, 4.0, 10.0}) {
    CHECK_THROWS_WITH(cw::steady_state(ring({0.1, 0.7, 2}), asked),
                      ContainsSubstring("each frequency alone"));
  }
  for (const double cubic : {1.0, 1e-12}) {
    CHECK_THROWS_WITH(cw::steady_state(ring({0.1, 0.7, 2, cubic}), 2),
                      ContainsSubstring("not linear"));
    CHECK_THROWS_WITH(cw::operator_matrix(ring({0.1, 0.7, 2, cubic})),
                      ContainsSubstring("not linear"));
  }
}

TEST_CASE("operator_matrix has the free modes of the ring as eigenvectors") {
  const auto system = ring({0.1, 0.7, 2});
  const Complex wavenumber(0, std::acos(0.0));
  const Eigen::VectorXcd mode = (wavenumber * system.grid().nodes().cast<Complex>()).exp();
  const Eigen::MatrixXcd matrix = cw::operator_matrix(system).cast<Complex>();
  CHECK((matrix.lazyProduct(mode) + (0.1 + wavenumber) * mode).norm() < 1e-11);
}

TEST_CASE("periodic_state removes a transient that would take thousands of periods to die") {
  const Damped equation{0.002, 0.7, 2};
  const auto system = ring(equation);
  const double period = 2 * std::acos(0.0);
  auto u = system.zeros();
  const auto advance = [&](auto& state) {
    cw::evolve(system, state, cw::RK8{}, {.until = period});
  };
  const auto search = cw::periodic_state(u, advance, {.tolerance = 1e-9, .max_periods = 70});
  CHECK(search.converged);
  const auto nodes = system.grid().nodes();
  for (int n = 0; n < nodes.size(); ++n) {
    CHECK(std::abs(u(n, 0) - ring_amplitude(equation, nodes[n], n / 21).real()) < 1e-7);
  }
}

TEST_CASE("periodic_state says so when there is no periodic state") {
  cw::Array<> u = cw::Array<>::Zero(3, 2);
  CHECK_FALSE(cw::periodic_state(u, [](auto& state) { state += 1; }).converged);
  CHECK_THROWS_AS(cw::periodic_state(u, [](auto& state) { state /= 0.0; }), cw::RunFailure);
  CHECK_THROWS_AS(cw::periodic_state(u, [](auto&) {}, {.tolerance = -1}), cw::InvalidInput);
}

}  // namespace late_states
