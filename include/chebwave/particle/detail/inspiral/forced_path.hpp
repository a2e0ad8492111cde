/// \file
/// The path of a charge under a force that is given, leg by leg, against its clock.
#pragma once

#include <mutex>

#include "chebwave/particle/detail/inspiral/forced_motion.hpp"
#include "chebwave/particle/detail/passage/course.hpp"
#include "chebwave/schwarzschild/detail/tangent_geodesic.hpp"

namespace chebwave::detail {

/// Its clock σ has dτ = r dσ, and is 0 at periapsis of the first geodesic. Over the legs before
/// that, the force rises from nothing. Before all legs and after them, the path is a geodesic.
class ForcedPath {
  using Series = PathSeries<double>;
  /// The path ends here.
  static constexpr double deepest = 1.3;

 public:
  /// No bound orbit comes this near.
  static constexpr double no_return = 3.9;

  using State = ChargeState;

  struct Knot {
    double clock;
    State state;
    Motion<Series> at;
  };

  ForcedPath(const Geodesic& orbit, double mass_ratio)
      : mass_ratio_(mass_ratio), start_{orbit.p / (1 + orbit.e),
                                        0,
                                        orbit.p / std::sqrt(orbit.p - 3 - square(orbit.e)),
                                        1,
                                        0,
                                        tortoise(orbit.p / (1 + orbit.e))} {}

  [[nodiscard]] const std::vector<Leg>& legs() const { return legs_; }
  /// How many of them come before σ = 0.
  [[nodiscard]] std::size_t past() const { return past_; }
  [[nodiscard]] double end() const { return legs_.empty() ? 0 : legs_.back().until; }
  [[nodiscard]] const State& last_state() const {
    return legs_.size() > past_ ? stretches_.back().end : start_;
  }

  /// Starts afresh with legs that end at σ = 0. They are followed backward, so as to arrive there.
  void set_past(std::vector<Leg> legs) {
    legs_ = std::move(legs);
    past_ = legs_.size();
    stretches_.assign(past_, {});
    for (std::size_t k = past_; k-- > 0;) {
      stretches_[k] = follow(legs_[k], k + 1 < past_ ? stretches_[k + 1].end : start_, -1);
      const State& then = stretches_[k].end;
      if (then.r < no_return || (k == 0 && !tangent_geodesic(then.r, then.radial, then.momentum)))
        throw RunFailure(
            "under this force, no bound orbit leads to that start; begin further from the "
            "separatrix, or lower the mass ratio");
    }
    before_.clear();
    after_.clear();
  }

  void push(const Leg& leg) {
    stretches_.push_back(follow(leg, last_state(), 1));
    legs_.push_back(leg);
    after_.clear();
  }
  void pop() {
    stretches_.pop_back();
    legs_.pop_back();
    after_.clear();
  }

  /// For a checkpoint. The path follows from its legs.
  template <class Archive>
  void serialize(Archive& archive) {
    std::vector<Leg> legs = legs_;
    archive(legs);
    if (!legs_.empty() || legs.empty()) return;
    const auto first =
        std::partition_point(legs.begin(), legs.end(), [](const Leg& leg) { return leg.from < 0; });
    set_past({legs.begin(), first});
    std::for_each(first, legs.end(), [&](const Leg& leg) { push(leg); });
  }

  [[nodiscard]] std::size_t leg_at(double clock) const {
    const auto is_past = [&](const Leg& leg) { return leg.until <= clock; };
    return static_cast<std::size_t>(std::partition_point(legs_.begin(), legs_.end() - 1, is_past) -
                                    legs_.begin());
  }

  [[nodiscard]] Motion<Taylor<double, 2>> place(double clock) const {
    const Knot knot = knot_at(clock);
    const double elapsed = clock - knot.clock;
    return {knot.at.r.about<2>(elapsed), knot.at.phi.about<2>(elapsed),
            knot.at.advanced.about<2>(elapsed)};
  }

  [[nodiscard]] std::optional<Geodesic> tangent(double clock) const {
    const auto at = place(clock);
    return tangent_geodesic(at.r[0], at.r[1] / at.r[0], at.r[0] * at.phi[1]);
  }

  /// Component c of the force that was found.
  [[nodiscard]] double found(std::size_t c, double clock) const {
    const Leg& leg = legs_[leg_at(clock)];
    return leg.read(leg.found[c], clock);
  }

  [[nodiscard]] double time(double clock) const {
    const auto at = place(clock);
    return at.r[0] > 2 ? at.advanced[0] - tortoise(at.r[0]) : HUGE_VAL;
  }

  /// Every term to full precision. At a joint, `leg` says which side is meant.
  [[nodiscard]] Knot exactly_at(double clock, std::optional<std::size_t> leg = {}) const {
    const Knot knot = knot_at(clock);
    const State state =
        expand(knot.clock, knot.state, leg_of(knot.clock)).after(clock - knot.clock);
    return {clock, state, expand(clock, state, leg ? &legs_[*leg] : leg_of(clock)).motion};
  }

  /// Knots that cover these times of the clock, as far as the path goes.
  [[nodiscard]] Track<double> track(double from, double until) const {
    Track<double> track;
    for (Knot knot = knot_at(from);;) {
      track.knots.push_back({knot.clock, knot.at});
      if (knot.clock > until) return track;
      const Knot next = knot_at(knot.clock, 1);
      if (next.clock == knot.clock) return track;
      knot = next;
    }
  }

  /// ⟨dτ/dt⟩ of the geodesic that it comes from.
  [[nodiscard]] double mean_charge() const {
    const Periods first(*tangent(legs_.front().from));
    return first.proper / first.time;
  }

  /// The path must outlive it. With `plunges`, it must end in the hole.
  [[nodiscard]] Course course(bool plunges) const {
    Course course{[this](double clock) { return place(clock); },
                  [this](double clock) { return exactly_at(clock).at; },
                  [this](double t) { return clock_at(t); },
                  [this](double from, double until) { return track(from, until); }};
    course.mean_charge = mean_charge();
    if (!plunges) return course;
    course.latest = knot_at(HUGE_VAL).clock;
    const auto passing = [&](double r) {
      return first_time(0, course.latest, [&](double clock) { return place(clock).r[0] <= r; });
    };
    course.swallowed = passing(safely_inside);
    course.light_ring = passing(3);
    return course;
  }

  [[nodiscard]] double clock_at(double t) const {
    constexpr double furthest = 1e6;  // of the clock, beyond the legs
    double reach = t < 0 ? -1 : 1;
    for (; t < 0 ? time(reach) > t : !(time(reach) >= t); reach *= 2)
      require(std::abs(reach) < end() + furthest, "the time ", t, " is too far from the inspiral");
    return first_time(std::min(reach, 0.0), std::max(reach, 0.0),
                      [&](double clock) { return time(clock) >= t; });
  }

  /// Newton's method on t(σ) doubles the number of its right terms at each pass.
  [[nodiscard]] Position<Series> series_in_time(double t) const {
    const Motion<Series> at = exactly_at(clock_at(t)).at;
    const Series elapsed =
        (at.advanced.derivative() - at.r.derivative() / metric_factor(at.r)).integral(0);
    const Series goal(0, 1);
    Series clock = goal / elapsed[1];
    for (int right = 2; right < path_terms; right *= 2)
      clock = clock - (elapsed(clock) - goal) / elapsed.derivative()(clock);
    return {at.r(clock), at.phi(clock)};
  }

  /// What was applied, by t, r and φ.
  [[nodiscard]] Force<> force_at(double t) const {
    require(t >= 0 && t <= time(end()), "the time is ", t, " but the force is known from 0 to ",
            time(end()));
    const double clock = clock_at(t);
    const Leg& leg = legs_[leg_at(clock)];
    const auto applied = [&](std::size_t c) { return leg.read(leg.applied[c], clock); };
    return {found(0, clock), applied(1), applied(2) + applied(1) / metric_factor(place(clock).r[0]),
            applied(3)};
  }

 private:
  /// The knots of a leg, and the state at which they arrive.
  struct Stretch {
    std::vector<Knot> knots;
    State end;
  };

  [[nodiscard]] Expansion expand(double clock, const State& from, const Leg* leg) const {
    return expand_motion(clock, from, leg, mass_ratio_, legs_.empty() ? 0 : legs_.front().from);
  }

  /// Forward (+1) or backward (−1), at even spacings. A path that falls into the hole stops there.
  [[nodiscard, gnu::noinline]] Stretch follow(const Leg& leg, State state, int arrow) const {
    constexpr double most_knots = 1000;
    Stretch stretch;
    const double goal = arrow > 0 ? leg.until : leg.from;
    for (double clock = arrow > 0 ? leg.from : leg.until;;) {
      const Expansion here = expand(clock, state, &leg);
      if (clock < leg.until) stretch.knots.push_back({clock, state, here.motion});
      if (clock == goal || state.r < deepest) break;
      const double parts = std::max(1.0, std::ceil(std::abs(goal - clock) / here.reach()));
      if (!(parts < most_knots && std::isfinite(here.motion.r[2])))
        throw RunFailure(text("the force has run away at r = ", state.r, "; lower the mass ratio"));
      const double next = parts == 1 ? goal : clock + (goal - clock) / parts;
      state = here.after(next - std::exchange(clock, next));
    }
    if (arrow < 0) std::reverse(stretch.knots.begin(), stretch.knots.end());
    stretch.end = state;
    return stretch;
  }

  [[nodiscard]] const Leg* leg_of(double clock) const {
    return legs_.empty() || clock < legs_.front().from || clock >= end() ? nullptr
                                                                         : &legs_[leg_at(clock)];
  }

  /// Adds a knot of the geodesic to `before_` or `after_`.
  void extend(std::vector<Knot>& knots, int arrow) const {
    const double edge = arrow > 0 || legs_.empty() ? end() : legs_.front().from;
    Knot next{edge, arrow > 0 ? last_state() : past_ > 0 ? stretches_[0].end : start_, {}};
    if (!knots.empty()) {
      const Knot& last = knots.back();
      const Expansion here = expand(last.clock, last.state, nullptr);
      if (!(last.state.r < 1e9)) throw RunFailure("the charge has escaped; lower the mass ratio");
      next.clock = last.clock + arrow * std::min(here.reach(), std::sqrt(last.state.r));
      next.state = here.after(next.clock - last.clock);
    }
    next.at = expand(next.clock, next.state, nullptr).motion;
    knots.push_back(next);
  }

  /// The knot that covers a time, or with `skip` = 1 the next one if there is one.
  [[nodiscard]] Knot knot_at(double clock, int skip = 0) const {
    const auto is_past = [&](const Knot& knot) { return knot.clock <= clock; };
    if (const Leg* leg = leg_of(clock)) {
      const auto& knots = stretches_[leg_at(clock)].knots;
      const auto found = std::partition_point(knots.begin(), knots.end(), is_past) - 1 + skip;
      return found != knots.end()             ? *found
             : knots.back().state.r < deepest ? knots.back()
                                              : knot_at(leg->until);
    }
    if (legs_.size() > past_ && last_state().r < deepest && clock >= end())
      return stretches_.back().knots.back();
    std::unique_lock lock(mutex_);
    if (clock >= end()) {
      while (after_.empty() || (is_past(after_.back()) && after_.back().state.r >= deepest))
        extend(after_, 1);
      return *std::min(std::partition_point(after_.begin(), after_.end(), is_past) - 1 + skip,
                       after_.end() - 1);
    }
    while (before_.empty() || !is_past(before_.back())) extend(before_, -1);
    const auto found =
        std::partition_point(before_.begin(), before_.end(), std::not_fn(is_past)) - skip;
    if (found != before_.begin()) return *found;
    const double edge = found->clock;
    lock.unlock();
    return knot_at(edge);
  }

  double mass_ratio_;
  State start_;
  std::vector<Leg> legs_;
  std::vector<Stretch> stretches_;
  std::size_t past_ = 0;
  mutable std::mutex mutex_;
  mutable std::vector<Knot> before_;  // the two geodesics, outward and as far as they were read
  mutable std::vector<Knot> after_;
};

}  // namespace chebwave::detail
