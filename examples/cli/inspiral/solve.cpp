#include "cli/inspiral/solve.hpp"

#include <cmath>

#include "chebwave/particle/inspiral.hpp"
#include "cli/inspiral/wave_picture.hpp"
#include "cli/settings.hpp"

namespace chebwave::cli {
namespace {

/// The IAU's nominal GM/c³ of the Sun, and its parsec over c.
constexpr double solar_mass_seconds = 4.925490947641267e-6;
constexpr double gigaparsec_seconds = 1.0292712505433901e17;
constexpr double julian_year_seconds = 31'557'600;

constexpr double light_ring = 3;

WaveUnits units_of(const InspiralRequest& request) {
  WaveUnits units;
  if (request.mass) units = {*request.mass * solar_mass_seconds, 1, true, false};
  if (request.distance) {
    units.amplitude =
        request.options.mass_ratio * units.time / (*request.distance * gigaparsec_seconds);
    units.is_strain = true;
  }
  return units;
}

/// The least radius that an inspiral's wave comes from.
double nearest_radius(const Inspiral& inspiral) {
  const InspiralPoint& last = inspiral.points.back();
  return std::isnan(last.p) ? light_ring : last.p / (1 + last.e);
}

void require_room(const WaveStore& store, double samples) {
  const std::string objection = store.objection(samples);
  detail::require(objection.empty(), objection);
}

/// Chooses the step, unless it was given, and refuses a wave that the store cannot hold. A rough
/// adiabatic inspiral tells how long the wave is.
double plan_wave(const InspiralRequest& request, const KerrGeodesic& orbit,
                 const InspiralOptions& options, const WaveStore& store) {
  const double unit = units_of(request).time;
  if (request.dt && options.until && store.objection(*options.until * unit / *request.dt).empty())
    return *request.dt;
  const Inspiral rough = inspiral(orbit, {.mass_ratio = options.mass_ratio,
                                          .field = options.field,
                                          .until = options.until,
                                          .until_p = options.until_p,
                                          .samples = 2,
                                          .tolerance = 1e-2,
                                          .threads = options.threads,
                                          .progress = options.progress});
  const bool plunges = options.method == InspiralMethod::self_consistent &&
                       rough.stopped == InspiralStop::separatrix;
  // Some fifty samples to the fastest turn, in a number of one digit.
  const double step = unit * std::pow(plunges ? light_ring : nearest_radius(rough), 1.5) / 8;
  const double decade = std::pow(10.0, std::floor(std::log10(step)));
  const double dt = request.dt.value_or(std::floor(step / decade) * decade);
  require_room(store, rough.points.back().t * unit / dt);
  return dt;
}

/// Keeps every `stride`-th.
template <class Point>
std::vector<Point> thinned(const std::vector<Point>& points, std::size_t stride) {
  std::vector<Point> kept;
  for (std::size_t k = 0; k < points.size(); k += stride) kept.push_back(points[k]);
  return kept;
}

void add_wave(const InspiralRequest& request, const InspiralWaveOptions& options, double dt,
              const WaveStore* store, InspiralReport& report) {
  const WaveUnits units = units_of(request);
  const InspiralWave wave(report, request.observer, options);
  const WaveReader read = [&](std::span<const double> times) { return wave(times); };
  if (request.curve)
    report.picture =
        picture_of(read, wave.duration(), report.points, nearest_radius(report), units);
  if (store == nullptr) return;
  const SampledWave samples{read, wave.duration(), dt, units, options.progress};
  require_room(*store, samples.count());
  store->keep(samples);
  report.wave = {request.waveform,
                 static_cast<std::uint64_t>(samples.count()),
                 dt,
                 wave.lmax(),
                 wave.tolerance(),
                 wave.error(),
                 wave.converged()};
  report.converged = report.converged && wave.converged();
  report.settings.insert(report.settings.end(),
                         {{"theta", request.observer.theta}, {"phi", request.observer.phi}});
  if (request.distance) report.settings.emplace_back("distance", *request.distance);
}

}  // namespace

InspiralReport solve(const InspiralRequest& request, const WaveStore* store,
                     const Progress& progress) {
  constexpr int smooth_samples = 4000;
  constexpr double invisible = 2e-2;
  const KerrGeodesic orbit{request.orbit.a, request.orbit.p, request.orbit.e, request.orbit.x};
  InspiralOptions options = request.options;
  options.progress = progress;
  if (request.years) options.until = *request.years * julian_year_seconds / units_of(request).time;
  options = detail::checked(orbit, options);
  detail::require(!request.distance || options.field == Field::gravity,
                  "a distance gives the strain of a mass; leave it out for a charge");

  const bool writes = store != nullptr;
  const bool has_wave = writes || (request.curve && options.method != InspiralMethod::osculating);
  const InspiralWaveOptions wave_options{writes ? request.wave_tolerance : invisible, options.lmax,
                                         options.threads, progress};
  if (has_wave) detail::check_wave(options, request.observer, wave_options);
  const double dt = writes ? plan_wave(request, orbit, options, *store) : 0;

  const int stride = request.curve ? 1 + smooth_samples / options.samples : 1;
  options.samples = 1 + stride * (options.samples - 1);
  InspiralReport report{inspiral(orbit, options), request.orbit};
  report.settings = settings_of(report, options.lmax);
  report.settings.insert(report.settings.end(), {{"field", std::string(name_of(report.field))},
                                                 {"mass_ratio", options.mass_ratio},
                                                 {"samples", request.options.samples}});
  for (const auto& [name, value] :
       {std::pair("until", options.until), std::pair("until_p", options.until_p),
        std::pair("mass", request.mass)}) {
    if (value) report.settings.emplace_back(name, *value);
  }
  if (has_wave) add_wave(request, wave_options, dt, store, report);
  if (request.curve) report.curve = report.points;
  report.points = thinned(report.points, static_cast<std::size_t>(stride));
  report.path = thinned(report.path, static_cast<std::size_t>(stride));
  return report;
}

}  // namespace chebwave::cli
