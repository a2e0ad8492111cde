/// \file
/// Where an equation is evaluated, and where an edge is.
#pragma once

#include "chebwave/core/scalar.hpp"

namespace chebwave {

/// A node, as an equation sees it.
template <class Real = double>
struct Place {
  Real x;         ///< Its position.
  int domain;     ///< Its domain, which tells the two sides of an edge apart.
  Real velocity;  ///< dx/dt of the node. The library accounts for it; few equations need it.
};

/// A Place with its row in the columns of an Instant, for an equation that has `moment(now)`.
template <class Real = double>
struct Node : Place<Real> {
  Eigen::Index index;  ///< Counts the nodes of all domains, from the left.
};

/// Where an edge is and how fast it moves.
template <class Real = double>
struct Edge {
  Real x;           ///< Its position.
  Real velocity{};  ///< dx/dt.
};

}  // namespace chebwave
