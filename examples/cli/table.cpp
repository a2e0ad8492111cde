// Reports as tables for people.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "chebwave/core/errors.hpp"
#include "cli/named_values.hpp"
#include "cli/names.hpp"
#include "cli/numbers.hpp"
#include "cli/report.hpp"

namespace chebwave::cli {
namespace {

using Row = std::vector<std::string>;

/// The first column to the left, the others to the right, after a blank line.
std::string aligned(const std::vector<Row>& rows) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string lines = "\n";
  for (const Row& row : rows) {
    lines += row[0] + std::string(widths[0] - row[0].size(), ' ');
    for (std::size_t i = 1; i < row.size(); ++i) {
      lines += std::string(2 + widths[i] - row[i].size(), ' ') + row[i];
    }
    lines += '\n';
  }
  return lines;
}

std::string error_text(double error) { return std::isnan(error) ? "none" : scientific(error, 2); }

std::string coordinate_text(double value) { return shortest(std::round(value * 1e4) / 1e4); }

const char* adjective(Field field) { return field == Field::scalar ? "Scalar" : "Gravitational"; }

std::string verdict(bool converged, double tolerance) {
  return detail::text(converged ? "within" : "NOT within", " the tolerance ", tolerance, '\n');
}

template <class Solution>
std::string method_line(const Solution& solution) {
  return detail::text("method ", name_of(solution.method), ", l <= ", solution.lmax, ", ",
                      solution.digits, "-digit arithmetic, ",
                      solution.method == Method::paper
                          ? "the errors are only estimates\n"
                          : verdict(solution.converged, solution.tolerance));
}

/// Enough digits that rounding adds little to the error of any value in a report.
class DigitCounter {
 public:
  [[nodiscard]] int digits() const { return digits_; }

  void operator()(const SelfForceReport& report) {
    for (const ForcePoint<>& point : report.points) cover_each(point.value, point.error);
    cover_each(report.flux, report.flux_error);
  }
  void operator()(const ForceHistoryReport& report) {
    for (const ForcePoint<>& point : report.points) cover_each(point.value, point.error);
  }
  void operator()(const EncounterReport& report) { cover_each(report.radiated, report.error); }
  void operator()(const UnboundOrbitReport& /*report*/) { digits_ = 15; }
  void operator()(const FluxReport& report) { cover_each(report.value, report.error); }
  void operator()(const HarmonicReport& report) {
    for (const auto& end : {report.infinity, report.horizon}) cover(std::abs(end.value), end.error);
  }
  void operator()(const OrbitReport& /*report*/) { digits_ = 15; }
  void operator()(const WaveformReport& report) {
    for (const double value : report.real) cover(value, report.error);
  }
  void operator()(const InspiralReport& report) {
    cover(report.points.back().phase_theta, report.error.phase_theta);
    digits_ = std::min(digits_, 12);
  }
  void operator()(const RingdownReport& report) {
    for (const auto& mode : report.modes) cover(mode.frequency.real(), mode.error);
  }

 private:
  template <class Components>
  void cover_each(const Components& values, const Components& errors) {
    for (const auto member : Components::components) cover(values.*member, errors.*member);
  }

  void cover(double value, double error) {
    const double needed = error > 0 ? 3 + std::log10(std::abs(value) / error) : 0;
    if (needed > digits_) digits_ = static_cast<int>(std::min(needed, 17.0));
  }

  int digits_ = 6;
};

class TableWriter {
 public:
  TableWriter(int digits, bool by_mode) : digits_(digits), by_mode_(by_mode) {}

  std::string operator()(const SelfForceReport& report) const {
    std::string text =
        "Scalar self-force at " + describe(report.orbit) + '\n' + method_line(report);
    const bool tilted = report.orbit.tilted();
    text += report.orbit.e == 0 && !tilted ? at_one_point(report.points.front())
                                           : along_orbit(report.points, report.orbit);
    text += fluxes(report.flux, report.flux_error, report) + balance_law(report);
    return by_mode_ ? text + regularised_modes(report.points, report.orbit) : text;
  }

  std::string operator()(const ForceHistoryReport& report) const {
    const std::string text = "Scalar self-force at " + describe(report.orbit) + '\n' +
                             method_line(report) + along_orbit(report.points, report.orbit);
    return by_mode_ ? text + regularised_modes(report.points, report.orbit) : text;
  }

  std::string operator()(const EncounterReport& report) const {
    std::string text =
        detail::text(adjective(report.field), " radiation at ", describe(report.orbit), ", which ",
                     name_of(report.outcome), '\n', method_line(report),
                     aligned(flux_rows("radiated", report.radiated, report.error)));
    if (report.outcome == Outcome::scatters) {
      std::vector<Row> rows{{"angle", "value", "error"},
                            estimate("geodesic", report.geodesic_angle)};
      if (report.angle) {
        rows.insert(rows.end(), {estimate("conservative shift", report.angle->conservative),
                                 estimate("dissipative shift", report.angle->dissipative),
                                 estimate("  from the force", report.angle->by_force),
                                 estimate("  from the radiation", report.angle->by_radiation)});
      }
      text += aligned(rows);
    }
    if (!by_mode_) return text;
    std::vector<Row> rows{extend({"l"}, flux_names)};
    for (const ModeRadiation& mode : report.modes)
      rows.push_back(with_values({std::to_string(mode.l)}, mode.value));
    return text + aligned(rows);
  }

  std::string operator()(const UnboundOrbitReport& report) const {
    return detail::text("The geodesic ", describe(report.orbit), ", which ",
                        name_of(report.outcome), '\n', listed(NamedValues().add(report)));
  }

  std::string operator()(const FluxReport& report) const {
    std::string text = adjective(report.field) + (" fluxes at " + describe(report.orbit)) + '\n' +
                       method_line(report) + fluxes(report.value, report.error, report);
    std::vector<Row> rates{{"rate", "value", "error"},
                           estimate("dp/dt", report.rates.p),
                           estimate("de/dt", report.rates.e)};
    if (report.orbit.tilted()) rates.push_back(estimate("dx/dt", report.rates.x));
    text += aligned(rates);
    if (by_mode_) text += modes(report.modes);
    return report.lists_harmonics ? text + harmonics(report.harmonics) : text;
  }

  std::string operator()(const HarmonicReport& report) const {
    const auto& [l, m, k, n] = report.index;
    std::vector<Row> rows{{"amplitude", "real", "imag", "error"}};
    for (const auto& [name, end] :
         {std::pair("infinity", report.infinity), std::pair("horizon", report.horizon)}) {
      rows.push_back(
          {name, value(end.value.real()), value(end.value.imag()), error_text(end.error)});
    }
    return detail::text(adjective(report.field), " harmonic l = ", l, ", m = ", m, ", k = ", k,
                        ", n = ", n, " at ", describe(report.orbit), "\nomega ", report.omega,
                        ", eigenvalue ", report.eigenvalue, ", ", report.digits,
                        "-digit arithmetic, ", verdict(report.converged, report.tolerance),
                        aligned(rows), fluxes(report.flux, report.flux_error, report));
  }

  std::string operator()(const OrbitReport& report) const {
    return "The geodesic " + describe(report.orbit) + '\n' + listed(NamedValues().add(report));
  }

  std::string operator()(const WaveformReport& report) const {
    std::string text = detail::text(report.subject, " at ", describe(report.orbit), "\nreal is ",
                                    report.real_name, ", imag is ", report.imag_name,
                                    ", t is retarded time\nerror ", error_text(report.error), ", ",
                                    verdict(report.converged, report.tolerance), '\n');
    // There may be millions of rows, so they are not collected to be aligned.
    const auto add_row = [&](const Row& row) {
      for (const std::string& cell : row)
        text += std::string(digits_ + 9 - cell.size(), ' ') + cell;
      text += '\n';
    };
    add_row({"t", "real", "imag"});
    for (std::size_t i = 0; i < report.t.size(); ++i) {
      add_row({value(report.t[i]), value(report.real[i]), value(report.imag[i])});
    }
    return text;
  }

  std::string operator()(const InspiralReport& report) const {
    constexpr std::array endings{"at the last time", "at the last p", "at the separatrix",
                                 "at the horizon"};
    std::string text = detail::text(
        adjective(report.field), " inspiral from ", describe(report.orbit), ", which stopped ",
        endings.at(static_cast<std::size_t>(report.stopped)), "\nmethod ", name_of(report.method),
        ", l <= ", report.lmax, ", ", verdict(report.converged, report.tolerance));
    if (report.method == InspiralMethod::self_consistent)
      text += "relative error of the force " + error_text(report.force_error) + '\n';
    if (const auto& wave = report.wave) {
      text += detail::text("wave: ", wave->samples, " samples, ", wave->dt, " apart, in ",
                           wave->file, "; l <= ", wave->lmax, ", error ", error_text(wave->error),
                           ", ", verdict(wave->converged, wave->tolerance));
    }
    std::vector<Row> rows{NamedValues().add("", 0).add_sample(report, 0).names()};
    for (std::size_t k = 0; k < report.points.size(); ++k) {
      const NamedValues sample = NamedValues().add_sample(report, k);
      rows.push_back({""});
      for (const double number : sample.values) rows.back().push_back(value(number));
    }
    const NamedValues errors = NamedValues().add_errors(report);
    rows.push_back({"error"});
    for (const double error : errors.values) rows.back().push_back(error_text(error));
    rows.back().resize(rows[0].size());
    text += aligned(rows);
    rows = {{"resonance", "t", "p"}};
    for (const auto& [resonance, t, p] : report.resonances)
      rows.push_back({detail::text(resonance.k, " omega_theta = ", -resonance.n, " omega_r"),
                      value(t), value(p)});
    return rows.size() > 1 ? text + aligned(rows) : text;
  }

  std::string operator()(const RingdownReport& report) const {
    std::vector<Row> rows{{"n", "real", "imag", "error"}};
    for (const auto& mode : report.modes) {
      rows.push_back({std::to_string(mode.n), value(mode.frequency.real()),
                      value(mode.frequency.imag()), error_text(mode.error)});
    }
    const bool all = std::ssize(report.modes) > report.overtones;
    return detail::text(
        describe(report), '\n',
        all ? verdict(report.converged, report.tolerance)
            : detail::text("the overtone n = ", report.modes.size(), " was NOT found\n"),
        aligned(rows));
  }

 private:
  [[nodiscard]] std::string value(double number) const {
    return std::isnan(number) ? "none" : scientific(number, digits_);
  }

  [[nodiscard]] std::string listed(const NamedValues& numbers) const {
    std::vector<Row> rows;
    const std::vector<std::string> names = numbers.names();
    for (std::size_t i = 0; i < names.size(); ++i)
      rows.push_back({names[i], value(numbers.values[i])});
    return aligned(rows);
  }

  static Row extend(Row row, const std::array<const char*, 4>& names) {
    row.insert(row.end(), names.begin(), names.end());
    return row;
  }

  template <class Components>
  [[nodiscard]] Row with_values(Row row, const Components& components) const {
    for (const auto member : Components::components) row.push_back(value(components.*member));
    return row;
  }

  [[nodiscard]] Row with_sides(Row row, const ForcePoint<>& point, double Force<>::*member) const {
    row.insert(row.end(), {value(point.value.*member), error_text(point.error.*member),
                           value(point.inside.*member), value(point.outside.*member)});
    return row;
  }

  [[nodiscard]] std::string at_one_point(const ForcePoint<>& point) const {
    std::vector<Row> rows{{"", "value", "error", "inside", "outside"}};
    for (std::size_t i = 0; i < force_names.size(); ++i) {
      rows.push_back(with_sides({force_names.at(i)}, point, Force<>::components.at(i)));
    }
    return aligned(rows);
  }

  [[nodiscard]] Row estimate(const char* name, const Estimate<>& number) const {
    return {name, value(number.value), error_text(number.error)};
  }

  /// The anomalies or the time of a point, or without one their names.
  static Row place(const ForcePoint<>* point, const Orbit& orbit) {
    if (orbit.unbound()) return {point != nullptr ? coordinate_text(point->t) : "t"};
    Row row{point != nullptr ? coordinate_text(point->chi / std::numbers::pi) : "chi/pi"};
    if (orbit.tilted())
      row.push_back(point != nullptr ? coordinate_text(point->polar.psi / std::numbers::pi)
                                     : "psi/pi");
    return row;
  }

  [[nodiscard]] std::string along_orbit(const std::vector<ForcePoint<>>& points,
                                        const Orbit& orbit) const {
    const auto table = [&](const char* name, auto complete) {
      std::vector<Row> rows{place(nullptr, orbit)};
      rows[0].insert(rows[0].end(),
                     {"r", name, "error", "inside", "outside", "conservative", "dissipative"});
      for (const ForcePoint<>& point : points) {
        rows.push_back(place(&point, orbit));
        rows.back().push_back(coordinate_text(point.r));
        complete(rows.back(), point);
      }
      return aligned(rows);
    };
    std::string text;
    for (std::size_t i = 0; i < force_names.size(); ++i) {
      const auto member = Force<>::components.at(i);
      text += table(force_names.at(i), [&](Row& row, const ForcePoint<>& point) {
        row = with_sides(row, point, member);
        for (const auto& part : {point.conservative, point.dissipative})
          row.push_back(part ? value((*part).*member) : "-");
      });
    }
    if (!orbit.tilted()) return text;
    return text + table("F_theta", [&](Row& row, const ForcePoint<>& point) {
             row.insert(row.end(), {value(point.polar.value), error_text(point.polar.error)});
             for (const auto& part : polar_parts) row.push_back(value(point.polar.*part.second));
           });
  }

  [[nodiscard]] std::vector<Row> flux_rows(const char* title, const Fluxes<>& values,
                                           const Fluxes<>& errors) const {
    std::vector<Row> rows{{title, "value", "error"}};
    for (std::size_t i = 0; i < flux_names.size(); ++i) {
      const auto member = Fluxes<>::components.at(i);
      rows.push_back(estimate(flux_names.at(i), {values.*member, errors.*member}));
    }
    return rows;
  }

  template <class AnyReport>
  [[nodiscard]] std::string fluxes(const Fluxes<>& values, const Fluxes<>& errors,
                                   const AnyReport& report) const {
    std::vector<Row> rows = flux_rows("flux", values, errors);
    if (report.orbit.tilted()) {
      rows.insert(rows.end(), {estimate("carter_infinity", report.carter_infinity),
                               estimate("carter_horizon", report.carter_horizon)});
    }
    return aligned(rows);
  }

  [[nodiscard]] std::string modes(const std::vector<ModeFlux<>>& list) const {
    std::vector<Row> rows{extend({"l", "m"}, flux_names)};
    for (const ModeFlux<>& mode : list) {
      rows.push_back(with_values({std::to_string(mode.l), std::to_string(mode.m)}, mode.value));
    }
    return aligned(rows);
  }

  [[nodiscard]] std::string harmonics(const std::vector<Harmonic<>>& list) const {
    std::vector<Row> rows{extend({"l", "m", "k", "n", "omega"}, flux_names)};
    for (const Harmonic<>& harmonic : list) {
      const auto& [l, m, k, n] = harmonic.index;
      rows.push_back(with_values({std::to_string(l), std::to_string(m), std::to_string(k),
                                  std::to_string(n), value(harmonic.omega)},
                                 harmonic.flux));
    }
    return aligned(rows);
  }

  [[nodiscard]] std::string balance_law(const SelfForce<>& force) const {
    std::vector<Row> rows{
        {"balance law", "flux, both ends", "mean loss by F", "difference", "errors", "check"}};
    for (const Balance& balance : balances(force)) {
      rows.push_back({balance.name, value(balance.flux.value), value(balance.loss.value),
                      error_text(balance.difference()),
                      error_text(balance.flux.error + balance.loss.error),
                      balance.holds() ? "holds" : "FAILS"});
    }
    return rows.size() > 1 ? aligned(rows) : "";
  }

  [[nodiscard]] std::string regularised_modes(const std::vector<ForcePoint<>>& points,
                                              const Orbit& orbit) const {
    const auto at = [&](const ForcePoint<>* point, const std::string& l) {
      Row row = place(point, orbit);
      row.push_back(l);
      return row;
    };
    std::vector<Row> rows{extend(at(nullptr, "l"), force_names)};
    for (const ForcePoint<>& point : points) {
      for (std::size_t l = 0; l < point.modes.size(); ++l)
        rows.push_back(with_values(at(&point, std::to_string(l)), point.modes[l]));
    }
    return aligned(rows);
  }

  int digits_;
  bool by_mode_;
};

}  // namespace

std::string to_table(const Report& report, bool by_mode) {
  DigitCounter counter;
  std::visit(counter, report);
  return std::visit(TableWriter(counter.digits(), by_mode), report);
}

}  // namespace chebwave::cli
