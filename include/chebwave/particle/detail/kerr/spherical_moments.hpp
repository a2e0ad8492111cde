/// \file
/// The polar integrals of a charge, for all degrees of one harmonic.
#pragma once

#include "chebwave/particle/detail/kerr/kerr_amplitudes.hpp"

namespace chebwave::detail {

/// The means of Y_lm cos ξ and of a²z² Y_lm cos ξ, from which those of every spheroidal harmonic
/// follow.
template <class Real>
class SphericalMoments {
 public:
  SphericalMoments(const SampledKerrOrbit<Real>& orbit, int m) : orbit_(orbit), m_(m) {}

  /// For l = m + parity, m + parity + 2 … up to `last`. All lanes of the batch are the same
  /// harmonic.
  void compute(const HarmonicBatch<Real>& batch, int parity, int last, double accuracy) {
    tabulate(orbit_.polar_count(batch, last, accuracy), last);
    parity_ = parity;
    const std::size_t size = static_cast<std::size_t>(last - m_ - parity) / 2 + 1;
    plain_.assign(size, Real(0));
    oblate_.assign(size, Real(0));
    const Turn<Real>& unit = turn<Real>();
    for (std::size_t j = 0; j < points_.size(); ++j) {
      const KerrPolarPoint<Real>& point = points_[j];
      const Real weight = copies_ * point.weight * lane_of(unit(point.phase(batch)).real, 0);
      const Real height = weight * square<Real>(orbit_.hole().a * point.z);
      const Real* y = &table_.data()[parity][j * degrees_];
      for (std::size_t i = 0; i < size; ++i) {
        plain_[i] += weight * y[i];
        oblate_[i] += height * y[i];
      }
    }
  }

  /// The source of the harmonics in these lanes, and its round-off.
  [[nodiscard]] std::pair<KerrChargeSource<Real>, Rough<Real>> source(
      const SpheroidalLanes<Real>& spheroidal) const {
    const int first = (spheroidal.degree(0) - m_) / 2;
    KerrChargeSource<Real> sum{};
    Rough<Real> size{};
    for (int i = -spheroidal.width(); i <= spheroidal.width(); ++i) {
      const auto lanes = [&](const std::vector<Real>& means) {
        return lanes_from<Real>([&](int lane) {
          const int index = first + lane + i;
          return index >= 0 && index < std::ssize(plain_) ? means.data()[index] : Real(0);
        });
      };
      const Lanes<Real> b = spheroidal.coefficient(i);
      sum.plain += b * lanes(plain_);
      sum.oblate += b * lanes(oblate_);
      size += absolute(rough(b * lanes(sizes_.data()[parity_])));
    }
    return {sum, epsilon<Real>() * (2 + spheroidal.round_off()) * size +
                     std::numeric_limits<double>::min()};
  }

 private:
  /// The integrands are even about the equator, so the northern samples will do.
  void tabulate(int count, int last) {
    using std::abs;
    if (count <= count_ && last <= last_) return;
    count_ = std::max(count, count_);
    last_ = std::max(last, last_) + 4;
    points_ =
        std::span(orbit_.polar_samples(count_)).first(static_cast<std::size_t>(count_ + 1) / 2);
    copies_ = count_ == 1 ? 1 : 2;
    degrees_ = static_cast<std::size_t>(last_ - m_) / 2 + 1;
    for (auto& table : table_) table.assign(points_.size() * degrees_, Real(0));
    for (auto& sizes : sizes_) sizes.assign(degrees_, Real(0));
    SphericalLadder<Real>(0, m_, last_)
        .evaluate(points_, m_, last_, [&](int l, std::size_t j, const Real& y) {
          const auto above = static_cast<std::size_t>(l - m_);
          table_[above % 2][j * degrees_ + above / 2] = y;
          sizes_[above % 2][above / 2] += copies_ * points_[j].weight * abs(y);
        });
  }

  const SampledKerrOrbit<Real>& orbit_;
  int m_;
  int count_ = 0;
  int last_ = -1;
  std::span<const KerrPolarPoint<Real>> points_;
  int copies_ = 1;
  std::size_t degrees_ = 0;                 // of one parity
  std::array<std::vector<Real>, 2> table_;  // Y_lm by parity, point and degree
  std::array<std::vector<Real>, 2> sizes_;  // the means of |Y_lm|
  int parity_ = 0;
  std::vector<Real> plain_;
  std::vector<Real> oblate_;
};

}  // namespace chebwave::detail
