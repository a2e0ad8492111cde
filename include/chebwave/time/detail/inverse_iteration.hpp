/// \file
/// One free mode of a linear system.
#pragma once

#include "chebwave/time/detail/shifted_solver.hpp"

namespace chebwave::detail {

/// The ω nearest to a guess at which A + iω is singular, so that `mode` e^{−iωt} is a free mode. It
/// iterates from the given vector in the solver's precision, and moves the shift after each few
/// passes.
template <class Real>
std::complex<double> inverse_iteration(ShiftedSolver<Real>& solver, std::complex<double> guess,
                                       Column<std::complex<Real>>& mode) {
  using Complex = std::complex<Real>;
  constexpr int shifts = 6;
  constexpr int passes = 10;
  std::complex<double> omega = guess;
  for (int round = 0; round < shifts; ++round) {
    const auto shift = convert<Complex>(omega);
    solver.shift(shift);
    for (int pass = 0; pass < passes; ++pass) {
      Column<Complex> next = mode;
      solver.solve(next);
      Complex overlap{};
      Real norm = 0;
      for (Eigen::Index n = 0; n < mode.size(); ++n) {
        overlap += std::conj(next[n]) * mode[n];
        norm += square(next[n].real()) + square(next[n].imag());
      }
      if (!is_finite(norm)) return omega;     // the shift is the eigenvalue
      const Complex offset = overlap / norm;  // i (shift − ω)
      for (Eigen::Index n = 0; n < mode.size(); ++n) mode[n] = next[n] * offset;
      const auto previous =
          std::exchange(omega, convert<std::complex<double>>(shift + Complex(0, 1) * offset));
      if (pass > 0 && std::abs(omega - previous) <= epsilon<double>() * std::abs(omega))
        return omega;
    }
  }
  return omega;
}

}  // namespace chebwave::detail
