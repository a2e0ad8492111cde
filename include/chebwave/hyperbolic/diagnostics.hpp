/// \file
/// Reading a state: values at any point, integrals, norms, and its values on another grid. Each
/// function takes the time t of the state, which matters only on a moving grid.
#pragma once

#include <utility>
#include <vector>

#include "chebwave/hyperbolic/first_order_system.hpp"

namespace chebwave {
namespace detail {

template <class System>
void check_column(const System& system, const typename System::State& u, int column) {
  system.check(u);
  require(column >= 0 && column < u.cols(), "there is no column ", column, "; they are 0 to ",
          u.cols() - 1);
}

template <class System>
auto fields_of(const System& system) {
  return Extent<System::fields>(system.field_count());
}

}  // namespace detail

/// All fields of one column at x, by spectral interpolation. An interior edge counts to its right;
/// for the other side of a jump, read the last row of FirstOrderHyperbolicSystem::view().
template <class System>
auto values_at(const System& system, const typename System::State& u,
               const typename System::Real& x, const typename System::Real& t = 0, int column = 0) {
  detail::check_column(system, u, column);
  const auto [d, xi] =
      system.grid().moves() ? system.grid_at(u, t).locate(x, t) : system.grid().locate(x, t);
  auto values = detail::filled<typename System::Scalar>(detail::fields_of(system));
  for (int f = 0; f < system.field_count(); ++f) {
    values.data()[f] = system.grid().domain(d).interpolate(system.view(u, f, d), xi)(0, column);
  }
  return values;
}

/// ∫ density(place, fields) dx over the grid, for one column. The density is real or complex.
template <class System, class Density>
auto integral(const System& system, const typename System::State& u, const Density& density,
              const typename System::Real& t = 0, int column = 0) {
  using Real = typename System::Real;
  using Values = detail::Vector<System::fields, typename System::Scalar>;
  detail::check_column(system, u, column);
  const auto grid = system.grid_at(u, t);
  const auto edges = grid.edges_at(t);
  const Column<Real> nodes = grid.nodes(t);
  const Column<Real> weights = grid.weights(t);
  std::decay_t<decltype(weights[0] * density(Place<Real>{}, std::declval<const Values&>()))> sum{};
  for (int d = 0; d < grid.size(); ++d) {
    const Edge<Real>* ends = edges.data() + d;
    for (int i = 0; i < grid.domain(d).size(); ++i) {
      const Eigen::Index node = grid.first_node(d) + i;
      const Real& s = grid.fractions()[node];
      const Place<Real> place{nodes[node], d, (1 - s) * ends[0].velocity + s * ends[1].velocity};
      const Values here = detail::gather(detail::fields_of(system), &u(system.row(0, d, i), column),
                                         grid.domain(d).size() * u.cols());
      sum += weights[node] * density(place, here);
    }
  }
  return sum;
}

/// (∫ Σ |field|² dx)^½ of one column. For the largest value, Eigen has `u.abs().maxCoeff()`.
template <class System>
typename System::Real l2_norm(const System& system, const typename System::State& u,
                              const typename System::Real& t = 0, int column = 0) {
  using std::sqrt;
  const auto density = [](const auto& /*place*/, const auto& values) {
    typename System::Real sum = 0;
    for (int n = 0; n < std::ssize(values) * detail::parts<typename System::Scalar>; ++n) {
      sum += detail::square(detail::real_data(values.data())[n]);
    }
    return sum;
  };
  return sqrt(integral(system, u, density, t, column));
}

/// The state of the system `to` that interpolates a state of the system `from`, whose grid must
/// cover it. A jump survives if both grids have an edge there. The variables are carried over.
template <class From, class To>
typename To::State transfer(const From& from, const typename From::State& u, const To& to,
                            const typename From::Real& t = 0) {
  static_assert(
      From::fields == To::fields && std::is_same_v<typename From::Scalar, typename To::Scalar>,
      "both systems must have the same fields, of the same type");
  from.check(u);
  auto moved = to.zeros(u.cols());
  const Eigen::Index carried = from.variables(u).size();
  detail::require(from.field_count() == to.field_count() && carried == to.variables(moved).size(),
                  "both systems must have the same numbers of fields and of variables");
  std::copy_n(u.data() + u.size() - carried, carried, moved.data() + moved.size() - carried);
  const auto grid = from.grid_at(u, t);
  const auto edges = grid.edges_at(t);
  const auto nodes = to.grid_at(moved, t).nodes(t);
  for (int d = 0; d < to.grid().size(); ++d) {
    const int degree = to.grid().domain(d).degree();
    for (int i = 0; i <= degree; ++i) {
      const auto& x = nodes[to.grid().first_node(d) + i];
      auto [source, xi] = grid.locate(x, t);
      if (i == degree && source > 0 && x == edges.data()[source].x) {  // the left side of an edge
        --source;
        xi = 1;
      }
      for (int f = 0; f < to.field_count(); ++f) {
        const auto row = from.grid().domain(source).interpolate(from.view(u, f, source), xi);
        std::copy_n(row.data(), row.size(), &moved(to.row(f, d, i), 0));
      }
    }
  }
  return moved;
}

}  // namespace chebwave
