/// \file
/// An adiabatic inspiral to a tolerance, with its samples and resonances.
#pragma once

#include <numeric>

#include "chebwave/core/detail/entry.hpp"
#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/kerr/orbit_constants.hpp"
#include "chebwave/particle/detail/inspiral/adiabatic_solver.hpp"
#include "chebwave/particle/detail/inspiral/ends.hpp"

namespace chebwave::detail {

/// Ω_θ/Ω_r rises without bound towards the separatrix.
inline std::vector<ResonanceCrossing> crossings_of(const AdiabaticTrack& track) {
  const KerrGeodesic& start = track.start;
  if (start.a == 0 || start.e == 0 || std::abs(start.x) == 1) return {};
  const auto ratio = [&](double place) {
    if (track.height(place) < 1e-12) return std::numeric_limits<double>::infinity();
    const auto frequencies = DriftTable::frequencies_of(track.geodesic(place));
    return frequencies[1] / frequencies[0];
  };
  const double first = ratio(0);
  const double last = ratio(track.stop);
  std::vector<ResonanceCrossing> crossings;
  for (int k = 2; k <= highest_resonance; k += 2) {
    for (int n = k + 1; n <= highest_resonance; ++n) {
      if (std::gcd(k / 2, n) > 1 || k * first > n || k * last < n) continue;
      const double place = first_time(0, track.stop, [&](double at) { return k * ratio(at) >= n; });
      crossings.push_back({{k, -n}, track.value(AdiabaticTrack::t, place), track.p(place)});
    }
  }
  sort_by(crossings, &ResonanceCrossing::t);
  return crossings;
}

CHEBWAVE_ENTRY Inspiral adiabatic_inspiral(const KerrGeodesic& orbit,
                                           const InspiralOptions& options) {
  constexpr double finest = 1e-12;
  const bool dear = std::abs(orbit.x) < 1 || orbit.e > 0.7;
  Inspiral result = unsolved(options, options.tolerance.value_or(dear ? 1e-5 : 1e-7));
  Tally tally(options.progress, options.threads);
  std::shared_ptr<AdiabaticTrack> track;
  InspiralPoint last{};
  double aim = std::clamp(0.35 * result.tolerance, finest, 1e-3);
  for (int attempt = 0; attempt < 2; ++attempt) {
    const AdiabaticSolver solver(orbit, options, aim, tally);
    track = std::make_shared<AdiabaticTrack>(solver.track());
    result.stopped = *track->find_stop(options);
    result.lmax = solver.lmax();
    result.error = solver.errors();
    last = track->point(track->stop);
    add_rounding_of_stop(last, result.stopped, orbit.p, result.error);
    double error = relative_error(last, result.error);
    // At a given time, p, e and x err the more the faster they change.
    if (result.stopped != InspiralStop::time)
      error = std::max({error, result.error.e, result.error.x});
    result.converged = error <= result.tolerance;
    // A far larger error is that of fluxes which were out of reach.
    if (result.converged || aim == finest || error > 30 * result.tolerance) break;
    aim = std::max(finest, 0.5 * aim * result.tolerance / error);
  }

  if (last.e > max_e + result.error.e)
    throw RunFailure(text("the eccentricity grew to ", last.e, ", beyond the limit ", max_e));
  put_on_stop(last, result.stopped, options);
  double place = 0;
  for (const double t : inner_times(last.t, options.samples)) {
    allow_interruption();
    result.points.push_back(track->point(place = track->place_of(t, place)));
  }
  add_ends(result.points, first_point(orbit), last);
  result.resonances = crossings_of(*track);
  result.motion.track = std::move(track);
  return result;
}

}  // namespace chebwave::detail
