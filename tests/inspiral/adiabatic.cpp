// Inspirals that the mean fluxes drive.
#include <boost/math/quadrature/gauss.hpp>
#include <random>

#include "chebwave/particle/kerr.hpp"
#include "inspiral/checks.hpp"

TEST_CASE("an adiabatic inspiral meets an independent computation", "[slow]") {
  struct Row {
    double e;
    double until_p;
    int lmax;
    cw::InspiralPoint truth;  // its times and phases by the mass ratio
  };
  for (const auto& [e, until_p, lmax, truth] :
       {Row{0, 4, 24, {.t = 93.223192, .e = 0, .phase_r = 3.605096, .phase_phi = 5.501241}},
        Row{0.3,
            6,
            8,
            {.t = 68.531092, .e = 0.18962965, .phase_r = 2.2406363, .phase_phi = 3.2302302}}}) {
    const auto result =
        cw::inspiral({0.9, 8, e}, {.mass_ratio = 1e-5, .until_p = until_p, .lmax = lmax});
    const cw::InspiralPoint& last = result.points.back();
    CHECK(result.converged);
    CHECK(result.stopped == cw::InspiralStop::p);
    CHECK(last.p == until_p);
    CHECK(std::abs(last.e - truth.e) < 1e-8);
    for (const auto part :
         {&cw::InspiralPoint::t, &cw::InspiralPoint::phase_r, &cw::InspiralPoint::phase_phi})
      CHECK(std::abs(1e-5 * last.*part / truth.*part - 1) < 1e-7);
  }
}

TEST_CASE("a wide orbit follows Peters' formulas, less terms in 1/p") {
  const auto shape = [](double e) {
    return std::pow(e, 12.0 / 19) * std::pow(1 + 121 * e * e / 304, 870.0 / 2299);
  };
  const auto time_by_e = [&](double e) {
    const double p = 1e4 * shape(e) / shape(0.3);
    return 15 * std::pow(p, 4) / (304 * e * std::pow(1 - e * e, 1.5) * (1 + 121 * e * e / 304));
  };
  const auto last = cw::inspiral({0, 1e4, 0.3},
                                 {.mass_ratio = 0.1, .until_p = 5000, .tolerance = 1e-4, .lmax = 3})
                        .points.back();
  CHECK(std::abs(1e4 * shape(last.e) / shape(0.3) / last.p - 1) < 2 / last.p);
  CHECK(std::abs(boost::math::quadrature::gauss<double, 10>::integrate(time_by_e, last.e, 0.3) /
                     (0.1 * last.t) -
                 1) < 10 / last.p);
}

TEST_CASE("the track has the slopes of the fluxes, and the phases those of the geodesic",
          "[slow]") {
  const cw::KerrGeodesic orbit{-0.6, 11, 0.25, 0.7};
  for (const auto field : {cw::Field::scalar, cw::Field::gravity}) {
    const auto points = cw::inspiral(orbit, {.mass_ratio = 1e-3,
                                             .field = field,
                                             .until = 20,
                                             .samples = 3,
                                             .tolerance = 1e-7,
                                             .lmax = 3})
                            .points;
    const auto check = [&](double cw::InspiralPoint::*part, double rate) {
      CHECK(std::abs((points[2].*part - points[0].*part) / (20 * rate) - 1) < 1e-6);
    };
    const cw::KerrGeodesic middle{orbit.a, points[1].p, points[1].e, points[1].x};
    const auto rates =
        cw::orbit_rates(middle, cw::flux(middle, {.field = field, .tolerance = 1e-10, .lmax = 3}));
    check(&cw::InspiralPoint::p, 1e-3 * rates.p.value);
    check(&cw::InspiralPoint::e, 1e-3 * rates.e.value);
    check(&cw::InspiralPoint::x, 1e-3 * rates.x.value);
    const auto constants = cw::orbit_constants(middle);
    check(&cw::InspiralPoint::phase_r, constants.omega_r);
    check(&cw::InspiralPoint::phase_theta, constants.omega_theta);
    check(&cw::InspiralPoint::phase_phi, constants.omega_phi);
  }
}

TEST_CASE("the errors of a loose inspiral cover its distance from a tight one", "[slow]") {
  std::mt19937 random(15);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * random() / 4294967296.0;
  };
  for (const double e : {0.0, 1e-9, 1e-5, 1e-3, uniform(0.05, 0.3), uniform(0.3, 0.6)}) {
    const cw::KerrGeodesic orbit{uniform(-0.99, 0.99), uniform(11, 30), e,
                                 e == 0 ? uniform(-1, 1) : 1};
    cw::InspiralOptions options{.mass_ratio = 1e-4,
                                .field = random() % 2 == 0 ? cw::Field::scalar : cw::Field::gravity,
                                .tolerance = 1e-8,
                                .lmax = 3};
    const auto tight = cw::inspiral(orbit, options);
    CHECK(tight.stopped == cw::InspiralStop::separatrix);
    CHECK(std::abs(tight.points.back().p -
                   cw::separatrix(orbit.a, tight.points.back().e, tight.points.back().x)) < 1e-12);
    for (const double tolerance : {1e-2, 1e-5}) {
      CAPTURE(orbit.a, orbit.p, e, tolerance);
      options.tolerance = tolerance;
      const auto loose = cw::inspiral(orbit, options);
      CHECK(loose.converged);
      check_agree(loose, tight);
    }
  }
}

TEST_CASE("the errors of an inspiral count the l that it leaves out", "[slow]") {
  check_agree(cw::inspiral({0.9, 6, 0.2}, {.mass_ratio = 1e-4, .tolerance = 1e-3}),
              cw::inspiral({0.9, 6, 0.2}, {.mass_ratio = 1e-4, .tolerance = 1e-6}));
}

TEST_CASE("a stop that rounding blurs has an error that says so") {
  const auto time = [](double fall) {
    const auto run = cw::inspiral({0, 10}, {.mass_ratio = 1e-5, .until_p = 10 - fall, .lmax = 2});
    return cw::Estimate<>{run.points.back().t / fall, run.error.t / fall};
  };
  const auto blurred = time(1e-13);
  CHECK(std::abs(blurred.value - time(1e-6).value) < blurred.error);
}

TEST_CASE("without spin, neither a tilt nor the threads change an inspiral") {
  cw::InspiralOptions options{.mass_ratio = 1e-4, .tolerance = 1e-6, .lmax = 2, .threads = 1};
  const auto flat = cw::inspiral({0, 9, 0}, options);
  options.threads = 3;
  check_same_digits(flat, cw::inspiral({0, 9, 0}, options));
  auto tilted = cw::inspiral({0, 9, 0, -0.4}, options);
  CHECK(tilted.points.back().x == -0.4);
  tilted.points.back().x = 1;
  tilted.points.back().phase_phi *= -1;
  check_agree(flat, tilted);
}

TEST_CASE("a resonance is reported where the frequencies meet it", "[slow]") {
  cw::InspiralOptions options{.mass_ratio = 1e-4, .until_p = 7.5, .tolerance = 1e-6, .lmax = 2};
  const auto result = cw::inspiral({0.9, 8, 0.2, 0.5}, options);
  REQUIRE(result.resonances.size() == 1);
  options.until = result.resonances[0].t;
  const auto there = cw::inspiral({0.9, 8, 0.2, 0.5}, options).points.back();
  const auto constants = cw::orbit_constants(cw::KerrGeodesic{0.9, there.p, there.e, there.x});
  CHECK(std::abs(constants.omega_theta / constants.omega_r - 1.5) < 1e-6);
  CHECK(std::abs(there.p - result.resonances[0].p) < 1e-6);
  CHECK(result.resonances[0].resonance.n == -3);
  CHECK(cw::inspiral({0.9, 8, 0.2}, options).resonances.empty());
}

TEST_CASE("an inspiral that cannot be is refused") {
  using Method = cw::InspiralMethod;
  const auto refused = [](const cw::KerrGeodesic& orbit, const cw::InspiralOptions& options,
                          const char* words) {
    CHECK_THROWS_WITH(cw::inspiral(orbit, options), Catch::Matchers::ContainsSubstring(words));
  };
  refused({0, 6.5, 0.3}, {.mass_ratio = 1e-3}, "separatrix");
  refused({0, 6}, {.mass_ratio = 1e-3}, "separatrix");
  for (const double ratio : {0.0, -1e-3, 0.2, double{NAN}})
    refused({0, 10}, {.mass_ratio = ratio}, "mass ratio");
  refused({0, 10}, {.mass_ratio = 1e-3, .until = 0}, "last time");
  refused({0, 10}, {.mass_ratio = 1e-3, .until_p = 10}, "last p");
  refused({0, 10}, {.mass_ratio = 1e-3, .samples = 1}, "samples");
  refused({0, 10}, {.mass_ratio = 1e-3, .lmax = 1}, "gravity");
  refused({0, 10}, {.mass_ratio = 1e-3, .checkpoint = "file"}, "checkpoint");
  refused({0.1, 10}, {.mass_ratio = 1e-3, .method = Method::osculating}, "a = 0");
  refused({0, 10},
          {.mass_ratio = 1e-3, .method = Method::self_consistent, .field = cw::Field::gravity},
          "scalar");
  refused({0, 10}, {.mass_ratio = 1e-9, .method = Method::osculating}, "turns");
}
