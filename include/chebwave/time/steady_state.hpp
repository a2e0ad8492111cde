/// \file
/// The late-time state of a linear system that is forced at one frequency.
#pragma once

#include "chebwave/time/detail/shifted_solver.hpp"

namespace chebwave {

/// Solves (A + iω) û = −b, so that û e^{−iωt} solves ∂t u = A u + b e^{−iωt}, for any number of
/// frequencies. It factors each domain in double, and refines with residuals in the system's own
/// precision. A system that is not linear, or whose coefficients change in time, is refused.
template <class System>
class SteadySolver {
 public:
  using Real = typename System::Real;  ///< The real type.
  using Complex = std::complex<Real>;  ///< The type of amplitudes.

  /// Reads A from the system.
  explicit SteadySolver(const System& system) : SteadySolver(system, system) {}

  /// Takes the factors from the same system built in double, which saves time in slow arithmetic.
  template <class Approximate>
  SteadySolver(const System& system, const Approximate& in_double)
      : apply_(checked(system)), shifted_(in_double) {
    detail::require(system.size() == in_double.size(), "the two systems have ", system.size(),
                    " and ", in_double.size(), " rows, but must have the same grid");
  }

  /// û for the forcing b, with the rows of a state. Throws RunFailure if there is none.
  Column<Complex> solve(const Real& omega, const Column<Complex>& forcing) {
    const Eigen::Index size = shifted_.size();
    detail::require(forcing.size() == size && detail::is_finite(omega), "the forcing has ",
                    forcing.size(), " rows and the frequency ", omega, "; it needs ", size,
                    " rows and a finite frequency");
    shifted_.shift(static_cast<double>(omega));
    Column<Complex> u = Column<Complex>::Constant(size, Complex{});
    Column<Complex> rates = u;
    Column<std::complex<double>> change(size);
    double first = 0;
    double previous = 0;
    for (int pass = 0;; ++pass) {
      for (Eigen::Index n = 0; n < size; ++n) {
        const Complex turned(-omega * u[n].imag(), omega * u[n].real());
        change[n] = detail::convert<std::complex<double>>(rates[n] + turned + forcing[n]);
      }
      shifted_.solve(change);
      for (Eigen::Index n = 0; n < size; ++n) u[n] -= detail::convert<Complex>(change[n]);
      const double moved = std::sqrt(change.abs2().sum());
      if (pass == 0) first = moved;
      // Each pass gains the same factor, so the next change can be foreseen.
      if (moved * moved <= detail::epsilon<Real>() * first * previous) return u;
      if (pass > 0 && !(moved < previous / 2)) {
        if (moved < 1e-8 * first) return u;
        throw RunFailure(detail::text("there is no steady state at the frequency ", omega,
                                      ": the system is resonant there"));
      }
      previous = moved;
      rates = apply_(u);
    }
  }

 private:
  static const System& checked(const System& system) {
    detail::require_linear(system, detail::InTime::constant);
    return system;
  }

  detail::ComplexOperator<System> apply_;
  detail::ShiftedSolver<double> shifted_;
};

/// The amplitude û of the state that a linear system settles to when its jumps, boundary values and
/// sources all oscillate at the frequency ω. That state is û e^{−iωt}, or for a real system its
/// real part. For ω = 0, prescribe the ends: an Outgoing end leaves a constant undetermined.
/// Throws InvalidInput if any of the forcing has another frequency.
template <class System>
Array<std::complex<typename System::Real>> steady_state(const System& system,
                                                        const typename System::Real& omega) {
  using Real = typename System::Real;
  using Complex = std::complex<Real>;
  detail::require(detail::is_finite(omega), "the frequency is ", omega, " but must be finite");
  SteadySolver solver(system);
  const auto zeros = system.zeros();
  auto now = zeros;
  auto later = zeros;
  system(zeros, now, Real(0));
  if (omega != 0) system(zeros, later, detail::pi<Real>() / (2 * omega));
  Column<Complex> forcing(system.size());
  for (Eigen::Index n = 0; n < forcing.size(); ++n) {
    if constexpr (detail::is_complex<typename System::Scalar>) {
      forcing[n] = now(n, 0);
    } else {
      forcing[n] = Complex(now(n, 0), later(n, 0));
    }
  }
  // Phases that no small multiple of ω would share, from within the first period to far beyond it.
  double size = 0;
  for (const Complex& value : forcing) size = std::max(size, detail::magnitude(value));
  for (const double phase : {0.0137, 0.71, 2.53, 4.19, 29.3, 171.3}) {
    using std::abs, std::cos, std::sin;
    const Real t = omega != 0 ? Real(phase) / abs(omega) : Real(phase);
    system(zeros, now, t);
    const Complex turn(cos(omega * t), -sin(omega * t));
    for (Eigen::Index n = 0; n < forcing.size(); ++n) {
      const auto expected = detail::convert<typename System::Scalar>(forcing[n] * turn);
      detail::require(
          detail::magnitude(now(n, 0) - expected) <= std::cbrt(detail::epsilon<Real>()) * size,
          "the forcing does not all go as e^{-i omega t} with omega = ", omega,
          "; solve for each frequency alone, and add the results");
    }
  }
  return solver.solve(omega, forcing);
}

}  // namespace chebwave
