// Reports as CSV: numbers only, so that numpy.loadtxt reads them too. Columns keep their places, so
// new ones go at the end.
#include "cli/named_values.hpp"
#include "cli/numbers.hpp"
#include "cli/report.hpp"

namespace chebwave::cli {
namespace {

class CsvWriter {
 public:
  explicit CsvWriter(bool by_mode) : by_mode_(by_mode) {}

  [[nodiscard]] const std::string& text() const { return text_; }

  void operator()(const SelfForceReport& report) {
    if (by_mode_) return write_modes(report);
    for (const ForcePoint<>& point : report.points) {
      NamedValues row = point_row(report.orbit, point);
      row.add(report.flux, report.flux_error);
      row.add("lmax", report.lmax).add("converged", report.converged ? 1 : 0);
      if (report.orbit.in_kerr())
        row.add_spin(report.orbit).add(point.polar).add_parts(point.polar).add_carter(report);
      write(row);
    }
  }

  void operator()(const ForceHistoryReport& report) {
    if (by_mode_) return write_modes(report);
    for (const ForcePoint<>& point : report.points) {
      write(point_row(report.orbit, point)
                .add("lmax", report.lmax)
                .add("converged", report.converged ? 1 : 0));
    }
  }

  void operator()(const EncounterReport& report) {
    if (!by_mode_)
      return write(start_row(report.orbit).add(report).add("converged", report.converged ? 1 : 0));
    for (const ModeRadiation& mode : report.modes) write(NamedValues().add(mode));
  }

  void operator()(const UnboundOrbitReport& report) {
    write(NamedValues().add(report).add("plunges", report.outcome == Outcome::plunges ? 1 : 0));
  }

  void operator()(const HarmonicReport& report) {
    write(start_row(report.orbit)
              .add(report)
              .add("converged", report.converged ? 1 : 0)
              .add_spin(report.orbit));
  }

  void operator()(const OrbitReport& report) {
    write(start_row(report.orbit).add(report).add_spin(report.orbit));
  }

  void operator()(const FluxReport& report) {
    if (report.lists_harmonics) {
      name_columns(NamedValues().add(Harmonic<>{}));  // There may be no row to name them.
      for (const Harmonic<>& harmonic : report.harmonics) write(NamedValues().add(harmonic));
      return;
    }
    if (by_mode_) {
      for (const ModeFlux<>& mode : report.modes) write(NamedValues().add(mode));
      return;
    }
    NamedValues row = start_row(report.orbit);
    row.add(report.value, report.error);
    if (report.field == Field::gravity) row.add(report.rates);
    row.add("lmax", report.lmax)
        .add("converged", report.converged ? 1 : 0)
        .add_spin(report.orbit)
        .add_carter(report);
    if (report.field == Field::scalar) row.add(report.rates);
    write(row.add("dx_dt", report.rates.x));
  }

  void operator()(const WaveformReport& report) {
    for (std::size_t i = 0; i < report.t.size(); ++i) {
      write({"t,real,imag,", {report.t[i], report.real[i], report.imag[i]}});
    }
  }

  void operator()(const InspiralReport& report) {
    for (std::size_t k = 0; k < report.points.size(); ++k) {
      write(NamedValues()
                .add_sample(report, k)
                .add_errors(report)
                .add("lmax", report.lmax)
                .add("converged", report.converged ? 1 : 0));
    }
  }

  void operator()(const RingdownReport& report) {
    text_ = "n,real,imag,error\n";  // There may be no row to name the columns.
    for (const QuasinormalMode& mode : report.modes) {
      write({{},
             {static_cast<double>(mode.n), mode.frequency.real(), mode.frequency.imag(),
              mode.error}});
    }
  }

 private:
  static NamedValues start_row(const Orbit& orbit) { return NamedValues().add(orbit); }

  static NamedValues point_row(const Orbit& orbit, const ForcePoint<>& point) {
    return start_row(orbit).add(point).add_parts(point);
  }

  template <class AnyReport>
  void write_modes(const AnyReport& report) {
    for (const ForcePoint<>& point : report.points) {
      for (std::size_t l = 0; l < point.modes.size(); ++l) {
        NamedValues row;
        row.add("chi", point.chi).add("l", static_cast<double>(l)).add(point.modes[l]);
        if (report.orbit.unbound()) row.add("t", point.t);
        write(report.orbit.in_kerr() ? row.add("psi", point.polar.psi) : row);
      }
    }
  }

  void name_columns(const NamedValues& row) {
    text_ += row.heading;
    text_.back() = '\n';
  }

  void write(const NamedValues& row) {
    if (text_.empty()) name_columns(row);
    text_ += comma_separated(row.values) + '\n';
  }

  bool by_mode_;
  std::string text_;
};

}  // namespace

std::string to_csv(const Report& report, bool by_mode) {
  CsvWriter writer(by_mode);
  std::visit(writer, report);
  return writer.text();
}

}  // namespace chebwave::cli
