/// \file
/// The state at a wall: the waves that leave, and those that must enter for a relation to hold.
#pragma once

#include "chebwave/hyperbolic/detail/edge_rule.hpp"
#include "chebwave/hyperbolic/detail/problem.hpp"

namespace chebwave::detail {

/// Solves r(u + Σ α_j R_j) = 0 by Newton's method, where the R_j span the waves that enter. A
/// complex number counts as two real ones, since r need not have a complex derivative.
template <int Count, class Scalar>
class WallSolver {
  using Real = RealOf<Scalar>;
  static constexpr int parts = detail::parts<Scalar>;

 public:
  using Values = Vector<Count, Scalar>;

  explicit WallSolver(Extent<Count> fields)
      : fields_(fields),
        directions_(parts * fields, filled<Scalar>(fields)),
        travels_(filled(fields, true)),
        inverse_(Reals(parts * fields)) {}

  /// Finds the R_j, as the columns of the projector with the largest diagonal entries, which have
  /// no units. Taking one column out of a projector leaves another.
  template <class Rule>
  void follow(const Rule& rule) {
    auto rest = SmallMatrix<Scalar, Count>::from(rule.inward, fields_);
    unknowns_ = parts * rule.entering;
    for (int f = 0; f < fields_; ++f) {
      bool& travels = travels_.data()[f] = false;
      for (int g = 0; g < fields_; ++g) travels = travels || magnitude(rule.principal(f, g)) > 0;
    }
    for (int n = 0; n < rule.entering; ++n) {
      int pivot = 0;
      for (int j = 1; j < fields_; ++j) {
        if (magnitude(rest(j, j)) > magnitude(rest(pivot, pivot))) pivot = j;
      }
      Values& wave = directions_.data()[parts * n];
      Values row = wave;
      for (int f = 0; f < fields_; ++f) {
        // Round-off must not give a share to a field of zero speed.
        wave.data()[f] = travels(f) ? rest(f, pivot) / rest(pivot, pivot) : Scalar{};
        row.data()[f] = rest(pivot, f);
      }
      for (int k = 0; k < fields_ * fields_; ++k) {
        rest.entries.data()[k] -= wave.data()[k / fields_] * row.data()[k % fields_];
      }
      const auto size = static_cast<Real>(largest(wave, parts * fields_));
      for (int f = 0; f < fields_; ++f) {
        wave.data()[f] /= size;
        if constexpr (parts == 2)
          directions_.data()[2 * n + 1].data()[f] = Scalar(0, 1) * wave.data()[f];
      }
    }
  }

  /// Whether a field has any slope in its rate.
  [[nodiscard]] bool travels(int f) const { return travels_.data()[f]; }

  /// Differentiates `residuals(u)`, given that they are r, and returns whether they fix the waves.
  template <class Residuals>
  bool linearise(const Residuals& residuals, const Values& u, const Values& r, bool is_linear) {
    const double root = std::sqrt(epsilon<Real>());
    double nudge = std::max(largest(u, parts * fields_), largest(r, unknowns_));
    nudge = (nudge > 0 ? nudge : 1) * (is_linear ? 1 : root);
    const auto nudged = [&](int j) {
      Values moved = u;
      add(moved, Real(nudge), directions_.data()[j]);
      return residuals(moved);
    };
    if (unknowns_ == 1) {
      inverse_(0, 0) = Real(nudge) / convert<Real>(nudged(0).data()[0] - r.data()[0]);
      return is_finite(inverse_(0, 0));
    }
    for (int j = 0; j < inverse_.size; ++j) {
      const Values changed = j < unknowns_ ? nudged(j) : r;
      for (int i = 0; i < inverse_.size; ++i) {
        const Real rise = real_data(changed.data())[i] - real_data(r.data())[i];
        inverse_(i, j) = i < unknowns_ ? rise / Real(nudge) : Real(i == j ? 1 : 0);
      }
    }
    inverse_ = inverse(inverse_);
    return std::isfinite(inverse_.norm());
  }

  /// One step of Newton's method, with the last derivative. Returns its size.
  [[gnu::always_inline]] double correct(Values& u, const Values& r) const {
    double size = 0;
    for (int j = 0; j < unknowns_; ++j) {
      Real amount = 0;
      for (int i = 0; i < unknowns_; ++i) amount -= inverse_(j, i) * real_data(r.data())[i];
      add(u, amount, directions_.data()[j]);
      size = larger(size, magnitude(amount));
    }
    return size;
  }

  /// Goes on from a linearisation at u to the root, and returns whether it was found.
  template <class Residuals>
  bool converge(const Residuals& residuals, Values& u, Values r) {
    constexpr int most_steps = 60;
    const double root = std::sqrt(epsilon<Real>());
    double scale = 0;
    for (int n = 0; n < most_steps; ++n) {
      const double size = correct(u, r);
      scale = std::max(scale, largest(u, parts * fields_));
      // The derivative is good to √ε, so a step of that size leaves only round-off.
      if (size <= root * scale) return true;
      r = residuals(u);
      if (!linearise(residuals, u, r, false)) break;
    }
    return false;
  }

  [[gnu::always_inline]] void add(Values& u, const Real& amount, const Values& direction) const {
    for (int f = 0; f < fields_; ++f) u.data()[f] += amount * direction.data()[f];
  }

 private:
  using Reals = Extent<scaled_count(Count, parts)>;

  static double largest(const Values& values, int reals) {
    double size = 0;
    for (int n = 0; n < reals; ++n) size = std::max(size, magnitude(real_data(values.data())[n]));
    return size;
  }

  Extent<Count> fields_;
  int unknowns_ = 0;
  std::vector<Values> directions_;
  Vector<Count, bool> travels_;
  SmallMatrix<Real, scaled_count(Count, parts)> inverse_;  // of ∂r/∂α, padded by the identity
};

}  // namespace chebwave::detail
