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

#include "chebwave/particle/detail/evolution/inner_end.hpp"
#include "chebwave/particle/detail/sums/mode_source.hpp"
#include "chebwave/schwarzschild/detail/trajectory.hpp"

namespace chebwave::detail {

/// The force needs the values that enter a domain at the particle, which converge more slowly than
/// those that leave one.
inline int choose_degree(int l, double efolds, bool for_force) {
  const double steepness = std::min(1.0, l / 17.0);
  const double degree =
      for_force ? 4 + (0.6 + 0.13 * steepness) * efolds : 4 + 0.53 * efolds + 2.2 * steepness;
  return std::max(for_force ? 13 : 12, static_cast<int>(std::ceil(degree)));
}

/// The edges in z. The first domain is as narrow as the field is steep, and the rest widen until
/// they have passed ln(r/r_p) = `depth`.
inline std::vector<double> outer_edges(int l, double depth, double widest) {
  constexpr std::size_t most_outer = 10;
  std::vector<double> distances{std::min(1.0, 12 / (l + 0.5))};
  for (double width = distances[0]; distances.back() < depth && distances.size() < most_outer;) {
    width = std::min(widest, 1.5 * width);
    distances.push_back(distances.back() + width);
  }
  // The last edge is at the depth itself, so that a little more depth is a little more accuracy.
  const double spare = distances.back() - distances[0];
  const double shrink = spare > 0 ? std::clamp((depth - distances[0]) / spare, 0.6, 1.0) : 1;
  std::vector<double> edges{1};
  for (const double distance : distances)
    edges.push_back(std::exp(-distances[0] - shrink * (distance - distances[0])));
  edges.push_back(0);
  return edges;
}

/// An error made this far from the particle, in ln r, is damped below the accuracy: the field falls
/// as r^∓L on the way out and again on the way back.
inline double damping_distance(int l, double efolds) { return efolds / (2 * l + 1); }

/// The largest radial speed.
template <class Real>
double fastest_fall(const Track<Real>& track) {
  double speed = 0;
  for (const auto& [time, at] : track.knots) {
    if (at.r[0] > 3) speed = std::max(speed, magnitude(at.r[1] / (at.advanced[1] - at.r[1])));
  }
  return speed;
}

/// Whether the clocks at both ends run forward at a fair rate. Sharp accelerations can stop them.
template <class Real>
bool clocks_run(const Slicing& slicing, const Track<Real>& track) {
  constexpr int parts = 3;
  constexpr double least_share = 0.3;  // of the rate in uniform motion
  for (std::size_t k = 0; k + 1 < track.knots.size(); ++k) {
    const auto& knot = track.knots[k];
    for (int part = 0; part < parts; ++part) {
      const auto at =
          track.template at<3>(knot.time + (track.knots[k + 1].time - knot.time) * part / parts);
      const Slice<Real> slice(slicing, at);
      const Real particle = at.advanced[1] - at.r[1];
      const Real v = at.r[1] / particle;
      const double slowing = std::pow(std::min(1.0, 1 - slicing.delay * static_cast<double>(v)),
                                      slice.size - slice.inner);
      const Real far = slice.retarded()[1];
      if (!(far > least_share * slowing * (far + slice.delay(slice.size)[1]) &&
            slice.advanced_at(0)[1] >
                least_share * square(Kinematics(at).proper_rate[0]) / particle))
        return false;
    }
  }
  return true;
}

/// Makes the slices follow the speed less, or tilts them less, until their clocks run.
template <class Real>
void fit_to(Slicing& slicing, const Track<Real>& track) {
  for (int trial = 0; !clocks_run(slicing, track); ++trial) {
    require(trial < 40, "the worldline is too near the speed of light for the slices to follow");
    slicing.delay *= 0.85;
    slicing.lean = std::max(0.0, slicing.lean - 0.25 * (trial % 2));
  }
}

/// Outside, the domains reach the wave zone of the slowest harmonic, unless the field has died by
/// then. Waves cross each in a radian of the orbit or less.
template <class Real>
Slicing periodic_slicing(const Trajectory<Real>& path, int l, double efolds, int degree) {
  const OrbitScales& orbit = path.scales();
  const Track<Real>& track = *path.track();
  const double wave_zone = std::log(0.3 * orbit.period / orbit.r_min);
  const double swing = std::log(orbit.r_max / orbit.r_min);
  const double depth = std::min(wave_zone, swing / 2 + damping_distance(l, efolds));
  Slicing slicing{degree, 1, outer_edges(l, depth, 1.2), 0};
  // No rung changes the lift, so it must serve the later ones too.
  slicing.lift = choose_lift(l, efolds + 2 * std::log(refinement), degree, track, orbit.r_max);
  slicing.inner_ratio = 0.4;
  // At twice the fall of z, the slices would be ingoing rays.
  slicing.delay = 1.6 / (1 + fastest_fall(track)) *
                  std::min(1 - slicing.outer[1], 1 / (orbit.fastest_turn * orbit.r_min));
  for (const double r : {orbit.r_min, orbit.r_max}) {
    const double frequency =
        (l + eccentricity(orbit)) * orbit.fastest_turn * std::pow(orbit.r_min / r, 1.5);
    // Higher degrees are cheaper than a shorter step, and the ladder supplies them.
    slicing.inner =
        std::max(slicing.inner, inner_domains(slicing, l, efolds, r, frequency, 3 * degree));
  }
  fit_to(slicing, track);
  return slicing;
}

}  // namespace chebwave::detail
