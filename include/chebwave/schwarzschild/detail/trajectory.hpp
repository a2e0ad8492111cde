/// \file
/// Any periodic worldline, checked, measured and tabulated.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "chebwave/core/errors.hpp"
#include "chebwave/schwarzschild/detail/orbit_scales.hpp"
#include "chebwave/schwarzschild/detail/track.hpp"

namespace chebwave::detail {

/// Its Track covers one period. That is centred on t = 0, the
/// periapsis of a geodesic, so that the phases have their least round-off where the force is
/// largest.
template <class Real>
class Trajectory {
  using Series = PathSeries<Real>;

 public:
  /// Throws InvalidInput unless the motion is smooth, timelike, outside the horizon and periodic.
  template <PeriodicWorldline<Real> Path>
  explicit Trajectory(const Path& path)
      : exact_([path](const Real& t) { return path.position(Series(t, 1)); }),
        period_(path.period()) {
    require(period_ > 0 && is_finite(period_), "the worldline's period is ", period_,
            " but must be positive and finite");
    if constexpr (requires { path.time_at(period_); }) {
      time_at_ = [path](const Real& turns) { return path.time_at(turns); };
    }
    const Position<Series> first = exact_(-period_ / 2);
    const Position<Series> last = exact_(period_ / 2);
    check_timelike(Real(-period_ / 2), first);
    circular_ = is_circle(first);
    const Real from = circular_ ? Real(0) : Real(-period_ / 2);
    const auto longest = [&](double /*r*/) {
      return magnitude(period_) * (circular_ ? 2 : 1.0 / 32);
    };
    Track<Real> track = tabulate<Real>(exact_, from, from + period_, longest);
    // A circle repeats after any time, and a few crossings of it are enough to tell.
    constexpr double crossings = 6;
    const double parts = circular_ ? std::ceil(magnitude(period_ / first.r[0]) / crossings) : 1;
    track.cycle = {period_ / parts, (last.phi[0] - first.phi[0]) / parts};
    track_ = std::make_shared<const Track<Real>>(std::move(track));
    require(agree(first, last, 1), "the worldline does not repeat after its period ", period_,
            ": r goes from ", first.r[0], " to ", last.r[0], ", dr/dt from ", first.r[1], " to ",
            last.r[1], " and dphi/dt from ", first.phi[1], " to ", last.phi[1]);
    measure();
  }

  [[nodiscard]] const Real& period() const { return period_; }
  /// The period, or a part of it, with how far φ turns in it.
  [[nodiscard]] const auto& cycle() const { return *track_->cycle; }
  [[nodiscard]] const OrbitScales& scales() const { return scales_; }

  /// The time after this many turns of the worldline's anomaly, if it has one, or else periods.
  [[nodiscard]] Real time_at(const Real& turns) const {
    return time_at_ ? time_at_(turns) : turns * period_;
  }

  /// Whether r and dφ/dt are constant.
  [[nodiscard]] bool circular() const { return circular_; }

  /// Whether the motion is its own mirror image under t → −t.
  [[nodiscard]] bool reversible() const {
    return agree(exact_(0), exact_(0), -1) && agree(exact_(period_ / 3), exact_(-period_ / 3), -1);
  }

  /// Every term to full precision, at the cost of a call to the worldline.
  [[nodiscard]] Position<Series> exactly_at(const Real& t) const { return exact_(t); }

  [[nodiscard]] const std::shared_ptr<const Track<Real>>& track() const { return track_; }

  /// The first terms about any time.
  template <int Terms>
  [[nodiscard]] Motion<Taylor<Real, Terms>> at(const Real& t) const {
    return track_->template at<Terms>(t);
  }

  /// The mean over a period of value(kinematics).
  template <class Value>
  [[nodiscard]] Real average(Value value) const {
    const auto& knots = track_->knots;
    Real sum = 0;
    for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
      const Series integral = value(Kinematics(knots[k].at)).integral(0);
      // The integrand's series reaches less far than r's, so each knot covers half of the way.
      const Real half =
          (std::min(knots[k + 1].time, Real(knots.front().time + period_)) - knots[k].time) / 2;
      const Series ahead = value(Kinematics(exact_(knots[k].time + 2 * half))).integral(0);
      sum += integral(half) - ahead(Real(-half));
    }
    return sum / period_;
  }

 private:
  static bool is_circle(const Position<Series>& at) {
    for (int k = 1; k < path_terms; ++k) {
      if (at.r[k] != 0 || (k > 1 && at.phi[k] != 0)) return false;
    }
    return true;
  }

  /// Whether two expansions are the same motion, run forward (+1) or backward (−1).
  [[nodiscard]] bool agree(const Position<Series>& a, const Position<Series>& b, int arrow) const {
    const double time = std::min(magnitude(period_) / 8, magnitude(a.r[0]));
    double mismatch = magnitude(a.r[0] - b.r[0]) / magnitude(a.r[0]);
    for (int k = 1, sign = arrow; k <= 3; ++k, sign *= arrow) {
      mismatch += std::pow(time, k) * (magnitude(a.r[k] - sign * b.r[k]) / magnitude(a.r[0]) +
                                       magnitude(a.phi[k] - arrow * sign * b.phi[k]));
    }
    return mismatch < 1e-11;
  }

  void measure() {
    const auto& knots = track_->knots;
    const double start = magnitude(knots.front().at.r[0]);
    // A circle repeats after any time, so a short period says nothing of how fast it changes.
    const double turn =
        2 * pi<double>() / std::max(magnitude(knots.front().at.phi[1]), std::pow(start, -1.5));
    const double period = circular_ && magnitude(period_) < 0.99 * turn ? turn : magnitude(period_);
    scales_ = {start, start, period, 2 * pi<double>() / period, false};
    for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
      for (int part = 0; part < 4; ++part) {
        const Real t = knots[k].time + (knots[k + 1].time - knots[k].time) * part / 4;
        const auto here = at<2>(t);
        check_timelike(t, here);
        scales_.r_min = std::min(scales_.r_min, magnitude(here.r[0]));
        scales_.r_max = std::max(scales_.r_max, magnitude(here.r[0]));
        scales_.fastest_turn = std::max(scales_.fastest_turn, magnitude(here.phi[1]));
        scales_.turns = scales_.turns || here.phi[1] != 0;
      }
    }
  }

  std::function<Position<Series>(const Real&)> exact_;
  std::function<Real(const Real&)> time_at_;
  Real period_;
  bool circular_ = false;
  std::shared_ptr<const Track<Real>> track_;
  OrbitScales scales_{};
};

}  // namespace chebwave::detail
