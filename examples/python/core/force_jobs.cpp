// The self-force, on any orbit or worldline.
#include <algorithm>

#include "chebwave/particle/encounter.hpp"
#include "python/core/orbit_jobs.hpp"

namespace chebwave::python {
namespace {

using ForcePoints = std::vector<ForcePoint<>>;

cli::PaperChanges paper_changes(const Keywords& keywords, const SelfForceOptions& options) {
  const bool is_paper = options.method == Method::paper;
  detail::require(!is_paper || !options.tolerance,
                  "tolerance is not for the paper's method; give degree and lmax");
  const auto allow = [&](const char* name, bool given) {
    detail::require(is_paper || !given, name,
                    " is a setting of method='paper'; add that, or give a tolerance");
  };
  for (const char* name : {"no_filter", "sudden_start", "no_tail_fit"})
    allow(name, keywords.flag(name));
  for (const char* name : {"degree", "domains", "derivative", "coupling", "step"})
    allow(name, keywords.has(name));
  for (const char* name : {"filter_cutoff", "filter_order", "filter_strength"}) {
    allow(name, keywords.has(name));
    detail::require(!keywords.has(name) || !keywords.flag("no_filter"), name,
                    " contradicts no_filter; leave one of them out");
  }
  if (!is_paper) return {};
  return {keywords.whole("degree"),
          keywords.whole("domains"),
          keywords.choice<std::size_t>("derivative", cli::derivative_names),
          keywords.choice<std::size_t>("coupling", cli::coupling_names),
          keywords.flag("no_filter"),
          keywords.whole("filter_cutoff"),
          keywords.real("filter_order"),
          keywords.real("filter_strength"),
          keywords.flag("sudden_start"),
          keywords.flag("no_tail_fit"),
          keywords.real("step")};
}

/// The points of the most general orbit in a call. A simpler orbit repeats its own to fill them.
struct PointGrid {
  std::size_t radial = 1;
  std::size_t polar = 1;

  [[nodiscard]] ForcePoints filled(const cli::Orbit& orbit, ForcePoints points) const {
    if (points.size() == radial * polar) return points;
    const std::size_t own_polar = orbit.tilted() ? polar : 1;
    ForcePoints all;
    for (std::size_t k = 0; k < radial * polar; ++k)
      all.push_back(points.at((orbit.e > 0 ? k / polar : 0) * own_polar + k % own_polar));
    return all;
  }
};

Row& add_balance(Row& row, const SelfForce<>& force) {
  row.add(force.flux, force.flux_error).add_carter(force);
  const auto laws = cli::balances(force);
  if (laws.empty()) return row;
  for (const cli::Balance& law : laws) row.add(std::string(law.name) + "_loss", law.loss);
  return row.add("balance_holds", laws[0].holds() && laws[1].holds() ? 1 : 0);
}

void add_points(Tables& tables, ForcePoints points, bool repeats, bool with_modes) {
  constexpr Force<> none{NAN, NAN, NAN, NAN};
  for (ForcePoint<>& point : points) {  // Orbits that scatter and plunge share their columns.
    point.conservative = point.conservative.value_or(none);
    point.dissipative = point.dissipative.value_or(none);
  }
  tables.list("points", points, [&](Row& row, const ForcePoint<>& point) {
    row.add(point).add_parts(point);
    if (repeats) {
      row.add(point.polar).add_parts(point.polar);
    } else {
      row.add("phi", point.chi);
    }
  });
  if (!with_modes) return;
  Table& modes = tables.start("modes", 0);
  for (std::size_t k = 0; k < points.size(); ++k) {
    for (std::size_t l = 0; l < points[k].modes.size(); ++l, ++modes.rows) {
      modes.add("point", static_cast<double>(k)).add("l", static_cast<double>(l));
      modes.add(points[k].modes[l]).keeps_names = false;
    }
  }
}

Job own_force_job(const Keywords& keywords, const SelfForceOptions& options, bool with_modes) {
  const OwnWorldline line{keywords.worldline(), keywords.real("period").value_or(0)};
  const cli::Times times = times_of(keywords);
  return {[=](Case /*none*/, const Turn& turn) {
    if (times.from && times.until) {
      cli::ForceHistoryReport history{
          self_force(line, {*times.from, *times.until}, in_turn(options, turn)), {}};
      add_verdict(turn.tables.totals(), history);
      return add_points(turn.tables, std::move(history.points), false, with_modes);
    }
    SelfForce<> force = self_force(line, in_turn(options, turn));
    add_verdict(add_balance(turn.tables.totals(), force), force);
    add_points(turn.tables, std::move(force.points), true, with_modes);
  }};
}

void require_circle(const cli::Orbit& orbit) {
  detail::require(orbit.e == 0 && !orbit.unbound() && !orbit.in_kerr(), "the orbit is ",
                  cli::describe(orbit),
                  ", but the paper's method needs a circle with a = 0 and x = 1");
}

}  // namespace

Job self_force_job(const Keywords& keywords, std::span<const Case> cases) {
  auto options = common_options<SelfForceOptions>(keywords);
  options.points = keywords.whole("points").value_or(options.points);
  options.polar_points = keywords.whole("polar_points").value_or(options.polar_points);
  detail::check(options);
  const cli::PaperChanges paper = paper_changes(keywords, options);
  const bool with_modes = keywords.flag("modes");
  if (keywords.has("worldline")) return own_force_job(keywords, options, with_modes);

  PointGrid grid;
  const cli::Given given = given_by(keywords);
  for (const Case numbers : cases) {
    const cli::Orbit orbit = orbit_of(numbers, given);
    if (options.method == Method::paper) require_circle(orbit);
    if (orbit.e > 0) grid.radial = static_cast<std::size_t>(options.points);
    if (orbit.tilted()) grid.polar = static_cast<std::size_t>(options.polar_points);
  }
  const cli::Times times = times_of(keywords);
  return job_on_orbits(keywords, [=](const cli::Orbit& orbit, const Turn& turn) {
    if (orbit.unbound()) {
      auto history =
          solve(cli::ForceHistoryRequest{orbit, times, in_turn(options, turn)}, turn.progress);
      add_verdict(add_orbit(turn.tables.totals(), orbit), history);
      return add_points(turn.tables, std::move(history.points), false, with_modes);
    }
    auto force = solve(cli::SelfForceRequest{orbit, in_turn(options, turn), paper}, turn.progress);
    add_verdict(add_balance(add_orbit(turn.tables.totals(), orbit), force), force);
    add_points(turn.tables, grid.filled(orbit, std::move(force.points)), true, with_modes);
  });
}

}  // namespace chebwave::python
