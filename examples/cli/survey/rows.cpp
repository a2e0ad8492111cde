#include "cli/survey/rows.hpp"

#include <algorithm>
#include <utility>

#include "chebwave/core/errors.hpp"

namespace chebwave::cli {
namespace {

using detail::require;

/// Whether this is the header again, as in files that were joined. It must not differ.
bool repeats_header(const Header& header, Cells cells, std::size_t line) {
  if (cells.size() != header.names.size() || header.columns.fit(cells)) return false;
  Cells names = header.names;
  for (std::string& name : names) name = plain_name(name);
  for (std::string& cell : cells) cell = plain_name(cell);
  if (cells == names) return true;
  std::sort(names.begin(), names.end());
  std::sort(cells.begin(), cells.end());
  require(cells != names, "line ", line, ": a second header orders the columns differently from ",
          "line ", header.line, "; give all rows one order");
  return false;
}

/// Refuses a further header under which the rows would mean something else, as "p,e,a" after
/// "p,e,name".
void require_same_meaning(const Header& header, const Cells& cells, std::size_t line) {
  if (cells.size() != header.names.size() || header.columns.fit(cells)) return;
  const OrbitColumns columns = choose_columns(cells);
  if (!columns.complete()) return;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (header.is_given(i) && header.names[i].empty()) continue;
    const ColumnName first = read_name(header.names[i]);
    require(columns.names[i].meanings == first.meanings && columns.names[i].unit == first.unit,
            "line ", line, ": a second header calls column ", i + 1, ' ', excerpt(cells[i]),
            ", unlike line ", header.line, "; give all rows one header");
  }
}

/// Refuses a comment that may be an orbit with a name like "#1", or another header.
void require_plain_comment(const Header& header, Cursor comment) {
  const std::size_t line = comment.line_number();
  Cursor whole = comment;
  whole.skip_comment_sign();
  const auto cells = whole.read_row(header.separator);
  if (!cells || repeats_header(header, *cells, line)) return;
  const auto first_name = [&](std::size_t column) { return read_name((*cells)[column]); };
  const auto used = header.columns.used();
  if (cells->size() == header.names.size() && std::all_of(used.begin(), used.end(), [&](auto i) {
        return first_name(i).can_give_orbit() || header.columns.given != Given::p_and_e;
      })) {
    require_same_meaning(header, *cells, line);
  }
  const std::string_view text = comment.line();
  const bool attached = text.size() > 1 && text[1] != ' ' && text[1] != text[0];
  require(!attached || header.columns.uses(0) || cells->size() != header.names.size() ||
              !header.columns.fit(*cells),
          "line ", line, ": this may be a comment, or an orbit whose first cell starts with '",
          text[0], "'; put a space after the sign for a comment, or the cell in double quotes");
}

/// Gives the row as many cells as the header has, dropping a comment at its end.
void fit_to_header(const Header& header, Cells& cells, Cursor row) {
  const std::size_t width = header.names.size();
  if (cells.size() >= width && header.columns.uses(width - 1)) {
    std::string& last = cells[width - 1];
    if (const auto sign = last.find(" #"); sign != std::string::npos) {
      last.resize(sign);
      cells.resize(width);
    }
  }
  if (cells.size() > width && cells[width].starts_with('#')) cells.resize(width);
  while (cells.size() > width && cells.back().empty()) cells.pop_back();
  if (cells.size() > width && header.separator == blanks) {
    if (Cells spaced = row.cells_between_gaps(); spaced.size() == width) cells = std::move(spaced);
  }
  const char* remedy =
      header.separator == blanks
          ? "between spaces, write every cell, and put empty or spaced text in double quotes"
          : "put a cell that holds the separator, or a decimal comma, in double quotes";
  // Between blanks nothing shows which cell is missing.
  require(cells.size() == width || (cells.size() < width && header.separator != blanks), "line ",
          row.line_number(), ": ", cells.size(), " cells, but the header on line ", header.line,
          " has ", width, "; ", remedy, header.given.empty() ? "; or give --columns" : "");
  cells.resize(width);
}

/// A line such as "|---|---|".
bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=|:+ \t") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

/// Whether the row gives the unit of each column. That of the orbit must be M.
bool is_row_of_units(const Header& header, const Cells& cells, std::size_t line) {
  const OrbitColumns& columns = header.columns;
  const std::size_t size = columns.radius.value_or(
      (columns.given == Given::p_and_e ? columns.p : columns.e).value_or(0));
  if (size >= cells.size() || header.columns.fit(cells)) return false;
  require(!is_other_unit(cells[size]), "line ", line, ": ", header.label(size), " is in ",
          excerpt(cells[size]),
          ", but a survey needs units of M; convert it, and delete this line");
  return cells[size].find_first_of("Mg") != std::string::npos && is_geometric_unit(cells[size]);
}

}  // namespace

void for_each_row(const Header& header,
                  const std::function<void(std::size_t, const Cells&)>& visit) {
  bool first = true;
  for (Cursor cursor = header.body; !cursor.at_end();) {
    const Cursor row = cursor;
    const std::size_t line = row.line_number();
    if (row.at_comment() || is_rule(row.line())) {
      if (row.at_comment()) require_plain_comment(header, row);
      cursor.skip_line();
      continue;
    }
    auto cells = cursor.read_row(header.separator);
    if (!cells) {
      throw InvalidInput(detail::text("line ", line,
                                      ": a double quote is not closed at the end of its cell; "
                                      "close it, and write a quote inside a cell twice"));
    }
    const auto blank = [](const std::string& cell) { return trimmed(cell).empty(); };
    if (std::all_of(cells->begin(), cells->end(), blank)) continue;
    if (repeats_header(header, *cells, line)) continue;
    if (std::exchange(first, false) && is_row_of_units(header, *cells, line)) continue;
    require_same_meaning(header, *cells, line);
    fit_to_header(header, *cells, row);
    visit(line, *cells);
  }
}

}  // namespace chebwave::cli
