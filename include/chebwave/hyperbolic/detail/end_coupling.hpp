/// \file
/// What an end of the grid adds to the rates of its domain.
#pragma once

#include <optional>

#include "chebwave/hyperbolic/detail/edge_side.hpp"
#include "chebwave/hyperbolic/detail/wall.hpp"

namespace chebwave::detail {

/// What an outgoing end must know of the past, in case a wave that was leaving turns round.
template <class Scalar>
struct EndMemory {
  Column<Scalar> initial{};  // the fields, by column; empty before the first stage
  Column<Scalar> outward{};  // the projector on the waves that left, at the last stage when …
  int most_moving = 0;       // … no more than ever stood still
  bool turned = false;
};
template <class Scalar>
using EndMemories = std::array<EndMemory<Scalar>, 2>;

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
    if (wall_) wall_->count_conditions(side_.of(state.u, 0), {state, 0, 0});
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
  void finish(const Layout& nodes, const Real& t, const Scalar* u, const Scalar* slopes,
              Eigen::Index slope_pitch, const Scalar* corrections, Scalar* rates) {
    if (condition_->kind == EndKind::outgoing) hold_entering(nodes, u, rates);
    if (condition_->kind == EndKind::origin)
      take_limit(nodes, t, u, slopes, slope_pitch, corrections, rates);
  }

 private:
  [[nodiscard]] const char* name() const { return is_left_ ? "left" : "right"; }

  void renew(const Layout& nodes, const Values& u) {
    const auto [inside, strength] = side_.waves(*problem_, nodes, u);
    rule_ = Rule::from(inside, strength, is_left_);
    if (wall_) {
      const auto patch = nodes.patch(problem_->grid, side_.domain);
      wall_->follow(rule_, patch.scale(side_.node) * (patch.size - 1));
    }
    if (!condition_->parities.empty()) check_mirror();
  }

  Values at_wall(const Layout& nodes, const Stage<Real>& stage, const Instant<Scalar>& now,
                 const Values& inside) {
    if constexpr (Traits::quasilinear) renew(nodes, inside);
    if (starts_step_) wall_->begin_step(inside, stage, now);
    return wall_->solve(inside, stage, now,
                        [&](const Values& u) { return source(nodes, u, now.t); });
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
      if (problem_->varies()) restore_initial(u, rates);
    }
  }

  /// A wave that turns round would bring back the last value to leave. From then on the end node is
  /// drawn to its initial value, as fast as the step allows.
  void restore_initial(const Scalar* u, Scalar* rates) {
    if (memory_.initial.size() == 0) {
      memory_.outward = Column<Scalar>::Constant(side_.fields * side_.fields, Scalar{});
      memory_.initial.resize(values_.size());
      for (int n = 0; n < values_.size(); ++n)
        memory_.initial[n] = u[side_.first + n / batch_ * side_.pitch + n % batch_];
    }
    memory_.turned = memory_.turned || has_turned();
    if (!memory_.turned) return;
    const auto share =
        static_cast<Real>(penalty_share(problem_->grid.domain(side_.domain).degree()));
    for (Eigen::Index k = 0; k < batch_; ++k) {
      Values d = side_.of(u, k);
      for (int f = 0; f < side_.fields; ++f) d.data()[f] -= memory_.initial[f * batch_ + k];
      for (int f = 0; f < side_.fields; ++f) {
        rates[side_.first + f * side_.pitch + k] += share * rule_.penalty.times(f, d);
      }
    }
  }

  /// The trace of (entering now) · (leaving before) counts the waves that have turned.
  bool has_turned() {
    const bool all_move = rule_.entering + rule_.leaving >= memory_.most_moving;
    if (all_move) memory_.most_moving = rule_.entering + rule_.leaving;
    Scalar trace{};
    for (int f = 0; f < side_.fields; ++f) {
      for (int g = 0; g < side_.fields; ++g) {
        Scalar& before = memory_.outward[f * side_.fields + g];
        trace += rule_.inward(g, f) * before;
        if (all_move) before = rule_.outward(f, g);
      }
    }
    return magnitude(trace) > 0.5;
  }

  /// At an origin the source is that of the polynomial through the other nodes. For Φ/r, where Φ
  /// is a polynomial that vanishes there, this is l'Hôpital's rule.
  [[gnu::noinline]] void take_limit(const Layout& nodes, const Real& t, const Scalar* u,
                                    const Scalar* slopes, Eigen::Index slope_pitch,
                                    const Scalar* corrections, Scalar* rates) const {
    const auto patch = nodes.patch(problem_->grid, 0);
    for (Eigen::Index k = 0; k < batch_; ++k) {
      const auto principal = Layout::principal(problem_->equation, patch, 0, side_.of(u, k));
      const Values slope = gather(side_.fields, slopes + k, slope_pitch);
      Values rate = gather(side_.fields, corrections + k, batch_);
      for (int i = patch.size - 1; i > 0; --i) {
        const Real weight = (i % 2 == 1 ? 1 : -1) * (i + 1 == patch.size ? 1 : 2);
        const Values source = Traits::source(problem_->equation, patch.coefficients(i),
                                             side_.of(u, i * batch_ + k), t);
        for (int f = 0; f < side_.fields; ++f) rate.data()[f] += weight * source.data()[f];
      }
      for (int f = 0; f < side_.fields; ++f) {
        rates[f * side_.pitch + k] = rate.data()[f] - patch.scale(0) * principal.times(f, slope);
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
