/// \file
/// Prescribed motion in the equatorial plane.
#pragma once

#include <concepts>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/taylor.hpp"
#include "chebwave/schwarzschild/geometry.hpp"

namespace chebwave {

/// A point of the equatorial plane.
template <class Number>
struct Position {
  Number r;    ///< The Schwarzschild radius.
  Number phi;  ///< The azimuth, continuous in time: not reduced to one turn.
};

/// Smooth, timelike motion: `template <class T> Position<T> position(const T& t) const`, for the
/// Schwarzschild time t. The library calls it with a Taylor series, to obtain its derivatives.
template <class Path, class Real = double>
concept Worldline = requires(const Path& path, const Taylor<Real, 2>& t) {
  { path.position(t) } -> std::same_as<Position<Taylor<Real, 2>>>;
};

/// A worldline that repeats itself, up to a rotation, after the time `period()`.
template <class Path, class Real = double>
concept PeriodicWorldline = Worldline<Path, Real> && requires(const Path& path) {
  { path.period() } -> std::convertible_to<Real>;
};

namespace detail {

/// Long enough for every derivative that the solvers take, and for steps of a fraction of a turn.
inline constexpr int path_terms = 24;
template <class Real>
using PathSeries = Taylor<Real, path_terms>;

/// How far from its centre a series holds to `accuracy`, judged by its last two terms.
template <class Real>
double reach(const PathSeries<Real>& series, double accuracy) {
  double distance = std::numeric_limits<double>::infinity();
  for (const int k : {path_terms - 2, path_terms - 1}) {
    distance = std::min(distance, std::pow(accuracy / magnitude(series[k]), 1.0 / k));
  }
  return distance;
}

/// A worldline against any clock, in coordinates that are regular at the horizon.
template <class Number>
struct Motion {
  Number r;
  Number phi;
  Number advanced;  // V = t + r*
};

/// dV/dt.
template <class Series>
Series advance_in_time(const Series& r) {
  return 1 + r.derivative() / metric_factor(r);
}

/// The same worldline with t as its clock.
template <class Real, class Series>
Motion<Series> timed(const Position<Series>& at, const Real& t) {
  return {at.r, at.phi, advance_in_time(at.r).integral(t + tortoise(at.r[0]))};
}

/// What follows from a worldline. A dot is the rate by its clock, and costs one valid term.
template <class Series>
struct Kinematics {
  Series r;
  Series f;
  Series r_dot;
  Series phi_dot;
  Series advance;      // V̇
  Series retreat;      // f U̇ = f V̇ − 2ṙ, with U = t − r*
  Series proper_rate;  // τ̇

  explicit Kinematics(const Motion<Series>& at)
      : Kinematics(at.r, at.phi, at.advanced.derivative()) {}
  /// With t as the clock.
  explicit Kinematics(const Position<Series>& at)
      : Kinematics(at.r, at.phi, advance_in_time(at.r)) {}

 private:
  Kinematics(const Series& radius, const Series& phi, const Series& advance_rate)
      : r(radius),
        f(metric_factor(r)),
        r_dot(r.derivative()),
        phi_dot(phi.derivative()),
        advance(advance_rate),
        retreat(f * advance - 2 * r_dot),
        proper_rate(sqrt(advance * retreat - square(r * phi_dot))) {}
};

/// Of a Position or a Motion, with t as the clock.
template <class Real, class Point>
void check_timelike(const Real& t, const Point& at) {
  require(at.r[0] > 2 && is_finite(at.r[0] + at.phi[0]), "at t = ", t,
          " the worldline has r = ", at.r[0], " and phi = ", at.phi[0],
          "; they must be finite, with r above 2");
  require(Kinematics(at).proper_rate[0] > 0, "at t = ", t,
          " the worldline is not slower than light; it must be timelike");
}

}  // namespace detail
}  // namespace chebwave
