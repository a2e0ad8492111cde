/// \file
/// What the command line asks for.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "chebwave/particle/encounter_results.hpp"
#include "chebwave/particle/inspiral_results.hpp"
#include "chebwave/particle/waveform_options.hpp"
#include "chebwave/schwarzschild/ringdown_options.hpp"
#include "cli/orbit.hpp"
#include "cli/survey/survey.hpp"

namespace chebwave::cli {

/// Changes to the defaults of PaperOptions, whose header needs Eigen.
struct PaperChanges {
  std::optional<int> degree{};
  std::optional<int> domains{};
  std::optional<std::size_t> derivative{};  ///< An index of derivative_names.
  std::optional<std::size_t> coupling{};    ///< An index of coupling_names.
  bool no_filter = false;
  std::optional<int> filter_cutoff{};
  std::optional<double> filter_order{};
  std::optional<double> filter_strength{};
  bool sudden_start = false;
  bool no_tail_fit = false;
  std::optional<double> step{};
};

/// `chebwave self-force`
struct SelfForceRequest {
  Orbit orbit{};
  SelfForceOptions options{};
  PaperChanges paper{};
  bool curve = false;  ///< Whether a plot needs enough points for smooth loops.
};

/// --from and --until, on an unbound orbit. By default they take in the whole encounter.
struct Times {
  std::optional<double> from{};
  std::optional<double> until{};
};

/// `chebwave self-force` on an unbound orbit
struct ForceHistoryRequest {
  Orbit orbit{};
  Times times{};
  SelfForceOptions options{};
  bool curve = false;  ///< Whether a plot needs enough points for smooth curves.
};

/// `chebwave encounter`
struct EncounterRequest {
  Orbit orbit{};
  EncounterOptions options{};
};

/// `chebwave orbit` on an unbound orbit
struct UnboundOrbitRequest {
  Orbit orbit{};
};

/// `chebwave flux`
struct FluxRequest {
  Orbit orbit{};
  FluxOptions options{};
};

/// `chebwave harmonic`
struct HarmonicRequest {
  Orbit orbit{};
  HarmonicIndex index{};
  HarmonicOptions options{};
};

/// `chebwave orbit`
struct OrbitRequest {
  Orbit orbit{};
};

/// `chebwave waveform`
struct WaveformRequest {
  Orbit orbit{};
  std::variant<Mode, Observer> target{};
  WaveformOptions options{.field = Field::gravity};
  Times times{};
};

/// `chebwave inspiral`
struct InspiralRequest {
  Orbit orbit{};
  InspiralOptions options{};
  std::string waveform{};  ///< Its file; empty for none.
  Observer observer{1, 0};
  std::optional<double> wave_tolerance{};
  std::optional<double> mass{};      ///< Of the hole, in solar masses.
  std::optional<double> distance{};  ///< In gigaparsecs.
  std::optional<double> dt{};        ///< In seconds if there is a mass.
  std::optional<double> years{};     ///< In place of `until`.
  bool curve = false;                ///< Whether a plot needs a smooth track, and the wave.
};

/// `chebwave ringdown`
using RingdownRequest = RingdownOptions;

/// `chebwave survey`
struct SurveyRequest {
  SurveyOptions options{};
  std::optional<Field> flux_of{};  ///< Nothing for the self-force.
  Method method = Method::automatic;
  std::optional<double> tolerance{};
  std::optional<int> lmax{};
  std::optional<int> points{};        ///< Nothing for periapsis alone.
  std::optional<int> polar_points{};  ///< Likewise for the northern turning point.
  bool no_angle = false;              ///< Whether to leave out the shifts of a scattering angle.
};

/// The forms of a report.
enum class Format { table, json, csv };

/// Where a report goes.
struct Output {
  Format format = Format::table;
  bool by_mode = false;     ///< Whether a table or CSV lists the modes.
  std::string file{};       ///< Empty for stdout.
  std::string plot{};       ///< Empty for none.
  bool names_spin = false;  ///< Whether --a or --x was given, so that JSON's `orbit` has them.
};

/// A subcommand with its arguments.
struct Request {
  std::variant<SelfForceRequest, FluxRequest, HarmonicRequest, OrbitRequest, WaveformRequest,
               RingdownRequest, SurveyRequest, ForceHistoryRequest, EncounterRequest,
               UnboundOrbitRequest, InspiralRequest>
      task;
  Output output;  ///< A survey has its own.
};

}  // namespace chebwave::cli
