/// \file
/// One Multipole, evolved once along a worldline that does not repeat.
#pragma once

#include "chebwave/hyperbolic/diagnostics.hpp"
#include "chebwave/particle/detail/evolution/mode_readout.hpp"
#include "chebwave/particle/detail/passage/course.hpp"
#include "chebwave/particle/detail/passage/history.hpp"
#include "chebwave/particle/detail/passage/step_plan.hpp"
#include "chebwave/particle/detail/sums/signal_weights.hpp"
#include "chebwave/time/evolve.hpp"

namespace chebwave::detail {

/// Which readings are wanted, and when.
struct Wanted {
  std::optional<Interval> particle{};  // by its clock
  std::optional<Interval> infinity{};  // the fluxes there, by the retarded time
  std::optional<Interval> horizon{};   // the same, by the advanced time
  std::optional<Interval> wave{};      // by the retarded time
};

/// All choices of one run.
struct PassagePlan {
  Wanted wanted;
  std::shared_ptr<const Track<double>> track;
  Slicing slicing;
  StepLimits limits;
  Interval ramp;  // over which the source rises
  double wait;    // from then to the first reading
  std::optional<double> swallowed;
  std::optional<double> mean_charge;
};

struct Readings {
  History<6> particle;  // psi, turn and w of the Trace inside, and then outside
  History<2> infinity;  // energy and angular momentum
  History<2> horizon;
  /// The angular momentum that ψ carries off just by changing from its first value to its last.
  double static_momentum = 0;
  History<2> wave;  // its real and imaginary parts
};

/// The two Traces, from a reading of their History.
inline std::array<Trace<double>, 2> traces_from(const std::array<Taylor<double, 2>, 6>& read,
                                                double phi_dot) {
  const auto side = [&](std::size_t k) {
    return Trace<double>{read[k][0], read[k + 1][0], read[k + 2][0],
                         read[k][1] - phi_dot * read[k + 1][0]};
  };
  return {side(0), side(3)};
}

/// The mean of dτ/dt while the source rises.
inline double far_charge(const Track<double>& track, const Interval& ramp) {
  constexpr int count = 64;
  double sum = 0;
  double total = 0;
  for (int k = 1; k < count; ++k) {
    const double share = static_cast<double>(k) / count;
    const Kinematics at(track.at<2>(ramp.from + share * (ramp.until - ramp.from)));
    const double weight = std::exp(-1 / (share * (1 - share)));
    sum += weight * at.proper_rate[0];
    total += weight * (at.advance[0] - at.r_dot[0] / at.f[0]);
  }
  return sum / total;
}

/// The state when the source begins to rise.
inline Array<double> first_state(const MasterSystem<double>& system, const Multipole& multipole,
                                 const Interval& ramp, std::optional<double> mean_charge) {
  Array<double> u =
      system.zeros(multipole.orders.back() == 0 ? 1 : padded_batch(2 * multipole.size()));
  if (multipole.l() > 0) return u;
  // Where the past is known for good, the field need not wait for it to come in from afar.
  const int domains =
      mean_charge ? static_cast<int>(system.equation().slicing().outer.size()) - 1 : 1;
  start_monopole(system, u, mean_charge.value_or(far_charge(system.equation().track(), ramp)),
                 ramp.from, domains);
  return u;
}

class Passage {
  using Equation = MasterEquation<double>;
  using System = MasterSystem<double>;

 public:
  /// The `weights` of each m make the wave.
  Passage(Multipole multipole, PassagePlan plan, std::vector<SignalWeights> weights = {})
      : multipole_(std::move(multipole)), plan_(std::move(plan)), weights_(std::move(weights)) {}

  Readings run() && {
    const Equation equation(multipole_.potential, plan_.slicing, plan_.track);
    const auto [start, risen] = plan_.ramp;
    const System system =
        equation.system(PointSource(multipole_, plan_.track).rising(start, risen - start));
    Array<double> u = first_state(system, multipole_, plan_.ramp, plan_.mean_charge);
    const double time = follow(system, u, start, plan_.swallowed.value_or(1e300));
    if (finished()) return std::move(readings_);

    // No ray gets out from the particle any more, so the domains outside it go on alone.
    const Slice<double> last = equation.slice(time);
    Slicing frozen = plan_.slicing;
    frozen.inner = 0;
    frozen.held_speed = last.speed[0];
    const auto rest = std::make_shared<const Track<double>>(
        Track<double>::resting(last.r[0], 0, last.advanced[0]));
    const System outside = Equation(multipole_.potential, frozen, rest).system();
    Array<double> ringing = u.bottomRows(outside.size());
    plan_.wanted.particle.reset();
    plan_.ramp.until = 0;
    follow(outside, ringing, 0, 1e300);
    return std::move(readings_);
  }

 private:
  [[nodiscard]] bool finished() const {
    const auto has = [](const auto& history, const std::optional<Interval>& span) {
      return !span || history.covers(span->until);
    };
    const Wanted& wanted = plan_.wanted;
    return has(readings_.particle, wanted.particle) && has(readings_.infinity, wanted.infinity) &&
           has(readings_.horizon, wanted.horizon) && has(readings_.wave, wanted.wave);
  }

  /// Returns the time at which it stopped.
  double follow(const System& system, Array<double>& u, double time, double stop) {
    const StepPlan steps(system, multipole_.l(), plan_.limits);
    MasterStepper<double> stepper(system, RK8{}, u, time);
    const ModeReadout readout(system, multipole_);
    Array<double> rates = u;
    // Fluxes are smoother than the waves, and need a further evaluation of the system.
    const long stride = plan_.wanted.infinity ? 2 : 1;
    for (long n = 0; time < stop && !finished(); ++n) {
      if (n % stride == 0 && time >= plan_.ramp.until) read(system, readout, u, rates, time);
      const double step = (time + steps(time)) - time;
      stepper.step(u, time, step);
      time += step;
    }
    check_bounded(system, u, time, 1e100);
    return time;
  }

  void read(const System& system, const ModeReadout<double>& readout, const Array<double>& u,
            Array<double>& rates, double time) {
    const Wanted& wanted = plan_.wanted;
    const Slice<double> slice = system.equation().slice(time);
    if (wanted.particle) {
      const auto [in, out] = readout.traces(u, rates, slice.r[0], plan_.track->at<2>(time).phi[0]);
      readings_.particle.add(time, {in.psi, in.turn, in.w, out.psi, out.turn, out.w},
                             wanted.particle->from);
    }
    const auto retarded = slice.retarded();
    if (wanted.wave) {
      std::complex<double> sum;
      for (int index = 0; index < multipole_.size(); ++index) {
        const auto psi = readout.mode(u, readout.infinity_row(), index);
        sum +=
            weights_.data()[index].direct * psi + weights_.data()[index].conjugate * std::conj(psi);
      }
      readings_.wave.add(retarded[0], {sum.real(), sum.imag()}, wanted.wave->from);
    }
    if (!wanted.infinity) return;
    if (first_.size() == 0 || retarded[0] <= wanted.infinity->from)
      first_ = u.row(readout.infinity_row());
    readings_.static_momentum = readout.static_momentum(first_, u);
    system(u, rates, time);
    Fluxes<> sum;
    for (int index = 0; index < multipole_.size(); ++index) {
      const Fluxes<> part = readout.outflow(u, rates, slice, index);
      for (const auto c : Fluxes<>::components) sum.*c += part.*c;
    }
    readings_.infinity.add(
        retarded[0],
        {sum.energy_infinity / retarded[1], sum.angular_momentum_infinity / retarded[1]},
        wanted.infinity->from);
    if (!wanted.horizon) return;
    const auto advanced = slice.advanced_at(0);
    readings_.horizon.add(
        advanced[0], {sum.energy_horizon / advanced[1], sum.angular_momentum_horizon / advanced[1]},
        wanted.horizon->from);
  }

  Multipole multipole_;
  PassagePlan plan_;
  std::vector<SignalWeights> weights_;
  Readings readings_;
  Array<double> first_;  // ψ at null infinity, at the first reading
};

}  // namespace chebwave::detail
