/// \file
/// What --plot draws.
#pragma once

#include <string>
#include <vector>

#include "cli/orbit.hpp"
#include "cli/report.hpp"

namespace chebwave::cli {

/// Results of a survey.
struct OrbitMap {
  std::vector<std::string> names;           ///< One for each panel.
  std::vector<Orbit> orbits;                ///< In ascending order.
  std::vector<std::vector<double>> values;  ///< For each name, at each orbit.
};

/// Throws InvalidInput unless gnuplot runs and `plot` is a writable SVG file other than `output`.
void require_plottable(const std::string& plot, const std::string& output);

/// The report's figure, as SVG.
std::string plot(const Report& report);
/// Magnitudes in colour over the two numbers of the orbits, or against the first if all share the
/// second.
std::string plot(const OrbitMap& map);

}  // namespace chebwave::cli
