#include <random>

#include "chebwave/core/quad.hpp"
#include "chebwave/particle/paper_method.hpp"
#include "particle/checks.hpp"

TEST_CASE("the steady force is within its errors at r = 10") {
  check_self_force(cw::self_force({10}, {.tolerance = 1e-5}), reference::scalar_orbit(10), 1e-5);
}

TEST_CASE("the steady force is within its errors at every radius and tolerance", "[slow]") {
  for (const auto& truth : reference::scalar_orbits) {
    if (truth.orbit.e > 0) continue;
    for (const double tolerance : {1e-4, 1e-6, 1e-9}) {
      const auto force = cw::self_force(truth.orbit, {.tolerance = tolerance});
      check_self_force(force, truth, tolerance);
      if (truth.orbit.p <= 20) CHECK(force.digits == 15);
    }
  }
}

TEST_CASE("more digits are used on request", "[slow]") {
  for (const double r : {6, 20, 50}) {
    check_self_force(cw::self_force({r}, {.tolerance = 1e-13}), reference::scalar_orbit(r), 1e-13);
  }
  check_self_force(cw::self_force<long double>({10}, {.tolerance = 1e-12}),
                   reference::scalar_orbit(10), 1e-12);
  const auto wide = cw::self_force<cw::Quad>({1000}, {.tolerance = 1e-12});
  check_self_force(wide, reference::scalar_orbit(1000), 1e-12);
  CHECK(wide.digits >= 30);
}

TEST_CASE("round-off is not taken for a tail near the light ring", "[slow]") {
  const auto force = cw::self_force({3.6}, {.tolerance = 1e-12});
  CHECK(force.converged);
  CHECK(force.lmax < 100);
  check_balance(force, 1e-12);
}

TEST_CASE("evolution reaches the same force", "[slow][long]") {
  const double r = GENERATE(6, 10);
  check_self_force(cw::self_force({r}, {.tolerance = 1e-7, .method = cw::Method::evolve}),
                   reference::scalar_orbit(r), 1e-7);
}

TEST_CASE("evolution works in long double", "[slow]") {
  const auto evolved =
      cw::flux<long double>({6}, {.tolerance = 1e-4, .method = cw::Method::evolve, .lmax = 1});
  const auto steady = cw::flux({6}, {.lmax = 1});
  CHECK(distance(steady.value.energy(), evolved.value.energy()) <= evolved.error.energy());
  CHECK(evolved.converged);
}

TEST_CASE("the three methods agree at a radius that no table holds", "[slow]") {
  const double r = 7.7;
  const auto steady = cw::self_force({r}).points.front();
  for (const auto& other :
       {cw::self_force({r}, {.tolerance = 1e-5, .method = cw::Method::evolve}).points.front(),
        cw::paper_self_force(r, {.degree = 32, .lmax = 12}).points.front()}) {
    for (const auto c : cw::Force<>::components) {
      CHECK(std::abs(other.value.*c - steady.value.*c) <= other.error.*c + steady.error.*c);
      CHECK(other.value.*c == Approx(steady.value.*c).epsilon(1e-2));
    }
  }
}

TEST_CASE("at random radii, a loose result is within its errors of a tight one", "[slow]") {
  std::mt19937 random(2009);
  std::uniform_real_distribution<> uniform;
  for (int trial = 0; trial < 12; ++trial) {
    const double r = 3.5 * std::pow(20, uniform(random));
    const double tolerance = std::pow(10, -3 - 4 * uniform(random));
    CAPTURE(r, tolerance);
    const auto loose = cw::self_force({r}, {.tolerance = tolerance}).points.front();
    const auto tight = cw::self_force({r}, {.tolerance = tolerance / 1000});
    check_balance(tight, tolerance / 1000);
    for (const auto c : cw::Force<>::components) {
      CHECK(std::abs(loose.value.*c - tight.points.front().value.*c) <= loose.error.*c);
    }
  }
}

TEST_CASE("a tolerance out of reach gives the best result, with true errors") {
  const auto& truth = reference::scalar_orbit(6);
  const auto force = cw::self_force({6}, {.tolerance = 1e-9, .lmax = GENERATE(0, 1, 3, 6)});
  CHECK_FALSE(force.converged);
  for (std::size_t c = 0; c < 4; ++c) {
    CAPTURE(c, force.lmax);
    const auto ours = cw::Force<>::components[c];
    CHECK(distance(force.points[0].value.*ours,
                   truth.points[0].value.*cw::Force<long double>::components[c]) <=
          force.points[0].error.*ours);
  }
  CHECK(distance(force.flux.energy(), truth.flux.energy()) <= force.flux_error.energy());
}

TEST_CASE("round-off ends the search, and shows in the errors", "[slow]") {
  const auto force = cw::self_force<double>({1000}, {.tolerance = 1e-300});
  CHECK_FALSE(force.converged);
  CHECK(distance(force.points[0].value.r, reference::scalar_orbit(1000).points[0].value.r) <=
        force.points[0].error.r);
}

TEST_CASE("digits do not depend on the threads, and progress is complete") {
  int last = 0;
  const auto one = cw::self_force({12}, {.tolerance = 1e-4, .threads = 1});
  const auto three = cw::self_force(
      {12}, {.tolerance = 1e-4, .threads = 3, .progress = [&](int done, int) { last = done; }});
  for (const auto c : cw::Force<>::components)
    CHECK(one.points[0].value.*c == three.points[0].value.*c);
  CHECK(last > three.lmax);
}

TEST_CASE("bad options are refused") {
  for (const cw::SelfForceOptions& options : {cw::SelfForceOptions{.tolerance = 0},
                                              {.tolerance = std::nan("")},
                                              {.method = cw::Method::paper},
                                              {.lmax = -1},
                                              {.lmax = cw::max_l + 1},
                                              {.points = 0},
                                              {.threads = -1}}) {
    CHECK_THROWS_AS(cw::self_force({10}, options), cw::InvalidInput);
  }
  CHECK_THROWS_AS(cw::self_force({9000, 0.5}, {.method = cw::Method::evolve}), cw::InvalidInput);
  CHECK_THROWS_AS(cw::flux({10}, {.method = cw::Method::evolve, .harmonics = true}),
                  cw::InvalidInput);
  CHECK_THROWS_AS(cw::flux({10}, {.field = cw::Field::gravity, .lmax = 1}), cw::InvalidInput);
}
