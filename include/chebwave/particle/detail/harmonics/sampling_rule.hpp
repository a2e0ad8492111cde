/// \file
/// How many samples of the orbit the integral of a harmonic takes.
#pragma once

#include "chebwave/schwarzschild/detail/bound_motion.hpp"
#include "chebwave/schwarzschild/geometry.hpp"

namespace chebwave::detail {

/// The midpoint rule with K samples of half an orbit errs by e^{−2Ky} times the largest value of
/// the integrand on the line Im u = y. This finds the best of a few lines.
class SamplingRule {
 public:
  template <class Real>
  explicit SamplingRule(const BoundMotion<Real>& motion) {
    using Complex = std::complex<double>;
    if (motion.circular()) return;
    const double omega_r = magnitude(motion.omega_r());
    const double omega_phi = magnitude(motion.omega_phi());
    const double least = std::acosh(magnitude(motion.r_min()) - 1);
    const double most = std::acosh(magnitude(motion.r_max()) - 1);
    // The series of the phases, cut at round-off, still hold this near a singular point.
    const double top = std::min(0.9 * motion.strip(), highest);
    for (const double share : {0.04, 0.08, 0.15, 0.25, 0.4, 0.6, 0.8, 1.0}) {
      Line& line = lines_.emplace_back(Line{share * top, {}});
      for (int j = 0; j < point_count; ++j) {
        // The singular points are above the turning points, so the points gather there.
        const double along = square(std::sin(pi<double>() * j / (2 * (point_count - 1))));
        const Complex u(pi<double>() * along, line.height);
        const Complex sine = std::sin(u / 2.0);
        const Complex cosine = std::cos(u / 2.0);
        const Complex r = motion.at(sine, cosine).r;
        const auto phases =
            motion.phases(u / (2 * pi<double>()), 2.0 * sine * cosine, 1.0 - 2.0 * sine * sine);
        const Complex depth = std::acosh(r - 1.0);
        const double time = 2 * pi<double>() * phases.radial.imag() / omega_r;
        line.points.data()[j] = {time,
                                 omega_phi * time - 2 * pi<double>() * phases.azimuthal.imag(),
                                 std::abs(r.imag() + 2 * std::arg(r - 2.0)), std::abs(depth.imag()),
                                 std::max({0.0, least - depth.real(), depth.real() - most})};
      }
    }
  }

  /// For an error of e^−efolds. `steepness` is that of a window erfc(steepness · (S − S₀)), or 0.
  [[nodiscard]] double samples(int l, int m, double omega, double efolds, double steepness) const {
    double fewest = lines_.empty() ? 0 : std::numeric_limits<double>::infinity();
    for (const Line& line : lines_) {
      double growth = 0;
      for (const Point& point : line.points) {
        const double radial =
            std::max({std::abs(omega) * point.tortoise, square(steepness * point.depth),
                      (l + 3) * point.overshoot});
        growth = std::max(growth, std::abs(omega * point.time - m * point.phi) + radial);
      }
      fewest = std::min(fewest, (efolds + growth) / (2 * line.height));
    }
    return fewest;
  }

 private:
  static constexpr int point_count = 12;
  static constexpr double highest = 5;  // a line further out saves at most a sample or two

  /// Imaginary parts, and how far Re S leaves its range on the orbit, where R goes as e^{±lS}.
  struct Point {
    double time;
    double phi;
    double tortoise;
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
