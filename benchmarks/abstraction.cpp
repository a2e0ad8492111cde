// What the abstraction costs: RK4 steps of the flat wave equation on a ring, built from the parts,
// written by hand, and by Odeint with a dynamic Eigen matrix. All three run the same scheme, which
// is checked first. Then the cost of a domain on grids of 10 to 1,000, and that of walls, of a
// variable and of error control. About twenty seconds.
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <chebwave/chebwave.hpp>
#include <cstdio>
#include <memory>
#include <string>

#include "support/best_times.hpp"

namespace cw = chebwave;

namespace {

// Every domain is 2 wide, so that d/dx = d/dξ and the penalty is τ = N(N + 1)/2.
constexpr int ring = 16;
constexpr int steps = 1024;
constexpr double step = 1.0 / 1024;

cw::Fields<2> initial(double x) {
  return {std::sin(std::numbers::pi * x), std::cos(std::numbers::pi * x)};
}

/// ∂tψ and ∂xψ.
struct Wave {
  static constexpr int fields = 2;
  static cw::Matrix<2> principal_part() { return {{0, -1}, {-1, 0}}; }
};

template <int N>
auto wave_system(int domains) {
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain<N>{},
                                 cw::equal_edges(0.0, 2.0 * domains, domains)};
  return cw::FirstOrderHyperbolicSystem{Wave{}, grid, cw::PenaltyInterface{}, cw::Periodic{}};
}

/// Through evolve(), with all its checks.
template <int N>
class FromParts {
 public:
  explicit FromParts(int domains) : system_(wave_system<N>(domains)), u_(system_.sample(initial)) {}

  void advance(int count) {
    cw::evolve(system_, u_, cw::RK4{}, {.until = count * step, .step = step});
  }
  [[nodiscard]] double value(int d, int field, int i) const { return u_(system_.row(field, d, i)); }

 private:
  decltype(wave_system<N>(1)) system_;
  cw::Array<> u_;
};

/// The wave with a variable that sums one field at an edge.
struct Recorded : Wave {
  static constexpr int variables = 1;
  static cw::Fields<1> variable_rates(const cw::Instant<>& now) { return {now.right(1)[0]}; }
};

/// At degree 16, with other ends or options.
template <class Equation, class Left = cw::Periodic, class Right = Left>
auto variant(std::optional<double> tolerance, const Left& left = {}, const Right& right = {}) {
  const cw::FirstOrderHyperbolicSystem system{Equation{}, wave_system<16>(ring).grid(),
                                              cw::PenaltyInterface{}, left, right};
  struct Run {
    cw::Solution<std::remove_const_t<decltype(system)>> wave;
    std::optional<double> tolerance;
    void advance(int count) {
      wave.evolve(cw::RK4{},
                  {.until = wave.time() + count * step, .step = step, .tolerance = tolerance});
    }
  };
  return Run{{system, [](double x) { return cw::Fields<2>{initial(x)[0], 0}; }}, tolerance};
}

/// The tables that the two rivals take from the library.
struct Tables {
  explicit Tables(int degree)
      : nodes(cw::ChebyshevDomain{degree}.nodes()),
        derivative(cw::detail::ChebyshevBasis<long double>(degree).derivative().cast<double>()),
        penalty(cw::detail::penalty_profile<double>(cw::PenaltyShape::legendre, degree) *
                (degree * (degree + 1) / 4.0)) {}

  Eigen::VectorXd nodes;
  Eigen::MatrixXd derivative;
  Eigen::VectorXd penalty;  // τ/2 times the shape, for the right end
};

/// A careful loop: sizes fixed at compile time, rows padded and aligned to whole registers, both
/// fields in one pass over the matrix with their sums in registers, the Runge–Kutta update fused
/// into that pass, and no allocation or check.
template <int N>
class ByHand {
  static constexpr int width = cw::detail::lanes<double>;
  static constexpr int packs = N / width + 1;
  using Pack = cw::detail::Pack<double>;
  struct Row {
    Pack pack[packs]{};  // NOLINT(*-avoid-c-arrays): a template argument would lose the alignment
    [[nodiscard]] double at(int i) const { return reinterpret_cast<const double*>(pack)[i]; }
    void set(int i, double value) { pack[i / width][i % width] = value; }
  };
  using State = std::vector<std::array<Row, 2>>;

 public:
  explicit ByHand(int domains) : u_(domains), sum_(domains), even_(domains), odd_(domains) {
    const Tables tables(N);
    for (int i = 0; i <= N; ++i) {
      for (int j = 0; j <= N; ++j) columns_[j].set(i, tables.derivative(i, j));
      left_.set(i, tables.penalty[N - i]);
      right_.set(i, tables.penalty[i]);
      for (int d = 0; d < domains; ++d) {
        for (int f = 0; f < 2; ++f) u_[d][f].set(i, initial(2 * d + 1 + tables.nodes[i])[f]);
      }
    }
  }

  void advance(int count) {
    for (int n = 0; n < count; ++n) {
      stage<0>(u_, odd_, step / 2, step / 6);
      stage<1>(odd_, even_, step / 2, step / 3);
      stage<2>(even_, odd_, step, step / 3);
      stage<3>(odd_, u_, 0, step / 6);
    }
  }
  [[nodiscard]] double value(int d, int field, int i) const { return u_[d][field].at(i); }

 private:
  template <int Stage>
  void stage(const State& in, State& out, double to_next, double to_sum) {
    const std::size_t domains = in.size();
    for (std::size_t d = 0; d < domains; ++d) {
      const auto& here = in[d];
      const auto& before = in[d > 0 ? d - 1 : domains - 1];
      const auto& after = in[d + 1 < domains ? d + 1 : 0];
      const double from_left =
          (before[0].at(N) - before[1].at(N)) - (here[0].at(0) - here[1].at(0));
      const double from_right = (after[0].at(0) + after[1].at(0)) - (here[0].at(N) + here[1].at(N));
      Pack rate[2][packs];  // NOLINT(*-avoid-c-arrays): stays in registers
      for (int p = 0; p < packs; ++p) {
        rate[0][p] = from_right * right_.pack[p] + from_left * left_.pack[p];
        rate[1][p] = from_right * right_.pack[p] - from_left * left_.pack[p];
      }
      for (int j = 0; j <= N; ++j) {
        for (int p = 0; p < packs; ++p) {
          rate[0][p] += columns_[j].pack[p] * here[1].at(j);
          rate[1][p] += columns_[j].pack[p] * here[0].at(j);
        }
      }
      for (int f = 0; f < 2; ++f) {
        for (int p = 0; p < packs; ++p) {
          const Pack start = u_[d][f].pack[p];
          const Pack sum = (Stage == 0 ? start : sum_[d][f].pack[p]) + to_sum * rate[f][p];
          if (Stage < 3) sum_[d][f].pack[p] = sum;
          out[d][f].pack[p] = Stage < 3 ? start + to_next * rate[f][p] : sum;
        }
      }
    }
  }

  std::array<Row, N + 1> columns_;
  Row left_;
  Row right_;
  State u_;
  State sum_;
  State even_;
  State odd_;
};

/// The usual way: a std::vector, Odeint's stepper, and a matrix–vector product for each field.
class WithOdeint {
 public:
  WithOdeint(int domains, int degree) : tables_(degree), size_(degree + 1) {
    for (int column = 0; column < 2 * domains; ++column) {
      for (const double xi : tables_.nodes)
        u_.push_back(initial(column - column % 2 + 1 + xi)[column % 2]);
    }
  }

  void operator()(const std::vector<double>& state, std::vector<double>& rates,
                  double /*t*/) const {
    const auto columns = static_cast<Eigen::Index>(state.size()) / size_;
    const auto u = Eigen::MatrixXd::Map(state.data(), size_, columns);
    auto out = Eigen::MatrixXd::Map(rates.data(), size_, columns);
    const int n = size_ - 1;
    for (Eigen::Index c = 0; c < columns; c += 2) {
      const Eigen::Index before = (c > 0 ? c : columns) - 2;
      const Eigen::Index after = c + 2 < columns ? c + 2 : 0;
      const double from_left = (u(n, before) - u(n, before + 1)) - (u(0, c) - u(0, c + 1));
      const double from_right = (u(0, after) + u(0, after + 1)) - (u(n, c) + u(n, c + 1));
      out.col(c) = from_right * tables_.penalty + from_left * tables_.penalty.reverse();
      out.col(c + 1) = from_right * tables_.penalty - from_left * tables_.penalty.reverse();
      out.col(c).noalias() += tables_.derivative * u.col(c + 1);
      out.col(c + 1).noalias() += tables_.derivative * u.col(c);
    }
  }

  void advance(int count) {
    for (int n = 0; n < count; ++n) stepper_.do_step(std::cref(*this), u_, 0.0, step);
  }
  [[nodiscard]] double value(int d, int field, int i) const {
    return u_[(2 * d + field) * size_ + i];
  }

 private:
  Tables tables_;
  int size_;
  std::vector<double> u_;
  boost::numeric::odeint::runge_kutta4<std::vector<double>> stepper_;
};

std::string name(const std::string& way, int degree, int domains) {
  return way + "/" + std::to_string(degree) + "/" + std::to_string(domains);
}

template <class Solver>
void add(const std::string& label, Solver solver) {
  benchmark::RegisterBenchmark(
      label.c_str(),
      [shared = std::make_shared<Solver>(std::move(solver))](benchmark::State& state) {
        for ([[maybe_unused]] auto pass : state) shared->advance(steps);
      });
}

/// Registers the three solvers, and returns whether they agree.
template <int N>
bool compare() {
  FromParts<N> parts(ring);
  ByHand<N> hand(ring);
  WithOdeint odeint(ring, N);
  parts.advance(steps);
  hand.advance(steps);
  odeint.advance(steps);
  bool agree = true;
  for (int n = 0; n < 2 * ring * (N + 1); ++n) {
    const auto at = [&](const auto& solver) {
      return solver.value(n % ring, n / ring % 2, n / (2 * ring));
    };
    agree = agree && std::abs(at(parts) - at(hand)) + std::abs(at(parts) - at(odeint)) < 1e-12;
  }
  add(name("parts", N, ring), parts);
  add(name("hand", N, ring), hand);
  add(name("odeint", N, ring), odeint);
  return agree;
}

}  // namespace

int main(int argc, char** argv) {
  if (!(compare<16>() && compare<24>() && compare<32>() && compare<64>())) {
    std::fprintf(stderr, "The three solvers disagree.\n");
    return 1;
  }
  for (const int domains : {10, 100, 1000}) add(name("parts", 32, domains), FromParts<32>(domains));

  const auto off = cw::no_error_control;
  const cw::Outgoing open;
  add("open", variant<Wave>(off, open, open));
  add("Dirichlet", variant<Wave>(off, cw::Dirichlet{0}, open));
  add("Reflecting", variant<Wave>(off, cw::Reflecting{{cw::Parity::odd, cw::Parity::even}}, open));
  add("Relation",
      variant<Wave>(off, cw::Relation{[](const auto& u) { return u[0] + u[0] * u[0]; }}, open));
  add("ring", variant<Wave>(off));
  add("a variable", variant<Recorded>(off));
  add("a tolerance", variant<Wave>(1e-10));

  bench::BestTimes best;
  best.run(argc, argv,
           {"--benchmark_min_time=0.002", "--benchmark_repetitions=60",
            "--benchmark_enable_random_interleaving=true"});
  const auto cost = [&](const std::string& way, int degree, int domains) {
    return 1e9 * best(name(way, degree, domains)) / (steps * domains);
  };
  std::printf(
      "ns for one step of one domain\n   N   parts    hand  odeint  hand/parts  odeint/parts\n");
  for (const int degree : {16, 24, 32, 64}) {
    const double parts = cost("parts", degree, ring);
    const double hand = cost("hand", degree, ring);
    const double odeint = cost("odeint", degree, ring);
    std::printf("%4d %7.0f %7.0f %7.0f %11.2f %13.2f\n", degree, parts, hand, odeint, hand / parts,
                odeint / parts);
  }
  std::printf("\ndomains   parts  against 10 domains (N = 32)\n");
  for (const int domains : {10, 100, 1000}) {
    std::printf("%7d %7.0f %7.2f\n", domains, cost("parts", 32, domains),
                cost("parts", 32, domains) / cost("parts", 32, 10));
  }
  std::printf("\nwhat each adds to a step, at N = 16\n");
  for (const char* wall : {"Dirichlet", "Reflecting", "Relation"}) {
    std::printf("%12s %5.1f %%\n", wall, 100 * (best(wall) / best("open") - 1));
  }
  for (const char* extra : {"a variable", "a tolerance"}) {
    std::printf("%12s %5.1f %%\n", extra, 100 * (best(extra) / best("ring") - 1));
  }
}
