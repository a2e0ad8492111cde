/// \file
/// One evolution of the paper's scheme: modes of one l, advanced as one batch.
#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include "chebwave/particle/detail/paper/paper_plan.hpp"
#include "chebwave/particle/paper_equation.hpp"
#include "chebwave/schwarzschild/detail/multipole.hpp"
#include "chebwave/time/evolve.hpp"

namespace chebwave::detail {

/// What some modes of one l, each with its −m, add up to at the particle. Nothing is subtracted.
struct PaperReading {
  Force<> inside;
  Force<> outside;
  Fluxes<> flux;
};

struct PaperModes {
  PaperReading value;
  PaperReading error;
};

/// Calls visit(a.x, b.x) for every number x of a reading.
template <class Visit>
void for_each_number(PaperReading& a, const PaperReading& b, Visit visit) {
  for (const auto component : Force<>::components) {
    visit(a.inside.*component, b.inside.*component);
    visit(a.outside.*component, b.outside.*component);
  }
  for (const auto component : Fluxes<>::components) visit(a.flux.*component, b.flux.*component);
}

/// \tparam Policy MatrixDerivative or FftDerivative.
template <template <class, int> class Policy>
class PaperRun {
 public:
  using Domain = ChebyshevDomain<dynamic, double, Policy>;

  PaperRun(const CircularCharge& charge, const Domain& domain, const PaperPlan& plan,
           const std::vector<int>& orders, const PaperOptions& options)
      : charge_(charge),
        plan_(plan),
        options_(options),
        source_(charge, plan.l, orders, plan.turn_on),
        system_(PaperEquation{plan.l}, MultiDomainGrid(domain, plan.edges),
                PaperInterface({options.coupling, PenaltyShape::nodal}, {plan.particle, source_}),
                Outgoing{}) {}

  /// The longest step that evolve() accepts.
  [[nodiscard]] double step_limit() const {
    return stable_step(system_, system_.zeros(), RK4{}) / step_safety;
  }

  /// Evolves `batch` columns, of which the source fills the first.
  [[nodiscard]] PaperModes solve(int batch) const {
    Array<> u = initial_state(batch);
    std::vector<PaperReading> readings;
    const auto observe = [&](const Array<>& state, double t) {
      if (t >= plan_.settled) readings.push_back(read(state, t));
    };
    // The exact ψ stays below 4π|Y| √r, and its derivatives are smaller.
    const EvolveOptions<> span{.until = plan_.until,
                               .every = (plan_.until - plan_.settled) / 6,
                               .step = options_.step,
                               .blow_up = 1e3 * charge_.radius(),
                               .tolerance = no_error_control};
    if (options_.filter) {
      evolve(system_, u, RK4{}, *options_.filter, span, observe);
    } else {
      evolve(system_, u, RK4{}, span, observe);
    }

    // Seen from the particle the late-time state is constant, so what still changes is error.
    PaperModes modes{readings.back(), {}};
    for (PaperReading& earlier : readings) {
      for_each_number(earlier, modes.value, [](double& a, double b) { a = std::abs(a - b); });
      for_each_number(modes.error, earlier, [](double& a, double b) { a = std::max(a, b); });
    }
    for_each_number(modes.error, steady_error(u), [](double& a, double b) { a += b; });
    return modes;
  }

  [[nodiscard]] int columns() const { return source_.columns(); }

 private:
  static constexpr double round_off = 1e-14;
  using PaperInterface = PenaltyInterface<PaperSource>;

  [[nodiscard]] Array<> initial_state(int batch) const {
    if (options_.sudden_start || source_.modes().front().m != 0) return system_.zeros(batch);
    return system_.sample(
        [&](double x, int column, int domain) {
          const Side side = domain < plan_.particle ? Side::inside : Side::outside;
          return column == 0 ? charge_.static_mode(plan_.l, x, side) : Fields<3>{};
        },
        batch);
  }

  /// The fields of one mode at the particle, in the frame that turns with it.
  [[nodiscard]] auto at_particle(const Array<>& u, double t, const PaperSource::Mode& mode,
                                 Side side) const {
    const int domain = side == Side::inside ? plan_.particle - 1 : plan_.particle;
    const int node = side == Side::inside ? options_.degree : 0;
    Fields<3, std::complex<double>> fields;
    for (int f = 0; f < 3; ++f) {
      const double* parts = &u(system_.row(f, domain, node), mode.column);
      fields.data()[f] =
          std::complex(parts[0], mode.m == 0 ? 0 : parts[1]) * std::polar(1.0, mode.frequency * t);
    }
    return fields;
  }

  [[nodiscard]] PaperReading read(const Array<>& u, double t) const {
    const double r = charge_.radius();
    PaperReading sum;
    for (const auto& mode : source_.modes()) {
      const double weight = (mode.m == 0 ? 1 : 2) * equatorial_harmonic(plan_.l, mode.m) / r;
      for (const Side side : {Side::inside, Side::outside}) {
        const auto [psi, rate, slope] = at_particle(u, t, mode, side);
        Force<>& force = side == Side::inside ? sum.inside : sum.outside;
        force.field += weight * psi.real();
        force.t += weight * rate.real();
        force.r += weight * (slope.real() / metric_factor(r) - psi.real() / r);
        force.phi -= weight * mode.m * psi.imag();
        // The current Im(ψ̄ ∂xψ) of a steady wave is the same from here to the end of its side.
        const double current = mode.m * std::imag(std::conj(psi) * slope) / (2 * std::numbers::pi);
        if (side == Side::inside) {
          sum.flux.angular_momentum_horizon -= current;
        } else {
          sum.flux.angular_momentum_infinity += current;
        }
      }
    }
    sum.flux.energy_horizon = charge_.frequency() * sum.flux.angular_momentum_horizon;
    sum.flux.energy_infinity = charge_.frequency() * sum.flux.angular_momentum_infinity;
    return sum;
  }

  /// The last coefficients of ∂xψ that the filter leaves, in the domains beside the particle.
  [[nodiscard]] double truncation(const Array<>& u, const PaperSource::Mode& mode) const {
    const int degree = options_.degree;
    int last = degree;
    if (options_.filter) {
      const Column<double> factors = options_.filter->factors(degree);
      while (last > 1 && factors[last - 1] < 0.999) --last;
    }
    double largest = 0;
    for (const int d : {plan_.particle - 1, plan_.particle}) {
      const Array<> coefficients = system_.grid().domain(d).to_coefficients(
          system_.view(u, 2, d).middleCols(mode.column, mode.m == 0 ? 1 : 2));
      for (int n = std::max(last - 2, 0); n <= degree; ++n) {
        for (const double part : coefficients.row(n)) largest = std::max(largest, std::abs(part));
      }
    }
    return largest;
  }

  /// The error that does not show as a change in time: that of the grid, and RK4's error of
  /// (ω step)⁴/120 in each frequency.
  [[nodiscard]] PaperReading steady_error(const Array<>& u) const {
    const double r = charge_.radius();
    const double step = options_.step.value_or(step_safety * step_limit());
    PaperReading sum;
    for (const auto& mode : source_.modes()) {
      const double weight =
          (mode.m == 0 ? 1 : 2) * std::abs(equatorial_harmonic(plan_.l, mode.m)) / r;
      const auto psi = weight * at_particle(u, plan_.until, mode, Side::outside)[0];
      const double angle = mode.frequency * step;
      const double in_time = square(square(angle)) / 120;
      const double in_space = truncation(u, mode) / std::abs(mode.jump) + round_off;
      const double real = (in_space + in_time / 2) * std::abs(psi);
      // The imaginary part is small, and RK4's damping, which feeds it, is one order higher.
      const double imaginary =
          (in_space + in_time * angle) * std::abs(psi) + 8 * in_time * std::abs(psi.imag());
      sum.inside.field += real;
      sum.inside.t += mode.frequency * imaginary;
      sum.inside.r += real / r;
      sum.inside.phi += mode.m * imaginary;
    }
    sum.outside = sum.inside;
    const double torque = sum.inside.phi / charge_.time_dilation();
    sum.flux = {charge_.frequency() * torque, charge_.frequency() * torque, torque, torque};
    return sum;
  }

  CircularCharge charge_;
  PaperPlan plan_;
  PaperOptions options_;
  PaperSource source_;
  FirstOrderHyperbolicSystem<PaperEquation, MultiDomainGrid<Domain>> system_;
};

}  // namespace chebwave::detail
