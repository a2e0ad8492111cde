/// \file
/// What the edges add to the rates of the domains beside them.
#pragma once

#include <vector>

#include "chebwave/hyperbolic/detail/edge_rule.hpp"
#include "chebwave/hyperbolic/detail/problem.hpp"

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
  static constexpr int fields = Layout::fields;

 public:
  /// The problem must outlive this. `terms` is the length of the Taylor series of the edge data.
  EdgeCoupling(const Problem<Equation, Grid>& problem, const Layout& nodes, Eigen::Index batch,
               int terms)
      : problem_(&problem),
        batch_(batch),
        data_(problem.data, terms, fields, batch),
        corrections_(Column<Scalar>::Zero(2 * fields * batch * problem.grid.size())) {
    const Grid& grid = problem.grid;
    const auto side = [&](int d, bool last) {
      const int size = grid.domain(d).size();
      const int node = last ? size - 1 : 0;
      return Side{d, node, (fields * grid.first_node(d) + node) * batch, size * batch,
                  (2 * d + (last ? 1 : 0)) * fields * batch};
    };
    const bool periodic = problem.kinds.back() == EdgeKind::interface;
    links_.resize(problem.kinds.size() - (periodic ? 1 : 0));  // then the last edge is the first
    for (int e = 0; e < static_cast<int>(links_.size()); ++e) {
      Link& link = links_.data()[e];
      link.kind = problem.kinds.data()[e];
      link.left = e > 0 || periodic ? side((e > 0 ? e : grid.size()) - 1, true) : side(0, false);
      link.right = e < grid.size() ? side(e, false) : link.left;
    }
    follow(nodes);
  }

  /// Renews the penalties after the nodes have moved.
  void follow(const Layout& nodes) {
    if constexpr (!Traits::quasilinear) {
      for (Link& link : links_) link.rule = rule_for(nodes, link, {});
    }
  }

  /// Expands the edge data over the step that starts at t.
  void begin_step(const Real& t, const Real& step) { data_.expand(problem_->data, t, step); }

  /// Finds the corrections for the state u.
  void couple(const Layout& nodes, const Stage<Real>& stage, const Scalar* u) {
    if (vectorised<Scalar> && !Traits::quasilinear && batch_ == 1) {
      couple_columns(nodes, stage, u, Width<1>{});
    } else {
      couple_columns(nodes, stage, u, batch_);
    }
  }

  /// What the left end of a domain adds to its rates, field by field, and then the right end.
  [[nodiscard]] const Scalar* corrections(int d) const {
    return corrections_.data() + 2 * d * fields * batch_;
  }

  /// If the first or last edge is outgoing, cancels the rate of the characteristic fields that
  /// enter there (Bjørhus, 1995). Only the end node changes: spread like a penalty, this would be
  /// unstable where the speed varies.
  void hold_entering(const Layout& nodes, bool last, const Scalar* u, Scalar* rates) const {
    const Link& link = last ? links_.back() : links_.front();
    if (link.kind != EdgeKind::outgoing) return;
    const Side end = link.left;
    const auto hold = [&](const Rule& rule, Eigen::Index k) CHEBWAVE_INLINE {
      const Values rate = end.of(rates, k);
      for (int f = 0; f < fields; ++f) {
        rates[end.first + f * end.pitch + k] -= rule.on_rates.times(f, rate);
      }
    };
    if constexpr (Traits::quasilinear) {
      for (Eigen::Index k = 0; k < batch_; ++k) hold(rule_for(nodes, link, end.of(u, k)), k);
    } else if (link.rule.acts_on_rates) {
      for_each_column<Scalar>(batch_, [&](Eigen::Index k) { hold(link.rule, k); });
    }
  }

 private:
  /// The end node of a domain.
  struct Side {
    int domain;
    int node;
    Eigen::Index first;       // where its first field is in a state
    Eigen::Index pitch;       // and how far it is from there to the next
    Eigen::Index correction;  // where its correction is

    [[nodiscard, gnu::always_inline]] Values of(const Scalar* u, Eigen::Index column) const {
      return gather<fields>(u + first + column, pitch);
    }
  };

  /// An edge. At an end that is not periodic, both sides are the same node.
  struct Link {
    EdgeKind kind;
    Side left;
    Side right;
    Rule rule;  // unless it depends on u
  };

  [[gnu::always_inline]] static Values mean(Values a, const Values& b) {
    for (std::size_t f = 0; f < a.size(); ++f) a[f] = (a[f] + b[f]) / Real(2);
    return a;
  }

  [[nodiscard]] Rule rule_for(const Layout& nodes, const Link& link, const Values& u) const {
    const auto view = [&](const Side& side) {
      const auto patch = nodes.patch(problem_->grid, side.domain);
      const Real strength = Real(0.5 * patch.size * (patch.size - 1)) * patch.scale(side.node);
      return std::pair{Layout::split(problem_->equation, patch, side.node, u), strength};
    };
    const auto [on_left, left_strength] = view(link.left);
    if (link.kind != EdgeKind::interface) {
      return Rule::at_end(on_left, left_strength, link.left.node == 0);
    }
    const auto [on_right, right_strength] = view(link.right);
    constexpr bool may_differ = !Traits::diagonal && !Traits::constant;
    return Rule::template between<may_differ>(on_left, on_right, left_strength, right_strength,
                                              problem_->options);
  }

  template <class Batch>
  void couple_columns(const Layout& nodes, const Stage<Real>& stage, const Scalar* u, Batch batch) {
    for (std::size_t e = 0; e < links_.size(); ++e) {
      const Link& link = links_[e];
      if (link.kind == EdgeKind::outgoing) continue;
      const Scalar* data = data_.at(e, stage);
      const auto join = [&](const Rule& rule, Eigen::Index first,
                            Eigen::Index count) CHEBWAVE_INLINE {
        penalise(link, rule, u, data, batch, first, count);
        if (rule.acts_on_rates)
          average(nodes, link, rule, stage.time, u, data, batch, first, count);
      };
      if (link.kind == EdgeKind::prescribed) {
        prescribe(nodes, link, u, data);
      } else if constexpr (Traits::quasilinear) {
        for (Eigen::Index k = 0; k < batch; ++k) {
          join(rule_for(nodes, link, mean(link.left.of(u, k), link.right.of(u, k))), k, 1);
        }
      } else {
        join(link.rule, 0, batch);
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
      for (int f = 0; f < fields; ++f) {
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
                                    jump + fields * batch + k, batch);
      for (int f = 0; f < fields; ++f) {
        const Scalar gap = rule.on_rates.times(f, drift);
        out[left.correction + f * batch + k] += rule.left_share * gap;
        out[right.correction + f * batch + k] += (rule.left_share - 1) * gap;
      }
    });
  }

  [[gnu::always_inline]] static Values mismatch(const Values& left, Values right,
                                                const Scalar* jump, Eigen::Index pitch) {
    for (int f = 0; f < fields; ++f) {
      right.data()[f] = right.data()[f] - left.data()[f] - jump[f * pitch];
    }
    return right;
  }

  /// The penalty at an end, with the given values in place of the missing side.
  [[gnu::noinline]] void prescribe(const Layout& nodes, const Link& link, const Scalar* u,
                                   const Scalar* values) {
    const bool is_left_end = link.left.node == 0;
    for (Eigen::Index k = 0; k < batch_; ++k) {
      Values d = link.left.of(u, k);
      const Values given = gather<fields>(values + k, batch_);
      const auto apply = [&](const Rule& rule) {
        for (std::size_t f = 0; f < d.size(); ++f) d[f] -= given[f];
        for (int f = 0; f < fields; ++f) {
          corrections_[link.left.correction + f * batch_ + k] =
              is_left_end ? rule.right.times(f, d) : -rule.left.times(f, d);
        }
      };
      Traits::quasilinear ? apply(rule_for(nodes, link, mean(d, given))) : apply(link.rule);
    }
  }

  const Problem<Equation, Grid>* problem_;
  Eigen::Index batch_;
  StageData<Scalar> data_;
  Column<Scalar> corrections_;
  std::vector<Link> links_;
};

}  // namespace chebwave::detail
