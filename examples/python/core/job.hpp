/// \file
/// What a function of the module is, without Python: options and a case go in, and tables come out.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "chebwave/particle/options.hpp"
#include "cli/orbit.hpp"
#include "python/core/keywords.hpp"
#include "python/core/tables.hpp"

namespace chebwave::python {

/// One element of each argument that broadcasts. An orbit comes first, as in cli::Orbit.
using Case = std::span<const double>;

/// What one case may use, and where its results go.
struct Turn {
  int threads;
  const Progress& progress;
  Tables& tables;
};

/// A function of the module, with its options read.
struct Job {
  /// Called from several threads at once.
  std::function<void(Case, const Turn&)> solve;
  /// The relative cost, if one case can keep several threads busy. It refuses a bad orbit.
  std::function<double(Case)> cost{};
};

/// The first four numbers of a case.
inline cli::Orbit orbit_of(Case numbers, cli::Given given) {
  return {numbers[0], numbers[1], numbers[2], numbers[3], given};
}

/// Which two numbers give the orbits.
inline cli::Given given_by(const Keywords& keywords) {
  return static_cast<cli::Given>(keywords.whole("given").value_or(0));
}

/// Each reads its options, and throws InvalidInput if they cannot be right.
///@{
Job self_force_job(const Keywords& keywords, std::span<const Case> cases);
Job flux_job(const Keywords& keywords);
Job harmonic_job(const Keywords& keywords);
Job orbit_job(const Keywords& keywords);
Job waveform_job(const Keywords& keywords, std::size_t cases);
Job encounter_job(const Keywords& keywords);
Job inspiral_job(const Keywords& keywords, std::size_t cases);
Job ringdown_job(const Keywords& keywords);
Job separatrix_job();
Job trajectory_job(const Keywords& keywords);
Job spheroidal_job(const Keywords& keywords);
Job radial_job(const Keywords& keywords);
///@}

}  // namespace chebwave::python
