#include <random>

#include "particle/checks.hpp"

namespace {

void check_gravity_modes(const cw::Geodesic& orbit, int lmax, double tolerance,
                         cw::Method method = cw::Method::steady) {
  CAPTURE(orbit.p, orbit.e);
  const auto flux = cw::flux(
      orbit, {.field = cw::Field::gravity, .tolerance = tolerance, .method = method, .lmax = lmax});
  CHECK(flux.converged);
  auto mode = flux.modes.begin();
  for (const auto& truth : reference::gravity_modes) {
    if (truth.orbit.p != orbit.p || truth.orbit.e != orbit.e || truth.l > lmax) continue;
    mode = std::find_if(flux.modes.begin(), flux.modes.end(),
                        [&](const auto& m) { return m.l == truth.l && m.m == truth.m; });
    REQUIRE(mode != flux.modes.end());
    for (std::size_t c = 0; c < 4; ++c) {
      CAPTURE(truth.l, truth.m, c);
      const auto part = cw::Fluxes<>::components[c];
      const double miss = std::abs(mode->value.*part - truth.flux.*part);
      CHECK(miss <= mode->error.*part + 1e-8 * truth.flux.*part);
      CHECK(miss <= tolerance * (c < 2 ? flux.value.energy() : flux.value.angular_momentum()));
    }
  }
  CHECK(mode + 1 == flux.modes.end());
}

}  // namespace

TEST_CASE("circular gravitational fluxes are right, mode by mode") {
  check_gravity_modes({10}, 3, 1e-10);
  check_gravity_modes({4}, 2, 1e-10);
}

TEST_CASE("eccentric gravitational fluxes are right, mode by mode", "[slow][long]") {
  const auto method = GENERATE(cw::Method::steady, cw::Method::evolve);
  check_gravity_modes({10, 0.5}, 3, 1e-7, method);
  check_gravity_modes({8.75455, 0.764124}, 2, 1e-7, method);
  check_gravity_modes({10, 0.9}, 2, 1e-6, method);
}

TEST_CASE("total gravitational fluxes are the published ones", "[slow]") {
  // arXiv:1912.09461, Table I.
  const auto circular = cw::flux({10}, {.field = cw::Field::gravity, .tolerance = 1e-10});
  CHECK(circular.value.energy() == Approx(6.1516316785e-5).epsilon(1e-10));
  // GeneralizedSasakiNakamura.jl.
  const auto eccentric = cw::flux({10, 0.5}, {.field = cw::Field::gravity, .tolerance = 1e-7});
  CHECK(eccentric.converged);
  CHECK(std::abs(eccentric.value.energy_infinity - 9.273350116e-5) <=
        eccentric.error.energy_infinity);
  CHECK(std::abs(eccentric.value.energy_horizon - 1.412988593e-7) <=
        eccentric.error.energy_horizon + 1e-16);
}

TEST_CASE("scalar fluxes are within their errors", "[slow]") {
  for (const auto& truth : reference::scalar_orbits) {
    const double tolerance = truth.orbit.e <= 0.5 ? 1e-12 : 1e-8;
    const auto flux = cw::flux(truth.orbit, {.tolerance = tolerance});
    CAPTURE(truth.orbit.p);
    CHECK(flux.converged);
    check_fluxes(flux.value, flux.error, truth, tolerance);
  }
}

TEST_CASE("near the light ring, a sum that has not converged says how much may be missing",
          "[slow]") {
  const auto short_sum = cw::flux({3.1}, {.field = cw::Field::gravity, .tolerance = 0.1});
  const auto long_sum = cw::flux({3.1}, {.field = cw::Field::gravity, .tolerance = 5e-3});
  CHECK(long_sum.lmax > short_sum.lmax);
  CHECK(long_sum.value.energy() - short_sum.value.energy() <= short_sum.error.energy());
}

TEST_CASE("high l do not collapse at the light ring", "[slow]") {
  const auto nearest = cw::flux({3.001}, {.field = cw::Field::gravity});
  CHECK(nearest.modes.back().value.energy_infinity == Approx(0.0817).epsilon(1e-3));
  CHECK(std::abs(nearest.value.energy_infinity - 147) <= nearest.error.energy_infinity);
  const auto near = cw::flux({3.01}, {.field = cw::Field::gravity, .tolerance = 1e-2});
  CHECK(std::abs(near.value.energy_infinity - 9.85) <= near.error.energy_infinity);
  CHECK_FALSE(cw::flux({3.001}).converged);
}

TEST_CASE("a faint horizon flux is right for itself") {
  // Tagoshi, Mano and Takasugi (1997): (32/5) v¹⁸ (1 + 4v² + 172v⁴/7 + 16πv⁵ + …), with v² = 1/r.
  const double r = 1e4;
  const double series = 6.4 * std::pow(r, -9) * (1 + 4 / r + 172 / (7 * r * r));
  const auto flux = cw::flux({r}, {.field = cw::Field::gravity, .tolerance = 1e-3});
  CHECK(std::abs(flux.value.energy_horizon - series) <= flux.error.energy_horizon + 1e-8 * series);
  CHECK(flux.error.energy_horizon < 1e-3 * series);
}

TEST_CASE("on random orbits, every loose flux is within its error of a tight one", "[slow]") {
  std::mt19937 random(1973);
  std::uniform_real_distribution<> uniform;
  for (int trial = 0; trial < 40; ++trial) {
    const double e =
        trial % 5 == 0 ? std::pow(10, -1 - 12 * uniform(random)) : 0.7 * uniform(random);
    const cw::Geodesic orbit{
        6 + 2 * e +
            std::pow(10, trial % 4 == 0 ? -12 * uniform(random) : 4.9 * uniform(random) - 1),
        e};
    cw::FluxOptions options{.field = trial % 2 == 0 ? cw::Field::gravity : cw::Field::scalar,
                            .tolerance = std::pow(10, -1 - 5 * uniform(random))};
    CAPTURE(trial, orbit.p, e, *options.tolerance);
    const auto loose = cw::flux(orbit, options);
    *options.tolerance /= 1000;
    const auto tight = cw::flux(orbit, options);
    CHECK((loose.converged && tight.converged && tight.digits == 15));
    for (const auto c : cw::Fluxes<>::components) {
      CHECK(std::abs(loose.value.*c - tight.value.*c) <= loose.error.*c + tight.error.*c);
      for (std::size_t k = 0; k < std::min(loose.modes.size(), tight.modes.size()); ++k) {
        const auto& a = loose.modes[k];
        const auto& b = tight.modes[k];
        CAPTURE(a.l, a.m);
        CHECK(std::abs(a.value.*c - b.value.*c) <= a.error.*c + b.error.*c);
      }
    }
  }
}

TEST_CASE("the corner of the separatrix at r = 6 is the circle there", "[slow]") {
  const cw::FluxOptions options{.field = cw::Field::gravity, .tolerance = 1e-12};
  const auto circle = cw::flux({6}, options);
  const auto corner = cw::flux({6 + 1e-15, 1e-16}, options);
  CHECK(corner.converged);
  CHECK(std::abs(corner.value.energy() - circle.value.energy()) <=
        corner.error.energy() + circle.error.energy());
}

TEST_CASE("a wide eccentric orbit radiates as Peters and Mathews (1963) say", "[slow]") {
  const double e = cw::max_e;
  const double p = cw::max_p;
  const auto flux = cw::flux({p, e}, {.field = cw::Field::gravity, .tolerance = 1e-5});
  CHECK(flux.converged);
  CHECK(flux.value.energy() == Approx(6.4 * std::pow(1 - e * e, 1.5) * std::pow(p, -5) *
                                      (1 + 73 * e * e / 24 + 37 * std::pow(e, 4) / 96))
                                   .epsilon(20 / p));
}

TEST_CASE("orbit_rates turns the fluxes of Peters and Mathews into the rates of Peters (1964)") {
  const double e = GENERATE(0.0, 0.01, 0.6);
  const double p = 1e4;
  const double factor = 6.4 * std::pow(1 - e * e, 1.5);
  cw::Flux<> flux;
  flux.value.energy_infinity =
      factor * std::pow(p, -5) * (1 + 73 * e * e / 24 + 37 * std::pow(e, 4) / 96);
  flux.value.angular_momentum_infinity = factor * std::pow(p, -3.5) * (1 + 7 * e * e / 8);
  const auto rates = cw::orbit_rates({p, e}, flux);
  CHECK(rates.p.value == Approx(-2 * factor * std::pow(p, -3) * (1 + 7 * e * e / 8)).epsilon(2e-3));
  CHECK(rates.e.value ==
        Approx(-e * factor * std::pow(p, -4) * (304 + 121 * e * e) / 96).epsilon(2e-3));
}
