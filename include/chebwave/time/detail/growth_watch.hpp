/// \file
/// Tells an unstable run from one that grows for a reason.
#pragma once

#include "chebwave/hyperbolic/detail/spectrum_probe.hpp"

namespace chebwave::detail {

/// Growth is measured against the initial data and against what the forcing alone would give.
template <class Scalar>
class GrowthWatch {
 public:
  /// An instability of the scheme lives at the scale of the grid, and is reported early.
  static constexpr double most_if_unresolved = 1e3;
  static constexpr double most_if_smooth = 1e30;

  /// The rows must outlive this.
  GrowthWatch(const StateRows& rows, double initial_size)
      : rows_(&rows),
        probe_(rows),
        scale_(initial_size),
        alarm_(most_if_unresolved * initial_size) {}

  /// `size` is that of u. `forced()` is dear, and gives the size that the forcing can explain.
  template <class Forced>
  bool has_blown_up(const Array<Scalar>& u, double size, const Forced& forced) {
    if (size <= alarm_) return false;
    scale_ = std::max(scale_, forced());
    alarm_ = std::max(most_if_unresolved * scale_, 3 * size);
    if (size <= most_if_unresolved * scale_) return false;
    double top = 0;
    double rest = 0;
    for (int d = 0; d < rows_->domains(); ++d) {
      if (probe_.degree(d) < 4) continue;  // its top is all that it has
      for (Eigen::Index k = 0; k < u.cols(); ++k) {
        top = std::max(top, probe_.top(u, d, k));
        rest = std::max(rest, probe_.rest(u, d, k));
      }
    }
    return size > most_if_smooth * scale_ || (top > rest / 20 && top > scale_);
  }

 private:
  const StateRows* rows_;
  SpectrumProbe<Scalar> probe_;
  double scale_;
  double alarm_;  // the size at which to look again
};

}  // namespace chebwave::detail
