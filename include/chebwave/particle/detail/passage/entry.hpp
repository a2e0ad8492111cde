/// \file
/// Checks what was asked of a worldline that does not repeat.
#pragma once

#include "chebwave/core/detail/entry.hpp"
#include "chebwave/particle/detail/passage/encounter_sum.hpp"
#include "chebwave/particle/detail/passage/force_history.hpp"
#include "chebwave/particle/detail/passage/wave_history.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/particle/waveform.hpp"

namespace chebwave::detail {

/// The furthest time that can be asked for; after a plunge's r = 3, of the force and of the wave.
inline constexpr double max_time = 1e8;
inline constexpr double max_plunge_force_time = 500;
inline constexpr double max_plunge_wave_time = 1e4;

inline std::vector<double> equal_steps(const Interval& times, int count) {
  require(std::abs(times.from) <= max_time && std::abs(times.until) <= max_time &&
              times.from <= times.until,
          "the times are from ", times.from, " until ", times.until,
          " but must be in that order, and within ", max_time, " of 0");
  std::vector<double> steps{times.from};
  for (int k = 1; k < count; ++k) {  // symmetric times stay exactly so
    steps.push_back(k + 1 == count
                        ? times.until
                        : (times.from * (count - 1 - k) + times.until * k) / (count - 1));
  }
  return steps;
}

template <class Options>
void check_passage(const Options& options, int first_l) {
  check_options(options, first_l);
  const int limit = l_limit(Method::evolve);
  require(options.lmax.value_or(0) <= limit, "lmax is ", options.lmax.value_or(0),
          " but must be at most ", limit, " for motion that does not repeat");
  if constexpr (requires { options.method; }) {
    require(options.method == Method::automatic || options.method == Method::evolve,
            "motion that does not repeat can only be evolved; use the evolve method");
  }
}

CHEBWAVE_ENTRY ForceHistory force_on(const Course& course, const Interval& times,
                                     const SelfForceOptions& options) {
  check(options);
  check_passage(options, 0);
  require(!course.swallowed || times.until <= max_plunge_force_time, "the last time is ",
          times.until, " but in a plunge must be at most ", max_plunge_force_time,
          ": F_r grows as exp(t/2), and r is 2 to all digits from t = 80");
  std::vector<double> all = equal_steps(times, options.points);
  const std::size_t asked = all.size();
  const auto index_of = [&](double t) {
    const auto found =
        std::lower_bound(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(asked), t);
    if (found - all.begin() < static_cast<std::ptrdiff_t>(asked) && *found == t)
      return static_cast<std::size_t>(found - all.begin());
    all.push_back(t);
    return all.size() - 1;
  };
  std::vector<std::size_t> mirrors;
  for (std::size_t k = 0; k < asked && course.reversible; ++k) mirrors.push_back(index_of(-all[k]));
  // A tolerance is relative to the largest value, and a few points can all lie where one is small.
  constexpr int fewest = 8;
  if (options.points < fewest) {
    for (const double t : equal_steps(times, fewest)) index_of(t);
  }

  ForceHistory history = solve_force_history(course, all, options);
  for (std::size_t k = 0; k < mirrors.size(); ++k)
    split_by_mirror(history.points[k], history.points[mirrors[k]].value);
  history.points.resize(asked);
  return history;
}

CHEBWAVE_ENTRY Waveform wave_of(const Course& course, const WaveTarget& target,
                                const Interval& times, const WaveformOptions& options) {
  check(options);
  check_passage(options, first_l(options.field));
  require(options.periods == 1,
          "motion that does not repeat has no periods; the interval sets the times");
  require(!course.swallowed || times.until <= max_plunge_wave_time, "the last time is ",
          times.until, " but after a plunge must be at most ", max_plunge_wave_time);
  std::vector<double> samples = equal_steps(times, options.samples);
  const Mode* mode = std::get_if<Mode>(&target);
  if (mode == nullptr) {
    check(std::get<Observer>(target));
    return solve_wave_history(course, target, std::move(samples), options).first;
  }
  check_mode(options.field, mode->l, mode->m);
  require(mode->l <= l_limit(Method::evolve), "l is ", mode->l, " but must be at most ",
          l_limit(Method::evolve), " for motion that does not repeat");
  require(!options.lmax, "lmax concerns an observer's sum, not one mode; leave it out");
  const bool unsourced =
      (mode->l + mode->m) % 2 != 0 && (options.field == Field::scalar || course.radial);
  if (!unsourced) return solve_wave_history(course, target, std::move(samples), options).first;
  return silence(Method::evolve, mode->l, options, std::move(samples));
}

CHEBWAVE_ENTRY Encounter encounter_of(const UnboundGeodesic& orbit,
                                      const EncounterOptions& options) {
  check_passage(options, first_l(options.field));
  return solve_encounter(orbit, options);
}

}  // namespace chebwave::detail
