/// \file
/// An equation on a grid, as a system of ordinary differential equations.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "chebwave/hyperbolic/boundaries.hpp"
#include "chebwave/hyperbolic/detail/right_hand_side.hpp"

namespace chebwave {

/// ∂t u + A ∂x u = s, collocated on a grid whose domains are joined by penalties. See equation.hpp
/// for what an equation holds.
///
/// A state is an Eigen array. Its rows run over domains, then fields, then nodes; each column is a
/// solution of its own, and all columns advance together. A system never changes, copies are
/// cheap, and threads can share one.
template <class Equation, class GridType>
class FirstOrderHyperbolicSystem {
  using Traits = detail::EquationTraits<Equation, typename GridType::Real>;
  using Problem = detail::Problem<Equation, GridType>;

 public:
  using Grid = GridType;                         ///< A MultiDomainGrid.
  using Real = typename Grid::Real;              ///< The type of x and t.
  using Scalar = typename Traits::Scalar;        ///< The type of the fields.
  using State = Array<Scalar>;                   ///< All values at one time.
  static constexpr int fields = Traits::fields;  ///< The number of unknowns.

  /// The same kind of end on both sides: Outgoing, Prescribed or Periodic.
  template <class... Values, class End>
  FirstOrderHyperbolicSystem(Equation equation, Grid grid,
                             const PenaltyInterface<Values...>& interface, const End& ends)
      : FirstOrderHyperbolicSystem(std::move(equation), std::move(grid), interface, ends, ends) {}

  /// Throws InvalidInput if a principal part that depends on neither u nor t is not hyperbolic.
  /// Any other is checked by evolve().
  template <class... Values, class Left, class Right>
  FirstOrderHyperbolicSystem(Equation equation, Grid grid,
                             const PenaltyInterface<Values...>& interface, const Left& left,
                             const Right& right) {
    static_assert(std::is_same_v<Left, Periodic> == std::is_same_v<Right, Periodic>,
                  "if one end is Periodic, both must be");
    const auto edges = static_cast<std::size_t>(grid.size()) + 1;
    Problem problem{std::move(equation), std::move(grid), interface.options,
                    std::vector(edges, detail::EdgeKind::interface),
                    std::vector<detail::EdgeData<Scalar>>(edges)};
    set_end(problem, 0, left);
    set_end(problem, edges - 1, right);
    std::apply([&](const auto&... jumps) { (add_jump(problem, jumps), ...); }, interface.jumps);
    if constexpr (!Traits::quasilinear) check_hyperbolic(problem);
    problem_ = std::make_shared<const Problem>(std::move(problem));
  }

  /// The grid.
  [[nodiscard]] const Grid& grid() const { return problem_->grid; }
  /// The equation.
  [[nodiscard]] const Equation& equation() const { return problem_->equation; }
  /// The number of rows of a state.
  [[nodiscard]] Eigen::Index size() const { return fields * grid().node_count(); }

  /// The row of a state that holds one field at one node of a domain.
  [[nodiscard]] Eigen::Index row(int field, int domain, int node = 0) const {
    detail::require(field >= 0 && field < fields, "there is no field ", field, "; they are 0 to ",
                    fields - 1);
    detail::require(domain >= 0 && domain < grid().size(), "there is no domain ", domain,
                    "; they are 0 to ", grid().size() - 1);
    const int nodes = grid().domain(domain).size();
    detail::require(node >= 0 && node < nodes, "domain ", domain, " has no node ", node,
                    "; they are 0 to ", nodes - 1);
    return fields * grid().first_node(domain) + field * nodes + node;
  }

  /// One field in one domain: a view into the state, with a row for each node.
  template <class AnyState>
  [[nodiscard]] auto view(AnyState& u, int field, int domain) const {
    check(u);
    const Eigen::Index first = row(field, domain);
    return u.middleRows(first, grid().domain(domain).size());
  }

  /// A state of zeros, with `batch` columns.
  [[nodiscard]] State zeros(Eigen::Index batch = 1) const {
    detail::require(batch >= 1, "the batch is ", batch, " but must be 1 or more");
    return State::Zero(size(), batch);
  }

  /// The state whose fields are values(x), values(x, column) or, where the two sides of an edge
  /// differ, values(x, column, domain). A moving grid is taken at time t.
  template <class Values>
  [[nodiscard]] State sample(const Values& values, Eigen::Index batch = 1,
                             const Real& t = 0) const {
    State u = zeros(batch);
    const Column<Real> nodes = grid().nodes(t);
    for (int d = 0; d < grid().size(); ++d) {
      for (int i = 0; i < grid().domain(d).size(); ++i) {
        const Real& x = nodes[grid().first_node(d) + i];
        for (int column = 0; column < batch; ++column) {
          const auto here = detail::fields_from<fields, Scalar>(values, x, column, d);
          for (int f = 0; f < fields; ++f) u(row(f, d, i), column) = here.data()[f];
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
      cached.emplace(problem_, count / size(), 3, t);
    }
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
  }

  /// \cond
  /// For the library's steppers and solvers; not part of the interface.
  friend const std::shared_ptr<const Problem>& problem_of(
      const FirstOrderHyperbolicSystem& system) {
    return system.problem_;
  }
  /// \endcond

 private:
  static void set_end(Problem& /*problem*/, std::size_t /*edge*/, Periodic /*end*/) {}
  static void set_end(Problem& problem, std::size_t edge, Outgoing /*end*/) {
    problem.kinds[edge] = detail::EdgeKind::outgoing;
  }
  template <class Values>
  static void set_end(Problem& problem, std::size_t edge, const Prescribed<Values>& end) {
    problem.kinds[edge] = detail::EdgeKind::prescribed;
    problem.data[edge] = detail::edge_data<fields, Scalar>(end.values);
  }

  template <class Values>
  static void add_jump(Problem& problem, const Jump<Values>& jump) {
    detail::require(jump.edge >= 1 && jump.edge < problem.grid.size(), "a jump is at edge ",
                    jump.edge, " but must be at an interior edge, 1 to ", problem.grid.size() - 1);
    auto& data = problem.data[static_cast<std::size_t>(jump.edge)];
    detail::require(!data, "edge ", jump.edge, " has two jumps; give their sum as one");
    data = detail::edge_data<fields, Scalar>(jump.values);
  }

  static void check_hyperbolic(const Problem& problem) {
    using Layout = detail::Nodes<Equation, Grid>;
    // The system may not exist at t = 0.
    if (Layout::vary(problem.grid)) return;
    const Layout nodes(problem.equation, problem.grid, 0);
    for (int d = 0; d < (Traits::constant ? 1 : problem.grid.size()); ++d) {
      const auto patch = nodes.patch(problem.grid, d);
      for (int i = 0; i < (Traits::constant ? 1 : patch.size); ++i) {
        detail::require(std::isfinite(Layout::waves_at(problem.equation, patch, i, {}).fastest),
                        "the principal part is not finite at x = ", patch.place(i).x);
      }
    }
  }

  std::shared_ptr<const Problem> problem_;
};

}  // namespace chebwave
