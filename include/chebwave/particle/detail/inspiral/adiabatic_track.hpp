/// \file
/// An adiabatic inspiral, as series in its height above the separatrix.
#pragma once

#include "chebwave/core/detail/first_time.hpp"
#include "chebwave/core/taylor.hpp"
#include "chebwave/particle/inspiral_results.hpp"
#include "chebwave/spectral/detail/chebyshev_series.hpp"

namespace chebwave::detail {

/// The height p − separatrix is sinh²w. In w the power laws of a wide orbit are exponentials, and
/// the logarithms at the separatrix are weak enough for one polynomial to reach it.
inline double height_at(double w) { return square(std::sinh(w)); }
inline double level_of(double height) { return std::asinh(std::sqrt(height)); }

/// By symmetry, x stays as it is on the equator and around a hole without spin.
inline bool keeps_tilt(const KerrGeodesic& orbit) { return std::abs(orbit.x) == 1 || orbit.a == 0; }

/// A stretch over which w falls evenly with s.
struct Descent {
  double top;
  double depth;

  [[nodiscard]] double level(double s) const { return std::max(0.0, top - depth * s); }
  [[nodiscard]] double height(double s) const { return height_at(level(s)); }
  /// −d(height)/ds.
  [[nodiscard]] double fall(double s) const { return depth * std::sinh(2 * level(s)); }
};

/// A place on it is the index of a piece plus its s.
class AdiabaticTrack {
 public:
  /// The precession is ∫(Ω_φ ∓ Ω_θ) dt, which stays smooth as the orbit tilts over the pole.
  enum Quantity : std::size_t { log_e, x, t, phase_r, phase_theta, precession, separatrix, count };

  struct Piece {
    Descent descent;
    std::array<ChebyshevSeries, count> series;
  };

  explicit AdiabaticTrack(const KerrGeodesic& first) : start(first) {}

  KerrGeodesic start;  // log_e is ln(e/start.e)
  std::vector<Piece> pieces;
  double stop = 0;

  [[nodiscard]] double end() const { return static_cast<double>(pieces.size()); }

  [[nodiscard]] std::pair<const Piece&, double> piece_at(double place) const {
    const double index = std::min(std::floor(place), end() - 1);
    return {pieces[static_cast<std::size_t>(index)], place - index};
  }

  [[nodiscard]] double value(Quantity quantity, double place) const {
    if (pieces.empty()) return quantity == x ? start.x : 0;
    const auto [piece, s] = piece_at(place);
    return piece.series[quantity](s);
  }

  [[nodiscard]] double height(double place) const {
    const auto [piece, s] = piece_at(place);
    return piece.descent.height(s);
  }
  [[nodiscard]] double p(double place) const { return value(separatrix, place) + height(place); }

  /// The geodesic of this shape and height, moved within the limits of the solvers.
  [[nodiscard]] KerrGeodesic geodesic(double log_ratio, double cosine, double height) const {
    const double e = std::min(start.e * std::exp(log_ratio), max_e);
    const double tilt = tilt_from(cosine);
    return {start.a, std::min(chebwave::separatrix(start.a, e, tilt) + height, max_p), e, tilt};
  }
  [[nodiscard]] KerrGeodesic geodesic(double place) const {
    return geodesic(value(log_e, place), value(x, place), height(place));
  }

  /// The place of a time. Newton's method from a guess, kept within a bracket.
  [[nodiscard]] double place_of(double time, double place) const {
    double early = 0;
    double late = stop;
    for (int pass = 0; pass < 100; ++pass) {
      const auto [piece, s] = piece_at(place);
      const auto here = piece.series[t](Taylor<double, 2>(s, 1));
      const double miss = here[0] - time;
      if (std::abs(miss) <= 4 * epsilon<double>() * piece.series[t].a[0]) break;
      (miss < 0 ? early : late) = place;
      const double next = place - miss / here[1];
      place = next > early && next < late ? next : (early + late) / 2;
    }
    return place;
  }

  [[nodiscard]] InspiralPoint point(double place) const {
    const double polar = value(phase_theta, place);
    const auto has_turned = [&](double at) { return (value(x, at) < 0) != (start.x < 0); };
    const double turned = !keeps_tilt(start) && has_turned(place)
                              ? polar - value(phase_theta, first_time(0, place, has_turned))
                              : 0;
    return {value(t, place),
            p(place),
            start.e * std::exp(value(log_e, place)),
            tilt_from(value(x, place)),
            value(phase_r, place),
            polar,
            value(precession, place) + (start.x < 0 ? -1 : 1) * (polar - 2 * turned)};
  }

  /// Sets `stop` to the first end that was asked for, or else to end(), and says which it is.
  std::optional<InspiralStop> find_stop(const InspiralOptions& options) {
    std::optional<InspiralStop> reason;
    stop = end();
    if (pieces.back().descent.level(1) == 0) reason = InspiralStop::separatrix;
    const auto consider = [&](InspiralStop kind, const auto& has_passed) {
      if (!has_passed(stop)) return;
      stop = first_time(0, stop, has_passed);
      reason = kind;
    };
    if (options.until_p)
      consider(InspiralStop::p, [&](double at) { return p(at) <= *options.until_p; });
    if (options.until)
      consider(InspiralStop::time, [&](double at) { return value(t, at) >= *options.until; });
    return reason;
  }

 private:
  [[nodiscard]] double tilt_from(double cosine) const {
    return keeps_tilt(start) ? start.x : std::clamp(cosine, -1.0, 1.0);
  }
};

}  // namespace chebwave::detail
