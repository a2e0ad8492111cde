/// \file
/// The drift at the nodes of one Descent, and the piece of an inspiral that follows from it.
#pragma once

#include "chebwave/kerr/detail/motion.hpp"
#include "chebwave/particle/detail/inspiral/adiabatic_track.hpp"

namespace chebwave::detail {

/// By how much ln e, x and t grow as the height falls by one.
using Slopes = std::array<double, 3>;
/// ln e and x.
using Shape = std::array<double, 2>;

/// A node is solved near the track, and carried onto it by the gradient.
struct DriftNode {
  Shape at{};
  Slopes slopes{};
  Slopes errors{};
  std::array<Slopes, 2> gradient{};  // by the Shape; for t, that of the logarithm
  bool solved = false;

  [[nodiscard]] double slope(std::size_t c, const Shape& shape) const {
    const double change = gradient[0][c] * (shape[0] - at[0]) + gradient[1][c] * (shape[1] - at[1]);
    return c == 2 ? slopes[c] * std::exp(change) : slopes[c] + change;
  }

  /// The error of carrying it so far.
  [[nodiscard]] double doubt(std::size_t c, const Shape& shape) const {
    constexpr double gradient_error = 0.03;
    double sum = 0;
    for (std::size_t by = 0; by < 2; ++by) {
      const double distance = std::abs(shape[by] - at[by]);
      sum += std::abs(gradient[by][c]) * distance * (gradient_error + 3 * distance);
    }
    return c == 2 ? slopes[c] * sum : sum;
  }
};

/// A piece, and the errors that it adds to each Quantity.
struct IntegratedPiece {
  AdiabaticTrack::Piece piece;
  std::array<double, AdiabaticTrack::separatrix> truncation{};
  Slopes carrying{};
};

struct DriftTable {
  using Track = AdiabaticTrack;

  Descent descent;
  std::vector<DriftNode> nodes;  // at Lobatto's points

  [[nodiscard]] int degree() const { return static_cast<int>(nodes.size()) - 1; }
  [[nodiscard]] double s(std::size_t node) const {
    return lobatto_node(static_cast<int>(node), degree());
  }

  /// The piece that continues `before`. The slope that is `biased` errs by all that it may.
  [[nodiscard]] IntegratedPiece integrate(const Track& before,
                                          std::optional<std::size_t> biased = {}) const {
    IntegratedPiece result{{descent, {}}};
    auto& series = result.piece.series;
    std::vector<Shape> shapes;
    for (const DriftNode& node : nodes) shapes.push_back(node.at);
    const auto series_of = [&](const auto& slope) {
      std::vector<double> values;
      for (std::size_t i = 0; i < nodes.size(); ++i)
        values.push_back(descent.level(s(i)) == 0 ? 0 : slope(i) * descent.fall(s(i)));
      return ChebyshevSeries::through(values);
    };
    const auto slope = [&](std::size_t c, std::size_t i) {
      return nodes[i].slope(c, shapes[i]) +
             (c == biased ? nodes[i].errors[c] + nodes[i].doubt(c, shapes[i]) : 0);
    };
    const auto integrate = [&](std::size_t c, const auto& of_node) {
      ChebyshevSeries rate = series_of(of_node);
      result.truncation[c] = (c == Track::log_e ? 2 : 1) * rate.tail() / degree();
      if (c == biased) rate.a[0] += result.truncation[c];
      series[c] = rate.integral(before.value(static_cast<Track::Quantity>(c), before.end()));
    };

    constexpr int picard_passes = 16;  // the n-th gains a factor of n or more
    for (int pass = 0; pass < picard_passes; ++pass) {
      for (std::size_t c = 0; c < 3; ++c) integrate(c, [&](std::size_t i) { return slope(c, i); });
      for (std::size_t i = 0; i < nodes.size(); ++i)
        shapes[i] = {series[Track::log_e](s(i)), series[Track::x](s(i))};
    }
    for (std::size_t c = 0; c < 3; ++c) {
      result.carrying[c] =
          series_of([&](std::size_t i) { return nodes[i].doubt(c, shapes[i]); }).integral(0)(1.0);
    }

    std::vector<double> separatrices;
    std::vector<std::array<double, 3>> frequencies;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const double height = descent.height(s(i));
      const KerrGeodesic orbit = before.geodesic(shapes[i][0], shapes[i][1], height);
      separatrices.push_back(separatrix(orbit.a, orbit.e, orbit.x));
      frequencies.push_back(height == 0 ? std::array<double, 3>{} : frequencies_of(orbit));
    }
    for (std::size_t k = 0; k < 3; ++k)
      integrate(Track::phase_r + k, [&](std::size_t i) { return frequencies[i][k] * slope(2, i); });
    series[Track::separatrix] = ChebyshevSeries::through(separatrices);
    return result;
  }

  /// Ω_r, Ω_θ and the rate of precession.
  static std::array<double, 3> frequencies_of(const KerrGeodesic& orbit) {
    const KerrMotion motion(orbit, -std::log(epsilon<double>()));
    return {static_cast<double>(motion.omega_r()), static_cast<double>(motion.omega_theta()),
            static_cast<double>(motion.omega_phi() - motion.sense() * motion.omega_theta())};
  }
};

}  // namespace chebwave::detail
