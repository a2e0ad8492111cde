/// \file
/// What self_force(), flux() and harmonic() take.
#pragma once

#include <functional>
#include <optional>

namespace chebwave {

/// How the modes are solved.
enum class Method {
  automatic,  ///< `steady` for a geodesic, and `evolve` for a worldline of your own.
  steady,     ///< Solve for the late-time state of a bound geodesic, a harmonic at a time.
  evolve,     ///< Step in time on slices that reach the horizon and null infinity.
  paper       ///< The scheme of Cañizares and Sopuerta; see paper_self_force().
};

/// What the particle radiates.
enum class Field {
  scalar,  ///< A scalar charge q = 1.
  gravity  ///< A point mass μ = 1.
};

/// The largest l that any solver takes.
inline constexpr int max_l = 200;

/// The largest |k| and |n| that harmonic() takes.
inline constexpr int max_harmonic = 100'000;

/// The most points along an orbit.
inline constexpr int max_points = 10000;

/// The most points along the polar motion.
inline constexpr int max_polar_points = 64;

/// Told how many l are done and how many are planned so far. Calls never overlap.
using Progress = std::function<void(int done, int planned)>;

/// Options of self_force().
struct SelfForceOptions {
  /// Relative to each component's largest magnitude along the orbit. The default is one that the
  /// method reaches on that orbit.
  std::optional<double> tolerance{};
  Method method = Method::automatic;  ///< `automatic`, `steady` or `evolve`.
  std::optional<int> lmax{};          ///< Fixes the last l; by default the tolerance does.
  int points = 8;                     ///< Points along an orbit that is not circular.
  int threads = 0;                    ///< 0 for OpenMP's default. Digits do not depend on it.
  Progress progress{};                ///< Optional.
  int polar_points =
      4;  ///< For each of those on a tilted orbit, points on the way from north to south.
};

/// Options of flux().
struct FluxOptions {
  Field field = Field::scalar;  ///< What is radiated.
  /// Relative to each flux's total over both ends. The default is one that the method reaches.
  std::optional<double> tolerance{};
  Method method = Method::automatic;  ///< `automatic`, `steady` or `evolve`.
  std::optional<int> lmax{};          ///< Asks for this partial sum, and the errors of it alone.
  int threads = 0;                    ///< 0 for OpenMP's default. Digits do not depend on it.
  Progress progress{};                ///< Optional.
  bool harmonics = false;             ///< Whether to list the harmonics, which `steady` alone has.
};

/// Options of harmonic().
struct HarmonicOptions {
  Field field = Field::scalar;  ///< What is radiated.
  /// Relative to each amplitude and each flux of this harmonic itself. The default is 1e-8.
  std::optional<double> tolerance{};
};

}  // namespace chebwave
