/// \file
/// The command's calls into the library, for orbits that come from infinity.
#pragma once

#include <vector>

#include "chebwave/schwarzschild/worldline.hpp"
#include "cli/report.hpp"
#include "cli/request.hpp"

namespace chebwave::cli {

/// Each throws InvalidInput before the work, or RunFailure.
///@{
ForceHistoryReport solve(const ForceHistoryRequest& request, const Progress& progress = {});
EncounterReport solve(const EncounterRequest& request, const Progress& progress = {});
UnboundOrbitReport solve(const UnboundOrbitRequest& request, const Progress& progress = {});
Waveform unbound_waveform(const WaveformRequest& request, const WaveformOptions& options);
///@}

/// The relative cost of an encounter.
double encounter_cost(const Orbit& orbit);

/// The path near the hole, as finely as a plot can show it.
std::vector<Position<double>> path_of(const Orbit& orbit);

}  // namespace chebwave::cli
