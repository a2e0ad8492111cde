/// \file
/// Data at an edge, a jump or a boundary value, as each Runge–Kutta stage needs them.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "chebwave/core/simd.hpp"
#include "chebwave/hyperbolic/detail/callables.hpp"
#include "chebwave/hyperbolic/detail/step_sampler.hpp"
#include "chebwave/hyperbolic/instant.hpp"

namespace chebwave::detail {

/// A Runge–Kutta stage value is not the solution at the stage's time: it is Σ w_k stepᵏ u⁽ᵏ⁾/k!,
/// with w_k = k! (aᵏ 1) from the tableau. Edge data must be formed in the same way, or the stiff
/// penalty turns the difference into an error of low order.
template <class Real>
struct Stage {
  Real time;
  Real step;
  std::span<const Real> weights;
};

/// The data of one edge, if it has any.
template <class Scalar, class Real = RealOf<Scalar>>
struct EdgeSource {
  std::function<void(const Real&, const Real&, StepSampler<Scalar>&, EdgeSeries<Scalar>)> of_time{};
  std::function<void(const Instant<Scalar>&, Scalar*, Eigen::Index pitch)> of_state{};

  explicit operator bool() const { return of_time || of_state; }
};
template <class Scalar>
using EdgeSources = std::vector<EdgeSource<Scalar>>;

/// The forms that take a time are tried first, so that a generic one never sees an Instant.
template <class Data, class Scalar, class Real = RealOf<Scalar>>
concept DataOfState = !std::is_invocable_v<const Data&, Real, Real, EdgeSeries<Scalar>> &&
                      !TakesColumn<Data, Real, int> && !std::is_invocable_v<const Data&, Real> &&
                      std::is_invocable_v<const Data&, Instant<Scalar>>;

/// Accepts data(t), data(t, column), data(t, step, series) or data(now).
template <class Scalar, int Count, class Data>
EdgeSource<Scalar> edge_source(Extent<Count> fields, Data data) {
  using Real = RealOf<Scalar>;
  EdgeSource<Scalar> source;
  if constexpr (DataOfState<Data, Scalar>) {
    source.of_state = [=](const Instant<Scalar>& now, Scalar* out, Eigen::Index pitch) {
      const auto values = with_length<Count, Vector<Count, Scalar>>(fields, data(now), "an edge");
      for (int f = 0; f < fields; ++f) out[f * pitch] = values.data()[f];
    };
  } else {
    source.of_time = [fields, data = std::move(data)](const Real& t, const Real& step,
                                                      [[maybe_unused]] StepSampler<Scalar>& sampler,
                                                      EdgeSeries<Scalar> out) {
      if constexpr (std::is_invocable_v<const Data&, Real, Real, EdgeSeries<Scalar>>) {
        static_cast<void>(fields);
        data(t, step, out);
      } else {
        for (int column = 0; column < out.batch(); ++column) {
          const auto value = [&](const Real& time) {
            return fields_from<Scalar>(fields, data, time, column);
          };
          sampler.expand(value, fields, t, step, out, column);
        }
      }
    };
  }
  return source;
}

/// The data of all edges over one step.
template <class Scalar>
class StageData {
  using Real = RealOf<Scalar>;

 public:
  StageData(const EdgeSources<Scalar>& data, int terms, int fields, Eigen::Index batch)
      : sampler_(terms, fields),
        terms_(terms),
        fields_(fields),
        batch_(batch),
        starts_(data.size(), none) {
    Eigen::Index size = 0;
    for (std::size_t e = 0; e < data.size(); ++e) {
      if (data[e].of_state) starts_[e] = of_state;
      if (data[e].of_time) starts_[e] = std::exchange(size, size + terms * fields * batch);
    }
    series_.resize(size);
    zeros_ = values_ = Column<Scalar>::Zero(2 * fields * batch);
  }

  void expand(const EdgeSources<Scalar>& data, const Real& t, const Real& step) {
    if (series_.size() == 0) return;
    std::fill_n(series_.data(), series_.size(), Scalar{});
    for (std::size_t e = 0; e < data.size(); ++e) {
      if (starts_[e] < 0) continue;
      data[e].of_time(t, step, sampler_, {&series_[starts_[e]], terms_, fields_, batch_});
    }
  }

  /// The data of an edge at a stage, field by field, and after them their rates of change. They
  /// are zero if the edge has none, as are the rates of data that depend on the state. They last
  /// until the next call.
  const Scalar* at(const EdgeSources<Scalar>& data, std::size_t edge, const Stage<Real>& stage,
                   const StateView<Scalar>& state) {
    if (starts_[edge] == none) return zeros_.data();
    return starts_[edge] == of_state ? read(data[edge], stage.time, state)
                                     : sum(&series_[starts_[edge]], stage);
  }

 private:
  static constexpr Eigen::Index none = -1;
  static constexpr Eigen::Index of_state = -2;

  [[gnu::noinline]] const Scalar* read(const EdgeSource<Scalar>& source, const Real& t,
                                       const StateView<Scalar>& state) {
    std::fill_n(values_.data() + fields_ * batch_, fields_ * batch_, Scalar{});
    for (int k = 0; k < batch_; ++k) source.of_state({state, t, k}, &values_[k], batch_);
    return values_.data();
  }

  [[gnu::noinline]] const Scalar* sum(const Scalar* series, const Stage<Real>& stage) {
    const Eigen::Index count = fields_ * batch_;
    const Real per_time = 1 / stage.step;
    Scalar* out = values_.data();
    std::fill_n(out, 2 * count, Scalar{});
    for (int k = terms_ - 1; k >= 0; --k) {
      const Real weight = stage.weights.data()[k];
      const Real rate_weight = k > 0 ? k * stage.weights.data()[k - 1] * per_time : Real(0);
      const Scalar* term = series + k * count;
      for_each_column<Scalar>(count, [&](Eigen::Index j) {
        out[j] += weight * term[j];
        out[count + j] += rate_weight * term[j];
      });
    }
    return out;
  }

  StepSampler<Scalar> sampler_;
  int terms_;
  int fields_;
  Eigen::Index batch_;
  std::vector<Eigen::Index> starts_;  // in series_, for each edge that has data of time
  Column<Scalar> series_;
  Column<Scalar> values_;
  Column<Scalar> zeros_;
};

}  // namespace chebwave::detail
