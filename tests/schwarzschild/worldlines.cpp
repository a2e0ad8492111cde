#include <random>

#include "catch.hpp"
#include "chebwave/schwarzschild/detail/trajectory.hpp"
#include "chebwave/schwarzschild/geodesic_worldline.hpp"
#include "chebwave/schwarzschild/orbit_constants.hpp"

namespace worldlines {

namespace cw = chebwave;
using Catch::Matchers::ContainsSubstring;

void check_geodesic(const cw::Geodesic& orbit) {
  const auto [p, e] = orbit;
  CAPTURE(p, e);
  const cw::GeodesicWorldline path(orbit);
  const cw::detail::Trajectory<double> table(path);
  CHECK(table.reversible());
  for (const double turns : {0.0, 0.1, 0.5, 0.77}) {
    const double t = path.time_at(turns);
    CHECK(path.position(t).r ==
          Approx(p / (1 + e * std::cos(2 * std::numbers::pi * turns))).epsilon(1e-12));
    const cw::detail::Kinematics at(table.at<3>(t - 3 * path.period()));
    const double energy = at.f[0] / at.proper_rate[0];
    const double momentum = at.r[0] * at.r[0] * at.phi_dot[0] / at.proper_rate[0];
    CHECK(energy * energy ==
          Approx(((p - 2) * (p - 2) - 4 * e * e) / (p * (p - 3 - e * e))).epsilon(1e-12));
    CHECK(momentum * momentum == Approx(p * p / (p - 3 - e * e)).epsilon(1e-12));
  }
  if (e == 0) return;
  // Δφ = 4 √(p/(p − 6 + 2e)) K(k), with 1 − k² = (p − 6 − 2e)/(p − 6 + 2e) and K from the AGM.
  double a = 1;
  double b = std::sqrt(((p - 6) - 2 * e) / ((p - 6) + 2 * e));
  for (int pass = 0; pass < 20; ++pass) b = std::sqrt(b * std::exchange(a, (a + b) / 2));
  CHECK(table.cycle().advance ==
        Approx(2 * std::numbers::pi * std::sqrt(p / ((p - 6) + 2 * e)) / a).epsilon(1e-12));
}

TEST_CASE("geodesics keep their constants and advance by the elliptic integral") {
  for (const cw::Geodesic orbit : {cw::Geodesic{3.5},
                                   {6},
                                   {10, 1e-12},
                                   {7 + 1e-10, 0.5},
                                   {10, 0.9},
                                   {8.96454698988499, 0.5121320343559642},
                                   {5000, 0.95}}) {
    check_geodesic(orbit);
  }
  std::mt19937 random(7);
  std::uniform_real_distribution<> uniform;
  for (int trial = 0; trial < 4; ++trial) {
    const double e = 0.9 * uniform(random);
    check_geodesic({6 + 2 * e + std::pow(10, 4 * uniform(random) - 2), e});
  }
}

TEST_CASE("orbits that are not bound are refused, with the smallest p") {
  CHECK_THROWS_WITH(cw::validate({7 - 1e-10, 0.5}), ContainsSubstring("above 6 + 2e = 7"));
  const double nan = std::nan("");
  for (const cw::Geodesic orbit :
       {cw::Geodesic{3}, {nan}, {10, nan}, {10, -0.1}, {10, 1}, {7, 0.5}, {5, 1e-12}, {2e4}}) {
    CHECK_THROWS_AS(cw::validate(orbit), cw::InvalidInput);
  }
}

struct Wobble {
  double radius;
  double swing;
  double turning;
  double claimed_period = 20 * std::numbers::pi;
  [[nodiscard]] double period() const { return claimed_period; }
  template <class T>
  [[nodiscard]] cw::Position<T> position(const T& t) const {
    return {radius + swing * sin(t / 10), turning * t};
  }
};

TEST_CASE("a worldline must be outside the hole, timelike and periodic") {
  using Table = cw::detail::Trajectory<double>;
  const Table table(Wobble{10, 1, 0.03});
  CHECK_FALSE(table.reversible());
  CHECK(table.average([](const auto& at) { return at.r * at.r; }) == Approx(100.5).epsilon(1e-14));
  CHECK_THROWS_WITH(Table(Wobble{1.5, 0, 0}), ContainsSubstring("r above 2"));
  CHECK_THROWS_WITH(Table(Wobble{10, 1, 0.1}), ContainsSubstring("timelike"));
  CHECK_THROWS_WITH(Table(Wobble{10, 1, 0.03, 50}), ContainsSubstring("does not repeat"));
  CHECK_THROWS_WITH(Table(Wobble{10, 1, 0.03, -1}), ContainsSubstring("period"));
}

TEST_CASE("the frequencies of a geodesic are those of its worldline, up to the separatrix") {
  for (const cw::Geodesic& orbit :
       {cw::Geodesic{10, 0.5}, {8, 0.95}, {1e4, 0.9}, {7 + 1e-12, 0.5}, {6.001, 1e-9}}) {
    CAPTURE(orbit.p, orbit.e);
    const cw::GeodesicWorldline<long double> path(orbit);
    const auto constants = cw::orbit_constants(orbit);
    const auto period = static_cast<double>(path.period());
    const auto advance = static_cast<double>(path.position(path.period()).phi);
    CHECK(constants.omega_r * period == Approx(2 * std::numbers::pi).epsilon(1e-13));
    CHECK(constants.omega_phi * period == Approx(advance).epsilon(1e-13));
  }
}

}  // namespace worldlines
