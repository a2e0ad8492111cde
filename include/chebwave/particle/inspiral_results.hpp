/// \file
/// What inspiral() and InspiralWave take and return.
#pragma once

#include <filesystem>
#include <memory>

#include "chebwave/kerr/geodesic.hpp"
#include "chebwave/kerr/resonance.hpp"
#include "chebwave/particle/results.hpp"

namespace chebwave {

/// What drives an inspiral.
enum class InspiralMethod {
  adiabatic,       ///< The mean fluxes of the geodesic that it is on; a mass or a charge, in Kerr.
  osculating,      ///< The whole self-force of the tangent geodesic; a charge, in Schwarzschild.
  self_consistent  ///< The field of the path that was taken; a charge, in Schwarzschild.
};

/// Why an inspiral ended.
enum class InspiralStop {
  time,        ///< It reached `until`.
  p,           ///< It reached `until_p`.
  separatrix,  ///< No bound geodesic lies beyond.
  plunge       ///< A self-consistent run came within 0.001 of the horizon.
};

/// The least mass ratio.
inline constexpr double min_mass_ratio = 1e-12;
/// The largest mass ratio.
inline constexpr double max_mass_ratio = 0.1;
/// The most samples of an inspiral.
inline constexpr int max_inspiral_samples = 1'000'000;

/// Options of inspiral(). It stops at whichever end comes first.
struct InspiralOptions {
  double mass_ratio = 0;  ///< ε, which must be given: μ/M for a mass, and q²/μM for a charge.
  InspiralMethod method = InspiralMethod::adiabatic;  ///< What drives it.
  std::optional<Field> field{};     ///< By default gravity if adiabatic, and otherwise the scalar.
  std::optional<double> until{};    ///< The last time.
  std::optional<double> until_p{};  ///< The last p.
  int samples = 101;                ///< At equal steps of t, both ends included.
  /// Relative to the last time and phases; in a self-consistent run, to the force.
  std::optional<double> tolerance{};
  /// Fixes the last l. An adiabatic inspiral is then that of this partial sum, as in flux().
  std::optional<int> lmax{};
  int threads = 0;      ///< 0 for OpenMP's default. Digits do not depend on it.
  Progress progress{};  ///< Told of geodesics that were solved, or of time that has passed.
  /// A self-consistent run keeps its state in this file, and goes on from it if it is there.
  std::filesystem::path checkpoint{};
};

/// The geodesic that an inspiral is on at one time, or the errors of that.
struct InspiralPoint {
  double t{};            ///< The time.
  double p{};            ///< The semi-latus rectum; NaN in a plunge.
  double e{};            ///< The eccentricity; NaN in a plunge.
  double x{};            ///< The cosine of the inclination.
  double phase_r{};      ///< ∫Ω_r dt, in radians. It stands still in a plunge.
  double phase_theta{};  ///< ∫Ω_θ dt. In a plunge its rate is |dφ/dt|.
  double phase_phi{};    ///< ∫Ω_φ dt. In a plunge its rate is dφ/dt.

  /// The members in order, for code that treats them alike.
  static constexpr std::array components{&InspiralPoint::t,        &InspiralPoint::p,
                                         &InspiralPoint::e,        &InspiralPoint::x,
                                         &InspiralPoint::phase_r,  &InspiralPoint::phase_theta,
                                         &InspiralPoint::phase_phi};
};

/// Where a charge is, or the errors of that.
struct PathPoint {
  double r{};          ///< The radius.
  double phi{};        ///< The azimuth, with all its turns.
  double rest_mass{};  ///< μ, which starts at 1.
  double field{};      ///< Φ^R of a unit charge. μ + εΦ^R would be constant if all were exact.

  /// The members in order, for code that treats them alike.
  static constexpr std::array components{&PathPoint::r, &PathPoint::phi, &PathPoint::rest_mass,
                                         &PathPoint::field};
};

/// An adiabatic inspiral passes through a resonance as if it were not there.
struct ResonanceCrossing {
  Resonance resonance;  ///< Which.
  double t;             ///< When.
  double p;             ///< Where.
};

namespace detail {

class AdiabaticTrack;
class ForcedPath;

/// The whole motion, between the samples too.
struct InspiralMotion {
  std::shared_ptr<const AdiabaticTrack> track{};
  std::shared_ptr<const ForcedPath> path{};
};

}  // namespace detail

/// The result of inspiral(). Its errors are numerical: they leave out what the method does.
struct Inspiral {
  InspiralMethod method{};            ///< The method that ran.
  Field field{};                      ///< What drove it.
  int lmax{};                         ///< The highest l that was solved.
  double tolerance{};                 ///< The tolerance aimed at.
  bool converged{};                   ///< Whether it was met.
  InspiralStop stopped{};             ///< Why it ended.
  std::vector<InspiralPoint> points;  ///< The last is at the stop.
  InspiralPoint error;                ///< The absolute errors of the last.
  std::vector<PathPoint> path{};      ///< At the same times. Empty if adiabatic.
  PathPoint path_error{};             ///< The absolute errors of the last.
  /// Of a self-consistent run: the largest relative error of its force, before the plunge.
  double force_error{};
  std::vector<ResonanceCrossing> resonances{};  ///< In order of time; those that resonance() knows.
  detail::InspiralMotion motion{};              ///< For InspiralWave and InspiralWorldline.
};

/// Options of InspiralWave.
struct InspiralWaveOptions {
  /// The relative error of the wave, apart from that of the inspiral's phases. The default is the
  /// square root of the inspiral's tolerance, to one digit, so that the mismatch is below that
  /// tolerance.
  std::optional<double> tolerance{};
  std::optional<int> lmax{};  ///< Asks for this partial sum.
  int threads = 0;            ///< 0 for OpenMP's default. Digits do not depend on it.
  Progress progress{};        ///< Optional.
};

}  // namespace chebwave
