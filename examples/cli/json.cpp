// Reports as JSON.
#include <nlohmann/json.hpp>

#include "chebwave/core/version.hpp"
#include "cli/named_values.hpp"
#include "cli/names.hpp"
#include "cli/report.hpp"
#include "cli/solvers.hpp"

namespace chebwave::cli {
namespace {

using Json = nlohmann::ordered_json;

/// Adds the numbers to an object.
Json with(const NamedValues& numbers, Json object = Json::object()) {
  const std::vector<std::string> names = numbers.names();
  for (std::size_t i = 0; i < names.size(); ++i) object[names[i]] = numbers.values[i];
  return object;
}

template <class AnyReport>
Json start_document(const AnyReport& report) {
  Json document{{"version", version}, {"settings", Json::object()}};
  for (const auto& setting : report.settings) {
    std::visit([&](const auto& value) { document["settings"][setting.first] = value; },
               setting.second);
  }
  if constexpr (requires { report.orbit; }) {
    document["orbit"] = with(NamedValues().add(report.orbit));
    if (const auto resonance = resonance_of(report.orbit)) {
      document["resonance"] = {
          {"k", resonance->k}, {"n", resonance->n}, {"note", describe(*resonance)}};
    }
  }
  if constexpr (requires { report.method; }) {
    document["method"] = name_of(report.method);
    document["digits"] = report.digits;
  }
  if constexpr (requires { report.lmax; }) document["lmax"] = report.lmax;
  document["converged"] = report.converged;
  return document;
}

/// The lists `points` and `modes`.
template <class AnyReport>
std::pair<Json, Json> points_and_modes(const AnyReport& report) {
  Json points = Json::array();
  Json modes = Json::array();
  for (const ForcePoint<>& point : report.points) {
    Json entry = with(NamedValues().add(point));
    if (report.orbit.unbound()) entry["phi"] = point.chi;
    entry["inside"] = with(NamedValues().add(point.inside));
    entry["outside"] = with(NamedValues().add(point.outside));
    if (point.conservative) entry["conservative"] = with(NamedValues().add(*point.conservative));
    if (point.dissipative) entry["dissipative"] = with(NamedValues().add(*point.dissipative));
    if (report.orbit.in_kerr()) {
      entry = with(NamedValues().add(point.polar), entry);
      for (const auto& [name, part] : polar_parts) entry[name]["F_theta"] = point.polar.*part;
    }
    for (std::size_t l = 0; l < point.modes.size(); ++l) {
      modes.push_back(
          with(NamedValues().add(point.modes[l]), {{"point", points.size()}, {"l", l}}));
    }
    points.push_back(entry);
  }
  return {points, modes};
}

Json document_of(const ForceHistoryReport& report) {
  Json document = start_document(report);
  const auto [points, modes] = points_and_modes(report);
  document["points"] = points;
  document["modes"] = modes;
  return document;
}

Json document_of(const SelfForceReport& report) {
  Json document = start_document(report);
  const auto [points, modes] = points_and_modes(report);
  document["points"] = points;
  document["flux"] = with(NamedValues().add(report.flux, report.flux_error).add_carter(report));
  for (const Balance& balance : balances(report)) {
    Json& entry = document["balance"][balance.name];
    entry = with(NamedValues().add("flux", balance.flux).add("loss", balance.loss));
    entry["holds"] = balance.holds();
  }
  document["modes"] = modes;
  return document;
}

Json with(const Harmonic<>& harmonic, Json object = Json::object()) {
  const auto& [l, m, k, n] = harmonic.index;
  object.update({{"l", l},
                 {"m", m},
                 {"k", k},
                 {"n", n},
                 {"omega", harmonic.omega},
                 {"eigenvalue", harmonic.eigenvalue}});
  object["amplitude_infinity"] = with(NamedValues().add(harmonic.infinity));
  object["amplitude_horizon"] = with(NamedValues().add(harmonic.horizon));
  object["flux"] = with(NamedValues().add(harmonic.flux, harmonic.flux_error).add_carter(harmonic));
  return object;
}

Json document_of(const HarmonicReport& report) {
  Json document = start_document(report);
  document["digits"] = report.digits;
  return with(report, document);
}

Json document_of(const OrbitReport& report) {
  return with(NamedValues().add(report), start_document(report));
}

Json document_of(const UnboundOrbitReport& report) {
  Json document = start_document(report);
  document["outcome"] = name_of(report.outcome);
  return with(NamedValues().add(report), document);
}

Json document_of(const EncounterReport& report) {
  Json document = start_document(report);
  document["outcome"] = name_of(report.outcome);
  document["radiated"] = with(NamedValues().add(report.radiated, report.error));
  if (report.field == Field::scalar && report.outcome == Outcome::scatters) {
    NamedValues angle = NamedValues().add_angle(report);
    if (report.angle)
      angle.add("by_force", report.angle->by_force).add("by_radiation", report.angle->by_radiation);
    document["angle"] = with(angle);
  }
  Json& modes = document["modes"] = Json::array();
  for (const ModeRadiation& mode : report.modes) {
    modes.push_back(with(NamedValues().add(mode.value, mode.error), {{"l", mode.l}}));
  }
  return document;
}

Json document_of(const FluxReport& report) {
  Json document = start_document(report);
  document["flux"] = with(NamedValues().add(report.value, report.error).add_carter(report));
  document["rates"] = with(NamedValues().add(report.rates).add("dx_dt", report.rates.x));
  Json& modes = document["modes"] = Json::array();
  for (const ModeFlux<>& mode : report.modes) {
    modes.push_back(
        with(NamedValues().add(mode.value, mode.error), {{"l", mode.l}, {"m", mode.m}}));
  }
  return document;
}

Json document_of(const WaveformReport& report) {
  Json document = start_document(report);
  document["error"] = report.error;
  document["t"] = report.t;
  document["real"] = report.real;
  document["imag"] = report.imag;
  return document;
}

Json document_of(const InspiralReport& report) {
  Json document = start_document(report);
  document["stopped"] = name_of(report.stopped);
  document = with(NamedValues().add_errors(report), document);
  Json& crossings = document["resonances"] = Json::array();
  for (const auto& [resonance, t, p] : report.resonances)
    crossings.push_back({{"k", resonance.k}, {"n", resonance.n}, {"t", t}, {"p", p}});
  if (const auto& wave = report.wave) {
    document["waveform"] = {{"samples", wave->samples}, {"dt", wave->dt},
                            {"lmax", wave->lmax},       {"tolerance", wave->tolerance},
                            {"error", wave->error},     {"converged", wave->converged}};
  }
  const std::vector<std::string> names = NamedValues().add_sample(report, 0).names();
  std::vector<std::vector<double>> columns(names.size());
  for (std::size_t k = 0; k < report.points.size(); ++k) {
    const std::vector<double> row = NamedValues().add_sample(report, k).values;
    for (std::size_t c = 0; c < row.size(); ++c) columns[c].push_back(row[c]);
  }
  for (std::size_t c = 0; c < names.size(); ++c) document[names[c]] = columns[c];
  return document;
}

Json document_of(const RingdownReport& report) {
  Json document = start_document(report);
  Json& modes = document["modes"] = Json::array();
  for (const auto& mode : report.modes) {
    modes.push_back({{"n", mode.n},
                     {"real", mode.frequency.real()},
                     {"imag", mode.frequency.imag()},
                     {"error", mode.error}});
  }
  return document;
}

}  // namespace

std::string to_json(const Report& report, bool names_spin) {
  const auto document_with_spin = [&](const auto& any) {
    Json document = document_of(any);
    // Scripts of release 1.0.0 may compare the whole of `orbit`.
    if constexpr (requires { any.orbit; }) {
      if (names_spin)
        document["orbit"] = with(NamedValues().add_spin(any.orbit), document["orbit"]);
    }
    return document;
  };
  std::string text = std::visit(document_with_spin, report).dump(2);
  const auto* flux = std::get_if<FluxReport>(&report);
  if (flux == nullptr || !flux->lists_harmonics) return text + '\n';
  // There may be a million, so each is turned into a line of text at once.
  text.replace(text.rfind('\n'), std::string::npos, ",\n  \"harmonics\": [");
  for (const Harmonic<>& harmonic : flux->harmonics) {
    text += (text.back() == '[' ? "\n    " : ",\n    ") + with(harmonic).dump();
  }
  text += "\n  ]\n}\n";
  return text;
}

}  // namespace chebwave::cli
