/// \file
/// What is read from the solution of one Multipole: forces at the particle, fluxes at the ends.
#pragma once

#include <complex>
#include <vector>

#include "chebwave/particle/results.hpp"
#include "chebwave/schwarzschild/detail/master_equation.hpp"
#include "chebwave/schwarzschild/detail/point_source.hpp"
#include "chebwave/time/time_stepper.hpp"

namespace chebwave::detail {

template <class Real>
using MasterStepper = TimeStepper<MasterSystem<Real>, RK8, Real>;

/// The unregularised l-mode of Φ and its gradient, on each side of the particle.
template <class Real>
struct SideModes {
  Force<Real> inside;
  Force<Real> outside;
  /// The outside again, but with ψ from the inside. Each field then comes from the domain that it
  /// is leaving, where it converges fastest; what error is left was made elsewhere on the grid.
  Force<Real> upwind;
};

/// The sizes against which transients are measured in each component of an l-mode.
template <class Real>
Force<double> natural_sizes(const SideModes<Real>& modes, int l) {
  const double field = magnitude(modes.outside.field);
  const double slope = magnitude(modes.outside.r - modes.inside.r) / 2;
  return {field, slope / 2, slope, l * field};
}

/// The k of Ė = k |∂tψ|².
template <class Real>
Real flux_factor(const Multipole& multipole) {
  const int l = multipole.l();
  return multipole.is_scalar() ? 1 / (4 * pi<Real>())
                               : Real(l + 2) * (l + 1) * l * (l - 1) / (64 * pi<Real>());
}

/// Sums over m on one side of the particle.
template <class Real>
struct Trace {
  Real psi{};   // rΦ
  Real turn{};  // its derivative by φ
  Real w{};     // (∂t + ∂r*)(rΦ)
  Real rate{};  // its rate along the radial motion, at fixed φ
};

/// With ∂_r along an ingoing ray in place of F_r, which is regular at the horizon. The rate is
/// V̇ ∂_V + ṙ ∂_r, and w is 2∂_V + f ∂_r.
template <class Real, class Series>
Force<Real> ingoing_force_from(const Kinematics<Series>& at, const Trace<Real>& trace) {
  const Real& r = at.r[0];
  const Real in_time = (at.f[0] * trace.rate - at.r_dot[0] * trace.w) / at.retreat[0];
  const Real on_ray = (at.advance[0] * trace.w - 2 * trace.rate) / at.retreat[0];
  return {trace.psi / r, in_time / r, (on_ray - trace.psi / r) / r, trace.turn / r};
}

template <class Real, class Series>
Force<Real> force_from(const Kinematics<Series>& at, const Trace<Real>& trace) {
  Force<Real> force = ingoing_force_from(at, trace);
  force.r += force.t / at.f[0];
  return force;
}

template <class Real, class Series>
SideModes<Real> side_modes(const Kinematics<Series>& at, const Trace<Real>& inside,
                           const Trace<Real>& outside) {
  return {force_from(at, inside), force_from(at, outside),
          force_from<Real>(at, {inside.psi, inside.turn, outside.w, inside.rate})};
}

/// Reads a state whose columns are as PointSource has them, together with its rates.
template <class Real>
class ModeReadout {
  using Complex = std::complex<Real>;
  using Equation = MasterEquation<Real>;

 public:
  ModeReadout(const MasterSystem<Real>& system, Multipole multipole)
      : system_(system),
        multipole_(std::move(multipole)),
        flux_factor_(flux_factor<Real>(multipole_)),
        harmonics_(harmonics_at_particle<Real>(multipole_)) {}

  /// The row of ψ at null infinity.
  [[nodiscard]] Eigen::Index infinity_row() const {
    return last_row(Equation::psi, system_.grid().size() - 1);
  }

  /// The largest part of ψ at the particle.
  [[nodiscard]] double size_at_particle(const Array<Real>& u) const {
    const Eigen::Index row = system_.row(Equation::psi, system_.equation().slicing().inner);
    double size = 0;
    for (Eigen::Index c = 0; c < u.cols(); ++c) size = std::max(size, magnitude(u(row, c)));
    return size;
  }

  /// A state of one column holds a real mode.
  static Complex mode(const Array<Real>& u, Eigen::Index row, int index) {
    return {u(row, 2 * index), u.cols() > 1 ? u(row, 2 * index + 1) : Real(0)};
  }

  /// Inside the particle, and outside it.
  [[nodiscard]] std::array<Trace<Real>, 2> traces(const Array<Real>& u, const Array<Real>& rates,
                                                  const Real& r, const Real& phi) const {
    using std::cos, std::sin;
    const int outer = system_.equation().slicing().inner;
    const std::array psi_rows{last_row(Equation::psi, outer - 1),
                              system_.row(Equation::psi, outer)};
    const std::array w_rows{last_row(Equation::w, outer - 1), system_.row(Equation::w, outer)};
    std::array<Trace<Real>, 2> sums;
    for (int index = 0; index < multipole_.size(); ++index) {
      const int m = multipole_.m(index);
      const Real weight = (m == 0 ? 1 : 2) * harmonics_.data()[index];
      const Complex harmonic(weight * cos(m * phi), weight * sin(m * phi));
      for (std::size_t side = 0; side < 2; ++side) {
        const Complex psi = harmonic * mode(u, psi_rows[side], index);
        sums[side].psi += psi.real();
        sums[side].turn -= m * psi.imag();
        sums[side].w += (harmonic * mode(u, w_rows[side], index)).real() / r;
        sums[side].rate += (harmonic * mode(rates, psi_rows[side], index)).real();
      }
    }
    return sums;
  }

  [[nodiscard]] SideModes<Real> forces(const Array<Real>& u, const Array<Real>& rates,
                                       const Real& t) const {
    const auto at = system_.equation().track().template at<2>(t);
    const auto [inside, outside] = traces(u, rates, at.r[0], at.phi[0]);
    return side_modes(Kinematics(at), inside, outside);
  }

  /// What leaves in one mode and its mirror image, for each unit of the particle's clock.
  [[nodiscard]] Fluxes<Real> outflow(const Array<Real>& u, const Array<Real>& rates,
                                     const Slice<Real>& slice, int index) const {
    const int m = multipole_.m(index);
    const Real weight = (m == 0 ? 1 : 2) * flux_factor_;
    const auto through = [&](const Complex& psi, const Complex& rate, const Real& clock) {
      return std::pair<Real, Real>(
          weight * (square(rate.real()) + square(rate.imag())) / clock,
          weight * m * (psi.imag() * rate.real() - psi.real() * rate.imag()));
    };
    const auto far = through(mode(u, infinity_row(), index), mode(rates, infinity_row(), index),
                             slice.retarded()[1]);
    // From a lifted end, the field reaches the horizon as a static one would.
    const auto& end = slice.edges[0];
    const bool lifted = end[0] > 2;
    const StaticField<Real>& field = system_.equation().static_field();
    const Real reach = lifted ? field.at_horizon(end[0]) : Real(1);
    const Real growth = lifted ? Real(field.slope(end[0]) * end[1]) : Real(0);
    const Complex psi = reach * mode(u, 0, index);
    const auto near =
        through(psi, reach * mode(rates, 0, index) - growth * psi, slice.advanced_at(0)[1]);
    return {far.first, near.first, far.second, near.second};
  }

  /// k Σ m Im(ψ₋ ψ̄₊) at null infinity, where ψ₋ is the one row of `before`.
  [[nodiscard]] Real static_momentum(const Array<Real>& before, const Array<Real>& u) const {
    Real sum = 0;
    for (int index = 0; index < multipole_.size(); ++index) {
      sum += 2 * multipole_.m(index) *
             (mode(before, 0, index) * std::conj(mode(u, infinity_row(), index))).imag();
    }
    return flux_factor_ * sum;
  }

 private:
  [[nodiscard]] Eigen::Index last_row(int field, int domain) const {
    return system_.row(field, domain, system_.grid().domain(domain).degree());
  }

  MasterSystem<Real> system_;
  Multipole multipole_;
  Real flux_factor_;
  std::vector<Real> harmonics_;
};

}  // namespace chebwave::detail
