// Each kind of end, against exact solutions.
#include <chebwave/time/eigenmodes.hpp>

#include "hyperbolic/equations.hpp"

using namespace fixtures;

namespace {

constexpr auto even = cw::Parity::even;
constexpr auto odd = cw::Parity::odd;

/// ψ = sin(2x + phase) cos 2t.
auto standing(double phase) {
  return [=](double x, double t) {
    const double angle = 2 * x + phase;
    return cw::Fields<3>{std::sin(angle) * std::cos(2 * t), -2 * std::sin(angle) * std::sin(2 * t),
                         2 * std::cos(angle) * std::cos(2 * t)};
  };
}

template <class Left, class Right>
System<Wave> between(const Left& left, const Right& right, int degree = 18) {
  return {{}, grid_of({degree, degree + 1}, {0, 0.7, pi / 2}), cw::PenaltyInterface{}, left, right};
}

template <class Exact, class Method = cw::RK8>
double error_between(const System<Wave>& system, const Exact& exact, Method method = {},
                     std::optional<double> step = {}) {
  cw::Solution wave{system, system.sample([&](double x) { return exact(x, 0); }, 2)};
  wave.evolve(method, {.until = 3, .step = step});
  return std::max(wave.distance(exact), wave.distance(exact, 1));
}

/// Π and Φ of a wave in this many dimensions.
struct Radial {
  static constexpr int fields = 2;
  int dimensions;
  static cw::Matrix<2> principal_part() { return {{0, -1}, {-1, 0}}; }
  [[nodiscard]] cw::Fields<2> source(const cw::Place<>& place, const cw::Fields<2>& u) const {
    return {(dimensions - 1) * u[1] / place.x, 0};
  }
};

}  // namespace

TEST_CASE("Walls hold standing waves, however they are written") {
  const auto fixed = [](const auto& u) { return u[0]; };
  CHECK(error_between(between(cw::Dirichlet{0}, cw::Dirichlet{1}), standing(0)) < 1e-12);
  CHECK(error_between(between(cw::Relation{fixed}, cw::Reflecting{{odd, odd, even}}), standing(0)) <
        1e-12);
  CHECK(error_between(between(cw::Neumann{2}, cw::Reflecting{{even, even, odd}}),
                      standing(pi / 2)) < 1e-12);
  const auto at_right = [](double t) { return standing(0.4)(pi / 2, t)[2]; };
  CHECK(error_between(between(cw::Robin{2, -2 / std::tan(0.4), 0}, cw::Neumann{2, at_right}),
                      standing(0.4)) < 1e-12);
}

TEST_CASE("Walls that change in time keep the fourth order, linear or not") {
  const auto exact = standing(0.4);
  const auto at_left = [=](int f) { return [=](double t) { return exact(0, t)[f]; }; };
  const auto cubic = [](double x) { return x + x * x * x / 8; };
  const auto nonlinear = [=](int f) {
    return cw::Relation{
        [=](const cw::Fields<3>& u, double t) { return cubic(u[f]) - cubic(exact(pi / 2, t)[f]); }};
  };
  for (const auto& system : {between(cw::Dirichlet{0, at_left(0)}, nonlinear(1)),
                             between(cw::Neumann{2, at_left(2)}, nonlinear(0))}) {
    CHECK(error_between(system, exact, cw::RK8{}, 1.0 / 256) < 1e-10);
    CHECK(std::log2(error_between(system, exact, cw::RK4{}, 1.0 / 256) /
                    error_between(system, exact, cw::RK4{}, 1.0 / 512)) > 3.7);
  }
  // With linear walls the error is as small as on a ring, even at a long step.
  const auto driven = between(cw::Dirichlet{1, at_left(1)},
                              cw::Dirichlet{0, [=](double t) { return exact(pi / 2, t)[0]; }});
  CHECK(error_between(driven, exact, cw::RK4{}, 1.0 / 128) < 4 * std::pow(1.0 / 128, 4));
}

TEST_CASE("No mode grows between walls") {
  for (const int degree : {3, 8, 13}) {
    for (const auto& system :
         {between(cw::Dirichlet{0}, cw::Neumann{2}, degree),
          between(cw::Reflecting{{odd, odd, even}}, cw::Robin{2, 3.0, 0}, degree)}) {
      const auto found = cw::eigenmodes(system, 1.0, {.count = 40});
      REQUIRE(std::ssize(found.modes) + std::ssize(found.spurious) >= 4 * degree);
      for (const auto& list : {found.modes, found.spurious}) {
        for (const auto& mode : list) CHECK(mode.frequency.imag() < 1e-6);  // 0 is a Jordan block
      }
    }
  }
}

TEST_CASE("Walls that do not suit the equation are refused") {
  const cw::Relation two{[](const auto& u) { return cw::Fields<2>{u[1], u[2]}; }};
  CHECK_REFUSED(between(two, cw::Outgoing{}), "left end has 2 conditions but needs 1");
  CHECK_REFUSED(between(cw::Outgoing{}, cw::Dirichlet{3}), "names field 3");
  CHECK_REFUSED(between(cw::Outgoing{}, cw::Reflecting{{odd, even}}), "2 parities for 3 fields");
  CHECK_REFUSED(between(cw::Outgoing{}, cw::Reflecting{{odd, odd, odd}}), "right end is no mirror");

  const auto first_step = [](const auto& system) {
    cw::Solution{system, system.zeros()}.evolve(cw::RK4{}, {.until = 0.1});
  };
  const auto pair = [](double (*pace)(double), const auto& left) {
    return System<Pair>{{.mixing = 1, .pace = pace},
                        grid_of({6}, {0, 1}),
                        cw::PenaltyInterface{},
                        left,
                        cw::Outgoing{}};
  };
  CHECK_REFUSED(first_step(pair([](double) { return 1.0; }, cw::Dirichlet{1, 1.0})),
                "no waves that enter");  // it leaves
  CHECK_REFUSED(first_step(pair([](double) { return 0.0; }, cw::Dirichlet{0})), "needs 0");
  CHECK_REFUSED(first_step(between(cw::Relation{[](const auto& u) { return u[1] * u[1] + 1; }},
                                   cw::Outgoing{})),
                "no waves that enter");
}

TEST_CASE("A wave that turns round at an outgoing end brings in the initial value") {
  const System<Pair> system{{.pace = [](double t) { return std::cos(t); }},
                            grid_of({32, 32, 32, 32}, {-2, -1, 0, 1, 2}),
                            cw::PenaltyInterface{},
                            cw::Outgoing{}};
  const cw::Solution start{system, [](double x) {
                             return cw::Fields<2>{std::exp(-16 * (x - 1) * (x - 1)),
                                                  3 + std::exp(-16 * (x + 1) * (x + 1))};
                           }};
  for (const int calls : {1, 7}) {
    auto wave = start;
    for (int n = 1; n <= calls; ++n) wave.evolve(cw::RK4{}, {.until = pi * n / calls});
    CHECK(wave(2)[0] == Approx(std::exp(-16)).epsilon(1e-6));
    CHECK(wave(-2)[1] == Approx(3 + std::exp(-16)).epsilon(1e-12));
  }
}

TEST_CASE("A cavity about an origin rings at the zeros of Bessel functions") {
  for (const auto& [dimensions, zero] :
       {std::pair{2, 2.404825557695773}, {3, pi}, {5, 4.493409457909064}}) {
    const System<Radial> system{{dimensions},
                                grid_of({16, 16}, {0, 0.5, 1}),
                                cw::PenaltyInterface{},
                                cw::Origin{{even, odd}},
                                cw::Dirichlet{0}};
    const auto mode = cw::eigenmodes(system, zero + 0.3).modes.at(0);
    CHECK(std::abs(mode.frequency - zero) < 1e-11);
    cw::Solution wave{system, cw::Array<>(mode.state.real())};
    wave.evolve(cw::RK8{}, {.until = 20 * pi / zero});
    CHECK(distance(wave.state(), mode.state.real()) < 1e-10);
  }
}
