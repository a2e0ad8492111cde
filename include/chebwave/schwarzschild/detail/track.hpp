/// \file
/// A worldline, tabulated so that an evolution can read it at every stage.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

/// Taylor series of a Motion about knots, each of which holds as far as the next.
template <class Real>
struct Track {
  struct Knot {
    Real time;
    Motion<PathSeries<Real>> at;
  };

  /// The motion repeats after this much of t, with φ further by `advance`.
  struct Cycle {
    Real period;
    Real advance;
  };

  std::vector<Knot> knots;
  std::optional<Cycle> cycle{};  // if so, the knots cover the period about t = 0

  /// The first terms about any time.
  template <int Terms>
  [[nodiscard, gnu::always_inline]] Motion<Taylor<Real, Terms>> at(const Real& time) const {
    using std::round;
    const Real laps = cycle ? round(time / cycle->period) : Real(0);
    const Cycle passed = cycle ? Cycle{laps * cycle->period, laps * cycle->advance} : Cycle{};
    const Knot& knot = knots.data()[knot_before(time - passed.period)];
    const Real elapsed = time - passed.period - knot.time;
    return {knot.at.r.template about<Terms>(elapsed),
            knot.at.phi.template about<Terms>(elapsed) + passed.advance,
            knot.at.advanced.template about<Terms>(elapsed) + passed.period};
  }

  /// The index of the knot that covers a time.
  [[nodiscard]] std::ptrdiff_t knot_before(const Real& time) const {
    const auto is_past = [&](const Knot& next) { return next.time <= time; };
    return std::partition_point(knots.begin() + 1, knots.end(), is_past) - knots.begin() - 1;
  }

  /// At rest at any radius, even inside the horizon, from this advanced time and with it as clock.
  static Track resting(const Real& r, const Real& time, const Real& advanced) {
    return {{{time, {r, Real(0), {advanced, 1}}}}};
  }
};

/// How far the series of a knot hold to this relative accuracy.
template <class Real>
double reach(const Motion<PathSeries<Real>>& at, double accuracy) {
  const double length = accuracy * magnitude(at.r[0]);
  return std::min({reach(at.r, length), reach(at.phi, accuracy), reach(at.advanced, length)});
}

/// Knots from `from` to `until`, at most `longest(r)` apart, of a worldline with t as its clock.
/// Throws InvalidInput unless it is smooth, timelike and outside the horizon.
template <class Real, class Exact, class Longest>
Track<Real> tabulate(const Exact& position, const Real& from, const Real& until,
                     const Longest& longest) {
  constexpr std::size_t max_knots = 100000;
  Track<Real> track;
  for (Real t = from; track.knots.empty() || track.knots.back().time < until;) {
    const Position<PathSeries<Real>> at = position(t);
    check_timelike(t, at);
    require(track.knots.size() < max_knots, "the worldline is not smooth near t = ", t,
            ", or changes too often since t = ", from);
    track.knots.push_back({t, timed(at, t)});
    t += std::min(reach(track.knots.back().at, epsilon<Real>() / 16), longest(magnitude(at.r[0])));
  }
  return track;
}

}  // namespace chebwave::detail
