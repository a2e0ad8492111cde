#include "cli/survey/column_check.hpp"

#include <algorithm>
#include <cmath>

#include "chebwave/core/errors.hpp"
#include "cli/numbers.hpp"

namespace chebwave::cli {
namespace {

/// Half a unit in the last decimal place. A whole number counts as exact.
double rounding_of(double value) {
  if (value == std::round(value)) return 0;
  double scale = 100;
  while (scale < 1e12 && std::round(value * scale) / scale != value) scale *= 10;
  return 0.5 / scale;
}

bool agrees_with(double expected, double value) {
  // p and e may be rounded too. An energy is judged by its distance from 1.
  constexpr double relative = 1e-3;
  const double scale = std::min(std::abs(expected), std::abs(1 - expected));
  if (scale == 0) return std::abs(value - expected) < 1e-14;
  return std::isnan(expected) ||
         std::abs(value - expected) <= rounding_of(value) + relative * scale;
}

bool is_left_blank(const std::string& cell) {
  return trimmed(cell).empty() || is_among(lower_case(cell), "- -- nan na n/a #n/a null none");
}

/// As "0.9M" or "9/10".
bool starts_like_number(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of("+-.");
  return first != std::string::npos && cell[first] >= '0' && cell[first] <= '9';
}

}  // namespace

ColumnCheck::ColumnCheck(const Header& header, std::size_t column)
    : header_(&header), column_(column) {
  for (const Meaning* meaning : header.columns.names[column].meanings) {
    evidence_.push_back({meaning});
  }
}

void ColumnCheck::add(std::size_t line, const std::string& cell, std::optional<double> value,
                      KnownOrbit& orbit) {
  if (is_left_blank(cell)) return;
  const ColumnName& name = header_->columns.names[column_];
  for (Evidence& evidence : evidence_) {
    const Meaning& meaning = *evidence.meaning;
    const bool sure = name.certain && meaning.role != Role::excuse;
    if (!sure && !(value ? meaning.possible(*value) : starts_like_number(cell))) {
      ++evidence.impossible;
      continue;
    }
    const double expected = meaning.expected(orbit, value.value_or(0));
    if (value && agrees_with(expected, *value)) continue;
    if (++evidence.contradicting > 1) continue;
    evidence.first = detail::text("line ", line, " has ", excerpt(cell),
                                  " where the orbit that would be computed has ",
                                  to_number(scientific(expected, 6)).value_or(expected));
  }
}

bool ColumnCheck::changes_orbit() const {
  const auto explains = [](const Evidence& evidence) {
    return evidence.contradicting + evidence.impossible == 0;
  };
  const Evidence& likeliest = evidence_.front();
  return likeliest.contradicting > 0 && likeliest.contradicting >= likeliest.impossible &&
         std::none_of(evidence_.begin(), evidence_.end(), explains);
}

std::string ColumnCheck::verdict() const {
  const ColumnName& name = header_->columns.names[column_];
  const std::string label = header_->label(column_);
  // A stray cell must not disguise a column of spins, nor a stray fraction one of labels.
  const auto doubt = std::find_if(evidence_.begin(), evidence_.end(), [](const Evidence& evidence) {
    return evidence.contradicting > 0 && evidence.contradicting >= evidence.impossible;
  });
  for (const Evidence& evidence : evidence_) {
    if (evidence.contradicting + evidence.impossible > 0) continue;
    return detail::text(label, " is checked as ", evidence.meaning->title);
  }
  const Meaning& likeliest = *evidence_.front().meaning;
  // Only a spin, a tilt or an eccentricity could still change the orbit.
  const bool restates = likeliest.role != Role::kerr && evidence_.back().meaning->role != Role::e;
  if (restates && !name.unit.empty()) {
    return detail::text(label, " passes through unchecked, as its unit is not M");
  }
  if (doubt == evidence_.begin() ||
      (doubt != evidence_.end() && doubt->meaning->role == Role::kerr)) {
    throw InvalidInput(refusal(*doubt));
  }
  return detail::text(label, " cannot be ", likeliest.title, ", and passes through");
}

std::string ColumnCheck::refusal(const Evidence& evidence) const {
  const ColumnName& name = header_->columns.names[column_];
  const Role role = evidence.meaning->role;
  std::string remedy = role == Role::e && !header_->columns.p
                           ? "a radius means a circular orbit, so call it p if that is what it is"
                           : "correct one of them";
  if (role == Role::kerr && name.gives == nullptr) {
    remedy =
        evidence.meaning->member == &Orbit::a
            ? "if it is the spin in units of M, call it a"
            : "a tilt is read from a column x, the cosine of the inclination, so add or name that";
  }
  return detail::text(header_->label(column_), ' ', name.description(), ", but ", evidence.first,
                      "; ", remedy, ", or if the column is something else, pass it through with ",
                      header_->columns_flag(column_, "_"));
}

}  // namespace chebwave::cli
