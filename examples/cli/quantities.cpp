#include "cli/quantities.hpp"

#include "chebwave/core/errors.hpp"
#include "cli/amplitudes.hpp"
#include "cli/named_values.hpp"
#include "cli/names.hpp"
#include "cli/numbers.hpp"
#include "cli/solvers.hpp"
#include "cli/survey/cells.hpp"

namespace chebwave::cli {
namespace {

/// As a command line, which a user who has forgotten it can repeat. Journals hold these words, so a
/// new flag may appear only when it is given.
std::string settings_line(const SurveyRequest& request) {
  std::string line = "survey --compute ";
  line += request.flux_of ? name_of(*request.flux_of) + std::string("-flux") : "self-force";
  if (request.method != Method::automatic)
    line += detail::text(" --method ", name_of(request.method));
  if (request.tolerance) line += " --tolerance " + shortest(*request.tolerance);
  if (request.lmax) line += detail::text(" --lmax ", *request.lmax);
  if (request.points) line += detail::text(" --points ", *request.points);
  if (request.polar_points) line += detail::text(" --polar-points ", *request.polar_points);
  if (request.no_angle) line += " --no-angle";
  if (!request.options.folder.empty()) line += " --amplitudes " + request.options.folder;
  return line;
}

/// What release 1.0.0 put in a row. These lists must not follow today's columns.
std::vector<std::string> format_1_columns(const SurveyRequest& request) {
  std::string list =
      "energy_infinity,energy_horizon,angular_momentum_infinity,angular_momentum_horizon,"
      "energy_infinity_error,energy_horizon_error,angular_momentum_infinity_error,"
      "angular_momentum_horizon_error,";
  if (!request.flux_of) {
    list.insert(0, "chi,t,r,field,F_t,F_r,F_phi,field_error,F_t_error,F_r_error,F_phi_error,");
  }
  if (request.flux_of == Field::gravity) list += "dp_dt,dp_dt_error,de_dt,de_dt_error,";
  list += "lmax";
  const auto names = split(list, ",");
  return {names.begin(), names.end()};
}

template <class Options>
Options options_for(const SurveyRequest& request, int threads) {
  return {.tolerance = request.tolerance,
          .method = request.method,
          .lmax = request.lmax,
          .threads = threads};
}

/// k and n are 0 unless the orbit is resonant.
NamedValues with_resonance(NamedValues row, const Orbit& orbit) {
  const Resonance resonance = resonance_of(orbit).value_or(Resonance{});
  return row.add("resonance_k", resonance.k).add("resonance_n", resonance.n);
}

NamedValues survey_row(const SelfForceReport& report, const ForcePoint<>& point) {
  NamedValues row;
  row.add(point).add(report.flux, report.flux_error).add("lmax", report.lmax);
  return with_resonance(row.add(point.polar).add_carter(report), report.orbit);
}

NamedValues survey_row(const FluxReport& report) {
  NamedValues row;
  row.add(report.value, report.error);
  if (report.field == Field::gravity) row.add(report.rates);
  row.add("lmax", report.lmax).add_carter(report);
  if (report.field == Field::scalar) row.add(report.rates);
  return with_resonance(row.add("dx_dt", report.rates.x), report.orbit);
}

OrbitResult self_force_outcome(const SurveyRequest& request, const Orbit& orbit, int threads) {
  auto options = options_for<SelfForceOptions>(request, threads);
  options.points = request.points.value_or(options.points);
  options.polar_points = request.polar_points.value_or(options.polar_points);
  const SelfForceReport report = solve(SelfForceRequest{.orbit = orbit, .options = options});
  OrbitResult outcome{.converged = report.converged, .rows = {}};
  for (const ForcePoint<>& point : report.points) {
    if ((request.points || point.chi == 0) && (request.polar_points || point.polar.psi == 0))
      outcome.rows.push_back(survey_row(report, point).values);
  }
  return outcome;
}

OrbitResult flux_outcome(const SurveyRequest& request, const Orbit& orbit, int threads) {
  auto options = options_for<FluxOptions>(request, threads);
  options.field = request.flux_of.value_or(options.field);
  options.harmonics = !request.options.folder.empty();
  const FluxReport report = solve(FluxRequest{.orbit = orbit, .options = options});
  if (options.harmonics) write_amplitudes(report, request.options.folder);
  return {.converged = report.converged, .rows = {survey_row(report).values}};
}

OrbitResult encounter_outcome(const SurveyRequest& request, const Orbit& orbit, int threads) {
  const EncounterOptions options{.field = request.flux_of.value_or(Field::scalar),
                                 .tolerance = request.tolerance,
                                 .lmax = request.lmax,
                                 .threads = threads,
                                 .angle = !request.no_angle};
  const EncounterReport report = solve(EncounterRequest{orbit, options});
  return {.converged = report.converged, .rows = {NamedValues().add(report).values}};
}

/// The same quantity, with the columns of `encounter`.
Quantity for_unbound(const SurveyRequest& request, Quantity quantity, Given given) {
  detail::require(
      !request.points && !request.polar_points && request.options.folder.empty() &&
          request.method != Method::steady,
      "the orbits are unbound, so a survey gives the totals of each encounter; leave out --points, "
      "--polar-points, --amplitudes and --method");
  // A journal of other orbits has other columns, and must not pass for this one.
  quantity.settings += detail::text(", by ", names_of(given)[0], " and ", names_of(given)[1]);
  EncounterReport blank{};
  blank.field = request.flux_of.value_or(Field::scalar);
  quantity.columns = NamedValues().add(blank).names();
  quantity.format_1_columns.clear();
  quantity.mapped = {flux_names.begin(), flux_names.end()};
  if (blank.field == Field::scalar && !request.no_angle) {
    quantity.mapped.insert(quantity.mapped.end(), {"angle_conservative", "angle_dissipative"});
  }
  return quantity;
}

Quantity for_bound(const SurveyRequest& request) {
  Quantity quantity;
  quantity.settings = settings_line(request);
  quantity.format_1_columns = format_1_columns(request);
  quantity.cost = cost_of;
  quantity.compute = [request](const Orbit& orbit, int threads) {
    if (orbit.unbound()) return encounter_outcome(request, orbit, threads);
    return (request.flux_of ? flux_outcome : self_force_outcome)(request, orbit, threads);
  };
  if (request.flux_of) {
    FluxReport blank{};
    blank.field = *request.flux_of;
    quantity.columns = survey_row(blank).names();
    quantity.mapped = {flux_names.begin(), flux_names.end()};
  } else {
    quantity.columns = survey_row({}, {}).names();
    quantity.mapped = {force_names.begin(), force_names.end()};
  }
  return quantity;
}

}  // namespace

Quantity quantity_of(const SurveyRequest& request) {
  const std::string& folder = request.options.folder;
  detail::require(folder.find_first_of("\r\n") == std::string::npos,
                  "the name of the --amplitudes folder has a line end; choose another");
  if (!folder.empty()) require_hdf5();
  Quantity quantity = for_bound(request);
  quantity.for_orbits = [request](Given given) {
    if (given != Given::p_and_e) return for_unbound(request, for_bound(request), given);
    detail::require(!request.no_angle, "--no-angle is for unbound orbits; leave it out");
    return for_bound(request);
  };
  return quantity;
}

}  // namespace chebwave::cli
