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
    for (int k = 6000; k > n; --k) above = alpha(k - 1) * gamma(k) / (beta(k) - above);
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
    CHECK(std::abs(frequency - leaver(options.spin, options.l, n, frequency)) <= error);
    CHECK(-frequency.imag() == Approx(0.2 * n + 0.1).epsilon(0.22));  // no overtone is skipped
    if (n == 0 || options.l >= 2) CHECK(error < (n == 0 ? 1e-10 : 1e-8));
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
  check_against_leaver({.spin = 2, .l = 2, .overtones = 2});
  check_against_leaver({.spin = 1, .l = 1, .overtones = 1});
  check_against_leaver({.spin = 0, .l = 0, .overtones = 1});
  check_against_leaver({.spin = 1, .l = 12, .overtones = 2});
}

TEST_CASE("ringdown refuses modes that do not exist") {
  for (const cw::RingdownOptions& options : {cw::RingdownOptions{.spin = 3, .l = 3},
                                             {.spin = 2, .l = 1},
                                             {.l = 1000},
                                             {.overtones = -1},
                                             {.tolerance = 0}}) {
    CHECK_THROWS_AS(cw::ringdown(options), cw::InvalidInput);
  }
}

}  // namespace ringdown_tests
