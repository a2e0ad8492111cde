// Any bytes are read as a table or refused. A first line "--columns LIST" gives that flag.
#include <algorithm>
#include <cmath>
#include <set>

#include "chebwave/core/errors.hpp"
#include "cli/numbers.hpp"
#include "cli/survey/orbit_table.hpp"
#include "cli/survey/text_file.hpp"
#include "cli/survey/written_number.hpp"
#include "target.hpp"

namespace {

using namespace chebwave::cli;

std::vector<OrbitRow> rows_of(const OrbitTable& table) {
  std::vector<OrbitRow> rows;
  table.for_each([&](const OrbitRow& row) { rows.push_back(row); });
  return rows;
}

void check_rows(const OrbitTable& table) {
  const auto rows = rows_of(table);
  expect(!rows.empty() && rows.size() == table.size(), "every row is counted");
  std::set<Orbit> orbits;
  for (const OrbitRow& row : rows) {
    expect(row.orbit.has_value() == row.defect.empty(), "a row has an orbit or says why not");
    expect(row.others.size() == table.other_names().size(), "every cell has a name");
    if (!row.orbit) continue;
    expect(std::isfinite(row.orbit->p) && std::isfinite(row.orbit->e), "an orbit is finite");
    orbits.insert(*row.orbit);
  }
  expect(std::vector(orbits.begin(), orbits.end()) == table.orbits(),
         "orbits are sorted, each once");
}

void check_no_spin(const OrbitTable& table) {
  const Cells names = table.other_names();
  for (const OrbitRow& row : rows_of(table)) {
    for (std::size_t i = 0; row.orbit && i < names.size(); ++i) {
      const double value = read_number(row.others[i]).with_point.value_or(0);
      expect(lower_case(names[i]) != "spin" || std::abs(value - row.orbit->a) < 1e-14 ||
                 row.orbit->a != 0,
             "no spin is dropped");
    }
  }
}

void check_cell_is_kept(const std::string& cell) {
  const std::string line = csv_cell(cell) + ",\n";
  const Cells again = Cursor(line).read_row(',').value_or(Cells{});
  expect(again.size() == 2 && (again[0] == cell || again[0] == '\'' + cell), "a cell is kept");
  expect(trimmed(again[0]).find_first_of("=@") != 0, "a cell is no formula");
}

void check_orbits_are_kept(const OrbitTable& table) {
  if (table.orbits().empty()) return;
  // Without its repeated rows, a table can have a majority of bound energies, and be refused.
  if (table.given() == Given::energy_and_momentum && table.orbits().front().p < 1) return;
  const auto [first, second] = names_of(table.given());
  std::string plain = chebwave::detail::text(first, ',', second, ",spin,xinc\n");
  for (const Orbit& orbit : table.orbits())
    plain += shortest(orbit.p) + ',' + shortest(orbit.e) + ',' + shortest(orbit.a) + ',' +
             shortest(orbit.x) + '\n';
  // A spin or a tilt within round-off of none is none, unless another row has more.
  const auto is_slight = [](const Orbit& orbit) {
    return orbit.in_kerr() && std::abs(orbit.a) + std::abs(1 - orbit.x) < 1e-13;
  };
  if (std::any_of(table.orbits().begin(), table.orbits().end(), is_slight)) return;
  expect(OrbitTable(plain, '.').orbits() == table.orbits(), "the output's orbits read back");
}

}  // namespace

void check_input(const std::string& bytes) {
  const std::string flag = "--columns ";
  const std::size_t end = bytes.starts_with(flag) ? bytes.find('\n') : std::string::npos;
  const std::string columns = end == bytes.npos ? "" : bytes.substr(flag.size(), end - flag.size());
  std::optional<OrbitTable> table;
  try {
    table.emplace(decode(bytes.substr(end + 1)).characters, std::nullopt, columns);
  } catch (const chebwave::InvalidInput&) {
    return;
  }
  // From here a refusal is a fault: it would come after the work.
  check_rows(*table);
  check_orbits_are_kept(*table);
  if (columns.empty()) check_no_spin(*table);
  for (const std::string& name : table->other_names()) check_cell_is_kept(name);
  for (const OrbitRow& row : rows_of(*table)) {
    std::for_each(row.others.begin(), row.others.end(), check_cell_is_kept);
  }
}
