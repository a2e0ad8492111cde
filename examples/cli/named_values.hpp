/// \file
/// Results as flat lists of named numbers: a JSON object, a CSV row and a survey's row are each
/// one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/report.hpp"

namespace chebwave::cli {

/// Numbers in order, each with its name.
struct NamedValues {
  std::string heading;  ///< The names, each with a comma after it.
  std::vector<double> values;
  bool keeps_names = true;  ///< Only the first row of a table needs them.

  [[nodiscard]] std::vector<std::string> names() const;

  /// The name is in two parts.
  NamedValues& add(std::string_view name, double value, std::string_view suffix = "");
  /// NAME and NAME_error.
  NamedValues& add(std::string_view name, const Estimate<>& estimate);
  /// The four components, with `suffix` after each name.
  NamedValues& add(const Force<>& force, std::string_view suffix = "");
  /// The four fluxes, with `suffix` after each name.
  NamedValues& add(const Fluxes<>& fluxes, std::string_view suffix = "");
  /// chi, t, r, the force and its errors.
  NamedValues& add(const ForcePoint<>& point);
  /// The force from either side, and its conservative and dissipative parts if it has them.
  NamedValues& add_parts(const ForcePoint<>& point);
  /// The same of F_theta.
  NamedValues& add_parts(const PolarForce<>& polar);
  /// The fluxes and their errors.
  NamedValues& add(const Fluxes<>& fluxes, const Fluxes<>& errors);
  /// l, m, the fluxes and their errors.
  NamedValues& add(const ModeFlux<>& mode);
  /// l, the totals and their errors.
  NamedValues& add(const ModeRadiation& mode);
  /// dp_dt, de_dt and their errors.
  NamedValues& add(const KerrRates& rates);
  /// psi, theta, F_theta and its error.
  NamedValues& add(const PolarForce<>& polar);
  /// a and x.
  NamedValues& add_spin(const Orbit& orbit);
  /// The two fluxes of Carter's constant that a result has, each with its error.
  template <class Result>
  NamedValues& add_carter(const Result& result) {
    return add("carter_infinity", result.carter_infinity)
        .add("carter_horizon", result.carter_horizon);
  }
  /// energy, angular_momentum, carter, the three frequencies and separatrix.
  NamedValues& add(const OrbitConstants& constants);
  /// The two numbers that gave it.
  NamedValues& add(const Orbit& orbit);
  /// energy, angular_momentum, v, b, periapsis, angle and capture; NaN where there is none.
  NamedValues& add(const UnboundOrbitReport& orbit);
  /// geodesic, conservative and dissipative, each with its error and with `prefix` before it.
  NamedValues& add_angle(const EncounterReport& report, const std::string& prefix = "");
  /// What follows the orbit in a row of totals.
  NamedValues& add(const EncounterReport& report);
  /// One sample of an inspiral, with the charge's place if it has a path.
  NamedValues& add_sample(const Inspiral& inspiral, std::size_t index);
  /// The errors of the last, and force_error if the run is self-consistent.
  NamedValues& add_errors(const Inspiral& inspiral);
  /// real, imag and error, with `prefix` before each.
  NamedValues& add(const Amplitude<>& amplitude, std::string_view prefix = "");
  /// l, m, k, n, omega, eigenvalue, the two amplitudes, the fluxes and their errors.
  NamedValues& add(const Harmonic<>& harmonic);
};

}  // namespace chebwave::cli
