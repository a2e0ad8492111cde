/// \file
/// Any periodic worldline, tabulated so that the solvers can read it at every stage.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "chebwave/core/errors.hpp"
#include "chebwave/schwarzschild/detail/orbit_scales.hpp"
#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

/// Taylor series of r and φ about knots that cover one period. It is centred on t = 0, the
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
    constexpr std::size_t max_knots = 100000;
    const double period = magnitude(period_);
    for (Real t = -period_ / 2; knots_.empty() || knots_.back().t < period_ / 2;) {
      const Knot& knot = knots_.emplace_back(Knot{t, exact_(t)});
      check_timelike(knot.t, knot.at);
      require(knots_.size() < max_knots, "the worldline is not smooth near t = ", t);
      const double accuracy = epsilon<Real>() / 16;
      t += std::min({reach(knot.at.r, accuracy * magnitude(knot.at.r[0])),
                     reach(knot.at.phi, accuracy), circular() ? period : period / 32});
    }
    const Position<Series> first = knots_.front().at;
    const Position<Series> last = exact_(period_ / 2);
    if (circular()) knots_ = {{0, exact_(0)}, {period_, exact_(period_)}};
    advance_ = last.phi[0] - first.phi[0];
    require(agree(first, last, 1), "the worldline does not repeat after its period ", period_,
            ": r goes from ", first.r[0], " to ", last.r[0], ", dr/dt from ", first.r[1], " to ",
            last.r[1], " and dphi/dt from ", first.phi[1], " to ", last.phi[1]);
    measure();
  }

  [[nodiscard]] const Real& period() const { return period_; }
  /// How far φ turns in one period.
  [[nodiscard]] const Real& advance() const { return advance_; }
  [[nodiscard]] const OrbitScales& scales() const { return scales_; }

  /// The time after this many turns of the worldline's anomaly, if it has one, or else periods.
  [[nodiscard]] Real time_at(const Real& turns) const {
    return time_at_ ? time_at_(turns) : turns * period_;
  }

  /// Whether r and dφ/dt are constant.
  [[nodiscard]] bool circular() const {
    const Position<Series>& at = knots_.front().at;
    for (int k = 1; k < path_terms; ++k) {
      if (at.r[k] != 0 || (k > 1 && at.phi[k] != 0)) return false;
    }
    return true;
  }

  /// Whether the motion is its own mirror image under t → −t.
  [[nodiscard]] bool reversible() const {
    return agree(exact_(0), exact_(0), -1) && agree(exact_(period_ / 3), exact_(-period_ / 3), -1);
  }

  /// Every term to full precision, at the cost of a call to the worldline.
  [[nodiscard]] Position<Series> exactly_at(const Real& t) const { return exact_(t); }

  /// The first terms about any time.
  template <int Terms>
  [[nodiscard, gnu::always_inline]] Position<Taylor<Real, Terms>> at(const Real& t) const {
    using std::round;
    const Real periods = round(t / period_);
    const Real time = t - periods * period_;
    const Knot& knot = *(std::partition_point(knots_.begin() + 1, knots_.end(),
                                              [&](const Knot& next) { return next.t <= time; }) -
                         1);
    const Real elapsed = time - knot.t;
    return {knot.at.r.template about<Terms>(elapsed),
            knot.at.phi.template about<Terms>(elapsed) + periods * advance_};
  }

  /// The mean over a period of value(kinematics).
  template <class Value>
  [[nodiscard]] Real average(Value value) const {
    Real sum = 0;
    for (std::size_t k = 0; k + 1 < knots_.size(); ++k) {
      const Series integral = value(Kinematics(knots_[k].at)).integral(0);
      // The integrand's series reaches less far than r's, so each knot covers half of the way.
      const Real half =
          (std::min(knots_[k + 1].t, Real(knots_.front().t + period_)) - knots_[k].t) / 2;
      const Series ahead = value(Kinematics(exact_(knots_[k].t + 2 * half))).integral(0);
      sum += integral(half) - ahead(Real(-half));
    }
    return sum / period_;
  }

 private:
  struct Knot {
    Real t;
    Position<Series> at;
  };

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
    const double start = magnitude(knots_.front().at.r[0]);
    scales_ = {start, start, magnitude(period_), 2 * pi<double>() / magnitude(period_), false};
    for (std::size_t k = 0; k + 1 < knots_.size(); ++k) {
      for (int part = 0; part < 4; ++part) {
        const Real t = knots_[k].t + (knots_[k + 1].t - knots_[k].t) * part / 4;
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
  Real advance_{};
  std::vector<Knot> knots_;
  OrbitScales scales_{};
};

}  // namespace chebwave::detail
