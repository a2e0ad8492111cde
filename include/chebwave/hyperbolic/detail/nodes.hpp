/// \file
/// An equation laid out on a grid: where each value is stored, and what the equation sees there.
#pragma once

#include <bit>
#include <utility>
#include <vector>

#include "chebwave/hyperbolic/detail/problem.hpp"
#include "chebwave/hyperbolic/detail/vector_loops.hpp"
#include "chebwave/hyperbolic/multi_domain_grid.hpp"

namespace chebwave::detail {

/// The edges of a grid and the coefficients of an equation, at one time.
template <class Equation, class Grid>
class Nodes {
 public:
  using Real = typename Grid::Real;
  using Traits = EquationTraits<Equation, Real>;
  using Scalar = typename Traits::Scalar;
  using Values = typename Traits::Values;
  using Coefficients = typename Traits::Coefficients;
  static constexpr int fields = Traits::fields;
  /// Real unless the principal part is complex.
  using Entry =
      std::conditional_t<is_complex<typename Traits::Principal::value_type>, Scalar, Real>;
  using Operator = std::conditional_t<Traits::diagonal, DiagonalMatrix<Real, fields>,
                                      SmallMatrix<Entry, fields>>;

  /// One domain, with everything that its inner loops read close at hand.
  struct Patch {
    int domain;
    int size;
    Eigen::Index first;
    const Real* positions;
    const Real* velocities;
    const Real* scales;
    const Coefficients* stored;

    [[nodiscard, gnu::always_inline]] Place<Real> place(Eigen::Index i) const {
      return {positions[i], domain, velocities[i]};
    }
    [[nodiscard, gnu::always_inline]] typename Traits::Site site(Eigen::Index i) const {
      if constexpr (Traits::moment_reads_state) {
        return {place(i), first + i};
      } else {
        return place(i);
      }
    }
    [[nodiscard, gnu::always_inline]] decltype(auto) coefficients(Eigen::Index i) const {
      if constexpr (Traits::has_coefficients) {
        return stored[i];  // by reference: copying a struct stops GCC's vectoriser
      } else {
        return place(i);
      }
    }
    /// Becomes the next domain, if that has the same size.
    [[gnu::always_inline]] void advance() {
      ++domain;
      first += size;
      for (const Real** row : {&positions, &velocities, &scales}) *row += size;
      if constexpr (Traits::has_coefficients) stored += size;
    }
    /// dξ/dx.
    [[nodiscard, gnu::always_inline]] const Real& scale(Eigen::Index i) const { return scales[i]; }
  };

  /// If the nodes follow the state, they have no places until move_to() is called.
  Nodes(const Problem<Equation, Grid>& problem, const Real& t)
      : geometry_(3, problem.grid.node_count()),
        coefficients_(Traits::has_coefficients ? static_cast<std::size_t>(geometry_.cols()) : 0),
        calculus_(problem.calculus) {
    if constexpr (!Traits::follows_state) move_to(problem, problem.view(nullptr, 1), t);
  }

  /// A state, with the calculus of these nodes.
  [[nodiscard]] StateView<Scalar> with_calculus(StateView<Scalar> state) const {
    state.calculus = calculus_ ? &*calculus_ : nullptr;
    return state;
  }

  [[gnu::noinline]] void move_to(const Problem<Equation, Grid>& problem,
                                 const StateView<Scalar>& state, const Real& t) {
    const Grid& grid = problem.grid;
    problem.edges_at(state, t, edges_);
    for (int d = 0; d < grid.size(); ++d) {
      if (!earlier_edges_.empty() && !has_moved(d) && !has_moved(d + 1)) continue;
      place_nodes(grid, d);
      if constexpr (!Traits::varies_in_time) evaluate(problem.equation, patch(grid, d), {});
    }
    earlier_edges_ = edges_;
    if (calculus_ && grid.moves()) {
      CalculusParts<Real>::move(*calculus_, &geometry_(0, 0), &geometry_(2, 0));
    }
    if constexpr (Traits::varies_in_time) {
      const StateView<Scalar> placed = with_calculus(state);
      const Moment now = Traits::moment(problem.equation, {placed, t, 0});
      for (int d = 0; d < grid.size(); ++d) evaluate(problem.equation, patch(grid, d), &now);
    }
  }

  [[nodiscard, gnu::always_inline]] Patch patch(const Grid& grid, int d) const {
    const Eigen::Index first = grid.first_node(d);
    return {d,
            grid.domain(d).size(),
            first,
            &geometry_(0, first),
            &geometry_(1, first),
            &geometry_(2, first),
            Traits::has_coefficients ? coefficients_.data() + first : nullptr};
  }

  /// A − ẋ at node i: the principal part as the moving node sees it.
  static Operator principal(const Equation& equation, const Patch& patch, int i, const Values& u) {
    const auto a = Traits::principal(equation, patch.coefficients(i), u);
    const Real velocity = patch.place(i).velocity;
    if constexpr (Traits::diagonal) {
      Operator speeds(Traits::count(equation));
      for (int f = 0; f < speeds.size; ++f) speeds.entries.data()[f] = a.data()[f] - velocity;
      return speeds;
    } else {
      return Operator::from(a, Traits::count(equation)).plus(-velocity);
    }
  }

  /// Its characteristics.
  static Characteristics<Operator> split(const Equation& equation, const Patch& patch, int i,
                                         const Values& u, double slow) {
    return characteristics(principal(equation, patch, i, u), static_cast<double>(patch.place(i).x),
                           slow);
  }

  /// Their speeds alone.
  static Waves waves_at(const Equation& equation, const Patch& patch, int i, const Values& u) {
    return waves(principal(equation, patch, i, u), static_cast<double>(patch.place(i).x));
  }

 private:
  using Moment = typename Traits::Moment;

  /// Compilers do not vectorise a loop that stores structs. So where the coefficients change at
  /// every stage, each run of nodes is computed member by member and then put together.
  void evaluate(const Equation& equation, const Patch& here, const Moment* now) {
    [[maybe_unused]] Coefficients* out =
        coefficients_.data() + (Traits::has_coefficients ? here.first : 0);
    constexpr std::size_t bytes = sizeof(Coefficients);
    constexpr std::size_t members = bytes / sizeof(Real);
    if constexpr (Traits::varies_in_time && vectorised<Real> && members > 1 &&
                  std::is_trivially_copyable_v<Coefficients> && bytes % sizeof(Real) == 0) {
      using Members = std::array<Real, members>;
      for_each_run<Real>(Eigen::Index{here.size}, [&](Eigen::Index first,
                                                      auto width) CHEBWAVE_INLINE {
        std::array<Fields<lanes<Real>, Real>, members> run;
        for_each_lane(width, [&](Eigen::Index lane) CHEBWAVE_INLINE {
          const auto values =
              std::bit_cast<Members>(Traits::coefficients(equation, here.site(first + lane), now));
          for (std::size_t k = 0; k < members; ++k) run[k].data()[lane] = values[k];
        });
        for (int lane = 0; lane < width; ++lane) {
          Members values;
          for (std::size_t k = 0; k < members; ++k) values[k] = run[k].data()[lane];
          out[first + lane] = std::bit_cast<Coefficients>(values);
        }
      });
    } else if constexpr (Traits::has_coefficients) {
      for_each_index<Real>(here.size, [&](Eigen::Index i) CHEBWAVE_INLINE {
        out[i] = Traits::coefficients(equation, here.site(i), now);
      });
    }
  }

  [[nodiscard]] bool has_moved(int e) const {
    const Edge<Real>& now = edges_.data()[e];
    const Edge<Real>& before = earlier_edges_.data()[e];
    return now.x != before.x || now.velocity != before.velocity;
  }

  void place_nodes(const Grid& grid, int d) {
    const Edge<Real> left = edges_.data()[d];
    const Edge<Real> right = edges_.data()[d + 1];
    const Real inverse_width = 1 / (right.x - left.x);
    const Real* fractions = &grid.fractions()[grid.first_node(d)];
    const Real* stretches = &grid.stretches()[grid.first_node(d)];
    Real* out = &geometry_(0, grid.first_node(d));
    const Eigen::Index pitch = geometry_.cols();
    for_each_index<Real>(grid.domain(d).size(), [&](Eigen::Index i) CHEBWAVE_INLINE {
      const Real s = fractions[i];
      out[i] = (1 - s) * left.x + s * right.x;
      out[pitch + i] = (1 - s) * left.velocity + s * right.velocity;
      out[2 * pitch + i] = stretches[i] * inverse_width;
    });
  }

  std::vector<Edge<Real>> edges_;
  std::vector<Edge<Real>> earlier_edges_;
  Array<Real> geometry_;  // rows of x, dx/dt and dξ/dx
  std::vector<Coefficients> coefficients_;
  std::optional<Calculus<Real>> calculus_;
};

}  // namespace chebwave::detail
