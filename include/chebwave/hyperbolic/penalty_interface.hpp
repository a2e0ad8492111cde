/// \file
/// How neighbouring domains are joined, and the jumps that stand for point sources.
#pragma once

#include <tuple>
#include <utility>

namespace chebwave {

/// How fields of zero speed, such as the paper's ψ, are tied across an interface.
enum class Coupling {
  averaged,  ///< Both sides take a mean of their two rates.
  penalty    ///< Each side is drawn to the other, at the price of a step four times shorter.
};

/// Where in a domain its penalty acts.
enum class PenaltyShape {
  /// On the Legendre–Lobatto cardinal function of the end (Don and Gottlieb, 1994). It is energy
  /// stable, allows a longer step, and gives far more digits at the edges.
  legendre,
  /// On the end node alone, as in the paper.
  nodal
};

/// Options of PenaltyInterface.
struct PenaltyOptions {
  Coupling coupling = Coupling::averaged;       ///< For fields of zero speed.
  PenaltyShape shape = PenaltyShape::legendre;  ///< For all fields.
};

/// A point source: the fields right of an interior edge exceed those left of it by `values`.
template <class Values>
struct Jump {
  int edge;  ///< The index of the edge; see MultiDomainGrid::edge_index().
  /// `(t)` or `(t, column)`, returning the jump of all fields. It is sampled within each step, to
  /// give every stage consistent data. A source that knows its own derivatives may take
  /// `(t, step, EdgeSeries)` instead, which is faster and exact. One that depends on the state
  /// takes `(const Instant<Scalar>& now)`.
  Values values;
};
/// Deduces the callable.
template <class Values>
Jump(int, Values) -> Jump<Values>;

/// Joins domains by penalties on the characteristic fields that enter them. With
/// d = u_right − u_left − jump and τ = N(N + 1)/h, the left domain gains −τA⁻d and the right −τA⁺d.
template <class... Values>
struct PenaltyInterface {
  /// The default options, and any jumps.
  explicit PenaltyInterface(Jump<Values>... sources) : jumps(std::move(sources)...) {}
  /// These options, and any jumps.
  explicit PenaltyInterface(PenaltyOptions chosen, Jump<Values>... sources)
      : options(chosen), jumps(std::move(sources)...) {}

  PenaltyOptions options;             ///< The same at every interface.
  std::tuple<Jump<Values>...> jumps;  ///< At most one for each edge.
};

}  // namespace chebwave
