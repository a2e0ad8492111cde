#include "support/gnuplot.hpp"

#include <csignal>

#include "refusal.hpp"
#include "scratch_folder.hpp"

namespace {

TEST_CASE("titles and file names stay text") {
  const ScratchFolder folder;
  const std::string words = "`echo x` \"; print 'y' @z \\n F_r^2 007 Φ";
  gnuplot::save(
      {.title = words, .panels = {{.series = {{.title = "a<b", .x = {1, 2}, .y = {3, 4}}}}}},
      folder / "| it's `a` plot.svg");
  const std::string svg = folder.read("| it's `a` plot.svg");
  CHECK_THAT(svg, Catch::Matchers::ContainsSubstring(words));
  CHECK_THAT(svg, Catch::Matchers::ContainsSubstring("a&lt;b"));
}

TEST_CASE("a panel with nothing to show is drawn empty") {
  const gnuplot::Panel panel{
      .title = "zeros", .y = {.log = true}, .series = {{.x = {1, 2}, .y = {0, NAN}}}};
  CHECK_THAT(gnuplot::render({.panels = {panel}}), Catch::Matchers::ContainsSubstring("zeros"));
}

TEST_CASE("a figure that cannot be drawn says why") {
  check_refused([] { gnuplot::render({.panels = {{.series = {{.x = {1}}}}}}); },
                "differ in length");
  const gnuplot::Panel no_height{.y = {.min = 1, .max = 1}, .series = {{.x = {1, 2}, .y = {1, 1}}}};
  CHECK_THROWS_AS(gnuplot::render({.panels = {no_height}}), chebwave::RunFailure);
}

TEST_CASE("success and failure are told apart in a program that ignores SIGCHLD") {
  const auto earlier = std::signal(SIGCHLD, SIG_IGN);
  gnuplot::Panel panel{.series = {{.x = {1, 2}, .y = {1, 1}}}};
  CHECK_NOTHROW(gnuplot::render({.panels = {panel}}));
  panel.y = {.min = 1, .max = 1};
  CHECK_THROWS_WITH(gnuplot::render({.panels = {panel}}),
                    Catch::Matchers::ContainsSubstring("range"));
  std::signal(SIGCHLD, earlier);
}

}  // namespace
