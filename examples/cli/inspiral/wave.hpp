/// \file
/// What the command keeps of an inspiral's wave.
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace chebwave::cli {

/// Gives the wave at rising times, in the units of the library.
using WaveReader = std::function<std::vector<std::complex<double>>(std::span<const double>)>;

/// The factors from the library's units to those of the output.
struct WaveUnits {
  double time = 1;
  double amplitude = 1;
  bool in_seconds = false;
  bool is_strain = false;
};

/// The file that was written.
struct WaveSummary {
  std::string file;
  std::uint64_t samples;
  double dt;
  int lmax;
  double tolerance;
  double error;
  bool converged;
};

/// As much of a wave as a plot can show, in the units of the output.
struct WavePicture {
  struct Stretch {
    std::vector<double> t;
    std::vector<double> real;
    std::vector<double> imag;
  };

  WaveUnits units;
  std::array<Stretch, 2> ends{};  ///< The first few orbits, and the last.
  /// The spectrogram, as a grid: times, frequencies, and decibels below the loudest.
  std::array<std::vector<double>, 3> cells{};
};

}  // namespace chebwave::cli
