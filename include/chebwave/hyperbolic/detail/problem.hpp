/// \file
/// Everything that defines a semi-discrete system.
#pragma once

#include <vector>

#include "chebwave/hyperbolic/detail/nodes.hpp"
#include "chebwave/hyperbolic/edge_data.hpp"
#include "chebwave/hyperbolic/penalty_interface.hpp"

namespace chebwave::detail {

enum class EdgeKind { interface, prescribed, outgoing };

/// It never changes once it is built.
template <class Equation, class Grid>
struct Problem {
  using Scalar = typename Nodes<Equation, Grid>::Scalar;

  Equation equation;
  Grid grid;
  PenaltyOptions options;
  std::vector<EdgeKind> kinds;         // for each edge; both ends are interfaces if periodic
  std::vector<EdgeData<Scalar>> data;  // for each edge; empty where there is none
};

}  // namespace chebwave::detail
