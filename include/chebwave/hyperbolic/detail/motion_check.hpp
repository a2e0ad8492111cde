/// \file
/// Whether moving edges have the velocities that they claim.
#pragma once

#include "chebwave/hyperbolic/detail/problem.hpp"

namespace chebwave::detail {

/// A velocity that is wrong or left out would give a smooth and wrong solution.
template <class Real>
class MotionCheck {
 public:
  /// `edges_after(span, edges)` gives the edges that much later than t. A step may be long for the
  /// motion, so an edge is refused only if it fails over shorter spans too.
  template <class EdgesAfter>
  [[gnu::noinline]] void operator()(const EdgesAfter& edges_after, const Real& t, Real span) {
    auto& [start, middle, end] = samples_;
    edges_after(Real(0), start);
    std::string fault;
    for (int trial = 0; trial < 3; ++trial, span /= 8) {
      edges_after(span / 2, middle);
      edges_after(span, end);
      std::size_t e = 0;
      while (e < start.size() && agrees(e, t, span)) ++e;
      if (e == start.size()) return;
      fault = text("near t = ", t, " edge ", e, " moves at ", (end[e].x - start[e].x) / span,
                   " but its velocity is given as ", middle[e].velocity, "; set both, as in edges[",
                   e, "] = {x, dx_dt}");
    }
    throw InvalidInput(fault);
  }

 private:
  [[nodiscard]] bool agrees(std::size_t e, const Real& t, const Real& span) const {
    const auto& [start, middle, end] = samples_;
    const auto [slowest, fastest] =
        std::minmax({start[e].velocity, middle[e].velocity, end[e].velocity});
    // Positions may come from a series or a root, and be good to fewer digits than they have.
    const double reach =
        magnitude(start.front().x) + magnitude(start.back().x) + magnitude(t * fastest);
    const double rounding = std::pow(epsilon<Real>(), 0.75) * reach;
    const double slack =
        magnitude(fastest - slowest) + 1e-4 * magnitude(fastest) + rounding / magnitude(span);
    return !(magnitude((end[e].x - start[e].x) / span - middle[e].velocity) > slack);
  }

  std::array<std::vector<Edge<Real>>, 3> samples_;
};

}  // namespace chebwave::detail
