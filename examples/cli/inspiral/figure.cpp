#include "cli/inspiral/figure.hpp"

#include "cli/names.hpp"

namespace chebwave::cli {
namespace {

gnuplot::Panel track_panel(const InspiralReport& report) {
  constexpr int steps = 40;
  gnuplot::Series track{.title = "track"};
  double highest = 0;
  for (const InspiralPoint& point : report.curve) {
    track.x.push_back(point.p);
    track.y.push_back(point.e);
    highest = std::max(highest, point.e);
  }
  highest = std::clamp(1.15 * highest, 0.02, max_e);
  gnuplot::Series edge{.title = report.orbit.tilted() ? "separatrix, at the last x" : "separatrix",
                       .style = gnuplot::Style::dashed};
  for (int k = 0; k <= steps; ++k) {
    edge.y.push_back(std::min(highest * k / steps, max_e));
    edge.x.push_back(separatrix(report.orbit.a, edge.y.back(), report.curve.back().x));
  }
  return {.x = {.label = "p"},
          .y = {.label = "e", .min = -0.02 * highest, .max = highest},
          .legend = gnuplot::Legend::bottom_right,
          .series = {track, edge}};
}

gnuplot::Panel history_panel(const InspiralReport& report) {
  gnuplot::Series p;
  for (const InspiralPoint& point : report.curve) {
    p.x.push_back(point.t);
    p.y.push_back(point.p);
  }
  return {.x = {.label = "t"}, .y = {.label = "p"}, .series = {p}};
}

/// Times are counted from the start of the panel, for a late one would need many digits.
gnuplot::Panel wave_panel(const WavePicture& picture, std::size_t end, Field field) {
  auto [t, real, imag] = picture.ends.at(end);
  const double origin = end == 0 ? 0 : t.back();
  for (double& time : t) time -= origin;
  const bool gravity = field == Field::gravity;
  const std::string factor = picture.units.is_strain ? "" : "r ";
  gnuplot::Panel panel{.x = {.label = detail::text(end == 0 ? "retarded time" : "time from the end",
                                                   picture.units.in_seconds ? " (s)" : ""),
                             .min = t.front(),
                             .max = t.back()},
                       .legend = gnuplot::Legend::below,
                       .series = {{.title = factor + (gravity ? "h+" : "Φ"), .x = t, .y = real}}};
  if (gravity) panel.series.push_back({.title = factor + "h×", .x = t, .y = imag});
  return panel;
}

gnuplot::Panel spectrogram_panel(const WavePicture& picture) {
  const auto& [times, frequencies, levels] = picture.cells;
  const bool physical = picture.units.in_seconds;
  return {
      .x = {.label = physical ? "retarded time (s)" : "retarded time",
            .min = times.front(),
            .max = times.back()},
      .y = {.label = physical ? "frequency (Hz)" : "frequency",
            .min = 0,
            .max = frequencies.back()},
      .colour = {.label = "power (dB)"},
      .series = {{.x = times, .y = frequencies, .style = gnuplot::Style::image, .colour = levels}}};
}

}  // namespace

gnuplot::Figure inspiral_figure(const InspiralReport& report) {
  gnuplot::Figure figure{
      .title = detail::text("Inspiral (", name_of(report.method), ", ", name_of(report.field),
                            ") from ", describe(report.orbit)),
      .columns = 2,
      .panels = {track_panel(report),
                 report.picture ? spectrogram_panel(*report.picture) : history_panel(report)}};
  for (std::size_t end = 0; end < 2 && report.picture; ++end)
    figure.panels.push_back(wave_panel(*report.picture, end, report.field));
  return figure;
}

}  // namespace chebwave::cli
