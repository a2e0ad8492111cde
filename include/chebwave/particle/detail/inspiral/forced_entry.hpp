/// \file
/// The inspirals of a charge, which rest on the solvers of Schwarzschild.
#pragma once

#include "chebwave/core/detail/entry.hpp"
#include "chebwave/particle/detail/inspiral/lasting_wave.hpp"
#include "chebwave/particle/detail/inspiral/osculating.hpp"
#include "chebwave/particle/detail/inspiral/self_consistent.hpp"
#include "chebwave/particle/detail/passage/wave_history.hpp"

namespace chebwave::detail {

/// Refuses a run that would take too many turns, as the dipole's dp/dt = −2ε/3p² counts them.
CHEBWAVE_ENTRY Inspiral forced_inspiral(const KerrGeodesic& orbit, const InspiralOptions& options) {
  const bool osculating = options.method == InspiralMethod::osculating;
  const double last = std::max(options.until_p.value_or(0), 6.0);
  const double lifetime = (std::pow(orbit.p, 3) - std::pow(last, 3)) / (2 * options.mass_ratio);
  const double duration = std::min(lifetime, options.until.value_or(HUGE_VAL));
  const double turns = duration / (2 * pi<double>() * std::pow(orbit.p, 1.5));
  const double most = osculating ? 1e6 : 2e4;
  require(turns <= most, "this inspiral would take about ", std::round(turns), " turns, but the ",
          osculating ? "osculating" : "self-consistent", " method takes up to ", most,
          "; stop it sooner, raise the mass ratio, or use the adiabatic method");
  if (osculating) return OsculatingSolver(orbit, options).solve();
  return SelfConsistentSolver(orbit, options, duration).solve();
}

CHEBWAVE_ENTRY LastingWave forced_wave(const Inspiral& inspiral, const Observer& observer,
                                       double duration, const InspiralWaveOptions& options) {
  // The wave is judged all along, and as closely again at the end, where it is richest.
  constexpr int probes = 4000;
  constexpr double ending = 400;
  std::vector<double> times;
  for (int k = 0; k <= probes; ++k) {
    times.push_back(duration * k / probes);
    times.push_back(duration - std::min(duration, ending) * k / probes);
  }
  std::sort(times.begin(), times.end());
  const ForcedPath& path = *inspiral.motion.path;
  auto [wave, terms] = solve_wave_history(
      path.course(!path.tangent(path.end()) || path.last_state().r < 2), observer, std::move(times),
      {.field = Field::scalar,
       .tolerance = options.tolerance,
       .lmax = options.lmax,
       .threads = options.threads,
       .progress = options.progress});
  return {wave.lmax, wave.error / *std::max_element(wave.real.begin(), wave.real.end()),
          std::move(terms)};
}

}  // namespace chebwave::detail
