#include <cmath>
#include <vector>

#include "catch.hpp"
#include "chebwave/particle/paper_method.hpp"

namespace cw = chebwave;
using Catch::Matchers::ContainsSubstring;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

namespace {

/// From an independent frequency-domain code in 32 digits.
struct Orbit {
  double radius;
  cw::Force<> force;
  cw::Fluxes<> flux;
};
constexpr Orbit innermost{
    6,
    {-5.45482805136149e-3, 3.60907254635688e-4, 1.67728340233073e-4, -5.30423170995692e-3},
    {2.47349703667342e-4, 7.85026346497247e-6, 3.63528337208168e-3, 1.15374839013574e-4}};
constexpr Orbit widest{
    20,
    {-1.24672759089321e-4, 2.15159216042600e-6, 4.93790586587693e-7, -1.92444253222727e-4},
    {1.98251029501285e-6, 1.15966268819242e-9, 1.77321111429676e-4, 1.03723384070736e-7}};

void check_errors_cover(const cw::SelfForce<>& result, const Orbit& exact) {
  const cw::ForcePoint<>& point = result.points.at(0);
  for (const auto component : cw::Force<>::components) {
    for (const cw::Force<>& force : {point.value, point.inside, point.outside}) {
      CHECK_THAT(force.*component, WithinAbs(exact.force.*component, point.error.*component));
    }
  }
  for (const auto component : cw::Fluxes<>::components) {
    CHECK_THAT(result.flux.*component,
               WithinAbs(exact.flux.*component, result.flux_error.*component));
  }
  CHECK_THAT(result.energy_loss.value, WithinAbs(exact.flux.energy(), result.energy_loss.error));
  CHECK_THAT(result.angular_momentum_loss.value,
             WithinAbs(exact.flux.angular_momentum(), result.angular_momentum_loss.error));
}

void check_same_modes(const cw::PaperOptions& one, const cw::PaperOptions& other, double margin) {
  const auto a = cw::paper_self_force(6, one).points.at(0).modes;
  const auto b = cw::paper_self_force(6, other).points.at(0).modes;
  REQUIRE(std::ssize(a) == one.lmax + 1);
  for (std::size_t l = 0; l < a.size(); ++l) {
    for (const auto component : cw::Force<>::components) {
      CHECK_THAT(a[l].*component, WithinAbs(b.at(l).*component, margin));
    }
  }
}

}  // namespace

TEST_CASE("each F is good to 1e-4 at both ends of Table I", "[slow][long]") {
  for (const Orbit& orbit : {innermost, widest}) {
    CAPTURE(orbit.radius);
    // The wide orbit takes three times as long, so it makes do with less.
    const auto result = cw::paper_self_force(
        orbit.radius,
        orbit.radius > 6 ? cw::PaperOptions{.degree = 40, .lmax = 13} : cw::PaperOptions{});
    check_errors_cover(result, orbit);
    const cw::ForcePoint<>& point = result.points.at(0);
    for (const auto component : cw::Force<>::components) {
      CHECK(point.error.*component < 1e-4 * std::abs(orbit.force.*component));
    }
    if (orbit.radius > 6) continue;

    // Exact modes less A, B and D, cut at l = 20, give the F_r that the paper prints.
    std::vector<double> radial;
    for (const cw::Force<>& mode : point.modes) radial.push_back(mode.r);
    const cw::ModeSumRegularizer regularizer(cw::CircularCharge(6).radial_parameters());
    CHECK_THAT(regularizer.sum(radial), WithinRel(1.673622812e-4, 1e-5));
  }
}

TEST_CASE("poor settings give errors that still cover the truth", "[slow]") {
  const std::vector<cw::PaperOptions> settings{
      {.degree = 8, .lmax = 4},
      {.degree = 24, .lmax = 0},
      {.degree = 24, .lmax = 10},
      {.degree = 24, .lmax = 10, .fit_tail = false},
      {.degree = 24, .lmax = 6, .filter = std::nullopt},
      {.degree = 24, .lmax = 6, .filter = cw::ExponentialFilter{.cutoff = 8, .order = 4}},
      {.degree = 20, .lmax = 6, .coupling = cw::Coupling::penalty},
      {.degree = 24, .lmax = 6, .sudden_start = true},
      {.degree = 50, .domains = 2, .lmax = 10},
      {.degree = 24, .domains = 12, .lmax = 6, .step = 0.1}};
  for (std::size_t k = 0; k < settings.size(); ++k) {
    CAPTURE(k);
    check_errors_cover(cw::paper_self_force(6, settings[k]), innermost);
  }
}

TEST_CASE("without the fit, the sum is that of the modes less D") {
  const auto result = cw::paper_self_force(6, {.degree = 10, .lmax = 6, .fit_tail = false});
  std::vector<double> radial;
  for (const cw::Force<>& mode : result.points.at(0).modes) radial.push_back(mode.r);
  const cw::ModeSumRegularizer regularizer(cw::CircularCharge(6).radial_parameters());
  CHECK_THAT(result.points[0].value.r, WithinAbs(regularizer.sum(radial), 1e-16));
}

TEST_CASE("a sudden start leaves the monopole's tail in F_t", "[slow]") {
  const auto monopole = [](bool sudden) {
    return cw::paper_self_force(6, {.degree = 40, .lmax = 0, .sudden_start = sudden}).points.at(0);
  };
  CHECK_THAT(monopole(false).value.t, WithinAbs(0, 1e-10));
  CHECK_THAT(monopole(true).value.t, WithinAbs(-1.3e-7, 1e-7));  // Table I is low by 1.3e-7
}

TEST_CASE("the grid keeps up with the largest l", "[slow]") {
  // The modes tend to ±A L + B + c_1/((2l − 1)(2l + 3)), so this checks the closed forms too.
  const cw::CircularCharge charge(10);
  const cw::PaperOptions options;
  const int l = 120;
  using Run = cw::detail::PaperRun<cw::MatrixDerivative>;
  const Run run(charge, Run::Domain(options.degree), cw::detail::plan_paper_run(charge, l, options),
                cw::detail::Multipole::scalar(l).orders, options);
  const auto mode = run.solve(cw::padded_batch(l + 1)).value;
  const cw::ModeSumRegularizer radial(charge.radial_parameters());
  CHECK_THAT(mode.outside.r - radial.divergent(l, cw::Side::outside),
             WithinRel(radial.known_tail(l), 2e-2));
  CHECK_THAT(mode.inside.r - radial.divergent(l, cw::Side::inside),
             WithinRel(radial.known_tail(l), 2e-2));
  CHECK_THAT(mode.inside.field, WithinRel(charge.field_parameters().b, 1e-5));
}

TEST_CASE("digits do not depend on the threads, and the derivative changes only round-off") {
  check_same_modes({.degree = 10, .lmax = 3, .threads = 1}, {.degree = 10, .lmax = 3, .threads = 3},
                   0);
  check_same_modes({.degree = 10, .lmax = 3, .derivative = cw::Differentiation::fft},
                   {.degree = 10, .lmax = 3, .derivative = cw::Differentiation::matrix}, 1e-11);
}

TEST_CASE("progress counts every l") {
  std::vector<int> seen;
  cw::paper_self_force(6, {.degree = 8, .lmax = 2, .progress = [&](int done, int planned) {
                             seen.push_back(10 * planned + done);
                           }});
  CHECK(seen == std::vector{31, 32, 33});
}

TEST_CASE("bad input is refused before any work") {
  int solved = 0;
  const auto refuses = [&](double radius, cw::PaperOptions options, const char* words) {
    options.progress = [&](int, int) { ++solved; };
    CHECK_THROWS_AS(cw::paper_self_force(radius, options), cw::InvalidInput);
    CHECK_THROWS_WITH(cw::paper_self_force(radius, options), ContainsSubstring(words));
  };
  for (const double radius : {3.0, -1.0, std::nan(""), HUGE_VAL, 1e9})
    refuses(radius, {}, "radius");
  refuses(6, {.degree = 7}, "degree is 7");
  refuses(6, {.degree = 100000}, "degree is 100000");
  refuses(6, {.domains = 5}, "even");
  refuses(6, {.domains = 0}, "domains is 0");
  refuses(6, {.lmax = -1}, "lmax is -1");
  refuses(6, {.lmax = cw::max_l + 1}, "0 to 200");
  refuses(6, {.filter = cw::ExponentialFilter{.cutoff = 51}}, "cutoff is 51");
  refuses(6, {.step = 0}, "step is 0");
  refuses(6, {.step = std::nan("")}, "step");
  refuses(6, {.lmax = 1, .step = 0.1}, "unstable");
  refuses(6, {.lmax = 1, .step = 1e-9}, "most work allowed");
  refuses(6, {.threads = -1}, "threads");
  CHECK(solved == 0);
}
