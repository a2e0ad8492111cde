/// \file
/// A result is within its tolerance of the reference, and within its own errors.
#pragma once

#include "catch.hpp"
#include "chebwave/particle/flux.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/particle/waveform.hpp"
#include "reference.hpp"

namespace cw = chebwave;

template <class Real>
double distance(const Real& value, long double truth) {
  return static_cast<double>(std::abs(static_cast<long double>(value) - truth));
}

template <class Real>
void check_fluxes(const cw::Fluxes<Real>& value, const cw::Fluxes<Real>& error,
                  const reference::ScalarOrbit& truth, double tolerance) {
  for (std::size_t c = 0; c < 4; ++c) {
    CAPTURE(c);
    const long double expected = truth.flux.*truth.flux.components[c];
    const auto total =
        static_cast<double>(c < 2 ? truth.flux.energy() : truth.flux.angular_momentum());
    const auto claimed = static_cast<double>(error.*error.components[c]);
    CHECK(distance(value.*value.components[c], expected) <= claimed + truth.flux_error * expected);
    CHECK(claimed <= tolerance * total);
  }
}

template <class Real>
void check_balance(const cw::SelfForce<Real>& force, double tolerance) {
  const auto check = [&](const cw::Estimate<Real>& loss, const Real& flux, const Real& flux_error) {
    const auto mismatch = std::abs(static_cast<double>(loss.value - flux));
    CHECK(mismatch <= static_cast<double>(loss.error + flux_error));
    CHECK(mismatch <= tolerance * static_cast<double>(flux));
  };
  check(force.energy_loss, force.flux.energy(), force.flux_error.energy());
  check(force.angular_momentum_loss, force.flux.angular_momentum(),
        force.flux_error.angular_momentum());
}

template <class Real>
void check_self_force(const cw::SelfForce<Real>& force, const reference::ScalarOrbit& truth,
                      double tolerance) {
  CAPTURE(truth.orbit.p, truth.orbit.e, tolerance);
  CHECK(force.converged);
  REQUIRE(force.points.size() == truth.points.size());
  for (std::size_t c = 0; c < 4; ++c) {
    const auto ours = cw::Force<Real>::components[c];
    const auto theirs = cw::Force<long double>::components[c];
    double largest = 0;
    for (const auto& point : truth.points)
      largest = std::max(largest, distance(0, point.value.*theirs));
    for (std::size_t k = 0; k < truth.points.size(); ++k) {
      CAPTURE(c, k);
      const auto& point = force.points[k];
      const long double expected = truth.points[k].value.*theirs;
      const auto claimed = static_cast<double>(point.error.*ours);
      const double slack = truth.points[k].error.*cw::Force<>::components[c];
      CHECK(claimed <= tolerance * largest);
      for (const auto& side : {point.value, point.inside, point.outside}) {
        CHECK(distance(side.*ours, expected) <= claimed + slack);
      }
    }
  }
  check_fluxes(force.flux, force.flux_error, truth, tolerance);
  check_balance(force, tolerance);
}
