#include "cli/survey/record.hpp"

#include <algorithm>

#include "chebwave/core/errors.hpp"
#include "cli/numbers.hpp"
#include "cli/survey/cells.hpp"

namespace chebwave::cli {

std::string Record::line() const {
  std::string text = orbit.unbound() ? names_of(orbit.given)[0] + std::string("\t") : "";
  text += shortest(orbit.p) + '\t' + shortest(orbit.e) + '\t';
  if (orbit.in_kerr()) text += shortest(orbit.a) + '\t' + shortest(orbit.x) + '\t';
  text += status;
  for (const std::string& row : rows) text += '\t' + row;
  return text;
}

std::optional<Record> Record::parse(std::string_view line) {
  auto fields = split(line, "\t");
  Given given = Given::p_and_e;
  for (const Given unbound : {Given::v_and_b, Given::energy_and_momentum}) {
    if (!fields.empty() && fields[0] == names_of(unbound)[0]) given = unbound;
  }
  if (given != Given::p_and_e) fields.erase(fields.begin());
  if (fields.size() < 3) return std::nullopt;
  const auto p = to_number(fields[0]);
  const auto e = to_number(fields[1]);
  if (!p || !e) return std::nullopt;
  Orbit orbit{*p, *e};
  if (const auto a = to_number(fields[2])) {
    const auto x = fields.size() < 5 ? std::nullopt : to_number(fields[3]);
    if (!x) return std::nullopt;
    orbit = {*p, *e, *a, *x};
    fields.erase(fields.begin() + 2, fields.begin() + 4);
  }
  orbit.given = given;
  const std::string status(fields[2]);
  // These texts go into the output without quotes.
  const auto is_numbers = [](std::string_view row) {
    return row.find_first_not_of("0123456789+-.e,infa") == std::string_view::npos;
  };
  const bool sound =
      fields.size() == 3
          ? status.starts_with("failed: ") && status.find_first_of(",;\"\r") == status.npos
          : is_among(status, "ok unconverged") &&
                std::all_of(fields.begin() + 3, fields.end(), is_numbers);
  if (!sound) return std::nullopt;
  return Record{.orbit = orbit, .status = status, .rows = {fields.begin() + 3, fields.end()}};
}

Record compute_record(const Compute& compute, const Orbit& orbit, int threads) {
  Record record{.orbit = orbit, .status = {}, .rows = {}};
  try {
    const OrbitResult outcome = compute(orbit, threads);
    record.status = outcome.converged ? "ok" : "unconverged";
    for (const auto& row : outcome.rows) record.rows.push_back(comma_separated(row));
  } catch (const InvalidInput& refusal) {
    record.status = failure_status(refusal.what());
  } catch (const RunFailure& failure) {
    record.status = failure_status(failure.what());
  }
  return record;
}

std::string failure_status(std::string_view reason) {
  std::string status = "failed: ";
  for (const char c : reason) {
    const bool awkward = std::string_view(",;\"#\t\r\n").find(c) != std::string_view::npos;
    if (c == ';') status += status.ends_with(' ') ? "-" : " -";
    if (!awkward && c != ' ') {
      status += c;
    } else if (!status.ends_with(' ')) {
      status += ' ';
    }
  }
  return status;
}

}  // namespace chebwave::cli
