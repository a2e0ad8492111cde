/// \file
/// All solutions of a few linear equations. Eigen's decompositions would double the time that a
/// small program takes to compile.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// Solves M v = b, given as (M | b) with no more rows than unknowns. The first column of the result
/// is a solution, and the others span the null space. There is no result if a row is within `least`
/// of its own size of a combination of the earlier ones.
template <class Scalar>
std::optional<Array<Scalar>> general_solution(Array<Scalar> m, double least) {
  const Eigen::Index rows = m.rows();
  const Eigen::Index unknowns = m.cols() - 1;
  std::vector<Eigen::Index> order(static_cast<std::size_t>(unknowns));  // the pivots come first
  std::iota(order.begin(), order.end(), 0);
  Eigen::Index* const unknown = order.data();
  for (Eigen::Index k = 0; k < rows; ++k) {
    const auto largest = [&] {
      return std::max_element(unknown + k, unknown + unknowns, [&](auto a, auto b) {
        return magnitude(m(k, a)) < magnitude(m(k, b));
      });
    };
    double size = 0;
    for (Eigen::Index j = 0; j < unknowns; ++j) size = std::max(size, magnitude(m(k, j)));
    for (Eigen::Index i = 0; i < k; ++i) {
      const Scalar factor = m(k, unknown[i]);
      if (factor == Scalar{}) continue;
      for (Eigen::Index j = 0; j <= unknowns; ++j) m(k, j) -= factor * m(i, j);
    }
    std::swap(unknown[k], *largest());
    if (!(magnitude(m(k, unknown[k])) > least * size)) return {};
    const Scalar inverse = Scalar(1) / m(k, unknown[k]);
    for (Eigen::Index j = 0; j <= unknowns; ++j) m(k, j) *= inverse;
  }

  Array<Scalar> solutions = Array<Scalar>::Constant(unknowns, 1 + unknowns - rows, Scalar{});
  for (Eigen::Index c = 0; c < solutions.cols(); ++c) {
    if (c > 0) solutions(unknown[rows + c - 1], c) = 1;
    for (Eigen::Index k = rows - 1; k >= 0; --k) {
      Scalar value = c == 0 ? m(k, unknowns) : Scalar{};
      for (Eigen::Index j = k + 1; j < unknowns; ++j) {
        value -= m(k, unknown[j]) * solutions(unknown[j], c);
      }
      solutions(unknown[k], c) = value;
    }
  }
  return solutions;
}

}  // namespace chebwave::detail
