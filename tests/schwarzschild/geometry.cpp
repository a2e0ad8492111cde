#include "chebwave/schwarzschild/geometry.hpp"

#include <boost/math/special_functions/spherical_harmonic.hpp>

#include "catch.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"

namespace cw = chebwave;
constexpr double pi = std::numbers::pi;

TEST_CASE("the radius follows from r* however far out or in") {
  for (const double r_star : {-1400.0, -60.0, -1.0, 0.0, 2.0, 4.0, 60.0, 2000.0, 1e9}) {
    const double height = cw::height_above_horizon(r_star);
    CHECK(2 + height + 2 * std::log(height / 2) == Approx(r_star).epsilon(1e-14).margin(1e-14));
  }
  CHECK(cw::height_above_horizon(-2000.0) == 0);
  CHECK(cw::regge_wheeler_potential(0, 2, -2000.0) == 0);
  CHECK(cw::regge_wheeler_potential(2, 2, cw::tortoise(3.0)) == Approx(4.0 / 27).epsilon(1e-14));
}

TEST_CASE("the harmonics agree with Boost's, in sign too, up to l = 360") {
  const int l = GENERATE(0, 1, 2, 5, 86, 151, 360);
  const auto boost_harmonic = [&](int m, long double theta) {
    return static_cast<double>(
        boost::math::spherical_harmonic_r(static_cast<unsigned>(l), m, theta, 0.0L));
  };
  for (int m = -l; m <= l; m += 1 + 2 * (l / 20)) {
    const long double equator = cw::detail::pi<long double>() / 2;
    const double slope =
        (boost_harmonic(m, equator + 1e-6L) - boost_harmonic(m, equator - 1e-6L)) / 2e-6;
    CHECK(cw::equatorial_harmonic(l, m) ==
          Approx(boost_harmonic(m, equator)).epsilon(1e-12).margin(1e-14));
    CHECK(cw::equatorial_harmonic_slope(l, m) == Approx(slope).epsilon(1e-6).margin(1e-8));
    CHECK(cw::spin_weighted_harmonic(0, l, m, 1.1, 0).real() ==
          Approx(boost_harmonic(m, 1.1)).margin(1e-12));
  }
  CHECK_THROWS_AS(cw::equatorial_harmonic(l, l + 1), cw::InvalidInput);
}

TEST_CASE("the spin-weighted harmonics have their closed forms and sum rule") {
  const double theta = GENERATE(0.0, 0.7, 2.9);
  const double c = std::cos(theta);
  const double s = std::sin(theta);
  const auto harmonic = [&](int l, int m) {
    return cw::spin_weighted_harmonic(-2, l, m, theta, 0.4);
  };
  CHECK(std::abs(harmonic(2, 2) - std::polar(std::sqrt(5 / (64 * pi)) * (1 + c) * (1 + c), 0.8)) <
        1e-14);
  CHECK(std::abs(harmonic(2, 1) - std::polar(std::sqrt(5 / (16 * pi)) * s * (1 + c), 0.4)) < 1e-14);
  CHECK(std::abs(harmonic(2, -1) - std::polar(std::sqrt(5 / (16 * pi)) * s * (1 - c), -0.4)) <
        1e-14);
  CHECK(std::abs(harmonic(2, 0) - std::sqrt(15 / (32 * pi)) * s * s) < 1e-14);
  double sum = 0;
  for (int m = -151; m <= 151; ++m) sum += std::norm(harmonic(151, m));
  CHECK(sum == Approx(303 / (4 * pi)).epsilon(1e-12));
}
