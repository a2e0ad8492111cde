/// \file
/// The start and the grid of one rung. The constants were chosen for speed, and are only a first
/// guess.
#pragma once

#include "chebwave/particle/detail/passage/rungs.hpp"

namespace chebwave::detail {

/// The retarded time of the first reading, and a time of the clock near it.
struct FirstReading {
  double retarded;
  double clock;
};

inline FirstReading first_reading(const Course& course, const Wanted& wanted) {
  double retarded = wanted.particle ? course.retarded(wanted.particle->from) : 1e300;
  for (const auto& span : {wanted.infinity, wanted.wave}) {
    if (span) retarded = std::min(retarded, span->from);
  }
  // What is read later than this is no worse for an earlier start.
  if (course.swallowed) retarded = std::min(retarded, course.retarded(course.light_ring));
  const double guess = wanted.particle    ? wanted.particle->from
                       : course.swallowed ? course.light_ring
                                          : course.clock(retarded);
  return {retarded,
          course.when(guess, [&](double time) { return course.retarded(time) >= retarded; })};
}

struct Start {
  Interval ramp;  // over which the source rises
  double wait;
  double speed;  // radial
  double reach;  // the radius out to which that leaves its mark
};

/// What the rise of the source sent inward comes back out `wait` before the
/// first reading, and leaves a tail of about (M/wait)(r/wait)ˡ at null infinity, where r is the
/// radius at the start. At the particle it is smaller again by (r_p/wait)^(l+1).
inline Start choose_start(const Course& course, const Wanted& wanted, const Aim& aim) {
  constexpr double ringdown_rate = 0.088;
  const FirstReading first = first_reading(course, wanted);
  const double r_first = course.radius(first.clock);
  const auto start_after = [&](double pause) {
    return course.when(first.clock, [&](double time) {
      return course.place(time).advanced[0] >= first.retarded - pause;
    });
  };
  constexpr double longest_wait = 2e9;   // which later rungs keep within the table of a geodesic
  const double longest = 1e4 * r_first;  // of a particle that stays near
  const double faint = std::clamp(std::min(aim.accuracy, aim.leftover), Aim::finest, 1e-4);
  double wait = r_first + std::log(1e-3 / faint) / ringdown_rate;
  for (;; wait *= 1.5) {
    const double r = course.radius(start_after(wait));
    double tail = 1 / wait * std::pow(r / (2 * wait + r), std::max(1, aim.l));
    if (!wanted.infinity && !wanted.wave) tail *= std::pow(r_first / wait, aim.l + 1);
    if (tail < aim.leftover || wait > longest * std::max(1.0, r / r_first) || wait > longest_wait)
      break;
  }
  wait *= std::pow(3, aim.rung - 1);
  const double risen = start_after(wait);
  const auto at = course.place(risen);
  const double begun = at.advanced[0] - 20 - 2 * at.r[0];
  return {{course.when(risen, [&](double time) { return course.place(time).advanced[0] >= begun; }),
           risen},
          wait,
          std::abs(at.r[1] / (at.advanced[1] - at.r[1])),
          wait + at.r[0]};
}

/// For a particle that follows `track` from the start until the time `end`.
inline Slicing passage_slicing(const Track<double>& track, const Start& start, double end,
                               const Wanted& wanted, const Aim& aim, bool plunges) {
  const int l = aim.l;
  const double efolds = -std::log(aim.now());
  const OrbitScales orbit = scales_of(track, start.ramp.until, end);
  const double reach =
      std::max({start.reach, track.at<2>(end).r[0], wanted.wave ? wanted.wave->until : 0.0});
  Slicing slicing{aim.degree(), 1, outer_edges(l, std::log(reach / orbit.r_min) - 1.5, 2.5), 0};
  slicing.delay = std::min(1.0, 1.5 / (1 + fastest_fall(track))) * (1 - slicing.outer[1]);
  slicing.calm = 8;
  slicing.floor = plunges ? 1 : 2;
  // An error in a wave does not fade as the particle recedes.
  slicing.lift =
      choose_lift(l, efolds, slicing.degree, track, wanted.wave ? orbit.r_max : orbit.r_min);
  for (const double factor : {1, 3, 9, 27}) {
    const double r = std::min(orbit.r_max, factor * orbit.r_min);
    const double frequency = (l + 1) * std::sqrt(*orbit.speed2) * orbit.r_min / (r * r);
    slicing.inner =
        std::max(slicing.inner, inner_domains(slicing, l, efolds, r, frequency, slicing.degree));
  }
  // The field of a fast approach is singular just beyond r = 0, at this share of r_p.
  const double beyond = 1 / std::max(start.speed, 0.5) - 1;
  for (; slicing.inner < 3; ++slicing.inner) {
    const double right = std::pow(slicing.inner_ratio, slicing.inner - 1);
    if (slicing.degree * inner_convergence(beyond, beyond + right) - 2 * l * std::log(beyond) >
        efolds)
      break;
  }
  return slicing;
}

inline PassagePlan plan_passage(const Course& course, const Wanted& wanted, const Aim& aim) {
  const Start start = choose_start(course, wanted, aim);
  double end = wanted.particle ? wanted.particle->until : start.ramp.until;
  for (const auto& span : {wanted.infinity, wanted.wave}) {
    if (span && !course.swallowed)
      end = course.when(
          end, [&](double time) { return time >= end && course.retarded(time) >= span->until; });
  }
  // The track must reach the last reading with some steps to spare, and when that is depends on the
  // delay of the slices.
  const auto spare = [&](double time) {
    const auto last = course.place(time);
    return 0.5 * last.r[0] / (last.advanced[1] - last.r[1]);
  };
  for (std::optional<Slicing> slicing;; end += spare(end)) {
    end = course.swallowed.value_or(end + spare(end));
    auto track = std::make_shared<const Track<double>>(course.track(start.ramp.from, end));
    if (!slicing)
      slicing = passage_slicing(*track, start, end, wanted, aim, course.swallowed.has_value());
    fit_to(*slicing, *track);
    const Slice<double> last(*slicing, track->at<3>(end));
    const auto reaches = [&](const std::optional<Interval>& span, const Taylor<double, 2>& time) {
      return !span || time[0] - spare(end) * time[1] >= span->until;
    };
    if (course.swallowed ||
        (reaches(wanted.infinity, last.retarded()) && reaches(wanted.wave, last.retarded()) &&
         reaches(wanted.horizon, last.advanced_at(0)))) {
      return {wanted,     std::move(track), *slicing,         aim.limits(wanted, start.speed),
              start.ramp, start.wait,       course.swallowed, course.mean_charge};
    }
  }
}

/// The multipoles of one l that a Course excites.
inline std::vector<Multipole> multipoles_on(const Course& course, Field field, int l) {
  std::vector<Multipole> multipoles = multipoles_of(field, l);
  if (course.radial) return {{multipoles.front().potential, {0}, true}};
  return multipoles;
}

}  // namespace chebwave::detail
