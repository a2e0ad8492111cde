/// \file
/// The free modes of a linear system near a frequency.
#pragma once

#include <vector>

#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/hyperbolic/detail/spectrum_probe.hpp"
#include "chebwave/spectral/chebyshev_domain.hpp"
#include "chebwave/time/detail/inverse_iteration.hpp"
#include "chebwave/time/detail/nearby_frequencies.hpp"

namespace chebwave {

/// Options of eigenmodes().
struct EigenmodeOptions {
  int count = 1;  ///< How many true modes are wanted, 1 to 40.
  /// A true frequency moves by less than this share of itself when the degrees rise by a quarter.
  double tolerance = 1e-6;
};

/// A free solution, state · e^{−iωt}. It grows if Im ω > 0.
template <class Real = double>
struct Eigenmode {
  std::complex<double> frequency;   ///< ω.
  double error;                     ///< Its absolute error, from the change with the degrees.
  Array<std::complex<Real>> state;  ///< With the rows of a state, and a largest entry of 1.
};

/// What eigenmodes() found, each nearest first.
template <class Real = double>
struct Eigenmodes {
  std::vector<Eigenmode<Real>>
      modes;  ///< Those of the equation. They may be fewer than were wanted.
  /// Those met on the way that belong to the grid, or that it is too coarse for.
  std::vector<Eigenmode<Real>> spurious;
};

namespace detail {

template <class System>
auto with_higher_degrees(const System& system) {
  using Given = typename System::Grid::Domain;  // kept if it can be, to compile one system only
  using Domain =
      std::conditional_t<std::is_default_constructible_v<Given>,
                         ChebyshevDomain<dynamic, typename System::Real, MatrixDerivative>, Given>;
  const auto& problem = *problem_of(system);
  using Equation = decltype(problem.equation);
  std::vector<Domain> domains;
  for (int d = 0; d < problem.grid.size(); ++d) {
    const int degree = problem.grid.domain(d).degree();
    domains.emplace_back(degree + std::max(2, degree / 4));
  }
  return FirstOrderHyperbolicSystem<Equation, MultiDomainGrid<Domain>>(
      std::make_shared<const Problem<Equation, MultiDomainGrid<Domain>>>(
          problem.equation, problem.grid.with_domains(std::move(domains)), problem.conditions));
}

/// Some eigenvalues of the grid, such as the 0 of a field without speed, do not move with the
/// degree. But their vectors are as rough as the grid.
template <class Complex>
bool is_smooth(const StateRows& rows, const Array<Complex>& state) {
  const SpectrumProbe<Complex> probe(rows);
  double top = 0;
  double rest = rows.variables > 0 ? 1 : 0;
  for (int d = 0; d < rows.domains(); ++d) {
    top = std::max(top, probe.top(state, d, 0));
    rest = std::max(rest, probe.rest(state, d, 0));
  }
  return top < rest / 20;
}

}  // namespace detail

/// The modes whose frequencies are nearest to `guess`. A frequency that several modes share is
/// listed once. Throws InvalidInput unless the system is linear and does not change in time; its
/// forcing is ignored.
template <class System>
Eigenmodes<typename System::Real> eigenmodes(const System& system, std::complex<double> guess,
                                             const EigenmodeOptions& options = {}) {
  using Real = typename System::Real;
  detail::require(detail::is_finite(guess), "the frequency is ", guess, " but must be finite");
  detail::require(options.count >= 1 && options.count <= 40, "the count is ", options.count,
                  " but must be 1 to 40");
  detail::check_tolerance(options.tolerance);
  detail::require_linear(system, detail::InTime::constant);
  detail::ShiftedSolver<Real> solver(system);
  detail::ShiftedSolver<Real> finer(detail::with_higher_degrees(system));
  const auto candidates = detail::nearby_frequencies(solver, guess, 24 + 3 * options.count);
  const double spread = std::abs(candidates[candidates.size() / 2] - guess);

  Eigenmodes<Real> found;
  for (const std::complex<double> candidate : candidates) {
    // A frequency near zero is judged against the distances of the others.
    const double scale = std::max(std::abs(candidate), 1e-2 * spread);
    const auto settle = [&](auto& on, std::complex<double> from, auto& mode) {
      mode = detail::rough_vector<std::complex<Real>>(on.size());
      return detail::inverse_iteration(on, from + std::complex(0.6, 0.8) * (1e-9 * scale), mode);
    };
    Column<std::complex<Real>> mode;
    Column<std::complex<Real>> finer_mode;
    const std::complex<double> omega = settle(solver, candidate, mode);
    const auto is_known = [&](const Eigenmode<Real>& known) {
      return std::abs(known.frequency - omega) <=
             1e3 * detail::epsilon<double>() * scale +
                 std::min(known.error, options.tolerance * scale);
    };
    if (std::any_of(found.modes.begin(), found.modes.end(), is_known) ||
        std::any_of(found.spurious.begin(), found.spurious.end(), is_known))
      continue;

    const double change = std::abs(settle(finer, omega, finer_mode) - omega);
    const auto largest = *std::max_element(
        mode.data(), mode.data() + mode.size(),
        [](const auto& a, const auto& b) { return detail::magnitude(a) < detail::magnitude(b); });
    Eigenmode<Real> next{
        omega,
        2 * change + 100 * std::max(detail::epsilon<Real>(), detail::epsilon<double>()) * scale,
        {mode.size(), 1}};
    for (Eigen::Index n = 0; n < mode.size(); ++n) next.state(n, 0) = mode[n] / largest;
    const bool is_true = change <= options.tolerance * scale &&
                         detail::is_smooth(problem_of(system)->rows, next.state);
    (is_true ? found.modes : found.spurious).push_back(std::move(next));
    if (std::ssize(found.modes) == options.count) break;
  }
  for (auto* list : {&found.modes, &found.spurious}) {
    detail::sort_by(*list, [&](const auto& mode) { return std::abs(mode.frequency - guess); });
  }
  return found;
}

}  // namespace chebwave
