/// \file
/// What encounter() takes and returns, and the force along a worldline that does not repeat.
#pragma once

#include "chebwave/particle/results.hpp"
#include "chebwave/schwarzschild/unbound_geodesic.hpp"

namespace chebwave {

/// Options of encounter().
struct EncounterOptions {
  Field field = Field::scalar;  ///< What is radiated.
  /// Relative to each total over both ends, and to each part of the angle. The default is 1e-6, or
  /// looser for an orbit that is fast near the hole.
  std::optional<double> tolerance{};
  /// Asks for this partial sum of the radiation, and the errors of it alone. The angle then has the
  /// error that these l leave, which `converged` does not count.
  std::optional<int> lmax{};
  int threads = 0;      ///< 0 for OpenMP's default. Digits do not depend on it.
  Progress progress{};  ///< Optional.
  bool angle = true;    ///< Whether to find the shifts of a scattered charge's angle.
};

/// What one l radiates.
struct ModeRadiation {
  int l{};         ///< The degree.
  Fluxes<> value;  ///< The totals over all m and all time.
  Fluxes<> error;  ///< Their absolute errors.
};

/// The shifts of the scattering angle at fixed incoming v and b, in units of q²/μM.
struct AngleShift {
  Estimate<> conservative;  ///< From half of retarded plus advanced.
  Estimate<> dissipative;   ///< From the rest; each l is the better of the next two.
  Estimate<> by_force;      ///< The dissipative force, integrated along the orbit.
  Estimate<> by_radiation;  ///< −½ (∂χ/∂E E + ∂χ/∂ℒ ℒ), with the totals of both ends.
};

/// The result of encounter().
struct Encounter {
  Outcome outcome{};   ///< Whether the particle scatters or plunges.
  int lmax{};          ///< The last l in the sum.
  double tolerance{};  ///< The tolerance aimed at.
  bool converged{};    ///< Whether every error is within the tolerance.
  /// The totals over all time. In a plunge the particle's own field crosses the horizon, so the
  /// totals there are NaN.
  Fluxes<> radiated;
  Fluxes<> error;                     ///< Their absolute errors.
  std::vector<ModeRadiation> modes;   ///< In order of l.
  std::optional<AngleShift> angle{};  ///< For a charge that scatters with E > 1.
};

/// A stretch of the time t, or for a waveform of the retarded time t − r*. Both ends are included.
struct Interval {
  double from;   ///< The first time.
  double until;  ///< The last time.
};

/// The result of self_force() on a worldline that does not repeat.
struct ForceHistory {
  int lmax{};          ///< The last l that was solved.
  double tolerance{};  ///< The tolerance aimed at.
  bool converged{};    ///< Whether every error is within the tolerance.
  /// At equal steps of t. Here `chi` is the azimuth φ. Only a geodesic that scatters has
  /// conservative and dissipative parts.
  std::vector<ForcePoint<>> points;
};

}  // namespace chebwave
