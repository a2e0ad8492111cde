// The step against exact solutions that a merely stable one would miss.
#include <random>

#include "hyperbolic/equations.hpp"

using namespace fixtures;

namespace {

/// ∂t u + ∂x u = growth · u + push(t).
struct Pushed {
  static constexpr int fields = 1;
  double growth = 0;
  std::function<double(double)> push = [](double /*t*/) { return 0.0; };

  static cw::Fields<1> speeds() { return {1}; }
  [[nodiscard]] cw::Fields<1> source(const cw::Place<>& /*place*/, const cw::Fields<1>& u,
                                     double t) const {
    return {growth * u[0] + push(t)};
  }
};

cw::Solution<System<Pushed>> pushed(const Pushed& equation, double amplitude = 1) {
  return {{equation, grid_of({20, 20}, {-1, 0, 1}), cw::PenaltyInterface{}, cw::Periodic{}},
          [=](double x) { return cw::Fields<1>{amplitude * std::sin(pi * x)}; }};
}

/// A filter that makes a run unstable at the scale of its grid.
struct Roughening {
  template <class Real>
  static cw::Column<Real> factors(int degree) {
    cw::Column<Real> factors = cw::Column<Real>::Ones(degree + 1);
    factors.tail(4) *= 1.5;
    return factors;
  }
};

/// ψ = cos(x − ωt) on a ring, and its error relative to the largest field.
struct Massive {
  double mass;
  double amplitude = 1;
  double omega = std::hypot(mass, 1);

  cw::Fields<3> operator()(double x, double t) const {
    const double phase = x - omega * t;
    return {amplitude * std::cos(phase), amplitude * omega * std::sin(phase),
            -amplitude * std::sin(phase)};
  }
  [[nodiscard]] cw::Solution<System<Wave>> start(int degree = 16) const {
    return {{{.mass = mass},
             grid_of({degree, degree}, {-pi, 0, pi}),
             cw::PenaltyInterface{},
             cw::Periodic{}},
            [&](double x) { return (*this)(x, 0); }};
  }
  template <class Method>
  [[nodiscard]] double error(Method method, const cw::EvolveOptions<>& options,
                             int degree = 16) const {
    auto wave = start(degree);
    wave.evolve(method, options);
    return wave.distance(*this) / (amplitude * omega);
  }
};

}  // namespace

TEST_CASE("A step that would ruin the result is shortened, unasked", "[slow]") {
  auto wave = Massive{100}.start();
  wave.evolve(cw::RK4{}, {.until = 10});
  CHECK(wave(0)[0] == Approx(0.520351).margin(2e-6));
  CHECK(Massive{100}.error(cw::RK4{}, {.until = 10, .tolerance = cw::no_error_control}) > 0.5);
  for (const double mass : {3.0, 10.0, 30.0, 100.0}) {
    CAPTURE(mass);
    CHECK(Massive{mass}.error(cw::RK4{}, {.until = 10}) < 1e-4);
    CHECK(Massive{mass, 1e-21}.error(cw::RK8{}, {.until = 10, .every = 0.3}) < 1e-4);
    CHECK(Massive{mass}.error(cw::RK4{}, {.until = 10, .step = 0.01}) < 3e-2);
    CHECK(Massive{mass}.error(cw::RK8{}, {.until = 10}, 8) < 1e-3);  // a coarse grid hides nothing
  }
}

TEST_CASE("A tolerance is met, and not by far", "[slow]") {
  std::mt19937 random(3);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, static_cast<double>(random()) / 0x1p32);
  };
  for (int trial = 0; trial < 16; ++trial) {
    const Massive wave{between(20, 60), between(1e-9, 1e9)};
    const bool high = trial % 2 == 0;
    cw::EvolveOptions<> options{.until = between(0.5, 3),
                                .tolerance = between(high ? 1e-12 : 1e-8, 1e-4)};
    if (trial % 4 > 1) options.every = between(0.02, 1);
    CAPTURE(wave.mass, options.until, *options.tolerance, options.every.value_or(0));
    const double error =
        high ? wave.error(cw::RK8{}, options, 20) : wave.error(cw::RK4{}, options, 20);
    CHECK(error < 1.5 * *options.tolerance);
    CHECK(error > 1e-3 * *options.tolerance);
  }
}

TEST_CASE("A faint, fast wave on a large constant is held to the tolerance") {
  for (double amplitude = 1e-6; amplitude < 1e-3; amplitude *= 2) {
    auto wave = pushed({.push = [=](double t) { return amplitude * 130 * std::cos(130 * t); }}, 0);
    cw::Solution raised{wave.system(), [](double /*x*/) { return cw::Fields<1>{1}; }};
    raised.evolve(cw::RK8{}, {.until = 1, .tolerance = 1e-9});
    CHECK(raised(0.3)[0] == Approx(1 + amplitude * std::sin(130)).epsilon(1e-9));
  }
}

TEST_CASE("Forcing that is fast, brief or sudden is followed", "[slow]") {
  using Function = std::function<double(double)>;
  const std::array<std::pair<Function, Function>, 3> pushes_and_sums{{
      {[](double t) { return 900 * std::cos(900 * t); },
       [](double t) { return std::sin(900 * t); }},
      {[](double t) { return 200 * std::exp(-4e4 * (t - 1.3) * (t - 1.3)); },
       [](double) { return std::sqrt(pi); }},
      {[](double t) { return t > 0.777 ? 1.0 : 0.0; }, [](double t) { return t - 0.777; }},
  }};
  for (const auto& pair : pushes_and_sums) {
    for (const double amplitude : {0.0, 1.0}) {
      const auto exact = [&](double x, double t) {
        return cw::Fields<1>{amplitude * std::sin(pi * (x - t)) + pair.second(t)};
      };
      auto unasked = pushed({.push = pair.first}, amplitude);
      auto asked = unasked;
      unasked.evolve(cw::RK4{}, {.until = 2});
      asked.evolve(cw::RK8{}, {.until = 2, .tolerance = 1e-10});
      CAPTURE(pair.second(2), amplitude);
      CHECK(unasked.distance(exact) < 1e-4);
      CHECK(asked.distance(exact) < 3e-10);
    }
  }
}

TEST_CASE("A run under error control restarts bit for bit, whatever its end") {
  for (const std::optional<double> tolerance : {std::optional<double>{}, {1e-7}}) {
    auto whole = Massive{40}.start();
    auto first = whole;
    whole.evolve(cw::RK4{}, {.until = 2, .every = 0.25, .tolerance = tolerance});
    first.evolve(cw::RK4{}, {.until = 0.75, .every = 0.25, .tolerance = tolerance});
    auto u = first.state();
    cw::evolve(first.system(), u, cw::RK4{},
               {.from = 0.75, .until = 2, .every = 0.25, .tolerance = tolerance});
    CHECK(distance(u, whole.state()) == 0);
  }
}

TEST_CASE("A tolerance out of reach, and a source that is noise, are reported", "[slow]") {
  auto wave = Massive{100}.start(4);
  for (const double bad : {0.0, 1e-16, 1.0, double{NAN}}) {
    CHECK_REFUSED(wave.evolve(cw::RK4{}, {.until = 1, .tolerance = bad}), "the tolerance is");
  }
  CHECK_THAT(
      refusal<cw::RunFailure>([&] { wave.evolve(cw::RK4{}, {.until = 10, .tolerance = 1e-14}); }),
      ContainsSubstring("higher order"));
  auto noisy = pushed({.push = [](double t) { return std::sin(1e18 * t); }});
  CHECK_THAT(refusal<cw::RunFailure>([&] { noisy.evolve(cw::RK4{}, {.until = 1}); }),
             ContainsSubstring("no_error_control"));
}

TEST_CASE("A given step is shortened when the waves outrun it") {
  const System<Pair> system{{.pace = [](double t) { return 1 + t * t; }},
                            grid_of({20, 20}, {-1, 0, 1}),
                            cw::PenaltyInterface{},
                            cw::Periodic{}};
  const auto exact = [](double x, double t) {
    return cw::Fields<2>{std::sin(pi * (x - t - t * t * t / 3)), 0};
  };
  cw::Solution wave{system, [&](double x) { return exact(x, 0); }};
  wave.evolve(cw::RK8{}, {.until = 3, .step = 0.02});
  CHECK(wave.distance(exact) < 1e-6);
}

TEST_CASE("Growth is reported unless the forcing or a given bound allows it") {
  CHECK_NOTHROW(pushed({.growth = 10}).evolve(cw::RK8{}, {.until = 5}));
  auto growing = pushed({.growth = 10});
  CHECK_THROWS_AS(growing.evolve(cw::RK8{}, {.until = 9.12, .every = 0.5}), cw::BlowUp);  // to 4e39
  CHECK(growing.time() < 7.5);
  CHECK(growing.distance([](double x, double t) {
    return cw::Fields<1>{std::exp(10 * t) * std::sin(pi * (x - t))};
  }) < 1e-3 * std::exp(10 * growing.time()));
  CHECK_NOTHROW(pushed({.growth = 10}).evolve(cw::RK8{}, {.until = 9.12, .blow_up = 1e60}));
  const auto pulse = [](double t) { return 1e45 * std::exp(-(t - 12) * (t - 12)); };
  CHECK_NOTHROW(pushed({.push = pulse}, 0).evolve(cw::RK8{}, {.until = 20}));

  auto unstable = pushed({});
  CHECK_THROWS_AS(unstable.evolve(cw::RK4{}, Roughening{}, {.until = 100}), cw::BlowUp);
  CHECK(unstable.state().abs().maxCoeff() < 1e3);
}

TEST_CASE("A derived system is stepped by its own call") {
  struct Plain : System<Pushed> {};
  struct Fed : System<Pushed> {
    void operator()(const State& u, State& rates, double t) const {
      System<Pushed>::operator()(u, rates, t);
      rates += 1;
    }
  };
  struct Beside : Fed {
    using Fed::operator();
    using System<Pushed>::operator();
  };
  static_assert(cw::detail::PlainSystem<Plain> && !cw::detail::PlainSystem<Beside>);
  const Fed fed{pushed({}).system()};
  auto u = fed.zeros();
  cw::evolve(fed, u, cw::RK4{}, {.until = 2});
  CHECK(u(0) == Approx(2));
}
