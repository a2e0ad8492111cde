#include "hyperbolic/equations.hpp"

using namespace fixtures;

namespace {

/// ∂t u = k ∂x v − drain and ∂t v = k u ∂x u + reaction · v², which is hyperbolic while u > 0.
struct Gas {
  static constexpr int fields = 2;
  double k = 1;
  double reaction = 0;
  double drain = 0;

  [[nodiscard]] cw::Matrix<2> principal_part(const cw::Place<>& /*place*/,
                                             const cw::Fields<2>& u) const {
    return {{0, -k}, {-k * u[0], 0}};
  }
  [[nodiscard]] cw::Fields<2> source(const cw::Place<>& /*place*/, const cw::Fields<2>& u) const {
    return {-drain, reaction * u[1] * u[1]};
  }
};

System<Wave> ring(Wave wave = {}) {
  return {wave, grid_of({12, 9}, {-1, 0.2, 1}), cw::PenaltyInterface{}, cw::Periodic{}};
}

cw::Fields<3> ripples(double x) { return {std::sin(pi * x), 0, pi * std::cos(pi * x)}; }

std::vector<double> output_times(const cw::EvolveOptions<>& options) {
  std::vector<double> times;
  auto u = ring().zeros();
  cw::evolve(ring(), u, cw::RK4{}, options,
             [&](const auto& /*u*/, double t) { times.push_back(t); });
  return times;
}

template <class Action>
cw::BlowUp blow_up_of(const Action& action) {
  try {
    action();
  } catch (const cw::BlowUp& error) {
    return error;
  }
  return {NAN, NAN};
}

}  // namespace

TEST_CASE("Observers are called exactly at the start, the multiples and the end") {
  CHECK(output_times({.until = 0}) == std::vector{0.0});
  CHECK(output_times({.until = 0.7}) == std::vector{0.0, 0.7});
  CHECK(output_times({.until = 0.3, .every = 0.1}) == std::vector{0.0, 0.1, 0.2, 0.3});
  CHECK(output_times({.from = 0.3, .until = 0.45, .every = 0.1}) == std::vector{0.3, 0.4, 0.45});
  CHECK(output_times({.from = -0.6, .until = 0.1, .every = 0.25, .step = 0.013}) ==
        std::vector{-0.6, -0.5, -0.25, 0.0, 0.1});
  const auto many = output_times({.until = 7, .every = 0.007});
  REQUIRE(many.size() == 1001);
  CHECK(many[777] == 777 * 0.007);
}

TEST_CASE("A quasilinear system carries a simple wave, and restarts bit for bit") {
  // u = c² is constant along dx/dt = c, and v = −2c³/3. This c is the fan (x + 2)/(t + 1).
  const auto exact = [](double x, double t) {
    const double c = (x + 2) / (t + 1);
    return cw::Fields<2>{c * c, -2 * c * c * c / 3};
  };
  const System<Gas> system{{},
                           grid_of({8, 9}, {0, 0.4, 1}),
                           cw::PenaltyInterface{},
                           cw::Prescribed{[&](double t) { return exact(0, t); }},
                           cw::Prescribed{[&](double t) { return exact(1, t); }}};
  auto u = system.sample([&](double x) { return exact(x, 0); });
  cw::Array<> restarted;
  const cw::ExponentialFilter filter;
  cw::evolve(system, u, cw::RK4{}, filter, {.until = 1, .every = 0.1},
             [&](const auto& now, double t) {
               if (t == 3 * 0.1) restarted = now;
             });
  CHECK(distance(u, system.sample([&](double x) { return exact(x, 1); })) < 1e-6);
  cw::evolve(system, restarted, cw::RK4{}, filter, {.from = 3 * 0.1, .until = 1, .every = 0.1});
  CHECK(distance(u, restarted) == 0);
}

TEST_CASE("The filter acts on every field of every domain after each step") {
  const System<Pair> system{{.pace = [](double /*t*/) { return 0.0; }},
                            grid_of({6, 4, 6}, {-3, -1, 1, 3}),
                            cw::PenaltyInterface{},
                            cw::Outgoing{}};
  const auto with_top = [&](double size) {
    return system.sample(
        [&](double x, int column, int d) {
          const double top =
              std::cos(system.grid().domain(d).degree() * std::acos(x - 2 * (d - 1)));
          return cw::Fields<2>{x + size * top, column - size * top};
        },
        3);
  };
  auto u = with_top(1);
  cw::evolve(system, u, cw::RK4{}, cw::ExponentialFilter{.strength = 1}, {.until = 1, .step = 0.5});
  CHECK(distance(u, with_top(std::exp(-2))) < 1e-13);
}

TEST_CASE("A blow-up is reported with its time and place") {
  // v = v₀/(1 − v₀t), which is first infinite at x = 1.5 and t = 0.5.
  const System<Gas> system{
      {.k = 0, .reaction = 1}, grid_of({3, 4}, {0, 1, 2}), cw::PenaltyInterface{}, cw::Outgoing{}};
  const auto start = system.sample([](double x) {
    return cw::Fields<2>{1, 2 - std::pow(x - 1.5, 2)};
  });
  for (const std::optional<double> step : {std::optional<double>{}, {0.001}}) {
    auto u = start;
    const auto error =
        blow_up_of([&] { cw::evolve(system, u, cw::RK4{}, {.until = 3, .step = step}); });
    CHECK(error.time() == Approx(0.5).epsilon(step ? 0.01 : 0.2));
    CHECK(error.position() == 1.5);
  }

  const auto growing = ring({.damping = -2});
  auto u = growing.sample([](double /*x*/) { return cw::Fields<3>{0, 1, 0}; });
  const auto error =
      blow_up_of([&] { cw::evolve(growing, u, cw::RK4{}, {.until = 9, .blow_up = 1e4}); });
  CHECK(error.time() > std::log(1e4) / 2);
  CHECK(error.time() < std::log(1e4) / 2 + cw::stable_step(growing, u, cw::RK4{}));
}

TEST_CASE("A shock is reported unasked, unless someone watches for it") {
  // A simple wave of speed c = 1 + sin(πx)/5, which breaks at t = 5/π.
  const auto start = [](int degree) {
    return cw::Solution{
        System<Gas>{
            {}, grid_of({degree, degree}, {-1, 0, 1}), cw::PenaltyInterface{}, cw::Periodic{}},
        [](double x) {
          const double c = 1 + std::sin(pi * x) / 5;
          return cw::Fields<2>{c * c, -2 * c * c * c / 3};
        }};
  };
  for (const int degree : {4, 8, 16, 32})
    CHECK_NOTHROW(start(degree).evolve(cw::RK4{}, {.until = 0.8}));
  for (const int calls : {1, 100}) {
    auto wave = start(32);
    const auto run = [&] {
      for (int n = 1; n <= calls; ++n) wave.evolve(cw::RK4{}, {.until = 2.0 * n / calls});
    };
    CHECK_THROWS_AS(run(), cw::ShockFormed);
    // Not long after the shock, and before it only once the grid no longer holds the wave.
    CHECK(wave.time() < 1.15 * 5 / pi);
    CHECK(wave.time() > 0.8 * 5 / pi);
    const auto domains = wave.resolution();
    CHECK(
        std::any_of(domains.begin(), domains.end(), [](const auto& d) { return d.error > 1e-4; }));
  }
  CHECK_NOTHROW(start(32).evolve(cw::RK4{}, {.until = 1.8, .report_shocks = false}));
  auto watched = start(32);
  CHECK_NOTHROW(watched.evolve(cw::RK4{}, {.until = 1.8},
                               cw::watch_resolution(watched.system(), 1e-3, [](auto) {})));
}

TEST_CASE("An equation that stops being hyperbolic is a failure of the run") {
  const System<Gas> system{
      {.drain = 1}, grid_of({6}, {0, 1}), cw::PenaltyInterface{}, cw::Periodic{}};
  for (const std::optional<double> step : {std::optional<double>{}, {0.001}}) {
    auto u = system.sample([](double /*x*/) { return cw::Fields<2>{0.2505, 0}; });
    CHECK_THAT(refusal<cw::RunFailure>(
                   [&] { cw::evolve(system, u, cw::RK4{}, {.until = 1, .step = step}); }),
               ContainsSubstring("by t = 0.25") && ContainsSubstring("not hyperbolic"));
  }
  auto u = system.sample([](double /*x*/) { return cw::Fields<2>{-1, 0}; });
  CHECK_REFUSED(cw::evolve(system, u, cw::RK4{}, {.until = 1}), "not hyperbolic");
}

TEST_CASE("Bad options and states are refused before any step") {
  const auto system = ring();
  auto u = system.sample(ripples);
  const auto run = [&](const cw::EvolveOptions<>& options) {
    cw::evolve(system, u, cw::RK4{}, options);
  };
  for (const double bad : {-1.0, double{NAN}, double{INFINITY}}) {
    CHECK_REFUSED(run({.until = bad}), "finite and in order");
    CHECK_REFUSED(run({.until = 1, .every = bad}), "must be finite and above");
    CHECK_REFUSED(run({.until = 1, .step = bad}), "must be finite and above");
  }
  CHECK_REFUSED(run({.until = 1, .step = 0}), "must be finite and above");
  CHECK_REFUSED(run({.until = 1, .step = 0.1}), "the step 0.1 is unstable");
  CHECK_REFUSED(run({.until = 1, .blow_up = NAN}), "blow_up is nan");
  CHECK_REFUSED(cw::evolve(system, u, cw::RK4{}, cw::ExponentialFilter{.cutoff = 11}, {.until = 1}),
                "cutoff is 11");
  CHECK_REFUSED(cw::evolve(ring({.mass = NAN}), u, cw::RK4{}, {.until = 1}),
                "equation is not finite");
  CHECK(distance(u, system.sample(ripples)) == 0);

  auto wider = system.zeros(2);
  CHECK_REFUSED(cw::TimeStepper(system, cw::RK4{}, u).step(wider, 0, 0.01), "built for 69 by 1");
  u(system.row(2, 1, 0), 0) = NAN;
  CHECK_REFUSED(run({.until = 1}), "not finite at x = 0.2");
  u.resize(5, 1);
  CHECK_REFUSED(run({.until = 1}), "needs 69 rows");
}

TEST_CASE("A system need not exist at t = 0") {
  const System<Pair> system{{.pace = [](double t) { return 1 / t; }},
                            grid_of({16}, {0, 2}),
                            cw::PenaltyInterface{},
                            cw::Periodic{}};
  const auto at = [&](double t) {
    return system.sample([=](double x) {
      return cw::Fields<2>{std::sin(pi * (x - std::log(t))), 0};
    });
  };
  auto u = at(1);
  CHECK_REFUSED(cw::evolve(system, u, cw::RK4{}, {.until = 2}), "not finite at t = 0");
  cw::evolve(system, u, cw::RK4{}, {.from = 1, .until = 2});
  CHECK(distance(u, at(2)) < 1e-4);
}
