#include <cmath>
#include <complex>
#include <vector>

#include "catch.hpp"
#include "chebwave/particle/detail/paper/paper_source.hpp"

namespace cw = chebwave;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

TEST_CASE("static modes match the frequency domain") {
  // ψ_l0 at the particle, from an independent frequency-domain code in 32 digits.
  const cw::CircularCharge charge(6);
  const double x = cw::tortoise(6.0);
  CHECK_THAT(charge.static_mode(0, x, cw::Side::inside)[0], WithinRel(3.04905091308072053, 1e-14));
  CHECK_THAT(charge.static_mode(2, x, cw::Side::outside)[0],
             WithinRel(-0.687169121282481631, 1e-14));
}

TEST_CASE("static modes have the particle's jump and solve the equation, up to the largest l") {
  for (const double r : {3.01, 6.0, 200.0}) {
    const cw::CircularCharge charge(r);
    const double x = cw::tortoise(r);
    for (const int l : {0, 2, 20, cw::max_l}) {
      CAPTURE(r, l);
      const auto inside = charge.static_mode(l, x, cw::Side::inside);
      const auto outside = charge.static_mode(l, x, cw::Side::outside);
      CHECK_THAT(inside[0], WithinRel(outside[0], 1e-12));
      CHECK_THAT(outside[2] - inside[2], WithinRel(charge.jump(l, 0), 1e-12));
      for (const cw::Side side : {cw::Side::inside, cw::Side::outside}) {
        const double y = x + static_cast<int>(side);
        const double h = 1e-4 * r / (l + 1);
        const auto at = [&](double shift) { return charge.static_mode(l, y + shift, side); };
        CHECK_THAT((at(h)[0] - at(-h)[0]) / (2 * h), WithinRel(at(0)[2], 1e-5));
        CHECK_THAT((at(h)[2] - at(-h)[2]) / (2 * h),
                   WithinRel(cw::regge_wheeler_potential(0, l, y) * at(0)[0], 1e-4));
        CHECK(std::isfinite(at(2000 * static_cast<int>(side))[2]));
      }
    }
  }
}

TEST_CASE("the source's Taylor series sums to the source a step later") {
  const cw::CircularCharge charge(6);
  const cw::detail::PaperSource source(charge, 4, {0, 4}, 3);
  REQUIRE(source.columns() == 3);
  std::vector<double> storage(9 * 3 * 3);
  const cw::EdgeSeries<double> series(storage.data(), 9, 3, 3);
  source(13, 0.25, series);
  cw::Fields<3> sums{};
  for (int k = 0; k < 9; ++k) {
    for (int column = 0; column < 3; ++column) sums.data()[column] += series(k, 2, column);
  }
  const auto exact = charge.jump(4, 4) * std::erfc(5 - 13.25 / 3) / 2 *
                     std::polar(1.0, -4 * charge.frequency() * 13.25);
  CHECK(sums[0] == charge.jump(4, 0));
  CHECK_THAT(sums[1], WithinAbs(exact.real(), 1e-11));
  CHECK_THAT(sums[2], WithinAbs(exact.imag(), 1e-11));
}
