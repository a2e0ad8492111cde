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
    const Real reach = 2 * detail::pi<Real>() * (motion_.radial_pace() + motion_.polar_pace());
    const Real lambda = where(t, t / motion_.gamma(), reach, [&](const Real& at) {
      const State state = state_at(at);
      return std::array{state.t, state.time_flow};
    });
    return state_at(lambda).event;
  }

 private:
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
  /// start. Newton's method, kept within a bracket.
  template <class Function>
  static Real where(const Real& goal, Real x, const Real& reach, Function function) {
    Real low = x - reach;
    Real high = x + reach;
    for (Real last = 2 * reach; abs(last) > 1e-18 * reach;) {
      const auto [value, slope] = function(x);
      (value < goal ? low : high) = x;
      const Real step = (goal - value) / slope;
      const bool sound = x + step >= low && x + step <= high && 2 * abs(step) <= abs(last);
      x += last = sound ? step : (low + high) / 2 - x;
    }
    return x;
  }

  [[nodiscard]] State state_at(const Real& lambda) const {
    const detail::KerrMotion& m = motion_;
    const auto anomaly = [&](const Real& pace, auto angle_and_rate) {
      const Real turns = lambda / (2 * detail::pi<Real>() * pace);
      const Real phase = turns - round(turns);
      return where(phase, phase, 0.5, angle_and_rate);
    };
    const Real u = anomaly(m.radial_pace(), [&](const Real& at) {
      return std::array{m.radial_swing(at).angle, m.radial(at).mino_rate / m.radial_pace()};
    });
    const Real psi = anomaly(m.polar_pace(), [&](const Real& at) {
      return std::array{m.polar_swing(at).angle, m.polar(at).mino_rate / m.polar_pace()};
    });
    const auto radial = m.radial(u);
    const auto polar = m.polar(psi);
    const auto out = m.radial_swing(u);
    const auto up = m.polar_swing(psi);
    const Real t = m.gamma() * lambda + out.time + up.time;
    const Real phi = m.omega_phi() * m.gamma() * lambda + out.phi + up.phi;
    const auto& c = m.constants();
    return {
        {lambda.high, t.high, radial.r.high, std::atan2(polar.sine.high, polar.z.high), phi.high},
        t,
        radial.time_flow + c.energy * detail::square(c.a * polar.z)};
  }

  detail::KerrMotion motion_;
};

}  // namespace chebwave
