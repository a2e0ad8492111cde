/// \file
/// What self_force(), flux() and harmonic() return. Every error is absolute.
#pragma once

#include <array>
#include <complex>
#include <optional>
#include <vector>

#include "chebwave/particle/options.hpp"

namespace chebwave {

/// The field Φ and the force F_α = q ∂_αΦ, or their errors.
template <class Real = double>
struct Force {
  Real field{};  ///< Φ
  Real t{};      ///< F_t
  Real r{};      ///< F_r
  Real phi{};    ///< F_φ

  /// The members in order, for code that treats them alike.
  static constexpr std::array<Real Force::*, 4> components{&Force::field, &Force::t, &Force::r,
                                                           &Force::phi};
};

/// Rates at which energy and angular momentum leave, averaged over the orbit, or their errors.
template <class Real = double>
struct Fluxes {
  Real energy_infinity{};            ///< Energy through null infinity.
  Real energy_horizon{};             ///< Energy into the horizon.
  Real angular_momentum_infinity{};  ///< Angular momentum through null infinity.
  Real angular_momentum_horizon{};   ///< Angular momentum into the horizon.

  /// The members in order, for code that treats them alike.
  static constexpr std::array<Real Fluxes::*, 4> components{
      &Fluxes::energy_infinity, &Fluxes::energy_horizon, &Fluxes::angular_momentum_infinity,
      &Fluxes::angular_momentum_horizon};

  /// Both ends together.
  [[nodiscard]] Real energy() const { return energy_infinity + energy_horizon; }
  /// Both ends together.
  [[nodiscard]] Real angular_momentum() const {
    return angular_momentum_infinity + angular_momentum_horizon;
  }
};

/// A number and its estimated absolute error.
template <class Real = double>
struct Estimate {
  Real value{};  ///< The best value.
  Real error{};  ///< Its absolute error.
};

/// The polar place of a point, and F_θ there, which is positive southward.
template <class Real = double>
struct PolarForce {
  Real psi{};                       ///< The anomaly ψ of a KerrGeodesic.
  Real theta = 1.5707963267948966;  ///< The polar angle, in the digits of a double.
  Real value{};                     ///< F_θ.
  Real error{};                     ///< Its absolute error.
  Real inside{};                    ///< These four are as in ForcePoint.
  Real outside{};                   ///< See `inside`.
  Real conservative{};              ///< See `inside`.
  Real dissipative{};               ///< See `inside`.
};

/// The self-force at one point of the orbit.
template <class Real = double>
struct ForcePoint {
  Real chi{};           ///< The anomaly χ of a geodesic; 2πt/period on other worldlines.
  Real t{};             ///< The time; on a tilted, eccentric orbit its mean over ψ.
  Real r{};             ///< The radius.
  Force<Real> value;    ///< The regular field and its gradient.
  Force<Real> error;    ///< The absolute error of `value`.
  Force<Real> inside;   ///< The same, from the limit r → r_p from below alone.
  Force<Real> outside;  ///< The same, from the limit from above alone.
  /// Half of retarded plus advanced. Empty unless the orbit is symmetric under t → −t.
  std::optional<Force<Real>> conservative;
  /// Half of retarded minus advanced. Empty unless the orbit is symmetric under t → −t.
  std::optional<Force<Real>> dissipative;
  /// The l-modes for l = 0 … lmax, less A and B: they fall as l⁻² and sum to `value`.
  std::vector<Force<Real>> modes;
  std::vector<Force<>> mode_errors{};  ///< The absolute errors of `modes`.
  PolarForce<Real> polar{};            ///< Of a tilted orbit.
};

/// The result of self_force().
template <class Real = double>
struct SelfForce {
  Method method{};                       ///< The method that ran.
  int lmax{};                            ///< The last l that was solved.
  int digits{};                          ///< Decimal digits of the arithmetic that was used.
  double tolerance{};                    ///< The tolerance aimed at; 0 for Method::paper.
  bool converged{};                      ///< Whether every error is within the tolerance.
  std::vector<ForcePoint<Real>> points;  ///< One for a circular orbit.
  Fluxes<Real> flux;                     ///< The fluxes of the same solution.
  Fluxes<Real> flux_error;               ///< Their absolute errors.
  Estimate<Real> energy_loss;            ///< ⟨F_t/u^t⟩, which balances `flux.energy()`.
  Estimate<Real> angular_momentum_loss;  ///< −⟨F_φ/u^t⟩, which balances the other flux.
  Estimate<Real> carter_infinity{};      ///< As in Flux.
  Estimate<Real> carter_horizon{};       ///< As in Flux.
};

/// The fluxes of the modes (l, m) and (l, −m) together.
template <class Real = double>
struct ModeFlux {
  int l{};             ///< The degree of the harmonic.
  int m{};             ///< Its order, m ≥ 0.
  Fluxes<Real> value;  ///< The fluxes.
  Fluxes<Real> error;  ///< Their absolute errors.
};

/// Names the harmonic of frequency ω = mΩ_φ + kΩ_θ + nΩ_r.
struct HarmonicIndex {
  int l{};  ///< The degree.
  int m{};  ///< The order, −l to l.
  int k{};  ///< Counts the polar motion. In the equatorial plane only k = 0 is excited.
  int n{};  ///< Counts the radial motion. On a circle only n = 0 is excited.
};

/// A complex amplitude and its absolute error.
template <class Real = double>
struct Amplitude {
  std::complex<Real> value{};  ///< The best value.
  Real error{};                ///< Its absolute error.
};

/// One harmonic of Φ, or of Teukolsky's (r − ia cos θ)⁴ψ₄, without its mirror image (−m, −k, −n).
template <class Real = double>
struct Harmonic {
  HarmonicIndex index;  ///< Which.
  Real omega{};         ///< Its frequency.
  Real eigenvalue{};    ///< λ, which without spin is (l − s)(l + s + 1), with s = 0 or −2.
  Amplitude<Real> infinity;  ///< Far away the radial function is this times r^(−1−2s) e^{iωr*}.
  Amplitude<Real> horizon;   ///< At the horizon it is this times Δ^−s e^{−i(ω − mΩ_H) r*}.
  Fluxes<Real> flux;         ///< What it carries.
  Fluxes<Real> flux_error;   ///< The absolute errors of that.
  Estimate<Real>
      carter_infinity{};  ///< Its flux of Carter's constant, which is 0 in the equatorial plane.
  Estimate<Real> carter_horizon{};  ///< The same into the horizon.
};

/// The result of harmonic().
struct SolvedHarmonic : Harmonic<> {
  int digits{};        ///< Decimal digits of the arithmetic that was used.
  double tolerance{};  ///< The tolerance aimed at.
  bool converged{};    ///< Whether every error is within the tolerance.
};

/// The result of flux().
template <class Real = double>
struct Flux {
  Method method{};                    ///< The method that ran.
  int lmax{};                         ///< The last l in the sum.
  int digits{};                       ///< Decimal digits of the arithmetic that was used.
  double tolerance{};                 ///< The tolerance aimed at.
  bool converged{};                   ///< Whether every error is within the tolerance.
  Fluxes<Real> value;                 ///< The sum over modes.
  Fluxes<Real> error;                 ///< Its absolute errors.
  std::vector<ModeFlux<Real>> modes;  ///< In order of l, then m.
  /// If they were asked for, those that stand above their errors, in order of l, m, k and n. Both
  /// signs of m are there, so their fluxes add up to `value`.
  std::vector<Harmonic<Real>> harmonics{};
  Estimate<Real>
      carter_infinity{};  ///< The loss of Carter's constant to infinity; 0 in the equatorial plane.
  Estimate<Real> carter_horizon{};  ///< The same to the horizon.
};

}  // namespace chebwave
