#include "cli/named_values.hpp"

#include <cmath>

#include "cli/names.hpp"

namespace chebwave::cli {
namespace {

template <class Group, std::size_t Count>
NamedValues& add_group(NamedValues& list, const std::array<const char*, Count>& names,
                       const Group& group, std::string_view suffix) {
  for (std::size_t i = 0; i < Count; ++i)
    list.add(names.at(i), group.*Group::components.at(i), suffix);
  return list;
}

}  // namespace

std::vector<std::string> NamedValues::names() const {
  std::vector<std::string> list;
  for (std::size_t start = 0; start < heading.size(); start += list.back().size() + 1)
    list.push_back(heading.substr(start, heading.find(',', start) - start));
  return list;
}

NamedValues& NamedValues::add(std::string_view name, double value, std::string_view suffix) {
  if (keeps_names) heading.append(name).append(suffix).push_back(',');
  values.push_back(value);
  return *this;
}

NamedValues& NamedValues::add(std::string_view name, const Estimate<>& estimate) {
  return add(name, estimate.value).add(name, estimate.error, "_error");
}

NamedValues& NamedValues::add(const Force<>& force, std::string_view suffix) {
  return add_group(*this, force_names, force, suffix);
}

NamedValues& NamedValues::add(const Fluxes<>& fluxes, std::string_view suffix) {
  return add_group(*this, flux_names, fluxes, suffix);
}

NamedValues& NamedValues::add(const ForcePoint<>& point) {
  add("chi", point.chi).add("t", point.t).add("r", point.r);
  return add(point.value).add(point.error, "_error");
}

NamedValues& NamedValues::add_parts(const ForcePoint<>& point) {
  add(point.inside, "_inside").add(point.outside, "_outside");
  if (point.conservative) add(*point.conservative, "_conservative");
  return point.dissipative ? add(*point.dissipative, "_dissipative") : *this;
}

NamedValues& NamedValues::add_parts(const PolarForce<>& polar) {
  for (const auto& [name, part] : polar_parts) add("F_theta_", polar.*part, name);
  return *this;
}

NamedValues& NamedValues::add(const Fluxes<>& fluxes, const Fluxes<>& errors) {
  return add(fluxes).add(errors, "_error");
}

NamedValues& NamedValues::add(const ModeFlux<>& mode) {
  return add("l", mode.l).add("m", mode.m).add(mode.value, mode.error);
}

NamedValues& NamedValues::add(const ModeRadiation& mode) {
  return add("l", mode.l).add(mode.value, mode.error);
}

NamedValues& NamedValues::add(const KerrRates& rates) {
  return add("dp_dt", rates.p).add("de_dt", rates.e);
}

NamedValues& NamedValues::add(const PolarForce<>& polar) {
  return add("psi", polar.psi)
      .add("theta", polar.theta)
      .add("F_theta", Estimate<>{polar.value, polar.error});
}

NamedValues& NamedValues::add_spin(const Orbit& orbit) {
  return add("a", orbit.a).add("x", orbit.x);
}

NamedValues& NamedValues::add(const OrbitConstants& constants) {
  add("energy", constants.energy).add("angular_momentum", constants.angular_momentum);
  add("carter", constants.carter).add("omega_r", constants.omega_r);
  add("omega_theta", constants.omega_theta).add("omega_phi", constants.omega_phi);
  return add("separatrix", constants.separatrix);
}

NamedValues& NamedValues::add(const Orbit& orbit) {
  const auto [first, second] = names_of(orbit.given);
  return add(first, orbit.p).add(second, orbit.e);
}

NamedValues& NamedValues::add(const UnboundOrbitReport& orbit) {
  add("energy", orbit.geodesic.energy).add("angular_momentum", orbit.geodesic.angular_momentum);
  add("v", orbit.v).add("b", orbit.b).add("periapsis", orbit.periapsis.value_or(NAN));
  return add("angle", orbit.angle.value_or(NAN)).add("capture", orbit.capture);
}

NamedValues& NamedValues::add_angle(const EncounterReport& report, const std::string& prefix) {
  constexpr Estimate<> none{NAN, NAN};
  const AngleShift shift = report.angle.value_or(AngleShift{none, none, none, none});
  add(prefix + "geodesic", report.geodesic_angle).add(prefix + "conservative", shift.conservative);
  return add(prefix + "dissipative", shift.dissipative);
}

NamedValues& NamedValues::add(const EncounterReport& report) {
  add("plunges", report.outcome == Outcome::plunges ? 1 : 0).add(report.radiated, report.error);
  if (report.field == Field::scalar) add_angle(report, "angle_");
  return add("lmax", report.lmax);
}

NamedValues& NamedValues::add_sample(const Inspiral& inspiral, std::size_t index) {
  add_group(*this, inspiral_names, inspiral.points[index], "");
  return inspiral.path.empty() ? *this : add_group(*this, path_names, inspiral.path[index], "");
}

NamedValues& NamedValues::add_errors(const Inspiral& inspiral) {
  add_group(*this, inspiral_names, inspiral.error, "_error");
  if (!inspiral.path.empty()) add_group(*this, path_names, inspiral.path_error, "_error");
  return inspiral.method == InspiralMethod::self_consistent
             ? add("force_error", inspiral.force_error)
             : *this;
}

NamedValues& NamedValues::add(const Amplitude<>& amplitude, std::string_view prefix) {
  add(prefix, amplitude.value.real(), "real").add(prefix, amplitude.value.imag(), "imag");
  return add(prefix, amplitude.error, "error");
}

NamedValues& NamedValues::add(const Harmonic<>& harmonic) {
  const auto& [l, m, k, n] = harmonic.index;
  add("l", l).add("m", m).add("k", k).add("n", n);
  add("omega", harmonic.omega).add("eigenvalue", harmonic.eigenvalue);
  add(harmonic.infinity, "amplitude_infinity_").add(harmonic.horizon, "amplitude_horizon_");
  return add(harmonic.flux, harmonic.flux_error).add_carter(harmonic);
}

}  // namespace chebwave::cli
