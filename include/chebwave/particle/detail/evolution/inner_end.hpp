/// \file
/// Where the grid of one l ends toward the hole, and how many domains lie inside the particle.
/// `efolds` is −ln of the relative accuracy.
#pragma once

#include <algorithm>
#include <cmath>

#include "chebwave/schwarzschild/detail/slicing.hpp"
#include "chebwave/schwarzschild/detail/track.hpp"

namespace chebwave::detail {

/// The particle as the hole sees it. One that approaches looks nearer and quicker.
struct Apparent {
  double r;
  double speed;  // r times the frequency of this l of its field

  template <class Series>
  Apparent(int l, const Motion<Series>& at) : r(magnitude(at.r[0])) {
    const double pace = magnitude(at.advanced[1] - at.r[1]);
    speed = (l + 1) * (magnitude(at.r[1]) + r * magnitude(at.phi[1])) / pace;
    r *= std::min(1.0, magnitude(at.advanced[1]) / pace);
  }
};

/// The inner end is lifted to the share κ of r_p until the frequencies there no longer set the
/// step, and one domain can hold the field's rise. Its condition errs by about κ^(2l+3) (ω r_p)²,
/// which counts in full within the radius `near`, and less further out.
template <class Real>
double choose_lift(int l, double efolds, int degree, const Track<Real>& track, double near) {
  const double useful =
      std::max(1.5 * (l + 2) / square(degree), std::exp(-(efolds + 2) / (l + 0.5)));
  double lift = useful;
  for (const auto& [time, at] : track.knots) {
    const Apparent seen(l, at);
    const double weight = 2 * (square(seen.speed) + 1 / seen.r) * std::min(1.0, near / seen.r);
    const double height = seen.r * std::exp(-(efolds + std::log(weight)) / (2 * l + 3));
    lift = std::min(lift,
                    std::max(1.0, height) / magnitude(at.r[0]));  // below 1 it stays on the horizon
  }
  return lift;
}

/// What a first domain from `end` to `right` leaves of a singularity at r = 0, in e-folds a degree.
inline double inner_convergence(double end, double right) {
  return std::acosh((right + end) / (right - end));
}

/// The relative errors of the flux into the horizon that two degrees can share: of a lifted end,
/// and of the first domain. That flux falls as r^−(2l+3) or faster, away from `r_min`.
template <class Real>
double horizon_doubt(const Slicing& slicing, int l, bool is_scalar, const Track<Real>& track,
                     double r_min) {
  double doubt = 0;
  for (const auto& [time, at] : track.knots) {
    const Apparent seen(l, at);
    const Slice slice(slicing, track.template at<3>(time));
    const double end = magnitude(slice.edges[0][0]);
    const double frequency = seen.speed / seen.r;
    // A slow wave differs from a static field across the last 4M of r*, however thin that is in r.
    const double crossed = end - 2 + 4 * std::min(1.0, l * (l + 1) * (end - 2));
    // A static scalar field is a polynomial, but Zerilli's has a pole.
    const double singular = is_scalar ? 3 * frequency : 1;
    const double error =
        2 * square(frequency * crossed) +
        singular * std::exp(-slicing.degree * inner_convergence(end, magnitude(slice.edges[1][0])));
    doubt = std::max(doubt, error * std::pow(std::min(1.0, r_min / seen.r), 2 * l + 3));
  }
  return std::min(doubt, 1.0);
}

/// The field inside is a polynomial in r, but for a logarithm at r = 0 whose size is the frequency.
/// So one domain goes a long way, and a narrow one would set the step. The first must shrink that
/// logarithm with a polynomial of this `degree`.
inline int inner_domains(const Slicing& slicing, int l, double efolds, double r, double frequency,
                         int degree) {
  const int most = efolds > 26 ? 4 : 3;
  const double end = std::max(slicing.floor, slicing.lift * r);
  int count = 1;
  for (double right = r; count < most && right > 3 * end; right *= slicing.inner_ratio, ++count) {
    const double damping = (2 * l + 1) * std::log(r / right) + (l + 1) * std::log(right / end) +
                           degree * inner_convergence(end, right);
    if (damping - std::log(frequency) > efolds) break;
  }
  return count;
}

}  // namespace chebwave::detail
