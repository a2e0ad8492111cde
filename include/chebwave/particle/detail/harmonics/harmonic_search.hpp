/// \file
/// Finds the harmonics of one l that matter, and bounds the rest.
///
/// Only ω > 0 is solved: (−m, −n) is the mirror image of (m, n). The spectrum of one m is then a
/// main hump with lesser ones beside it, and it weakens as m falls from l to −l.
#pragma once

#include <deque>
#include <functional>

#include "chebwave/particle/detail/harmonics/amplitudes.hpp"

namespace chebwave::detail {

using AtEnds = std::array<double, 2>;

/// How much a harmonic matters at each end: its measure is (weight · |Z|)^power.
struct Gauge {
  int power;  // 2 for a flux, 1 for a wave
  std::function<AtEnds(int m, double omega)> weights;
  AtEnds total;  // a lower bound of the measure of all l, if one is known
  double share;  // of that total, which one side of one m may leave out
  bool faint_ends;
};

/// The harmonics of one m, with ω > 0.
template <class Real>
struct Order {
  int m = 0;
  std::vector<Line<Real>> lines;
  AtEnds measure{};  // of those, with their errors
  AtEnds tails{};    // a bound on that of the others, from how these fall
  AtEnds unseen{};   // the same of a hump at lower frequencies that a deep dip may hide

  [[nodiscard]] double omitted(std::size_t end) const { return tails[end] + unseen[end]; }
};

template <class Real>
class HarmonicSearch {
  using Lines = typename AmplitudeSolver<Real>::Lines;
  static constexpr int count = lane_count<Real>;

  /// The lesser humps beyond a dip may hold this many times what the last terms suggest.
  static constexpr double hump_margin = 10;
  /// Below the main hump there are many of them, and they fall slowly.
  static constexpr double low_hump_margin = 60;
  /// A block, the unit in which a spectrum is judged, spans this much of a feature.
  static constexpr double block_share = 0.4;
  static constexpr double slowest_fall = 0.9;  // from block to block
  static constexpr double coarsest = 1e-4;     // accuracy
  /// A batch is solved again if an error is this far above what it was allowed.
  static constexpr double leniency = 8;
  /// An order is faint if its bound is within this many shares. Its two ends alone may take four.
  static constexpr double faint_order = 8;
  static constexpr double circle_shares = 16;
  static constexpr double most_oversampling = 4;

 public:
  HarmonicSearch(const SampledOrbit<Real>& orbit, int l, Gauge gauge)
      : orbit_(orbit),
        solver_(orbit),
        l_(l),
        gauge_(std::move(gauge)),
        block_(std::max(2, static_cast<int>(block_share * orbit.spread()))),
        accuracy_(std::max(std::sqrt(gauge_.share) * 1e-2, epsilon<Real>())) {}

  /// The orders first, first − step … Those that are too faint to solve have only a bound.
  std::vector<Order<Real>> orders(int first, int step) {
    if (orbit_.motion().circular()) return on_circle(first, step, (first + step - 1) / step);
    // At the horizon, an odd parity can gain up to l/8 before it weakens.
    const AtEnds margin{2, 2 + l_ / 2.0};
    std::vector<Order<Real>> found;
    AtEnds bound{};
    bool faint = false;
    for (int m = first; m >= -l_; m -= step) {
      found.push_back(faint ? Order<Real>{m, {}, {}, bound} : sweep(m));
      if (faint) continue;
      faint = true;
      for (std::size_t end = 0; end < 2; ++end) {
        bound[end] = margin[end] * (found.back().measure[end] + found.back().tails[end]);
        faint = faint && !(bound[end] > faint_order * allowed(end));
      }
    }
    return found;
  }

  Order<Real> order(int m) {
    if (!orbit_.motion().circular()) return sweep(m);
    return m > 0 ? on_circle(m, 1, 1).front() : Order<Real>{m, {}};
  }

 private:
  /// What a harmonic surely has, and what its error may add.
  struct Measure {
    AtEnds sure;
    AtEnds doubt;
  };

  [[nodiscard]] double allowed(std::size_t end) const {
    return gauge_.share * std::max(gauge_.total[end], found_[end]);
  }
  [[nodiscard]] double raised(double x) const { return gauge_.power == 2 ? x * x : x; }

  std::vector<Order<Real>> on_circle(int first, int step, int number) {
    // The shares are sized for the many places where sweeps end, and a circle has none.
    const double accuracy = std::clamp(circle_shares * gauge_.share, epsilon<Real>(), coarsest);
    std::vector<Order<Real>> orders;
    for (int done = 0; done < number; done += count) {
      const int used = std::min(count, number - done);
      const Lines lines = solver_(orbit_.batch(l_, first - step * done, -step, 0, 0, used),
                                  accuracy, gauge_.faint_ends);
      for (int lane = 0; lane < used; ++lane) {
        const Line<Real>& line = lines.data()[lane];
        add(orders.emplace_back(Order<Real>{line.m, {}}), line,
            gauge_.weights(line.m, magnitude(line.omega)));
      }
    }
    return orders;
  }

  /// The main hump at the horizon is near m times the fastest dφ/dt. At infinity there can be
  /// humps up to l − m such steps above, and half as far below. A sweep covers them, and then goes
  /// on outward.
  Order<Real> sweep(int m) {
    if (orbit_.out_of_reach(l_, m)) return {m, {}};
    constexpr double never_reached = -1e9;
    int least = static_cast<int>(std::max(never_reached, std::floor(orbit_.harmonic_at(m, 0)))) - 1;
    while (!(orbit_.frequency(m, least) > 0)) ++least;
    const auto at_periapsis = [&](int order) {
      return static_cast<int>(
          orbit_.harmonic_at(order, order * orbit_.turning_rate(orbit_.r_min())));
    };
    const int last = at_periapsis(l_);
    const int start = std::max(least, at_periapsis(m) - (last - at_periapsis(m)) / 2 - 3);

    Order<Real> order{m, {}};
    std::deque<Measure> measures;  // in order of n
    const auto extend = [&](int from, int direction, int used) {
      const Solved solved = solve(orbit_.batch(l_, m, 0, from, direction, used));
      for (int lane = 0; lane < used; ++lane) {
        const Measure measure = add(order, solved.lines.data()[lane], solved.weights.data()[lane]);
        direction > 0 ? measures.push_back(measure) : measures.push_front(measure);
      }
    };
    extend(start, 1, count);
    const double central_accuracy = accuracy_;
    for (int n = start + count;
         n <= last || !settle(measures.rbegin(), measures.size(), hump_margin, order); n += count) {
      extend(n, 1, count);
    }
    accuracy_ = central_accuracy;
    int n = start;
    for (; n > least && !settle(measures.begin(), measures.size(), low_hump_margin, order);
         n -= count) {
      extend(n - 1, -1, std::min(count, n - least));
    }
    for (std::size_t end = 0; end < 2 && n > least; ++end) {
      order.unseen[end] = std::min(2 * allowed(end), square(hump_margin) * order.measure[end]);
    }
    accuracy_ = central_accuracy;
    return order;
  }

  /// Whether a sweep may stop, judged by its last three blocks. If so, counts what it leaves out.
  template <class Outermost>
  bool settle(Outermost measure, std::size_t size, double margin, Order<Real>& order) const {
    if (size < 3 * static_cast<std::size_t>(block_)) return false;
    std::array<AtEnds, 3> blocks{};
    AtEnds doubt{};
    for (int k = 0; k < 3 * block_; ++k, ++measure) {
      for (std::size_t end = 0; end < 2; ++end) {
        blocks.data()[k / block_][end] += measure->sure[end];
        if (k < block_) doubt[end] += measure->doubt[end];
      }
    }
    AtEnds rest{};
    for (std::size_t end = 0; end < 2; ++end) {
      const double last = blocks[0][end];
      const double middle = blocks[1][end];
      if (last > 0 && last >= middle) return false;
      // The earlier fall, continued, does not dip where an amplitude passes through zero.
      const double expected =
          std::max(last, middle < blocks[2][end] ? middle * middle / blocks[2][end] : 0);
      const double fall = expected > 0 ? std::min(expected / middle, slowest_fall) : 0;
      const double sure = margin * expected / (1 - fall);
      // More terms would not help where their errors are larger than they are.
      if (sure > std::max(allowed(end), hump_margin * doubt[end])) return false;
      rest[end] = sure + hump_margin * doubt[end];
    }
    for (std::size_t end = 0; end < 2; ++end) order.tails[end] += rest[end];
    return true;
  }

  Measure add(Order<Real>& order, const Line<Real>& line, const AtEnds& weights) {
    order.lines.push_back(line);
    Measure measure{};
    for (std::size_t end = 0; end < 2; ++end) {
      const double size = magnitude(line.ends[end].value);
      const double error = line.ends[end].error;
      const double most = raised(weights[end] * (size + error));
      measure.sure[end] = raised(weights[end] * std::max(0.0, size - error));
      measure.doubt[end] = most - measure.sure[end];
      order.measure[end] += most;
      found_[end] += measure.sure[end];
    }
    return measure;
  }

  struct Solved {
    Lines lines;
    std::array<AtEnds, count> weights;
  };

  /// The error of weight · |Z| that leaves its harmonic's measure within its share.
  [[nodiscard]] double tolerable(double size, double allowance) const {
    const double faint = allowance / (4 * hump_margin * block_);
    if (gauge_.power == 1) return faint;
    return 1 / (8 * block_ * size / allowance + 1 / std::sqrt(faint));
  }

  /// Solves at the accuracy that the last batch needed, and again if this one needs more.
  Solved solve(const HarmonicBatch<Real>& batch) {
    Solved solved;
    for (int lane = 0; lane < batch.used; ++lane) {
      solved.weights.data()[lane] =
          gauge_.weights(batch.m_of(lane), lane_of(rough(batch.lanes.omega), lane));
    }
    for (;;) {
      const double accuracy = accuracy_;
      solved.lines = solver_(batch, accuracy, gauge_.faint_ends, oversampling_);
      double excess = 0;
      double needed = coarsest;
      bool aliased = false;
      for (int lane = 0; lane < batch.used; ++lane) {
        for (std::size_t end = 0; end < 2; ++end) {
          const double weight = solved.weights.data()[lane][end];
          if (weight == 0) continue;
          const auto& amplitude = solved.lines.data()[lane].ends[end];
          const double size = weight * magnitude(amplitude.value);
          const double limit =
              tolerable(size, std::max(allowed(end), gauge_.share * raised(size))) / weight;
          excess = std::max(excess, amplitude.error / limit);
          needed =
              std::min(needed, limit / std::max(amplitude.sensitivity, amplitude.error / accuracy));
          aliased = aliased || (amplitude.aliasing > std::max(limit, 0.9 * amplitude.error));
        }
      }
      accuracy_ = std::max(needed, epsilon<Real>());
      if (!(excess > leniency)) return solved;
      if (aliased && oversampling_ < most_oversampling) {
        oversampling_ *= 1.15;
      } else if (accuracy_ > accuracy / 2) {
        return solved;  // round-off, which its error shows
      }
    }
  }

  const SampledOrbit<Real>& orbit_;
  AmplitudeSolver<Real> solver_;
  int l_;
  Gauge gauge_;
  int block_;
  double accuracy_;
  double oversampling_ = 1;
  AtEnds found_{};  // the measure so far
};

/// Every m of one l that is excited. They go in two interleaved runs, which threads can share. For
/// gravity those are the two parities, and each weakens at its own rate.
template <class Real>
std::vector<Order<Real>> all_orders(const SampledOrbit<Real>& orbit, int l, const Gauge& gauge) {
  const int step = orbit.hole().spin == 0 ? 2 : 1;  // a charge excites only even l + m
  const int count = orbit.motion().circular() ? 1 : 2;
  std::array<std::vector<Order<Real>>, 2> runs;
  share_out(count, [&](int run) {
    runs.data()[run] = HarmonicSearch<Real>(orbit, l, gauge).orders(l - run * step, count * step);
  });
  std::move(runs[1].begin(), runs[1].end(), std::back_inserter(runs[0]));
  return std::move(runs[0]);
}

}  // namespace chebwave::detail
