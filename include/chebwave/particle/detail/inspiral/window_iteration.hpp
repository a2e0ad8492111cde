/// \file
/// Finds the path whose own field drives it, one window of time after another.
///
/// A sweep follows the path under a trial force, evolves every l along it, and reads the force of
/// that field as the next trial. It gains a factor of ε or better.
#pragma once

#include "chebwave/particle/detail/inspiral/next_leg.hpp"
#include "chebwave/particle/detail/inspiral/own_field.hpp"

namespace chebwave::detail {

class WindowIteration {
  static constexpr int most_sweeps = 16;
  /// A trial force may differ from its field's by this share of the error.
  static constexpr double residual_share = 0.15;
  /// Likewise for what its series leaves out.
  static constexpr double series_share = 0.15;
  static constexpr double no_return = ForcedPath::no_return;

 public:
  WindowIteration(const Geodesic& orbit, double mass_ratio, double tolerance,
                  std::optional<int> lmax, int threads)
      : mass_ratio_(mass_ratio),
        tolerance_(tolerance),
        path_(std::make_shared<ForcedPath>(orbit, mass_ratio)),
        field_(tolerance, lmax, threads) {}

  [[nodiscard]] const std::shared_ptr<ForcedPath>& path() const { return path_; }
  [[nodiscard]] int lmax() const { return field_.lmax(); }
  /// The relative error of the force in each leg.
  [[nodiscard]] const std::vector<double>& errors() const { return errors_; }
  /// How many of the legs come before the plunge.
  [[nodiscard]] std::size_t bound_legs() const { return bound_legs_; }
  /// The clock at the end of what is no trial.
  [[nodiscard]] double settled() const {
    return errors_.empty() ? 0 : path_->legs()[errors_.size() - 1].until;
  }
  [[nodiscard]] bool swallowed() const { return path_->last_state().r < 2; }

  /// The largest force over the legs up to this one, for about two orbits.
  [[nodiscard]] Force<> scale_at(std::size_t leg) const {
    Force<> scale;
    for (std::size_t k = leg - std::min(leg, 2 * path_->past()); k <= leg; ++k)
      scale = largest([&](std::size_t c, double s) { return path_->legs()[k].found[c](s); }, scale);
    return scale;
  }

  /// Settles the past, at the first call, and one more leg at each later one.
  void advance(const Progress& pulse) {
    path_->legs().empty() ? settle_past(pulse) : settle_leg(pulse);
    if (!plunging_) bound_legs_ = errors_.size();
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(*path_, errors_, bound_legs_, plunging_, planned_radius_, leg_share_, field_);
  }

 private:
  /// In a plunge the legs are short, and the high derivatives of a long series would feed on
  /// themselves through the c_n.
  [[nodiscard]] int degree() const { return plunging_ ? 7 : 15; }

  void settle_leg(const Progress& pulse) {
    const std::size_t index = path_->legs().size();
    const Force<> scale = scale_at(index - 1);
    const auto joint = [&] { return next_joint(*path_, path_->end(), tolerance_, leg_share_); };
    // Few legs pass between the last whirl and the horizon, so the last ones are shorter.
    if (path_->place(joint()).r[0] < no_return) leg_share_ = std::min(leg_share_, 0.5);
    Leg leg = guess_leg(*path_, joint(), degree());
    double before = HUGE_VAL;
    for (int sweep = 1;; ++sweep) {
      path_->push(leg);
      path_->push(continuation(leg));
      fit_grids(leg);
      const auto reading =
          field_.sweep(*path_, {index, 1, degree(), path_->end()}, scale, sweep == 1, pulse);
      path_->pop();
      path_->pop();
      const Leg update = read_leg(leg, reading, 0);
      const double residual = distance(leg, update, reading.scale);
      const double series = series_error(update, reading.scale);
      const double error =
          reading.tail + reading.grids + series + OwnField::start_share * tolerance_;
      // The kinks of a poor trial roughen its field, so the series is judged only near the end.
      if (mass_ratio_ * residual < series && shortens(series, reading)) {
        field_.discard();
        leg = leg_with(leg.from, joint(), degree(), [&](std::size_t c, int /*node*/, double clock) {
          return update.read(update.found[c], clock);
        });
        continue;
      }
      const double allowed =
          residual_share * (plunging_ ? std::max(tolerance_, error) : tolerance_);
      const bool stalled = residual < error && residual > std::exchange(before, residual) / 2;
      if (residual > allowed && !stalled && sweep < most_sweeps) {
        leg = update;
        continue;
      }
      if (!plunging_ && error + residual > tolerance_ && sweep < most_sweeps &&
          field_.improve(reading, path_->course(false), orbit_from(leg.from))) {
        leg = update;
        continue;
      }
      // The trial is kept, and not its update: it is the one that made the fields.
      leg.found = update.found;
      path_->push(leg);
      field_.settle();
      errors_.push_back(error + residual);
      if (!plunging_ && series < series_share * tolerance_ / 100)
        leg_share_ = std::min(1.0, 1.3 * leg_share_);
      if (!plunging_) field_.improve(reading, path_->course(false), orbit_from(leg.until));
      return;
    }
  }

  /// The past is the last orbit before t = 0, over which the force is switched on. What is left of
  /// its residual is a jump in the acceleration, which matters ε times less.
  void settle_past(const Progress& pulse) {
    const double first = -orbit_from(0).until;
    std::vector<double> joints{first};
    while (joints.back() < 0) joints.push_back(next_joint(*path_, joints.back(), tolerance_, 1));
    const auto squeezed = [&](double joint) {
      return first * (joints.back() - joint) / (joints.back() - first);
    };
    std::vector<Leg> legs;
    for (std::size_t k = 1; k < joints.size(); ++k)
      legs.push_back({squeezed(joints[k - 1]), squeezed(joints[k])});
    legs.back().until = 0;
    for (int sweep = 1;; ++sweep) {
      path_->set_past(legs);
      path_->push(continuation(legs.back()));
      plan(first);
      const auto reading =
          field_.sweep(*path_, {0, legs.size(), degree(), path_->end()}, {}, true, pulse);
      path_->pop();
      std::vector<Leg> updates;
      double residual = 0;
      for (std::size_t k = 0; k < legs.size(); ++k) {
        legs[k].found = updates.emplace_back(read_leg(legs[k], reading, k)).found;
        residual = std::max(residual, mass_ratio_ * distance(legs[k], updates[k], reading.scale));
      }
      const double error =
          reading.tail + reading.grids + residual + OwnField::start_share * tolerance_;
      const bool again = sweep < most_sweeps && (sweep == 1 || error > tolerance_) &&
                         (field_.improve(reading, path_->course(false), orbit_from(first)) ||
                          sweep == 1 || residual > residual_share * tolerance_);
      if (again) {
        legs = updates;
        continue;
      }
      path_->set_past(legs);
      field_.settle();
      errors_.assign(legs.size(), error);
      return;
    }
  }

  /// The hole's ringing can be finer than the motion. Makes legs shorter if that would help.
  bool shortens(double series, const OwnField::Reading& reading) {
    constexpr double least_share = 0.05;
    const double allowed = std::max(series_share * tolerance_, (reading.tail + reading.grids) / 2);
    if (plunging_ || series <= allowed || leg_share_ <= least_share) return false;
    leg_share_ *= 0.65;
    return true;
  }

  /// A radial period of the tangent geodesic, or two turns, or until it plunges.
  [[nodiscard]] Interval orbit_from(double clock) const {
    const auto orbit = path_->tangent(clock);
    const double turns = 4 * pi<double>() * std::sqrt(orbit ? orbit->p : 6);
    Interval span{clock, clock + (orbit ? std::min(Periods(*orbit).clock, turns) : turns)};
    const Track<double> track = path_->track(span.from, span.until);
    for (const auto& knot : track.knots) {
      if (knot.at.r[0] < no_return) return {clock, std::max(clock, knot.time)};
    }
    return span;
  }

  void plan(double clock) {
    const Course course = path_->course(plunging_);
    const Interval span = plunging_ ? Interval{clock, *course.swallowed} : orbit_from(clock);
    field_.plan(course, span);
    planned_radius_ = scales_near(course, span).r_min;
  }

  /// The grids of a bound orbit scale with the radius, but their errors grow with the speed; and
  /// they end at the horizon, so they cannot follow a trial that plunges.
  void fit_grids(const Leg& leg) {
    constexpr double shrunk = 0.8;
    if (plunging_) return;
    const Track<double> track = path_->track(leg.from, path_->end());
    const double r = scales_of(track, leg.from, path_->end()).r_min;
    plunging_ = r < no_return;
    if (plunging_ || r < shrunk * planned_radius_ || !field_.clocks_run_on(track)) plan(leg.from);
  }

  /// The same times with the force that was read there, as the `index`-th leg of a window.
  [[nodiscard]] Leg read_leg(const Leg& leg, const OwnField::Reading& reading,
                             std::size_t index) const {
    const Force<>* forces = &reading.forces[index * static_cast<std::size_t>(degree() + 1)];
    return leg_with(leg.from, leg.until, degree(), [&](std::size_t c, int node, double /*clock*/) {
      return forces[node].*Force<>::components[c];
    });
  }

  /// The largest of size(c, s) over the nodes of a leg.
  template <class Size>
  [[nodiscard]] Force<> largest(Size size, Force<> sizes = {}) const {
    for (std::size_t c = 0; c < 4; ++c) {
      double& most = sizes.*sizes.components[c];
      for (int i = 0; i <= degree(); ++i)
        most = std::max(most, std::abs(size(c, lobatto_node(i, degree()))));
    }
    return sizes;
  }

  static double relative(const Force<>& sizes, const Force<>& scale) {
    double worst = 0;
    for (const auto c : Force<>::components)
      worst = std::max(worst, sizes.*c / (scale.*c + 1e-300));
    return worst;
  }

  [[nodiscard]] double distance(const Leg& a, const Leg& b, const Force<>& scale) const {
    return relative(largest([&](std::size_t c, double s) {
                      return c == 0 ? 0 : a.applied[c](s) - b.applied[c](s);
                    }),
                    scale);
  }

  [[nodiscard]] double series_error(const Leg& leg, const Force<>& scale) const {
    return relative(largest([&](std::size_t c, double /*s*/) { return leg.found[c].tail(); }),
                    scale);
  }

  double mass_ratio_;
  double tolerance_;
  std::shared_ptr<ForcedPath> path_;
  OwnField field_;
  std::vector<double> errors_;
  std::size_t bound_legs_ = 0;
  bool plunging_ = false;
  double leg_share_ = 1;       // of the length that the motion allows
  double planned_radius_ = 0;  // the periapsis that the grids were made for
};

}  // namespace chebwave::detail
