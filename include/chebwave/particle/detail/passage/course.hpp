/// \file
/// A worldline that does not repeat, as an evolution sees it.
#pragma once

#include <functional>
#include <memory>

#include "chebwave/particle/encounter_results.hpp"
#include "chebwave/schwarzschild/detail/orbit_scales.hpp"
#include "chebwave/schwarzschild/detail/unbound_motion.hpp"

namespace chebwave::detail {

/// Its clock is σ on a geodesic, and t otherwise.
struct Course {
  std::function<Motion<Taylor<double, 2>>(double)> place;
  std::function<Motion<PathSeries<double>>(double)> series;
  std::function<double(double t)> clock;
  /// Knots that cover these times of the clock.
  std::function<Track<double>(double, double)> track;
  double earliest = -std::numeric_limits<double>::infinity();
  double latest = std::numeric_limits<double>::infinity();
  std::optional<double> swallowed{};    // when it is safely inside the horizon
  double light_ring = 0;                // and when it passed r = 3
  std::optional<double> mean_charge{};  // ⟨dτ/dt⟩, if the far past is periodic
  bool radial = false;                  // at φ = 0
  bool reversible = false;              // under t → −t

  [[nodiscard]] double radius(double time) const { return place(time).r[0]; }

  /// t − r*, which is infinite from the horizon on.
  [[nodiscard]] double retarded(double time) const {
    const auto at = place(time);
    return at.r[0] > 2 ? at.advanced[0] - 2 * tortoise(at.r[0])
                       : std::numeric_limits<double>::infinity();
  }

  /// When `has_passed` turns true, searching outward from a guess.
  template <class Passed>
  [[nodiscard]] double when(double guess, const Passed& has_passed) const {
    const bool backward = has_passed(guess);
    for (double stride = 1;; stride *= 2) {
      const double next =
          backward ? std::max(earliest, guess - stride) : std::min(latest, guess + stride);
      require(stride < 1e30, "the times asked for are too far from the rest of the worldline");
      if (has_passed(next) != backward)
        return first_time(std::min(guess, next), std::max(guess, next), has_passed);
      guess = next;
    }
  }
};

inline constexpr double safely_inside = 1.6;

inline Course geodesic_course(const std::shared_ptr<const UnboundMotion>& motion) {
  Course course{
      [motion](double sigma) { return motion->track().at<2>(sigma); },
      [motion](double sigma) { return motion->series_at(sigma); },
      [motion](double t) { return motion->clock_at(t); },
      [motion](double from, double until) {
        const Track<double>& all = motion->track();
        const auto last = std::min(all.knot_before(until) + 2, std::ssize(all.knots));
        return Track<double>{{all.knots.begin() + all.knot_before(from), all.knots.begin() + last}};
      },
      motion->earliest(),
      motion->latest()};
  if (!motion->scatters()) course.swallowed = motion->passing(safely_inside, -1);
  course.reversible = motion->scatters();
  course.radial = motion->shape().momentum == 0;
  return course;
}

/// With t as its clock, a worldline cannot be followed nearer to the horizon than this.
inline constexpr double least_own_radius = 2.001;

inline Course own_course(std::function<Position<PathSeries<double>>(double)> position) {
  const auto checked = [position = std::move(position)](double t) {
    const auto at = position(t);
    require(!(at.r[0] < least_own_radius), "at t = ", t, " the worldline has r = ", at.r[0],
            ", but one of your own must stay above ", least_own_radius,
            "; an UnboundGeodesic can cross the horizon");
    check_timelike(t, at);
    return at;
  };
  const auto series = [checked](double t) { return timed(checked(t), t); };
  return {[series](double t) {
            const auto at = series(t);
            using Short = Taylor<double, 2>;
            return Motion<Short>{Short(at.r), Short(at.phi), Short(at.advanced)};
          },
          series, [](double t) { return t; },
          [checked](double from, double until) {
            return tabulate(checked, from, until, [](double r) { return r; });
          }};
}

inline Course course_of(const UnboundGeodesic& orbit) {
  return geodesic_course(std::make_shared<const UnboundMotion>(orbit));
}

/// The path must outlive it.
template <Worldline Path>
Course course_of(const Path& path) {
  Course course = own_course([&path](double t) { return path.position(PathSeries<double>(t, 1)); });
  if constexpr (requires { chebwave_mean_charge(path); })
    course.mean_charge = chebwave_mean_charge(path);
  return course;
}

/// The rough figures of a stretch of a worldline.
inline OrbitScales scales_of(const Track<double>& track, double from, double until) {
  OrbitScales scales{std::numeric_limits<double>::infinity(), 0, until - from, 0, false};
  double speed2 = 0;
  for (const auto& knot : track.knots) {
    const Kinematics at(track.at<2>(std::clamp(knot.time, from, until)));
    const double r = std::max(at.r[0], 3.0);  // little gets out from further in
    const double pace = at.advance[0] - at.r_dot[0];
    scales.r_min = std::min(scales.r_min, r);
    scales.r_max = std::max(scales.r_max, r);
    scales.fastest_turn = std::max(scales.fastest_turn, std::abs(at.phi_dot[0]) / pace);
    scales.turns = scales.turns || at.phi_dot[0] != 0;
    if (at.r[0] >= 3)
      speed2 = std::max(speed2,
                        (square(at.r_dot[0]) + square(r * at.phi_dot[0]) / at.f[0]) / square(pace));
  }
  scales.speed2 = std::min(speed2, 0.97);
  scales.flux_ratio = std::clamp(speed2, 1e-4, 0.8);
  return scales;
}

/// The same of the motion that shapes the field over a span: that, and some time before it.
inline OrbitScales scales_near(const Course& course, Interval span) {
  if (course.swallowed) span.until = std::min(span.until, *course.swallowed);
  const auto at = course.place(span.from);
  span.from = std::max(course.earliest, span.from - 4 * at.r[0] / (at.advanced[1] - at.r[1]));
  return scales_of(course.track(span.from, span.until), span.from, span.until);
}

/// Of a whole geodesic. The speed is that of a static observer at periapsis, or for a plunge one
/// that gives the same fall of the radiation with l.
inline OrbitScales geodesic_scales(const UnboundMotion& motion) {
  const auto at = motion.track().at<2>(0);
  const UnboundShape& shape = motion.shape();
  const double slowness =
      motion.scatters()
          ? metric_factor(at.r[0])
          : 0.84 - 0.34 * static_cast<double>(square(shape.momentum / shape.capture()));
  const double speed2 = 1 - slowness / static_cast<double>(square(shape.energy));
  const double infinite = std::numeric_limits<double>::infinity();
  return {at.r[0],
          infinite,
          infinite,
          at.phi[1] / at.advanced[1],
          shape.momentum > 0,
          0,
          speed2,
          std::clamp(speed2, 1e-4, 0.9)};
}

}  // namespace chebwave::detail
