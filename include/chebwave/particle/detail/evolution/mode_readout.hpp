/// \file
/// What is read from the solution of one Multipole: forces at the particle, fluxes at the ends.
#pragma once

#include <complex>
#include <functional>
#include <vector>

#include "chebwave/particle/results.hpp"
#include "chebwave/schwarzschild/detail/master_equation.hpp"
#include "chebwave/schwarzschild/detail/point_source.hpp"

namespace chebwave::detail {

/// The unregularised l-mode of Φ and its gradient, on each side of the particle.
template <class Real>
struct SideModes {
  Force<Real> inside;
  Force<Real> outside;
  /// The outside again, but with ψ from the inside. Each field then comes from the domain that it
  /// is leaving, where it converges fastest; what error is left was made elsewhere on the grid.
  Force<Real> upwind;
};

/// Everything that one Multipole gives at one resolution.
template <class Real>
struct ModeSolution {
  std::vector<SideModes<Real>> forces;  // at each time that was asked for
  Real energy_loss{};                   // ⟨F_t/u^t⟩
  Real angular_momentum_loss{};         // −⟨F_φ/u^t⟩
  std::vector<Fluxes<Real>> fluxes;     // for each m, with −m
  /// Writes ψ of each m at null infinity, at a retarded time t − r*.
  std::function<void(double, std::vector<std::complex<double>>&)> signal;
  double unsettled = 0;  // what may be left of the transient, relative to ψ at the particle
  double amplitude_error =
      0;  // the absolute error that this, or round-off, leaves in ψ at the ends
};

/// What a solver records besides the averages.
template <class Real>
struct Recording {
  std::vector<Real> force_times;
  bool signal = false;
};

/// The k of Ė = k |∂tψ|².
template <class Real>
Real flux_factor(const Multipole& multipole) {
  const int l = multipole.l();
  return multipole.is_scalar() ? 1 / (4 * pi<Real>())
                               : Real(l + 2) * (l + 1) * l * (l - 1) / (64 * pi<Real>());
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
        flux_factor_(flux_factor<Real>(multipole_)) {
    const int l = multipole_.l();
    for (const int m : multipole_.orders) harmonics_.push_back(equatorial_harmonic<Real>(l, m));
  }

  /// The row of ψ at null infinity.
  [[nodiscard]] Eigen::Index infinity_row() const {
    return last_row(Equation::psi, system_.grid().size() - 1);
  }

  /// The largest part of ψ at the particle.
  [[nodiscard]] double size_at_particle(const Array<Real>& u) const {
    const Eigen::Index row = system_.row(Equation::psi, system_.equation().slicing.particle_edge);
    double size = 0;
    for (Eigen::Index c = 0; c < u.cols(); ++c) size = std::max(size, magnitude(u(row, c)));
    return size;
  }

  static Complex mode(const Array<Real>& u, Eigen::Index row, int index) {
    return {u(row, 2 * index), u(row, 2 * index + 1)};
  }

  /// Sums over m. Along the worldline dψ/dτ = ∂tψ + v ∂r*ψ, and w = ∂tψ + ∂r*ψ.
  [[nodiscard]] SideModes<Real> forces(const Array<Real>& u, const Array<Real>& rates,
                                       const Real& t) const {
    using std::cos, std::sin;
    const auto at = kinematics(t);
    const Real& r = at.r[0];
    const Real phi = system_.equation().trajectory->template at<2>(t).phi[0];
    const int outer = system_.equation().slicing.particle_edge;
    SideModes<Real> sums;
    for (int index = 0; index < multipole_.size(); ++index) {
      const int m = multipole_.m(index);
      const Real weight = (m == 0 ? 1 : 2) * harmonics_[static_cast<std::size_t>(index)] / r;
      const Complex harmonic(weight * cos(m * phi), weight * sin(m * phi));
      const auto add = [&](Force<Real>& sum, Eigen::Index psi_row, Eigen::Index w_row) {
        const Complex psi = harmonic * mode(u, psi_row, index);
        const Real w = (harmonic * mode(u, w_row, index)).real() / (r * r);
        const Real rate = (harmonic * mode(rates, psi_row, index)).real();
        sum.field += psi.real();
        sum.t += (rate - at.v[0] * w) / (1 - at.v[0]);
        sum.r += (w - rate) / ((1 - at.v[0]) * at.f[0]) - psi.real() / r;
        sum.phi -= m * psi.imag();
      };
      add(sums.inside, last_row(Equation::psi, outer - 1), last_row(Equation::w, outer - 1));
      add(sums.outside, system_.row(Equation::psi, outer), system_.row(Equation::w, outer));
      add(sums.upwind, last_row(Equation::psi, outer - 1), system_.row(Equation::w, outer));
    }
    return sums;
  }

  /// Adds this instant's share of the averages over a period. Each end has its own clock: the
  /// retarded or the advanced time there.
  void accumulate(ModeSolution<Real>& sums, const Array<Real>& u, const Array<Real>& rates,
                  const Real& t, const Real& share) const {
    const auto at = kinematics(t);
    sums.fluxes.resize(multipole_.orders.size());
    for (int index = 0; index < multipole_.size(); ++index) {
      const int m = multipole_.m(index);
      const Real weight = (m == 0 ? 1 : 2) * flux_factor_ * share;
      const auto add = [&](Real& energy, Real& momentum, Eigen::Index row, const Real& clock) {
        const Complex psi = mode(u, row, index);
        const Complex rate = mode(rates, row, index);
        energy += weight * (square(rate.real()) + square(rate.imag())) / clock;
        momentum += weight * m * (psi.imag() * rate.real() - psi.real() * rate.imag());
      };
      Fluxes<Real>& flux = sums.fluxes[static_cast<std::size_t>(index)];
      add(flux.energy_infinity, flux.angular_momentum_infinity, infinity_row(), 1 - at.v[0]);
      add(flux.energy_horizon, flux.angular_momentum_horizon, system_.row(Equation::psi, 0),
          system_.equation().slicing.horizon_clock(at.r_dot[0], at.v[0]));
    }
    if (!multipole_.is_scalar()) return;
    // ⟨F_t/u^t⟩, with dψ/dτ integrated by parts: the rates at a forced edge carry the stepper's
    // largest error. Along the worldline, dΦ/dt = F_t + ṙ F_r + φ̇ F_φ.
    const auto weight = at.proper_rate / (at.r * (1 - at.v));
    const Force<Real> side = forces(u, rates, t).upwind;
    const Real change = side.t + at.r_dot[0] * side.r + at.phi_dot[0] * side.phi;
    const Real total_derivative = weight[1] * at.r[0] * side.field +
                                  weight[0] * (at.r_dot[0] * side.field + at.r[0] * change);
    const Real half_jump =
        (multipole_.l() + Real(0.5)) * at.v[0] * weight[0] / (at.r[0] * (1 + at.v[0]));
    sums.energy_loss += share * (at.proper_rate[0] * (side.t - half_jump) - total_derivative);
    sums.angular_momentum_loss -= share * at.proper_rate[0] * side.phi;
  }

 private:
  [[nodiscard]] auto kinematics(const Real& t) const {
    return Kinematics(system_.equation().trajectory->template at<3>(t));
  }
  [[nodiscard]] Eigen::Index last_row(int field, int domain) const {
    return system_.row(field, domain, system_.grid().domain(domain).degree());
  }

  MasterSystem<Real> system_;
  Multipole multipole_;
  Real flux_factor_;
  std::vector<Real> harmonics_;
};

}  // namespace chebwave::detail
