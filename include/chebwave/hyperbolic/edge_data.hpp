/// \file
/// Data at an edge, a jump or a boundary value, that know their own derivatives.
#pragma once

#include "chebwave/core/scalar.hpp"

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

}  // namespace chebwave
