#include "cli/survey/given_columns.hpp"

#include <algorithm>

#include "chebwave/core/errors.hpp"
#include "cli/survey/namings.hpp"
#include "cli/survey/written_number.hpp"

namespace chebwave::cli {
namespace {

using detail::require;

Cells names_in_list(std::string_view list) {
  Cells names;
  for (const std::string_view name : split(list, ",")) {
    require(!names.emplace_back(trimmed(name)).empty(), "--columns is ", excerpt(list),
            ", with an empty name; write _ for a column that only passes through");
  }
  return names;
}

std::size_t numbers_in_orbit(const OrbitColumns& columns, const Cells& row) {
  const auto used = columns.used();
  return static_cast<std::size_t>(std::count_if(
      used.begin(), used.end(), [&](std::size_t column) { return holds_number(row, column); }));
}

/// Between blanks, without a comment at its end.
Cells cells_of_row(Cursor line, char separator) {
  Cells cells = line.peek_row(separator).value_or(Cells{});
  if (separator == blanks) cells.erase(std::find(cells.begin(), cells.end(), "#"), cells.end());
  return cells;
}

/// Whether the next rows have as many cells as this one.
bool splits_evenly(Cursor cursor, char separator) {
  const std::size_t width = cells_of_row(cursor, separator).size();
  for (std::size_t i = 0; i < lines_searched && !cursor.at_end(); ++i, cursor.skip_line()) {
    if (cursor.line().empty() || cursor.at_comment()) continue;
    if (cells_of_row(cursor, separator).size() != width) return false;
  }
  return true;
}

/// The separator by which this line holds an orbit, if there is one. The comma comes late, as it
/// may be a decimal mark.
std::optional<char> separator_of_orbit(Cursor line, const OrbitColumns& columns) {
  const bool tabs_align = line.line().find("\t\t") != std::string_view::npos;
  const bool padded_commas = line.line().find(" ,") != std::string_view::npos;
  const std::size_t needed = columns.radius ? 1 : 2;
  std::optional<char> uneven;
  for (const char separator :
       {';', '|', tabs_align ? blanks : '\t', tabs_align ? '\t' : blanks, ',', no_separator}) {
    const Cells cells = cells_of_row(line, separator);
    if (cells.size() < columns.names.size() || (cells.size() == 1) != (separator == no_separator) ||
        numbers_in_orbit(columns, cells) < needed || (separator == blanks && padded_commas)) {
      continue;
    }
    if (splits_evenly(line, separator)) return separator;
    if (!uneven) uneven = separator;
  }
  return uneven;
}

/// The last line above the rows that has a name for each column, if any does.
std::optional<Naming> own_header(std::string_view text, const Header& header, const Cells& row) {
  std::optional<Naming> found;
  for (Cursor line(text); line.line_number() < header.body.line_number(); line.skip_line()) {
    if (line.line().empty() || (found && !found->commented && line.at_comment())) continue;
    for (const Naming& naming : namings_at(line)) {
      const auto is_unit = [](const std::string& name) {
        return is_geometric_unit(name) || is_other_unit(name);
      };
      const bool named_well = naming.names.size() == row.size() ||
                              (naming.separator == header.separator && header.separator != blanks &&
                               naming.names.size() > row.size());
      if (named_well && !header.columns.fit(naming.names) &&
          !std::all_of(naming.names.begin(), naming.names.end(), is_unit) &&
          !(naming.commented && naming.reads_as_sentence(row))) {
        found = naming;
      }
    }
  }
  return found;
}

/// Sets the separator and the first line that holds a whole orbit.
void find_first_orbit(Header& header, std::string_view list) {
  for (Cursor& line = header.body;; line.skip_line()) {
    require(!line.at_end() && line.line_number() <= lines_searched, "no row has ",
            header.given.size(), " or more cells, with numbers where --columns ", excerpt(list),
            " puts the orbit; give one name for each column, in order");
    if (line.at_comment()) continue;
    if (const auto separator = separator_of_orbit(line, header.columns)) {
      header.separator = *separator;
      return;
    }
  }
}

/// A faulty row above the first whole orbit must fail, and not pass for a title.
Cursor first_row_with_number(std::string_view text, const Header& header) {
  Cursor line(text);
  const std::size_t width = cells_of_row(header.body, header.separator).size();
  for (; line.line_number() < header.body.line_number(); line.skip_line()) {
    const Cells cells = cells_of_row(line, header.separator);
    if (!line.at_comment() && cells.size() == width &&
        numbers_in_orbit(header.columns, cells) > 0) {
      break;
    }
  }
  return line;
}

}  // namespace

Header impose_columns(std::string_view text, std::string_view list,
                      std::optional<char> decimal_mark) {
  const Cells given = names_in_list(list);
  Header header{.names = {},
                .given = given,
                .columns = choose_columns(given),
                .separator = no_separator,
                .line = 0,
                .body = Cursor(text)};
  require(header.columns.complete(), "--columns is ", excerpt(list),
          ", which gives no orbit; it must name p and e, or radius, or v and b, or energy and "
          "angular_momentum");
  find_first_orbit(header, list);
  const Cursor first_orbit = header.body;
  const bool one_number = given.size() == 1 && read_number(first_orbit.line()).is_number();
  if (one_number && decimal_mark == ',') header.separator = no_separator;
  const Cells row = cells_of_row(first_orbit, header.separator);
  header.body = first_row_with_number(text, header);
  header.line = first_orbit.line_number();
  header.names.resize(row.size());
  const auto own = own_header(text, header, row);
  require(!one_number || header.separator != ',' || decimal_mark || own, "line ", header.line, ": ",
          excerpt(first_orbit.line()), " may be one number or two; say which with --decimal comma ",
          "or --decimal point");
  if (own) {
    header.names = own->names;
    header.line = own->start.line_number();
    if (!own->commented) header.body = own->body;
  }
  header.notes.push_back(detail::text("the rows start on line ", header.body.line_number()));
  Cells read_as = header.names;
  std::copy(given.begin(), given.end(), read_as.begin());
  header.columns.names = choose_columns(read_as).names;
  return header;
}

}  // namespace chebwave::cli
