#include "cli/inspiral/wave_picture.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chebwave::cli {
namespace {

constexpr double whole_turn = 2 * std::numbers::pi;

std::vector<double> even_times(double from, double until, int count) {
  std::vector<double> times(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) times.data()[k] = std::lerp(from, until, k / (count - 1.0));
  return times;
}

/// Kepler's period.
double turn_time(const InspiralPoint& point) {
  return whole_turn * std::pow(std::isnan(point.p) ? 4.5 : point.p / (1 - point.e * point.e), 1.5);
}

WavePicture::Stretch stretch_of(const WaveReader& read, double from, double until,
                                const WaveUnits& units) {
  constexpr int samples = 1200;
  WavePicture::Stretch stretch{even_times(from, until, samples), {}, {}};
  for (const auto& value : read(stretch.t)) {
    stretch.real.push_back(units.amplitude * value.real());
    stretch.imag.push_back(units.amplitude * value.imag());
  }
  for (double& t : stretch.t) t *= units.time;
  return stretch;
}

/// Each column is the power of the real part in a Hann window, less its mean.
void add_spectrogram(const WaveReader& read, double duration, double highest,
                     WavePicture& picture) {
  constexpr int columns = 200;
  constexpr int rows = 200;
  constexpr int samples = 4 * rows;  // so that twice the highest frequency is not aliased
  constexpr double faintest = -70;
  const double window = std::min(whole_turn * rows / highest, duration / 5);
  auto& [times, frequencies, levels] = picture.cells;
  for (const double from : even_times(0, duration - window, columns)) {
    const auto values = read(even_times(from, std::min(from + window, duration), samples));
    const auto hann = [](int k) { return 1 - std::cos(whole_turn * k / samples); };
    double mean = 0;
    for (int k = 0; k < samples; ++k) mean += hann(k) * values.data()[k].real() / samples;
    std::vector<double> weighted(samples);
    for (int k = 0; k < samples; ++k)
      weighted.data()[k] = hann(k) * (values.data()[k].real() - mean);
    for (int row = 0; row < rows; ++row) {
      const double omega = highest * (row + 0.5) / rows;
      const auto step = std::polar(1.0, omega * window / (samples - 1));
      std::complex<double> sum;
      for (const double value : weighted) sum = sum * step + value;
      times.push_back((from + window / 2) * picture.units.time);
      frequencies.push_back(omega / whole_turn / picture.units.time);
      levels.push_back(std::norm(sum) + 1e-300);
    }
  }
  const double loudest = *std::max_element(levels.begin(), levels.end());
  for (double& level : levels) level = std::max(faintest, 10 * std::log10(level / loudest));
}

}  // namespace

WavePicture picture_of(const WaveReader& read, double duration,
                       const std::vector<InspiralPoint>& track, double nearest,
                       const WaveUnits& units) {
  constexpr double turns = 7;
  constexpr double harmonics = 4;
  WavePicture picture{units};
  picture.ends = {
      stretch_of(read, 0, std::min(turns * turn_time(track.front()), duration / 2), units),
      stretch_of(read, std::max(duration - turns * turn_time(track.back()), duration / 2), duration,
                 units)};
  add_spectrogram(read, duration, harmonics / (std::pow(nearest, 1.5) + 1), picture);
  return picture;
}

}  // namespace chebwave::cli
