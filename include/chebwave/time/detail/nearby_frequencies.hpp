/// \file
/// Estimates of the eigenvalues near a frequency.
#pragma once

#include <algorithm>
#include <vector>

#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/time/detail/shifted_solver.hpp"

namespace chebwave::detail {

/// About `count` frequencies, nearest first, by Arnoldi's method on (A + iσ)⁻¹, whose eigenvalues
/// are 1/i(σ − ω). It takes twice as many steps, since only the nearer half converge.
template <class Real>
std::vector<std::complex<double>> nearby_frequencies(ShiftedSolver<Real>& solver,
                                                     std::complex<double> guess, int count) {
  using Complex = std::complex<Real>;
  using std::sqrt;
  const auto dot = [](const Column<Complex>& a, const Column<Complex>& b) {
    Complex sum{};
    for (Eigen::Index n = 0; n < a.size(); ++n) sum += std::conj(a[n]) * b[n];
    return sum;
  };
  const auto normalise = [&](Column<Complex>& v) {
    const Real length = sqrt(dot(v, v).real());
    for (Complex& entry : v) entry /= length;
    return static_cast<double>(length);
  };

  const double largest_rate = solver.largest_rate();
  // The guess may be an eigenvalue, which would drown the others. So σ is a little beside it.
  const std::complex<double> shift =
      guess + std::complex(0.6, 0.8) * (1e-4 * std::abs(guess) + 1e-7 * largest_rate);
  solver.shift(convert<Complex>(shift));
  const int steps = static_cast<int>(std::min<Eigen::Index>(2 * count, solver.size()));
  SmallMatrix<std::complex<double>, dynamic> hessenberg{Extent<dynamic>(steps)};
  std::vector<Column<Complex>> basis{rough_vector<Complex>(solver.size())};
  normalise(basis.back());
  for (int j = 0; j < steps; ++j) {
    Column<Complex> next = basis.back();
    solver.solve(next);
    for (int n = 0; n < 2 * (j + 1); ++n) {  // twice is enough for orthogonality
      const Column<Complex>& earlier = basis.data()[n % (j + 1)];
      const Complex share = dot(earlier, next);
      for (Eigen::Index i = 0; i < next.size(); ++i) next[i] -= share * earlier[i];
      hessenberg(n % (j + 1), j) += convert<std::complex<double>>(share);
    }
    const double length = normalise(next);
    if (!(length > 0)) break;
    if (j + 1 < steps) hessenberg(j + 1, j) = length;
    basis.push_back(std::move(next));
  }

  // Once the steps have used up the distinct eigenvalues, they give absurd ones.
  std::vector<std::complex<double>> frequencies;
  for (const std::complex<double>& value : eigenvalues(hessenberg)) {
    const std::complex<double> omega = shift + std::complex(0.0, 1.0) / value;
    if (std::abs(omega) < 100 * largest_rate) frequencies.push_back(omega);
  }
  if (frequencies.empty()) throw RunFailure(text("no eigenvalue was found near ", guess));
  sort_by(frequencies, [&](std::complex<double> omega) { return std::abs(omega - guess); });
  frequencies.resize(std::min(frequencies.size(), static_cast<std::size_t>(count)));
  return frequencies;
}

}  // namespace chebwave::detail
