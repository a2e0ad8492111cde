/// \file
/// The integrals of a charge's source over the parts of the orbit inside and outside each point.
#pragma once

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/harmonics/amplitudes.hpp"
#include "chebwave/particle/detail/harmonics/window.hpp"

namespace chebwave::detail {

/// The windows of one l about some points, at the samples of any batch. Threads share it.
template <class Real>
class Windows {
  /// In e-folds of the solutions. Terms reach exp(width²/4); a narrower window takes more n.
  static constexpr double width = 3;
  /// An orbit across which the solutions grow by fewer e-folds needs no window.
  static constexpr double narrow_orbit = 2;

 public:
  Windows(const Background<Real>& hole, double r_min, double r_max,
          const RadialPlaces<Real>& points, int l)
      : hole_(hole), points_(points) {
    const double growth = (l + 0.5) * (hole.depth(r_max) - hole.depth(r_min));
    steepness_ = growth < narrow_orbit ? 0 : (l + 0.5) / width;
  }

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  /// 0 if there are no windows, and each side is extended over the whole orbit.
  [[nodiscard]] double steepness() const { return steepness_; }

  /// By point, and within it by sample.
  [[nodiscard]] const std::vector<Window<Real>>& at(const RadialPlaces<Real>& samples) const {
    return tables_(static_cast<int>(samples.size()), [&] {
      std::vector<Real> depths;
      for (const auto& place : samples.factors) depths.push_back(hole_.depth(place.r));
      std::vector<Window<Real>> windows;
      windows.reserve(depths.size() * points_.size());
      for (const auto& point : points_.factors) {
        const Real here = hole_.depth(point.r);
        for (const Real& there : depths) windows.emplace_back(steepness_ * (there - here));
      }
      return windows;
    });
  }

 private:
  Background<Real> hole_;
  const RadialPlaces<Real>& points_;
  double steepness_;
  MadeOnce<std::vector<Window<Real>>> tables_;
};

/// Those of one batch.
template <class Real>
class WindowedIntegrals {
  using Complex = ComplexLanes<Real>;
  using Doubles = Rough<Real>;
  static constexpr std::size_t capacity = RadialSolutions<Real>::Stretch::capacity;

 public:
  struct AtPoint {
    Complex inner;    // ⟨w source R_in⟩
    Complex outer;    // ⟨(1 − w) source R_up⟩
    Complex in_bump;  // the same two with the bump
    Complex up_bump;
    Doubles inner_size{};  // Σ |terms|
    Doubles outer_size{};
  };

  std::vector<AtPoint> at_points;
  std::array<SourceIntegral<Real>, 2> whole;  // without a window

  template <class Source, class Points>
  void compute(const Source& source, const Points& samples, const Windows<Real>& windows,
               const HarmonicBatch<Real>& batch, RadialSolutions<Real>& radial, double accuracy) {
    const std::size_t size = samples.motion.size();
    const Window<Real>* table =
        windows.steepness() > 0 ? windows.at(samples.places).data() : nullptr;
    const Turn<Real>& unit = turn<Real>();
    whole = {};
    at_points.assign(windows.size(), {});
    for (std::size_t first = 0; first < size; first += capacity) {
      const auto& at = radial.template evaluate<false>(samples.places, first);
      for (std::size_t j = 0; j < at.size; ++j) {
        const Complex phase = unit(samples.motion[first + j].phase(batch));
        const Lanes<Real> weight = source(samples, first + j, phase).of_value.real;
        whole[at_infinity].sum += in_[j] = weight * at.in[j];
        whole[on_horizon].sum += up_[j] = weight * at.up[j];
        whole[at_infinity].size += in_size_[j] = size_of(in_[j]);
        whole[on_horizon].size += up_size_[j] = size_of(up_[j]);
      }
      for (std::size_t k = 0; k < at_points.size() && table != nullptr; ++k) {
        add_to(at_points[k], {table + k * size + first, at.size});
      }
    }
    // The jump between the sides checks the samples, and these integrals need fewer.
    for (auto& integral : whole) integral.aliasing += size == 1 ? 0 : accuracy;
    if (table != nullptr) return;
    const auto& [in, up] = whole;
    std::fill(
        at_points.begin(), at_points.end(),
        AtPoint{Real(0.5) * in.sum, Real(0.5) * up.sum, in.sum, up.sum, in.size / 2, up.size / 2});
  }

 private:
  void add_to(AtPoint& point, std::span<const Window<Real>> windows) const {
    AtPoint sums = point;
    for (std::size_t j = 0; j < windows.size(); ++j) {
      const Window<Real>& window = windows[j];
      sums.inner += window.inner * in_[j];
      sums.outer += window.outer * up_[j];
      sums.in_bump += window.bump * in_[j];
      sums.up_bump += window.bump * up_[j];
      sums.inner_size += static_cast<double>(window.inner) * in_size_[j];
      sums.outer_size += static_cast<double>(window.outer) * up_size_[j];
    }
    point = sums;
  }

  std::array<Complex, capacity> in_;  // the source times R_in, at a stretch of samples
  std::array<Complex, capacity> up_;
  std::array<Doubles, capacity> in_size_;
  std::array<Doubles, capacity> up_size_;
};

}  // namespace chebwave::detail
