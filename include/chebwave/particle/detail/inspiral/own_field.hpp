/// \file
/// The regular field of a charge along a trial window of its path, and the l that it takes.
#pragma once

#include "chebwave/particle/detail/inspiral/live_mode.hpp"
#include "chebwave/particle/detail/sums/force_sum.hpp"

namespace chebwave::detail {

/// All errors are relative to the largest value of a component over the last two orbits.
class OwnField {
  /// More would magnify the noise in the high derivatives of the force.
  static constexpr int most_orders = 6;
  static constexpr int most_l = 40;
  /// The tail and the grids may each take this share of the tolerance.
  static constexpr double share = 0.3;

 public:
  /// No reading shows what the start of a mode has left. It waits until that is below this share of
  /// the tolerance.
  static constexpr double start_share = 0.15;

  /// The nodes of some legs, which follow each other.
  struct Window {
    std::size_t first;
    std::size_t count;
    int degree;
    double beyond;  // the path is smooth as far as this
  };

  struct Reading {
    std::vector<Force<>> forces;  // at each node of each leg
    Force<> scale;
    double tail = 0;
    double grids = 0;
    std::vector<double> grid_of_l{};
  };

  OwnField(double tolerance, std::optional<int> lmax, int threads)
      : tolerance_(tolerance), fixed_lmax_(lmax), threads_(threads) {}

  [[nodiscard]] int lmax() const { return static_cast<int>(modes_.size()) - 1; }

  /// Starts every l afresh, on grids that serve this span.
  void plan(const Course& course, const Interval& span) {
    const OrbitScales orbit = scales_near(course, span);
    if (modes_.empty()) {
      const int guess = std::max(5, fewest_terms(tolerance_, flux_ratio(orbit), 1) + 3);
      modes_.resize(static_cast<std::size_t>(fixed_lmax_.value_or(std::min(guess, most_l))) + 1);
    }
    parallel_for(
        lmax() + 1, threads_,
        [&](int l) { start(course, span, l, std::max(1, modes_.data()[l].rung())); }, [] {});
  }

  [[nodiscard]] bool clocks_run_on(const Track<double>& track) const {
    return std::all_of(modes_.begin(), modes_.end(),
                       [&](const LiveMode& mode) { return clocks_run(mode.slicing(), track); });
  }

  /// Adds l, and starts others on finer grids, as this reading asks. Returns whether it did.
  bool improve(const Reading& reading, const Course& course, const Interval& span) {
    bool changed = false;
    const double allowed = std::max(share * tolerance_, reading.tail / 4);
    const double worst = *std::max_element(reading.grid_of_l.begin(), reading.grid_of_l.end());
    for (int l = 0; l <= lmax() && reading.grids > allowed; ++l) {
      const int rung = modes_.data()[l].rung();
      if (rung + 1 == last_rung ||
          reading.grid_of_l.data()[l] < worst * allowed / (2 * reading.grids))
        continue;
      start(course, span, l, rung + 1);
      changed = true;
    }
    // Each l gains a factor of about three.
    const double least = std::max(share * tolerance_, changed ? 0 : reading.grids);
    for (double tail = reading.tail; tail > least && !fixed_lmax_ && lmax() < most_l; tail /= 3) {
      modes_.emplace_back();
      start(course, span, lmax(), 1);
      changed = true;
    }
    return changed;
  }

  /// `scale` is that of the path before the window. A `first` sweep may change the number of c_n.
  Reading sweep(const ForcedPath& path, const Window& window, const Force<>& scale, bool first,
                const Progress& pulse) {
    const auto& legs = path.legs();
    const Interval span{legs[window.first].from, legs[window.first + window.count - 1].until};
    const std::size_t each = static_cast<std::size_t>(window.degree) + 1;
    std::vector<Node> nodes(window.count * each);
    parallel_for(
        static_cast<int>(nodes.size()), threads_,
        [&](int task) {
          const auto k = static_cast<std::size_t>(task);
          const std::size_t leg = window.first + k / each;
          nodes[k] = node_at(
              path, legs[leg].clock_at(lobatto_node(static_cast<int>(k % each), window.degree)),
              leg);
        },
        [] {});
    Terms<double> terms(modes_.size());
    parallel_for(
        lmax() + 1, threads_,
        [&](int task) {
          const int l = task < 2 ? task : lmax() + 2 - task;  // the dearest first
          terms.data()[l] = read(l, modes_.data()[l].sweep(path, span, window.beyond), nodes);
        },
        [&] { pulse(0, 0); });
    return sum(terms, nodes, scales_of(path.track(span.from, span.until), span.from, span.until),
               scale, first);
  }

  void settle() {
    for (LiveMode& mode : modes_) mode.settle();
  }
  void discard() {
    for (LiveMode& mode : modes_) mode.discard();
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(orders_, modes_);
  }

 private:
  struct Node {
    double clock;
    Motion<Taylor<double, 2>> place;
    Force<RegularizationParameters<>> singular;
  };

  void start(const Course& course, const Interval& span, int l, int rung) {
    // Near the hole the modes steepen by more than the force gains on them.
    const OrbitScales orbit = scales_near(course, span);
    const double unit = tolerance_ * std::min(force_per_mode(orbit), 2.5e-5 * orbit.r_min);
    // What the start leaves shows most in Φ for the monopole, and in F_r for the others.
    const double leftover = unit * (l == 0 ? 0.3 : std::min(1.0, 5 / orbit.r_min));
    modes_.data()[l] = LiveMode(course, span, {l, 1500 * unit / (l + 1), leftover, rung, true});
  }

  static Node node_at(const ForcedPath& path, double clock, std::size_t leg) {
    Kinematics at(path.exactly_at(clock, leg).at);
    at.f[0] = HUGE_VAL;  // which leaves F_t/f out of F_r
    return {clock, path.place(clock), regularization(at, most_orders, false)};
  }

  static Term<double> read(int l, const History<6>& readings, const std::vector<Node>& nodes) {
    History<6>::Reader reader(readings);
    Term<double> term;
    term.l = l;
    for (const Node& node : nodes) {
      const Kinematics at(node.place);
      const auto [inside, outside] = traces_from(reader(node.clock), at.phi_dot[0]);
      term.forces.push_back(
          {ingoing_force_from(at, inside), ingoing_force_from(at, outside), {}, {}, {}});
    }
    return term;
  }

  /// Every node and component takes the same c_n, so that u·F stays the rate of Φ.
  Reading sum(const Terms<double>& terms, const std::vector<Node>& nodes, const OrbitScales& orbit,
              const Force<>& scale, bool first) {
    const int most = std::clamp(lmax() - 1, 1, most_orders);
    orders_ = std::min(orders_, most);
    std::array<Reading, most_orders + 1> by_orders;
    for (Reading& reading : by_orders) reading = {std::vector<Force<>>(nodes.size()), scale};
    std::vector<double> by_l(terms.size());
    double grids = 0;
    for (std::size_t c = 0; c < 4; ++c) {
      const auto part = Force<>::components[c];
      std::array<double, most_orders + 1> tails{};
      std::vector<ComponentSum<double>> sums;
      for (std::size_t k = 0; k < nodes.size(); ++k) {
        const auto& singular = nodes[k].singular.*Force<RegularizationParameters<>>::components[c];
        const auto& here = sums.emplace_back(sum_component(terms, k, c, singular));
        for (int n = 1; n <= most; ++n) {
          const auto [added, tail] = tail_by_orders(here, singular.c, n, orbit);
          Reading& reading = by_orders.data()[n];
          reading.forces[k].*part = (here.inside + here.outside) / 2 + added;
          reading.scale.*part = std::max(reading.scale.*part, std::abs(reading.forces[k].*part));
          tails.data()[n] = std::max(tails.data()[n], tail.size);
        }
      }
      // With the monopole alone, a circle has no F_t or F_φ.
      const double size = std::max(by_orders[1].scale.*part, 1e-300);
      for (int n = 1; n <= most; ++n)
        by_orders.data()[n].tail = std::max(by_orders.data()[n].tail, tails.data()[n] / size);
      for (const auto& here : sums) {
        grids = std::max(grids, combined_error(here.errors) / size);
        for (std::size_t l = 0; l < by_l.size(); ++l)
          by_l[l] = std::max(by_l[l], here.errors[l].total() / size);
      }
    }
    const auto best =
        std::min_element(by_orders.begin() + 1, by_orders.begin() + 1 + most,
                         [](const Reading& a, const Reading& b) { return a.tail < b.tail; });
    if (first && by_orders.data()[orders_].tail > std::max(2 * best->tail, share * tolerance_))
      orders_ = static_cast<int>(best - by_orders.begin());
    Reading reading = std::move(by_orders.data()[orders_]);
    reading.grids = grids;
    reading.grid_of_l = by_l;
    return reading;
  }

  double tolerance_;
  std::optional<int> fixed_lmax_;
  int threads_;
  int orders_ = most_orders;
  std::vector<LiveMode> modes_;
};

}  // namespace chebwave::detail
