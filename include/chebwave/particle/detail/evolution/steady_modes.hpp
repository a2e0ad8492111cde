/// \file
/// The modes of a circular orbit, solved for directly.
#pragma once

#include "chebwave/particle/detail/evolution/evolving_source.hpp"
#include "chebwave/schwarzschild/geodesic_worldline.hpp"
#include "chebwave/time/steady_state.hpp"

namespace chebwave::detail {

/// The monopole's matrix is singular, for W is conserved at null infinity (the Newman–Penrose
/// constant). Its static solution is Φ = −ln f(max(r, r_p)) / (2u^t).
template <class Real>
ModeSolution<Real> static_monopole(const Trajectory<Real>& circle) {
  using std::log1p;
  const Kinematics at(circle.template at<2>(0));
  const Real& r = at.r[0];
  const Real& charge = at.proper_rate[0];
  const Real field = -charge * log1p(-2 / r) / 2;
  ModeSolution<Real> solution;
  const Force<Real> outside{.field = field, .r = -charge / (r * (r - 2))};
  solution.forces = {{{.field = field}, outside, outside}};
  solution.fluxes.resize(1);
  const double at_infinity = std::sqrt(4 * pi<double>()) * magnitude(charge);
  solution.signal = [=](double, std::vector<std::complex<double>>& psi) { psi = {at_infinity}; };
  return solution;
}

/// Mode m oscillates at mΩ, so each is one steady state of the same system.
template <class Real>
ModeSolution<Real> steady_modes(const Multipole& multipole, const Slicing& slicing,
                                const std::shared_ptr<const Trajectory<Real>>& circle,
                                const std::shared_ptr<const Trajectory<double>>& in_double) {
  if (multipole.l() == 0) return static_monopole(*circle);
  const auto system = MasterEquation<Real>{multipole.potential, slicing, circle}.system(
      PointSource(multipole, circle));
  auto solver = [&] {
    if constexpr (std::is_same_v<Real, double>) {
      return SteadySolver(system);
    } else {
      return SteadySolver(system,
                          MasterEquation<double>{multipole.potential, slicing, in_double}.system());
    }
  }();
  const Real omega = circle->template at<2>(0).phi[1];

  auto u = system.zeros(2 * multipole.size());
  auto rates = u;
  system(u, rates, Real(0));
  Column<std::complex<Real>> forcing(system.size());
  for (int index = 0; index < multipole.size(); ++index) {
    for (Eigen::Index n = 0; n < u.rows(); ++n)
      forcing[n] = ModeReadout<Real>::mode(rates, n, index);
    const Real frequency = multipole.m(index) * omega;
    const auto psi = solver.solve(frequency, forcing);
    for (Eigen::Index n = 0; n < u.rows(); ++n) {
      u(n, 2 * index) = psi[n].real();
      u(n, 2 * index + 1) = psi[n].imag();
      rates(n, 2 * index) = frequency * psi[n].imag();
      rates(n, 2 * index + 1) = -frequency * psi[n].real();
    }
  }

  const ModeReadout<Real> readout(system, multipole);
  ModeSolution<Real> solution;
  if (multipole.is_scalar()) solution.forces = {readout.forces(u, rates, 0)};
  readout.accumulate(solution, u, rates, 0, 1);
  solution.amplitude_error = 32 * epsilon<Real>() * readout.size_at_particle(u);
  std::vector<std::complex<double>> amplitudes;
  amplitudes.reserve(multipole.orders.size());
  for (int index = 0; index < multipole.size(); ++index) {
    amplitudes.push_back(
        convert<std::complex<double>>(readout.mode(u, readout.infinity_row(), index)));
  }
  // The slice τ = 0 meets null infinity at the retarded time −lag.
  solution.signal = [amplitudes, orders = multipole.orders, rate = static_cast<double>(omega),
                     lag = tortoise(slicing.r_min) + slicing.delay()](
                        double time, std::vector<std::complex<double>>& psi) {
    psi = amplitudes;
    for (std::size_t k = 0; k < psi.size(); ++k)
      psi[k] *= std::polar(1.0, -orders[k] * rate * (time + lag));
  };
  return solution;
}

template <class Real>
SourcePointer<Real> steady_source(const Geodesic& orbit) {
  auto circle = std::make_shared<const Trajectory<Real>>(GeodesicWorldline<Real>(orbit));
  auto in_double = std::make_shared<const Trajectory<double>>(GeodesicWorldline<double>(orbit));
  return std::make_unique<LadderSource<Real>>(
      Method::steady, circle, epsilon<Real>(),
      [=](const Multipole& multipole, const Recording<Real>&) {
        return [=](const Slicing& slicing, double /*accuracy*/) {
          return steady_modes(multipole, slicing, circle, in_double);
        };
      });
}

}  // namespace chebwave::detail
