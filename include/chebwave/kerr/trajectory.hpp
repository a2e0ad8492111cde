/// \file
/// Where a bound Kerr geodesic is at any time.
#pragma once

#include "chebwave/kerr/detail/motion.hpp"

namespace chebwave {

/// An event in Boyer–Lindquist coordinates.
struct KerrEvent {
  double mino_time;  ///< λ, with dτ = (r² + a² cos²θ) dλ.
  double t;          ///< The time.
  double r;          ///< The radius.
  double theta;      ///< The polar angle.
  double phi;        ///< The azimuth, with all its turns. It jumps by π over a pole.
};

/// The path of a geodesic, to the last digit or two however many turns it has made.
class KerrTrajectory {
  using Real = DoubleDouble;

 public:
  /// Throws InvalidInput if there is no such orbit.
  explicit KerrTrajectory(const KerrGeodesic& orbit) : motion_(orbit) {}

  /// The event at the Mino time λ.
  [[nodiscard]] KerrEvent at_mino_time(double lambda) const {
    check(lambda);
    return state_at(lambda).event;
  }

  /// The event at the time t.
  [[nodiscard]] KerrEvent at_time(double t) const {
    check(t);
    // Each motion is ahead or behind by less than its period.
    const std::array periods{radial_period().high, polar_period().high};
    const double reach = periods[0] + periods[1];
    const Real mean = t / motion_.gamma();
    const std::array phases{phase_at(mean, radial_period()).high,
                            phase_at(mean, polar_period()).high};
    const double shift = where(0.0, 0.0, reach, [&](double trial) {
      std::array<double, 2> time{motion_.gamma().high * trial, motion_.gamma().high};
      for (const std::size_t part : {radial, polar}) {
        const Sketch at = sketch(part, rough_anomaly(part, phases[part] + trial / periods[part]));
        time[0] += at.time;
        time[1] += at.time_rate / (at.angle_rate * periods[part]);
      }
      return time;
    });
    const Real lambda = where(Real(t), mean + shift, reach, [&](const Real& at) {
      const State state = state_at(at);
      return std::array{state.t, state.time_flow};
    });
    return state_at(lambda).event;
  }

 private:
  using Sketch = detail::KerrMotion::Sketch;
  static constexpr std::size_t radial = 0;
  static constexpr std::size_t polar = 1;

  struct State {
    KerrEvent event;
    Real t;
    Real time_flow;
  };

  static void check(double time) {
    constexpr double longest = 1e12;
    detail::require(std::abs(time) <= longest, "the time is ", time, " but must be within ",
                    longest, " of 0");
  }

  /// Where a rising function, which gives its value and slope, reaches `goal` within `reach` of the
  /// start. Newton's method, kept within a bracket. In double it finds a start for `Real`, from
  /// which one step is enough.
  template <class Number, class Function>
  static Number where(const Number& goal, Number x, double reach, Function function) {
    using std::abs;
    constexpr bool is_rough = std::is_same_v<Number, double>;
    const double last_step = (is_rough ? 1e-9 : 1e-14) * reach;
    const double narrowest = (is_rough ? 1e-15 : 1e-18) * reach;
    Number low = x - reach;
    Number high = x + reach;
    for (Number last = 2 * reach; abs(last) > narrowest;) {
      const auto [value, slope] = function(x);
      (value < goal ? low : high) = x;
      const Number step = (goal - value) / slope;
      if (abs(step) <= last_step) return x + step;
      const bool sound = x + step >= low && x + step <= high && 2 * abs(step) <= abs(last);
      x += last = sound ? step : (low + high) / 2 - x;
    }
    return x;
  }

  [[nodiscard]] Real radial_period() const {
    return 2 * detail::pi<Real>() * motion_.radial_pace();
  }
  [[nodiscard]] Real polar_period() const { return 2 * detail::pi<Real>() * motion_.polar_pace(); }

  /// In turns, from −½ to ½.
  static Real phase_at(const Real& lambda, const Real& period) {
    const Real turns = lambda / period;
    return turns - round(turns);
  }

  [[nodiscard]] Sketch sketch(std::size_t part, double anomaly) const {
    return part == radial ? motion_.radial_sketch(anomaly) : motion_.polar_sketch(anomaly);
  }

  [[nodiscard]] double rough_anomaly(std::size_t part, double phase) const {
    return where(phase, phase, 0.5, [&](double trial) {
      const Sketch at = sketch(part, trial);
      return std::array{at.angle, at.angle_rate};
    });
  }

  /// u or ψ at this phase of its motion.
  [[nodiscard]] Real anomaly(std::size_t part, const Real& phase) const {
    return where(phase, Real(rough_anomaly(part, phase.high)), 0.5, [&](const Real& at) {
      return std::array{part == radial ? motion_.radial_swing(at).angle : motion_.polar_angle(at),
                        Real(sketch(part, at.high).angle_rate)};
    });
  }

  [[nodiscard]] State state_at(const Real& lambda) const {
    const detail::KerrMotion& m = motion_;
    const Real u = anomaly(radial, phase_at(lambda, radial_period()));
    const Real psi = anomaly(polar, phase_at(lambda, polar_period()));
    const auto along_r = m.radial(u);
    const auto along_theta = m.polar(psi);
    const auto out = m.radial_swing(u);
    const auto up = m.polar_swing(psi);
    const Real t = m.gamma() * lambda + out.time + up.time;
    const Real phi = m.omega_phi() * m.gamma() * lambda + out.phi + up.phi;
    const auto& c = m.constants();
    return {{lambda.high, t.high, along_r.r.high,
             std::atan2(along_theta.sine.high, along_theta.z.high), phi.high},
            t,
            along_r.time_flow + c.energy * detail::square(c.a * along_theta.z)};
  }

  detail::KerrMotion motion_;
};

}  // namespace chebwave
