/// \file
/// The self-force and the fluxes from the l-modes of the paper's scheme.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "chebwave/particle/detail/paper/paper_run.hpp"
#include "chebwave/particle/detail/sums/monopole_bound.hpp"
#include "chebwave/particle/detail/sums/regular_sides.hpp"

namespace chebwave::detail {

/// The sum of modes that fall exponentially with l. What lies beyond the last counts as error.
inline Estimate<> sum_falling_modes(const std::vector<double>& modes,
                                    const std::vector<double>& errors, double ratio) {
  Estimate<> total;
  for (std::size_t l = 0; l < modes.size(); ++l) {
    total.value += modes[l];
    total.error += errors[l];
  }
  total.error += std::abs(modes.back()) * ratio / (1 - ratio);
  return total;
}

/// A bound on the ratio of the fluxes of l + 1 and l. The true one falls as 1/r for wide orbits,
/// and tends to 1 at the light ring r = 3.
inline double wave_ratio(double radius) { return std::sqrt(3 / radius); }

/// Fills in one component of the force, and its modes.
inline void sum_component(const CircularCharge& charge, const std::vector<PaperModes>& solved,
                          double Force<>::*component, bool fit_tail, ForcePoint<>& point) {
  const bool singular = component == &Force<>::field || component == &Force<>::r;
  const ModeSumRegularizer<> regularizer(!singular                  ? RegularizationParameters<>{}
                                         : component == &Force<>::r ? charge.radial_parameters()
                                                                    : charge.field_parameters());
  std::vector<double> mean;
  std::vector<double> errors;
  double half_gap = 0;
  for (const PaperModes& mode : solved) {
    const int l = static_cast<int>(mean.size());
    const RegularSides sides(regularizer, l, mode.value, component);
    mean.push_back(sides.mean());
    errors.push_back(
        (mode.error.inside.*component + mode.error.outside.*component + std::abs(sides.gap())) / 2);
    point.modes[mean.size() - 1].*component = mean.back();
    point.mode_errors[mean.size() - 1].*component = errors.back();
    half_gap += sides.gap() / 2;
  }
  Estimate<> total = singular ? regularizer.fit(mean, errors)
                              : sum_falling_modes(mean, errors, wave_ratio(charge.radius()));
  if (singular && !fit_tail) {
    const double plain = regularizer.sum(mean);
    total = {plain, total.error + std::abs(total.value - plain)};
  }
  point.value.*component = total.value;
  point.error.*component = total.error;
  // The tail is the same on both sides.
  point.inside.*component = total.value - half_gap;
  point.outside.*component = total.value + half_gap;
}

inline SelfForce<> sum_paper_modes(const CircularCharge& charge,
                                   const std::vector<PaperModes>& solved, bool fit_tail) {
  SelfForce<> result;
  result.method = Method::paper;
  result.lmax = static_cast<int>(solved.size()) - 1;
  result.digits = std::numeric_limits<double>::digits10;
  result.converged = true;

  ForcePoint<>& point = result.points.emplace_back();
  point.r = charge.radius();
  point.modes.resize(solved.size());
  point.mode_errors.resize(solved.size());
  for (const auto component : Force<>::components) {
    sum_component(charge, solved, component, fit_tail, point);
  }
  // The exact field turns rigidly, so F_t = −ΩF_φ.
  const double slip = std::abs(point.value.t + charge.frequency() * point.value.phi);
  point.error.t += slip;
  point.error.phi += slip / charge.frequency();
  point.conservative = {.field = point.value.field, .r = point.value.r};
  point.dissipative = {.t = point.value.t, .phi = point.value.phi};
  const double dilation = charge.time_dilation();
  result.energy_loss = {point.value.t / dilation, point.error.t / dilation};
  result.angular_momentum_loss = {-point.value.phi / dilation, point.error.phi / dilation};

  for (const auto component : Fluxes<>::components) {
    std::vector<double> modes;
    std::vector<double> errors;
    for (const PaperModes& mode : solved) {
      modes.push_back(mode.value.flux.*component);
      errors.push_back(mode.error.flux.*component);
    }
    const Estimate<> total = sum_falling_modes(modes, errors, wave_ratio(charge.radius()));
    result.flux.*component = total.value;
    result.flux_error.*component = total.error;
  }
  if (result.lmax == 0) bound_by_monopole(result, charge.radius(), charge.frequency());
  return result;
}

}  // namespace chebwave::detail
