/// \file
/// Linear boundary-value problems across the domains of a grid.
#pragma once

#include <optional>
#include <vector>

#include "chebwave/core/detail/elimination.hpp"
#include "chebwave/hyperbolic/calculus.hpp"

namespace chebwave {

/// value · w + slope · w′ = equals, at one end.
template <class Scalar = double>
struct EndValue {
  Scalar value{};   ///< The factor of w.
  Scalar slope{};   ///< The factor of w′.
  Scalar equals{};  ///< The right-hand side.
};

/// second · w″ + first · w′ + zeroth · w = source. Each has a value for each node, or is left out
/// for zero. Their values at an end that has a condition are not read, and may be infinite.
template <class Scalar = double>
struct BoundaryValueProblem {
  Column<Scalar> second{};                  ///< If it is left out, the equation is of first order.
  Column<Scalar> first{};                   ///< The factor of w′.
  Column<Scalar> zeroth{};                  ///< The factor of w.
  Column<Scalar> source{};                  ///< The right-hand side.
  std::optional<EndValue<Scalar>> left{};   ///< An equation of first order takes one end,
  std::optional<EndValue<Scalar>> right{};  ///< and one of second order both.
};

namespace detail {

/// The solutions within one domain: one of the equation, and `order` of its homogeneous part.
template <class Scalar>
struct LocalSolutions {
  Array<Scalar> values;
  Array<Scalar> end_slopes;  // a row for each end
};

/// Collocates at every node but those whose place the conditions take.
template <class Scalar, class Real, class Domain>
LocalSolutions<Scalar> local_solutions(const BoundaryValueProblem<Scalar>& problem,
                                       const Domain& domain, const Column<Real>& scales) {
  const int size = domain.size;
  Array<Real> slope = domain.matrices->first();
  for (int n = 0; n < size * size; ++n) slope.data()[n] *= scales[domain.first + n / size];
  const int from = problem.left ? 1 : 0;
  const int rows = size - from - (problem.right ? 1 : 0);
  Array<Scalar> equations = Array<Scalar>::Constant(rows, size + 1, Scalar{});
  for (int i = from; i < from + rows; ++i) {
    const auto here = [&](const Column<Scalar>& f) {
      const Scalar value = f.size() > 0 ? f[domain.first + i] : Scalar{};
      require(is_finite(value), "the boundary-value problem is not finite at node ",
              domain.first + i);
      return value;
    };
    Scalar* row = &equations(i - from, 0);
    const Scalar second = here(problem.second);
    const Scalar first = here(problem.first);
    for (int k = 0; k < size; ++k) {  // the row of (second · D + first) D
      const Scalar factor = second * slope(i, k) + (k == i ? first : Scalar{});
      for (int j = 0; j < size && factor != Scalar{}; ++j) row[j] += factor * slope(k, j);
    }
    row[i] += here(problem.zeroth);
    row[size] = here(problem.source);
  }
  auto values = general_solution(std::move(equations), epsilon<Real>());
  require(values.has_value(), "the boundary-value problem's equation is empty near node ",
          domain.first);
  Array<Scalar> end_slopes = Array<Scalar>::Constant(2, values->cols(), Scalar{});
  for (Eigen::Index c = 0; c < values->cols(); ++c) {
    for (int j = 0; j < size; ++j) {
      end_slopes(0, c) += slope(0, j) * (*values)(j, c);
      end_slopes(1, c) += slope(size - 1, j) * (*values)(j, c);
    }
  }
  return {std::move(*values), std::move(end_slopes)};
}

}  // namespace detail

/// w at the nodes. It is continuous across the edges, and so is w′ if the equation is of second
/// order. Throws InvalidInput for a wrong number of conditions, or if they do not fix one solution.
template <class Real, class Scalar = Real>
Column<Scalar> solve_boundary_value(const Calculus<Real>& calculus,
                                    const BoundaryValueProblem<Scalar>& problem) {
  using Parts = detail::CalculusParts<Real>;
  const Eigen::Index nodes = calculus.x().size();
  for (const auto* f : {&problem.second, &problem.first, &problem.zeroth, &problem.source}) {
    detail::require(f->size() == 0 || f->size() == nodes, "a coefficient has ", f->size(),
                    " values but the grid has ", nodes, " nodes");
  }
  const int order = problem.second.size() > 0 ? 2 : (problem.first.size() > 0 ? 1 : 0);
  const int conditions = (problem.left ? 1 : 0) + (problem.right ? 1 : 0);
  detail::require(order > 0, "a boundary-value problem needs `second` or `first`");
  detail::require(conditions == order, "an equation of order ", order,
                  " takes as many conditions, not ", conditions);

  std::vector<detail::LocalSolutions<Scalar>> locals;
  int largest = 0;
  for (const auto& domain : Parts::domains(calculus)) {
    locals.push_back(detail::local_solutions(problem, domain, Parts::scales(calculus)));
    largest = std::max(largest, domain.size);
  }

  // The amounts of the homogeneous solutions, from the ends and from continuity.
  const auto domains = static_cast<int>(locals.size());
  const int unknowns = order * domains;
  Array<Scalar> joints = Array<Scalar>::Constant(unknowns, unknowns + 1, Scalar{});
  int row = 0;
  const auto add = [&](int d, int end, const EndValue<Scalar>& term) {
    const auto& [values, slopes] = locals.data()[d];
    for (int c = 0; c <= order; ++c) {
      const Scalar sum =
          term.value * values(end * (values.rows() - 1), c) + term.slope * slopes(end, c);
      joints(row, c == 0 ? unknowns : order * d + c - 1) += c == 0 ? term.equals - sum : sum;
    }
  };
  if (problem.left) add(0, 0, *problem.left), ++row;
  for (int d = 1; d < domains; ++d) {
    for (int k = 0; k < order; ++k, ++row) {
      add(d - 1, 1, {Scalar(1 - k), Scalar(k)});
      add(d, 0, {Scalar(k - 1), Scalar(-k)});
    }
  }
  if (problem.right) add(domains - 1, 1, *problem.right);
  // A slope loses N² of its digits, and so can a pivot that should be zero.
  const auto amounts = detail::general_solution(std::move(joints),
                                                16.0 * largest * largest * detail::epsilon<Real>());
  detail::require(amounts.has_value(),
                  "the boundary-value problem has no single solution; with slopes at both ends, "
                  "w is free up to a constant, so give its value at one");

  Column<Scalar> w(nodes);
  Scalar* out = w.data();
  for (int d = 0; d < domains; ++d) {
    const Array<Scalar>& values = locals.data()[d].values;
    for (Eigen::Index i = 0; i < values.rows(); ++i, ++out) {
      *out = values(i, 0);
      for (int c = 0; c < order; ++c) *out += (*amounts)(order * d + c, 0) * values(i, c + 1);
    }
  }
  return w;
}

}  // namespace chebwave
