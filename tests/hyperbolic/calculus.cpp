#include "hyperbolic/equations.hpp"

using namespace fixtures;

namespace {

cw::Calculus<> uneven() {
  return cw::Calculus(grid_of({20, 25, 18}, {0, 0.6, 1.5, 2}).mapped(1, cw::Stretch{0.1}));
}

}  // namespace

TEST_CASE("Derivatives and antiderivatives hold across mapped and moving domains") {
  const Grid moving = grid_of({20, 22}, {0, 1, 2}).moving([](double t, auto edges) {
    edges[2] = {2 + t, 1};
  });
  for (const cw::Calculus<>& on : {uneven(), cw::Calculus(moving, 0.5)}) {
    const cw::Column<>& x = on.x();
    CHECK(distance(on.derivative((2 * x).sin()), 2 * (2 * x).cos()) < 1e-11);
    CHECK(distance(on.antiderivative((2 * x).cos()), (2 * x).sin() / 2) < 1e-14);
    const cw::Column<std::complex<double>> spiral =
        x.unaryExpr([](double s) { return std::polar(1.0, s); });
    CHECK(std::abs(on.integral(spiral) - std::complex(0.0, 1.0) * (1.0 - spiral[x.size() - 1])) <
          1e-14);
  }
  CHECK_REFUSED(uneven().derivative(cw::Column<>::Zero(3)), "one column of 66 nodes");
}

TEST_CASE("Boundary-value problems meet their exact solutions") {
  const auto on = uneven();
  const cw::Column<>& x = on.x();
  const cw::Column<> one = cw::Column<>::Ones(x.size());
  const cw::Column<> bell = (-x * x).exp();
  using End = cw::EndValue<>;
  const End decays{.value = 4, .slope = 1};

  // Poisson's equation on a sphere, whose factor 2/r is infinite at the centre.
  CHECK(distance(cw::solve_boundary_value(on, {.second = one,
                                               .first = 2 / x,
                                               .source = (4 * x * x - 6) * bell,
                                               .left = End{.slope = 1},
                                               .right = decays}),
                 bell) < 1e-11);
  CHECK(
      distance(cw::solve_boundary_value(on, {.first = one, .zeroth = 2 * x, .left = End{1, 0, 1}}),
               bell) < 1e-13);
  CHECK(distance(cw::solve_boundary_value(
                     on, {.first = one, .zeroth = 2 * x, .right = End{1, 0, std::exp(-4)}}),
                 bell) < 1e-12);
  // The first domain alone is resonant at this wavenumber.
  const double k = pi / 0.6;
  CHECK(distance(cw::solve_boundary_value(on, {.second = one,
                                               .zeroth = k * k * one,
                                               .left = End{1},
                                               .right = End{1, 0, std::sin(2 * k)}}),
                 (k * x).sin()) < 1e-11);

  CHECK_REFUSED(cw::solve_boundary_value(on, {.second = one, .left = decays}),
                "order 2 takes as many conditions, not 1");
  CHECK_REFUSED(
      cw::solve_boundary_value(on, {.second = one, .left = End{0, 1}, .right = End{0, 1}}),
      "no single solution");
  CHECK_REFUSED(cw::solve_boundary_value(
                    on, {.second = one, .zeroth = pi * pi * one, .left = End{1}, .right = End{1}}),
                "no single solution");
  CHECK_REFUSED(cw::solve_boundary_value(on, {.first = one.head(5), .left = decays}), "5 values");
  CHECK_REFUSED(cw::solve_boundary_value(on, {.first = one, .source = 1 / (x - 2), .left = decays}),
                "not finite");
}
