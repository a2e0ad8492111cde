/// \file
/// The domains and degrees of one l, chosen from the orbit and the accuracy that is wanted.
///
/// The constants here were chosen for speed, by comparing resolutions. They are only a first guess:
/// ModeLadder raises the degree until the run itself shows that it is enough. Throughout, `efolds`
/// is −ln of the relative accuracy.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "chebwave/schwarzschild/detail/master_equation.hpp"

namespace chebwave::detail {

/// The force needs the values that enter a domain at the particle, which converge more slowly than
/// those that leave one.
inline int choose_degree(int l, double efolds, bool for_force) {
  const double steepness = std::min(1.0, l / 17.0);
  const double degree =
      for_force ? 4 + (0.6 + 0.13 * steepness) * efolds : 4 + 0.53 * efolds + 2.2 * steepness;
  return std::max(12, static_cast<int>(std::ceil(degree)));
}

/// Distances |ln(r/r_p)| of the edges on one side of the particle, out to about `span`.
inline std::vector<double> edge_distances(double first_width, double span) {
  std::vector<double> distances{first_width};
  for (double width = first_width;;) {
    width = std::min(1.2, 1.5 * width);
    if (distances.back() + width / 2 >= span) return distances;
    distances.push_back(distances.back() + width);
  }
}

/// An error made this far from the particle, in ln r, is damped below the accuracy: the field falls
/// as r^∓L on the way out and again on the way back.
inline double damping_distance(int l, double efolds) { return efolds / (2 * l + 1); }

/// The field inside is nearly a polynomial in r, so one domain goes a long way, and a narrow one
/// would set the step. The edges keep their shares of ln(r/2) between periapsis and apoapsis.
inline void add_inner_domains(Slicing& slicing, const OrbitScales& orbit, int l, double efolds) {
  const double depth = std::log(std::sqrt(orbit.r_min * orbit.r_max) / 2);
  const double steep_width = 32 / (l + 0.5);
  const double innermost_width = std::clamp(3.3 - 0.055 * efolds, 1.2, 2.6);
  const double uncovered =
      std::max(depth - innermost_width, std::log(orbit.r_min / 2) - steep_width);
  if (uncovered <= 0) return;

  auto distances =
      edge_distances(std::min(1.0, steep_width), std::min(uncovered, damping_distance(l, efolds)));
  const double deepest = std::max(depth, distances.back() + distances.front());
  const double swing = orbit.r_max - orbit.r_min;
  const double least_width =
      steep_width < 1
          ? 0
          : std::min(3.0, (orbit.r_min - 2) / static_cast<double>(distances.size() + 1));
  std::reverse(distances.begin(), distances.end());
  for (const double distance : distances) {
    const double share = 1 - distance / deepest;
    const double near = 2 * std::pow(orbit.r_min / 2, share);
    const double far = 2 * std::pow(orbit.r_max / 2, share);
    Slicing::Domain domain = slicing.domains.back();
    domain.left = std::max(near, domain.left + least_width);
    domain.follow = swing > 1e-6 ? (far - near) / swing : share * near / orbit.r_min;
    slicing.domains.push_back(domain);
  }
}

/// Outside, the domains reach the wave zone of the slowest harmonic, unless the field has died by
/// then. Waves cross each in a radian of the orbit or less, and its nodes gather toward the
/// particle, so that r^−l is nearly a polynomial.
inline void add_outer_domains(Slicing& slicing, const OrbitScales& orbit, int l, double efolds) {
  const Slicing::Domain inner = slicing.domains.back();
  const double damped = orbit.r_max * std::exp(damping_distance(l, efolds));
  const double last = std::max(1.5 * orbit.r_max, std::min(0.3 * orbit.period, damped));
  const double gathering = std::min(0.85, 0.52 + 0.02 * l);
  double left = orbit.r_min;
  double crossing = 1 / orbit.fastest_turn;
  for (const double distance :
       edge_distances(std::min(0.8, 14 / (l + 0.5)), std::log(last / orbit.r_min))) {
    const double right = orbit.r_min * std::exp(distance);
    slicing.domains.push_back({left, 1, std::min(inner.tilt, crossing / (right - left)),
                               inner.degree, gathering * (left - right) / (left + right)});
    left = right;
    crossing = 0.6 / orbit.fastest_turn;
  }
  slicing.last_width = left;
  slicing.domains.push_back({left, 1, std::min(1.0, crossing / left), inner.degree});
}

inline Slicing choose_slicing(const OrbitScales& orbit, int l, double efolds, int degree) {
  // At periapsis this tilt is that of constant t. A slice is spacelike while tilt · f < 2.
  const double tilt = std::min(1.5, 1 / metric_factor(orbit.r_min));
  Slicing slicing{{{2, 0, tilt, degree}}, 0, orbit.r_min, 0};
  add_inner_domains(slicing, orbit, l, efolds);
  slicing.particle_edge = static_cast<int>(slicing.domains.size());
  add_outer_domains(slicing, orbit, l, efolds);
  return slicing;
}

}  // namespace chebwave::detail
