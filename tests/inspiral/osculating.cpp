// Inspirals that the force of the tangent geodesic drives.
#include <random>

#include "chebwave/schwarzschild/geodesic_worldline.hpp"
#include "chebwave/schwarzschild/orbit_constants.hpp"
#include "inspiral/checks.hpp"

namespace {

cw::Inspiral osculating(const cw::Geodesic& orbit, cw::InspiralOptions options) {
  options.method = cw::InspiralMethod::osculating;
  return cw::inspiral({0, orbit.p, orbit.e}, options);
}

}  // namespace

TEST_CASE("a geodesic is its own tangent, and has the periods of the closed forms") {
  std::mt19937 random(6);
  const auto uniform = [&] { return random() / 4294967296.0; };
  for (int trial = 0; trial < 12; ++trial) {
    const double e = trial == 0 ? 0 : 0.95 * uniform();
    const cw::Geodesic orbit{6 + 2 * e + std::pow(10, 5 * uniform() - 3), e};
    CAPTURE(orbit.p, e);
    const auto constants = cw::orbit_constants(orbit);
    const cw::detail::Periods periods(orbit);
    CHECK(std::abs(periods.omega_r() / constants.omega_r - 1) < 1e-12);
    CHECK(std::abs(periods.omega_phi() / constants.omega_phi - 1) < 1e-12);
    const auto at =
        cw::GeodesicWorldline<>(orbit).position(cw::Taylor<double, 2>(periods.time * uniform(), 1));
    const auto tangent = cw::detail::tangent_geodesic(
        at.r[0], at.r[1] * constants.energy / cw::metric_factor(at.r[0]),
        constants.angular_momentum);
    REQUIRE(tangent);
    CHECK(std::abs(tangent->p - orbit.p) + std::abs(tangent->e - e) < 1e-9);
  }
  CHECK(!cw::detail::tangent_geodesic(5, -0.1, 3.4));
}

TEST_CASE("osculating tends to adiabatic, in proportion to the mass ratio", "[slow]") {
  const auto lead = [](double ratio) {
    const cw::InspiralOptions options{
        .mass_ratio = ratio, .field = cw::Field::scalar, .until = 30 / ratio, .tolerance = 1e-6};
    const auto full = osculating({12, 0.2}, options);
    CHECK(full.converged);
    return full.points.back().phase_phi /
               cw::inspiral({0, 12, 0.2}, options).points.back().phase_phi -
           1;
  };
  const double first = lead(1e-3);
  CHECK(std::abs(first) < 1e-3);
  CHECK(std::abs(first / lead(2.5e-4) - 4) < 0.2);
}

TEST_CASE("an osculating circle is the limit of small eccentricities, down to the separatrix",
          "[slow]") {
  const auto circle = osculating({7, 0}, {.mass_ratio = 1e-2, .tolerance = 1e-3});
  CHECK(circle.stopped == cw::InspiralStop::separatrix);
  CHECK(std::abs(circle.points.back().p - 6 - 2 * circle.points.back().e) < 1e-8);
  check_agree(circle, osculating({7, 1e-12}, {.mass_ratio = 1e-2, .tolerance = 1e-7}));
}

TEST_CASE("an osculating circle feels the conservative force, and an ellipse changes its mass",
          "[slow]") {
  // With δr'' = −Ω_r² δr + ε f F_r/(u^t)² and the fall of ℒ, after half a radial period.
  const double ratio = 1e-6;
  const auto constants = cw::orbit_constants(cw::Geodesic{10});
  const double half = std::numbers::pi / constants.omega_r;
  const auto force = cw::self_force(cw::Geodesic{10}).points[0].value;
  const auto circle = osculating({10, 0}, {.mass_ratio = ratio, .until = half, .tolerance = 1e-7});
  const double drift = force.phi * std::sqrt(0.7) * 2 * std::pow(7, 1.5) / 4 * half;
  const double push = 2 * 0.8 * force.r * 0.7 / (constants.omega_r * constants.omega_r);
  CHECK(std::abs(((circle.path.back().r - 10) / ratio - drift) / push - 1) < 1e-3);

  const auto ellipse =
      osculating({10, 0.2}, {.mass_ratio = ratio, .until = 300, .samples = 7, .tolerance = 1e-5});
  const double swing = std::abs(ellipse.path[3].field - ellipse.path[0].field);
  for (const cw::PathPoint& point : ellipse.path)
    CHECK(std::abs((point.rest_mass - 1) / ratio + point.field - ellipse.path[0].field) <
          1e-3 * swing);
}
