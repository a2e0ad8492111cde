#include "cli/survey/namings.hpp"

#include <algorithm>

#include "cli/survey/orbit_columns.hpp"

namespace chebwave::cli {
namespace {

constexpr std::string_view linking_words =
    "against vs vs. versus of for and or the at in into through with as by from to on per each "
    "is are function";

/// Moves past "Format:" or "The columns are:", and returns whether there was such a label.
bool skip_label(Cursor& cursor) {
  const std::string_view line = cursor.line();
  const std::string label = lower_case(line.substr(0, line.find(':')));
  const bool is_label = label.size() + 1 < line.size() &&
                        label.find_first_not_of("abcdefghijklmnopqrstuvwxyz ") == label.npos;
  if (!is_label || !read_name(label).meanings.empty()) return false;
  const bool announces = label.find("format") != label.npos || label.find("columns") != label.npos;
  if (!announces && line[label.size() + 1] != ' ') return false;
  cursor.skip_in_line(label.size() + 1);
  return announces;
}

bool is_bracketed(std::string_view word) { return word.starts_with('(') || word.starts_with('['); }

bool is_unit_word(std::string_view word) {
  return is_bracketed(word) && (is_geometric_unit(word) || is_other_unit(word));
}

/// Joins to its predecessor each word for which `belongs(name so far, word)` holds.
template <class Belongs>
Cells glued(const Cells& words, Belongs belongs) {
  constexpr std::size_t longest_phrase = 200;
  Cells names;
  for (const std::string& word : words) {
    if (!names.empty() && names.back().size() < longest_phrase && belongs(names.back(), word)) {
      names.back() += ' ' + word;
    } else {
      names.push_back(word);
    }
  }
  return names;
}

/// "p (M)", "U * (M/mu)", "r [units of M]" and "2: e" are one name each.
bool continues_expression(const std::string& name, const std::string& word) {
  const auto count = [&](char c) { return std::count(name.begin(), name.end(), c); };
  const auto numbered = read_numbered(name);
  const bool next_number = read_numbered(word).has_value();
  return count('(') + count('[') > count(')') + count(']') || (numbered && !next_number) ||
         (is_bracketed(word) && !next_number) || is_among(word, "* / =") || name.ends_with(" *") ||
         name.ends_with(" /") || name.ends_with(" =");
}

/// "semi-latus rectum", "orbital radius", "radius in M" and "flux at infinity" are one name each.
bool continues_phrase(const std::string& name, const std::string& word) {
  const std::string last = lower_case(name.substr(name.rfind(' ') + 1));
  const std::string next = lower_case(word);
  if (is_among(last, "orbital initial specific angular semi cos at in of to into through units") ||
      is_among(next, "latus rectum axis in parameter constant angle")) {
    return true;
  }
  if (is_among(next, "flux error")) {
    return is_among(last, "energy momentum") || read_name(name).meanings.empty();
  }
  return is_among(next, "at to into through") && is_among(last, "flux");
}

/// The names in a list of comments such as "# 1: p" and "# 2: e", and the line that follows it.
Naming numbered_list(Cursor start) {
  Naming list{.names = {}, .separator = blanks, .start = start, .body = start, .commented = true};
  for (Cursor line = start; !line.at_end() && line.skip_comment_sign(); line = list.body) {
    const auto numbered = read_numbered(line.line());
    if (!numbered || numbered->number != list.names.size() + 1) break;
    if (list.names.size() == max_columns) break;
    list.names.emplace_back(numbered->name);
    list.body.skip_line();
  }
  return list;
}

}  // namespace

bool Naming::reads_as_sentence(const Cells& row) const {
  if (separator != blanks) return false;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const bool above_text = row.size() == names.size() && !holds_number(row, i);
    if (!above_text && is_among(lower_case(names[i]), linking_words)) return true;
  }
  return false;
}

std::vector<Naming> namings_at(Cursor start) {
  Cursor text = start;
  const bool commented = text.skip_comment_sign();
  const bool labelled = commented && skip_label(text);
  std::vector<Naming> namings;
  for (const char separator : {blanks, no_separator, '|', '\t', ';', ','}) {
    Cursor body = text;
    const auto names = body.read_row(separator);
    if (!names) continue;
    const auto add = [&](const Cells& reading) {
      if (!namings.empty() && namings.back().names == reading) return;
      namings.push_back({reading, separator, start, body, commented, labelled});
    };
    if ((names->size() == 1) != (separator == no_separator)) continue;
    if (separator == blanks) {
      const Cells expressions = glued(*names, continues_expression);
      for (const Cells& reading :
           {glued(expressions, continues_phrase), expressions, text.cells_between_gaps()}) {
        if (reading.size() > 1 && reading != *names) add(reading);
      }
      // Neither a unit nor a column's number is a column.
      if (std::any_of(names->begin(), names->end(), is_unit_word)) continue;
      if (names->front() != expressions.front() && read_numbered(names->front())) continue;
    }
    namings.push_back({*names, separator, start, body, commented, labelled});
  }
  if (Naming list = numbered_list(start); list.names.size() > 1) namings.push_back(list);
  return namings;
}

}  // namespace chebwave::cli
