// How the examples of docs/gallery.md check themselves, and draw their pictures when they are given
// a file name.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>

#include "support/gnuplot.hpp"

class Gallery {
 public:
  Gallery(int argc, char** argv) : file_(argc > 1 ? argv[1] : "") {}

  /// Prints an error, which must be below its bound.
  void check(const char* what, double error, double bound) {
    const bool holds = std::abs(error) <= bound;
    std::printf("%s: %.1e%s\n", what, std::abs(error), holds ? "" : "  FAILED");
    passed_ = passed_ && holds;
  }

  /// Checks that nothing which eigenmodes() found grows, whether it is a true mode or not.
  template <class Eigenmodes>
  void check_growth(const Eigenmodes& found, double bound) {
    double growth = 0;
    for (const auto* list : {&found.modes, &found.spurious}) {
      for (const auto& mode : *list) growth = std::max(growth, mode.frequency.imag());
    }
    check("fastest growth", growth, bound);
  }

  /// Adds a point to a curve, which is made when it is first named. `y` names its panel.
  void add(const gnuplot::Axis& x, const gnuplot::Axis& y, const std::string& curve, double at,
           double value) {
    auto& panels = figure_.panels;
    auto panel = std::find_if(panels.begin(), panels.end(),
                              [&](const auto& p) { return p.y.label == y.label; });
    if (panel == panels.end())
      panel = panels.insert(panel, {.x = x, .y = y, .legend = gnuplot::Legend::below});
    auto series = std::find_if(panel->series.begin(), panel->series.end(),
                               [&](const auto& s) { return s.title == curve; });
    if (series == panel->series.end()) series = panel->series.insert(series, {.title = curve});
    series->x.push_back(at);
    series->y.push_back(value);
  }

  /// The size of an error against time.
  void add_error(const std::string& curve, double t, double error) {
    add({.label = "t"}, {.label = "error", .log = true}, curve, t, std::abs(error));
  }

  /// One field of a solution against x, named by its time.
  template <class Solution>
  void add_field(const Solution& solution, int field, const std::string& name,
                 const std::string& x_name = "x") {
    const auto edges = solution.grid().edges_at(solution.time());
    const std::string curve = chebwave::detail::text("t = ", solution.time());
    for (int n = 0; n <= 200; ++n) {
      const double x = std::lerp(edges.front().x, edges.back().x, n / 200.0);
      add({.label = x_name}, {.label = name}, curve, x, solution(x)[field]);
    }
  }

  /// Draws the picture, and gives the exit status.
  [[nodiscard]] int finish() {
    figure_.columns = static_cast<int>(figure_.panels.size());
    if (!file_.empty()) gnuplot::save(figure_, file_);
    return passed_ ? 0 : 1;
  }

 private:
  std::string file_;
  gnuplot::Figure figure_{.panel_width = 440, .panel_height = 330};
  bool passed_ = true;
};
