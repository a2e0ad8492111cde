/// \file
/// How large a state is, and where.
#pragma once

#include <algorithm>

#include "chebwave/hyperbolic/first_order_system.hpp"

namespace chebwave::detail {

/// Whether no real or imaginary part is larger than `bound`, or NaN.
template <class Scalar>
[[gnu::noinline]] bool is_bounded(const Array<Scalar>& u, double bound) {
  using Real = RealOf<Scalar>;
  using std::abs;
  const auto limit = static_cast<Real>(std::min(
      {bound, std::numeric_limits<double>::max(), magnitude(std::numeric_limits<Real>::max())}));
  const Real* values = real_data(u.data());
  const Eigen::Index count = u.size() * parts<Scalar>;
  Eigen::Index within = 0;
  for (Eigen::Index n = 0; n < count; ++n) within += abs(values[n]) <= limit ? 1 : 0;
  return within == count;
}

/// The x at which the fields are first not finite, or else largest.
template <class System>
[[gnu::cold]] double worst_position(const System& system, const typename System::State& u,
                                    const typename System::Real& t) {
  const auto* values = real_data(u.data());
  const Eigen::Index width = u.cols() * parts<typename System::Scalar>;
  const Eigen::Index count = problem_of(system)->rows.first_variable() * width;
  Eigen::Index worst = 0;
  for (Eigen::Index n = 0; n < count && is_finite(values[worst]); ++n) {
    if (!(magnitude(values[n]) <= magnitude(values[worst]))) worst = n;
  }
  const Eigen::Index row = worst / width;
  const bool lost = system.variables(u).size() > 0 && !is_bounded(u, HUGE_VAL);  // edges may follow
  const auto grid = lost ? system.grid().moving({}) : system.grid_at(u, t);
  int d = grid.size() - 1;
  while (system.row(0, d) > row) --d;
  const Eigen::Index node = grid.first_node(d) + (row - system.row(0, d)) % grid.domain(d).size();
  return static_cast<double>(grid.nodes(t)[node]);
}

template <class System>
void check_bounded(const System& system, const typename System::State& u,
                   const typename System::Real& t, double bound) {
  if (!is_bounded(u, bound)) throw BlowUp(static_cast<double>(t), worst_position(system, u, t));
}

/// The largest real or imaginary part in each column of a finite state.
template <class Scalar>
[[gnu::noinline]] void column_sizes(const Array<Scalar>& u, Column<double>& sizes) {
  using Real = RealOf<Scalar>;
  const Real* values = real_data(u.data());
  if constexpr (vectorised<Real>) {
    if (u.cols() == 1) {
      sizes[0] = Column<Real>::Map(values, u.size() * parts<Scalar>).abs().maxCoeff();
      return;
    }
  }
  sizes.setZero();
  double* out = sizes.data();
  for (Eigen::Index row = 0; row < u.rows(); ++row, values += u.cols() * parts<Scalar>) {
    for (int part = 0; part < parts<Scalar>; ++part) {
      for_each_column<Scalar>(u.cols(), [&](Eigen::Index k) {
        const double size = magnitude(values[k * parts<Scalar> + part]);
        out[k] = size > out[k] ? size : out[k];
      });
    }
  }
}

}  // namespace chebwave::detail
