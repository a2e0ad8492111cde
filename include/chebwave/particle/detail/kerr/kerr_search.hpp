/// \file
/// Finds the harmonics (m, k, n) of one l that matter in Kerr, and bounds the rest.
///
/// Without spin, a tilted orbit is an equatorial one turned: (m, k) is Wigner's d_mj of the tilt
/// times the equatorial harmonic of the order j = k ± m. So the sum over m of one j weakens as j
/// falls from l, and within it m is strong only in a range, outside which it falls ever faster.
/// Spin blurs both edges, and the search goes on until what it finds is faint.
#pragma once

#include "chebwave/particle/detail/harmonics/spectrum_sweep.hpp"
#include "chebwave/particle/detail/kerr/kerr_amplitudes.hpp"

namespace chebwave::detail {

/// Searches the j of one parity. `take(order)` is given each spectrum, or a bound on some that were
/// left out.
template <class Real>
class KerrSearch {
  using Take = std::function<void(Order<Real>)>;
  static constexpr int count = lane_count<Real>;

 public:
  KerrSearch(const SampledKerrOrbit<Real>& orbit, int l, Gauge gauge, Take take)
      : orbit_(orbit),
        l_(l),
        sense_(orbit.motion().sense()),
        solver_(orbit, l),
        sweep_(std::move(gauge), orbit.spread()),
        take_(std::move(take)) {}

  /// `first` is l or l − 1.
  void run(int first) {
    const bool blurred = !orbit_.motion().equatorial() && orbit_.hole().a != 0;
    for (const int step : {-2, 2}) {
      for (int j = step < 0 ? first : first + step; blurred || std::abs(j) <= l_; j += step) {
        const auto [sum, spectra] = all_of_order(j);
        const AtEnds bound = bound_on_lower_orders(l_, sum.measure, sum.tails);
        // Each of its spectra has errors and tails of its own share.
        const AtEnds each{bound[0] / spectra, bound[1] / spectra};
        // Beyond l there is no last order to stop at, and round-off must not keep the search going.
        if (!sweep_.is_faint(std::abs(j) > l_ ? sum.sure : each)) continue;
        if (step < 0 && j > -l_) {
          omit_below(j, bound);
        } else if (blurred) {
          take_(Order<Real>{nearest_m(j), {}, {}, sum.measure});
        }
        break;
      }
    }
  }

 private:
  [[nodiscard]] int nearest_m(int j) const {
    const double x = static_cast<double>(orbit_.motion().constants().x);
    return std::clamp(static_cast<int>(std::lround(j * x)), -l_, l_);
  }

  void omit_below(int j, AtEnds bound) {
    // Without radial motion, ω > 0 takes j + |m| times the rate of precession to be positive.
    const KerrMotion& motion = orbit_.motion();
    const double precession = magnitude(motion.omega_phi() / motion.omega_theta() - sense_);
    const double last = !motion.circular()    ? -l_
                        : motion.equatorial() ? 1
                                              : -l_ * std::min(1.0, precession);
    for (j -= 2; j >= last; j -= 2) {
      take_(Order<Real>{nearest_m(j), {}, {}, bound});
      bound[at_infinity] /= 2;  // There each order is in truth ten times weaker than the last.
    }
  }

  /// Takes every m of the order j that matters, and returns their measures together, and their
  /// number.
  std::pair<Order<Real>, int> all_of_order(int j) {
    Order<Real> sum;
    int spectra = 0;
    const auto add = [&](int m) {
      Order<Real> order = spectrum(m, j - sense_ * m);
      for (std::size_t end = 0; end < 2; ++end) {
        sum.measure[end] += order.measure[end];
        sum.tails[end] += order.tails[end];
        sum.sure[end] += order.sure[end];
      }
      ++spectra;
      Order<Real> measures{m, {}, order.measure, {}, {}, order.sure};
      take_(std::move(order));
      return measures;
    };
    const int middle = nearest_m(j);
    const Order<Real> central = add(middle);
    if (orbit_.motion().equatorial()) return {sum, spectra};

    const double big_l = l_ + 0.5;
    const int spread_as =
        std::abs(j) > l_ ? l_ - 1 : j;  // Spin makes those beyond l of those below.
    const double reach = magnitude(orbit_.motion().z_max()) *
                         std::sqrt(std::max(0.0, big_l * big_l - square(spread_as)));
    for (const int step : {1, -1}) {
      Order<Real> before = central;
      for (int m = middle + step; std::abs(m) <= l_; m += step) {
        const Order<Real> last = add(m);
        const auto falls = [&](std::size_t end) { return last.sure[end] <= before.measure[end]; };
        // Precession lifts the spectra further on towards ω > 0, and until then they look faint.
        const auto top = [&](int order) {
          return orbit_.frequency_range(order, j - sense_ * order)[1];
        };
        const bool rising = top(m - step) <= 0 && top(m) > top(m - step);
        if (std::abs(m - middle) > reach && !rising && falls(0) && falls(1) &&
            sweep_.is_faint(last.sure) && sweep_.is_faint(before.sure)) {
          // The one before guards against a zero of the last.
          const auto rest = [&](std::size_t end) {
            return std::max(last.measure[end], before.measure[end] / 4);
          };
          if (std::abs(m) < l_) take_(Order<Real>{m + step, {}, {}, {rest(0), rest(1)}});
          break;
        }
        before = last;
      }
    }
    return {sum, spectra};
  }

  Order<Real> spectrum(int m, int k) {
    if (orbit_.motion().circular()) return single_line(m, k);
    if (orbit_.out_of_reach(l_, m, k)) return {m, {}};
    const int least = first_positive(orbit_.harmonic_at(m, k, 0),
                                     [&](int n) { return orbit_.frequency(m, k, n); });
    const auto hump = [&](int order, int polar) {
      return static_cast<int>(
          orbit_.harmonic_at(order, polar, orbit_.frequency_range(order, polar)[1]));
    };
    const int main = hump(m, k);
    const int lower = std::max(0, l_ - k - sense_ * m);  // each order below l adds a hump above
    const int last = main + std::max(hump(sense_ * lower, 0), hump(0, lower));
    return sweep_(m, {least, main, last},
                  [&](int from, int direction, int used, double accuracy, double oversampling) {
                    return solver_(orbit_.batch(l_, m, k, 0, from, direction, used), accuracy,
                                   sweep_.gauge().faint_ends, oversampling);
                  });
  }

  /// On a sphere the lanes hold the k that the search comes to next.
  Order<Real> single_line(int m, int k) {
    if (!(orbit_.frequency(m, k, 0) > 0)) return {m, {}};
    if (!lines_.contains({m, k})) {
      const int step = k + sense_ * m > l_ ? 2 : -2;
      int used = 1;
      while (used < count && !orbit_.motion().equatorial() &&
             orbit_.frequency(m, k + step * used, 0) > 0)
        ++used;
      const Lines<Real> lines = solver_(orbit_.batch(l_, m, k, step, 0, 0, used),
                                        sweep_.single_accuracy(), sweep_.gauge().faint_ends);
      for (int lane = 0; lane < used; ++lane) lines_[{m, k + step * lane}] = lines.data()[lane];
    }
    return sweep_.single(lines_.extract({m, k}).mapped());
  }

  const SampledKerrOrbit<Real>& orbit_;
  int l_;
  int sense_;
  KerrAmplitudeSolver<Real> solver_;
  SpectrumSweep<Real> sweep_;
  Take take_;
  std::map<std::pair<int, int>, Line<Real>> lines_;  // solved ahead, by m and k
};

/// Calls take(run, order) for all of one l. The two parities of j are the runs, which threads can
/// share. A charge excites only the first.
template <class Real, class Take>
void search_kerr(const SampledKerrOrbit<Real>& orbit, int l, const Gauge& gauge, Take take) {
  share_out(orbit.hole().spin == 0 ? 1 : 2, [&](int run) {
    KerrSearch<Real>(orbit, l, gauge, [&](Order<Real> order) {
      take(static_cast<std::size_t>(run), std::move(order));
    }).run(l - run);
  });
}

}  // namespace chebwave::detail
