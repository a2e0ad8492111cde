/// \file
/// Cells of delimited text: splitting a row, and writing a cell back.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chebwave::cli {

/// The cells of one row.
using Cells = std::vector<std::string>;

/// The most cells that a row may have.
inline constexpr std::size_t max_columns = 100'000;

/// As a separator: any run of spaces and tabs.
inline constexpr char blanks = ' ';
/// As a separator: the table has one column.
inline constexpr char no_separator = '\n';

/// A place in text whose every line ends in '\n'.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  /// Counted from 1.
  [[nodiscard]] std::size_t line_number() const { return line_number_; }
  /// What is left of this line, trimmed.
  [[nodiscard]] std::string_view line() const;
  /// Moves to the next line.
  void skip_line();
  /// Moves past the sign that starts a comment (#, % or //), and returns whether there was one.
  bool skip_comment_sign();
  /// Reads a row, which spans lines if a quoted cell does, and moves past it. Bare cells are
  /// trimmed. Nothing if a quote is not closed at the end of its cell. Throws InvalidInput beyond
  /// max_columns.
  std::optional<Cells> read_row(char separator);
  /// The same, without moving.
  [[nodiscard]] std::optional<Cells> peek_row(char separator) const {
    return Cursor(*this).read_row(separator);
  }
  /// Whether this line is a comment.
  [[nodiscard]] bool at_comment() const { return Cursor(*this).skip_comment_sign(); }
  /// This line's cells, if tabs and runs of spaces part them but single spaces do not.
  [[nodiscard]] Cells cells_between_gaps() const;
  /// Moves past `length` bytes of line().
  void skip_in_line(std::size_t length);

 private:
  void skip_padding(char separator);
  bool read_quoted(std::string& cell);

  std::string_view rest_;
  std::size_t line_number_ = 1;
};

/// Without white space at either end, the invisible kinds of Unicode included.
std::string_view trimmed(std::string_view text);

/// With ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// The pieces of `text` between any of the `separators`, empty ones included.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// Whether `word` is one of the words of `list`, which has a space between each two.
bool is_among(std::string_view word, std::string_view list);

/// Replaces every `from` by `to`.
void replace_all(std::string& text, std::string_view from, std::string_view to);

/// The text in single quotes for a message, cut short if it is long.
std::string excerpt(std::string_view text);

/// The text as a CSV cell. What a spreadsheet would run as a formula gets a leading apostrophe.
std::string csv_cell(std::string_view text);

}  // namespace chebwave::cli
