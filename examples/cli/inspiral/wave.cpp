#include "cli/inspiral/wave.hpp"

#include <algorithm>
#include <cmath>

namespace chebwave::cli {

double SampledWave::count() const {
  constexpr double rounding = 1e-12;  // which must not cost the last sample
  return std::floor(duration * units.time / dt * (1 + rounding)) + 1;
}

void SampledWave::each_block(
    const std::function<void(std::uint64_t first, const Block&)>& use) const {
  constexpr std::uint64_t length = 1U << 15U;
  const auto samples = static_cast<std::uint64_t>(count());
  for (std::uint64_t first = 0; first < samples; first += length) {
    Block block;
    std::vector<double> times;
    for (std::uint64_t k = first; k < std::min(first + length, samples); ++k)
      times.push_back(
          std::min(block[0].emplace_back(static_cast<double>(k) * dt) / units.time, duration));
    for (const std::complex<double>& value : read(times)) {
      block[1].push_back(units.amplitude * value.real());
      block[2].push_back(units.amplitude * value.imag());
    }
    use(first, block);
    if (progress)
      progress(static_cast<int>(first / length), static_cast<int>(samples / length) + 1);
  }
}

}  // namespace chebwave::cli
