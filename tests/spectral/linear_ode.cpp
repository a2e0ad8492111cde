#include "chebwave/spectral/linear_ode.hpp"

#include <boost/math/special_functions/airy.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/bessel_prime.hpp>
#include <random>

#include "catch.hpp"

namespace cw = chebwave;

namespace {

using OdeLanes = cw::ComplexLanes<>;

/// u″ = k³ x u, which Ai(kx) and Bi(kx) solve.
template <class Real = double>
cw::LinearOde<1, 0, 2, Real> airy_equation(const cw::ComplexLanes<Real>& k) {
  return {.p = {1}, .s = {0, -(k * k * k)}};
}

double airy_scale(int lane) { return 1 - lane / 16.0; }

cw::OdeValue<> airy_at(long double x) {
  return {
      OdeLanes::from([&](int lane) { return double(boost::math::airy_ai(airy_scale(lane) * x)); }),
      OdeLanes::from([&](int lane) {
        return double(airy_scale(lane) * boost::math::airy_ai_prime(airy_scale(lane) * x));
      })};
}

/// The error of Ai over its envelope.
double airy_miss(const cw::OdeSolution<>& u, double x, int lane) {
  const auto truth = airy_at(x);
  const double wavenumber = std::sqrt(1 + std::abs(x));
  return std::abs(u(x).value[lane] - truth.value[lane]) /
         (std::abs(truth.value[lane]) + std::abs(truth.slope[lane]) / wavenumber);
}

}  // namespace

TEST_CASE("Airy's function holds to each tolerance, through its growth and its oscillation") {
  const double tolerance = GENERATE(1e-3, 1e-6, 1e-10, 1e-14);
  cw::OdeSolution u(tolerance);
  u.start(20, airy_at(20));
  u.advance(airy_equation(OdeLanes::from(airy_scale)), -40);
  for (int lane = 0; lane < OdeLanes::count; ++lane) {
    CAPTURE(tolerance, lane, u.domains());
    double worst = 0;
    for (int k = 0; k <= 100; ++k) worst = std::max(worst, airy_miss(u, 20 - 0.6 * k, lane));
    CHECK(worst <= u.error(lane));
    CHECK(u.error(lane) <= 30 * u.domains() * tolerance + 1e-12);
  }
}

TEST_CASE("the error shows when another solution outgrows the one that is followed") {
  cw::OdeSolution u;
  u.start(0, airy_at(0));
  u.advance(airy_equation(OdeLanes::from(airy_scale)), 7);
  const double miss = airy_miss(u, 7, 0);
  CHECK(u.error(0) >= miss);
  CHECK(u.error(0) > 1e-7);  // Bi/Ai is 1e11 there
  CHECK(u.error(0) < 1e-2);
}

TEST_CASE("Bessel's J of random orders is the regular solution at the origin") {
  std::mt19937 random(1824);
  std::uniform_real_distribution<> uniform;
  cw::OdeSolution u;
  for (int trial = 0; trial < 300; ++trial) {
    u.set_tolerance(std::pow(10, -4 - 10 * uniform(random)));
    const auto order = OdeLanes::from([&](int) { return 12 * uniform(random); });
    u.start_regular(0);  // u = Γ(ν + 1) (2/x)^ν J_ν
    u.advance(cw::LinearOde<2, 1, 2>{.p = {0, 1}, .q = {2 * order + 1}, .s = {0, 1}}, 60);
    for (int lane = 0; lane < OdeLanes::count; ++lane) {
      const long double nu = order[lane].real();
      const double x = 60 * uniform(random);
      const long double scale = std::tgamma(nu + 1) * std::pow(2.0L / x, nu);
      const auto value = double(scale * boost::math::cyl_bessel_j(nu, 1.0L * x));
      const auto slope = double(-scale * boost::math::cyl_bessel_j(nu + 1, 1.0L * x));
      const double allowed = u.error(lane) * (std::abs(value) + std::abs(slope));
      CAPTURE(trial, nu, x);
      CHECK(std::abs(u(x).value[lane] - value) <= allowed);
      CHECK(std::abs(u(x).slope[lane] - slope) <= allowed);
      CHECK(u.error(lane) < 1e-2);
    }
  }
}

TEST_CASE("the error counts the round-off of a steeper solution that cancels") {
  // J falls a thousandfold from 7.5 to 18, and Y by far more.
  cw::OdeSolution u(4e-12);
  for (int trial = 0; trial < 400; ++trial) {
    const long double nu = 8.25 + trial / 128.0;
    u.start_regular(0);
    u.advance(cw::LinearOde<2, 1, 2>{.p = {0, 1}, .q = {double(2 * nu + 1)}, .s = {0, 1}}, 60);
    const long double scale = std::tgamma(nu + 1) * std::pow(2.0L / 60, nu);
    const auto value = double(scale * boost::math::cyl_bessel_j(nu, 60.0L));
    const auto slope = double(-scale * boost::math::cyl_bessel_j(nu + 1, 60.0L));
    CAPTURE(nu);
    CHECK(std::abs(u.end().value[0] - value) + std::abs(u.end().slope[0] - slope) <=
          u.error(0) * (std::abs(value) + std::abs(slope)));
  }
}

TEST_CASE("Hankel's function is the regular solution at infinity") {
  // H_ν(r) = √(2/πr) e^{i(r − νπ/2 − π/4)} u(x), with x = 1/r.
  const auto order = OdeLanes::from([](int lane) { return 0.3 + 2 * lane; });
  const std::complex<double> i(0, 1);
  cw::OdeSolution u(1e-14);
  u.start_regular(0);
  u.advance(cw::LinearOde<3, 2, 1>{.p = {0, 0, 1}, .q = {-2.0 * i, 2}, .s = {0.25 - order * order}},
            2);
  for (const double r : {0.5, 3.0, 40.0}) {
    for (int lane = 0; lane < OdeLanes::count; ++lane) {
      const double nu = order[lane].real();
      const auto hankel = std::sqrt(2 / (std::numbers::pi * r)) * u(1 / r).value[lane] *
                          std::polar(1.0, r - (2 * nu + 1) * std::numbers::pi / 4);
      const std::complex truth(boost::math::cyl_bessel_j(nu, r), boost::math::cyl_neumann(nu, r));
      CHECK(std::abs(hankel / truth - 1.0) < 5e-13);
    }
  }
}

TEST_CASE("a wider band serves too: Bessel's own equation, for Y") {
  const auto order = OdeLanes::from([](int lane) { return 1.5 * lane; });
  const auto at = [&](double x) {
    return cw::OdeValue<>{
        OdeLanes::from([&](int n) { return boost::math::cyl_neumann(order[n].real(), x); }),
        OdeLanes::from([&](int n) { return boost::math::cyl_neumann_prime(order[n].real(), x); })};
  };
  cw::OdeSolution u(1e-13);
  u.start(30, at(30));
  u.advance(cw::LinearOde<3, 2, 3>{.p = {0, 0, 1}, .q = {0, 1}, .s = {-(order * order), 0, 1}},
            0.1);
  for (int lane = 0; lane < OdeLanes::count; ++lane) {
    CHECK(std::abs(u.end().value[lane] / at(0.1).value[lane] - 1.0) < 1e-11);
  }
}

TEST_CASE("double-double gives 29 digits") {
  using Wide = cw::DoubleDouble;
  const auto k = cw::ComplexLanes<Wide>::from([](int lane) { return Wide(lane + 1) / 3; });
  cw::OdeSolution<Wide> u;
  u.start(0, {0, k});
  u.advance(cw::LinearOde<1, 0, 1, Wide>{.p = {1}, .s = {k * k}}, 10);
  for (int lane = 0; lane < k.count; ++lane) {
    const Wide x = Wide(29) / 3;
    CHECK(abs(u(x).value[lane].real() - sin(k[lane].real() * x)) < 1e-29);
  }
}

TEST_CASE("an equation that cannot be solved is refused or reported") {
  const cw::LinearOde<2, 1, 1> pole{.p = {-1, 1}, .q = {2}, .s = {0}};  // u = 1/(1 − x)
  cw::OdeSolution u(1e-8);
  CHECK_THROWS_AS(u.advance(pole, 0.5), cw::InvalidInput);
  u.start_regular(0);
  CHECK_THROWS_AS(u.advance(pole, 0.5), cw::InvalidInput);
  u.start(0, {1, 1});
  CHECK_THROWS_AS(u(0), cw::InvalidInput);
  CHECK_THROWS_AS(u.advance(pole, std::nan("")), cw::InvalidInput);
  u.advance(pole, 0.5);
  CHECK(u(0.5).value[0].real() == Approx(2).epsilon(1e-7));
  CHECK_THROWS_AS(u(0.6), cw::InvalidInput);
  CHECK_THROWS_AS(u.advance(pole, 0.2), cw::InvalidInput);
  CHECK_THROWS_AS(u.advance(pole, 2), cw::RunFailure);
  CHECK_THROWS_AS(u.set_tolerance(-1), cw::InvalidInput);

  u.start(0, {0, 0});
  u.advance(pole, 0.5);
  CHECK(u(0.3).value[0] == 0.0);
  u.start(0, {1, 1});
  CHECK_THROWS_AS(u.advance(cw::LinearOde<1, 0, 1>{.p = {1}, .s = {-1}}, 1e4), cw::RunFailure);
}
