/// \file
/// What an end of the grid adds to the rates of its domain.
#pragma once

#include <optional>

#include "chebwave/hyperbolic/detail/end_memory.hpp"
#include "chebwave/hyperbolic/detail/wall.hpp"

namespace chebwave::detail {

/// An end that is not periodic. Each kind but Outgoing finds values that stand in for the missing
/// neighbour, and takes the penalty of an interface toward them.
template <class Equation, class Grid>
class EndCoupling {
  using Layout = Nodes<Equation, Grid>;
  using Traits = typename Layout::Traits;
  using Real = typename Layout::Real;
  using Scalar = typename Layout::Scalar;
  using Values = typename Layout::Values;
  using Rule = EndRule<typename Layout::Operator, Real>;
  static constexpr int count = Layout::fields;

 public:
  EndCoupling(const Problem<Equation, Grid>& problem, bool is_left, Eigen::Index batch, int terms)
      : problem_(&problem),
        condition_(&problem.conditions.ends[is_left ? 0 : 1]),
        is_left_(is_left),
        batch_(batch),
        side_(EdgeSide<count>::of_domain(problem.rows, is_left ? 0 : problem.grid.size() - 1,
                                         !is_left, batch)),
        values_(side_.fields * batch) {
    if (condition_->kind == EndKind::relation)
      wall_.emplace(*condition_, name(), side_.fields, batch, terms);
  }

  /// Renews the rule after the nodes have moved.
  void follow(const Layout& nodes) {
    if constexpr (!Traits::quasilinear) renew(nodes, {});
  }

  /// Throws unless this end suits an equation whose waves never change.
  void check(const Layout& nodes, const StateView<Scalar>& state) {
    follow(nodes);
    if (wall_) {
      wall_->require_entering(rule_.entering,
                              wall_->conditions(side_.of(state.u, 0), {state, 0, 0}));
    }
  }

  void begin_step() { starts_step_ = true; }

  /// Writes the correction. `given` holds the values of a prescribed end.
  [[gnu::noinline]] void couple(const Layout& nodes, const Stage<Real>& stage,
                                const StateView<Scalar>& state, const Scalar* given,
                                Scalar* corrections) {
    for (int k = 0; k < batch_; ++k) {
      const Values inside = side_.of(state.u, k);
      Values d = wall_ ? at_wall(nodes, stage, {state, stage.time, k}, inside)
                 : condition_->kind == EndKind::prescribed ? gather(side_.fields, given + k, batch_)
                                                           : mirrored(inside);
      if constexpr (Traits::quasilinear) {
        if (!wall_) renew(nodes, mean(inside, d));
      }
      const Values outside = d;
      for (int f = 0; f < side_.fields; ++f) d.data()[f] = inside.data()[f] - outside.data()[f];
      for (int f = 0; f < side_.fields; ++f) {
        corrections[side_.correction + f * batch_ + k] = rule_.penalty.times(f, d);
        if constexpr (Traits::has_variables) {
          values_[f * batch_ + k] = inside.data()[f] - rule_.inward.times(f, d);
        }
      }
      if (wall_ && wall_->steers()) steer(nodes, stage.time, inside, outside, corrections + k);
    }
    starts_step_ = false;
  }

  [[nodiscard]] bool takes_penalty() const { return condition_->kind != EndKind::outgoing; }
  /// The fields at the end with the entering waves that couple() asked for, if it is in use.
  [[nodiscard]] const Scalar* values() const { return takes_penalty() ? values_.data() : nullptr; }
  EndMemory<Scalar>& memory() { return memory_; }

  /// Changes the rates of the end node, once its domain has them.
  void finish(const Layout& nodes, const Scalar* u, Scalar* rates) {
    if (condition_->kind == EndKind::outgoing) hold_entering(nodes, u, rates);
  }

 private:
  [[nodiscard]] const char* name() const { return is_left_ ? "left" : "right"; }

  void renew(const Layout& nodes, const Values& u, double slow = 0) {
    const auto [inside, strength] = side_.waves(*problem_, nodes, u, slow);
    rule_ = Rule::from(inside, strength, is_left_);
    if (wall_) {
      const auto patch = nodes.patch(problem_->grid, side_.domain);
      wall_->follow(rule_, patch.scale(side_.node) * (patch.size - 1));
    }
    if (!condition_->parities.empty()) check_mirror();
  }

  Values at_wall(const Layout& nodes, const Stage<Real>& stage, const Instant<Scalar>& now,
                 const Values& inside) {
    bool has_drift = false;
    if constexpr (Traits::quasilinear) {
      // A wave that moves with the wall, as entropy does, seems to enter by as much as the fields
      // miss the condition. So it is left out, and must then stand still in the state at the wall.
      renew(nodes, inside);
      has_drift = rule_.entering > wall_->conditions(inside, now);
      if (has_drift) renew(nodes, inside, rule_.fastest / 5);
    }
    if (starts_step_) wall_->begin_step(inside, stage, now);
    Values met =
        wall_->solve(inside, stage, now, [&](const Values& u) { return source(nodes, u, now.t); });
    if (has_drift) {
      const double slow = std::cbrt(epsilon<Real>()) * rule_.fastest;
      const Waves waves = side_.waves(*problem_, nodes, met, slow).first.waves;
      wall_->require_entering(is_left_ ? waves.rightward : waves.leftward, rule_.entering);
    }
    return met;
  }

  [[nodiscard]] Values source(const Layout& nodes, const Values& u, const Real& t) const {
    const auto patch = nodes.patch(problem_->grid, side_.domain);
    return Traits::source(problem_->equation, patch.coefficients(side_.node), u, t);
  }

  void steer(const Layout& nodes, const Real& t, const Values& inside, const Values& outside,
             Scalar* corrections) const {
    const Values before = source(nodes, inside, t);
    const Values after = source(nodes, outside, t);
    for (int f = 0; f < side_.fields; ++f) {
      if (!wall_->travels(f))
        corrections[side_.correction + f * batch_] += after.data()[f] - before.data()[f];
    }
  }

  [[nodiscard]] Values mirrored(Values u) const {
    for (int f = 0; f < side_.fields; ++f) {
      if (condition_->parities.data()[f] == Parity::odd) u.data()[f] = -u.data()[f];
    }
    return u;
  }

  /// The image solves the equation only if the principal part joins even fields to odd ones alone.
  void check_mirror() const {
    const Parity* parity = condition_->parities.data();
    for (int f = 0; f < side_.fields; ++f) {
      for (int g = 0; g < side_.fields; ++g) {
        if (parity[f] != parity[g] || !(magnitude(rule_.principal(f, g)) > 1e-10 * rule_.fastest))
          continue;
        throw BadState(
            text("the ", name(), " end is no mirror of this equation: the rate of field ", f,
                 " holds the slope of field ", g, ", of the same parity; change the parities, ",
                 "or write the wall as a Relation"));
      }
    }
  }

  /// Cancels the rate of the characteristic fields that enter (Bjørhus, 1995). Only the end node
  /// changes: spread like a penalty, this would be unstable where the speed varies.
  void hold_entering(const Layout& nodes, const Scalar* u, Scalar* rates) {
    const auto hold = [&, end = side_](Eigen::Index k) CHEBWAVE_INLINE {
      const Values rate = end.of(rates, k);
      for (int f = 0; f < end.fields; ++f)
        rates[end.first + f * end.pitch + k] -= rule_.inward.times(f, rate);
    };
    if constexpr (Traits::quasilinear) {
      for (Eigen::Index k = 0; k < batch_; ++k) {
        renew(nodes, side_.of(u, k));
        hold(k);
      }
    } else {
      if (rule_.entering > 0) for_each_column<Scalar>(batch_, hold);
      if (problem_->varies()) {
        memory_.restore(side_, rule_, problem_->grid.domain(side_.domain).degree(), batch_, u,
                        rates);
      }
    }
  }

  const Problem<Equation, Grid>* problem_;
  const EndCondition<count, Scalar>* condition_;
  bool is_left_;
  Eigen::Index batch_;
  EdgeSide<count> side_;
  Rule rule_;
  std::optional<Wall<count, Scalar>> wall_;
  bool starts_step_ = true;
  Column<Scalar> values_;
  EndMemory<Scalar> memory_;
};

}  // namespace chebwave::detail
