// Inspirals on one core. The status is 1 if a job misses its tolerance, its ratio or its memory.
//   ./dev bench inspiral                     times, and reported over true errors by a tighter run
//   ./dev bench inspiral errors              the errors of self-consistent runs, likewise
//   ./dev bench inspiral orders FIGURE.svg   how each method tends to the one before it
#include "chebwave/particle/inspiral.hpp"

#include <cstdio>
#include <filesystem>

#include "cli/inspiral/wave_file.hpp"
#include "cli/numbers.hpp"
#include "support/gnuplot.hpp"
#include "support/targets.hpp"

namespace cw = chebwave;

namespace {

using Method = cw::InspiralMethod;

/// The least ratio of a reported error to the distance from a tighter run.
double margin_against(const cw::Inspiral& loose, const cw::Inspiral& tight) {
  double margin = 1e9;
  const auto take = [&]<class Point>(const Point& value, const Point& error, const Point& truth) {
    for (const auto part : Point::components) {
      const double distance = std::abs(value.*part - truth.*part);
      if (distance > 0) margin = std::min(margin, error.*part / distance);
    }
  };
  take(loose.points.back(), loose.error, tight.points.back());
  if (!loose.path.empty()) take(loose.path.back(), loose.path_error, tight.path.back());
  return margin;
}

void time_inspiral(targets::Table& table, const std::string& name, double target,
                   const cw::KerrGeodesic& orbit, cw::InspiralOptions options) {
  options.threads = 1;
  cw::Inspiral result;
  const double seconds = targets::seconds_of([&] { result = cw::inspiral(orbit, options); });
  options.threads = 0;
  options.tolerance = result.tolerance / 30;
  table.add(name, target, seconds,
            {result.converged, margin_against(result, cw::inspiral(orbit, options))});
}

/// As the command does it, into CSV. The mismatch is against a far tighter wave.
void time_year(targets::Table& table) {
  constexpr double mismatch = 1e-4;
  constexpr double dt = 10 / 4.925490947641267;
  const auto file =
      std::filesystem::temp_directory_path() / cw::detail::text("chebwave-year-", getpid(), ".csv");
  cw::cli::InspiralReport report;
  const double seconds = targets::seconds_of([&] {
    report = solve(cw::cli::InspiralRequest{.orbit = {10, 0.5, 0.9},
                                            .options = {.mass_ratio = 1e-5, .threads = 1},
                                            .waveform = file,
                                            .mass = 1e6,
                                            .distance = 1,
                                            .dt = 10,
                                            .years = 1});
  });
  std::filesystem::remove(file);
  const cw::InspiralWave wave(report, {1, 0}, {});
  const cw::InspiralWave tight(
      cw::inspiral({0.9, 10, 0.5},
                   {.mass_ratio = 1e-5, .until = wave.duration(), .tolerance = 1e-10}),
      {1, 0});
  double missed = 0;
  double power = 0;
  for (double first = 0; first * dt < wave.duration(); first += 1e4) {
    std::vector<double> times;
    for (double k = first; k < first + 1e4 && k * dt < wave.duration(); ++k)
      times.push_back(k * dt);
    const auto ours = wave(times);
    const auto truth = tight(times);
    for (std::size_t k = 0; k < times.size(); ++k) {
      missed += std::norm(ours[k] - truth[k]);
      power += std::norm(truth[k]);
    }
  }
  table.add(
      cw::detail::text("a year's strain, mismatch ", cw::cli::scientific(missed / power / 2, 2)),
      30, seconds,
      {report.converged && missed / power / 2 < mismatch,
       wave.error() / std::sqrt(missed / power)});
}

/// The start is paid once, so the time of a period is a difference.
void time_periods(targets::Table& table) {
  constexpr double period = 348;
  std::array<double, 3> seconds{};
  constexpr std::array periods{4, 12, 28};
  cw::InspiralOptions options{.mass_ratio = 1e-3, .method = Method::self_consistent, .threads = 1};
  std::array<cw::Inspiral, 3> results;
  for (std::size_t k = 0; k < periods.size(); ++k) {
    options.until = periods[k] * period;
    seconds[k] = targets::seconds_of([&] { results[k] = cw::inspiral({0, 10, 0.3}, options); });
  }
  std::printf("self-consistent, the start and the first four periods: %.1f s\n", seconds[0]);
  const auto tight = cw::inspiral({0, 10, 0.3}, {.mass_ratio = 1e-3,
                                                 .method = Method::self_consistent,
                                                 .until = periods[0] * period,
                                                 .tolerance = 3e-7});
  for (std::size_t k = 1; k < periods.size(); ++k) {
    table.add(
        cw::detail::text("self-consistent, each period from ", periods[k - 1], " to ", periods[k]),
        3, (seconds[k] - seconds[k - 1]) / (periods[k] - periods[k - 1]),
        {results[k].converged, margin_against(results[0], tight)});
  }
}

bool times() {
  targets::Table table;
  time_inspiral(table, "adiabatic, a = 0.9 from (10, 0.5), to 1e-7", 10, {0.9, 10, 0.5},
                {.mass_ratio = 1e-5, .tolerance = 1e-7});
  time_inspiral(table, "the same from (10, 0.3) at x = 0.5, to 1e-5", 180, {0.9, 10, 0.3, 0.5},
                {.mass_ratio = 1e-5, .tolerance = 1e-5});
  time_year(table);
  time_inspiral(table, "osculating from (10, 0.3), to 1e-6", 30, {0, 10, 0.3},
                {.mass_ratio = 1e-3, .method = Method::osculating});
  time_periods(table);
  std::printf("peak memory: %ld MB\n", targets::peak_megabytes());
  return table.met() && targets::peak_megabytes() < 300;
}

bool errors() {
  struct Case {
    cw::Geodesic orbit;
    double ratio;
    std::optional<double> until;
  };
  bool covered = true;
  std::printf("%6s%6s%8s%12s%14s%22s\n", "p", "e", "ratio", "tolerance", "force error",
              "reported/true error");
  for (const auto& [orbit, ratio, until] :
       {Case{{7, 0}, 0.1, {}}, Case{{7.2, 0.5}, 1e-2, {}}, Case{{9, 0.7}, 1e-2, 700}}) {
    cw::InspiralOptions options{
        .mass_ratio = ratio, .method = Method::self_consistent, .until = until, .tolerance = 1e-5};
    const auto tight = cw::inspiral({0, orbit.p, orbit.e}, options);
    for (const double tolerance : {1e-2, 1e-3, 1e-4}) {
      options.tolerance = tolerance;
      const auto loose = cw::inspiral({0, orbit.p, orbit.e}, options);
      std::printf("%6g%6g%8g%12g%14.1e%22.1f\n", orbit.p, orbit.e, ratio, tolerance,
                  loose.force_error, margin_against(loose, tight));
      static_cast<void>(std::fflush(stdout));
      covered = covered && loose.converged && tight.converged && margin_against(loose, tight) >= 1;
    }
  }
  return covered;
}

/// Over a fixed share of the inspiral, osculating leaves adiabatic by ε. Over a fixed time, in
/// which p falls by ε, self-consistent leaves osculating by ε².
bool orders(const std::filesystem::path& figure) {
  const cw::KerrGeodesic orbit{0, 10, 0.3};
  gnuplot::Series first{.title = "osculating less adiabatic, at εt = 100",
                        .style = gnuplot::Style::points};
  gnuplot::Series second{.title = "self-consistent less osculating, over two periods",
                         .style = gnuplot::Style::points};
  // The mean over the last two periods, with a weight that rises and falls.
  const auto mean_p = [&](Method method, double ratio, double until, double tolerance) {
    const auto run = cw::inspiral(orbit, {.mass_ratio = ratio,
                                          .method = method,
                                          .field = cw::Field::scalar,
                                          .until = until,
                                          .samples = 20 * static_cast<int>(until / 10),
                                          .tolerance = tolerance});
    double sum = 0;
    double weights = 0;
    for (const cw::InspiralPoint& point : run.points) {
      const double back = (run.points.back().phase_r - point.phase_r) / (2 * std::numbers::pi);
      const double weight = std::clamp(1 - std::abs(back - 1), 0.0, 1.0);
      sum += weight * point.p;
      weights += weight;
    }
    return sum / weights;
  };
  for (const double ratio : {0.02, 0.01, 0.005, 0.0025}) {
    first.x.push_back(second.x.emplace_back(ratio));
    first.y.push_back(std::abs(mean_p(Method::osculating, ratio, 100 / ratio, 1e-6) -
                               mean_p(Method::adiabatic, ratio, 100 / ratio, 1e-7)));
    second.y.push_back(std::abs(mean_p(Method::self_consistent, ratio, 720, 1e-5) -
                                mean_p(Method::osculating, ratio, 720, 1e-7)));
  }
  gnuplot::Panel panel{.x = {.label = "ε", .log = true, .min = 0.001, .max = 0.1},
                       .y = {.label = "difference of the mean p", .log = true},
                       .legend = gnuplot::Legend::below};
  bool as_expected = true;
  for (const int order : {1, 2}) {
    gnuplot::Series points = order == 1 ? first : second;
    const double slope =
        std::log(points.y.front() / points.y.back()) / std::log(points.x.front() / points.x.back());
    std::printf("%s: order %.2f\n", points.title.c_str(), slope);
    as_expected = as_expected && std::abs(slope - order) < 0.15;
    gnuplot::Series line{.title = order == 1 ? "∝ ε" : "∝ ε²",
                         .x = points.x,
                         .style = gnuplot::Style::dashed,
                         .pen = order - 1};
    for (const double x : line.x)
      line.y.push_back(points.y.back() * std::pow(x / points.x.back(), order));
    points.pen = order - 1;
    panel.series.insert(panel.series.end(), {points, line});
  }
  gnuplot::save({.panel_width = 800, .panel_height = 480, .panels = {panel}}, figure);
  return as_expected;
}

}  // namespace

int main(int argc, char** argv) {
  const std::string job = argc > 1 ? argv[1] : "";
  if (job.empty()) return times() ? 0 : 1;
  if (job == "errors") return errors() ? 0 : 1;
  if (job == "orders" && argc == 3) return orders(argv[2]) ? 0 : 1;
  std::puts("give nothing, `errors`, or `orders FIGURE.svg`");
  return 2;
}
