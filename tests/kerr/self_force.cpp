#include "catch.hpp"
#include "chebwave/particle/kerr.hpp"
#include "kerr_reference.hpp"

namespace force_tests {

namespace cw = chebwave;
using cw::KerrGeodesic;
using reference::five_forces;

void check_force(const reference::KerrForce& truth, double tolerance) {
  CAPTURE(truth.orbit.p, truth.orbit.e, truth.orbit.x, tolerance);
  const auto force = cw::self_force(truth.orbit, {.tolerance = tolerance});
  CHECK(force.converged);
  REQUIRE(force.points.size() == truth.points.size());
  for (std::size_t c = 0; c < 5; ++c) {
    double largest = 0;
    for (const auto& point : truth.points) largest = std::max(largest, std::abs(point[c]));
    for (std::size_t k = 0; k < truth.points.size(); ++k) {
      const auto& point = force.points[k];
      const double error = five_forces(point.error, point.polar.error)[c];
      CHECK(std::abs(five_forces(point.value, point.polar.value)[c] - truth.points[k][c]) <=
            error + truth.error * largest);
      CHECK(error <= (1 + 2 * tolerance) * tolerance * largest);
    }
  }
  CHECK(std::abs(force.energy_loss.value - force.flux.energy()) <=
        force.energy_loss.error + force.flux_error.energy());
}

TEST_CASE("the force on a sphere is within its errors") {
  check_force(reference::kerr_forces[2], 1e-2);
}

TEST_CASE("the force is within its errors on equatorial, spherical and generic orbits", "[slow]") {
  for (const double tolerance : {1e-4, 1e-8}) check_force(reference::kerr_forces[0], tolerance);
  check_force(reference::kerr_forces[1], 1e-6);
  check_force(reference::kerr_forces[2], 1e-9);
  check_force(reference::kerr_forces[3], 1e-4);
}

TEST_CASE("without spin, the force on a tilted or polar orbit is the equatorial one turned",
          "[slow]") {
  const double x = GENERATE(-0.4, 0.0);
  const cw::SelfForceOptions options{.tolerance = 1e-4, .points = 4, .polar_points = 3};
  const auto flat = cw::self_force(cw::Geodesic{12, 0.1}, {.tolerance = 1e-8, .points = 4});
  const auto tilted = cw::self_force(KerrGeodesic{0, 12, 0.1, x}, options);
  REQUIRE(tilted.points.size() == 12);
  for (std::size_t k = 0; k < tilted.points.size(); ++k) {
    CAPTURE(x, k);
    const auto& point = tilted.points[k];
    const auto& plain = flat.points[k / 3];
    const double sine = std::sin(point.polar.theta);
    const double south = sine == 0 ? 0 : std::sqrt(1 - x * x) * std::sin(point.polar.psi) / sine;
    const auto check = [&](const cw::Force<>& ours, double theta, const cw::Force<>& expected) {
      const reference::FiveForces turned{expected.field, expected.t, expected.r,
                                         south * expected.phi, x * expected.phi};
      for (std::size_t c = 0; c < 5; ++c) {
        CHECK(std::abs(five_forces(ours, theta)[c] - turned[c]) <=
              2 * five_forces(point.error, point.polar.error)[c] + 1e-11);
      }
    };
    CHECK(point.t == Approx(plain.t).margin(1e-10));
    check(point.value, point.polar.value, plain.value);
    check(point.conservative.value_or(cw::Force<>{}), point.polar.conservative,
          plain.conservative.value_or(cw::Force<>{}));
  }
}

TEST_CASE("the mean of the force over a sphere takes what the waves carry, Carter's constant too",
          "[slow]") {
  const KerrGeodesic orbit{0.9, 7, 0, GENERATE(0.0, 0.6)};
  const double a = orbit.a;
  const auto [energy, momentum, carter, omega_r, omega_theta, omega_phi, separatrix] =
      cw::orbit_constants(orbit);
  const auto force = cw::self_force(orbit, {.tolerance = 1e-6, .polar_points = 8});
  const double ring = orbit.p * orbit.p + a * a;
  const double delta = ring - 2 * orbit.p;
  const double flow = energy * ring - a * momentum;
  const double total2 =
      carter + momentum * momentum - (1 - orbit.x * orbit.x) * a * a * (1 - energy * energy);
  double time = 0;
  std::array<double, 3> loss{};
  for (const auto& point : force.points) {
    const double sine2 = std::pow(std::sin(point.polar.theta), 2);
    const double mino = 1 / std::sqrt(total2 + a * a * (1 - energy * energy) * sine2);
    const double proper = mino * (ring - a * a * sine2);
    time += mino * (ring * flow / delta + a * (momentum - a * energy * sine2));
    loss[0] += proper * point.value.t;
    loss[1] -= proper * point.value.phi;
    // At a fixed r, Q + (ℒ − aE)² is P²/Δ − r²μ², and the mass μ returns to its value.
    loss[2] += proper * (2 * flow / delta * (ring * point.value.t + a * point.value.phi) -
                         2 * (momentum - a * energy) * (-point.value.phi - a * point.value.t));
  }
  CHECK(loss[0] / time == Approx(force.flux.energy()).epsilon(1e-5));
  CHECK(loss[1] / time == Approx(force.flux.angular_momentum()).epsilon(1e-5));
  CHECK(loss[2] / time ==
        Approx(force.carter_infinity.value + force.carter_horizon.value).epsilon(1e-5));
}

TEST_CASE("a slight tilt agrees with none, and digits do not depend on the threads", "[slow]") {
  const auto flat = cw::self_force(KerrGeodesic{0.25, 100, 0, 1}, {.tolerance = 1e-5}).points.at(0);
  const KerrGeodesic orbit{0.25, 100, 0, 1 - 1e-12};
  const auto tilted = cw::self_force(orbit, {.tolerance = 1e-5, .threads = 2});
  CHECK(tilted.converged);
  CHECK(tilted.lmax < 30);
  CHECK(std::abs(tilted.points[1].value.r - flat.value.r) <=
        tilted.points[1].error.r + flat.error.r);
  CHECK(cw::self_force(orbit, {.tolerance = 1e-5, .threads = 1}).points[1].value.r ==
        tilted.points[1].value.r);
}

}  // namespace force_tests
