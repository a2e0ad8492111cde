// Geodesics, spheroidal harmonics and radial solutions.
#include <algorithm>

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/kerr/radial_teukolsky.hpp"
#include "chebwave/kerr/trajectory.hpp"
#include "chebwave/schwarzschild/unbound_worldline.hpp"
#include "cli/unbound_orbit.hpp"
#include "python/core/orbit_jobs.hpp"

namespace chebwave::python {
namespace {

/// value(0) … value(count − 1), a stretch of them on each thread.
template <class Value>
auto evaluated(std::size_t count, const Turn& turn, Value value) {
  constexpr std::size_t stretch = 64;
  std::vector<decltype(value(0))> values(count);
  const auto stretches = static_cast<int>((count + stretch - 1) / stretch);
  detail::parallel_for(
      stretches, stretches > 1 ? turn.threads : 1,
      [&](int task) {
        const std::size_t first = stretch * static_cast<std::size_t>(task);
        for (std::size_t k = first; k < std::min(first + stretch, count); ++k) values[k] = value(k);
      },
      [] {});
  return values;
}

void add_radial(Row& row, const std::string& name, const RadialValue& at) {
  add_complex(add_complex(row, name.c_str(), at.value), (name + "_slope").c_str(), at.slope);
  row.add(name, at.error, "_relative_error");
}

}  // namespace

Job orbit_job(const Keywords& keywords) {
  return {[given = given_by(keywords)](Case numbers, const Turn& turn) {
    const cli::Orbit orbit = orbit_of(numbers, given);
    if (orbit.unbound()) {
      const auto report = solve(cli::UnboundOrbitRequest{orbit});
      turn.tables.totals().add("outcome", static_cast<int>(report.outcome)).add(report);
    } else {
      const auto report = solve(cli::OrbitRequest{orbit});
      const auto resonance = orbit.can_resonate()
                                 ? detail::resonance_at(report.omega_theta / report.omega_r)
                                 : std::nullopt;
      add_orbit(turn.tables.totals(), orbit, resonance).add(report);
    }
  }};
}

Job separatrix_job() {
  return {[](Case numbers, const Turn& turn) {
    turn.tables.totals().add("separatrix", separatrix(numbers[0], numbers[1], numbers[2]));
  }};
}

Job trajectory_job(const Keywords& keywords) {
  const bool by_mino_time = keywords.has("mino_time");
  const auto times = keywords.numbers(by_mino_time ? "mino_time" : "t");
  detail::require(!times.empty(), "give at least one time");
  return {[=, given = given_by(keywords)](Case numbers, const Turn& turn) {
    const cli::Orbit orbit = orbit_of(numbers, given);
    if (orbit.unbound()) {
      const UnboundWorldline path(cli::unbound_geodesic_of(orbit));
      const auto places =
          evaluated(times.size(), turn, [&](std::size_t k) { return path.position(times[k]); });
      turn.tables.totals().add(orbit);
      return turn.tables.rows("points", times.size(), [&](Row& row, std::size_t k) {
        row.add("t", times[k]).add("r", places[k].r).add("phi", places[k].phi);
      });
    }
    const KerrTrajectory path({orbit.a, orbit.p, orbit.e, orbit.x});
    const auto events = evaluated(times.size(), turn, [&](std::size_t k) {
      return by_mino_time ? path.at_mino_time(times[k]) : path.at_time(times[k]);
    });
    turn.tables.totals().add(orbit).add_spin(orbit);
    turn.tables.list("points", events, [](Row& row, const KerrEvent& at) {
      row.add("mino_time", at.mino_time).add("t", at.t).add("r", at.r);
      row.add("theta", at.theta).add("phi", at.phi);
    });
  }};
}

Job spheroidal_job(const Keywords& keywords) {
  const auto theta = keywords.numbers("theta");
  const auto phi = keywords.numbers("phi");
  detail::require(!theta.empty() || !keywords.has("theta"), "give at least one angle");
  detail::require(theta.size() == phi.size(), "theta and phi must be as many");
  for (const double angle : phi)
    detail::require(std::isfinite(angle), "phi is ", angle, " but must be finite");
  return {[=](Case numbers, const Turn& turn) {
    const SpheroidalHarmonic harmonic(whole_number("spin", numbers[0]),
                                      whole_number("l", numbers[1]), whole_number("m", numbers[2]),
                                      numbers[3]);
    Row& totals = turn.tables.totals().add("spin", numbers[0]).add("l", numbers[1]);
    totals.add("m", numbers[2]).add("c", numbers[3]).add("eigenvalue", harmonic.eigenvalue());
    const std::vector<double>& series = harmonic.coefficients();
    turn.tables.rows("coefficients", series.size(), [&](Row& row, std::size_t j) {
      row.add("j", static_cast<double>(j)).add("b", series[j]);
    });
    if (theta.empty()) return;
    const auto values = evaluated(theta.size(), turn, [&](std::size_t k) {
      return std::pair(harmonic(theta[k], phi[k]), harmonic.slope(theta[k], phi[k]));
    });
    turn.tables.rows("points", theta.size(), [&](Row& row, std::size_t k) {
      add_complex(row.add("theta", theta[k]).add("phi", phi[k]), "S", values[k].first);
      add_complex(row, "S_slope", values[k].second);
    });
  }};
}

Job radial_job(const Keywords& keywords) {
  const auto radii = keywords.numbers("r");
  detail::require(!radii.empty(), "give at least one radius");
  const auto [least, most] = std::minmax_element(radii.begin(), radii.end());
  return {[radii, least = *least, most = *most](Case numbers, const Turn& turn) {
    const TeukolskyMode mode{numbers[0], whole_number("spin", numbers[1]),
                             whole_number("l", numbers[2]), whole_number("m", numbers[3]),
                             numbers[4]};
    const RadialTeukolsky radial(mode, least, most);
    const auto values = evaluated(radii.size(), turn, [&](std::size_t k) {
      return std::pair(radial.in(radii[k]), radial.up(radii[k]));
    });
    Row& totals = turn.tables.totals().add("a", mode.a).add("spin", mode.spin).add("l", mode.l);
    totals.add("m", mode.m).add("omega", mode.omega).add("eigenvalue", radial.eigenvalue());
    turn.tables.rows("points", radii.size(), [&](Row& row, std::size_t k) {
      add_radial(row.add("r", radii[k]), "R_in", values[k].first);
      add_radial(row, "R_up", values[k].second);
    });
  }};
}

}  // namespace chebwave::python
