#include <random>

#include "chebwave/schwarzschild/orbit_constants.hpp"
#include "particle/checks.hpp"

namespace {

void check_agreement(const cw::SelfForce<>& a, const cw::SelfForce<>& b) {
  REQUIRE(a.points.size() == b.points.size());
  for (std::size_t k = 0; k < a.points.size(); ++k) {
    CHECK(a.points[k].t == Approx(b.points[k].t).epsilon(1e-12));
    for (const auto c : cw::Force<>::components) {
      CHECK(std::abs(a.points[k].value.*c - b.points[k].value.*c) <=
            a.points[k].error.*c + b.points[k].error.*c);
    }
  }
}

}  // namespace

TEST_CASE("the force along an eccentric orbit is within its errors", "[slow][long]") {
  const auto method = GENERATE(cw::Method::steady, cw::Method::evolve);
  const auto force = cw::self_force({7, 0.3}, {.tolerance = 1e-7, .method = method});
  check_self_force(force, reference::scalar_orbit(7, 0.3), 1e-7);

  const auto& periapsis = force.points[0];
  CHECK(periapsis.dissipative.value().r == 0);
  CHECK(periapsis.conservative.value().t == 0);
  const auto& outbound = force.points[1];
  CHECK(outbound.conservative.value().r + outbound.dissipative.value().r ==
        Approx(outbound.value.r));
  CHECK(outbound.dissipative.value().phi ==
        Approx((-6.88163964794e-3 - 5.46698843580e-3) / 2).epsilon(1e-7));
}

TEST_CASE("a loose tolerance is honest too") {
  check_self_force(cw::self_force({10, 0.2}, {.tolerance = 1e-2}), reference::scalar_orbit(10, 0.2),
                   1e-2);
}

TEST_CASE("a loose evolution is honest too", "[slow]") {
  check_self_force(cw::self_force({7.2, 0.5}, {.tolerance = 1e-3, .method = cw::Method::evolve}),
                   reference::scalar_orbit(7.2, 0.5), 1e-3);
}

TEST_CASE("harmonics give the force on every eccentric reference orbit", "[slow][long]") {
  for (const auto& truth : reference::scalar_orbits) {
    if (truth.orbit.e == 0) continue;
    for (const double tolerance : {1e-3, truth.orbit.e > 0.8 ? 1e-6 : 1e-9}) {
      const auto force = cw::self_force(truth.orbit, {.tolerance = tolerance});
      check_self_force(force, truth, tolerance);
      CHECK((force.method == cw::Method::steady && force.digits == 15));
    }
  }
  check_self_force(cw::self_force({10, 0.2}, {.tolerance = 1e-11}),
                   reference::scalar_orbit(10, 0.2), 1e-11);
}

TEST_CASE("on random orbits, a loose force is within its errors of a tight one", "[slow]") {
  std::mt19937 random(2008);
  std::uniform_real_distribution<> uniform;
  for (int trial = 0; trial < 10; ++trial) {
    const double e = 0.5 * uniform(random);
    const cw::Geodesic orbit{6 + 2 * e + std::pow(10, 3 - 10 * uniform(random)), e};
    const double tolerance = std::pow(10, -1 - 3 * uniform(random));
    CAPTURE(orbit.p, e, tolerance);
    const auto loose = cw::self_force(orbit, {.tolerance = tolerance, .points = 5});
    const auto tight = cw::self_force(orbit, {.tolerance = tolerance / 300, .points = 5});
    CHECK((loose.converged && tight.converged));
    check_balance(tight, tolerance / 300);
    check_agreement(loose, tight);
  }
}

TEST_CASE("harmonics and an evolution agree on an orbit that no table holds", "[slow]") {
  const cw::Geodesic orbit{8.3, 0.17};
  check_agreement(cw::self_force(orbit, {.tolerance = 1e-4, .method = cw::Method::evolve}),
                  cw::self_force(orbit));
}

TEST_CASE("the force at the particle does the work that the waves carry off", "[slow]") {
  // A wide orbit needs more digits, and one at the separatrix another anomaly.
  const cw::Geodesic orbit = GENERATE(cw::Geodesic{300, 0.1}, cw::Geodesic{6.45, 0.2});
  constexpr int count = 300;  // more than one group of windows
  const auto force = cw::self_force(orbit, {.points = count});
  CHECK((force.converged && force.tolerance == 1e-8));
  const auto [p, e] = orbit;
  double work = 0;
  for (const auto& point : force.points) {  // F_t dτ/dχ
    work += point.value.t * point.r * point.r *
            std::sqrt((p - 3 - e * e) / (p * (p - 6 - 2 * e * std::cos(point.chi)))) / count;
  }
  CHECK(work * cw::orbit_constants(orbit).omega_r == Approx(force.flux.energy()).epsilon(2e-8));
}

TEST_CASE("the digits of an eccentric orbit do not depend on the threads", "[slow]") {
  const auto one = cw::self_force({9, 0.3}, {.tolerance = 1e-5, .threads = 1});
  const auto three = cw::self_force({9, 0.3}, {.tolerance = 1e-5, .threads = 3});
  for (const auto c : cw::Force<>::components) {
    CHECK(one.points[3].value.*c == three.points[3].value.*c);
    CHECK(one.points[3].error.*c == three.points[3].error.*c);
  }
  CHECK(cw::flux({9, 0.6}, {.threads = 1}).value.energy() ==
        cw::flux({9, 0.6}, {.threads = 3}).value.energy());
}

TEST_CASE("the monopole of an eccentric orbit has no tail left") {
  // The unregularised l = 0 mode at periapsis, from the same source as reference.hpp.
  const cw::Geodesic orbit{7, 0.3};
  const auto method = GENERATE(cw::Method::steady, cw::Method::evolve);
  const auto force =
      cw::self_force(orbit, {.tolerance = 1e-3, .method = method, .lmax = 0, .points = 1});
  const double b = cw::regularization_parameters(cw::GeodesicWorldline(orbit), 0, 0).field.b;
  REQUIRE(force.points.size() == 1);
  CHECK(force.points[0].modes.at(0).field + b == Approx(1.53894181717154639e-1).epsilon(1e-6));
}

TEST_CASE("the evolved monopole is within its error all round a long orbit", "[slow]") {
  const cw::Geodesic orbit = GENERATE(cw::Geodesic{8, 0.7}, cw::Geodesic{30, 0.6});
  const auto evolved =
      cw::self_force(orbit, {.tolerance = 1e-4, .method = cw::Method::evolve, .lmax = 0});
  const auto steady = cw::self_force(orbit, {.tolerance = 1e-8, .lmax = 0});
  for (std::size_t k = 0; k < evolved.points.size(); ++k) {
    const auto& point = evolved.points[k];
    for (const auto part : {&cw::Force<>::field, &cw::Force<>::t}) {
      CAPTURE(orbit.p, k);
      CHECK(std::abs(point.modes[0].*part - steady.points[k].modes[0].*part) <=
            point.mode_errors[0].*part);
    }
  }
}

TEST_CASE("e = 1e-12 is the circular orbit", "[slow]") {
  auto truth = reference::scalar_orbit(10);
  truth.points.resize(3, truth.points.front());
  check_self_force(cw::self_force({10, 1e-12}, {.tolerance = 1e-5, .points = 3}), truth, 1e-5);
}

TEST_CASE("an orbit at the separatrix obeys the balance law", "[slow]") {
  const auto force = cw::self_force({6.81, 0.4}, {.tolerance = 1e-3, .points = 2});
  CHECK(force.converged);
  check_balance(force, 1e-3);
}

/// Neither geodesic nor symmetric in time.
struct Steered {
  double turning;
  static double period() { return 40 * std::numbers::pi; }
  template <class T>
  [[nodiscard]] cw::Position<T> position(const T& t) const {
    return {9 + sin(t / 20) + 0.2 * cos(t / 10 + 1), turning * (t + 3 * sin(t / 20))};
  }
};

TEST_CASE("an accelerated orbit obeys the balance law", "[slow]") {
  const auto force = cw::self_force(Steered{0.02}, {.tolerance = 1e-5, .points = 16});
  CHECK(force.converged);
  check_balance(force, 1e-5);
  CHECK_FALSE(force.points[0].conservative);

  // The regularised force does the same work, which checks the parameters off geodesics.
  double work = 0;
  for (const auto& point : force.points) {
    const cw::detail::Kinematics at(Steered{0.02}.position(cw::Taylor<double, 2>(point.t, 1)));
    work += point.value.t * at.proper_rate[0] / 16;
  }
  CHECK(work == Approx(force.flux.energy()).epsilon(1e-4));
  CHECK_THROWS_AS(cw::flux(Steered{0.02}, {.field = cw::Field::gravity}), cw::InvalidInput);
}

TEST_CASE("radial motion converges, though its F_phi is zero", "[slow]") {
  const auto force = cw::self_force(Steered{0}, {.tolerance = 1e-3});
  CHECK(force.converged);
  CHECK(force.points[1].value.phi == Approx(0).margin(1e-14));
  CHECK(force.energy_loss.value == Approx(force.flux.energy()).epsilon(1e-3));
}
