/// \file
/// Motion that does not repeat: scattering, plunges, and any worldline of your own.
#pragma once

#include "chebwave/particle/detail/passage/course.hpp"
#include "chebwave/particle/encounter_results.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/particle/waveform.hpp"

#ifndef CHEBWAVE_COMPILED
#include "chebwave/particle/detail/passage/entry.hpp"
#endif

namespace chebwave {
namespace detail {

#ifdef CHEBWAVE_COMPILED
Encounter encounter_of(const UnboundGeodesic& orbit, const EncounterOptions& options);
ForceHistory force_on(const Course& course, const Interval& times, const SelfForceOptions& options);
Waveform wave_of(const Course& course, const WaveTarget& target, const Interval& times,
                 const WaveformOptions& options);
#endif

template <class Seen>
concept Target = std::same_as<Seen, Mode> || std::same_as<Seen, Observer>;

}  // namespace detail

/// What a particle radiates on an unbound geodesic, and how its own field bends a charge's path.
/// The tolerance chooses the start, the grids, the steps and the last l.
///
/// A tolerance that is out of reach gives the best result, with `converged` false.
inline Encounter encounter(const UnboundGeodesic& orbit, const EncounterOptions& options = {}) {
  return detail::encounter_of(orbit, options);
}

/// The self-force on a unit scalar charge, at `points` equal steps of t. In a plunge F_r grows as
/// e^{t/2}, for the coordinates t and r fail at the horizon.
template <detail::Unbound Orbit>
ForceHistory self_force(const Orbit& orbit, const Interval& times,
                        const SelfForceOptions& options = {}) {
  return detail::force_on(detail::course_of(orbit), times, options);
}

/// The same on a worldline of your own, which needs no period. The field is the retarded one of its
/// whole past, so `position` must hold at all earlier times, and for a little after the last.
template <Worldline Path>
ForceHistory self_force(const Path& path, const Interval& times,
                        const SelfForceOptions& options = {}) {
  return detail::force_on(detail::course_of(path), times, options);
}

/// One master function at null infinity, or what an Observer sees, at `samples` equal steps of the
/// retarded time. It starts from the field of the incoming particle, not from zero.
template <detail::Unbound Orbit, detail::Target Seen>
Waveform waveform(const Orbit& orbit, const Seen& target, const Interval& times,
                  const WaveformOptions& options = {}) {
  return detail::wave_of(detail::course_of(orbit), target, times, options);
}

/// The same for a charge on a worldline of your own, as in self_force().
template <Worldline Path, detail::Target Seen>
Waveform waveform(const Path& path, const Seen& target, const Interval& times,
                  const WaveformOptions& options = {.field = Field::scalar}) {
  detail::require(options.field == Field::scalar,
                  "gravity needs a geodesic, since whatever accelerates a mass radiates too; ask "
                  "for the scalar field");
  return detail::wave_of(detail::course_of(path), target, times, options);
}

}  // namespace chebwave
