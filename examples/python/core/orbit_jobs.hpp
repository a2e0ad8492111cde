/// \file
/// What the jobs that take an orbit share.
#pragma once

#include <unistd.h>

#include "cli/names.hpp"
#include "cli/numbers.hpp"
#include "cli/solvers.hpp"
#include "python/core/job.hpp"

namespace chebwave::python {

/// Reads whichever of the common options these have.
template <class Options>
Options common_options(const Keywords& keywords, Options options = {}) {
  options.tolerance = keywords.real("tolerance");
  if constexpr (requires { options.lmax; }) options.lmax = keywords.whole("lmax");
  if constexpr (requires { options.field; }) {
    if (const auto field = keywords.choice<Field>("field", cli::field_names))
      options.field = *field;
  }
  if constexpr (requires { options.method = Method::automatic; }) {
    constexpr std::size_t methods = std::is_same_v<Options, SelfForceOptions> ? 4 : 3;
    options.method = keywords.choice<Method>("method", std::span(cli::method_names).first(methods))
                         .value_or(Method::automatic);
  }
  return options;
}

/// The same options, with the threads and the progress of a turn.
template <class Options>
Options in_turn(Options options, const Turn& turn) {
  options.threads = turn.threads;
  options.progress = turn.progress;
  return options;
}

inline cli::Times times_of(const Keywords& keywords) {
  return {keywords.real("from_"), keywords.real("until")};
}

/// Adds the numbers that gave an orbit, and the resonance of a bound one; 0 and 0 if it has none.
inline Row& add_orbit(Row& row, const cli::Orbit& orbit, std::optional<Resonance> resonance) {
  if (orbit.unbound()) return row.add(orbit);
  const auto [k, n] = resonance.value_or(Resonance{});
  return row.add(orbit).add_spin(orbit).add("resonance_k", k).add("resonance_n", n);
}

inline Row& add_orbit(Row& row, const cli::Orbit& orbit) {
  return add_orbit(row, orbit, cli::resonance_of(orbit));
}

/// `solve(orbit, turn)` for each orbit, the dearest first.
template <class Solve>
Job job_on_orbits(const Keywords& keywords, Solve solve) {
  const cli::Given given = given_by(keywords);
  return {[=](Case numbers, const Turn& turn) { solve(orbit_of(numbers, given), turn); },
          [=](Case numbers) { return cli::cost_of(orbit_of(numbers, given)); }};
}

/// Why waves of so many samples, one for each case, do not fit; empty if they do.
inline std::string lack_of_memory(double samples, std::size_t cases) {
  constexpr double bytes_a_sample = 2 * 3 * sizeof(double);  // they are copied once
  const double needed = samples * static_cast<double>(cases) * bytes_a_sample;
  const double memory =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (needed <= memory / 2) return {};
  return detail::text("about ", cli::scientific(samples * static_cast<double>(cases), 2),
                      " samples of a wave need ", cli::scientific(needed / 1e6, 2),
                      " MB, which is over half of the memory; ask for fewer, or let the "
                      "chebwave command write them to a file");
}

/// A user's function as a Worldline. Without a period it is taken not to repeat.
struct OwnWorldline {
  Path path;
  double cycle = 0;

  [[nodiscard]] double period() const { return cycle; }
  template <int Terms>
  [[nodiscard]] Position<Taylor<double, Terms>> position(const Taylor<double, Terms>& t) const {
    const auto [r, phi] = path(Series(t));
    return {Taylor<double, Terms>(r), Taylor<double, Terms>(phi)};
  }
};

}  // namespace chebwave::python
