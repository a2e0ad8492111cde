#include "chebwave/schwarzschild/ringdown.hpp"
#include "catch.hpp"

namespace ringdown_tests {

namespace cw = chebwave;
using Complex = std::complex<long double>;

/// The root of Leaver's (1985) continued fraction nearest to a start, inverted n times.
std::complex<double> leaver(int spin, int l, int n, Complex start) {
  const auto fraction = [&](Complex omega) {
    const Complex rho = Complex(0, -2) * omega;
    const long double s2 = spin * spin;
    const long double orbital = l * (l + 1);
    const auto alpha = [&](long double k) { return (k + 1) * (k + 1 + 2.0L * rho); };
    const auto beta = [&](long double k) {
      return s2 - 1 - orbital - 2 * k * (k + 1) - 4.0L * rho * (2 * k + 1 + 2.0L * rho);
    };
    const auto gamma = [&](long double k) { return (k + 2.0L * rho) * (k + 2.0L * rho) - s2; };
    Complex above;
    Complex below;
    for (int k = 20000; k > n; --k) above = alpha(k - 1) * gamma(k) / (beta(k) - above);
    for (int k = 0; k < n; ++k) below = alpha(k) * gamma(k + 1) / (beta(k) - below);
    return beta(n) - above - below;
  };
  for (int pass = 0; pass < 4; ++pass) {
    const Complex value = fraction(start);
    start -= value * 1e-8L / (fraction(start + 1e-8L) - value);
  }
  return std::complex<double>(start);
}

void check_against_leaver(const cw::RingdownOptions& options) {
  CAPTURE(options.spin, options.l);
  const auto result = cw::ringdown(options);
  CHECK(result.converged);
  REQUIRE(std::ssize(result.modes) == options.overtones + 1);
  for (const auto& [n, frequency, error] : result.modes) {
    CHECK(std::abs(frequency - leaver(options.spin, options.l, n, frequency)) <= error + 1e-11);
    CHECK(-frequency.imag() == Approx(0.2 * n + 0.1).epsilon(0.22));  // no overtone is skipped
    CHECK(error < 1e-10 * std::abs(frequency));
  }
}

TEST_CASE("fundamental frequencies are those of Leaver's method") {
  check_against_leaver({.spin = 2, .l = 2});
  check_against_leaver({.spin = 0, .l = 3});
  // From L. C. Stein's qnm package.
  CHECK(std::abs(cw::ringdown({}).modes.at(0).frequency -
                 std::complex(0.37367168441804, -0.08896231568893)) < 1e-10);
}

TEST_CASE("overtones and low l are those of Leaver's method, within their errors", "[slow]") {
  check_against_leaver({.spin = 2, .l = 2, .overtones = 4});
  check_against_leaver({.spin = 1, .l = 1, .overtones = 1});
  check_against_leaver({.spin = 0, .l = 0, .overtones = 1});
  check_against_leaver({.spin = 1, .l = 12, .overtones = 2});
}

TEST_CASE("with spin, overtones keep the names that they have without") {
  // From L. C. Stein's qnm package. The fifth of l = m = 2 leaves the others, and the sixth takes
  // its place.
  const std::pair<cw::RingdownOptions, std::complex<double>> cases[] = {
      {{.l = 2, .overtones = 2, .a = 0.99, .m = 2}, {0.87016767472220, -0.14696556754962}},
      {{.l = 2, .overtones = 2, .a = -0.99, .m = -2}, {0.87016767472220, -0.14696556754962}},
      {{.l = 2, .overtones = 1, .a = 0.99, .m = -2}, {0.25081286817135, -0.27677099848328}},
      {{.spin = 1, .l = 1, .a = 0.99, .m = -1}, {0.20465561322400, -0.09139037476000}},
      {{.spin = 0, .l = 2, .overtones = 1, .a = 0.7}, {0.48404786049963, -0.27953991496767}},
      {{.l = 2, .overtones = 1, .a = 0.999876632481660587715, .m = 2},
       {0.98410854085142, -0.01153408940595}}};
  for (const auto& [options, expected] : cases) {
    const auto result = cw::ringdown(options);
    REQUIRE(result.converged);
    CHECK(std::abs(result.modes.back().frequency - expected) < 1e-12);
  }
  const auto modes = cw::ringdown({.l = 2, .overtones = 7, .a = 0.99, .m = 2}).modes;
  REQUIRE(modes.size() == 8);
  CHECK(modes[5].frequency.real() < 0.55);
  CHECK(modes[6].frequency.imag() == Approx(11 * modes[0].frequency.imag()).epsilon(0.05));
}

TEST_CASE("eight overtones are found, each once, at any spin", "[slow]") {
  for (const auto& [spin, l, m] :
       {std::array{2, 2, 1}, {2, 2, 0}, {2, 3, -3}, {2, 10, 3}, {1, 1, 0}, {0, 0, 0}, {0, 1, 1}}) {
    for (const double a : {0.0, 0.45, 0.9, 0.999}) {
      CAPTURE(spin, l, m, a);
      const auto result = cw::ringdown({.spin = spin, .l = l, .overtones = 7, .a = a, .m = m});
      REQUIRE(result.converged);
      for (std::size_t n = 0; n < result.modes.size(); ++n) {
        for (std::size_t lower = 0; lower < n; ++lower)
          CHECK(std::abs(result.modes[n].frequency - result.modes[lower].frequency) > 0.01);
      }
    }
  }
}

TEST_CASE("any wide type can do the correction") {
  const cw::RingdownOptions options{.overtones = 1, .tolerance = 1e-15, .a = 0.7, .m = 2};
  const auto usual = cw::ringdown(options).modes.at(1);
  CHECK(std::abs(cw::ringdown<long double>(options).modes.at(1).frequency - usual.frequency) <=
        2 * usual.error);
}

TEST_CASE("the list stops before the algebraically special frequency") {
  const auto result = cw::ringdown({.overtones = 9});
  CHECK(result.modes.size() == 8);
  CHECK_FALSE(result.converged);
}

TEST_CASE("ringdown refuses modes that do not exist") {
  for (const cw::RingdownOptions& options : {cw::RingdownOptions{.spin = 3, .l = 3},
                                             {.spin = 2, .l = 1},
                                             {.l = 1000},
                                             {.overtones = -1},
                                             {.a = 1},
                                             {.m = 3},
                                             {.tolerance = 0}}) {
    CHECK_THROWS_AS(cw::ringdown(options), cw::InvalidInput);
  }
}

}  // namespace ringdown_tests
