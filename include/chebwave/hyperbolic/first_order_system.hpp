/// \file
/// An equation on a grid, as a system of ordinary differential equations.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "chebwave/hyperbolic/detail/end_conditions.hpp"
#include "chebwave/hyperbolic/detail/right_hand_side.hpp"

namespace chebwave {
namespace detail {
/// Marks the library's own operator(), so that one in a derived struct can be told from it.
struct LibraryCall {};
}  // namespace detail

/// ∂t u + A ∂x u = s, collocated on a grid whose domains are joined by penalties. See equation.hpp
/// for what an equation holds.
///
/// A state is an Eigen array. Its rows run over domains, then fields, then nodes, and last over the
/// equation's variables. Each column is a solution of its own, and all columns advance together. A
/// system never changes, copies are cheap, and threads can share one.
template <class Equation, class GridType>
class FirstOrderHyperbolicSystem {
  using Traits = detail::EquationTraits<Equation, typename GridType::Real>;
  using Problem = detail::Problem<Equation, GridType>;

 public:
  using Grid = GridType;                         ///< A MultiDomainGrid.
  using Real = typename Grid::Real;              ///< The type of x and t.
  using Scalar = typename Traits::Scalar;        ///< The type of the fields.
  using State = Array<Scalar>;                   ///< All values at one time.
  static constexpr int fields = Traits::fields;  ///< The number of unknowns, or `dynamic`.

  /// The same kind of end on both sides; see boundaries.hpp.
  template <class... Values, class End>
  FirstOrderHyperbolicSystem(Equation equation, Grid grid,
                             const PenaltyInterface<Values...>& interface, const End& ends)
      : FirstOrderHyperbolicSystem(std::move(equation), std::move(grid), interface, ends, ends) {}

  /// Throws InvalidInput if a principal part that depends on neither u nor t is not hyperbolic, or
  /// if a wall does not suit it. Any other is checked by evolve().
  template <class... Values, class Left, class Right>
  FirstOrderHyperbolicSystem(Equation equation, Grid grid,
                             const PenaltyInterface<Values...>& interface, const Left& left,
                             const Right& right) {
    static_assert(std::is_same_v<Left, Periodic> == std::is_same_v<Right, Periodic>,
                  "if one end is Periodic, both must be");
    static_assert(!std::is_same_v<Right, Origin>, "only the left end can be an Origin");
    const auto count = Traits::count(equation);
    Conditions conditions{interface.options,
                          detail::EdgeSources<Scalar>(static_cast<std::size_t>(grid.size()) + 1)};
    conditions.ends = {detail::EndReader(count, conditions.sources.front())(left),
                       detail::EndReader(count, conditions.sources.back())(right)};
    std::apply([&](const auto&... jumps) { (add_jump(conditions, count, jumps), ...); },
               interface.jumps);
    if constexpr (Traits::moves_edges) {
      detail::require(!grid.moves(),
                      "the equation has `move_edges`, so the grid must not be moving() too");
      grid = grid.moving([](const Real& /*t*/, auto /*edges*/) {
        throw InvalidInput("these edges follow the state; use a Solution, or system.grid_at(u, t)");
      });
    }
    problem_ = std::make_shared<const Problem>(std::move(equation), std::move(grid),
                                               std::move(conditions));
    // The system may not exist at t = 0.
    if constexpr (!Traits::quasilinear && !Traits::follows_state) {
      if (!problem_->varies()) check_at_rest();
    }
  }

  /// The grid. If the equation has `move_edges`, only grid_at() knows where its nodes are.
  [[nodiscard]] const Grid& grid() const { return problem_->grid; }
  /// The grid as it stands for a state at time t, with its edges held there.
  [[nodiscard]] Grid grid_at(const State& u, const Real& t) const {
    check(u);
    if (!grid().moves()) return grid();
    std::vector<Edge<Real>> held;
    problem_->edges_at(problem_->view(u.data(), u.cols()), t, held);
    return grid().moving([held](const Real& /*t*/, auto edges) {
      std::copy(held.begin(), held.end(), edges.begin());
    });
  }
  /// The equation.
  [[nodiscard]] const Equation& equation() const { return problem_->equation; }
  /// The number of rows of a state.
  [[nodiscard]] Eigen::Index size() const { return problem_->rows.size(); }
  /// The number of unknowns, whenever it was chosen.
  [[nodiscard]] int field_count() const { return Traits::count(equation()); }

  /// The row of a state that holds one field at one node of a domain.
  [[nodiscard]] Eigen::Index row(int field, int domain, int node = 0) const {
    detail::require(field >= 0 && field < field_count(), "there is no field ", field,
                    "; they are 0 to ", field_count() - 1);
    detail::require(domain >= 0 && domain < grid().size(), "there is no domain ", domain,
                    "; they are 0 to ", grid().size() - 1);
    const int nodes = grid().domain(domain).size();
    detail::require(node >= 0 && node < nodes, "domain ", domain, " has no node ", node,
                    "; they are 0 to ", nodes - 1);
    return problem_->rows.first_row(domain) + field * nodes + node;
  }

  /// One field in one domain: a view into the state, with a row for each node.
  template <class AnyState>
  [[nodiscard]] auto view(AnyState& u, int field, int domain) const {
    check(u);
    const Eigen::Index first = row(field, domain);
    return u.middleRows(first, grid().domain(domain).size());
  }

  /// The equation's own variables: a view into the state, with a row for each.
  template <class AnyState>
  [[nodiscard]] auto variables(AnyState& u) const {
    check(u);
    return u.bottomRows(problem_->rows.variables);
  }

  /// A state of zeros, with `batch` columns.
  [[nodiscard]] State zeros(Eigen::Index batch = 1) const {
    detail::require(batch >= 1, "the batch is ", batch, " but must be 1 or more");
    return State::Zero(size(), batch);
  }

  /// The state whose fields are values(x), values(x, column) or, where the two sides of an edge
  /// differ, values(x, column, domain). A moving grid is taken at time t. The equation's variables
  /// are `start` in every column, or zero.
  template <class Values>
  [[nodiscard]] State sample(const Values& values, Eigen::Index batch = 1, const Real& t = 0,
                             const std::vector<Scalar>& start = {}) const {
    State u = zeros(batch);
    const detail::StateRows& rows = problem_->rows;
    detail::require(start.empty() || std::ssize(start) == rows.variables, "there are ",
                    start.size(), " values for ", rows.variables, " variables");
    for (Eigen::Index n = 0; n < std::ssize(start) * batch; ++n) {
      u.data()[rows.first_variable() * batch + n] = start.data()[n / batch];
    }
    const Column<Real> nodes = grid_at(u, t).nodes(t);
    const auto count = Traits::count(equation());
    for (int d = 0; d < grid().size(); ++d) {
      for (int i = 0; i < grid().domain(d).size(); ++i) {
        const Real& x = nodes[grid().first_node(d) + i];
        for (int column = 0; column < batch; ++column) {
          const auto here = detail::fields_from<Scalar>(count, values, x, column, d);
          for (int f = 0; f < count; ++f) u(row(f, d, i), column) = here.data()[f];
        }
      }
    }
    return u;
  }

  /// Writes ∂t u at fixed nodes. This is the signature that Boost.Odeint calls, and any contiguous
  /// container in the order of a State will do. The library's own steppers do better with
  /// time-dependent jumps and boundary values, which they form consistently with each stage.
  template <class In, class Out>
  void operator()(const In& u, Out& rates, const Real& t) const {
    const auto count = static_cast<Eigen::Index>(u.size());
    detail::require(count > 0 && count % size() == 0 && std::cmp_equal(rates.size(), count),
                    "a state and its rates must hold a multiple of ", size(), " numbers, not ",
                    count, " and ", rates.size());
    thread_local std::optional<detail::RightHandSide<Equation, Grid>> cached;
    if (!cached || cached->problem() != problem_.get() || cached->batch() != count / size()) {
      check_batch(count / size());
      cached.emplace(problem_, count / size(), 3, t);
    }
    for (auto& end : cached->ends()) end.memory() = {};  // one call knows nothing of the last
    // The step only serves to differentiate the jump of a field of zero speed.
    const Real step = std::cbrt(detail::epsilon<Real>()) * (grid().edge(1) - grid().edge(0));
    const Fields<3, Real> weights{1, 0, 0};
    cached->begin_step(t, step);
    cached->evaluate({t, step, weights}, u.data(), rates.data(), [](auto...) {});
  }

  /// Throws InvalidInput unless u has the rows of a state.
  template <class AnyState>
  void check(const AnyState& u) const {
    detail::require(u.rows() == size() && u.cols() >= 1, "the state is ", u.rows(), " by ",
                    u.cols(), " but this system needs ", size(),
                    " rows; make it with sample() or zeros()");
    check_batch(u.cols());
  }

  /// \cond
  /// For the library's steppers and solvers; not part of the interface.
  friend const std::shared_ptr<const Problem>& problem_of(
      const FirstOrderHyperbolicSystem& system) {
    return system.problem_;
  }
  explicit FirstOrderHyperbolicSystem(std::shared_ptr<const Problem> problem)
      : problem_(std::move(problem)) {}
  void operator()(detail::LibraryCall /*mark*/) const {}
  /// \endcond

 private:
  using Conditions = typename Problem::Conditions;

  static void check_batch(Eigen::Index batch) {
    detail::require(batch == 1 || !Traits::follows_state, "the state has ", batch,
                    " columns, but an equation with `moment(now)` or `move_edges` takes one");
  }

  template <class Values>
  static void add_jump(Conditions& conditions, detail::Extent<fields> count,
                       const Jump<Values>& jump) {
    const auto last = static_cast<int>(conditions.sources.size()) - 2;
    detail::require(jump.edge >= 1 && jump.edge <= last, "a jump is at edge ", jump.edge,
                    " but must be at an interior edge, 1 to ", last);
    auto& source = conditions.sources[static_cast<std::size_t>(jump.edge)];
    detail::require(!source, "edge ", jump.edge, " has two jumps; give their sum as one");
    source = detail::edge_source<Scalar>(count, jump.values);
  }

  void check_at_rest() const {
    using Layout = detail::Nodes<Equation, Grid>;
    const Layout nodes(*problem_, 0);
    for (int d = 0; d < (Traits::constant ? 1 : grid().size()); ++d) {
      const auto patch = nodes.patch(grid(), d);
      for (int i = 0; i < (Traits::constant ? 1 : patch.size); ++i) {
        detail::require(std::isfinite(Layout::waves_at(equation(), patch, i, {}).fastest),
                        "the principal part is not finite at x = ", patch.place(i).x);
      }
    }
    const State u = zeros();
    const auto state = nodes.with_calculus(problem_->view(u.data(), 1));
    for (const bool is_left : {true, false}) {
      if (!problem_->rows.periodic)
        detail::EndCoupling(*problem_, is_left, 1, 2).check(nodes, state);
    }
  }

  std::shared_ptr<const Problem> problem_;
};

}  // namespace chebwave
