#include "cli/solvers.hpp"

#include "chebwave/particle/cost.hpp"
#include "chebwave/particle/kerr.hpp"
#include "chebwave/particle/paper_method.hpp"
#include "chebwave/schwarzschild/ringdown.hpp"
#include "cli/names.hpp"
#include "cli/settings.hpp"

namespace chebwave::cli {
namespace {

Geodesic geodesic_of(const Orbit& orbit) { return {.p = orbit.p, .e = orbit.e}; }
KerrGeodesic kerr_geodesic_of(const Orbit& orbit) {
  return {.a = orbit.a, .p = orbit.p, .e = orbit.e, .x = orbit.x};
}

/// Schwarzschild's equatorial plane has quicker solvers of its own, and unstable circles.
template <class Use>
auto with_geodesic(const Orbit& orbit, Use use) {
  return orbit.in_kerr() ? use(kerr_geodesic_of(orbit)) : use(geodesic_of(orbit));
}

SelfForce<> self_force_on(const Orbit& orbit, const SelfForceOptions& options) {
  return with_geodesic(orbit, [&](const auto& geodesic) { return self_force(geodesic, options); });
}

KerrRates rates_of(const KerrGeodesic& orbit, const Flux<>& flux) {
  return orbit_rates(orbit, flux);
}
KerrRates rates_of(const Geodesic& orbit, const Flux<>& flux) {
  const auto [p, e] = orbit_rates(orbit, flux);
  return {p, e, {}};
}

Waveform waveform_on(const Orbit& orbit, const Mode& mode, const WaveformOptions& options) {
  return waveform(geodesic_of(orbit), mode, options);
}
Waveform waveform_on(const Orbit& orbit, const Observer& observer, const WaveformOptions& options) {
  return with_geodesic(orbit,
                       [&](const auto& geodesic) { return waveform(geodesic, observer, options); });
}

PaperOptions paper_options(const SelfForceRequest& request) {
  const PaperChanges& changes = request.paper;
  PaperOptions options;
  options.degree = changes.degree.value_or(options.degree);
  options.domains = changes.domains;
  options.lmax = request.options.lmax.value_or(options.lmax);
  if (changes.derivative) options.derivative = static_cast<Differentiation>(*changes.derivative);
  if (changes.coupling) options.coupling = static_cast<Coupling>(*changes.coupling);
  options.filter = {.cutoff = changes.filter_cutoff,
                    .order = changes.filter_order,
                    .strength = changes.filter_strength};
  if (changes.no_filter) options.filter.reset();
  options.sudden_start = changes.sudden_start;
  options.fit_tail = !changes.no_tail_fit;
  options.step = changes.step;
  options.threads = request.options.threads;
  return options;
}

Settings settings_of(const PaperOptions& options) {
  Settings settings{
      {"method", std::string(name_of(Method::paper))},
      {"lmax", options.lmax},
      {"degree", options.degree},
      {"derivative",
       std::string(derivative_names.at(static_cast<std::size_t>(options.derivative)))},
      {"coupling", std::string(coupling_names.at(static_cast<std::size_t>(options.coupling)))},
      {"sudden_start", options.sudden_start},
      {"tail_fit", options.fit_tail},
      {"filter", options.filter.has_value()}};
  if (options.filter) {
    record_choice(settings, "filter_cutoff", options.filter->cutoff);
    record_choice(settings, "filter_order", options.filter->order);
    record_choice(settings, "filter_strength", options.filter->strength);
  }
  record_choice(settings, "domains", options.domains);
  record_choice(settings, "step", options.step);
  return settings;
}

void name_target(const Mode& mode, Field /*field*/, WaveformReport& report) {
  report.settings.insert(report.settings.end(), {{"l", mode.l}, {"m", mode.m}});
  report.subject += detail::text(" (l = ", mode.l, ", m = ", mode.m, ")");
  report.real_name = "Re ψ";
  report.imag_name = "Im ψ";
}

void name_target(const Observer& observer, Field field, WaveformReport& report) {
  report.settings.insert(report.settings.end(), {{"theta", observer.theta}, {"phi", observer.phi}});
  report.subject += detail::text(" (θ = ", observer.theta, ", φ = ", observer.phi, ")");
  report.real_name = field == Field::gravity ? "r h+" : "r Φ";
  report.imag_name = field == Field::gravity ? "r h×" : "zero";
}

/// The force all round the orbit, as finely as a plot can show it.
std::vector<ForcePoint<>> smooth_curve(const SelfForceReport& report, SelfForceOptions options) {
  constexpr int enough_points = 128;
  constexpr double invisible = 1e-3;
  if (std::ssize(report.points) >= enough_points) return report.points;
  options.points = enough_points;
  options.method = Method::steady;
  options.tolerance = invisible;
  return self_force_on(report.orbit, options).points;
}

}  // namespace

SelfForceReport solve(const SelfForceRequest& request, const Progress& progress) {
  if (request.options.method == Method::paper) {
    PaperOptions options = paper_options(request);
    options.progress = progress;
    return {paper_self_force(request.orbit.p, options), request.orbit, settings_of(options)};
  }
  SelfForceOptions options = request.options;
  options.progress = progress;
  SelfForceReport report{self_force_on(request.orbit, options), request.orbit, {}};
  report.settings = settings_of(report, options.lmax);
  const bool tilted = request.orbit.tilted();
  report.settings.emplace_back(
      "points", static_cast<int>(report.points.size()) / (tilted ? options.polar_points : 1));
  if (tilted) report.settings.emplace_back("polar_points", options.polar_points);
  if (request.curve && request.orbit.e > 0 && !tilted) report.curve = smooth_curve(report, options);
  return report;
}

FluxReport solve(const FluxRequest& request, const Progress& progress) {
  FluxOptions options = request.options;
  options.progress = progress;
  FluxReport report = with_geodesic(request.orbit, [&](const auto& geodesic) {
    FluxReport result{flux(geodesic, options), request.orbit, {}, options.field, {}};
    result.rates = rates_of(geodesic, result);
    return result;
  });
  report.settings = settings_of(report, options.lmax);
  report.settings.emplace_back("field", std::string(name_of(options.field)));
  report.lists_harmonics = options.harmonics;
  return report;
}

HarmonicReport solve(const HarmonicRequest& request, const Progress& /*progress*/) {
  const Field field = request.options.field;
  HarmonicReport report{with_geodesic(request.orbit,
                                      [&](const auto& geodesic) {
                                        return harmonic(geodesic, request.index, request.options);
                                      }),
                        request.orbit,
                        {},
                        field};
  const auto& [l, m, k, n] = request.index;
  report.settings = {{"tolerance", report.tolerance},
                     {"field", std::string(name_of(field))},
                     {"l", l},
                     {"m", m},
                     {"k", k},
                     {"n", n}};
  return report;
}

OrbitReport solve(const OrbitRequest& request, const Progress& /*progress*/) {
  return {
      with_geodesic(request.orbit, [](const auto& geodesic) { return orbit_constants(geodesic); }),
      request.orbit};
}

WaveformReport solve(const WaveformRequest& request, const Progress& progress) {
  WaveformOptions options = request.options;
  options.progress = progress;
  const auto solve_for = [&](const auto& target) {
    const bool unbound = request.orbit.unbound();
    WaveformReport report{
        unbound ? unbound_waveform(request, options) : waveform_on(request.orbit, target, options),
        request.orbit,
        {}};
    report.settings = settings_of(report, options.lmax);
    report.settings.emplace_back("field", std::string(name_of(options.field)));
    if (unbound) {
      report.settings.insert(report.settings.end(),
                             {{"from", report.t.front()}, {"until", report.t.back()}});
    } else {
      report.settings.emplace_back("periods", options.periods);
    }
    report.settings.emplace_back("samples", options.samples);
    report.subject = options.field == Field::gravity ? "Gravitational wave" : "Scalar wave";
    name_target(target, options.field, report);
    return report;
  };
  return std::visit(solve_for, request.target);
}

RingdownReport solve(const RingdownRequest& request, const Progress& /*progress*/) {
  RingdownReport report{ringdown(request), {},        request.spin,     request.l,
                        request.m,         request.a, request.overtones};
  report.settings = {
      {"spin", request.spin},          {"l", request.l}, {"overtones", request.overtones},
      {"tolerance", report.tolerance}, {"m", request.m}, {"a", request.a}};
  return report;
}

double cost_of(const Orbit& orbit) {
  if (orbit.unbound()) return encounter_cost(orbit);
  return with_geodesic(orbit, [](const auto& geodesic) { return estimated_cost(geodesic); });
}

std::optional<Resonance> resonance_of(const Orbit& orbit) {
  return orbit.can_resonate() ? resonance(kerr_geodesic_of(orbit)) : std::nullopt;
}

}  // namespace chebwave::cli
