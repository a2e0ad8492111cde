#include "cli/survey/maker.hpp"

#include <algorithm>

#include "cli/survey/cells.hpp"
#include "cli/survey/digest.hpp"

namespace chebwave::cli {

std::string Maker::line() const {
  std::string text = version;
  for (std::size_t i = 0; i < columns.size(); ++i) text += (i == 0 ? '\t' : ',') + columns[i];
  return text;
}

std::optional<Maker> Maker::parse(std::string_view line) {
  const auto fields = split(line, "\t");
  if (fields.size() != 2 || !is_version(fields[0])) return std::nullopt;
  const auto names = split(fields[1], ",");
  return Maker{.version = std::string(fields[0]), .columns = {names.begin(), names.end()}};
}

std::string Maker::mark() const { return "by " + version + ' ' + Digest().add(line()).text(); }

bool Maker::could_make(const Record& record) const {
  return std::all_of(record.rows.begin(), record.rows.end(), [&](const std::string& row) {
    return std::count(row.begin(), row.end(), ',') + 1 == std::ssize(columns);
  });
}

std::string Maker::rearranged(const std::string& row,
                              const std::vector<std::string>& wanted) const {
  if (wanted == columns) return row;
  const auto cells = split(row, ",");
  std::string text;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (i > 0) text += ',';
    const auto found = std::find(columns.begin(), columns.end(), wanted[i]);
    if (found != columns.end()) text += cells.at(static_cast<std::size_t>(found - columns.begin()));
  }
  return text;
}

bool is_version(std::string_view text) {
  return text.find_first_of("0123456789") == 0 &&
         text.find_first_not_of("0123456789abcdefghijklmnopqrstuvwxyz.+-") == text.npos;
}

}  // namespace chebwave::cli
