/// \file
/// What ringdown() takes and returns.
#pragma once

#include <complex>
#include <optional>
#include <vector>

namespace chebwave {

/// The highest overtone that ringdown() looks for.
inline constexpr int max_overtone = 12;

/// The largest l that ringdown() takes.
inline constexpr int max_ringdown_l = 40;

/// The largest |a| that ringdown() takes.
inline constexpr double max_ringdown_spin = 0.9999;

/// Options of ringdown().
struct RingdownOptions {
  int spin = 2;       ///< 0 for a scalar field, 1 for light, 2 for gravity.
  int l = 2;          ///< From the spin to max_ringdown_l.
  int overtones = 0;  ///< Asks for n = 0 … overtones.
  /// On each frequency, relative to its magnitude. The default is 1e-10.
  std::optional<double> tolerance{};
  double a = 0;  ///< The spin of the hole.
  int m = 0;     ///< The order, −l to l. With a · m > 0 the wave turns with the hole.
};

/// A free oscillation e^{−iωt} of the black hole.
struct QuasinormalMode {
  int n{};                           ///< The overtone, as counted at a = 0.
  std::complex<double> frequency{};  ///< Mω, with a positive real part.
  double error{};                    ///< Its absolute error.
};

/// The result of ringdown().
struct Ringdown {
  std::vector<QuasinormalMode> modes;  ///< By n. It stops before a mode that could not be found.
  double tolerance{};                  ///< The tolerance aimed at.
  bool converged{};                    ///< Whether all were found, each within the tolerance.
};

}  // namespace chebwave
