/// \file
/// A bound geodesic as a function of time.
#pragma once

#include <algorithm>
#include <vector>

#include "chebwave/schwarzschild/detail/geodesic_series.hpp"
#include "chebwave/schwarzschild/geodesic.hpp"
#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave {

/// A Geodesic as a PeriodicWorldline. It integrates χ(t) and φ(t) by Taylor series from periapsis
/// to apoapsis; neither has a square root that vanishes at a turning point.
template <class Real = double>
class GeodesicWorldline {
  using Series = detail::PathSeries<Real>;

 public:
  /// Throws InvalidInput if there is no such orbit.
  explicit GeodesicWorldline(const Geodesic& orbit) : p_(orbit.p), e_(orbit.e) {
    using std::sqrt;
    validate(orbit);
    if (orbit.e == 0) {
      half_period_ = detail::pi<Real>() * p_ * sqrt(p_);
      return;
    }
    for (Piece piece = expand(0, 0, 0);;) {
      const double rate = detail::magnitude(piece.chi[1]);
      const double accuracy = detail::epsilon<Real>() / 16;
      const Real step = std::min(
          {0.5 / rate, detail::reach(piece.phi, accuracy),
           detail::reach(piece.chi,
                         accuracy * std::min(1.0, detail::magnitude(piece.chi[0]) + 10 * rate))});
      piece.length = step;
      pieces_.push_back(piece);
      if (piece.chi(step) > detail::pi<Real>()) break;
      piece = expand(piece.start + step, piece.chi(step), piece.phi(step));
    }
    half_period_ = time_in_first_half(detail::pi<Real>());
    half_advance_ = pieces_.back().phi(Real(half_period_ - pieces_.back().start));
  }

  /// The time from one periapsis to the next; for a circular orbit, the time of one turn.
  [[nodiscard]] Real period() const { return 2 * half_period_; }

  /// The time at which the anomaly is χ = 2π · turns, for 0 ≤ turns ≤ 1.
  [[nodiscard]] Real time_at(const Real& turns) const {
    detail::require(turns >= 0 && turns <= 1, "the anomaly is ", turns,
                    " turns but must be 0 to 1");
    if (e_ == 0) return turns * period();
    if (2 * turns > 1) return period() - time_at(1 - turns);
    return time_in_first_half(2 * detail::pi<Real>() * turns);
  }

  /// r and φ at the time t.
  [[nodiscard]] Position<Real> position(const Real& t) const {
    const auto at = position(Taylor<Real, 2>(t));
    return {at.r[0], at.phi[0]};
  }

  /// r and φ as series.
  template <int Terms>
  [[nodiscard]] Position<Taylor<Real, Terms>> position(const Taylor<Real, Terms>& t) const {
    using std::round;
    static_assert(Terms <= detail::path_terms, "a geodesic gives 24 terms at most");
    if (e_ == 0) return {p_, t * (detail::pi<Real>() / half_period_)};
    const Real periods = round(t[0] / period());
    const Real since_periapsis = t[0] - periods * period();
    const int sign = since_periapsis < 0 ? -1 : 1;
    const Real time = sign * since_periapsis;
    const Piece& piece =
        *(std::partition_point(pieces_.begin() + 1, pieces_.end(),
                               [&](const Piece& next) { return next.start <= time; }) -
          1);
    const Real elapsed = time - piece.start;
    const Piece here = expand(t[0], sign * piece.chi(elapsed),
                              sign * piece.phi(elapsed) + 2 * periods * half_advance_);
    return {p_ / (1 + e_ * cos(here.chi(t - t[0]))), here.phi(t - t[0])};
  }

 private:
  struct Piece {
    Real start;
    Real length;
    Series chi;
    Series phi;
  };

  [[nodiscard]] Piece expand(const Real& t, const Real& chi, const Real& phi) const {
    const detail::GeodesicSeries<Real> series(p_, e_, chi, phi);
    return {t, 0, series.chi, series.phi};
  }

  [[nodiscard]] Real time_in_first_half(const Real& chi) const {
    const Piece& piece =
        *(std::partition_point(pieces_.begin() + 1, pieces_.end(),
                               [&](const Piece& next) { return next.chi[0] <= chi; }) -
          1);
    Real early = 0;
    Real late = piece.length;
    for (int bit = 0; bit <= std::numeric_limits<Real>::digits; ++bit) {
      const Real middle = (early + late) / 2;
      (piece.chi(middle) <= chi ? early : late) = middle;
    }
    return piece.start + early;
  }

  Real p_;
  Real e_;
  Real half_period_{};
  Real half_advance_{};
  std::vector<Piece> pieces_;
};

}  // namespace chebwave
