/// \file
/// The node at one end of a domain.
#pragma once

#include "chebwave/hyperbolic/detail/edge_rule.hpp"
#include "chebwave/hyperbolic/detail/nodes.hpp"

namespace chebwave::detail {

template <int Count>
struct EdgeSide {
  [[no_unique_address]] Extent<Count> fields;
  int domain = 0;
  int node = 0;
  Eigen::Index first = 0;       // where its first field is in a state
  Eigen::Index pitch = 0;       // and how far it is from there to the next
  Eigen::Index correction = 0;  // where its correction is: by domain, end, field and column

  static EdgeSide of_domain(const StateRows& rows, int d, bool last, Eigen::Index batch) {
    const auto node = static_cast<int>(last ? rows.nodes(d) - 1 : 0);
    return {Extent<Count>(rows.fields),
            d,
            node,
            (rows.first_row(d) + node) * batch,
            rows.nodes(d) * batch,
            (2 * d + (last ? 1 : 0)) * rows.fields * batch};
  }

  template <class Scalar>
  [[nodiscard, gnu::always_inline]] auto of(const Scalar* u, Eigen::Index column) const {
    return gather(fields, u + first + column, pitch);
  }

  /// The characteristics here, and the strength τ of the penalty. Speeds up to `slow` count as
  /// zero.
  template <class Equation, class Grid>
  [[nodiscard]] auto waves(const Problem<Equation, Grid>& problem,
                           const Nodes<Equation, Grid>& nodes,
                           const typename Nodes<Equation, Grid>::Values& u, double slow = 0) const {
    using Real = typename Grid::Real;
    const auto patch = nodes.patch(problem.grid, domain);
    const Real strength = Real(0.5 * patch.size * (patch.size - 1)) * patch.scale(node);
    return std::pair{Nodes<Equation, Grid>::split(problem.equation, patch, node, u, slow),
                     strength};
  }
};

template <class Values>
[[gnu::always_inline]] inline Values mean(Values a, const Values& b) {
  using Real = RealOf<typename Values::value_type>;
  for (int f = 0; f < static_cast<int>(a.size()); ++f)
    a.data()[f] = (a.data()[f] + b.data()[f]) / Real(2);
  return a;
}

}  // namespace chebwave::detail
