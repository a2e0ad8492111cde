/// \file
/// Sums the fluxes of solved modes, with their errors.
#pragma once

#include "chebwave/particle/detail/sums/mode_sum.hpp"

namespace chebwave::detail {

/// The fluxes of each m of one l, with their errors.
///
/// Two resolutions can agree by chance in one mode, but the modes of one l share their error in ψ,
/// which changes a flux in proportion to its square root. So each takes a part of the largest.
template <class Real>
std::vector<ModeFlux<Real>> mode_fluxes(const ModeLadder<Real>& ladder, const OrbitScales& orbit) {
  std::vector<ModeFlux<Real>> modes;
  Fluxes<> largest_share;
  for (std::size_t part = 0; part < ladder.multipoles().size(); ++part) {
    const Multipole& multipole = ladder.multipoles()[part];
    const ModeSolution<Real>& fine = ladder.fine()[part];
    for (std::size_t index = 0; index < fine.fluxes.size(); ++index) {
      auto& mode = modes.emplace_back(
          ModeFlux<Real>{ladder.l(), multipole.orders[index], fine.fluxes[index], {}});
      for (std::size_t c = 0; c < 4; ++c) {
        const auto component = Fluxes<Real>::components[c];
        const Real& before = ladder.coarse()[part].fluxes[index].*component;
        const double size = magnitude(mode.value.*component);
        const double change = magnitude(mode.value.*component - before);
        // A transient is off the mode's frequencies, so only a part of it beats with the mode.
        const double rate = (mode.m + 1) * orbit.fastest_turn;
        const double per_amplitude =
            flux_factor<double>(multipole) * rate * (c < 2 ? rate : mode.m);
        mode.error.*component = change + 64 * epsilon<Real>() * size +
                                0.3 * fine.amplitude_error * std::sqrt(per_amplitude * size);
        double& shared = largest_share.*Fluxes<>::components[c];
        if (change > 0) shared = std::max(shared, change / std::sqrt(size + change));
      }
    }
  }
  for (auto& mode : modes) {
    for (std::size_t c = 0; c < 4; ++c) {
      const auto component = Fluxes<Real>::components[c];
      const double shared =
          largest_share.*Fluxes<>::components[c] * std::sqrt(magnitude(mode.value.*component));
      mode.error.*component = std::max(magnitude(mode.error.*component), shared / 2);
    }
  }
  std::ranges::sort(modes, {}, &ModeFlux<Real>::m);
  return modes;
}

/// Fills in the values, errors and modes of a Flux. A `partial` sum has no tail.
template <class Real>
Flux<Real> sum_fluxes(const Ladders<Real>& ladders, const OrbitScales& orbit, double tolerance,
                      bool partial, ErrorBudget& budget) {
  constexpr auto components = Fluxes<Real>::components;
  Flux<Real> flux;
  flux.lmax = ladders.back().l();
  flux.digits = std::numeric_limits<Real>::digits10;
  std::array<std::vector<double>, 4> terms;
  std::array<std::vector<TermError>, 4> errors;
  for (const ModeLadder<Real>& ladder : ladders) {
    const auto modes = mode_fluxes(ladder, orbit);
    flux.modes.insert(flux.modes.end(), modes.begin(), modes.end());
    for (std::size_t c = 0; c < components.size(); ++c) {
      double& term = terms[c].emplace_back();
      TermError& error = errors[c].emplace_back();
      for (const auto& mode : modes) {
        flux.value.*components[c] += mode.value.*components[c];
        term += static_cast<double>(mode.value.*components[c]);
        error.change += static_cast<double>(mode.error.*components[c]);
      }
    }
  }

  // Radial motion radiates no angular momentum, and the monopole of a circle nothing at all.
  const double energy = std::max(magnitude(flux.value.energy()), 1e-12 * std::pow(orbit.r_min, -5));
  const double momentum = std::max(magnitude(flux.value.angular_momentum()), energy);
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Tail tail =
        partial ? Tail{} : tail_after(terms[c], errors[c], flux.lmax, {0, radiation_cutoff(orbit)});
    flux.error.*components[c] =
        budget.add(errors[c], tail, tolerance * (c < 2 ? energy : momentum));
  }
  return flux;
}

}  // namespace chebwave::detail
