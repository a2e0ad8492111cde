#include <numbers>

#include "catch.hpp"
#include "chebwave/kerr/radial_teukolsky.hpp"

namespace teukolsky_tests {

namespace cw = chebwave;
using Complex = std::complex<double>;
constexpr double pi = std::numbers::pi;

TEST_CASE("without spin a spheroidal harmonic is the spherical one, at the poles too") {
  for (const auto& [s, l, m] :
       {std::array{-2, 2, 2}, {-2, 7, -3}, {0, 5, 3}, {1, 4, -4}, {2, 60, 1}}) {
    const cw::SpheroidalHarmonic harmonic(s, l, m, 0);
    CHECK(harmonic.eigenvalue() == (l - s) * (l + s + 1));
    for (const double theta : {0.0, 1e-9, 1.0, pi}) {
      CHECK(std::abs(harmonic(theta, 0.4) - cw::spin_weighted_harmonic(s, l, m, theta, 0.4)) <
            1e-13);
    }
  }
}

TEST_CASE("a spheroidal harmonic solves its equation, and has the zeros of its degree") {
  const int s = GENERATE(-2, 0, 1);
  const double c = GENERATE(0.3, -4.0, 26.0);
  for (const auto& [l, m] : {std::pair(2, 1), std::pair(3, 1), std::pair(9, -4)}) {
    CAPTURE(s, l, m, c);
    const cw::SpheroidalHarmonic harmonic(s, l, m, c);
    for (const double theta : {0.4, 2.8}) {
      const double z = std::cos(theta);
      const double sine = std::sin(theta);
      const double step = 1e-6;
      const double bend =
          (harmonic.slope(theta + step) - harmonic.slope(theta - step)).real() / (2 * step);
      const double potential = harmonic.eigenvalue() + 2 * m * c + s - std::pow(c * sine, 2) -
                               2 * c * s * z - std::pow((m + s * z) / sine, 2);
      CHECK(bend + z / sine * harmonic.slope(theta).real() + potential * harmonic(theta).real() ==
            Approx(0).margin(1e-6));
    }
    double norm = 0;
    for (const double b : harmonic.coefficients()) norm += b * b;
    CHECK(norm == Approx(1).epsilon(1e-14));
    if (std::abs(c) > 5) continue;  // There its zeros can be where it is below round-off.
    int zeros = 0;
    for (int j = 1; j < 99; ++j)
      zeros += (harmonic(pi * j / 99.5) * harmonic(pi * (j + 1) / 99.5)).real() < 0 ? 1 : 0;
    CHECK(zeros == l - std::max(std::abs(m), std::abs(s)));
  }
}

TEST_CASE("spheroidal harmonics stay orthogonal and in order where their eigenvalues pair up") {
  for (int l = 2; l < 12; ++l) {
    const cw::SpheroidalHarmonic lower(-2, l, 0, 26);
    const cw::SpheroidalHarmonic upper(-2, l + 1, 0, 26);
    double overlap = 0;
    for (std::size_t j = 0; j < std::min(lower.coefficients().size(), upper.coefficients().size());
         ++j) {
      overlap += lower.coefficients()[j] * upper.coefficients()[j];
    }
    CHECK(std::abs(overlap) < 1e-13);
    CHECK(lower.eigenvalue() <= upper.eigenvalue());
  }
  CHECK_THROWS_AS(cw::SpheroidalHarmonic(-2, 2, 0, 27), cw::InvalidInput);
  CHECK_THROWS_AS(cw::SpheroidalHarmonic(-2, 1, 0, 1), cw::InvalidInput);
}

TEST_CASE("the radial solutions have a constant Wronskian, and their own behaviour at each end") {
  const int s = GENERATE(-2, 0, 2);
  const double a = 0.9;
  const double omega = 0.7;
  const int m = -1;
  const double outer = 1 + std::sqrt(1 - a * a);
  const double inner = 2 - outer;
  const auto delta = [&](double r) { return (r - outer) * (r - inner); };
  const auto tortoise = [&](double r) {
    return r + 2 * (outer * std::log((r - outer) / 2) - inner * std::log((r - inner) / 2)) /
                   (outer - inner);
  };
  const double near = outer + 1e-6;
  const cw::RadialTeukolsky radial({.a = a, .spin = s, .l = 3, .m = m, .omega = omega}, near, 400);
  const auto wronskian = [&](double r) {
    return std::pow(delta(r), s + 1) *
           (radial.in(r).value * radial.up(r).slope - radial.up(r).value * radial.in(r).slope);
  };
  CHECK(std::abs(wronskian(2) / wronskian(20) - 1.0) < 1e-11);
  const Complex falling =
      std::pow(delta(near), -s) * std::polar(1.0, -(omega - m * a / (2 * outer)) * tortoise(near));
  CHECK(std::abs(radial.in(near).value / falling - 1.0) < 1e-4);
  const auto leaving = [&](double r) {
    return radial.up(r).value / (std::pow(r, -1 - 2 * s) * std::polar(1.0, omega * tortoise(r)));
  };
  CHECK(std::abs(2.0 * leaving(400) - leaving(200) - 1.0) < 5e-3);
  CHECK(radial.in(5).error < 1e-14);
  CHECK_THROWS_AS(radial.in(401), cw::InvalidInput);
}

TEST_CASE("static scalar solutions are Legendre functions") {
  const double half_gap = 0.8;  // of a = 0.6
  const cw::RadialTeukolsky radial({.a = 0.6, .spin = 0, .l = 1, .m = 0}, 3, 3);
  const double x = 2 / half_gap;
  CHECK(radial.in(3).value.real() == Approx(x).epsilon(1e-14));
  CHECK(radial.up(3).value.real() ==
        Approx(3 * (x * std::atanh(1 / x) - 1) / (half_gap * half_gap)).epsilon(1e-13));
}

}  // namespace teukolsky_tests
