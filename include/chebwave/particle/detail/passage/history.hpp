/// \file
/// Samples at rising times, read anywhere between them.
#pragma once

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <vector>

#include "chebwave/core/taylor.hpp"

namespace chebwave::detail {

/// Calls add(x, weight) at each node of Gauss's rule on [from, until], in order. Count is even.
template <unsigned Count, class Add>
void gauss_nodes(double from, double until, Add add) {
  using Rule = boost::math::quadrature::gauss<double, Count>;
  const double half = (until - from) / 2;
  for (std::size_t k = 0; k < Count; ++k) {
    const std::size_t n = k < Count / 2 ? Count / 2 - 1 - k : k - Count / 2;
    add(from + half * (1 + (k < Count / 2 ? -1 : 1) * Rule::abscissa()[n]),
        half * Rule::weights()[n]);
  }
}

/// Each interval takes the polynomial through the samples around it.
template <std::size_t Width>
class History {
 public:
  static constexpr std::size_t stencil = 12;
  using Values = std::array<double, Width>;

  /// Keeps only those that a reading at `first` or later will need.
  void add(double time, const Values& values, double first) {
    if (time <= first && times_.size() == stencil) {
      times_.erase(times_.begin());
      values_.erase(values_.begin());
    }
    times_.push_back(time);
    values_.push_back(values);
  }

  /// For a checkpoint.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(times_, values_);
  }

  /// Keeps only what the readings after the last sample will need.
  void forget() {
    const auto spare = std::max<std::ptrdiff_t>(0, std::ssize(times_) - std::ptrdiff_t{stencil});
    times_.erase(times_.begin(), times_.begin() + spare);
    values_.erase(values_.begin(), values_.begin() + spare);
  }

  /// Whether the samples have gone far enough to read this time.
  [[nodiscard]] bool covers(double time) const {
    return times_.size() >= stencil && times_[times_.size() - stencil / 2] > time;
  }

  [[nodiscard]] std::ptrdiff_t samples_in(double from, double until) const {
    return std::lower_bound(times_.begin(), times_.end(), until) -
           std::lower_bound(times_.begin(), times_.end(), from);
  }

  /// Reads one History. It is quickest at times that lie close together.
  class Reader {
   public:
    explicit Reader(const History& history) : history_(&history) {}

    /// Each value with its slope.
    std::array<Taylor<double, 2>, Width> operator()(double time) {
      const std::size_t first = history_->first_of(time);
      const double* times = &history_->times_[first];
      if (first != std::exchange(first_, first)) {  // Newton's divided differences
        std::copy_n(&history_->values_[first], stencil, differences_.begin());
        for (std::size_t order = 1; order < stencil; ++order) {
          for (std::size_t k = stencil - 1; k >= order; --k) {
            const double per_span = 1 / (times[k] - times[k - order]);
            for (std::size_t c = 0; c < Width; ++c) {
              differences_[k][c] = (differences_[k][c] - differences_[k - 1][c]) * per_span;
            }
          }
        }
      }
      std::array<Taylor<double, 2>, Width> sums{};
      for (std::size_t k = stencil; k-- > 0;) {
        for (std::size_t c = 0; c < Width; ++c) {
          sums[c] = sums[c] * Taylor<double, 2>(time - times[k], 1) + differences_[k][c];
        }
      }
      return sums;
    }

   private:
    const History* history_;
    std::size_t first_ = std::numeric_limits<std::size_t>::max();
    std::array<Values, stencil> differences_{};
  };

  [[nodiscard]] Values integral(double from, double until) const {
    Reader read(*this);
    Values sums{};
    for (auto next = std::upper_bound(times_.begin(), times_.end(), from); from < until; ++next) {
      const double end = next < times_.end() ? std::min(*next, until) : until;
      gauss_nodes<4>(std::exchange(from, end), end, [&](double time, double weight) {
        const auto here = read(time);
        for (std::size_t c = 0; c < Width; ++c) sums[c] += weight * here[c][0];
      });
    }
    return sums;
  }

 private:
  [[nodiscard]] std::size_t first_of(double time) const {
    const auto after = static_cast<std::size_t>(
        std::upper_bound(times_.begin(), times_.end(), time) - times_.begin());
    return std::clamp(after, stencil / 2, times_.size() - stencil / 2) - stencil / 2;
  }

  std::vector<double> times_;
  std::vector<Values> values_;
};

}  // namespace chebwave::detail
