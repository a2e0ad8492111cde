/// \file
/// The regularisation parameters along an orbit, to as many orders as pay.
#pragma once

#include <numeric>

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/sums/mode_source.hpp"
#include "chebwave/particle/regularization.hpp"

namespace chebwave::detail {

/// Each further order lets the sum over l stop sooner, and costs far more than the last. So a point
/// starts with few, and gains more while its tail matters and they are cheap beside the modes.
template <class Real>
class SingularParts {
  using Parameters = Force<RegularizationParameters<Real>>;

  static constexpr int first_orders = 4;
  static constexpr int step = 2;
  /// Two more orders save about this much of the work that the modes will have taken by the end.
  static constexpr double saving = 0.5;

 public:
  using Points = std::function<Kinematics<PathSeries<Real>>(int)>;

  /// At `count` points. If they are `mirrored`, point count − k is the image of point k under t →
  /// −t.
  SingularParts(Points points, int count, bool mirrored, bool circular, int threads)
      : points_(std::move(points)),
        circular_(circular),
        threads_(threads),
        distinct_(mirrored ? count / 2 + 1 : count),
        parameters_(static_cast<std::size_t>(count)) {
    // Small blocks that last, between the large aligned ones of each derivation, would keep glibc
    // from using those again. So they are all made here, and then only copied into.
    for (Parameters& point : parameters_) {
      for (const auto part : Parameters::components)
        (point.*part).c.reserve(max_regularization_terms);
    }
    std::vector<int> all(static_cast<std::size_t>(distinct_));
    std::iota(all.begin(), all.end(), 0);
    // On a circle there is one point and no series in time, which leaves little to save.
    derive(all, circular ? max_regularization_terms - step : first_orders);
  }

  [[nodiscard]] const Parameters& operator[](std::size_t point) const { return parameters_[point]; }

  /// Raises the orders at the points that are `wanting`, if that pays against the `work` of the
  /// modes. Returns whether it did.
  bool raise(const std::vector<bool>& wanting, double work) {
    const auto count = static_cast<int>(parameters_.size());
    for (int orders = first_orders + step; orders <= max_regularization_terms; orders += step) {
      std::vector<int> points;
      for (int k = 0; k < distinct_; ++k) {
        const auto mirror = static_cast<std::size_t>(distinct_ < count ? (count - k) % count : k);
        if ((wanting[static_cast<std::size_t>(k)] || wanting[mirror]) &&
            std::ssize(parameters_.data()[k].field.c) < orders) {
          points.push_back(k);
        }
      }
      if (points.empty()) continue;
      if (static_cast<double>(points.size()) * cost(orders) > saving * work) return false;
      derive(points, orders);
      return true;
    }
    return false;
  }

 private:
  /// At one point, in the units of Term::work.
  [[nodiscard]] double cost(int orders) const {
    const double size = (orders + 1.0) / (max_regularization_terms + 1);
    return circular_ ? 40 * std::pow(size, 4) : 400 * std::pow(size, 5);
  }

  void derive(const std::vector<int>& points, int orders) {
    const auto count = static_cast<int>(parameters_.size());
    parallel_for(
        static_cast<int>(points.size()), points.size() > 1 ? threads_ : 1,
        [&](int task) {
          const int k = points.data()[task];
          const Parameters derived = regularization(points_(k), orders, circular_);
          parameters_.data()[k] = derived;
          if (k == 0 || count - k < distinct_) return;
          Parameters& mirror = parameters_.data()[count - k] = parameters_.data()[k];
          for (auto* odd : {&mirror.t, &mirror.phi}) {
            odd->a = -odd->a;
            odd->b = -odd->b;
            for (Real& c : odd->c) c = -c;
          }
        },
        [] {});
  }

  Points points_;
  bool circular_;
  int threads_;
  int distinct_;  // the rest are mirror images
  std::vector<Parameters> parameters_;
};

}  // namespace chebwave::detail
