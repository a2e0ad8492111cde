#include "cli/survey/orbit_table.hpp"

#include <algorithm>
#include <utility>

#include "chebwave/core/errors.hpp"
#include "cli/survey/given_columns.hpp"
#include "cli/survey/rows.hpp"
#include "cli/survey/totals.hpp"
#include "cli/survey/written_number.hpp"

namespace chebwave::cli {
namespace {

using detail::require;

const std::string& cell_at(const Cells& cells, std::optional<std::size_t> column) {
  static const std::string absent;
  return column ? cells[*column] : absent;
}

}  // namespace

OrbitTable::OrbitTable(std::string text, std::optional<char> decimal_mark, std::string_view columns)
    : text_(std::move(text)),
      header_(columns.empty() ? find_header(text_) : impose_columns(text_, columns, decimal_mark)),
      decimal_mark_(decimal_mark),
      notes_(header_.notes) {
  require_units_of_mass();
  inspect_columns();
  find_spin_and_tilt();
  note_orbit_columns();
  if (mentions_total_) find_totals();
  require(size_ > 0, "no orbits follow the header on line ", header_.line, "; add a row for each");
  given() == Given::p_and_e ? require_no_energy() : require_unbound();
  collect_orbits();
}

Cells OrbitTable::other_names() const {
  Cells names;
  for (const std::size_t column : other_columns_) {
    const std::string& name = header_.name(column);
    names.push_back(name.empty() ? "column_" + std::to_string(column + 1) : name);
  }
  return names;
}

void OrbitTable::for_each(const std::function<void(const OrbitRow&)>& visit) const {
  for_each_orbit_row([&](std::size_t line, const Cells& cells) {
    OrbitRow row = interpret(line, cells);
    for (const std::size_t column : other_columns_) row.others.push_back(cells[column]);
    visit(row);
  });
}

void OrbitTable::for_each_orbit_row(
    const std::function<void(std::size_t, const Cells&)>& visit) const {
  for_each_row(header_, [&](std::size_t line, const Cells& cells) {
    if (!std::binary_search(total_lines_.begin(), total_lines_.end(), line)) visit(line, cells);
  });
}

void OrbitTable::require_units_of_mass() const {
  const OrbitColumns& columns = header_.columns;
  for (const std::size_t column : columns.used()) {
    const ColumnName& name = columns.names[column];
    const char* usual =
        column == columns.radius ? "radius" : names_of(given()).at(column == columns.e ? 1 : 0);
    require(name.unit.empty(), header_.label(column), " seems to have the unit ",
            excerpt(name.unit), ", but a survey needs lengths in units of M and ",
            given() == Given::p_and_e ? "a plain eccentricity" : "speeds in units of c",
            "; convert it, or "
            "if it is so already, say that with ",
            header_.columns_flag(column, usual));
  }
}

/// Says which columns give the orbit.
void OrbitTable::note_orbit_columns() {
  const OrbitColumns& columns = header_.columns;
  std::string note;
  const auto add = [&](std::size_t column, bool is_length) {
    const auto& meanings = columns.names[column].meanings;
    const bool is_energy = given() == Given::energy_and_momentum && column == columns.p;
    note += detail::text(note.empty() ? "" : ", ", header_.label(column), " is ",
                         (is_energy ? meanings.back() : meanings.front())->title,
                         is_length ? " in units of M" : "");
  };
  for (const std::size_t column : columns.used())
    add(column, (column == columns.e) != (given() == Given::p_and_e));
  if (tilt_column_) add(*tilt_column_, false);
  if (spin_column_) add(*spin_column_, true);
  notes_.push_back(spin_column_ ? note : note + ", around a black hole without spin");
}

/// A column called a or x gives the orbit, unless its values change nothing or are something else.
/// It passes through all the same.
void OrbitTable::find_spin_and_tilt() {
  for (const auto& [member, found] :
       {std::pair(&Orbit::a, &spin_column_), std::pair(&Orbit::x, &tilt_column_)}) {
    std::vector<ColumnCheck> checks;
    for (const std::size_t column : other_columns_) {
      const ColumnName& name = header_.columns.names[column];
      if (name.gives == member && name.unit.empty()) checks.emplace_back(header_, column);
    }
    if (!checks.empty()) check_columns(checks, [](const Orbit&) {});
    const auto first =
        std::find_if(checks.begin(), checks.end(), std::mem_fn(&ColumnCheck::changes_orbit));
    if (first != checks.end()) *found = first->column();
  }
}

void OrbitTable::check_columns(std::vector<ColumnCheck>& checks,
                               const std::function<void(const Orbit&)>& visit) const {
  std::size_t row = 0;
  for_each_orbit_row([&](std::size_t line, const Cells& cells) {
    const auto orbit = interpret(line, cells).orbit;
    ++row;
    if (!orbit) return;
    visit(*orbit);
    KnownOrbit known(*orbit, row - 1);
    for (ColumnCheck& check : checks) {
      const std::string& cell = cells[check.column()];
      const WrittenNumber written = read_number(cell);
      const bool comma = cell.find(',') != std::string::npos && written.with_comma;
      check.add(line, cell, comma ? written.with_comma : written.with_point, known);
    }
  });
}

/// Counts the rows, and finds the columns in use and the decimal marks.
void OrbitTable::inspect_columns() {
  std::vector<bool> used(header_.names.size());
  for_each_row(header_, [&](std::size_t line, const Cells& cells) {
    require(++size_ <= max_rows, "line ", line, ": more than the limit of ", max_rows,
            " orbits; split the table into several surveys");
    require(size_ * cells.size() <= max_cells, "line ", line, ": more than the limit of ",
            max_cells, " cells; split the table into several surveys");
    mentions_total_ = mentions_total_ || is_called_total(cells);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (!cells[column].empty()) used[column] = true;
      if (!header_.columns.uses(column) && header_.columns.names[column].gives == nullptr) continue;
      const WrittenNumber written = read_number(cells[column]);
      has_points_ = has_points_ || (written.with_point && !written.with_comma);
      has_commas_ = has_commas_ || (written.with_comma && !written.with_point);
    }
  });
  for (std::size_t column = 0; column < used.size(); ++column) {
    if (!header_.columns.uses(column) && (used[column] || !header_.name(column).empty())) {
      other_columns_.push_back(column);
    }
  }
}

void OrbitTable::find_totals() {
  RunningTotal sum;
  bool after_namesake = false;
  std::optional<std::size_t> first_namesake;
  for_each_row(header_, [&](std::size_t line, const Cells& cells) {
    const auto orbit = interpret(line, cells).orbit;
    const bool called_total = is_called_total(cells);
    const std::string& radius = cell_at(cells, header_.columns.radius);
    const auto size = number(line, radius.empty() ? cell_at(cells, header_.columns.p) : radius);
    if (called_total && !after_namesake && (!size || sum.matches(*size))) {
      total_lines_.push_back(line);
      if (orbit) totals_.push_back(*orbit);
      return;
    }
    after_namesake = called_total;
    if (called_total && !first_namesake) first_namesake = line;
    if (size) sum.add(*size);
  });
  std::sort(totals_.begin(), totals_.end());
  size_ -= total_lines_.size();
  if (!total_lines_.empty()) {
    const std::size_t more = total_lines_.size() - 1;
    notes_.push_back(detail::text("line ", total_lines_.front(),
                                  " is a total or a mean, and is left out",
                                  more == 0 ? "" : detail::text(", with ", more, " more")));
  }
  if (first_namesake) {
    notes_.push_back(detail::text("line ", *first_namesake, " is called a total or a mean, but is ",
                                  "not that of the rows above, so it counts as an orbit"));
  }
}

/// A capital E beside p is the eccentricity, unless most of its values could be energies.
void OrbitTable::require_no_energy() const {
  const auto column = header_.columns.e;
  if (!column || header_.columns.names[*column].meanings.size() == 1) return;
  std::size_t energies = 0;
  for_each_orbit_row([&](std::size_t line, const Cells& cells) {
    const auto orbit = interpret(line, cells).orbit;
    if (!orbit) return;
    // At a given p the circle has the least energy. Spin and rounding may lower it a little.
    const double circle = KnownOrbit({std::clamp(orbit->p, 6.0, max_p), 0}, 0).constants().energy;
    if (orbit->e > 1 - 1.25 * (1 - circle) - 1e-3) ++energies;
  });
  require(2 * energies <= size_, header_.label(*column), " may be the energy, which a survey does ",
          "not take; add the eccentricity, or if this is it, say so with ",
          header_.columns_flag(*column, "e"));
}

/// A table of bound orbits, or of fluxes, can have an energy and an angular momentum too.
void OrbitTable::require_unbound() const {
  if (given() != Given::energy_and_momentum) return;
  std::size_t bound = 0;
  for_each_orbit_row([&](std::size_t line, const Cells& cells) {
    const auto orbit = interpret(line, cells).orbit;
    if (orbit && orbit->p < 1) ++bound;
  });
  require(
      2 * bound <= size_, header_.label(header_.columns.p.value_or(0)),
      " is mostly below 1, so these orbits are not unbound; a survey needs p and e for bound ones");
}

/// Gathers the orbits, and checks against them every other column that may describe one.
void OrbitTable::collect_orbits() {
  std::vector<ColumnCheck> checks;
  for (const std::size_t column : other_columns_) {
    const ColumnName& name = header_.columns.names[column];
    const bool settled = name.loose && name.is(Role::e) && header_.columns.e;
    const bool any_b = given() == Given::p_and_e && name.is(Role::impact) && !name.certain;
    if (name.meanings.empty() || name.is(Role::excuse) || settled || any_b ||
        column == spin_column_ || column == tilt_column_)
      continue;
    checks.emplace_back(header_, column);
  }
  orbits_.reserve(size_);
  check_columns(checks, [&](const Orbit& orbit) { orbits_.push_back(orbit); });
  for (const ColumnCheck& check : checks) notes_.push_back(check.verdict());
  std::sort(orbits_.begin(), orbits_.end());
  orbits_.erase(std::unique(orbits_.begin(), orbits_.end()), orbits_.end());
}

std::optional<double> OrbitTable::number(std::size_t line, const std::string& cell) const {
  const WrittenNumber written = read_number(cell);
  if (!written.ambiguous()) return written.with_point ? written.with_point : written.with_comma;
  if (decimal_mark_) return decimal_mark_ == ',' ? written.with_comma : written.with_point;
  // The mark is decimal if the other numbers show that it is; a point also if nothing speaks
  // against it, as semicolons do.
  const bool comma = cell.find(',') != std::string::npos;
  const bool decimal = comma ? has_commas_ && !has_points_
                             : !has_commas_ && (has_points_ || header_.separator != ';');
  require(decimal, "line ", line, ": '", cell, "' may mean ", written.with_point.value_or(0),
          " or ", written.with_comma.value_or(0),
          "; say which with --decimal point or --decimal comma");
  return comma ? written.with_comma : written.with_point;
}

OrbitRow OrbitTable::interpret(std::size_t line, const Cells& cells) const {
  OrbitRow row;
  const auto value = [&](const char* name, const std::string& cell) {
    const auto result = number(line, cell);
    if (!result && row.defect.empty()) {
      row.defect = detail::text("line ", line, ": ", name,
                                cell.empty() ? " is missing" : " is not a number: " + cell);
    }
    return result.value_or(0);
  };
  const std::string& p = cell_at(cells, header_.columns.p);
  const std::string& e = cell_at(cells, header_.columns.e);
  const std::string& radius = cell_at(cells, header_.columns.radius);
  Orbit orbit;
  if (!radius.empty() || !header_.columns.p) {
    orbit.p = value("radius", radius);
    const bool agree = (p.empty() || value("p", p) == orbit.p) && (e.empty() || value("e", e) == 0);
    require(agree || !row.defect.empty(), "line ", line, ": radius ", radius,
            " means a circular orbit, but p or e says otherwise; give either p and e or a radius, "
            "or pass a column through with a _ in --columns");
  } else {
    orbit = {
        .p = value(names_of(given())[0], p), .e = value(names_of(given())[1], e), .given = given()};
  }
  if (spin_column_) orbit.a = value("a", cells[*spin_column_]);
  if (tilt_column_) orbit.x = value("x", cells[*tilt_column_]);
  if (row.defect.empty()) row.orbit = orbit;
  return row;
}

}  // namespace chebwave::cli
