/// \file
/// An unbound geodesic, from far away to far away or through the horizon.
#pragma once

#include "chebwave/core/detail/first_time.hpp"
#include "chebwave/schwarzschild/detail/track.hpp"
#include "chebwave/schwarzschild/unbound_geodesic.hpp"

namespace chebwave::detail {

/// Its clock σ has dτ = r dσ. Far away the field then stands still on slices that scale with r, so
/// that a step makes no error there.
class UnboundMotion {
  /// The table reaches this advanced time, and in a plunge this radius.
  static constexpr double longest = 1e13;
  static constexpr double deepest = 1.4;

 public:
  explicit UnboundMotion(const UnboundGeodesic& orbit) : shape_((validate(orbit), orbit)) {
    const long double r = scatters() ? 1 / shape_.turning() : 3;
    const Point<long double> origin{r, scatters() ? 0 : -std::sqrt(shape_.radial_squared(1 / r)), 0,
                                    tortoise(r)};
    follow(origin, -1);
    std::reverse(track_.knots.begin(), track_.knots.end());
    track_.knots.pop_back();
    follow(origin, 1);
  }

  [[nodiscard]] const UnboundShape& shape() const { return shape_; }
  [[nodiscard]] bool scatters() const { return shape_.scatters(); }
  [[nodiscard]] const Track<double>& track() const { return track_; }
  [[nodiscard]] double earliest() const { return track_.knots.front().time; }
  [[nodiscard]] double latest() const { return track_.knots.back().time; }
  [[nodiscard]] double radius(double sigma) const { return track_.at<2>(sigma).r[0]; }

  /// Every term to full precision. The series is in σ, or else in t.
  [[nodiscard]] Motion<PathSeries<double>> series_at(double sigma, bool in_time = false) const {
    const auto at = track_.at<2>(sigma);
    return expand<double>({at.r[0], at.r[1] / at.r[0], at.phi[0], at.advanced[0]}, in_time);
  }

  /// σ at t. It tends to that of the horizon, for the test never forms r*.
  [[nodiscard]] double clock_at(double t) const {
    require(std::isfinite(t), "the time is ", t, " but must be finite");
    const double sigma = first_time(earliest(), latest(), [&](double trial) {
      const auto at = track_.at<2>(trial);
      return at.r[0] - 2 <= height_above_horizon(at.advanced[0] - t);
    });
    require(radius(sigma) < radius(earliest()) / 2, "the time ", t,
            " is too far from the encounter");
    return sigma;
  }

  /// σ when the radius is r, on the way in (−1) or out (+1).
  [[nodiscard]] double passing(double r, int leg) const {
    const double turn = scatters() ? 0 : latest();
    return leg < 0 ? first_time(earliest(), turn, [&](double sigma) { return radius(sigma) <= r; })
                   : first_time(turn, latest(), [&](double sigma) { return radius(sigma) >= r; });
  }

 private:
  template <class Real>
  struct Point {
    Real r;
    Real radial;  // u^r
    Real phi;
    Real advanced;
  };

  /// Picard iteration on, by τ, r̈ = −1/r² + ℒ²(r − 3)/r⁴, φ̇ = ℒ/r² and V̇ = (1 + ℒ²/r²)/(E − ṙ).
  template <class Real>
  [[nodiscard]] Motion<PathSeries<Real>> expand(const Point<Real>& from, bool in_time) const {
    using Series = PathSeries<Real>;
    const auto energy = static_cast<Real>(shape_.energy);
    const auto momentum = static_cast<Real>(shape_.momentum);
    Series r(from.r);
    Series radial(from.radial);
    Series u;
    const auto integral = [&](const Series& rate, const Real& start) {
      return (rate * (in_time ? (1 - 2 * u) / energy : r)).integral(start);
    };
    for (int pass = 0; pass < path_terms; ++pass) {
      u = 1 / r;
      const Series u2 = u * u;
      radial = integral(u2 * (momentum * momentum * (u - 3 * u2) - 1), from.radial);
      r = integral(radial, from.r);
    }
    u = 1 / r;
    const Series turning = momentum * u * u;
    return {r, integral(turning, from.phi),
            integral((1 + momentum * turning) / (energy - radial), from.advanced)};
  }

  /// Adds knots, forward (+1) or backward (−1). A whirl magnifies round-off, hence long double.
  void follow(Point<long double> at, int arrow) {
    for (double sigma = 0;;) {
      const auto series = expand(at, false);
      using Rounded = PathSeries<double>;
      track_.knots.push_back(
          {sigma, {Rounded(series.r), Rounded(series.phi), Rounded(series.advanced)}});
      if (std::abs(at.advanced) > longest || at.r < deepest) return;
      const double next = sigma + arrow * reach(series, epsilon<long double>());
      const long double step = static_cast<long double>(next) - std::exchange(sigma, next);
      at = {series.r(step), series.r.derivative()(step) / series.r(step), series.phi(step),
            series.advanced(step)};
    }
  }

  UnboundShape shape_;
  Track<double> track_;
};

}  // namespace chebwave::detail
