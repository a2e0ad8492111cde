/// \file
/// The grid and the duration that the paper's scheme gives each l.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "chebwave/particle/detail/paper/paper_source.hpp"
#include "chebwave/particle/paper_options.hpp"

namespace chebwave::detail {

struct PaperPlan {
  int l = 0;
  double turn_on = 0;         // the width of PaperSource
  double settled = 0;         // the modes should be steady from here on
  double until = 0;           // when they are read
  std::vector<double> edges;  // in r*
  int particle = 0;           // the index of the particle's edge
};

/// The paper's width of the domains beside the particle.
inline constexpr double paper_width = 20;

/// The distances from the particle of `count` edges, the first at `first`, that widen by a common
/// ratio so as to pass `reach`. A single domain spans all of it.
inline std::vector<double> counted_distances(int count, double first, double reach) {
  if (count == 1) return {std::max(first, reach)};
  std::vector<double> distances;
  for (double ratio = 1; distances.empty() || distances.back() < reach; ratio *= 1.01) {
    distances = {first};
    for (int d = 1; d < count; ++d) distances.push_back(first + ratio * distances.back());
  }
  return distances;
}

/// The distances of edges that widen by half each time, up to `widest`. Those within `narrow` of
/// the particle stay fine enough for the peak of the potential.
inline std::vector<double> needed_distances(double first, double widest, double narrow,
                                            double reach) {
  std::vector<double> distances{first};
  for (double width = first; distances.back() < reach;) {
    width = std::min(1.5 * width, std::max(first, widest));
    if (distances.back() < narrow) width = std::min(width, 1.5 * paper_width);
    distances.push_back(distances.back() + width);
  }
  return distances;
}

inline PaperPlan plan_paper_run(const CircularCharge& charge, int l, const PaperOptions& options) {
  const double r = charge.radius();
  const double particle = tortoise(r);
  // A mode falls off from the particle at the rate √V, and only waves of a higher frequency travel.
  // The turn-on spreads the source's frequency by 1/width, which must fit in the gap below √V.
  const double decay = (l + 0.5) * std::sqrt(metric_factor(r)) / r;
  const double gap = decay - l * charge.frequency();
  PaperPlan plan;
  plan.l = l;
  if (options.sudden_start) {
    plan.until = (l < 3 ? 400 : 250) + 5 * r;  // for the tails, or for the ringing
    plan.settled = plan.until * 0.625;
  } else {
    // High l are turned on more gently, as their runs end before such waves could leave.
    // The monopole is static from the start.
    plan.turn_on = l == 0 ? 1 : std::min(10.0, 5 + l / 5.0) / gap;
    // Low l wait longer, for their tails t^(−2l−3).
    const double half_on = PaperSource::lead * plan.turn_on;
    const double wait = r + plan.turn_on * std::max(9.0, 18.0 / std::max(l, 1));
    plan.settled = half_on + 0.75 * wait;
    plan.until = half_on + wait;
  }

  // What an end reflects comes back to the particle after the run. On the grid, ripples run ahead
  // of a sudden front.
  const double reach = plan.until / 2 + (options.sudden_start ? 2 * paper_width : 0);
  // Degree 50 resolves 60 e-foldings across a domain, or 50 radians of the shortest wave.
  const double first = std::min(paper_width, 60 / decay);
  // The front of a sudden start holds every wavelength, so then all domains stay narrow.
  const double widest =
      options.sudden_start ? paper_width : 50 / (l * charge.frequency() + 6 / plan.turn_on);
  const auto distances = [&](double narrow) {
    return options.domains ? counted_distances(*options.domains / 2, first, reach)
                           : needed_distances(first, widest, narrow, reach);
  };
  for (const double distance : distances(particle + paper_width)) {
    plan.edges.push_back(particle - distance);
  }
  std::reverse(plan.edges.begin(), plan.edges.end());
  plan.particle = static_cast<int>(plan.edges.size());
  plan.edges.push_back(particle);
  for (const double distance : distances(0)) plan.edges.push_back(particle + distance);
  return plan;
}

}  // namespace chebwave::detail
