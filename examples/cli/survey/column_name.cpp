#include "cli/survey/column_name.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "cli/numbers.hpp"
#include "cli/survey/cells.hpp"

namespace chebwave::cli {
namespace {

using Words = std::span<const std::string>;

constexpr std::size_t longest_name = 120;
constexpr std::size_t most_words = 6;

constexpr std::string_view geometric_units =
    "m 1m m1 m2 mbh rg gm gmc2 mu mum mmu mu2m2 m2mu2 c 1 none dimensionless geometric "
    "geometrized gcm1 gc1 bl boyerlindquist schwarzschild";
constexpr std::string_view other_units =
    "km cm metres meters au pc kpc mpc ly rs rsch 2m 2gmc2 rh rsun msun modot risco isco hz mhz "
    "khz s sec deg degree degrees rad radians percent";
/// They leave a name's meaning as it is.
constexpr std::string_view filler_words =
    "0 orbit orbital initial init start of the circular specific dimensionless parameter param "
    "constant angle coordinate bl boyer lindquist schwarzschild particle value distance hat tilde "
    "bar mathrm mathcal mathit text textrm rm script capital scriptcapital";
/// They make a name that of a result, as in "spin flux".
constexpr std::string_view result_words =
    "infinity inf horizon hor "
    "flux fluxes error err sigma dot rate dt delta corr correction final loss invariant weight "
    "precession";

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// With Unicode's letters, subscripts and signs spelt out, and without LaTeX's punctuation.
std::string spelt_out(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 25> spellings{
      {{"\\left", ""}, {"\\right", ""},  {"\\,", " "},    {"\\;", " "},    {"$", ""},
       {"₀", "0"},     {"ₚ", "p"},       {"ₐ", "a"},      {"²", "2"},      {"ι", " iota"},
       {"χ", "chi"},   {"θ", " theta"},  {"Ω", " omega"}, {"ω", " omega"}, {"φ", " phi"},
       {"ϕ", " phi"},  {"μ", "mu"},      {"ℰ", "E"},      {"ℒ", "L"},      {"varphi", "phi"},
       {"°", "deg"},   {"%", "percent"}, {"–", "-"},      {"\u00A0", " "}, {"’", "'"}}};
  std::string text(name);
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || c == ' ' || c == '_'; };
  if (std::all_of(text.begin(), text.end(), is_plain)) return text;
  for (const auto& [from, to] : spellings) replace_all(text, from, to);
  // Mathematica's \[Iota].
  for (auto at = text.find("\\["); at != std::string::npos; at = text.find("\\[", at)) {
    text.replace(at, 2, " ");
    if (const auto end = text.find(']', at); end != std::string::npos) text[end] = ' ';
  }
  return text;
}

/// Runs of letters and runs of digits. A character that is neither these nor punctuation, as in
/// "p-6" or "Δe", stays as a word, so that such a name matches nothing.
Cells words_in(std::string_view text) {
  Cells words;
  char last = ' ';
  for (const char c : text) {
    const bool continues = (is_letter(c) && is_letter(last)) || (is_digit(c) && is_digit(last));
    if (continues) {
      words.back() += c;
    } else if (std::string_view(" \t\n_-.,:'\"\\{}()[]^*/~").find(c) == std::string_view::npos) {
      words.emplace_back(1, c);
    }
    last = c;
  }
  return words;
}

/// The words that carry a name's meaning.
Cells telling_words(std::string_view text) {
  Cells words = words_in(text);
  std::erase_if(words,
                [](const std::string& word) { return is_among(lower_case(word), filler_words); });
  return words;
}

/// "in units of G M/c^2" is "gmc2".
std::string bare_unit(std::string_view text) {
  std::string unit;
  for (const std::string& word : words_in(lower_case(spelt_out(text.substr(0, longest_name))))) {
    if (!is_among(word, "in units unit of = rm mathrm text")) unit += word;
  }
  return unit;
}

/// The table of meanings, by name.
const std::map<std::string, ColumnName>& name_index() {
  static const auto index = [] {
    std::map<std::string, ColumnName> names;
    for (const Meaning& meaning : meanings()) {
      for (const bool certain : {true, false}) {
        for (const std::string_view word : split(certain ? meaning.words : meaning.symbols, " ")) {
          if (word.empty()) continue;
          ColumnName& name = names[std::string(word)];
          name.meanings.push_back(&meaning);
          name.certain = name.certain || certain;
          if (is_among(word, meaning.read_as)) name.gives = meaning.member;
        }
      }
    }
    return names;
  }();
  return index;
}

/// The meanings of a whole name.
ColumnName look_up(Words words) {
  std::string written;
  for (const std::string& word : words) written += word;
  ColumnName name;
  for (const std::string& spelling : std::set{written, lower_case(written)}) {
    const auto found = name_index().find(spelling);
    if (found == name_index().end()) continue;
    const ColumnName& entry = found->second;
    name.meanings.insert(name.meanings.end(), entry.meanings.begin(), entry.meanings.end());
    name.certain = name.certain || entry.certain;
    if (entry.gives != nullptr) name.gives = entry.gives;
  }
  std::sort(name.meanings.begin(), name.meanings.end());  // Into the order of the table.
  return name;
}

/// What two names have in common, as "spin" and "a".
ColumnName common_meaning(ColumnName first, const ColumnName& second) {
  std::erase_if(first.meanings, [&](const Meaning* meaning) {
    return std::count(second.meanings.begin(), second.meanings.end(), meaning) == 0;
  });
  first.certain = !first.meanings.empty() && (first.certain || second.certain);
  if (first.gives == nullptr) first.gives = second.gives;
  if (first.meanings.empty()) first.gives = nullptr;
  return first;
}

/// Also reads a word with its symbol, as in "semi-latus rectum p".
ColumnName look_up_phrase(Words words) {
  if (words.size() > most_words) return {};
  ColumnName name = look_up(words);
  for (std::size_t cut = 1; name.meanings.empty() && cut < words.size(); ++cut) {
    name = common_meaning(look_up(words.first(cut)), look_up(words.subspan(cut)));
  }
  return name;
}

/// A spin, an inclination or an eccentricity must not hide in a longer name, as in "BH spin".
ColumnName look_within(Words words) {
  const auto is_result = [](const std::string& word) {
    return is_among(lower_case(word), result_words);
  };
  if (std::any_of(words.begin(), words.end(), is_result)) return {};
  for (const std::string& word : words) {
    const ColumnName part = look_up({&word, 1});
    if (part.certain && (part.is(Role::kerr) || part.is(Role::e))) {
      return {.meanings = part.meanings, .loose = true};
    }
  }
  return {};
}

/// Reads a name that ends in a unit without brackets, as "r_km" or "radius in units of M".
ColumnName look_up_before_unit(Words words) {
  for (std::size_t cut = 1; cut < words.size() && cut <= most_words; ++cut) {
    ColumnName name = look_up_phrase(words.first(cut));
    if (name.meanings.empty()) continue;
    std::string rest;
    for (const std::string& word : words.subspan(cut)) rest += (rest.empty() ? "" : " ") + word;
    if (is_other_unit(rest)) name.unit = rest;
    // A lone 1 or c is a subscript.
    if (!name.unit.empty() || (is_geometric_unit(rest) && !is_among(rest, "1 c"))) return name;
  }
  return {};
}

/// Reads `stem` with a `rest` that is its unit, or another name for it.
ColumnName look_up_with_unit(Words stem, std::string_view rest) {
  ColumnName name = look_up_phrase(stem);
  if (name.meanings.empty() || is_geometric_unit(rest)) return name;
  const std::size_t slash = std::min(rest.find('/'), rest.size());
  ColumnName both = common_meaning(name, look_up(telling_words(rest.substr(0, slash))));
  if (!both.meanings.empty() && is_geometric_unit(rest.substr(slash))) return both;
  name.unit = trimmed(rest);
  return name;
}

}  // namespace

std::string ColumnName::description() const {
  std::string titles;
  for (const Meaning* meaning : meanings) {
    const bool aside = meaning->role == Role::excuse || titles.ends_with(meaning->title);
    if (titles.empty() || !aside)
      titles.append(titles.empty() ? "" : " or ").append(meaning->title);
  }
  return (certain ? "is " : "may be ") + titles;
}

ColumnName read_name(std::string_view name) {
  if (name.size() > longest_name) return {};
  if (const auto numbered = read_numbered(name)) name = numbered->name;
  name = trimmed(name);
  if (name.empty() || is_digit(name.front())) return {};
  const std::string text = spelt_out(name);
  const Cells words = telling_words(text);
  ColumnName found = look_up_phrase(words);
  // "cos(iota)" is a whole name, but "r/a" is not "ra".
  const std::size_t sign = text.find_first_of("([/*,", text.find_first_not_of("([ "));
  if (sign != std::string::npos && (found.meanings.empty() || text[sign] == '/')) {
    found = look_up_with_unit(telling_words(text.substr(0, sign)), text.substr(sign));
  }
  if (found.meanings.empty()) found = look_up_before_unit(words);
  // "M Omega".
  if (found.meanings.empty() && words.size() > 1 && words[0] == "M" && words[1].size() > 1) {
    found = look_up(Words(words).subspan(1));
  }
  if (name.find('=') != std::string_view::npos) found.gives = nullptr;  // "a=0.9" heads results.
  return found.meanings.empty() ? look_within(words) : found;
}

bool sets_spin(std::string_view text) {
  const auto sides = split(text, "=:");
  for (std::size_t i = 1; i < sides.size(); ++i) {
    const std::string_view left = trimmed(sides[i - 1]);
    const std::string_view right = trimmed(sides[i]);
    const std::string name = plain_name(left.substr(left.find_last_of(" \t,;#(") + 1));
    const std::string_view value = right.substr(0, right.find_first_not_of("+-.0123456789"));
    const double spin = std::abs(to_number(value).value_or(0));
    // Not q, which is as often the charge or the mass ratio.
    if (is_among(name, "a a* spin chi \\chi χ") && spin > 0 && spin < 1) return true;
  }
  return false;
}

std::string plain_name(std::string_view name) {
  std::string plain = lower_case(trimmed(name));
  for (const std::string_view unit : {"(m)", "[m]", "/m"}) {
    if (plain.ends_with(unit)) plain.resize(plain.size() - unit.size());
  }
  return std::string(trimmed(plain));
}

bool is_geometric_unit(std::string_view text) {
  const std::string unit = bare_unit(text);
  return unit.empty() || is_among(unit, geometric_units);
}

bool is_other_unit(std::string_view text) { return is_among(bare_unit(text), other_units); }

std::optional<NumberedName> read_numbered(std::string_view text) {
  text = trimmed(text);
  const std::size_t digits = text.find_first_of("0123456789");
  if (digits > 8) return std::nullopt;
  const std::string before = lower_case(trimmed(text.substr(0, digits)));
  if (!before.empty() && !is_among(before, "[ ( col col. column")) return std::nullopt;
  std::size_t number = 0;
  const char* end = std::from_chars(text.data() + digits, text.data() + text.size(), number).ptr;
  const std::string_view rest = text.substr(static_cast<std::size_t>(end - text.data()));
  const std::size_t start = std::min(rest.find_first_not_of(":.)]=- \t"), rest.size());
  const bool marked = rest.substr(0, start).find_first_of(":.)]=") != std::string_view::npos;
  if (!marked || (start < rest.size() && is_digit(rest[start]))) return std::nullopt;
  // "1.e" may be the start of 1.e-3.
  if (rest.starts_with('.') && start == 1) return std::nullopt;
  return NumberedName{number, rest.substr(start)};
}

}  // namespace chebwave::cli
