/// \file
/// SVG figures through gnuplot, for the examples, the command and the benchmarks:
///
///     gnuplot::save({.panels = {{.x = {.label = "N"},
///                                .y = {.label = "error", .log = true},
///                                .series = {{.title = "matrix", .x = degrees, .y = errors}}}}},
///                   "convergence.svg");
///
/// Titles and labels are plain UTF-8, not markup. No shell runs and gnuplot sees no file name.
#pragma once

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <locale>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "chebwave/core/errors.hpp"

#ifdef __APPLE__
extern char** environ;
#endif

namespace gnuplot {

/// How a series is drawn. An image is a whole, even grid of points with colours, line by line.
enum class Style { lines, dashed, points, lines_and_points, image };

/// Where the legend goes.
enum class Legend { top_right, top_left, bottom_right, bottom_left, outside, below };

/// One curve. Points that are not finite, or not positive on a log axis, are left out.
struct Series {
  std::string title{};           ///< Its entry in the legend; none if empty.
  std::vector<double> x{};       ///< The abscissae.
  std::vector<double> y{};       ///< As many ordinates.
  Style style = Style::lines;    ///< How it is drawn.
  std::optional<int> pen{};      ///< Equal pens share a colour; by default its place in the panel.
  std::vector<double> colour{};  ///< If given, points coloured by these values, with a colour bar.
};

/// One axis, or the colour bar.
struct Axis {
  std::string label{};          ///< Written beside it.
  bool log = false;             ///< Whether it is logarithmic.
  std::optional<double> min{};  ///< By default the data set it.
  std::optional<double> max{};  ///< By default the data set it.
};

/// One pair of axes.
struct Panel {
  std::string title{};                ///< Written above it.
  Axis x{};                           ///< The horizontal axis.
  Axis y{};                           ///< The vertical axis.
  Axis colour{};                      ///< The colour bar, for series with `colour`.
  Legend legend = Legend::top_right;  ///< Where the legend goes.
  std::vector<Series> series{};       ///< The curves.
  bool to_scale = false;              ///< Whether a unit is as long on both axes.
};

/// Panels in rows.
struct Figure {
  std::string title{};          ///< Written above all panels.
  int columns = 1;              ///< Panels in a row.
  int panel_width = 640;        ///< In pixels.
  int panel_height = 400;       ///< In pixels.
  std::vector<Panel> panels{};  ///< Row by row.
};

namespace detail {

/// A string constant in which all punctuation is an octal escape, so none of it can be syntax.
inline std::string quote(const std::string& text) {
  std::ostringstream out;
  out << '"' << std::oct << std::setfill('0');
  for (const unsigned char c : text) {
    if (c <= ' ') {
      out << ' ';
    } else if (c >= 0x80 || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) {
      out << c;
    } else {
      out << '\\' << std::setw(4) << int{c};
    }
  }
  return out.str() + '"';
}

inline bool shows(const Axis& axis, double value) {
  return std::isfinite(value) && (!axis.log || value > 0);
}

/// Writes the points that can be shown as a data block, and returns whether there were any.
inline bool write_data(std::ostream& out, const Panel& panel, std::size_t index) {
  const Series& series = panel.series[index];
  const bool coloured = !series.colour.empty();
  chebwave::detail::require(
      series.y.size() == series.x.size() && (!coloured || series.colour.size() == series.x.size()),
      "the columns of the series '", series.title, "' differ in length");
  bool any = false;
  out << "$series" << index << " << END\n";
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    if (!shows(panel.x, series.x[i]) || !shows(panel.y, series.y[i])) continue;
    if (coloured && !shows(panel.colour, series.colour[i])) continue;
    out << series.x[i] << ' ' << series.y[i] << ' ' << (coloured ? series.colour[i] : 0) << '\n';
    any = true;
  }
  out << "END\n";
  return any;
}

inline void write_axis(std::ostream& out, const char* name, const Axis& axis) {
  out << "set " << name << "label " << quote(axis.label) << '\n';
  out << (axis.log ? "set" : "unset") << " logscale " << name << '\n';
  out << "set format " << name << " '%g'\n";
  out << "set " << name << "range [*:*]\n";
  if (axis.min) out << "set " << name << "range [" << *axis.min << ":]\n";
  if (axis.max) out << "set " << name << "range [:" << *axis.max << "]\n";
}

/// Makes room for a colour bar, and widens one that holds a single value, which gnuplot garbles.
inline void write_colour_bar(std::ostream& out, const Panel& panel) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const Series& series : panel.series) {
    for (const double value : series.colour) {
      if (!shows(panel.colour, value)) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  Axis bar = panel.colour;
  if (low == high) {
    const double margin = low == 0 ? 1 : std::abs(low) / 2;
    bar.min = bar.min.value_or(low - margin);
    bar.max = bar.max.value_or(high + margin);
  }
  write_axis(out, "cb", bar);
  out << (low <= high ? "set rmargin 6\n" : "unset rmargin\n");
}

inline void write_style(std::ostream& out, const Series& series, std::size_t index) {
  // Okabe and Ito's colours, which stay distinct to the colour-blind.
  constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                               "#E69F00", "#56B4E9", "#333333", "#999999"};
  constexpr std::array markers{7, 5, 9, 13, 11, 6, 4};
  constexpr std::array styles{"lines", "lines dashtype 2", "points", "linespoints"};
  if (series.style == Style::image) {
    out << " using 1:2:3 with image";
    return;
  }
  if (!series.colour.empty()) {
    const double size = std::clamp(20 / std::sqrt(static_cast<double>(series.x.size())), 0.3, 1.3);
    out << " using 1:2:3 with points pointtype 7 pointsize " << size << " linecolor palette";
    return;
  }
  const std::size_t pen = series.pen ? static_cast<std::size_t>(*series.pen) : index;
  out << " using 1:2 with " << styles.at(static_cast<std::size_t>(series.style))
      << " linewidth 1.6 linecolor rgb '" << colours.at(pen % colours.size()) << "'";
  if (series.style == Style::points || series.style == Style::lines_and_points) {
    out << " pointsize 0.6 pointtype " << markers.at(pen % markers.size());
  }
}

inline void write_panel(std::ostream& out, const Panel& panel) {
  constexpr std::array legends{"inside top right",    "inside top left Left reverse",
                               "inside bottom right", "inside bottom left Left reverse",
                               "outside top right",   "below horizontal Left reverse"};
  out << "set title " << quote(panel.title) << '\n';
  out << "set key " << legends.at(static_cast<std::size_t>(panel.legend)) << " samplen 2\n";
  out << (panel.to_scale ? "set size ratio -1\n" : "set size noratio\n");
  write_axis(out, "x", panel.x);
  write_axis(out, "y", panel.y);
  write_colour_bar(out, panel);
  std::ostringstream curves;
  curves.imbue(std::locale::classic());
  for (std::size_t i = 0; i < panel.series.size(); ++i) {
    if (!write_data(out, panel, i)) continue;
    curves << (curves.tellp() > 0 ? ", " : "") << "$series" << i;
    write_style(curves, panel.series[i], i);
    curves << " title " << quote(panel.series[i].title);
  }
  out << "plot " << (curves.tellp() > 0 ? curves.str() : "[1:10] [1:10] NaN notitle") << '\n';
}

inline std::string script(const Figure& figure) {
  chebwave::detail::require(!figure.panels.empty() && figure.columns > 0,
                            "a figure needs at least one panel and one column");
  const int rows = (static_cast<int>(figure.panels.size()) + figure.columns - 1) / figure.columns;
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out << std::setprecision(17) << "set encoding utf8\nset terminal svg size "
      << figure.columns * figure.panel_width << ',' << rows * figure.panel_height
      << " noenhanced font 'sans-serif,13' background 'white' rounded\n"
         "set border 3 linecolor rgb '#555555'\n"
         "set tics nomirror out scale 0.6,0 textcolor rgb '#333333'\n"
         "set grid linetype 1 linecolor rgb '#e6e6e6'\n"
         "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n"
         "set multiplot layout "
      << rows << ',' << figure.columns;
  if (!figure.title.empty()) out << " title " << quote(figure.title) << " font ',15'";
  out << '\n';
  for (const Panel& panel : figure.panels) write_panel(out, panel);
  out << "unset multiplot\n";
  return out.str();
}

/// A nameless temporary file, which stands in for a pipe that could fill up.
class Scratch {
 public:
  explicit Scratch(const std::string& text = "") : file_(std::tmpfile()) {
    if (!file_ || std::fputs(text.c_str(), file_.get()) < 0 ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      throw chebwave::RunFailure("cannot write a temporary file for gnuplot; is /tmp full?");
    }
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string text;
    std::array<char, 4096> block{};
    while (true) {
      const auto got =
          pread(descriptor(), block.data(), block.size(), static_cast<off_t>(text.size()));
      if (got <= 0) return text;
      text.append(block.data(), static_cast<std::size_t>(got));
    }
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

/// Runs a script and returns what gnuplot printed.
inline std::string run(const std::string& commands) {
  const Scratch input(commands + "\nif (GPVAL_ERRNO == 0) { print 'finished' }\n");
  const Scratch output;
  const Scratch errors;
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, input.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, errors.descriptor(), STDERR_FILENO);
  std::string program = "gnuplot";
  std::string no_startup_files = "-d";
  const std::array<char*, 3> arguments{program.data(), no_startup_files.data(), nullptr};
  pid_t child = 0;
  const int refusal =
      posix_spawnp(&child, program.c_str(), &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  chebwave::detail::require(refusal == 0,
                            "plots need gnuplot, which is not on the PATH; install it "
                            "(Debian and Ubuntu: apt install gnuplot-nox)");
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  // If SIGCHLD is ignored there is no status.
  if (status == -1 && errors.contents().ends_with("finished\n")) status = 0;
  if (status != 0) throw chebwave::RunFailure("gnuplot failed: " + errors.contents());
  return output.contents();
}

}  // namespace detail

/// Throws chebwave::InvalidInput if gnuplot is missing. Call it before long work.
inline void require_installed() { detail::run(""); }

/// The figure as an SVG document. Throws chebwave::RunFailure if gnuplot fails.
inline std::string render(const Figure& figure) {
  std::string svg = detail::run(detail::script(figure));
  if (svg.rfind("</svg>") == std::string::npos) {
    throw chebwave::RunFailure("gnuplot did not finish the figure; is /tmp full?");
  }
  return svg;
}

/// Writes the figure to an SVG file, which is not touched if gnuplot fails.
inline void save(const Figure& figure, const std::filesystem::path& file) {
  const std::string svg = render(figure);
  std::ofstream out(file, std::ios::binary);
  if (!(out << svg).flush()) throw chebwave::RunFailure("cannot write " + file.string());
}

}  // namespace gnuplot
