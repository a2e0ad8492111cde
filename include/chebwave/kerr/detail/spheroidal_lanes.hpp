/// \file
/// Spheroidal harmonics of real frequencies, one in each lane.
#pragma once

#include "chebwave/core/errors.hpp"
#include "chebwave/kerr/detail/spheroidal_matrix.hpp"

namespace chebwave::detail {

/// For one spin weight and order, and the degrees l, l + stride … Each solve starts from the width
/// that the last one needed.
template <class Real>
class SpheroidalLanes {
  using Reals = Lanes<Real>;
  using Doubles = Rough<Real>;
  static constexpr int count = lane_count<Real>;
  static constexpr int first_reach = 8;
  static constexpr int most_reach = 4096;
  static constexpr int most_passes = 200;

 public:
  SpheroidalLanes(int spin, int m, int l, int stride = 0)
      : spin_(spin), m_(m), l_(l), stride_(stride), matrix_(matrix_of(first_reach)) {}

  /// At c = aω. `accuracy` bounds the error of S, relative to its mean size.
  void solve(const Reals& c, double accuracy) {
    for (int width = width_ + 2;; width += 2 + width / 2) {
      if (width > most_reach)
        throw RunFailure(text("a spheroidal harmonic is out of reach at a omega = ",
                              largest(absolute(rough(c)))));
      if (width > matrix_.reach()) matrix_ = matrix_of(width + width / 2);
      const Reals shift = find_eigenvalue(c, width, accuracy);
      scale_ = lanes_from<Real>([&](int lane) {
        using std::sqrt;
        return 1 / sqrt(lane_of(matrix_.norm(), lane));
      });
      const auto matters = [&](int i) {
        return !(largest((absolute(rough(matrix_.x(i))) + absolute(rough(matrix_.x(-i)))) *
                         rough(scale_)) <= accuracy / 4);
      };
      for (width_ = width; width_ > 0 && !matters(width_);) --width_;
      if (width_ > width - 2) continue;
      eigenvalue_ = shift + c * (c - Real(2 * m_)) + lanes_from<Real>([&](int lane) {
                      return (degree(lane) - spin_) * (degree(lane) + spin_ + 1);
                    });
      return;
    }
  }

  [[nodiscard]] int degree(int lane) const { return l_ + stride_ * lane; }
  /// λ = A + c² − 2mc.
  [[nodiscard]] const Reals& eigenvalue() const { return eigenvalue_; }
  /// S is the sum of coefficient(i) ₛY_{l + step · i} for |i| ≤ width. Coefficient 0 is positive.
  [[nodiscard]] Reals coefficient(int i) const { return scale_ * matrix_.x(i); }
  [[nodiscard]] int step() const { return matrix_.step(); }
  [[nodiscard]] int width() const { return width_; }
  /// No width so far is above this.
  [[nodiscard]] int reach() const { return matrix_.reach(); }
  /// The round-off of S, in units of ε. It is large where coefficient 0 passes through zero.
  [[nodiscard]] Doubles round_off() const { return 1 / rough(scale_); }

 private:
  [[nodiscard]] SpheroidalMatrix<Real> matrix_of(int reach) const {
    return {spin_, m_, [this](int lane) { return degree(lane); }, reach};
  }

  /// Eigenvalues keep their order as c grows, and the negative pivots count those below a shift. So
  /// Newton's method is trusted only where the count is right, and bisection does the rest.
  Reals find_eigenvalue(const Reals& c, int width, double accuracy) {
    const Doubles pull = 2 * std::abs(spin_) * absolute(rough(c));
    const Doubles range = square(rough(c)) + pull;
    Reals low = exactly<Real>(-range - 1);
    Reals high = exactly<Real>(pull + 1);
    Reals shift = matrix_.first_guess(c);
    for (int pass = 0; pass < most_passes; ++pass) {
      const Reals residual = matrix_.solve(c, shift, width);
      const Reals newton = shift + residual / matrix_.norm();
      Doubles excess = larger<Doubles>(-matrix_.below(), Doubles{} - width);
      for (int i = 1; i <= width; ++i) {
        for (const int side : {-i, i})
          excess += rough(matrix_.pivot(side)) < 0 ? Doubles{} + 1 : Doubles{};
      }
      std::array<std::array<Real, 3>, count> next;  // low, shift and high
      bool done = true;
      for (int lane = 0; lane < count; ++lane) {
        auto& [below, guess, above] =
            next.data()[lane] = {lane_of(low, lane), lane_of(newton, lane), lane_of(high, lane)};
        const double miss = lane_of(rough(residual), lane);
        const double norm = lane_of(rough(matrix_.norm()), lane);
        const double extra = lane_of(excess, lane);
        if (extra == 0 &&
            std::abs(miss) <= std::max(accuracy / 4 * std::sqrt(norm),
                                       8 * epsilon<Real>() * lane_of(range, lane) * norm))
          continue;
        done = false;
        (extra > 0 || (extra == 0 && miss < 0) ? above : below) = lane_of(shift, lane);
        if (!(extra == 0 && guess > below && guess < above)) guess = (below + above) / 2;
      }
      if (done) return newton;
      low = lanes_from<Real>([&](int lane) { return next.data()[lane][0]; });
      shift = lanes_from<Real>([&](int lane) { return next.data()[lane][1]; });
      high = lanes_from<Real>([&](int lane) { return next.data()[lane][2]; });
    }
    return shift;  // Two eigenvalues agree to round-off.
  }

  int spin_;
  int m_;
  int l_;
  int stride_;
  SpheroidalMatrix<Real> matrix_;
  int width_ = 2;
  Reals scale_{};
  Reals eigenvalue_{};
};

}  // namespace chebwave::detail
