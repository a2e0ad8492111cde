#include "chebwave/particle/encounter.hpp"

#include <boost/math/quadrature/gauss.hpp>
#include <numbers>
#include <random>

#include "chebwave/schwarzschild/unbound_worldline.hpp"
#include "particle/checks.hpp"
#include "unbound_reference.hpp"

namespace {

void check_radiation(const reference::UnboundOrbit& truth, int lmax, double tolerance) {
  CAPTURE(truth.orbit.energy, truth.orbit.angular_momentum, tolerance);
  const auto result = cw::encounter(
      truth.orbit, {.field = truth.field, .tolerance = tolerance, .lmax = lmax, .angle = false});
  CHECK(result.converged);
  CHECK((result.outcome == cw::Outcome::plunges) == (truth.orbit.angular_momentum == 0));
  REQUIRE(result.modes.back().l == lmax);
  for (std::size_t k = 0; k < result.modes.size(); ++k) {
    for (const auto part : cw::Fluxes<>::components) {
      const double expected = truth.modes.at(k).*part;
      const cw::ModeRadiation& mode = result.modes[k];
      CAPTURE(mode.l, expected);
      REQUIRE(std::isnan(mode.value.*part) == std::isnan(expected));
      if (!std::isnan(expected))
        CHECK(std::abs(mode.value.*part - expected) <= mode.error.*part + 1e-10 * expected);
    }
  }
}

/// ∫ Φ dτ = ∫ Φ r² dφ/ℒ, from the self-force at Gauss's nodes.
double field_along(const cw::UnboundGeodesic& orbit) {
  using Rule = boost::math::quadrature::gauss<double, 10>;
  const cw::UnboundWorldline path(orbit);
  const double asymptote = (cw::orbit_constants(orbit).angle.value_or(0) + std::numbers::pi) / 2;
  double sum = 0;
  for (std::size_t k = 0; k < Rule::abscissa().size(); ++k) {
    const double t = cw::detail::first_time(0, 1e6, [&](double time) {
      return path.position(time).phi > asymptote * Rule::abscissa()[k];
    });
    for (const auto& point :
         cw::self_force(orbit, {-t, t}, {.tolerance = 3e-3, .points = 2}).points) {
      sum += asymptote * Rule::weights()[k] * point.value.field * point.r * point.r;
    }
  }
  return sum / orbit.angular_momentum;
}

}  // namespace

TEST_CASE("an unbound geodesic has the angle of the tables, and keeps its constants") {
  for (const auto& truth : reference::unbound_orbits) {
    const auto angle = cw::orbit_constants(truth.orbit).angle;
    if (!std::isnan(truth.geodesic_angle))
      CHECK(std::abs(angle.value_or(0) - truth.geodesic_angle) < 1e-12);
  }
  CHECK(cw::orbit_constants(cw::UnboundGeodesic{1, 0}).capture == 4);
  std::mt19937 random(7);
  std::uniform_real_distribution<double> share;
  for (int trial = 0; trial < 4; ++trial) {
    const auto orbit =
        cw::UnboundGeodesic::incoming(0.05 + 0.85 * share(random), std::pow(300, share(random)));
    const double t = 200 * share(random) - 195;
    CAPTURE(orbit.energy, orbit.angular_momentum, t);
    const auto [r, phi] = cw::UnboundWorldline(orbit).position(cw::Taylor<double, 2>(t, 1));
    const double f = 1 - 2 / r[0];
    const double proper_rate = std::sqrt(f - r[1] * r[1] / f - std::pow(r[0] * phi[1], 2));
    CHECK(std::abs(f / proper_rate / orbit.energy - 1) < 1e-12);
    CHECK(std::abs(r[0] * r[0] * phi[1] / proper_rate / orbit.angular_momentum - 1) < 1e-12);
  }
}

TEST_CASE("an encounter beyond the limits is refused, and so is one exactly at capture") {
  const auto refuses = [](const cw::UnboundGeodesic& orbit, const char* reason) {
    CHECK_THROWS_WITH(cw::encounter(orbit), Catch::Matchers::ContainsSubstring(reason));
  };
  refuses({1, 4}, "exactly at capture");
  refuses({0.99, 5}, "give a bound orbit by p and e");
  refuses({3, 50}, "a speed of 0.9");
  refuses({1.1, -5}, "not negative");
  refuses({1.1, 1e5}, "the periapsis is");
  refuses({NAN, 5}, "the energy is");
  const cw::UnboundGeodesic fall{1, 0};
  CHECK_THROWS_WITH(cw::self_force(fall, {1, 0}),
                    Catch::Matchers::ContainsSubstring("in that order"));
  CHECK_THROWS_WITH(cw::self_force(fall, {0, 1e4}),
                    Catch::Matchers::ContainsSubstring("in a plunge"));
  CHECK_THROWS_WITH(cw::self_force(fall, {0, 1}, {.method = cw::Method::steady}),
                    Catch::Matchers::ContainsSubstring("can only be evolved"));
  CHECK_THROWS_WITH(cw::self_force(cw::UnboundWorldline(fall), {0, 100}),
                    Catch::Matchers::ContainsSubstring("must stay above"));
}

TEST_CASE("a mass that falls from rest radiates what the tables say") {
  check_radiation(reference::unbound_orbit(cw::Field::gravity, 0), 2, 1e-3);
}

TEST_CASE("each l of every reference encounter is within its error", "[slow][long]") {
  for (const auto& truth : reference::unbound_orbits) check_radiation(truth, 2, 1e-3);
  check_radiation(reference::unbound_orbit(cw::Field::gravity, 58), 3, 1e-3);
  check_radiation(reference::unbound_orbit(cw::Field::scalar, 0), 0, 1e-4);
  check_radiation(reference::unbound_orbit(cw::Field::scalar, 58), 0, 1e-6);
  check_radiation(reference::unbound_orbit(cw::Field::gravity, 5.8), 2, 1e-8);
}

TEST_CASE("the sum over all l of a radial fall is the classic one", "[slow]") {
  const auto& truth = reference::unbound_orbit(cw::Field::gravity, 0);
  const auto fall = cw::encounter(truth.orbit, {.field = cw::Field::gravity, .tolerance = 1e-5});
  CHECK(fall.converged);
  CHECK(std::abs(fall.radiated.energy_infinity - truth.total.energy_infinity) <=
        fall.error.energy_infinity);
}

TEST_CASE("the dissipative angle is the same by force, by radiation and in the tables", "[slow]") {
  const auto& truth = reference::unbound_orbit(cw::Field::scalar, 4.29);
  const auto result = cw::encounter(truth.orbit, {.tolerance = 1e-3});
  CHECK(result.converged);
  REQUIRE(result.angle);
  for (const auto& part :
       {result.angle->dissipative, result.angle->by_force, result.angle->by_radiation}) {
    CHECK(std::abs(part.value - truth.dissipative_angle) <= part.error);
    CHECK(part.error < 2e-3 * part.value);
  }
}

TEST_CASE("the conservative angle is half the slope of the field's integral", "[slow][long]") {
  const auto orbit = cw::UnboundGeodesic::incoming(0.3, 80);
  const double change = 0.01 * orbit.angular_momentum;
  const double slope = (field_along({orbit.energy, orbit.angular_momentum + change}) -
                        field_along({orbit.energy, orbit.angular_momentum - change})) /
                       (2 * change);
  const auto result = cw::encounter(orbit, {.tolerance = 1e-3});
  REQUIRE(result.angle);
  CHECK(std::abs(result.angle->conservative.value / (-slope / 2) - 1) < 2e-3);
}

TEST_CASE("far from the hole the conservative angle tends to the closed form", "[slow][long]") {
  const auto scaled = [](double b) {
    const auto result = cw::encounter(cw::UnboundGeodesic::incoming(0.5, b), {.tolerance = 1e-3});
    return b * b * result.angle.value_or(cw::AngleShift{}).conservative.value;
  };
  // The next order falls as 1/b.
  CHECK(std::abs(2 * scaled(2000) - scaled(1000) + std::numbers::pi / 4) < 1e-3);
}

TEST_CASE("loose encounters cover tight ones at the edges of the ranges", "[slow][long]") {
  const cw::UnboundGeodesic orbit =
      GENERATE(cw::UnboundGeodesic::incoming(0.9, 8), cw::UnboundGeodesic::incoming(0.05, 200),
               cw::UnboundGeodesic{1, 4 * (1 + 1e-6)}, cw::UnboundGeodesic{1, 4 * (1 - 1e-6)});
  CAPTURE(orbit.energy, orbit.angular_momentum);
  const auto loose =
      cw::encounter(orbit, {.field = cw::Field::gravity, .tolerance = 1e-2, .lmax = 2});
  const auto tight =
      cw::encounter(orbit, {.field = cw::Field::gravity, .tolerance = 1e-4, .lmax = 2});
  CHECK((loose.converged && tight.converged));
  for (const auto part : cw::Fluxes<>::components) {
    CHECK_FALSE(std::abs(loose.radiated.*part - tight.radiated.*part) > loose.error.*part);
  }
}

TEST_CASE("the monopole of a fast, distant fly-by scales as the inverse cube of b", "[slow]") {
  const auto scaled = [](double b) {
    const auto result = cw::encounter(cw::UnboundGeodesic::incoming(0.9, b),
                                      {.tolerance = 1e-2, .lmax = 0, .angle = false});
    CHECK(result.converged);
    return b * b * b * result.radiated.energy_infinity;
  };
  CHECK(std::abs(scaled(2000) / scaled(1000) - 1) < 3e-2);  // the next order is 35M/b
}

TEST_CASE("the digits of an encounter do not depend on the threads", "[slow]") {
  const auto orbit = cw::UnboundGeodesic::incoming(0.4, 30);
  const auto one = cw::encounter(orbit, {.tolerance = 1e-2, .lmax = 2, .threads = 1});
  const auto three = cw::encounter(orbit, {.tolerance = 1e-2, .lmax = 2, .threads = 3});
  REQUIRE((one.angle && three.angle));
  CHECK(one.angle->conservative.value == three.angle->conservative.value);
  CHECK(one.radiated.energy_infinity == three.radiated.energy_infinity);
}
