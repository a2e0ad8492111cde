/// \file
/// Results, with what the writers of tables, JSON, CSV and plots need to know about them.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "chebwave/kerr/resonance.hpp"
#include "chebwave/particle/encounter_results.hpp"
#include "chebwave/particle/inspiral_results.hpp"
#include "chebwave/particle/kerr_rates.hpp"
#include "chebwave/particle/results.hpp"
#include "chebwave/particle/waveform_options.hpp"
#include "chebwave/schwarzschild/geodesic.hpp"
#include "chebwave/schwarzschild/ringdown_options.hpp"
#include "cli/inspiral/wave.hpp"
#include "cli/orbit.hpp"

namespace chebwave::cli {

/// The settings that were in effect, under the names of their flags.
using Settings = std::vector<std::pair<std::string, std::variant<bool, int, double, std::string>>>;

/// The result of `self-force`.
struct SelfForceReport : SelfForce<> {
  Orbit orbit;
  Settings settings;
  std::vector<ForcePoint<>> curve{};  ///< Enough points for smooth loops, if a plot needs them.
};

/// The result of `flux`.
struct FluxReport : Flux<> {
  Orbit orbit;
  Settings settings;
  Field field{};
  KerrRates rates;
  bool lists_harmonics = false;
};

/// The result of `harmonic`.
struct HarmonicReport : SolvedHarmonic {
  Orbit orbit;
  Settings settings;
  Field field{};
};

/// The result of `orbit`.
struct OrbitReport : OrbitConstants {
  Orbit orbit;
  Settings settings{};
  bool converged = true;
};

/// The result of `orbit` on an unbound orbit.
struct UnboundOrbitReport : UnboundConstants {
  UnboundGeodesic geodesic{};
  Orbit orbit;
  Settings settings{};
  bool converged = true;
};

/// The result of `self-force` on an unbound orbit.
struct ForceHistoryReport : ForceHistory {
  Orbit orbit;
  Settings settings{};
  Method method = Method::evolve;
  int digits = std::numeric_limits<double>::digits10;
  std::vector<ForcePoint<>> curve{};  ///< Enough points for smooth curves, if a plot needs them.
};

/// The result of `encounter`.
struct EncounterReport : Encounter {
  Orbit orbit;
  Settings settings{};
  Field field{};
  Estimate<> geodesic_angle{};  ///< NaN in a plunge.
  Method method = Method::evolve;
  int digits = std::numeric_limits<double>::digits10;
};

/// The result of `waveform`.
struct WaveformReport : Waveform {
  Orbit orbit;
  Settings settings;
  std::string subject{};    ///< Which mode or observer, in words.
  std::string real_name{};  ///< What `real` is.
  std::string imag_name{};  ///< What `imag` is.
};

/// The result of `inspiral`.
struct InspiralReport : Inspiral {
  Orbit orbit;
  Settings settings{};
  int digits = std::numeric_limits<double>::digits10;
  std::optional<WaveSummary> wave{};
  std::vector<InspiralPoint> curve{};  ///< Enough points for a smooth track, if a plot needs them.
  std::optional<WavePicture> picture{};  ///< Likewise.
};

/// The result of `ringdown`.
struct RingdownReport : Ringdown {
  Settings settings;
  int spin{};
  int l{};
  int m{};
  double a{};
  int overtones{};  ///< The last that was asked for.
};

/// The result of any subcommand but `survey`.
using Report = std::variant<SelfForceReport, FluxReport, HarmonicReport, OrbitReport,
                            WaveformReport, RingdownReport, UnboundOrbitReport, ForceHistoryReport,
                            EncounterReport, InspiralReport>;

/// One side of the balance law against the other.
struct Balance {
  const char* name;  ///< "energy" or "angular_momentum".
  Estimate<> flux;   ///< What leaves through both ends.
  Estimate<> loss;   ///< What the force takes from the particle, on average.

  [[nodiscard]] double difference() const { return loss.value - flux.value; }
  /// Whether the sides agree within their errors.
  [[nodiscard]] bool holds() const;
};

/// The balance of energy and of angular momentum. None for the paper's method, which takes its
/// fluxes from the field at the particle, so that the law could not fail.
std::vector<Balance> balances(const SelfForce<>& force);

/// "r = 10", "p = 7, e = 0.3", "v = 0.5, b = 10" or "a = 0.9, r = 6, x = 0.5".
std::string describe(const Orbit& orbit);
/// "Quasinormal frequencies of spin 2, l = 2".
std::string describe(const RingdownReport& report);
/// What the results of a resonant orbit are means over.
std::string describe(const Resonance& resonance);

/// That an inspiral has crossed these, and what that means.
std::string describe(const std::vector<ResonanceCrossing>& crossings);

/// The report for people. With `by_mode`, it lists the modes too.
std::string to_table(const Report& report, bool by_mode);
/// The whole report, with the version and the settings. With `names_spin`, the orbit has a and x.
std::string to_json(const Report& report, bool names_spin);
/// One header row, then data. With `by_mode`, the rows are the modes.
std::string to_csv(const Report& report, bool by_mode);

}  // namespace chebwave::cli
