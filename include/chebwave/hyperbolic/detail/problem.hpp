/// \file
/// Everything that defines a semi-discrete system.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "chebwave/hyperbolic/boundaries.hpp"
#include "chebwave/hyperbolic/detail/characteristics.hpp"
#include "chebwave/hyperbolic/detail/stage_data.hpp"
#include "chebwave/hyperbolic/equation.hpp"
#include "chebwave/hyperbolic/penalty_interface.hpp"

namespace chebwave::detail {

enum class EndKind { periodic, outgoing, prescribed, relation, mirror, origin };

/// What a relation depends on, beside the fields at its end.
enum class Reads { nothing, time, state };

template <int Count, class Scalar>
struct EndCondition {
  /// Writes as many residuals as there is room for, one for each field, and returns their number.
  using Residuals =
      std::function<int(const Vector<Count, Scalar>&, const Instant<Scalar>&, Scalar*)>;

  EndKind kind = EndKind::periodic;
  Residuals residuals{};
  Reads reads = Reads::nothing;
  bool linear = false;             // known to be so, with constant factors
  std::vector<Parity> parities{};  // of a mirror or an origin
};

/// What the edges impose, which does not depend on the degrees.
template <int Count, class Scalar>
struct EdgeConditions {
  PenaltyOptions options;
  EdgeSources<Scalar> sources;  // jumps, and at the ends prescribed values
  std::array<EndCondition<Count, Scalar>, 2> ends{};

  [[nodiscard]] bool periodic() const { return ends[0].kind == EndKind::periodic; }
  [[nodiscard]] bool read_state() const {
    return ends[0].reads == Reads::state || ends[1].reads == Reads::state ||
           std::any_of(sources.begin(), sources.end(),
                       [](const auto& source) { return bool(source.of_state); });
  }
};

/// It never changes once it is built.
template <class Equation, class Grid>
struct Problem {
  using Real = typename Grid::Real;
  using Traits = EquationTraits<Equation, Real>;
  using Scalar = typename Traits::Scalar;
  using Conditions = EdgeConditions<Traits::fields, Scalar>;

  Problem(Equation law, Grid domains, Conditions given)
      : equation(std::move(law)), grid(std::move(domains)), conditions(std::move(given)) {
    for (int d = 0; d <= grid.size(); ++d) rows.first_node.push_back(grid.first_node(d));
    rows.fields = Traits::count(equation);
    rows.periodic = conditions.periodic();
    if constexpr (Traits::has_variables) rows.variables = static_cast<int>(equation.variables);
    require(rows.fields >= 1 && rows.variables >= 0, "the equation has ", rows.fields,
            " fields and ", rows.variables, " variables; it needs a field at least");
    if (Traits::follows_state || Traits::has_variables || conditions.read_state()) {
      calculus.emplace(grid.moving({}));
    }
  }

  /// Whether any part is handed an Instant, through which it can reach any row of the state.
  [[nodiscard]] bool reads_state() const { return calculus.has_value(); }
  /// Whether the nodes or their coefficients change during a run.
  [[nodiscard]] bool varies() const { return Traits::varies_in_time || grid.moves(); }

  [[nodiscard]] StateView<Scalar> view(const Scalar* u, Eigen::Index batch) const {
    return {&rows, u, u ? u + rows.first_variable() * batch : nullptr, batch};
  }

  /// The edges of a state at time t.
  void edges_at(const StateView<Scalar>& state, const Real& t,
                std::vector<Edge<Real>>& edges) const {
    if constexpr (Traits::moves_edges) {
      edges.resize(static_cast<std::size_t>(grid.size()) + 1);
      for (int e = 0; e <= grid.size(); ++e) edges.data()[e] = {grid.edge(e), Real(0)};
      equation.move_edges(Instant<Scalar>(state, t, 0), std::span(edges));
      for (std::size_t e = 0; e + 1 < edges.size(); ++e) {
        if (!(edges[e].x < edges[e + 1].x)) {
          throw BadState(text("edges ", e, " and ", e + 1, " are at ", edges[e].x, " and ",
                              edges[e + 1].x, "; `move_edges` must keep them in order"));
        }
      }
    } else {
      grid.edges_at(t, edges);
    }
  }

  Equation equation;
  Grid grid;
  Conditions conditions;
  StateRows rows;
  std::optional<Calculus<Real>> calculus;  // on the grid as it was built
};

}  // namespace chebwave::detail
