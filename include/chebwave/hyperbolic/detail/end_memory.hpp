/// \file
/// What an outgoing end must know of the past, in case a wave that was leaving turns round.
#pragma once

#include "chebwave/hyperbolic/detail/edge_side.hpp"

namespace chebwave::detail {

template <class Scalar>
class EndMemory {
 public:
  /// A wave that turns round would bring back the last value to leave. From then on the end node is
  /// drawn to the value that it had at the first call, as fast as the step allows.
  template <int Count, class Rule>
  void restore(const EdgeSide<Count>& side, const Rule& rule, int degree, Eigen::Index batch,
               const Scalar* u, Scalar* rates) {
    if (initial_.size() == 0) {
      outward_ = Column<Scalar>::Constant(side.fields * side.fields, Scalar{});
      initial_.resize(side.fields * batch);
      for (int n = 0; n < initial_.size(); ++n)
        initial_[n] = u[side.first + n / batch * side.pitch + n % batch];
    }
    turned_ = turned_ || turns(rule, side.fields);
    if (!turned_) return;
    const auto share = static_cast<RealOf<Scalar>>(penalty_share(degree));
    for (Eigen::Index k = 0; k < batch; ++k) {
      auto d = side.of(u, k);
      for (int f = 0; f < side.fields; ++f) d.data()[f] -= initial_[f * batch + k];
      for (int f = 0; f < side.fields; ++f)
        rates[side.first + f * side.pitch + k] += share * rule.penalty.times(f, d);
    }
  }

 private:
  /// The trace of (entering now) · (leaving before) counts the waves that have turned.
  template <class Rule>
  bool turns(const Rule& rule, int fields) {
    const bool all_move = rule.entering + rule.leaving >= most_moving_;
    if (all_move) most_moving_ = rule.entering + rule.leaving;
    Scalar trace{};
    for (int f = 0; f < fields; ++f) {
      for (int g = 0; g < fields; ++g) {
        Scalar& before = outward_[f * fields + g];
        trace += rule.inward(g, f) * before;
        if (all_move) before = rule.outward(f, g);
      }
    }
    return magnitude(trace) > 0.5;
  }

  Column<Scalar> initial_;  // the fields, by column
  Column<Scalar> outward_;  // the projector on the waves that left, when none was at its turn
  int most_moving_ = 0;
  bool turned_ = false;
};

template <class Scalar>
using EndMemories = std::array<EndMemory<Scalar>, 2>;

}  // namespace chebwave::detail
