/// \file
/// The harmonics that are solved together, and their phases.
#pragma once

#include "chebwave/kerr/detail/teukolsky.hpp"

namespace chebwave::detail {

/// Harmonics (m, k, n) of degrees up to l, one in each lane. Lanes from `used` on repeat the last.
template <class Real>
struct HarmonicBatch {
  static constexpr int count = lane_count<Real>;
  int l;
  int used;
  Rough<Real> m;
  Rough<Real> n;
  TeukolskyLanes<Real> lanes;
  Rough<Real> k{};

  [[nodiscard]] int m_of(int lane) const { return static_cast<int>(lane_of(m, lane)); }
  [[nodiscard]] int k_of(int lane) const { return static_cast<int>(lane_of(k, lane)); }
  [[nodiscard]] int n_of(int lane) const { return static_cast<int>(lane_of(n, lane)); }
};

/// An angle in turns, split so that a whole multiple of it loses no digit.
template <class Real>
struct SplitAngle {
  double coarse;  // a multiple of 2⁻²⁴
  Real fine;

  template <class Wide>
  explicit SplitAngle(const Wide& turns)
      : coarse(std::round(static_cast<double>(turns) * 0x1p24) * 0x1p-24),
        fine(static_cast<Real>(turns - coarse)) {}
};

/// The anomalies, in turns, of the midpoint rule on half an orbit.
template <class Real>
std::vector<Real> midpoints(int count) {
  std::vector<Real> anomalies;
  anomalies.reserve(static_cast<std::size_t>(count));
  for (int j = 0; j < count; ++j) anomalies.push_back(Real(2 * j + 1) / (4 * count));
  return anomalies;
}

}  // namespace chebwave::detail
