/// \file
/// Finds the harmonics of one l that matter in Schwarzschild's equatorial plane, and bounds the
/// rest.
#pragma once

#include "chebwave/particle/detail/harmonics/particle_source.hpp"
#include "chebwave/particle/detail/harmonics/spectrum_sweep.hpp"

namespace chebwave::detail {

/// The spectrum of one m weakens as m falls from l to −l.
template <class Real>
class HarmonicSearch {
  static constexpr int count = lane_count<Real>;

 public:
  HarmonicSearch(const SampledOrbit<Real>& orbit, int l, Gauge gauge)
      : orbit_(orbit), solver_(orbit), l_(l), sweep_(std::move(gauge), orbit.spread()) {}

  /// The orders first, first − step … Those that are too faint to solve have only a bound.
  std::vector<Order<Real>> orders(int first, int step) {
    if (orbit_.motion().circular()) return on_circle(first, step, (first + step - 1) / step);
    std::vector<Order<Real>> found;
    AtEnds bound{};
    bool faint = false;
    for (int m = first; m >= -l_; m -= step) {
      found.push_back(faint ? Order<Real>{m, {}, {}, bound} : sweep(m));
      if (faint) continue;
      bound = bound_on_lower_orders(l_, found.back().measure, found.back().tails);
      faint = sweep_.is_faint(bound);
    }
    return found;
  }

  Order<Real> order(int m) {
    if (!orbit_.motion().circular()) return sweep(m);
    return m > 0 ? on_circle(m, 1, 1).front() : Order<Real>{m, {}};
  }

 private:
  std::vector<Order<Real>> on_circle(int first, int step, int number) {
    std::vector<Order<Real>> orders;
    for (int done = 0; done < number; done += count) {
      const int used = std::min(count, number - done);
      const Lines<Real> lines = solver_(orbit_.batch(l_, first - step * done, -step, 0, 0, used),
                                        sweep_.single_accuracy(), sweep_.gauge().faint_ends);
      for (int lane = 0; lane < used; ++lane) orders.push_back(sweep_.single(lines.data()[lane]));
    }
    return orders;
  }

  /// The main hump is near m times the fastest dφ/dt, and the last is l − m such steps above.
  Order<Real> sweep(int m) {
    if (orbit_.out_of_reach(l_, m)) return {m, {}};
    const auto at_periapsis = [&](int order) {
      return static_cast<int>(
          orbit_.harmonic_at(order, order * orbit_.turning_rate(orbit_.r_min())));
    };
    const int least =
        first_positive(orbit_.harmonic_at(m, 0), [&](int n) { return orbit_.frequency(m, n); });
    return sweep_(m, {least, at_periapsis(m), at_periapsis(l_)},
                  [&](int from, int direction, int used, double accuracy, double oversampling) {
                    return solver_(orbit_.batch(l_, m, 0, from, direction, used), accuracy,
                                   sweep_.gauge().faint_ends, oversampling);
                  });
  }

  const SampledOrbit<Real>& orbit_;
  AmplitudeSolver<Real> solver_;
  int l_;
  SpectrumSweep<Real> sweep_;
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
