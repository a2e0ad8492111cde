/// \file
/// The command's calls into the library. Only these, unbound.cpp and inspiral/solve.cpp see the
/// numerical headers.
#pragma once

#include "cli/report.hpp"
#include "cli/request.hpp"
#include "cli/unbound.hpp"

namespace chebwave::cli {

/// Each throws InvalidInput before the work, or RunFailure.
///@{
SelfForceReport solve(const SelfForceRequest& request, const Progress& progress = {});
FluxReport solve(const FluxRequest& request, const Progress& progress = {});
HarmonicReport solve(const HarmonicRequest& request, const Progress& progress = {});
OrbitReport solve(const OrbitRequest& request, const Progress& progress = {});
WaveformReport solve(const WaveformRequest& request, const Progress& progress = {});
RingdownReport solve(const RingdownRequest& request, const Progress& progress = {});
///@}

/// The relative cost of an orbit.
double cost_of(const Orbit& orbit);

/// Nothing unless the orbit is resonant.
std::optional<Resonance> resonance_of(const Orbit& orbit);

}  // namespace chebwave::cli
