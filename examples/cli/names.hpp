/// \file
/// The names that flags, JSON keys and CSV columns share. Scripts rely on them.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "chebwave/particle/encounter_results.hpp"
#include "chebwave/particle/inspiral_results.hpp"

namespace chebwave::cli {

/// In the order of Force::components.
inline constexpr std::array force_names{"field", "F_t", "F_r", "F_phi"};
/// What a point has of F_theta beside its value and error.
inline constexpr std::array polar_parts{std::pair("inside", &PolarForce<>::inside),
                                        std::pair("outside", &PolarForce<>::outside),
                                        std::pair("conservative", &PolarForce<>::conservative),
                                        std::pair("dissipative", &PolarForce<>::dissipative)};
/// In the order of Fluxes::components.
inline constexpr std::array flux_names{"energy_infinity", "energy_horizon",
                                       "angular_momentum_infinity", "angular_momentum_horizon"};
/// In the order of Method.
inline constexpr std::array method_names{"automatic", "steady", "evolve", "paper"};
/// In the order of Field.
inline constexpr std::array field_names{"scalar", "gravity"};
/// In the order of Outcome.
inline constexpr std::array outcome_names{"scatters", "plunges"};
/// In the order of InspiralMethod.
inline constexpr std::array inspiral_method_names{"adiabatic", "osculating", "self-consistent"};
/// In the order of InspiralStop.
inline constexpr std::array stop_names{"until", "until_p", "separatrix", "plunge"};
/// In the order of InspiralPoint::components.
inline constexpr std::array inspiral_names{"t",       "p",           "e",        "x",
                                           "phase_r", "phase_theta", "phase_phi"};
/// In the order of PathPoint::components.
inline constexpr std::array path_names{"r", "phi", "rest_mass", "field"};
/// In the order of Differentiation.
inline constexpr std::array derivative_names{"fastest", "matrix", "fft"};
/// In the order of Coupling.
inline constexpr std::array coupling_names{"averaged", "penalty"};

inline const char* name_of(Method method) {
  return method_names.at(static_cast<std::size_t>(method));
}

inline const char* name_of(Outcome outcome) {
  return outcome_names.at(static_cast<std::size_t>(outcome));
}

inline const char* name_of(InspiralMethod method) {
  return inspiral_method_names.at(static_cast<std::size_t>(method));
}

inline const char* name_of(InspiralStop stop) {
  return stop_names.at(static_cast<std::size_t>(stop));
}

inline const char* name_of(Field field) { return field_names.at(static_cast<std::size_t>(field)); }

}  // namespace chebwave::cli
