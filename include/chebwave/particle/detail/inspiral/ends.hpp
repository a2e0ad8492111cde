/// \file
/// The start and the end of an inspiral, whatever its method.
#pragma once

#include "chebwave/particle/inspiral_results.hpp"

namespace chebwave::detail {

inline Inspiral unsolved(const InspiralOptions& options, double tolerance) {
  return {options.method, *options.field, 0, tolerance, false, {}, {}, {}};
}

inline InspiralPoint first_point(const KerrGeodesic& orbit) {
  return {0, orbit.p, orbit.e, orbit.x};
}

/// Takes the round-off out of what was asked for.
inline void put_on_stop(InspiralPoint& last, InspiralStop stop, const InspiralOptions& options) {
  if (stop == InspiralStop::time) last.t = *options.until;
  if (stop == InspiralStop::p) last.p = *options.until_p;
}

/// A stop at a p just below the first is known only as well as their difference is.
inline void add_rounding_of_stop(const InspiralPoint& last, InspiralStop stop, double first_p,
                                 InspiralPoint& error) {
  if (stop != InspiralStop::p) return;
  const double share =
      4 * epsilon<double>() * first_p / std::max(first_p - last.p, epsilon<double>());
  for (const auto part : {&InspiralPoint::t, &InspiralPoint::phase_r, &InspiralPoint::phase_theta,
                          &InspiralPoint::phase_phi})
    error.*part += share * std::abs(last.*part);
}

/// The times of the samples between the first and the last.
inline std::vector<double> inner_times(double end, int samples) {
  std::vector<double> times;
  for (int k = 1; k + 1 < samples; ++k) times.push_back(end * k / (samples - 1));
  return times;
}

template <class Point>
void add_ends(std::vector<Point>& points, const Point& first, const Point& last) {
  points.insert(points.begin(), first);
  points.push_back(last);
}

/// The largest of the time and the phases. On a polar orbit phase_phi can pass through zero.
inline double relative_error(const InspiralPoint& last, const InspiralPoint& error) {
  return std::max({error.t / last.t, error.phase_r / last.phase_r,
                   std::max(error.phase_theta, error.phase_phi) /
                       std::max(last.phase_theta, std::abs(last.phase_phi))});
}

}  // namespace chebwave::detail
