#include "cli/plots.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cli/inspiral/figure.hpp"
#include "cli/names.hpp"
#include "cli/numbers.hpp"
#include "cli/output_file.hpp"
#include "cli/unbound.hpp"
#include "support/gnuplot.hpp"

namespace chebwave::cli {
namespace {

using gnuplot::Figure;
using gnuplot::Panel;
using gnuplot::Series;
using gnuplot::Style;

constexpr std::size_t most_marks = 48;
constexpr int dark_pen = 6;

void add_point(Series& series, double x, double y) {
  series.x.push_back(x);
  series.y.push_back(y);
}

Panel l_modes(const ForcePoint<>& point) {
  Panel panel{.x = {.label = "l", .min = 0},
              .y = {.label = "|l-mode, less A and B|", .log = true},
              .legend = gnuplot::Legend::below};
  for (std::size_t i = 0; i < force_names.size(); ++i) {
    Series modes{.title = force_names.at(i), .style = Style::lines_and_points};
    for (std::size_t l = 0; l < point.modes.size(); ++l) {
      const auto member = Force<>::components.at(i);
      const double size = std::abs(point.modes[l].*member);
      if (size > point.mode_errors[l].*member) add_point(modes, static_cast<double>(l), size);
    }
    panel.series.push_back(modes);
  }
  return panel;
}

/// One component against r, from periapsis out and back, with the report's own points marked.
Panel loop(const SelfForceReport& report, std::size_t component) {
  const auto member = Force<>::components.at(component);
  const std::vector<ForcePoint<>>& curve = report.curve;
  Series outward{.title = "outward"};
  Series inward{.title = "inward"};
  Series conservative{.title = "conservative part", .style = Style::dashed};
  const std::size_t turn = curve.size() / 2;
  for (std::size_t k = 0; k <= curve.size(); ++k) {
    const ForcePoint<>& point = curve[k % curve.size()];
    if (k <= turn) add_point(outward, point.r, point.value.*member);
    if (k >= turn) add_point(inward, point.r, point.value.*member);
    if (point.conservative) add_point(conservative, point.r, (*point.conservative).*member);
  }
  Series marks{.style = Style::points, .pen = dark_pen};
  for (const ForcePoint<>& point : report.points) {
    if (report.points.size() <= most_marks) add_point(marks, point.r, point.value.*member);
  }
  return {.x = {.label = "r"},
          .y = {.label = force_names.at(component)},
          .legend = gnuplot::Legend::below,
          .series = {outward, inward, conservative, marks}};
}

/// One component against χ for each ψ, or on a sphere against ψ.
template <class Component>
Panel on_torus(const SelfForceReport& report, const char* name, Component component) {
  const bool eccentric = report.orbit.e > 0;
  Panel panel{.x = {.label = eccentric ? "χ/π" : "ψ/π"},
              .y = {.label = name},
              .legend = gnuplot::Legend::below};
  std::size_t curve = 0;
  for (const ForcePoint<>& point : report.points) {
    const double psi = point.polar.psi / std::numbers::pi;
    curve = eccentric && psi > 0 ? curve + 1 : 0;
    if (curve == panel.series.size()) {
      panel.series.push_back(
          {.title = eccentric ? "ψ/π = " + shortest(std::round(psi * 1e3) / 1e3) : "",
           .style = Style::lines_and_points});
    }
    add_point(panel.series[curve], eccentric ? point.chi / std::numbers::pi : psi,
              component(point));
  }
  return panel;
}

Figure figure_of(const SelfForceReport& report) {
  Figure figure{.title = "Scalar self-force at " + describe(report.orbit)};
  if (report.orbit.tilted()) {
    figure.columns = 3;
    for (std::size_t i = 0; i < force_names.size(); ++i) {
      figure.panels.push_back(on_torus(report, force_names.at(i), [i](const ForcePoint<>& point) {
        return point.value.*Force<>::components.at(i);
      }));
    }
    figure.panels.push_back(
        on_torus(report, "F_theta", [](const ForcePoint<>& point) { return point.polar.value; }));
    return figure;
  }
  if (report.curve.empty()) {
    figure.panels = {l_modes(report.points.front())};
    return figure;
  }
  figure.columns = 2;
  for (std::size_t i = 0; i < force_names.size(); ++i) figure.panels.push_back(loop(report, i));
  return figure;
}

Figure figure_of(const FluxReport& report) {
  Panel by_l{.x = {.label = "l"},
             .y = {.label = "|flux|, summed over m", .log = true},
             .legend = gnuplot::Legend::below};
  for (std::size_t i = 0; i < flux_names.size(); ++i) {
    Series sums{.title = flux_names.at(i), .style = Style::lines_and_points};
    const auto member = Fluxes<>::components.at(i);
    double sum = 0;
    double error = 0;
    for (const ModeFlux<>& mode : report.modes) {
      sum += mode.value.*member;
      error += mode.error.*member;
      if (mode.m < mode.l) continue;  // m = l is the last of its l
      if (std::abs(sum) > error) add_point(sums, mode.l, std::abs(sum));
      sum = error = 0;
    }
    by_l.series.push_back(sums);
  }
  Series modes;
  for (const ModeFlux<>& mode : report.modes) {
    if (std::abs(mode.value.energy()) <= mode.error.energy()) continue;
    add_point(modes, mode.l, mode.m);
    modes.colour.push_back(std::abs(mode.value.energy()));
  }
  const Panel by_mode{.x = {.label = "l"},
                      .y = {.label = "m"},
                      .colour = {.label = "|energy|, both ends", .log = true},
                      .series = {modes}};
  return {.title = detail::text("Fluxes (", name_of(report.field), ") at ", describe(report.orbit)),
          .columns = 2,
          .panels = {by_l, by_mode}};
}

/// The orbit's plane, with the horizon.
Panel path_panel(const Orbit& orbit) {
  Series path{.title = "path"};
  Series start{.title = "incoming", .style = Style::points, .pen = 0};
  double extent = 0;
  for (const auto& [r, phi] : path_of(orbit)) {
    add_point(path, r * std::cos(phi), r * std::sin(phi));
    extent = std::max(extent, r);
  }
  add_point(start, path.x.front(), path.y.front());
  Series horizon{.title = "horizon", .pen = dark_pen};
  for (int degrees = 0; degrees <= 360; degrees += 5) {
    const double angle = degrees * std::numbers::pi / 180;
    add_point(horizon, 2 * std::cos(angle), 2 * std::sin(angle));
  }
  return {.x = {.label = "r cos φ", .min = -extent, .max = extent},
          .y = {.label = "r sin φ", .min = -extent, .max = extent},
          .legend = gnuplot::Legend::outside,
          .series = {path, start, horizon},
          .to_scale = true};
}

/// One component against t. In a plunge F_r grows without bound, and f F_r does not.
Panel history(const ForceHistoryReport& report, std::size_t component) {
  const auto member = Force<>::components.at(component);
  const bool scaled = member == &Force<>::r && !report.points.front().conservative;
  const auto shown = [&](const ForcePoint<>& point) {
    constexpr double least_height = 1e-10;  // below it, r − 2 has lost its digits
    return !scaled                      ? point.value.*member
           : point.r > 2 + least_height ? (1 - 2 / point.r) * point.value.r
                                        : NAN;
  };
  Series whole{.title = "whole"};
  Series conservative{.title = "conservative part", .style = Style::dashed};
  for (const ForcePoint<>& point : report.curve) {
    add_point(whole, point.t, shown(point));
    if (point.conservative) add_point(conservative, point.t, (*point.conservative).*member);
  }
  Series marks{.style = Style::points, .pen = dark_pen};
  for (const ForcePoint<>& point : report.points) {
    if (report.points.size() <= most_marks) add_point(marks, point.t, shown(point));
  }
  return {.x = {.label = "t"},
          .y = {.label = scaled ? "(1 − 2/r) F_r" : force_names.at(component)},
          .legend = gnuplot::Legend::below,
          .series = {whole, conservative, marks}};
}

Figure figure_of(const ForceHistoryReport& report) {
  Figure figure{.title = "Scalar self-force at " + describe(report.orbit),
                .columns = 3,
                .panels = {path_panel(report.orbit)}};
  for (std::size_t i = 0; i < force_names.size(); ++i) figure.panels.push_back(history(report, i));
  return figure;
}

Figure figure_of(const EncounterReport& report) {
  Panel by_l{.x = {.label = "l"},
             .y = {.label = "|radiated|", .log = true},
             .legend = gnuplot::Legend::below};
  for (std::size_t i = 0; i < flux_names.size(); ++i) {
    Series& totals = by_l.series.emplace_back(
        Series{.title = flux_names.at(i), .style = Style::lines_and_points});
    const auto member = Fluxes<>::components.at(i);
    for (const ModeRadiation& mode : report.modes) {
      if (std::abs(mode.value.*member) > mode.error.*member)
        add_point(totals, mode.l, std::abs(mode.value.*member));
    }
  }
  return {
      .title = detail::text("Encounter (", name_of(report.field), ") at ", describe(report.orbit)),
      .columns = 2,
      .panels = {path_panel(report.orbit), by_l}};
}

Figure figure_of(const WaveformReport& report) {
  Panel panel{.x = {.label = "retarded time"},
              .legend = gnuplot::Legend::outside,
              .series = {{.title = report.real_name, .x = report.t, .y = report.real},
                         {.title = report.imag_name, .x = report.t, .y = report.imag}}};
  if (report.t.back() > report.t.front()) {
    panel.x.min = report.t.front();
    panel.x.max = report.t.back();
  }
  return {.title = report.subject + " at " + describe(report.orbit),
          .panel_width = 1000,
          .panels = {panel}};
}

Figure figure_of(const RingdownReport& report) {
  Panel panel{.x = {.label = "Re Mω", .min = 0},
              .y = {.label = "Im Mω", .max = 0},
              .legend = gnuplot::Legend::outside};
  for (const auto& mode : report.modes) {
    panel.x.max = std::max(panel.x.max.value_or(0), 1.1 * mode.frequency.real());
    panel.y.min = std::min(panel.y.min.value_or(0), 1.1 * mode.frequency.imag());
    panel.series.push_back({.title = "n = " + std::to_string(mode.n),
                            .x = {mode.frequency.real()},
                            .y = {mode.frequency.imag()},
                            .style = Style::points});
  }
  return {.title = describe(report), .panels = {panel}};
}

Figure figure_of(const InspiralReport& report) { return inspiral_figure(report); }

/// Its subcommand takes no --plot.
template <class Other>
Figure figure_of(const Other& /*report*/) {
  throw RunFailure("this result has no plot");
}

}  // namespace

void require_plottable(const std::string& plot, const std::string& output) {
  detail::require(plot.ends_with(".svg") || plot.ends_with(".SVG"), "--plot is '", plot,
                  "', but plots are SVG; give a name that ends in .svg");
  detail::require(output.empty() || real_path(plot) != real_path(output),
                  "--plot and --output are ", "both ", plot, "; give each its own file");
  require_writable(plot);
  gnuplot::require_installed();
}

std::string plot(const Report& report) {
  return gnuplot::render(std::visit([](const auto& any) { return figure_of(any); }, report));
}

std::string plot(const OrbitMap& map) {
  const auto differ = [](const Orbit& a, const Orbit& b) { return a.e != b.e; };
  const bool one_e =
      std::adjacent_find(map.orbits.begin(), map.orbits.end(), differ) == map.orbits.end();
  const bool wide = !map.orbits.empty() && map.orbits.back().p > 30 * map.orbits.front().p;
  Figure figure{.title = detail::text("Survey: ", map.orbits.size(), " orbits"), .columns = 2};
  const auto [first, second] =
      names_of(map.orbits.empty() ? Given::p_and_e : map.orbits.front().given);
  if (one_e && !map.orbits.empty())
    figure.title += detail::text(" with ", second, " = ") + shortest(map.orbits.front().e);
  for (std::size_t k = 0; k < map.names.size(); ++k) {
    Series series{.style = Style::points};
    double least = HUGE_VAL;
    double most = 0;
    for (std::size_t i = 0; i < map.orbits.size(); ++i) {
      const double magnitude = std::abs(map.values[k][i]);
      least = std::min(least, magnitude);
      most = std::max(most, magnitude);
      add_point(series, map.orbits[i].p, one_e ? magnitude : map.orbits[i].e);
      if (!one_e) series.colour.push_back(magnitude);
    }
    const gnuplot::Axis magnitude{.label = '|' + map.names[k] + '|', .log = most > 100 * least};
    figure.panels.push_back({.x = {.label = first, .log = wide},
                             .y = one_e ? magnitude : gnuplot::Axis{.label = second},
                             .colour = magnitude,
                             .series = {series}});
  }
  return gnuplot::render(figure);
}

}  // namespace chebwave::cli
