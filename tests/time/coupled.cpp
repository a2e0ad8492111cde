// Systems whose parts read the state, and those whose number of fields is chosen at run time.
#include <chebwave/time/eigenmodes.hpp>
#include <chebwave/time/steady_state.hpp>
#include <sstream>

#include "hyperbolic/equations.hpp"

using namespace fixtures;

namespace {

System<Bead> bead(cw::PenaltyOptions options = {}) {
  return {{},
          grid_of({16, 17}, {-1, 0, 1}),
          cw::PenaltyInterface{options, cw::Jump{1, Bead::jump}},
          cw::Outgoing{}};
}

/// ∂t u + y ∂x u = 0 with ẏ = ∫u² dx, on a ring whose middle edge is at sin(y)/4.
struct Hastened {
  static constexpr int fields = 1;
  static constexpr int variables = 1;
  double honesty = 1;  // of the edge's velocity

  static double moment(const cw::Instant<>& now) { return now.variable(0); }
  static double coefficients(const cw::Node<>& /*node*/, double y) { return y; }
  static cw::Fields<1> speeds(double y) { return {y}; }
  static cw::Fields<1> variable_rates(const cw::Instant<>& now) {
    return {now.calculus().integral(now.field(0).square())};
  }
  void move_edges(const cw::Instant<>& now, std::span<cw::Edge<>> edges) const {
    edges[1] = {std::sin(now.variable(0)) / 4, honesty * std::cos(now.variable(0)) / 4};
  }
};

/// The density, velocity and pressure of a gas with γ = 1.4, under a free piston of unit mass that
/// a pressure of 1 holds back.
struct Piston {
  static constexpr int fields = 3;
  static constexpr int variables = 2;  // its place and its velocity

  static cw::Matrix<3> principal_part(const cw::Place<>& /*place*/, const cw::Fields<3>& u) {
    return {{u[1], u[0], 0}, {0, u[1], 1 / u[0]}, {0, 1.4 * u[2], u[1]}};
  }
  static cw::Fields<2> variable_rates(const cw::Instant<>& now) {
    return {now.variable(1), now.left(2)[2] - 1};
  }
  static void move_edges(const cw::Instant<>& now, std::span<cw::Edge<>> edges) {
    edges[2] = {now.variable(0), now.variable(1)};
  }
};

/// Each field moves at its own speed and decays, seen through a mirror that mixes them all.
struct Mixed {
  int fields;

  [[nodiscard]] double speed(int f) const { return f - (fields - 1) / 2.0; }
  [[nodiscard]] double mirror(int f, int g) const { return (f == g ? 1 : 0) - 2.0 / fields; }
  [[nodiscard]] Eigen::MatrixXd principal_part() const {
    Eigen::MatrixXd a = Eigen::MatrixXd::Zero(fields, fields);
    for (int n = 0; n < fields * fields * fields; ++n) {
      const int k = n / (fields * fields);
      a(n % fields, n / fields % fields) +=
          mirror(n % fields, k) * speed(k) * mirror(k, n / fields % fields);
    }
    return a;
  }
  static cw::Column<> source(const cw::Place<>& /*place*/, const cw::Column<>& u) { return -u; }

  cw::Column<> operator()(double x, double t) const {
    cw::Column<> u = cw::Column<>::Zero(fields);
    for (int n = 0; n < fields * fields; ++n) {
      u[n % fields] +=
          mirror(n % fields, n / fields) * std::exp(-t) * std::sin(x - speed(n / fields) * t);
    }
    return u;
  }
};

}  // namespace

TEST_CASE("A jump that follows a variable keeps the order, in each column") {
  const auto error = [](double step) {
    auto u = bead().sample([](double x, int k, int d) { return Bead::exact(x, 0, d, k + 1); }, 2);
    bead().variables(u).row(1) << 2, 4;
    cw::Solution both{bead(), u};
    both.evolve(cw::RK4{}, {.until = 1, .step = step});
    CHECK(both.variable(0, 1) == 2 * both.variable(0));
    CHECK(both.distance([](double x, double t, int d) { return Bead::exact(x, t, d, 1); }) < 1e-6);
    return both.variable(0) - std::exp(-1) * std::sin(2);
  };
  CHECK(error(1.0 / 128) / error(1.0 / 256) == Approx(16).epsilon(0.05));
  CHECK(std::abs(cw::eigenmodes(bead(), {2.2, -0.7}).modes.at(0).frequency -
                 std::complex(2.0, -1.0)) < 1e-11);
}

TEST_CASE("Speeds and edges follow a variable that the fields drive") {
  const auto start = [](double honesty) {
    return cw::Solution{
        System<Hastened>{
            {honesty}, grid_of({20, 20}, {-1, 0, 1}), cw::PenaltyInterface{}, cw::Periodic{}},
        [](double x) { return cw::Fields<1>{std::sin(pi * x)}; },
        {0.5}};
  };
  auto wave = start(1);
  wave.evolve(cw::RK8{}, {.until = 1, .every = 0.5, .tolerance = 1e-11});
  cw::Solution restarted{wave.system(), wave.state(), 1};
  for (auto* run : {&wave, &restarted})
    run->evolve(cw::RK8{}, {.until = 2, .every = 0.5, .tolerance = 1e-11});
  CHECK(distance(wave.state(), restarted.state()) == 0);
  CHECK(wave.variable(0) == Approx(2.5).epsilon(1e-11));
  CHECK(wave(0.3)[0] == Approx(std::sin(pi * (0.3 - 3))).epsilon(1e-10));
  CHECK(wave.left(1)[0] == Approx(std::sin(pi * (std::sin(2.5) / 4 - 3))).epsilon(1e-10));
  CHECK(distance(cw::transfer(wave.system(), wave.state(), wave.system(), 2.0), wave.state()) <
        1e-14);

  CHECK_REFUSED(wave.system().grid().nodes(2), "follow the state");
  CHECK_REFUSED(wave.system().check(wave.system().zeros(2)), "takes one");
  CHECK_REFUSED(wave.variable(1), "no variable 1");
  CHECK_REFUSED(wave.evolve(cw::RK8{}, {.from = 1, .until = 3}), "is at t = 2");
  CHECK_REFUSED(start(0).evolve(cw::RK8{}, {.until = 1}), "its velocity is given as 0");
  CHECK_REFUSED(cw::eigenmodes(wave.system(), 1.0), "not linear");
}

TEST_CASE("A gas pushes a piston, and its entropy needs no condition there") {
  const auto start = [](double inflow) {
    const cw::Relation moves_along{
        [](const auto& u, const cw::Instant<>& now) { return u[1] - now.variable(1); }};
    const auto bump = [](double x) {
      const double pressure = 1 + 0.02 * std::exp(-20 * x * x);
      return cw::Fields<3>{std::pow(pressure, 1 / 1.4), 0, pressure};
    };
    return cw::Solution{System<Piston>{{},
                                       grid_of({16, 16}, {0, 0.5, 1}),
                                       cw::PenaltyInterface{},
                                       cw::Dirichlet{1, inflow},
                                       moves_along},
                        bump,
                        {1, 0}};
  };
  auto gas = start(0);
  const auto energy = [&] {
    const auto density = [](const auto& /*place*/, const auto& u) {
      return u[0] * u[1] * u[1] / 2 + u[2] / 0.4;
    };
    return gas.integral(density) + gas.variable(1) * gas.variable(1) / 2 + gas.variable(0);
  };
  const double before = energy();
  gas.evolve(cw::RK8{}, {.until = 1.5});
  CHECK(gas.variable(0) > 1.001);
  CHECK(energy() == Approx(before).epsilon(1e-9));
  CHECK_THROWS_WITH(start(0.05).evolve(cw::RK8{}, {.until = 1}),
                    ContainsSubstring("left end has 1 condition but needs 2"));
}

TEST_CASE("An edge whose velocity is wrong or left out is refused") {
  const auto run = [](double share, double delay) {
    const Grid grid = grid_of({16, 16}, {-pi, 0, pi}).moving([=](double t, auto edges) {
      const double s = std::max(t - delay, 0.0);
      edges[1] = {(1 - std::cos(s)) / 2, share * std::sin(s) / 2};
    });
    cw::Solution wave{System<Pair>{{}, grid, cw::PenaltyInterface{}, cw::Periodic{}}, [](double x) {
                        return cw::Fields<2>{std::sin(x), 0};
                      }};
    wave.evolve(cw::RK8{}, {.until = 1.5});
    return wave(0)[0];
  };
  CHECK(run(1, 0) == Approx(-0.997495).margin(1e-6));
  CHECK(run(1, 0.7) == Approx(-0.997495).margin(1e-6));
  for (const double share : {0.0, 0.9, -1.0}) {
    for (const double delay : {0.0, 0.7}) CHECK_REFUSED(run(share, delay), "edge 1 moves at");
  }
}

TEST_CASE("A jump of the state in a field of zero speed needs a penalty") {
  const auto run = [](cw::Coupling coupling) {
    const auto jump = [](const cw::Instant<>& /*now*/) { return cw::Fields<3>{1, 0, 0}; };
    cw::Solution wave{System<Wave>{{},
                                   grid_of({6, 6}, {-1, 0, 1}),
                                   cw::PenaltyInterface{{coupling}, cw::Jump{1, jump}},
                                   cw::Outgoing{}},
                      [](double /*x*/) { return cw::Fields<3>{}; }};
    wave.evolve(cw::RK4{}, {.until = 1});
    return wave.right(1)[0] - wave.left(1)[0];
  };
  CHECK(run(cw::Coupling::penalty) == Approx(1));
  CHECK_REFUSED(run(cw::Coupling::averaged), "Coupling::penalty");
}

TEST_CASE("The number of fields can be chosen at run time") {
  for (const int fields : {1, 4, 9}) {
    const Mixed exact{fields};
    const int entering = fields / 2;
    const cw::Relation given{[=](const cw::Column<>& u, double t) {
      const cw::Column<> gap = u - exact(2, t);
      return cw::Column<>(gap.head(entering) - 2 * gap.mean());
    }};
    const System<Mixed> system{exact, grid_of({12, 13}, {0, 1, 2}), cw::PenaltyInterface{},
                               cw::Prescribed{[=](double t) { return exact(0, t); }}, given};
    cw::Solution wave{system, [&](double x) { return exact(x, 0); }};
    wave.evolve(cw::RK8{}, cw::ExponentialFilter{}, {.until = 0.5});
    CHECK(wave.distance(exact) < 1e-10);
    CHECK(wave(0.3).size() == fields);
    CHECK_REFUSED(system.sample([](double /*x*/) { return cw::Column<>::Zero(2); }),
                  "gave 2 values");
  }
  CHECK_REFUSED((System<Mixed>{{0}, grid_of({4}, {0, 1}), cw::PenaltyInterface{}, cw::Periodic{}}),
                "has 0 fields");
}

TEST_CASE("A solution writes itself as CSV, with names that stay text") {
  const cw::Solution both{bead(), [](double x) { return cw::Fields<2>{x / 3, 7}; }, {0.25, -2}};
  std::stringstream out;
  both.write_csv(out, {"=cmd()", "a,\"b\"", "y", "v"});
  std::string line;
  CHECK((std::getline(out, line), line) == R"(t,domain,x,'=cmd(),"a,""b""",y,v)");
  CHECK((std::getline(out, line), line) == "0,0,-1,-0.33333333333333331,7,0.25,-2");
  const std::string csv = out.str();
  CHECK(std::count(csv.begin(), csv.end(), '\n') == 1 + 17 + 18);
  CHECK_REFUSED(both.write_csv(out, {"one"}), "1 names for 2 fields and 2 variables");
  CHECK_THROWS_AS(both.write_csv("/no/such/folder.csv"), cw::RunFailure);
}

TEST_CASE("eigenmodes lists the true modes in order, and the grid's own apart", "[slow]") {
  const System<Wave> system{{.mass = 2, .damping = 0.2},
                            grid_of({14, 15}, {0, 0.4, 1}),
                            cw::PenaltyInterface{},
                            cw::Dirichlet{0}};
  const auto found = cw::eigenmodes(system, 3.0, {.count = 40});
  REQUIRE(found.modes.size() >= 8);
  CHECK(found.modes.size() < 30);
  CHECK(found.modes[0].frequency.real() == Approx(std::sqrt(pi * pi + 3.99)));
  for (const auto& mode : found.modes) {
    const double n =
        std::round(std::sqrt(std::abs(std::pow(mode.frequency.real(), 2) - 3.99)) / pi);
    const std::complex exact(
        std::copysign(std::sqrt(n * n * pi * pi + 3.99), mode.frequency.real()), -0.1);
    CAPTURE(mode.frequency);
    CHECK(std::abs(mode.frequency - exact) <= mode.error);
  }
  CHECK(std::any_of(found.spurious.begin(), found.spurious.end(),
                    [](const auto& mode) { return std::abs(mode.frequency) < 1e-6; }));
  CHECK(cw::eigenmodes(system, found.modes[1].frequency, {.count = 2}).modes.size() == 2);
  CHECK_REFUSED(cw::eigenmodes(system, NAN), "must be finite");
  CHECK_REFUSED(cw::eigenmodes(system, 1.0, {.count = 0}), "1 to 40");
  const System<Pair> changing{{.pace = [](double t) { return 1 + t; }},
                              system.grid(),
                              cw::PenaltyInterface{},
                              cw::Outgoing{}};
  CHECK_REFUSED(cw::eigenmodes(changing, 1.0), "change in time");
}
