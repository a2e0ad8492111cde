/// \file
/// What the edges add to the rates of the domains beside them.
#pragma once

#include <vector>

#include "chebwave/hyperbolic/detail/end_coupling.hpp"

namespace chebwave::detail {

/// Turns the values at both sides of each edge into a correction for each end of each domain.
template <class Equation, class Grid>
class EdgeCoupling {
  using Layout = Nodes<Equation, Grid>;
  using Traits = typename Layout::Traits;
  using Real = typename Layout::Real;
  using Scalar = typename Layout::Scalar;
  using Values = typename Layout::Values;
  using Rule = EdgeRule<typename Layout::Operator, Real>;
  using Side = EdgeSide<Layout::fields>;

 public:
  /// The problem must outlive this. `terms` is the length of the Taylor series of the edge data.
  EdgeCoupling(const Problem<Equation, Grid>& problem, const Layout& nodes, Eigen::Index batch,
               int terms)
      : problem_(&problem),
        fields_(problem.rows.fields),
        batch_(batch),
        data_(problem.conditions.sources, terms, fields_, batch),
        corrections_(Column<Scalar>::Zero(2 * fields_ * batch * problem.grid.size())) {
    const int domains = problem.grid.size();
    for (int e = problem.rows.periodic ? 0 : 1; e < domains;
         ++e) {  // a ring's last edge is its first
      links_.push_back({static_cast<std::size_t>(e),
                        Side::of_domain(problem.rows, (e > 0 ? e : domains) - 1, true, batch),
                        Side::of_domain(problem.rows, e, false, batch)});
    }
    for (const bool is_left : {true, false}) {
      if (!problem.rows.periodic) ends_.emplace_back(problem, is_left, batch, terms);
    }
    if constexpr (!Traits::follows_state) follow(nodes);
  }

  /// Renews the penalties after the nodes have moved.
  void follow(const Layout& nodes) {
    if constexpr (!Traits::quasilinear) {
      only_penalties_ = true;
      for (Link& link : links_) {
        link.rule = rule_for(nodes, link, {});
        only_penalties_ =
            only_penalties_ && !link.rule.acts_on_rates && !problem_->conditions.sources[link.edge];
      }
    }
    for (auto& end : ends_) end.follow(nodes);
  }

  /// Expands the edge data over the step that starts at t.
  void begin_step(const Real& t, const Real& step) {
    data_.expand(problem_->conditions.sources, t, step);
    for (auto& end : ends_) end.begin_step();
  }

  /// Finds the corrections for a state.
  void couple(const Layout& nodes, const Stage<Real>& stage, const StateView<Scalar>& state) {
    if (vectorised<Scalar> && !Traits::quasilinear && batch_ == 1) {
      couple_columns(nodes, stage, state, Width<1>{});
    } else {
      couple_columns(nodes, stage, state, batch_);
    }
    const auto& sources = problem_->conditions.sources;
    for (std::size_t n = 0; n < ends_.size(); ++n) {
      if (!ends_[n].takes_penalty()) continue;
      const Scalar* given = data_.at(sources, n * (sources.size() - 1), stage, state);
      ends_[n].couple(nodes, stage, state, given, corrections_.data());
    }
  }

  /// What the left end of a domain adds to its rates, field by field, and then the right end.
  [[nodiscard]] const Scalar* corrections(int d) const {
    return corrections_.data() + 2 * d * fields_ * batch_;
  }

  /// The left end and the right, or none on a ring.
  std::vector<EndCoupling<Equation, Grid>>& ends() { return ends_; }

 private:
  /// An interface.
  struct Link {
    std::size_t edge;
    Side left;
    Side right;
    Rule rule{};  // unless it depends on u
  };

  [[nodiscard]] Rule rule_for(const Layout& nodes, const Link& link, const Values& u) const {
    const auto [on_left, left_strength] = link.left.waves(*problem_, nodes, u);
    const auto [on_right, right_strength] = link.right.waves(*problem_, nodes, u);
    constexpr bool may_differ = !Traits::diagonal && !Traits::constant;
    return Rule::template between<may_differ>(on_left, on_right, left_strength, right_strength,
                                              problem_->conditions.options);
  }

  template <class Batch>
  void couple_columns(const Layout& nodes, const Stage<Real>& stage, const StateView<Scalar>& state,
                      Batch batch) {
    const Scalar* u = state.u;
    const auto& sources = problem_->conditions.sources;
    if constexpr (std::is_same_v<Batch, Width<1>> && !Traits::quasilinear) {
      if (only_penalties_) return penalise_all(u);
    }
    for (const Link& link : links_) {
      const Scalar* data = data_.at(sources, link.edge, stage, state);
      const auto join = [&](const Rule& rule, Eigen::Index first, Eigen::Index count)
                            CHEBWAVE_INLINE {
                              penalise(link, rule, u, data, batch, first, count);
                              if (!rule.acts_on_rates) return;
                              if (sources[link.edge].of_state)
                                require_no_standing_jump(link, rule, data, first, count);
                              average(nodes, link, rule, stage.time, u, data, batch, first, count);
                            };
      if constexpr (Traits::quasilinear) {
        for (Eigen::Index k = 0; k < batch; ++k) {
          join(rule_for(nodes, link, mean(link.left.of(u, k), link.right.of(u, k))), k, 1);
        }
      } else {
        join(link.rule, 0, batch);
      }
    }
  }

  /// Averaging needs the rate of the jump, which is not known if the jump depends on the state.
  [[gnu::noinline]] void require_no_standing_jump(const Link& link, const Rule& rule,
                                                  const Scalar* jump, Eigen::Index first,
                                                  Eigen::Index count) const {
    for (Eigen::Index k = first; k < first + count; ++k) {
      const Values values = gather(fields_, jump + k, batch_);
      double size = 0;
      double standing = 0;
      for (int f = 0; f < fields_; ++f) {
        size += magnitude(values.data()[f]);
        standing += magnitude(rule.on_rates.times(f, values));
      }
      require(
          !(standing > std::sqrt(epsilon<Real>()) * size), "the jump at edge ", link.edge,
          " depends on the state and holds a field of zero speed; that needs Coupling::penalty");
    }
  }

  /// The penalties on a single column, where no interface has a jump or a field of zero speed.
  void penalise_all(const Scalar* __restrict u) {
    Scalar* __restrict out = corrections_.data();
    for (const Link& link : links_) {
      const Values left = link.left.of(u, 0);
      Values d = link.right.of(u, 0);
      for (int f = 0; f < fields_; ++f) d.data()[f] -= left.data()[f];
      for (int f = 0; f < fields_; ++f) {
        out[link.left.correction + f] = link.rule.left.times(f, d);
        out[link.right.correction + f] = link.rule.right.times(f, d);
      }
    }
  }

  /// The penalties on `count` columns of an interface.
  [[gnu::always_inline]] void penalise(const Link& link, const Rule& rule, const Scalar* u,
                                       const Scalar* jump, Eigen::Index batch, Eigen::Index first,
                                       Eigen::Index count) {
    const Side left = link.left;
    const Side right = link.right;
    Scalar* __restrict out = corrections_.data();
    for_each_column<Scalar>(count, [&](Eigen::Index offset) CHEBWAVE_INLINE {
      const Eigen::Index k = first + offset;
      const Values d = mismatch(left.of(u, k), right.of(u, k), jump + k, batch);
      for (int f = 0; f < fields_; ++f) {
        out[left.correction + f * batch + k] = rule.left.times(f, d);
        out[right.correction + f * batch + k] = rule.right.times(f, d);
      }
    });
  }

  /// Gives both sides the mean rate of the fields of zero speed, which change by their source
  /// alone.
  [[gnu::always_inline]] void average(const Layout& nodes, const Link& link, const Rule& rule,
                                      const Real& t, const Scalar* u, const Scalar* jump,
                                      Eigen::Index batch, Eigen::Index first, Eigen::Index count) {
    const Side left = link.left;
    const Side right = link.right;
    const auto on_left = nodes.patch(problem_->grid, left.domain).coefficients(left.node);
    const auto on_right = nodes.patch(problem_->grid, right.domain).coefficients(right.node);
    const Equation& equation = problem_->equation;
    Scalar* __restrict out = corrections_.data();
    for_each_column<Scalar>(count, [&](Eigen::Index offset) CHEBWAVE_INLINE {
      const Eigen::Index k = first + offset;
      const Values drift = mismatch(Traits::source(equation, on_left, left.of(u, k), t),
                                    Traits::source(equation, on_right, right.of(u, k), t),
                                    jump + fields_ * batch + k, batch);
      for (int f = 0; f < fields_; ++f) {
        const Scalar gap = rule.on_rates.times(f, drift);
        out[left.correction + f * batch + k] += rule.left_share * gap;
        out[right.correction + f * batch + k] += (rule.left_share - 1) * gap;
      }
    });
  }

  [[nodiscard, gnu::always_inline]] Values mismatch(const Values& left, Values right,
                                                    const Scalar* jump, Eigen::Index pitch) const {
    for (int f = 0; f < fields_; ++f) {
      right.data()[f] = right.data()[f] - left.data()[f] - jump[f * pitch];
    }
    return right;
  }

  const Problem<Equation, Grid>* problem_;
  Extent<Layout::fields> fields_;
  Eigen::Index batch_;
  StageData<Scalar> data_;
  Column<Scalar> corrections_;
  std::vector<Link> links_;
  bool only_penalties_ = false;
  std::vector<EndCoupling<Equation, Grid>> ends_;
};

}  // namespace chebwave::detail
