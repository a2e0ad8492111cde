/// \file
/// Time-dependent data at an edge, a jump or a boundary value, as each Runge–Kutta stage needs
/// them.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "chebwave/core/scalar.hpp"
#include "chebwave/core/simd.hpp"
#include "chebwave/hyperbolic/detail/callables.hpp"

namespace chebwave {

/// Where edge data g(t) write their own Taylor series about the start t of a step. It arrives
/// zeroed.
template <class Scalar>
class EdgeSeries {
 public:
  /// A view of `terms` × `fields` rows of `batch` numbers.
  EdgeSeries(Scalar* data, int terms, int fields, Eigen::Index batch)
      : data_(data), terms_(terms), fields_(fields), batch_(batch) {}

  /// How many terms are wanted: one more than the order of the stepper.
  [[nodiscard]] int terms() const { return terms_; }
  /// The number of columns of the state.
  [[nodiscard]] Eigen::Index batch() const { return batch_; }
  /// stepᵏ g⁽ᵏ⁾(t)/k! of one field and column.
  Scalar& operator()(int k, int field, Eigen::Index column) const {
    return data_[(k * fields_ + field) * batch_ + column];
  }

 private:
  Scalar* data_;
  int terms_;
  int fields_;
  Eigen::Index batch_;
};

namespace detail {

/// A Runge–Kutta stage value is not the solution at the stage's time: it is Σ w_k stepᵏ u⁽ᵏ⁾/k!,
/// with w_k = k! (aᵏ 1) from the tableau. Edge data must be formed in the same way, or the stiff
/// penalty turns the difference into an error of low order.
template <class Real>
struct Stage {
  Real time;
  Real step;
  std::span<const Real> weights;
};

/// Turns values at Chebyshev points of one step into the Taylor series of their interpolant.
template <class Real>
class StepSampler {
 public:
  explicit StepSampler(int terms) : points_(terms), series_(Array<Real>::Zero(terms, terms)) {
    using std::sin;
    for (int j = 0; j < terms; ++j) points_[j] = square(sin(pi<Real>() * j / (2 * (terms - 1))));
    for (int j = 0; j < terms; ++j) {
      series_(j, 0) = 1;  // the Lagrange polynomial of point j, one factor at a time
      for (int other = 0; other < terms; ++other) {
        for (int k = terms - 1; other != j && k >= 0; --k) {
          const Real lower = k > 0 ? series_(j, k - 1) : Real(0);
          series_(j, k) = (lower - points_[other] * series_(j, k)) / (points_[j] - points_[other]);
        }
      }
    }
  }

  /// value(t, column) gives all fields.
  template <int Count, class Scalar, class Value>
  void expand(const Value& value, const Real& t, const Real& step, const EdgeSeries<Scalar>& out,
              Eigen::Index column) const {
    const auto first = value(t, column);
    for (int f = 0; f < Count; ++f) out(0, f, column) = first.data()[f];
    for (int j = 1; j < out.terms(); ++j) {
      const auto later = value(t + points_[j] * step, column);
      for (int k = 1; k < out.terms(); ++k) {
        for (int f = 0; f < Count; ++f) {
          out(k, f, column) += series_(j, k) * (later.data()[f] - first.data()[f]);
        }
      }
    }
  }

 private:
  Column<Real> points_;
  Array<Real> series_;
};

template <class Scalar, class Real = RealOf<Scalar>>
using EdgeData =
    std::function<void(const Real&, const Real&, const StepSampler<Real>&, EdgeSeries<Scalar>)>;

/// Accepts data(t), data(t, column) or data(t, step, series).
template <int Count, class Scalar, class Data>
EdgeData<Scalar> edge_data(Data data) {
  using Real = RealOf<Scalar>;
  return [data = std::move(data)](const Real& t, const Real& step, const StepSampler<Real>& sampler,
                                  EdgeSeries<Scalar> out) {
    if constexpr (std::is_invocable_v<const Data&, Real, Real, EdgeSeries<Scalar>>) {
      data(t, step, out);
    } else {
      const auto value = [&](const Real& time, Eigen::Index column) {
        return fields_from<Count, Scalar>(data, time, static_cast<int>(column));
      };
      for (Eigen::Index column = 0; column < out.batch(); ++column) {
        sampler.template expand<Count>(value, t, step, out, column);
      }
    }
  };
}

/// The data of all edges over one step.
template <class Scalar>
class StageData {
  using Real = RealOf<Scalar>;

 public:
  StageData(const std::vector<EdgeData<Scalar>>& data, int terms, int fields, Eigen::Index batch)
      : sampler_(terms), terms_(terms), fields_(fields), batch_(batch), starts_(data.size(), -1) {
    Eigen::Index size = 0;
    for (std::size_t e = 0; e < data.size(); ++e) {
      if (data[e]) starts_[e] = std::exchange(size, size + terms * fields * batch);
    }
    series_.resize(size);
    zeros_ = values_ = Column<Scalar>::Zero(2 * fields * batch);
  }

  void expand(const std::vector<EdgeData<Scalar>>& data, const Real& t, const Real& step) {
    if (series_.size() == 0) return;
    std::fill_n(series_.data(), series_.size(), Scalar{});
    for (std::size_t e = 0; e < data.size(); ++e) {
      if (data[e]) data[e](t, step, sampler_, {&series_[starts_[e]], terms_, fields_, batch_});
    }
  }

  /// The data of an edge at a stage, field by field, and after them their rates of change. They
  /// are zero if the edge has none, and last until the next call.
  const Scalar* at(std::size_t edge, const Stage<Real>& stage) {
    return starts_[edge] < 0 ? zeros_.data() : sum(&series_[starts_[edge]], stage);
  }

 private:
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

  StepSampler<Real> sampler_;
  int terms_;
  int fields_;
  Eigen::Index batch_;
  std::vector<Eigen::Index> starts_;  // in series_, for each edge; −1 if it has no data
  Column<Scalar> series_;
  Column<Scalar> values_;
  Column<Scalar> zeros_;
};

}  // namespace detail
}  // namespace chebwave
