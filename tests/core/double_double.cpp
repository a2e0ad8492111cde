#include "chebwave/core/double_double.hpp"

#include <random>

#include "catch.hpp"
#include "chebwave/core/detail/turn.hpp"
#include "chebwave/core/quad.hpp"

namespace cw = chebwave;

namespace {

cw::Quad widened(const cw::DoubleDouble& x) { return cw::Quad(x.high) + x.low; }

/// In units of ε times `scale`.
double ulps(const cw::DoubleDouble& value, const cw::Quad& truth, const cw::Quad& scale) {
  return static_cast<double>(abs((widened(value) - truth) / scale)) /
         cw::detail::epsilon<cw::DoubleDouble>();
}

}  // namespace

TEST_CASE("double-double arithmetic and functions agree with 33 digits") {
  std::mt19937 random(1971);
  std::uniform_real_distribution<> uniform(-1, 1);
  for (int trial = 0; trial < 200; ++trial) {
    const cw::DoubleDouble a = cw::DoubleDouble(20 * uniform(random)) / 3;
    const cw::DoubleDouble b = cw::DoubleDouble(std::exp(30 * uniform(random))) / 7;
    const cw::Quad x = widened(a);
    const cw::Quad y = widened(b);
    CAPTURE(a, b);
    CHECK(ulps(a + b, x + y, abs(x) + y) < 1);
    CHECK(ulps(a * b, x * y, x * y) < 1.5);
    CHECK(ulps(a / b, x / y, x / y) < 3);
    CHECK(ulps(sqrt(b), sqrt(y), sqrt(y)) < 2);
    CHECK(ulps(exp(a), exp(x), exp(x)) < 8);
    CHECK(ulps(log(b), log(y), 1 + abs(log(y))) < 4);
    CHECK(ulps(sin(a), sin(x), 1 + abs(x)) < 2);
    CHECK(ulps(cos(a), cos(x), 1 + abs(x)) < 2);
    CHECK(widened(round(a)) == round(x));
  }
  CHECK(cw::DoubleDouble(1) + 1e-25 > 1);
  CHECK(round(cw::DoubleDouble(2.5) - 1e-25) == 2);
  CHECK(static_cast<long double>(cw::DoubleDouble(0.1L)) == 0.1L);
}

TEST_CASE("every lane turns by its own angle, however many turns that is") {
  const auto angle = [](int lane) { return 1234.0 * lane - 0.4999 + 0.1371 * lane; };
  const auto plain = cw::detail::turn<double>()(cw::ComplexLanes<>::from(angle).real);
  const auto wide =
      cw::detail::turn<cw::DoubleDouble>()(cw::ComplexLanes<cw::DoubleDouble>::from(angle).real);
  for (int lane = 0; lane < cw::ComplexLanes<>::count; ++lane) {
    const cw::Quad radians = 2 * cw::detail::pi<cw::Quad>() * std::remainder(angle(lane), 1.0);
    CHECK(std::abs(plain[lane].real() - static_cast<double>(cos(radians))) < 3e-16);
    CHECK(std::abs(plain[lane].imag() - static_cast<double>(sin(radians))) < 3e-16);
    CHECK(ulps(wide[lane].real(), cos(radians), 1) < 2);
    CHECK(ulps(wide[lane].imag(), sin(radians), 1) < 2);
  }
}
