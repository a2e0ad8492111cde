// The paper's Table I, beside its printed values and a reference. About a minute of one core.
#include <cstdio>

#include "chebwave/particle/paper_method.hpp"
#include "paper/experiment.hpp"

namespace cw = chebwave;

struct Row {
  double radius;
  cw::Fields<3> printed;    // F_t, F_r, F_φ from outside the particle, in Table I
  cw::Fields<3> reference;  // from the frequency domain, in 32-digit arithmetic
};

constexpr std::array<Row, 6> rows{{
    {6, {3.60778e-4, 1.67362e-4, -5.30438e-3}, {3.609072546e-4, 1.677283402e-4, -5.304231710e-3}},
    {7, {1.76639e-4, 7.84001e-5, -3.2733e-3}, {1.767320192e-4, 7.850679503e-5, -3.273122801e-3}},
    {8, {9.76457e-5, 4.0832e-5, -2.2108e-3}, {9.772044855e-5, 4.082502073e-5, -2.211161339e-3}},
    {10, {3.74363e-5, 1.3801e-5, -1.1858e-3}, {3.750227275e-5, 1.378448258e-5, -1.185925993e-3}},
    {14, {9.176914e-6, 2.7266e-6, -4.8389e-4}, {9.236726607e-6, 2.720083506e-6, -4.838493288e-4}},
    {20, {2.08858e-6, 4.9440e-7, -1.92436e-4}, {2.151592160e-6, 4.937905866e-7, -1.924442532e-4}},
}};

int main(int argc, char** argv) {
  constexpr std::array names{"F_t", "F_r", "F_φ"};
  gnuplot::Figure figure{.columns = 3, .panel_width = 400, .panel_height = 320};
  for (const char* name : names) {
    const bool last = figure.panels.size() == 2;
    figure.panels.push_back(
        {.title = std::string("Relative error of ") + name,
         .x = {.label = "r", .min = 5, .max = 21},
         .y = {.log = true, .min = 1e-9, .max = 10},
         .series = {
             {.title = last ? "printed" : "", .style = gnuplot::Style::lines_and_points},
             {.title = last ? "chebwave" : "", .style = gnuplot::Style::lines_and_points},
             {.title = last ? "its estimate" : "", .style = gnuplot::Style::dashed, .pen = 1}}});
  }

  std::printf(
      "| r | | inside | outside | reference | error | estimate | printed | its error |\n"
      "|---|---|---|---|---|---|---|---|---|\n");
  for (const Row& row : rows) {
    const cw::ForcePoint<> point = cw::paper_self_force(row.radius).points.front();
    for (std::size_t k = 0; k < 3; ++k) {
      const auto component = cw::Force<>::components[k + 1];
      const cw::Fields<3> errors{std::abs(row.printed[k] / row.reference[k] - 1),
                                 std::abs(point.value.*component / row.reference[k] - 1),
                                 std::abs(point.error.*component / row.reference[k])};
      std::printf("| %g | %s | %.6e | %.6e | %.6e | %.0e | %.0e | %.5e | %.0e |\n", row.radius,
                  names[k], point.inside.*component, point.outside.*component, row.reference[k],
                  errors[1], errors[2], row.printed[k], errors[0]);
      for (std::size_t curve = 0; curve < 3; ++curve) {
        figure.panels[k].series[curve].x.push_back(row.radius);
        figure.panels[k].series[curve].y.push_back(errors[curve]);
      }
    }
  }
  paper::save(figure, argc, argv, "table_one.svg");
}
