// What the reader of tables makes of some text.
#pragma once

#include <optional>
#include <string>

#include "catch.hpp"
#include "cli/numbers.hpp"
#include "cli/survey/orbit_table.hpp"
#include "cli/survey/text_file.hpp"

namespace chebwave::cli {

inline auto says(const std::string& words) { return Catch::Matchers::ContainsSubstring(words); }

/// Rows as "p e|cell|cell", or in Kerr "p e a A x X|cell", a line each.
inline std::string rows_in(const std::string& bytes, std::optional<char> mark = {},
                           const std::string& encoding = "", const std::string& columns = "") {
  std::string rows;
  OrbitTable(decode(bytes, encoding).characters, mark, columns).for_each([&](const OrbitRow& row) {
    rows += row.orbit ? shortest(row.orbit->p) + ' ' + shortest(row.orbit->e) : row.defect;
    if (row.orbit && row.orbit->in_kerr())
      rows += " a " + shortest(row.orbit->a) + " x " + shortest(row.orbit->x);
    for (const std::string& cell : row.others) rows += '|' + cell;
    rows += '\n';
  });
  return rows;
}

/// The notes, a line each.
inline std::string notes_on(const std::string& text, const std::string& columns = "") {
  const OrbitTable table(text, {}, columns);
  std::string notes;
  for (const std::string& note : table.notes()) notes += note + '\n';
  return notes;
}

}  // namespace chebwave::cli
