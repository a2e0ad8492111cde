#include "cli/unbound.hpp"

#include <algorithm>
#include <cmath>

#include "chebwave/particle/encounter.hpp"
#include "chebwave/schwarzschild/unbound_worldline.hpp"
#include "cli/names.hpp"
#include "cli/settings.hpp"
#include "cli/unbound_orbit.hpp"

namespace chebwave::cli {
namespace {

/// Up to two significant digits.
double rounded_up(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
  return std::ceil(value / unit) * unit;
}

/// The part of an orbit in which most happens: within six periapses, or in a plunge from r = 18.
struct NearZone {
  UnboundWorldline path;
  bool plunges = false;
  double radius = 0;
  double time = 1;  // from its edge to t = 0

  explicit NearZone(const UnboundGeodesic& geodesic) : path(geodesic) {
    const auto periapsis = orbit_constants(geodesic).periapsis;
    plunges = !periapsis;
    radius = 6 * periapsis.value_or(3);
    while (path.position(-time).r < radius) time *= 1.02;
  }

  /// By t = 20 a plunge is within about 1e-4 of the horizon.
  [[nodiscard]] Interval times(const Times& given) const {
    return {given.from.value_or(-rounded_up(time)),
            given.until.value_or(plunges ? 20 : rounded_up(time))};
  }

  /// With time for the hole to ring down.
  [[nodiscard]] Interval retarded_times(const Times& given) const {
    constexpr double ringing = 120;
    return {given.from.value_or(-rounded_up(time + radius)),
            given.until.value_or(rounded_up(ringing + (plunges ? 0 : time)))};
  }
};

}  // namespace

ForceHistoryReport solve(const ForceHistoryRequest& request, const Progress& progress) {
  const UnboundGeodesic geodesic = unbound_geodesic_of(request.orbit);
  const Interval times = NearZone(geodesic).times(request.times);
  SelfForceOptions options = request.options;
  options.progress = progress;
  ForceHistoryReport report{self_force(geodesic, times, options), request.orbit};
  report.settings = settings_of(report, options.lmax);
  report.settings.insert(
      report.settings.end(),
      {{"points", options.points}, {"from", times.from}, {"until", times.until}});
  if (!request.curve) return report;
  constexpr int enough_points = 201;
  constexpr double invisible = 1e-2;
  report.curve = report.points;
  if (options.points >= enough_points) return report;
  options.points = enough_points;
  options.tolerance = std::max(report.tolerance, invisible);
  report.curve = self_force(geodesic, times, options).points;
  return report;
}

EncounterReport solve(const EncounterRequest& request, const Progress& progress) {
  const UnboundGeodesic geodesic = unbound_geodesic_of(request.orbit);
  EncounterOptions options = request.options;
  options.progress = progress;
  EncounterReport report{encounter(geodesic, options), request.orbit};
  report.field = options.field;
  report.settings = settings_of(report, options.lmax);
  report.settings.emplace_back("field", std::string(name_of(options.field)));
  // What a change in the last digit of the angular momentum makes of it.
  const double angle = orbit_constants(geodesic).angle.value_or(NAN);
  const UnboundGeodesic next{geodesic.energy, geodesic.angular_momentum * (1 + 1e-15)};
  report.geodesic_angle = {
      angle, std::abs(orbit_constants(next).angle.value_or(NAN) - angle) + 1e-15 * angle};
  return report;
}

UnboundOrbitReport solve(const UnboundOrbitRequest& request, const Progress& /*progress*/) {
  const UnboundGeodesic geodesic = unbound_geodesic_of(request.orbit);
  UnboundOrbitReport report{orbit_constants(geodesic), geodesic, request.orbit};
  if (request.orbit.given == Given::v_and_b) {  // as given, without the round-off of E
    report.v = request.orbit.p;
    report.b = request.orbit.e;
  }
  return report;
}

Waveform unbound_waveform(const WaveformRequest& request, const WaveformOptions& options) {
  const UnboundGeodesic geodesic = unbound_geodesic_of(request.orbit);
  const Interval times = NearZone(geodesic).retarded_times(request.times);
  return std::visit([&](const auto& target) { return waveform(geodesic, target, times, options); },
                    request.target);
}

double encounter_cost(const Orbit& orbit) {
  const UnboundConstants constants = orbit_constants(unbound_geodesic_of(orbit));
  const double speed2 = constants.v * constants.v + 2 / constants.periapsis.value_or(10);
  return std::pow(-std::log(std::min(speed2, 0.9)), -3);  // as the cube of the last l
}

std::vector<Position<double>> path_of(const Orbit& orbit) {
  constexpr int steps = 800;
  const NearZone zone(unbound_geodesic_of(orbit));
  const Interval times = zone.times({});
  std::vector<Position<double>> path;
  for (int k = 0; k <= steps; ++k)
    path.push_back(zone.path.position(std::lerp(times.from, times.until, k / double{steps})));
  return path;
}

}  // namespace chebwave::cli
