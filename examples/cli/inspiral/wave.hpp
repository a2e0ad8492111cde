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

#include "chebwave/particle/options.hpp"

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

/// A wave at the multiples of dt, which is in the output's units.
struct SampledWave {
  /// t, real and imag.
  using Block = std::array<std::vector<double>, 3>;

  WaveReader read;
  double duration;
  double dt;
  WaveUnits units;
  Progress progress;

  /// The number of samples, which may be beyond any integer.
  [[nodiscard]] double count() const;
  /// Hands over each block in turn, with the index of its first sample.
  void each_block(const std::function<void(std::uint64_t first, const Block&)>& use) const;
};

/// Where the samples go: a file, or memory.
struct WaveStore {
  /// Why so many samples do not fit; empty if they do.
  std::function<std::string(double samples)> objection;
  std::function<void(const SampledWave&)> keep;
};

/// The samples that were stored.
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
