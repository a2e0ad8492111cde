#include "cli/survey/cells.hpp"

#include <algorithm>
#include <array>

#include "chebwave/core/errors.hpp"
#include "cli/numbers.hpp"

namespace chebwave::cli {
namespace {

using namespace std::string_view_literals;

/// The last four are the no-break, narrow and zero-width spaces, and a stray byte-order mark.
constexpr std::array white_space{" "sv,      "\t"sv,     "\n"sv,    "\u00A0"sv,
                                 "\u202F"sv, "\u200B"sv, "\uFEFF"sv};

bool is_formula(std::string_view text) {
  text = trimmed(text);
  if (text.empty() || "=+-@"sv.find(text.front()) == std::string_view::npos) return false;
  if (is_among(lower_case(text), "-inf +inf -infinity +infinity -nan +nan")) return false;
  std::string number(text);
  std::replace(number.begin(), number.end(), ',', '.');
  return !to_number(number);
}

/// What a spreadsheet writes for a formula that failed: #N/A, #DIV/0!, #NAME?, #WERT! and the like.
bool starts_with_error_value(std::string_view text) {
  const std::string_view cell = text.substr(0, text.find_first_of(",;|\t "));
  const bool capitals = cell.size() > 3 && cell[0] == '#' && cell[1] >= 'A' && cell[1] <= 'Z' &&
                        cell[2] >= 'A' && cell[2] <= 'Z';
  return cell == "#N/A" || cell == "#NV" ||
         (capitals && (cell.back() == '!' || cell.back() == '?'));
}

}  // namespace

std::string_view Cursor::line() const { return trimmed(rest_.substr(0, rest_.find('\n'))); }

void Cursor::skip_line() {
  rest_.remove_prefix(rest_.find('\n') + 1);
  ++line_number_;
}

bool Cursor::skip_comment_sign() {
  const std::string_view text = line();
  if (!text.starts_with('#') && !text.starts_with('%') && !text.starts_with("//")) return false;
  if (starts_with_error_value(text)) return false;
  rest_.remove_prefix(rest_.find_first_not_of(text.front(), rest_.find(text.front())));
  return true;
}

void Cursor::skip_padding(char separator) {
  rest_.remove_prefix(rest_.find_first_not_of(separator == '\t' ? " " : " \t"));
}

bool Cursor::read_quoted(std::string& cell) {
  while (true) {
    const auto close = rest_.find('"', 1);
    if (close == std::string_view::npos) return false;
    cell += rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    if (!rest_.starts_with('"')) break;
    cell += '"';
  }
  line_number_ += static_cast<std::size_t>(std::count(cell.begin(), cell.end(), '\n'));
  return true;
}

std::optional<Cells> Cursor::read_row(char separator) {
  const std::string ends{separator, separator == blanks ? '\t' : separator, '\n'};
  Cells cells;
  skip_padding(separator);
  while (true) {
    detail::require(cells.size() < max_columns, "line ", line_number_, ": more than the limit of ",
                    max_columns, " columns; give each orbit a row of its own");
    std::string& cell = cells.emplace_back();
    if (rest_.starts_with('"')) {
      if (!read_quoted(cell)) return std::nullopt;
      if (separator != blanks) skip_padding(separator);
      if (ends.find(rest_.front()) == std::string::npos) return std::nullopt;
    } else {
      const auto end = rest_.find_first_of(ends);
      cell = trimmed(rest_.substr(0, end));
      rest_.remove_prefix(end);
    }
    if (separator == blanks) skip_padding(separator);
    if (rest_.starts_with('\n')) break;
    if (separator != blanks) rest_.remove_prefix(1);
    skip_padding(separator);
  }
  skip_line();
  return cells;
}

Cells Cursor::cells_between_gaps() const {
  std::string text(line());
  replace_all(text, "  ", "\t");
  Cells cells;
  for (std::size_t start = 0; start < text.size() && cells.size() < max_columns;) {
    const std::size_t end = std::min(text.find('\t', start), text.size());
    const std::string_view cell = trimmed(std::string_view(text).substr(start, end - start));
    if (!cell.empty()) cells.emplace_back(cell);
    start = end + 1;
  }
  return cells;
}

void Cursor::skip_in_line(std::size_t length) {
  rest_.remove_prefix(static_cast<std::size_t>(line().data() - rest_.data()) + length);
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : white_space) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (true) {
    const auto end = text.find_first_of(separators);
    pieces.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

bool is_among(std::string_view word, std::string_view list) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t start = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, start)) {
    replaced.append(text, start, at - start).append(to);
    start = at + from.size();
  }
  if (start > 0) text = replaced.append(text, start);
}

std::string excerpt(std::string_view text) {
  std::size_t kept = std::min<std::size_t>(text.size(), 60);
  const auto within_character = [](unsigned char byte) { return (byte & 0xC0U) == 0x80U; };
  while (kept > 0 && kept < text.size() && within_character(text[kept])) --kept;
  std::string shown(text.substr(0, kept));
  const auto is_control = [](unsigned char byte) { return byte < ' '; };
  std::replace_if(shown.begin(), shown.end(), is_control, ' ');
  return '\'' + shown + (kept < text.size() ? "...'" : "'");
}

std::string csv_cell(std::string_view text) {
  std::string cell = is_formula(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  const bool bare =
      text.find_first_of(",;\"\t\n") == std::string_view::npos && trimmed(text) == text;
  return bare ? cell : '"' + cell + '"';
}

}  // namespace chebwave::cli
