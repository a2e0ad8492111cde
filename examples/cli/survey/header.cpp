#include "cli/survey/header.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "chebwave/core/errors.hpp"
#include "cli/survey/namings.hpp"
#include "cli/survey/written_number.hpp"

namespace chebwave::cli {
namespace {

constexpr const char* name_the_columns =
    "name the columns in order with --columns, as in --columns p,e,_ or --columns radius, where _ "
    "passes one through";

/// A line, split by every separator.
class SplitLine {
 public:
  SplitLine() = default;

  explicit SplitLine(Cursor line) : between_gaps_(line.cells_between_gaps()) {
    for (const char separator : {blanks, no_separator, '|', '\t', ';', ','}) {
      cells_[separator] = line.peek_row(separator).value_or(Cells{});
    }
    Cells& words = cells_[blanks];
    words.erase(std::find(words.begin(), words.end(), "#"), words.end());
  }

  [[nodiscard]] const std::map<char, Cells>& all() const { return cells_; }

  /// The cells under `width` names.
  [[nodiscard]] const Cells& cells(char separator, std::size_t width) const {
    const auto found = cells_.find(separator);
    if (found == cells_.end()) return between_gaps_;
    const bool spaced_text = separator == blanks && between_gaps_.size() == width;
    return spaced_text && found->second.size() > width ? between_gaps_ : found->second;
  }

 private:
  std::map<char, Cells> cells_;
  Cells between_gaps_;
};

/// Names of which at least one describes an orbit.
struct Candidate {
  Naming naming;
  OrbitColumns columns;

  [[nodiscard]] std::size_t width() const { return naming.names.size(); }

  /// The separator by which `line` is a row under these names. That of a comment may differ.
  [[nodiscard]] std::optional<char> separator_in(const SplitLine& line) const {
    const Cells& own = line.cells(naming.separator, width());
    const bool fits = columns.complete() ? columns.fit(own) : own.size() == width();
    if (naming.commented && !(fits && own.size() == width())) {
      for (const auto& [separator, cells] : line.all()) {
        if (cells.size() == width() && columns.fit(cells)) return separator;
      }
    }
    return fits ? std::optional(naming.separator) : std::nullopt;
  }

  [[nodiscard]] const Cells& cells_in(const SplitLine& line) const {
    return line.cells(separator_in(line).value_or(naming.separator), width());
  }

  /// A title can mention p and e too, so the first row of numbers decides between candidates.
  [[nodiscard]] auto merit(const SplitLine& first_row) const {
    const auto separator = separator_in(first_row);
    const Cells& row = cells_in(first_row);
    const bool sentence = naming.reads_as_sentence(row);
    // Runs of tabs align the columns, and their lengths vary from row to row.
    const bool tabs_align =
        naming.separator == '\t' && std::count(naming.names.begin(), naming.names.end(), "") > 0;
    return std::tuple{separator && (columns.complete() || !sentence),
                      !sentence,
                      separator && row.size() == width(),
                      !naming.commented,
                      naming.start.line_number(),
                      columns.complete(),
                      separator == naming.separator,
                      !tabs_align};
  }
};

bool has_numbers(const Cells& cells, std::ptrdiff_t at_least) {
  const auto is_number = [](const std::string& cell) { return read_number(cell).is_number(); };
  return std::count_if(cells.begin(), cells.end(), is_number) >= at_least;
}

void add_candidates(Cursor line, std::vector<Candidate>& candidates) {
  for (Naming& naming : namings_at(line)) {
    OrbitColumns columns = choose_columns(naming.names);
    const bool describes_orbit =
        std::any_of(columns.names.begin(), columns.names.end(),
                    [](const ColumnName& name) { return !name.meanings.empty() && !name.loose; });
    if (columns.complete() ||
        (describes_orbit && naming.names.size() > 1 && !has_numbers(naming.names, 1))) {
      candidates.push_back({std::move(naming), std::move(columns)});
    }
  }
}

/// Says what a header that gives no orbit does give.
std::string why_incomplete(const Candidate& candidate) {
  std::string described;
  for (std::size_t i = 0, listed = 0; i < candidate.width() && listed < 6; ++i) {
    const ColumnName& name = candidate.columns.names[i];
    if (name.meanings.empty()) continue;
    described += detail::text(listed++ == 0 ? "" : ", ", excerpt(candidate.naming.names[i]), ' ',
                              name.description());
  }
  return detail::text("line ", candidate.naming.start.line_number(), ": ", described,
                      ", but a survey needs p and e, or the radius of a circle, or for unbound "
                      "orbits v and b, or energy and angular_momentum; add those, or ",
                      name_the_columns);
}

/// "# Scalar flux radius" may be a title, if the first column could hold the radii as well.
bool may_be_title(const Candidate& candidate, const Cells& row) {
  const Naming& naming = candidate.naming;
  if (naming.reads_as_sentence(row)) return true;
  if (naming.separator != blanks || !naming.commented || naming.labelled) return false;
  const std::string& first = naming.names.front();
  const auto is_small_word = [](std::string_view word) {
    return word.size() > 2 && word.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == word.npos;
  };
  return !row.empty() && read_number(row.front()).with_point.value_or(0) > 3 &&
         candidate.columns.names.front().meanings.empty() && first != lower_case(first) &&
         is_small_word(std::string_view(first).substr(1)) &&
         std::all_of(naming.names.begin() + 1, naming.names.end(), is_small_word);
}

/// Whether a comment starts with the orbit's names and goes on with other symbols. Then the orbit's
/// place is sure, even if the comment has more or fewer words than there are columns.
bool leads_with_orbit(const Candidate& candidate) {
  const std::size_t used = candidate.columns.used().size();
  bool symbols = candidate.naming.labelled;
  for (std::size_t i = used; i < candidate.width(); ++i) {
    if (!candidate.columns.names[i].meanings.empty()) return false;
    symbols = symbols || candidate.naming.names[i].find_first_of("\\_^") != std::string::npos;
  }
  return candidate.naming.commented && candidate.width() > used && symbols;
}

/// A table of one spin names it in its title, and one of several in the names of its columns.
void require_no_spin_above(std::string_view text, std::size_t first_row) {
  for (Cursor line(text); line.line_number() < first_row; line.skip_line()) {
    detail::require(!sets_spin(line.line()), "line ", line.line_number(), ": ",
                    excerpt(line.line()),
                    " gives a spin, but a survey reads it only from a column a; add one, or to do "
                    "without spin, ",
                    name_the_columns);
  }
}

Header header_from(const Candidate& best, const SplitLine& first_row) {
  const Naming& naming = best.naming;
  const Cells& row = best.cells_in(first_row);
  Header header{.names = naming.names,
                .given = {},
                .columns = best.columns,
                .separator = best.separator_in(first_row).value_or(naming.separator),
                .line = naming.start.line_number(),
                .body = naming.body};
  detail::require(!may_be_title(best, row), "line ", header.line, ": ",
                  excerpt(naming.start.line()), " may be a title, and not the header; ",
                  name_the_columns);
  const std::size_t used = best.columns.used().size();
  if (header.separator == blanks && row.size() != best.width() && row.size() > used &&
      leads_with_orbit(best)) {
    header.notes.push_back(detail::text("line ", header.line, " has ", best.width(), " names for ",
                                        row.size(), " columns, so only the orbit's are kept"));
    header.names.resize(used);
    header.names.resize(row.size());
    header.columns = choose_columns(header.names);
  }
  return header;
}

}  // namespace

const std::string& Header::name(std::size_t column) const {
  return is_given(column) && given[column] != "_" ? given[column] : names[column];
}

std::string Header::label(std::size_t column) const {
  return detail::text("column ", column + 1, " (", excerpt(name(column)), ")");
}

std::string Header::columns_flag(std::size_t column, std::string_view replacement) const {
  Cells words = given;
  for (std::size_t i = words.size(); i <= std::max(column, columns.used().back()); ++i) {
    words.push_back(columns.names[i].meanings.empty() ? "_" : names[i]);
    replace_all(words.back(), ",", " ");
  }
  words[column] = replacement;
  std::string list;
  for (const std::string& word : words) list += (list.empty() ? "" : ",") + word;
  const bool shell_safe =
      lower_case(list).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_,/") == list.npos;
  replace_all(list, "'", " ");
  return "--columns " + (shell_safe ? list : '\'' + list + '\'');
}

Header find_header(std::string_view text) {
  std::vector<Candidate> candidates;
  std::optional<Cursor> first_numbers;
  SplitLine first_row;
  bool found = false;
  for (Cursor cursor(text); !cursor.at_end() && cursor.line_number() <= lines_searched;
       cursor.skip_line()) {
    if (cursor.line().empty()) continue;
    if (!cursor.at_comment()) {
      const SplitLine line(cursor);
      found = std::any_of(candidates.begin(), candidates.end(), [&](const Candidate& candidate) {
        return candidate.columns.complete() && candidate.separator_in(line);
      });
      const auto all_numbers = [](const auto& split) {
        const Cells& cells = split.second;
        return !cells.empty() && has_numbers(cells, std::min<std::ptrdiff_t>(2, std::ssize(cells)));
      };
      if (found ||
          (!first_numbers && std::any_of(line.all().begin(), line.all().end(), all_numbers))) {
        first_numbers = cursor;
        first_row = line;
      }
      if (found) break;
    }
    add_candidates(cursor, candidates);
  }
  const auto best = std::max_element(candidates.rbegin(), candidates.rend(),
                                     [&](const Candidate& a, const Candidate& b) {
                                       return a.merit(first_row) < b.merit(first_row);
                                     });
  const std::string example = first_numbers
                                  ? detail::text(" (line ", first_numbers->line_number(), " is ",
                                                 excerpt(first_numbers->line()), ")")
                                  : "";
  const bool named =
      best != candidates.rend() && (best->columns.complete() || best->separator_in(first_row));
  detail::require(named, "no header names the columns p and e, or radius", example, "; ",
                  name_the_columns);
  if (!best->columns.complete()) throw InvalidInput(why_incomplete(*best));
  const Cells& row = best->cells_in(first_row);
  detail::require(found || !first_numbers || row.size() > 1, "the names on line ",
                  best->naming.start.line_number(), " do not fit the rows", example, "; ",
                  name_the_columns);
  const auto& names = best->columns.names;
  const bool has_spin = std::any_of(names.begin(), names.end(),
                                    [](const ColumnName& name) { return name.gives == &Orbit::a; });
  if (first_numbers && !has_spin) require_no_spin_above(text, first_numbers->line_number());
  return header_from(*best, first_row);
}

}  // namespace chebwave::cli
