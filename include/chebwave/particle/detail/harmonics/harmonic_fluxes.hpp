/// \file
/// What a harmonic carries to infinity and into the horizon.
#pragma once

#include "chebwave/core/detail/sort_by.hpp"
#include "chebwave/particle/detail/harmonics/amplitudes.hpp"
#include "chebwave/particle/results.hpp"

namespace chebwave::detail {

/// A harmonic carries N quanta in unit time, each with the energy ω, the angular momentum m, and
///   2 (m ⟨ℒ cot²θ⟩ − ω a²E ⟨cos²θ⟩ + kΥ_θ)
/// of Carter's constant (Sago et al., 2006).
template <class Real>
class Quanta {
 public:
  /// `carter` has the factors of m, k and ω.
  explicit Quanta(const Background<Real>& hole, const std::array<Real, 3>& carter = {})
      : hole_(hole), outer_(hole.outer()), carter_(carter) {}

  [[nodiscard]] Real carter(int m, int k, const Real& omega) const {
    return m * carter_[0] + k * carter_[1] + omega * carter_[2];
  }
  /// mΩ_H. A wave of a lower frequency takes energy from the hole.
  [[nodiscard]] Real horizon_frequency(int m) const { return m * hole_.a / (2 * outer_); }

  /// N/|Z|² at infinity, and the same over ω − mΩ_H at the horizon. There gravity has Teukolsky and
  /// Press's factor, with the Starobinsky constant |C|².
  [[nodiscard]] std::array<Real, 2> rates(int m, const Real& omega, const Real& lambda) const {
    const Real solid_angle = 4 * pi<Real>();
    const Real area = 2 * outer_;
    if (hole_.spin == 0) return {omega / solid_angle, area / solid_angle};
    const Real c = hole_.a * omega;
    const Real mixed = c * (m - c);
    const Real cold = 1 - hole_.a * hole_.a;
    const Real starobinsky =
        (square<Real>(lambda + 2) + 4 * mixed) * (lambda * lambda + 36 * mixed) +
        48 * (2 * lambda + 3) * c * (2 * c - m) + 144 * omega * omega * cold;
    const Real k2 = square<Real>(area * (omega - horizon_frequency(m)));
    return {omega == 0 ? omega : Real(1 / (solid_angle * omega * omega * omega)),
            256 * area * (k2 + cold) * (k2 + 4 * cold) / (solid_angle * starobinsky)};
  }

 private:
  Background<Real> hole_;
  Real outer_;
  std::array<Real, 3> carter_;
};

/// One harmonic with its fluxes, not doubled.
template <class Real>
Harmonic<Real> harmonic_of(const Quanta<Real>& quanta, int l, const Line<Real>& line) {
  Harmonic<Real> harmonic{{l, line.m, line.k, line.n}, line.omega, line.eigenvalue, {}, {}, {}, {}};
  const auto rates = quanta.rates(line.m, line.omega, line.eigenvalue);
  const Real dragged = quanta.horizon_frequency(line.m);
  const Real carter = quanta.carter(line.m, line.k, line.omega);
  for (std::size_t end = 0; end < 2; ++end) {
    const bool far = end == at_infinity;
    const std::complex<Real>& z = line.ends[end].value;
    const double error = line.ends[end].error;
    (far ? harmonic.infinity : harmonic.horizon) = Amplitude<Real>{z, static_cast<Real>(error)};
    const Real rate = far ? rates[end] : Real(rates[end] * (line.omega - dragged));
    const Real norm = z.real() * z.real() + z.imag() * z.imag();
    const Real number = rate * norm;
    const double rounding =
        8 * magnitude(rate) + (far ? 0 : 2 * magnitude<Real>(rates[end] * dragged));
    const double doubt = magnitude(rate) * error * (2 * magnitude(z) + error) +
                         epsilon<Real>() * rounding * magnitude(norm);
    harmonic.flux.*Fluxes<Real>::components[end] = number * line.omega;
    harmonic.flux.*Fluxes<Real>::components[2 + end] = number * line.m;
    harmonic.flux_error.*Fluxes<Real>::components[end] = doubt * magnitude(line.omega);
    harmonic.flux_error.*Fluxes<Real>::components[2 + end] = doubt * std::abs(line.m);
    (far ? harmonic.carter_infinity : harmonic.carter_horizon) =
        Estimate<Real>{number * carter, Real(doubt * magnitude(carter))};
  }
  return harmonic;
}

/// The harmonic (−m, −k, −n), whose amplitudes are (−1)^(l + k) times the conjugates.
template <class Real>
Harmonic<Real> mirrored(Harmonic<Real> harmonic) {
  harmonic.index.m = -harmonic.index.m;
  harmonic.index.k = -harmonic.index.k;
  harmonic.index.n = -harmonic.index.n;
  harmonic.omega = -harmonic.omega;
  for (auto* amplitude : {&harmonic.infinity.value, &harmonic.horizon.value}) {
    *amplitude = (harmonic.index.l + harmonic.index.k) % 2 == 0 ? std::conj(*amplitude)
                                                                : -std::conj(*amplitude);
  }
  return harmonic;
}

/// The fluxes of each m ≥ 0 of one l, added up from harmonics.
template <class Real>
class ModeFluxes {
 public:
  /// With a `step` of 2, only even l + m are excited.
  ModeFluxes(int l, int step) : step_(step) {
    for (int m = l % step_; m <= l; m += step_) modes_.push_back({l, m, {}, {}});
  }

  /// Adds a harmonic and its mirror image.
  void add(const Harmonic<Real>& harmonic) {
    ModeFlux<Real>& mode = of(harmonic.index.m);
    for (const auto part : Fluxes<Real>::components) {
      mode.value.*part += 2 * harmonic.flux.*part;
      mode.error.*part += 2 * harmonic.flux_error.*part;
    }
  }

  /// Counts harmonics that were left out, by bounds on their two fluxes at one end.
  void omit(int m, std::size_t end, double energy, double momentum) {
    of(m).error.*Fluxes<Real>::components[end] += energy;
    if (m != 0) of(m).error.*Fluxes<Real>::components[2 + end] += momentum;
  }

  /// `sums` is empty, or holds the same modes.
  void add_to(std::vector<ModeFlux<Real>>& sums) const {
    if (sums.empty()) {
      sums = modes_;
      return;
    }
    for (std::size_t k = 0; k < sums.size(); ++k) {
      for (const auto part : Fluxes<Real>::components) {
        sums[k].value.*part += modes_[k].value.*part;
        sums[k].error.*part += modes_[k].error.*part;
      }
    }
  }

 private:
  ModeFlux<Real>& of(int m) { return modes_.data()[std::abs(m) / step_]; }

  int step_;
  std::vector<ModeFlux<Real>> modes_;
};

/// Adds a harmonic and its mirror image to a list, if it stands above its error at either end.
template <class Real>
void list_if_it_stands(const Harmonic<Real>& harmonic, std::vector<Harmonic<Real>>& list) {
  const auto stands = [](const Amplitude<Real>& end) {
    return magnitude(end.value) > magnitude(end.error);
  };
  if (stands(harmonic.infinity) || stands(harmonic.horizon))
    list.insert(list.end(), {harmonic, mirrored(harmonic)});
}

template <class Real>
void sort_harmonics(std::vector<Harmonic<Real>>& list) {
  sort_by(list, [](const Harmonic<Real>& harmonic) {
    return std::array{harmonic.index.m, harmonic.index.k, harmonic.index.n};
  });
}

}  // namespace chebwave::detail
