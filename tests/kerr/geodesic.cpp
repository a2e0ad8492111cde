#include <random>

#include "catch.hpp"
#include "chebwave/kerr/orbit_constants.hpp"
#include "chebwave/kerr/trajectory.hpp"
#include "chebwave/schwarzschild/orbit_constants.hpp"
#include "kerr_reference.hpp"

namespace geodesic_tests {

namespace cw = chebwave;
using cw::KerrGeodesic;

template <class Orbit>
std::array<double, 7> constants_of(const Orbit& orbit) {
  const cw::OrbitConstants c = cw::orbit_constants(orbit);
  return {c.energy,      c.angular_momentum, c.carter,    c.omega_r,
          c.omega_theta, c.omega_phi,        c.separatrix};
}

void check_close(const std::array<double, 7>& values, const std::array<double, 7>& expected,
                 double tolerance) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    CAPTURE(i);
    CHECK(values[i] ==
          Approx(expected[i]).epsilon(tolerance).margin(tolerance > 1e-12 ? tolerance : 0));
  }
}

TEST_CASE("constants, frequencies and the separatrix are those of 40-digit arithmetic") {
  for (const auto& [orbit, constants] : reference::kerr_orbits)
    check_close(constants_of(orbit), constants, 1e-14);
}

TEST_CASE("slight spins, eccentricities and tilts agree with their limits") {
  for (const double p : {7.2 + 1e-10, 9.0, 1e4}) {
    check_close(constants_of(KerrGeodesic{0, p, 0.6, 1}), constants_of(cw::Geodesic{p, 0.6}),
                p < 8 ? 2e-11 : 1e-14);
  }
  check_close(constants_of(KerrGeodesic{1e-12, 9, 0.6, 1}), constants_of(cw::Geodesic{9, 0.6}),
              1e-10);
  check_close(constants_of(KerrGeodesic{0.9, 7, 1e-12, 0.3}),
              constants_of(KerrGeodesic{0.9, 7, 0, 0.3}), 1e-10);
  check_close(constants_of(KerrGeodesic{0.9, 7, 0.3, 1 - 1e-12}),
              constants_of(KerrGeodesic{0.9, 7, 0.3, 1}), 1e-10);
  check_close(constants_of(KerrGeodesic{0.9, 7, 0.3, 1e-12}),
              constants_of(KerrGeodesic{0.9, 7, 0.3, 0}), 1e-10);
  CHECK(cw::orbit_constants({10, 0.5}).separatrix == 7);  // Braces still mean Schwarzschild.
}

TEST_CASE("the last stable circle is Bardeen, Press and Teukolsky's") {
  for (const double a : {-0.999, -0.5, 0.0, 0.3, 0.999}) {
    const double z1 = 1 + std::cbrt(1 - a * a) * (std::cbrt(1 + a) + std::cbrt(1 - a));
    const double z2 = std::sqrt(3 * a * a + z1 * z1);
    const double radius = 3 + z2 - std::copysign(std::sqrt((3 - z1) * (3 + z1 + 2 * z2)), a);
    CHECK(cw::separatrix(a, 0, 1) == Approx(radius).epsilon(1e-13));
    CHECK(cw::separatrix(-a, 0, -1) == cw::separatrix(a, 0, 1));
    CHECK(cw::orbit_constants(KerrGeodesic{a, cw::separatrix(a, 0, 1)}).omega_r < 1e-7);
  }
}

TEST_CASE("any trajectory solves the geodesic equations, however near the separatrix") {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> any(-1, 1);
  for (int trial = 0; trial < 8; ++trial) {
    KerrGeodesic orbit{0.999 * any(random), 0, 0.95 * std::abs(any(random)),
                       trial == 0 ? 0 : any(random)};
    const double least = cw::separatrix(orbit.a, orbit.e, orbit.x);
    orbit.p = least - 1e-10;
    CHECK_THROWS_WITH(cw::validate(orbit),
                      Catch::Matchers::ContainsSubstring(cw::detail::text(least)));
    orbit.p = least + (trial == 1 ? 1e-10 : 5 * std::abs(any(random)));
    const double a = orbit.a;
    CAPTURE(a, orbit.p, orbit.e, orbit.x);
    const auto [energy, momentum, carter, omega_r, omega_theta, omega_phi, separatrix] =
        constants_of(orbit);
    const cw::KerrTrajectory path(orbit);
    const double lambda = 20 * any(random);
    const double step = 1e-5;
    const cw::KerrEvent at = path.at_mino_time(lambda);
    const auto rate = [&](double cw::KerrEvent::*part) {
      return (path.at_mino_time(lambda + step).*part - path.at_mino_time(lambda - step).*part) /
             (2 * step);
    };
    const double ring = at.r * at.r + a * a;
    const double delta = ring - 2 * at.r;
    const double flow = energy * ring - a * momentum;
    const double sine2 = std::pow(std::sin(at.theta), 2);
    CHECK(rate(&cw::KerrEvent::t) ==
          Approx(ring * flow / delta + a * (momentum - a * energy * sine2)).epsilon(1e-6));
    CHECK(rate(&cw::KerrEvent::phi) ==
          Approx(a * flow / delta - a * energy + momentum / sine2).epsilon(1e-6));
    CHECK(std::pow(rate(&cw::KerrEvent::r), 2) +
              delta * (at.r * at.r + std::pow(momentum - a * energy, 2) + carter) ==
          Approx(flow * flow).epsilon(1e-6));
    CHECK(std::pow(rate(&cw::KerrEvent::theta), 2) +
              (1 - sine2) * (a * a * (1 - energy * energy) + momentum * momentum / sine2) ==
          Approx(carter).epsilon(1e-6));
    CHECK(path.at_time(at.t).mino_time == Approx(lambda).epsilon(1e-12));
  }
}

TEST_CASE("a resonance is named") {
  KerrGeodesic orbit{0.9, 0, 0.3, 0.5};
  double low = 5;
  double high = 12;
  for (int pass = 0; pass < 26; ++pass) {
    orbit.p = (low + high) / 2;
    const auto constants = cw::orbit_constants(orbit);
    (2 * constants.omega_theta > 3 * constants.omega_r ? low : high) = orbit.p;
  }
  const cw::Resonance found = cw::resonance(orbit).value_or(cw::Resonance{});
  CHECK(std::pair(found.k, found.n) == std::pair(2, -3));
  orbit.p += 0.01;
  CHECK_FALSE(cw::resonance(orbit));
}

}  // namespace geodesic_tests
