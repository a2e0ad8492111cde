/// \file
/// How many samples of the orbit the integral of a harmonic takes.
#pragma once

#include "chebwave/kerr/detail/teukolsky.hpp"

namespace chebwave::detail {

/// The midpoint rule with K samples of half an orbit errs by e^{−2Ky} times the largest value of
/// the integrand on the line Im u = y. This finds the best of a few lines.
class SamplingRule {
 public:
  using Complex = std::complex<double>;

  /// The orbit at a complex anomaly. ωt − mφ is ω · time − m · phi − k · theta there.
  struct Place {
    Complex r;
    double time;  // these three are imaginary parts
    double phi;
    double theta;
  };

  /// `place(u)` is analytic for |Im u| < strip, which is infinite if r is constant.
  template <class PlaceAt>
  SamplingRule(const Background<double>& hole, double r_min, double r_max, double strip,
               PlaceAt place) {
    if (std::isinf(strip)) return;
    const double least = hole.depth(r_min);
    const double most = hole.depth(r_max);
    // The series of the phases, cut at round-off, still hold this near a singular point.
    const double top = std::min(0.9 * strip, highest);
    for (const double share : {0.04, 0.08, 0.15, 0.25, 0.4, 0.6, 0.8, 1.0}) {
      Line& line = lines_.emplace_back(Line{share * top, {}});
      for (int j = 0; j < point_count; ++j) {
        // The singular points are above the turning points, so the points gather there.
        const double along = square(std::sin(pi<double>() * j / (2 * (point_count - 1))));
        const Place here = place(Complex(pi<double>() * along, line.height));
        const Complex depth = hole.depth(here.r);
        const double near = std::arg(here.r - hole.outer()) / hole.gap();
        const double far = std::arg(here.r - hole.inner()) / hole.gap();
        line.points.data()[j] = {here.time,
                                 here.phi,
                                 here.theta,
                                 here.r.imag() + 2 * (hole.outer() * near - hole.inner() * far),
                                 hole.a * (near - far),
                                 std::abs(depth.imag()),
                                 std::max({0.0, least - depth.real(), depth.real() - most})};
      }
    }
  }

  /// For an error of e^−efolds. `steepness` is that of a window erfc(steepness · (S − S₀)), or 0.
  [[nodiscard]] double samples(int l, int m, int k, double omega, double efolds,
                               double steepness) const {
    double fewest = lines_.empty() ? 0 : std::numeric_limits<double>::infinity();
    for (const Line& line : lines_) {
      double growth = 0;
      for (const Point& point : line.points) {
        const double radial =
            std::max({std::abs(omega * point.tortoise - m * point.twist),
                      square(steepness * point.depth), (l + 3) * point.overshoot});
        growth = std::max(growth,
                          std::abs(omega * point.time - m * point.phi - k * point.theta) + radial);
      }
      fewest = std::min(fewest, (efolds + growth) / (2 * line.height));
    }
    return fewest;
  }

  /// Few different counts are used, four to each doubling, so that their tables are shared.
  [[nodiscard]] int rounded_up(double wanted) const {
    int count = lines_.empty() ? 1 : 4;
    for (int step = 2; count < wanted; count += step) {
      if (count >= 8 * step) step *= 2;
    }
    return count;
  }

 private:
  static constexpr int point_count = 12;
  static constexpr double highest = 5;  // a line further out saves at most a sample or two

  /// Imaginary parts, and how far Re S leaves its range on the orbit, where R goes as e^{±lS}.
  struct Point {
    double time;
    double phi;
    double theta;
    double tortoise;
    double twist;
    double depth;
    double overshoot;
  };
  struct Line {
    double height;
    std::array<Point, point_count> points;
  };

  std::vector<Line> lines_;
};

}  // namespace chebwave::detail
