#include "cli/survey/written_number.hpp"

#include <algorithm>
#include <string>

#include "cli/numbers.hpp"
#include "cli/survey/cells.hpp"

namespace chebwave::cli {
namespace {

/// Mathematica writes 0.001 as 1.*^-3, and with its precision as 1.`20.*^-3.
void undo_mathematica(std::string& text) {
  if (const auto mark = text.find('`'); mark != std::string::npos) {
    text.erase(mark, text.find_first_not_of("`.0123456789", mark) - mark);
  }
  replace_all(text, "*^", "e");
}

/// Removes the marks between groups of thousands, if they stand where such marks do.
void ungroup(std::string& text, char decimal_mark) {
  const std::string marks{decimal_mark == '.' ? ',' : '.', ' ', '\''};
  const auto start = text.find_first_not_of("+-");
  auto at = text.find_first_not_of("0123456789", start);
  if (at == std::string::npos || at == start || at - start > 3 || text[start] == '0') return;
  while (at < text.size() && marks.find(text[at]) != std::string::npos) {
    const auto end = std::min(text.find_first_not_of("0123456789", at + 1), text.size());
    if (end != at + 4 || text[end] == 'e') return;
    text.erase(at, 1);
    at += 3;
  }
}

std::optional<double> value_with(char decimal_mark, std::string text) {
  ungroup(text, decimal_mark);
  if (decimal_mark == ',') {
    if (text.find('.') != std::string::npos) return std::nullopt;
    std::replace(text.begin(), text.end(), ',', '.');
  }
  return to_number(text);
}

}  // namespace

WrittenNumber read_number(std::string_view cell) {
  std::string text = lower_case(trimmed(cell));
  std::replace(text.begin(), text.end(), 'd', 'e');
  undo_mathematica(text);
  replace_all(text, "\u2212", "-");
  for (const char* mark : {"\u00A0", "\u202F", "\u2019"}) replace_all(text, mark, " ");
  return {.with_point = value_with('.', text), .with_comma = value_with(',', text)};
}

}  // namespace chebwave::cli
