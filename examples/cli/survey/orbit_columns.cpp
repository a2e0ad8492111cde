#include "cli/survey/orbit_columns.hpp"

#include <algorithm>
#include <tuple>

#include "cli/survey/written_number.hpp"

namespace chebwave::cli {
namespace {

void choose_unbound(OrbitColumns& columns) {
  const auto find = [&](Role role) {
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < columns.names.size(); ++i) {
      const ColumnName& name = columns.names[i];
      const bool suits =
          !name.loose && std::any_of(name.meanings.begin(), name.meanings.end(),
                                     [&](const Meaning* meaning) { return meaning->role == role; });
      if (suits && (!found || (name.unit.empty() && !columns.names[*found].unit.empty())))
        found = i;
    }
    return found;
  };
  for (const auto& [given, first, second] :
       {std::tuple(Given::v_and_b, Role::speed, Role::impact),
        std::tuple(Given::energy_and_momentum, Role::energy, Role::momentum)}) {
    if (!find(first) || !find(second)) continue;
    columns.given = given;
    columns.p = find(first);
    columns.e = find(second);
    return;
  }
}

}  // namespace

std::vector<std::size_t> OrbitColumns::used() const {
  std::vector<std::size_t> columns;
  for (const auto column : {p, e, radius}) {
    if (column) columns.push_back(*column);
  }
  std::sort(columns.begin(), columns.end());
  return columns;
}

bool OrbitColumns::fit(const Cells& row) const {
  return holds_number(row, p) || holds_number(row, radius);
}

OrbitColumns choose_columns(const Cells& names) {
  OrbitColumns columns;
  for (const std::string& name : names) columns.names.push_back(read_name(name));
  const auto best = [&](Role role, std::string_view usual_name) {
    // A capital E may be the energy, so any other name of the eccentricity comes before it.
    const auto rank = [&](std::size_t i) {
      const ColumnName& name = columns.names[i];
      return std::tuple{name.unit.empty(), name.meanings.size() == 1,
                        plain_name(names[i]) == usual_name};
    };
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const bool suits = columns.names[i].can_give_orbit() && columns.names[i].is(role);
      if (suits && (!found || rank(i) > rank(*found))) found = i;
    }
    return found;
  };
  const auto called = [&](std::optional<std::size_t> column, std::string_view name) {
    return column && plain_name(names[*column]) == name;
  };
  columns.p = best(Role::p, "p");
  columns.e = best(Role::e, "e");
  columns.radius = best(Role::radius, "radius");
  if (called(columns.radius, "radius")) {
    if (!called(columns.p, "p")) columns.p.reset();
    const bool may_be_energy = columns.e && columns.names[*columns.e].meanings.size() > 1;
    if (!called(columns.e, "e") || (may_be_energy && !columns.p)) columns.e.reset();
  } else if (columns.p && columns.e) {
    columns.radius.reset();
  } else {
    columns.p = columns.e = std::nullopt;
  }
  if (!columns.complete()) choose_unbound(columns);
  return columns;
}

bool holds_number(const Cells& row, std::optional<std::size_t> column) {
  return column && *column < row.size() && read_number(row[*column]).is_number();
}

}  // namespace chebwave::cli
