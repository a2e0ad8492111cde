/// \file
/// The angular Teukolsky equation in spherical harmonics, near one degree.
#pragma once

#include "chebwave/core/lanes.hpp"
#include "chebwave/kerr/detail/spherical_ladder.hpp"

namespace chebwave::detail {

/// With c = aω, the coefficients of S = Σ b_j ₛY_jm form an eigenvector of
///   j(j + 1) − l(l + 1) − c² cos²θ + 2cs cos θ,
/// whose eigenvalue is A less its value at c = 0. The matrix has five diagonals. Without spin
/// weight only every other degree takes part. Row i stands for j = l + step · i, and each lane has
/// its own l.
///
/// Number is Lanes<Real>, or ComplexLanes<Real>.
template <class Real, class Number = Lanes<Real>>
class SpheroidalMatrix {
  using Reals = Lanes<Real>;

 public:
  /// The rows −reach … reach, for the degrees degree(lane).
  template <class Degree>
  SpheroidalMatrix(int spin, int m, Degree degree, int reach) : spin_(spin), reach_(reach) {
    int top = 0;
    for (int lane = 0; lane < lane_count<Real>; ++lane) top = std::max(top, degree(lane));
    const SphericalLadder<Real> z(spin, m, top + step() * reach + 2);
    below_ =
        rough(lanes_from<Real>([&](int lane) { return (degree(lane) - z.lowest()) / step(); }));
    for (int i = -reach; i <= reach; ++i) {
      const auto entry = [&](auto formula, double outside = 0) {
        return lanes_from<Real>([&](int lane) {
          const int j = degree(lane) + step() * i;
          return j < z.lowest() ? Real(outside) : Real(formula(j, degree(lane)));
        });
      };
      const Reals two_up = entry([&](int j, int) { return z.alpha(j + 1) * z.alpha(j + 2); });
      constexpr double far_above = 1e30;  // a degree that does not exist is cut off from the rest
      rows_.push_back({entry([](int j, int l) { return (j - l) * (j + l + 1); }, far_above),
                       entry([&](int j, int) { return z.beta(j); }),
                       entry([&](int j, int) { return z.alpha(j + 1); }), entry([&](int j, int) {
                         return square(z.alpha(j)) + square(z.beta(j)) + square(z.alpha(j + 1));
                       }),
                       spin == 0 ? two_up : entry([&](int j, int) {
                         return z.alpha(j + 1) * (z.beta(j) + z.beta(j + 1));
                       }),
                       spin == 0 ? Reals{} : two_up});
    }
    work_.resize(rows_.size() + 1);
  }

  [[nodiscard]] int step() const { return spin_ == 0 ? 2 : 1; }
  [[nodiscard]] int reach() const { return reach_; }
  /// How many degrees there are below l.
  [[nodiscard]] const Rough<Real>& below() const { return below_; }

  /// The eigenvalue to first order in the matrix.
  [[nodiscard]] Number first_guess(const Number& c) const {
    const Row& row = rows_.data()[reach_];
    return (Real(2 * spin_) * row.z0) * c - row.zz0 * (c * c);
  }

  /// Solves (matrix − shift) x = γ e₀ with x₀ = 1 on the rows −width … width, and returns γ. The
  /// rows are eliminated from both ends, which keeps the relative accuracy of small x. γ/Σx² is
  /// Newton's step to an eigenvalue.
  Number solve(const Number& c, const Number& shift, int width) {
    const Row* row = rows_.data() + reach_;
    Work* w = work_.data() + reach_;
    const Number linear = Real(2 * spin_) * c;
    const Number quadratic = -(c * c);
    for (int i = -width; i <= width; ++i) {
      w[i].pivot = lift(row[i].diagonal) - shift + row[i].z0 * linear + row[i].zz0 * quadratic;
      w[i].near = row[i].z1 * linear + row[i].zz1 * quadratic;
      w[i].far = row[i].zz2 * quadratic;
    }
    const Number one = lift(broadcast(Real(1)));
    // `next` is the neighbour towards the middle, and `link` couples it to the one beyond.
    const auto eliminate = [&](Work& here, const Number& near, const Number& far, Work& next,
                               Number& link, Work& beyond) {
      const Number over = one / here.pivot;
      here.of_near = near * over;
      here.of_far = far * over;
      next.pivot = next.pivot - here.of_near * near;
      link = link - here.of_near * far;
      beyond.pivot = beyond.pivot - here.of_far * far;
    };
    for (int i = width; i >= 1; --i) {
      eliminate(w[-i], w[-i].near, w[-i].far, w[1 - i], w[1 - i].near, w[2 - i]);
      eliminate(w[i], w[i - 1].near, i > 1 ? w[i - 2].far : Number{}, w[i - 1], w[i - 2].near,
                w[i - 2]);
    }
    norm_ = w[0].x = one;
    for (int i = 1; i <= width; ++i) {
      w[i].x = -(w[i].of_near * w[i - 1].x + (i > 1 ? w[i].of_far * w[i - 2].x : Number{}));
      w[-i].x = -(w[-i].of_near * w[1 - i].x + w[-i].of_far * w[2 - i].x);
      norm_ = norm_ + w[i].x * w[i].x + w[-i].x * w[-i].x;
    }
    return w[0].pivot;
  }

  /// These three are of the last solve().
  [[nodiscard]] const Number& x(int i) const { return work_.data()[reach_ + i].x; }
  [[nodiscard]] const Number& pivot(int i) const { return work_.data()[reach_ + i].pivot; }
  /// Σx².
  [[nodiscard]] const Number& norm() const { return norm_; }

 private:
  /// Elements of cos θ and cos²θ, on the diagonal and one or two rows on.
  struct Row {
    Reals diagonal;
    Reals z0, z1, zz0, zz1, zz2;
  };
  struct Work {
    Number pivot, near, far, of_near, of_far, x;
  };

  static Number lift(const Reals& x) {
    if constexpr (std::is_same_v<Number, Reals>) {
      return x;
    } else {
      return {x, Reals{}};
    }
  }

  int spin_;
  int reach_;
  Rough<Real> below_;
  std::vector<Row> rows_;
  std::vector<Work> work_;
  Number norm_{};
};

}  // namespace chebwave::detail
