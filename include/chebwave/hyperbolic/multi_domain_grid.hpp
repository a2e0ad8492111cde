/// \file
/// Domains laid end to end.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "chebwave/hyperbolic/maps.hpp"
#include "chebwave/hyperbolic/place.hpp"
#include "chebwave/spectral/chebyshev_domain.hpp"

namespace chebwave {

/// Domains of any widths and degrees between rising edges. Domain d lies between edges d and d + 1,
/// and both of its end nodes are exactly on them.
template <class DomainType>
class MultiDomainGrid {
 public:
  using Domain = DomainType;           ///< A ChebyshevDomain.
  using Real = typename Domain::Real;  ///< The real type.
  /// Sets the position and velocity at time t of each edge that moves. The others stay as built.
  using Motion = std::function<void(const Real& t, std::span<Edge<Real>> edges)>;

  /// The same degree in every domain.
  MultiDomainGrid(const Domain& domain, const std::vector<Real>& edges)
      : MultiDomainGrid(std::vector<Domain>(std::max<std::size_t>(edges.size(), 1) - 1, domain),
                        edges) {}

  /// A degree for each domain, with `ChebyshevDomain<dynamic>`.
  MultiDomainGrid(std::vector<Domain> domains, std::vector<Real> edges)
      : domains_(std::move(domains)), edges_(std::move(edges)), first_node_{0} {
    detail::require(edges_.size() >= 2, "a grid needs two edges or more, not ", edges_.size());
    detail::require(domains_.size() + 1 == edges_.size(), edges_.size(), " edges bound ",
                    edges_.size() - 1, " domains, not ", domains_.size());
    for (int d = 0; d < size(); ++d) {
      detail::require(edge(d) < edge(d + 1) && detail::is_finite(edge(d + 1) - edge(d)), "edges ",
                      d, " and ", d + 1, " are ", edge(d), " and ", edge(d + 1),
                      "; edges must be finite and rise");
      first_node_.push_back(first_node_.back() + domain(d).size());
    }
    fractions_.resize(node_count());
    stretches_.resize(node_count());
    for (int d = 0; d < size(); ++d) place_nodes(d, Identity{});
    maps_.resize(domains_.size());
  }

  /// This grid with a map, such as KosloffTalEzer, in one domain.
  template <class Map>
  [[nodiscard]] MultiDomainGrid mapped(int d, const Map& map) const {
    detail::require(d >= 0 && d < size(), "there is no domain ", d, "; they are 0 to ", size() - 1);
    MultiDomainGrid grid = *this;
    grid.set_map(d, map);
    return grid;
  }

  /// This grid with the same map in every domain.
  template <class Map>
  [[nodiscard]] MultiDomainGrid mapped(const Map& map) const {
    MultiDomainGrid grid = *this;
    for (int d = 0; d < size(); ++d) grid.set_map(d, map);
    return grid;
  }

  /// This grid with moving edges. Each domain stretches evenly between its two.
  [[nodiscard]] MultiDomainGrid moving(Motion motion) const {
    MultiDomainGrid grid = *this;
    grid.motion_ = std::move(motion);
    return grid;
  }

  /// This grid, with its maps and its motion, on other domains.
  template <class Other>
  [[nodiscard]] MultiDomainGrid<Other> with_domains(std::vector<Other> domains) const {
    MultiDomainGrid<Other> grid(std::move(domains), edges_);
    for (int d = 0; d < size(); ++d) {
      if (const auto& map = maps_[static_cast<std::size_t>(d)]) grid = grid.mapped(d, map);
    }
    return grid.moving(motion_);
  }

  /// The number of domains.
  [[nodiscard]] int size() const { return static_cast<int>(domains_.size()); }
  /// Domain d.
  [[nodiscard]] const Domain& domain(int d) const { return domains_[static_cast<std::size_t>(d)]; }
  /// Edge e, where the grid was built.
  [[nodiscard]] const Real& edge(int e) const { return edges_[static_cast<std::size_t>(e)]; }
  /// Whether the edges move.
  [[nodiscard]] bool moves() const { return static_cast<bool>(motion_); }
  /// The number of nodes. Each interior edge has two.
  [[nodiscard]] Eigen::Index node_count() const { return first_node_.back(); }
  /// How many nodes come before domain d.
  [[nodiscard]] Eigen::Index first_node(int d) const {
    return first_node_[static_cast<std::size_t>(d)];
  }
  /// How far across its domain each node lies, 0 to 1.
  [[nodiscard]] const Column<Real>& fractions() const { return fractions_; }
  /// dξ/dx times the domain's width at each node: 2 without a map.
  [[nodiscard]] const Column<Real>& stretches() const { return stretches_; }

  /// The index of the edge that was built at x.
  [[nodiscard]] int edge_index(const Real& x) const {
    const auto found = std::find(edges_.begin(), edges_.end(), x);
    detail::require(found != edges_.end(), "no edge lies at ", x, "; add one to the grid");
    return static_cast<int>(found - edges_.begin());
  }

  /// Writes the edges at time t, without allocating once `edges` has its size.
  void edges_at(const Real& t, std::vector<Edge<Real>>& edges) const {
    edges.resize(edges_.size());
    for (std::size_t e = 0; e < edges.size(); ++e) edges[e] = {edges_[e], Real(0)};
    if (!moves()) return;
    motion_(t, edges);
    for (std::size_t e = 0; e + 1 < edges.size(); ++e) {
      if (!(edges[e].x < edges[e + 1].x)) {
        throw RunFailure(detail::text("at t = ", t, " edges ", e, " and ", e + 1, " are at ",
                                      edges[e].x, " and ", edges[e + 1].x,
                                      "; the motion must keep them in order"));
      }
    }
  }

  /// The edges at time t.
  [[nodiscard]] std::vector<Edge<Real>> edges_at(const Real& t) const {
    std::vector<Edge<Real>> edges;
    edges_at(t, edges);
    return edges;
  }

  /// The positions of all nodes at time t.
  [[nodiscard]] Column<Real> nodes(const Real& t = 0) const {
    return over_nodes(t, [&](int, Eigen::Index node, const Real& left, const Real& right) {
      return (1 - fractions_[node]) * left + fractions_[node] * right;
    });
  }

  /// Quadrature weights of all nodes at time t: ∫ u dx = Σ weight · u.
  [[nodiscard]] Column<Real> weights(const Real& t = 0) const {
    return over_nodes(t, [&](int d, Eigen::Index node, const Real& left, const Real& right) {
      return domain(d).weights()[node - first_node(d)] * (right - left) / stretches_[node];
    });
  }

  /// The domain that holds x at time t, and ξ there. An interior edge counts to its right.
  [[nodiscard]] std::pair<int, Real> locate(const Real& x, const Real& t = 0) const {
    const auto edges = edges_at(t);
    detail::require(x >= edges.front().x && x <= edges.back().x, "x = ", x,
                    " is outside the grid, which spans ", edges.front().x, " to ", edges.back().x);
    const auto right = std::upper_bound(edges.begin() + 1, edges.end() - 1, x,
                                        [](const Real& a, const auto& b) { return a < b.x; });
    const auto d = static_cast<std::size_t>(right - edges.begin() - 1);
    const Real target = 2 * (x - edges[d].x) / (right->x - edges[d].x) - 1;
    if (!maps_[d]) return {static_cast<int>(d), target};
    Real low = -1;
    Real high = 1;
    for (int bit = 0; bit <= std::numeric_limits<Real>::digits; ++bit) {
      const Real middle = (low + high) / 2;
      (maps_[d](middle).value < target ? low : high) = middle;
    }
    return {static_cast<int>(d), (low + high) / 2};
  }

 private:
  struct Identity {
    Mapped<Real> operator()(const Real& xi) const { return {xi, Real(1)}; }
  };

  template <class Map>
  void set_map(int d, const Map& map) {
    place_nodes(d, map);
    for (const Real& xi : {Real(-0.6), Real(0.3)}) {  // a wrong slope would go unnoticed otherwise
      const Real chord = (map(xi + Real(1e-4)).value - map(xi - Real(1e-4)).value) / Real(2e-4);
      detail::require(detail::magnitude(chord / map(xi).slope - 1) < 1e-2,
                      "the map gives the slope ", map(xi).slope, " at ", xi,
                      " but its values rise by ", chord);
    }
    maps_[static_cast<std::size_t>(d)] = map;
  }

  template <class Map>
  void place_nodes(int d, const Map& map) {
    const int degree = domain(d).degree();
    for (int i = 0; i <= degree; ++i) {
      const Real& xi = domain(d).nodes()[i];
      const Mapped<Real> g = map(xi);
      const bool at_end = i == 0 || i == degree;
      detail::require(g.slope > 0 && detail::is_finite(g.slope) &&
                          (at_end ? detail::magnitude(g.value - xi) < 1e-6 : g.value * g.value < 1),
                      "a map must rise from g(-1) = -1 to g(1) = 1, but g(", xi, ") = ", g.value,
                      " with slope ", g.slope);
      fractions_[first_node(d) + i] = (1 + (at_end ? xi : g.value)) / 2;
      stretches_[first_node(d) + i] = 2 / g.slope;
    }
  }

  template <class Value>
  [[nodiscard]] Column<Real> over_nodes(const Real& t, Value value) const {
    const auto edges = edges_at(t);
    Column<Real> values(node_count());
    for (int d = 0; d < size(); ++d) {
      const auto e = static_cast<std::size_t>(d);
      for (Eigen::Index node = first_node(d); node < first_node(d + 1); ++node) {
        values[node] = value(d, node, edges[e].x, edges[e + 1].x);
      }
    }
    return values;
  }

  std::vector<Domain> domains_;
  std::vector<Real> edges_;
  std::vector<Eigen::Index> first_node_;
  Column<Real> fractions_;
  Column<Real> stretches_;
  std::vector<std::function<Mapped<Real>(const Real&)>> maps_;
  Motion motion_;
};

/// The edges of `count` equal domains from `left` to `right`.
template <class Real>
std::vector<Real> equal_edges(const Real& left, const Real& right, int count) {
  detail::require(count >= 1, "the number of domains is ", count, " but must be 1 or more");
  std::vector<Real> edges{left};
  for (int e = 1; e < count; ++e) edges.push_back((left * (count - e) + right * e) / count);
  edges.push_back(right);
  return edges;
}

}  // namespace chebwave
