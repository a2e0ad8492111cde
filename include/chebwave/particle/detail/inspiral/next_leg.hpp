/// \file
/// How long the next leg of a path should be, and a guess of its force.
#pragma once

#include "chebwave/particle/detail/inspiral/forced_path.hpp"

namespace chebwave::detail {

/// A leg on which the trial force is the polynomial through force(c, node, clock).
template <class Function>
Leg leg_with(double from, double until, int degree, Function force) {
  Leg leg{from, until};
  for (std::size_t c = 0; c < 4; ++c) {
    std::vector<double> values;
    for (int i = 0; i <= degree; ++i)
      values.push_back(force(c, i, leg.clock_at(lobatto_node(i, degree))));
    leg.found[c] = leg.applied[c] = ChebyshevSeries::through(values);
  }
  return leg;
}

/// A leg spans a fixed share of the way to the nearest singularity of the motion, in complex time,
/// and at most a third of a turn; or the `share` of that. The last one ends just inside the
/// horizon.
inline double next_joint(const ForcedPath& path, double clock, double tolerance, double share) {
  constexpr double last_radius = 1.9;
  constexpr double stride = 0.25;
  const double reaches = 6 * std::pow(tolerance / 1e-5, 1.0 / 16);
  for (double left = share * reaches; left > 0; left -= stride) {
    const Motion<PathSeries<double>> at = path.exactly_at(clock).at;
    if (at.r[0] < last_radius) break;
    clock += std::min(left, stride) *
             std::min(reach(at, epsilon<double>() / 4), 2.1 * std::sqrt(at.r[0]) / reaches);
  }
  return clock;
}

/// The first few terms of a leg's force, continued for long enough to read the field at its end.
inline Leg continuation(const Leg& last) {
  constexpr int terms = 5;
  return leg_with(last.until, last.until + (last.until - last.from) / 5, terms - 1,
                  [&](std::size_t c, int /*node*/, double clock) {
                    return last.read(last.applied[c],
                                     Taylor<double, terms>(last.until, 1))(clock - last.until);
                  });
}

/// The time that is one radial period before another, by the period that the orbit had then.
inline std::optional<double> period_before(const ForcedPath& path, double clock) {
  double earlier = std::min(clock, path.end());
  for (int pass = 0; pass < 6; ++pass) {
    const auto orbit = path.tangent(earlier);
    if (!orbit) return std::nullopt;
    earlier = clock - Periods(*orbit).clock;
    if (earlier < 1.01 * path.legs().front().from || earlier > path.end()) return std::nullopt;
  }
  return earlier;
}

/// The force at one phase changes smoothly from period to period, so the last three foretell it to
/// about ε³, and one sweep can be enough. Otherwise it is that of the last period, or a straight
/// line, moved to meet the present force.
inline Leg guess_leg(const ForcedPath& path, double until, int degree) {
  const double from = path.end();
  const Leg span{from, until};
  std::vector<std::vector<double>> earlier;  // by period, and then by node
  for (bool known = true; known && earlier.size() < 3;) {
    std::vector<double> clocks;
    for (int i = 0; i <= degree && known; ++i) {
      const auto clock =
          period_before(path, earlier.empty() ? span.clock_at(lobatto_node(i, degree))
                                              : earlier.back().data()[i]);
      known = clock && (earlier.empty() || *clock >= 0);
      clocks.push_back(clock.value_or(0));
    }
    if (known) earlier.push_back(clocks);
  }
  const Leg& last = path.legs().back();
  return leg_with(from, until, degree, [&](std::size_t c, int node, double clock) {
    const auto before = [&](std::size_t periods, int i) {
      return path.found(c, earlier[periods - 1].data()[i]);
    };
    if (earlier.size() == 3) return 3 * (before(1, node) - before(2, node)) + before(3, node);
    const auto now = last.read(last.found[c], Taylor<double, 2>(from, 1));
    return earlier.empty() ? now(clock - from) : now[0] + before(1, node) - before(1, 0);
  });
}

}  // namespace chebwave::detail
