/// \file
/// The matrix A of a linear system ∂t u = A u + b(t).
#pragma once

#include "chebwave/time/detail/linear_part.hpp"

namespace chebwave {

/// The matrix A of a linear system ∂t u = A u + b(t), at t = 0. Its eigenvalues λ are the system's
/// free modes e^{λt}. Throws InvalidInput if the system is not linear.
template <class System>
auto operator_matrix(const System& system) {
  using Matrix = Eigen::Matrix<typename System::Scalar, Eigen::Dynamic, Eigen::Dynamic>;
  detail::require_linear(system, detail::InTime::any);
  if (problem_of(system)->reads_state()) {  // it may take one column only
    Matrix matrix(system.size(), system.size());
    detail::LinearOperator apply(system, 1);
    for (Eigen::Index n = 0; n < system.size(); ++n) {
      auto unit = system.zeros();
      unit(n, 0) = 1;
      std::copy_n(apply(unit).data(), system.size(), &matrix(0, n));
    }
    return matrix;
  }
  auto identity = system.zeros(system.size());
  for (Eigen::Index n = 0; n < system.size(); ++n) identity(n, n) = 1;
  return Matrix(detail::LinearOperator(system, system.size())(identity).matrix());
}

}  // namespace chebwave
