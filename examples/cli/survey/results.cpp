#include "cli/survey/results.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "chebwave/core/version.hpp"
#include "cli/numbers.hpp"

namespace chebwave::cli {
namespace {

/// It comes last.
constexpr const char* version_column = "chebwave_version";

/// A column that passes through gives way to a result of the same name: it becomes input_NAME.
std::string header_line(const std::vector<std::string>& columns, std::size_t leading,
                        const OrbitTable& table) {
  const auto trailing = columns.begin() + static_cast<std::ptrdiff_t>(leading);
  Cells names{names_of(table.given())[0], names_of(table.given())[1], "status"};
  names.insert(names.end(), columns.begin(), trailing);
  std::set<std::string> taken(names.begin(), names.end());
  taken.insert(trailing, columns.end());
  taken.insert(version_column);
  for (std::string name : table.other_names()) {
    while (!taken.insert(name).second) name.insert(0, "input_");
    names.push_back(name);
  }
  names.insert(names.end(), trailing, columns.end());
  names.emplace_back(version_column);
  std::string line;
  for (const std::string& name : names) line += csv_cell(name) + ',';
  line.back() = '\n';
  return line;
}

/// Where the first cells of a row end.
std::size_t end_of_cells(const std::string& row, std::size_t count) {
  std::size_t next = 0;
  for (; count > 0; --count) next = std::min(row.find(',', next), row.size()) + 1;
  return next - 1;
}

}  // namespace

Tally write_results(const OrbitTable& table, const Journal& journal, const Quantity& quantity,
                    const std::function<void(std::string_view)>& write) {
  Tally tally;
  // Results that release 1.0.0 lacked follow the table's own columns, so that those keep their
  // places.
  const std::vector<std::string>& columns = quantity.columns;
  const std::size_t leading =
      quantity.format_1_columns.empty() ? columns.size() : quantity.format_1_columns.size();
  std::string text = header_line(columns, leading, table);
  table.for_each([&](const OrbitRow& row) {
    KeptRecord record = row.orbit ? journal.at(*row.orbit)
                                  : KeptRecord{{{}, failure_status(row.defect), {}}, version};
    if (record.rows.empty()) {
      if (++tally.failed == 1) tally.first_failure = record.status;
      record.rows.emplace_back(columns.size() - 1, ',');
    } else if (record.status != "ok") {
      ++tally.unconverged;
    }
    const std::string orbit =
        row.orbit ? shortest(row.orbit->p) + ',' + shortest(row.orbit->e) : ",";
    for (const std::string& values : record.rows) {
      const std::size_t cut = end_of_cells(values, leading);
      text.append(orbit).append(",").append(record.status).append(",").append(values, 0, cut);
      for (const std::string& cell : row.others) text += ',' + csv_cell(cell);
      text.append(values, cut).append(",").append(record.version).append("\n");
    }
    if (text.size() < 65536) return;
    write(text);
    text.clear();
  });
  write(text);
  return tally;
}

OrbitMap map_results(const OrbitTable& table, const Journal& journal, const Quantity& quantity) {
  constexpr std::size_t most_drawn = 20'000;
  const std::vector<Orbit>& orbits = table.orbits();
  OrbitMap map{.names = quantity.mapped, .orbits = {}, .values = {}};
  map.values.resize(map.names.size());
  for (std::size_t i = 0; i < orbits.size(); i += 1 + orbits.size() / most_drawn) {
    const KeptRecord record = journal.at(orbits[i]);
    if (record.rows.empty()) continue;
    const std::string line = record.rows.front() + '\n';
    const Cells cells = Cursor(line).read_row(',').value_or(Cells{});
    map.orbits.push_back(orbits[i]);
    for (std::size_t k = 0; k < map.names.size(); ++k) {
      const auto& columns = quantity.columns;
      const auto column = std::find(columns.begin(), columns.end(), map.names[k]) - columns.begin();
      map.values[k].push_back(to_number(cells.at(static_cast<std::size_t>(column))).value_or(NAN));
    }
  }
  return map;
}

}  // namespace chebwave::cli
