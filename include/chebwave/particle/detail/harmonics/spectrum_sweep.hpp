/// \file
/// Finds the n that matter in the spectrum of one m and k, and bounds the rest.
///
/// Only ω > 0 is solved: (−m, −k, −n) is the mirror image of (m, k, n). A spectrum is then a main
/// hump with lesser ones beside it.
#pragma once

#include <deque>
#include <functional>

#include "chebwave/particle/detail/harmonics/amplitudes.hpp"

namespace chebwave::detail {

using AtEnds = std::array<double, 2>;

/// All of a harmonic that its weights depend on.
struct Tone {
  int m;
  int k;
  double omega;
  double eigenvalue;
};

/// How much a harmonic matters at each end: its measure is (weight · |Z|)^power.
struct Gauge {
  int power;  // 2 for a flux, 1 for a wave
  std::function<AtEnds(const Tone&)> weights;
  AtEnds total;  // a lower bound of the measure of all l, if one is known
  double share;  // of that total, which one side of one m may leave out
  bool faint_ends;
};

/// The harmonics of one m and k, with ω > 0.
template <class Real>
struct Order {
  int m = 0;
  std::vector<Line<Real>> lines;
  AtEnds measure{};  // of those, with their errors
  AtEnds tails{};    // a bound on that of the others, from how these fall
  AtEnds unseen{};   // the same of a hump at lower frequencies that a deep dip may hide
  AtEnds sure{};     // the measure less its errors

  [[nodiscard]] double omitted(std::size_t end) const { return tails[end] + unseen[end]; }
};

/// Where a spectrum has its humps, in n.
struct SpectrumRange {
  int least;  // the first with ω > 0
  int main;   // the hump at the horizon, near the fastest frequency that the particle has
  int last;   // at infinity there can be humps up to here, and half as far below
};

/// The first n at which `frequency(n)` is positive, from an estimate of its zero.
template <class Frequency>
int first_positive(double zero, Frequency frequency) {
  constexpr double never_reached = 1e9;
  if (zero < -never_reached) return static_cast<int>(-never_reached);
  int n = static_cast<int>(std::floor(zero)) - 1;
  while (!(frequency(n) > 0)) ++n;
  return n;
}

/// Sweeps spectra of one l in turn. Each is judged against those before it, and starts at their
/// accuracy.
template <class Real>
class SpectrumSweep {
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
  /// Orders are faint if their bound is within this many shares. Their two ends alone may take
  /// four.
  static constexpr double faint_order = 8;
  static constexpr double circle_shares = 16;
  static constexpr double most_oversampling = 4;

 public:
  /// `spread` is about how many n a feature of a spectrum spans.
  SpectrumSweep(Gauge gauge, double spread)
      : gauge_(std::move(gauge)),
        block_(std::max(2, static_cast<int>(block_share * spread))),
        accuracy_(std::max(std::sqrt(gauge_.share) * 1e-2, epsilon<Real>())) {}

  [[nodiscard]] const Gauge& gauge() const { return gauge_; }

  /// Whether this measure may be left out at both ends.
  [[nodiscard]] bool is_faint(const AtEnds& measure) const {
    return !(measure[0] > faint_order * allowed(0)) && !(measure[1] > faint_order * allowed(1));
  }

  /// Without radial motion a spectrum has one line, to be solved at this accuracy. The shares are
  /// sized for the many places where sweeps end, and it has none.
  [[nodiscard]] double single_accuracy() const {
    return std::clamp(circle_shares * gauge_.share, epsilon<Real>(), coarsest);
  }
  Order<Real> single(const Line<Real>& line) {
    Order<Real> order{line.m, {}};
    add(order, line, weights_of(line));
    return order;
  }

  /// Covers the humps, and then goes on outward. `solve(from, direction, used, accuracy,
  /// oversampling)` gives the Lines of that many n.
  template <class Solve>
  Order<Real> operator()(int m, const SpectrumRange& range, Solve solve) {
    const auto [least, main, last] = range;
    const int start = std::max(least, main - (last - main) / 2 - 3);
    Order<Real> order{m, {}};
    std::deque<Measure> measures;  // in order of n
    const auto extend = [&](int from, int direction, int used) {
      const Solved solved = solve_enough(used, [&](double accuracy, double oversampling) {
        return solve(from, direction, used, accuracy, oversampling);
      });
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

  [[nodiscard]] AtEnds weights_of(const Line<Real>& line) const {
    return gauge_.weights(
        {line.m, line.k, magnitude(line.omega), static_cast<double>(line.eigenvalue)});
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
      order.sure[end] += measure.sure[end];
      found_[end] += measure.sure[end];
    }
    return measure;
  }

  struct Solved {
    Lines<Real> lines;
    std::array<AtEnds, count> weights;
  };

  /// The error of weight · |Z| that leaves its harmonic's measure within its share.
  [[nodiscard]] double tolerable(double size, double allowance) const {
    const double faint = allowance / (4 * hump_margin * block_);
    if (gauge_.power == 1) return faint;
    return 1 / (8 * block_ * size / allowance + 1 / std::sqrt(faint));
  }

  /// Solves at the accuracy that the last batch needed, and again if this one needs more.
  template <class Solve>
  Solved solve_enough(int used, Solve solve) {
    Solved solved;
    for (;;) {
      const double accuracy = accuracy_;
      solved.lines = solve(accuracy, oversampling_);
      double excess = 0;
      double needed = coarsest;
      bool aliased = false;
      for (int lane = 0; lane < used; ++lane) {
        solved.weights.data()[lane] = weights_of(solved.lines.data()[lane]);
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

  Gauge gauge_;
  int block_;
  double accuracy_;
  double oversampling_ = 1;
  AtEnds found_{};  // the measure so far
};

/// A bound on each of the lower orders of one l, from the measure of the last. At the horizon, an
/// odd parity can gain up to l/8 before it weakens.
inline AtEnds bound_on_lower_orders(int l, const AtEnds& measure, const AtEnds& tails) {
  return {2 * (measure[0] + tails[0]), (2 + l / 2.0) * (measure[1] + tails[1])};
}

}  // namespace chebwave::detail
