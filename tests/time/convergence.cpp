// Evolutions against exact solutions.
#include "hyperbolic/equations.hpp"

using namespace fixtures;

namespace {

/// A wave of ψ = sin ω(t − direction · x).
cw::Fields<3> travelling(double x, double t, double direction, double omega = 2) {
  const double phase = omega * (t - direction * x);
  return {std::sin(phase), omega * std::cos(phase), -direction * omega * std::cos(phase)};
}

/// The three forms in which the same edge data can be given: amplitude × travelling(x, t, 1).
template <class Use>
void for_each_form(double x, const cw::Fields<3>& amplitude, Use use) {
  const auto by_time = [=](double t) {
    auto values = travelling(x, t, 1);
    for (std::size_t f = 0; f < 3; ++f) values[f] *= amplitude[f];
    return values;
  };
  use(by_time);
  use([=](double t, int /*column*/) { return by_time(t); });
  use([=](double t, double step, cw::EdgeSeries<double> series) {
    double factor = 1;
    for (int k = 0; k < series.terms(); factor *= 2 * step / ++k) {
      for (int f = 0; f < 3; ++f) series(k, f, 0) = factor * by_time(t + k * pi / 4)[f];
    }
  });
}

/// The error at t = until, from exact(x, t, domain).
template <class AnySystem, class Exact, class Method>
double error_of(const AnySystem& system, const Exact& exact, Method method, double until,
                std::optional<double> step = {}) {
  const auto at = [&](double t) {
    return system.sample([&](double x, int, int d) { return exact(x, t, d); }, 1, t);
  };
  auto u = at(0);
  cw::evolve(system, u, method, {.until = until, .step = step});
  return distance(u, at(until));
}

template <class Method>
void check_order() {
  // A Kepler orbit of eccentricity 1/2, run on the clock t² so that the stage times matter too.
  const auto kepler = [](const cw::Array<>& u, cw::Array<>& rates, double t) {
    const double pull = -2 * t / std::pow(std::hypot(u(0), u(1)), 3);
    rates << 2 * t * u(2), 2 * t * u(3), pull * u(0), pull * u(1);
  };
  const auto error = [&](int steps) {
    cw::Array<> u(4, 1);
    u << 0.5, 0, 0, std::sqrt(3.0);
    cw::TimeStepper stepper(kepler, Method{}, u);
    const double step = std::sqrt(pi) / steps;
    for (int n = 0; n < steps; ++n) stepper.step(u, n * step, step);
    return std::hypot(u(0) + 1.5, u(1));
  };
  const int steps = Method::order > 4 ? 16 : 200;
  CHECK(std::log2(error(steps) / error(2 * steps)) == Approx(Method::order).epsilon(0.07));
}

/// A user's own tableau.
struct Heun {
  static constexpr int order = 2;
  static constexpr int stages = 2;
  static constexpr int denominator = 2;
  static constexpr std::array<std::array<long double, 2>, 3> tableau{{{}, {2}, {1, 1}}};
};

}  // namespace

TEST_CASE("Every method converges at its order") {
  check_order<Heun>();
  check_order<cw::RK4>();
  check_order<cw::RK8>();
}

TEST_CASE("The error falls exponentially with the degree, with every kind of penalty") {
  const auto exact = [](double x, double t, int /*domain*/) {
    const double omega = std::hypot(2 * pi, 3);
    const double phase = 2 * pi * x - omega * t;
    return cw::Fields<3>{std::sin(phase), -omega * std::cos(phase), 2 * pi * std::cos(phase)};
  };
  for (const auto shape : {cw::PenaltyShape::legendre, cw::PenaltyShape::nodal}) {
    for (const auto coupling : {cw::Coupling::averaged, cw::Coupling::penalty}) {
      double bound = 30;
      for (const int degree : {8, 12, 16, 20}) {
        const System<Wave> system{{.mass = 3},
                                  grid_of({degree, degree + 1}, {-1, -0.1, 1}),
                                  cw::PenaltyInterface{{coupling, shape}},
                                  cw::Periodic{}};
        CHECK(error_of(system, exact, cw::RK8{}, 1) < (bound /= 500));
      }
    }
  }
}

TEST_CASE("A forced interface keeps the fourth order, in every form of its data") {
  // ψ jumps too: the left side carries half the amplitude.
  const auto exact = [](double x, double t, int domain) {
    auto values = travelling(x, t, domain == 0 ? -1 : 1);
    for (double& value : values) value *= domain == 0 ? 0.5 : 1;
    return values;
  };
  for (const auto coupling : {cw::Coupling::averaged, cw::Coupling::penalty}) {
    for_each_form(0, {0.5, 0.5, 1.5}, [&](const auto& jump) {
      const System<Wave> system{{},
                                grid_of({22, 24}, {-2, 0, 2}),
                                cw::PenaltyInterface{{coupling}, cw::Jump{1, jump}},
                                cw::Outgoing{}};
      const double step = coupling == cw::Coupling::averaged ? 1.0 / 64 : 1.0 / 256;
      const double coarse = error_of(system, exact, cw::RK4{}, 1, step);
      CHECK(coarse < 2 * std::pow(step, 4));
      CHECK(coarse / error_of(system, exact, cw::RK4{}, 1, step / 2) == Approx(16).epsilon(0.05));
      CHECK(error_of(system, exact, cw::RK8{}, 1) < 1e-11);
    });
  }
}

TEST_CASE("A prescribed end keeps the fourth order, in every form of its data") {
  for (const double direction : {1.0, -1.0}) {
    const auto exact = [=](double x, double t, int) { return travelling(x, t, direction); };
    for_each_form(-1, {1, 1, direction}, [&](const auto& values) {
      const Grid grid = grid_of({24}, {-1, 1});
      const cw::Prescribed end{values};
      const auto system = direction > 0
                              ? System<Wave>{{}, grid, cw::PenaltyInterface{}, end, cw::Outgoing{}}
                              : System<Wave>{{}, grid, cw::PenaltyInterface{}, cw::Outgoing{}, end};
      const double coarse = error_of(system, exact, cw::RK4{}, 1, 1.0 / 64);
      CHECK(coarse < 2 * std::pow(1.0 / 64, 4));
      CHECK(coarse / error_of(system, exact, cw::RK4{}, 1, 1.0 / 128) == Approx(16).epsilon(0.05));
      CHECK(error_of(system, exact, cw::RK8{}, 1) < 1e-11);
    });
  }
}

TEST_CASE("A wave does not notice that the grid moves, even faster than it does", "[slow]") {
  const auto exact = [](double x, double t, int) { return travelling(x, t, 1, pi); };
  for (const double frequency :
       {2.0, 5.0}) {  // the edge reaches 0.6 and 1.5 times the wave's speed
    const Grid grid = grid_of({24, 25}, {-1, 0, 1}).moving([=](double t, auto edges) {
      edges[1] = {0.3 * (1 - std::cos(frequency * t)), 0.3 * frequency * std::sin(frequency * t)};
    });
    const System<Wave> system{{}, grid, cw::PenaltyInterface{}, cw::Periodic{}};
    CHECK(error_of(system, exact, cw::RK8{}, 2) < 1e-7);
    CHECK(error_of(system, exact, cw::RK8{}, 2, 1.0 / 1024) < 1e-12);
  }
}

TEST_CASE("The step follows speeds that start from zero and return to it") {
  const System<Pair> system{{.pace = [](double t) { return std::sin(t); }},
                            grid_of({20, 20}, {-1, 0, 1}),
                            cw::PenaltyInterface{},
                            cw::Periodic{}};
  const auto exact = [](double x, double t, int /*domain*/) {
    const double travelled = 1 - std::cos(t);
    return cw::Fields<2>{std::sin(pi * (x - travelled)), std::cos(pi * (x + travelled))};
  };
  for (const double until : {1.0, pi, 2 * pi})
    CHECK(error_of(system, exact, cw::RK4{}, until) < 1e-4);
}
