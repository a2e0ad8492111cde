/// \file
/// Notices a shock in an equation whose speeds depend on the solution.
#pragma once

#include "chebwave/hyperbolic/detail/spectrum_probe.hpp"
#include "chebwave/hyperbolic/first_order_system.hpp"

namespace chebwave::detail {

/// A step of height J has Chebyshev coefficients near 2J/πn. A domain holds a shock if the speeds
/// differ across it, and the top of its spectrum implies a step that is a large share of the
/// solution's range; or a small share, if the spectrum falls as slowly as a step's.
template <class System>
class ShockWatch {
  using Real = typename System::Real;
  using State = typename System::State;

 public:
  /// A grid that barely holds the data it is given was meant to be coarse, and is allowed more.
  ShockWatch(const System& system, const State& u, const Real& t)
      : system_(system), probe_(problem_of(system)->rows), ranges_(Column<double>::Zero(u.cols())) {
    widen_ranges(u);
    double worst = 0;
    for (int d = 0; d < system.grid().size(); ++d) {
      for (Eigen::Index k = 0; k < u.cols(); ++k) worst = std::max(worst, steepness(u, d, k));
    }
    // A run that goes on from another must not raise the bar that the other came close to.
    bar_ = std::max(1.0, worst * (t == 0 ? 10 : (worst > 1 ? 3 : 0)));
  }

  void check(const State& u, const Real& t) {
    widen_ranges(u);
    for (int d = 0; d < system_.grid().size(); ++d) {
      for (Eigen::Index k = 0; k < u.cols(); ++k) {
        if (steepness(u, d, k) > bar_ && speeds_differ(u, t, d, k)) {
          const auto edges = system_.grid_at(u, t).edges_at(t);
          throw ShockFormed(static_cast<double>(t), static_cast<double>(edges.data()[d].x),
                            static_cast<double>(edges.data()[d + 1].x));
        }
      }
    }
  }

 private:
  /// The implied step over the least that is reported. A low degree cannot tell a step from a wave.
  [[nodiscard]] double steepness(const State& u, int d, Eigen::Index k) const {
    const int degree = probe_.degree(d);
    const double top = probe_.top(u, d, k);
    const double share =
        ranges_[k] > 0 ? pi<double>() / 2 * start_of_top(degree) * top / ranges_[k] : 0;
    const double if_flat = share / std::max(0.01, 5.0 / (degree * degree));
    if (if_flat > 1 && top > 0.4 * probe_.middle(u, d, k)) return if_flat;
    return share / std::max(0.15, 16.0 / (degree * degree));
  }

  void widen_ranges(const State& u) {
    const StateRows& rows = problem_of(system_)->rows;
    constexpr int per_value = parts<typename System::Scalar>;
    const Eigen::Index width = u.cols() * per_value;
    for (int f = 0; f < rows.fields; ++f) {
      for (Eigen::Index k = 0; k < width; ++k) {
        double least = HUGE_VAL;
        double most = -HUGE_VAL;
        for (int d = 0; d < rows.domains(); ++d) {
          const Real* values = real_data(&u(rows.first_row(d) + f * rows.nodes(d), 0)) + k;
          for (Eigen::Index i = 0; i < rows.nodes(d); ++i) {
            least = std::min(least, static_cast<double>(values[i * width]));
            most = std::max(most, static_cast<double>(values[i * width]));
          }
        }
        ranges_[k / per_value] = std::max(ranges_[k / per_value], most - least);
      }
    }
  }

  /// What is left when a wave has gone is rough too, but far too faint to steepen.
  [[nodiscard, gnu::cold]] bool speeds_differ(const State& u, const Real& t, int d,
                                              Eigen::Index k) const {
    const auto& problem = *problem_of(system_);
    Nodes nodes(problem, t);
    nodes.move_to(problem, problem.view(u.data(), u.cols()), t);
    const auto patch = nodes.patch(problem.grid, d);
    double slowest = HUGE_VAL;
    double fastest = 0;
    for (int i = 0; i < patch.size; ++i) {
      const auto here = gather(Extent<System::fields>(problem.rows.fields),
                               &u(problem.rows.first_row(d) + i, k), patch.size * u.cols());
      const double speed = nodes.waves_at(problem.equation, patch, patch.size / 2, here).fastest;
      slowest = std::min(slowest, speed);
      fastest = std::max(fastest, speed);
    }
    return fastest - slowest > 1e-5 * fastest;
  }

  System system_;
  SpectrumProbe<typename System::Scalar> probe_;
  Column<double> ranges_;  // the widest that any field of each column has had
  double bar_ = 1;
};

}  // namespace chebwave::detail
