/// \file
/// Turns the last two rungs of a ModeLadder into a term of the sums, with its errors.
#pragma once

#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/particle/detail/evolution/mode_ladder.hpp"
#include "chebwave/particle/detail/sums/signal_weights.hpp"

namespace chebwave::detail {

/// The fluxes of each m of one l, with their errors.
///
/// Two resolutions can agree by chance in one mode, but the modes of one l share their error in ψ,
/// which changes a flux in proportion to its square root. So each takes a part of the largest.
template <class Real>
std::vector<ModeFlux<Real>> mode_fluxes(const ModeLadder<Real>& ladder, const OrbitScales& orbit) {
  std::vector<ModeFlux<Real>> modes;
  Fluxes<> largest_share;
  const double horizon_doubt = ladder.horizon_doubt();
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
        if (c % 2 == 1) mode.error.*component += horizon_doubt * size;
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
  sort_by(modes, &ModeFlux<Real>::m);
  return modes;
}

/// The sizes of what cancels within an l-mode, and leaves round-off: the two sides in F_r, and in
/// F_t and F_φ the phase that the field has across the orbit.
template <class Real>
Force<double> cancelling_sizes(const SideModes<Real>& modes, int l, const OrbitScales& orbit) {
  const Force<double> sizes = natural_sizes(modes, l);
  const double phi = sizes.phi * orbit.fastest_turn * orbit.r_min;
  return {0, phi * orbit.fastest_turn, sizes.r / 2, phi};
}

/// Fills in the forces and the averages.
template <class Real>
void read_forces(const ModeLadder<Real>& ladder, const OrbitScales& orbit, Term<Real>& term) {
  const ModeSolution<Real>& fine = ladder.fine().front();
  const ModeSolution<Real>& coarse = ladder.coarse().front();
  // The monopole converges slowly, and its natural sizes leave out the waves that it holds.
  const double margin = term.l == 0 ? 3 : 1;
  // This much of what has not settled is round-off, in the worst row of the grid.
  const double rounding = std::min(fine.unsettled, 1e4 * epsilon<Real>());
  for (std::size_t point = 0; point < fine.forces.size(); ++point) {
    const SideModes<Real>& modes = fine.forces[point];
    Force<> natural = natural_sizes(modes, term.l);
    // The monopole's tail is an offset of Φ, as large at apoapsis as at the first point.
    if (term.l == 0)
      natural.field = std::max(natural.field, natural_sizes(fine.forces.front(), 0).field);
    const Force<> cancelling = cancelling_sizes(modes, term.l, orbit);
    auto& force =
        term.forces.emplace_back(ForceTerm<Real>{modes.inside, modes.outside, {}, {}, {}});
    for (std::size_t c = 0; c < 4; ++c) {
      const auto component = Force<Real>::components[c];
      const auto part = Force<>::components[c];
      force.change.*part = margin * static_cast<double>(modes.upwind.*component -
                                                        coarse.forces[point].upwind.*component);
      force.floor.*part = margin * (fine.unsettled - rounding) * natural.*part +
                          epsilon<Real>() * cancelling.*part / 2;
      force.noise.*part = rounding * natural.*part / 8;
    }
  }
  const Force<> sizes = natural_sizes(fine.forces.front(), term.l);
  const auto average = [&](Real ModeSolution<Real>::*member, double size) {
    return AverageTerm<Real>{fine.*member,
                             {.change = static_cast<double>(fine.*member - coarse.*member),
                              .floor = (fine.unsettled + epsilon<Real>()) * size}};
  };
  term.energy_loss = average(&ModeSolution<Real>::energy_loss, sizes.t);
  term.angular_momentum_loss = average(&ModeSolution<Real>::angular_momentum_loss, sizes.phi);
}

/// The share of one Multipole in a waveform.
struct SignalTerm {
  std::function<void(double, std::vector<std::complex<double>>&)> signal;
  std::vector<SignalWeights> weights;

  void add_to(std::span<const double> times, std::span<std::complex<double>> sum) const {
    std::vector<std::complex<double>> psi;
    for (std::size_t k = 0; k < times.size(); ++k) {
      signal(times[k], psi);
      for (std::size_t n = 0; n < psi.size(); ++n) {
        sum[k] += weights[n].direct * psi[n] + weights[n].conjugate * std::conj(psi[n]);
      }
    }
  }

  /// The most that it, less `other`, can add at these times of any period, whatever its phases.
  [[nodiscard]] double bound(const std::vector<double>& times, const SignalTerm* other) const {
    std::vector<std::complex<double>> psi;
    std::vector<std::complex<double>> subtracted(weights.size());
    double largest = 0;
    for (const double time : times) {
      signal(time, psi);
      if (other != nullptr) other->signal(time, subtracted);
      double sum = 0;
      for (std::size_t n = 0; n < psi.size(); ++n)
        sum += weights[n].gain() * std::abs(psi[n] - subtracted[n]);
      largest = std::max(largest, sum);
    }
    return largest;
  }
};

/// The wave, judged at the `probes`.
template <class Real>
WaveTerm read_wave(const ModeLadder<Real>& ladder, const WaveTarget& target,
                   const std::vector<double>& probes) {
  WaveTerm wave;
  std::vector<SignalTerm> parts;
  for (std::size_t index = 0; index < ladder.multipoles().size(); ++index) {
    const Multipole& multipole = ladder.multipoles()[index];
    const ModeSolution<Real>& fine = ladder.fine()[index];
    SignalTerm& part = parts.emplace_back(SignalTerm{fine.signal, {}});
    for (const int m : multipole.orders) {
      part.weights.push_back(signal_weights(target, multipole, m));
      wave.error.floor += part.weights.back().gain() * fine.amplitude_error;
    }
    const SignalTerm coarse{ladder.coarse()[index].signal, part.weights};
    wave.size += part.bound(probes, nullptr);
    wave.error.change += part.bound(probes, &coarse);
  }
  wave.add_to = [parts](std::span<const double> times, std::span<std::complex<double>> sum) {
    for (const SignalTerm& part : parts) part.add_to(times, sum);
  };
  return wave;
}

}  // namespace chebwave::detail
