/// \file
/// LU factors of a small complex matrix.
#pragma once

#include <complex>
#include <utility>
#include <vector>

#include "chebwave/core/scalar.hpp"
#include "chebwave/core/simd.hpp"

namespace chebwave::detail {

/// Gaussian elimination with partial pivoting. Real and imaginary parts are stored apart, so that a
/// column update is plain vector arithmetic; at the size of one domain, that is several times as
/// fast as Eigen's PartialPivLU, and it is most of a steady solve.
template <class Real>
class ComplexLu {
  using Complex = std::complex<Real>;
  using Index = Eigen::Index;
  static constexpr int width = lanes<Real>;

 public:
  explicit ComplexLu(Index size)
      : size_(size),
        pitch_(padded_batch<Real>(static_cast<int>(size))),
        values_(Column<Real>::Zero(2 * pitch_ * (size + 1))),
        pivots_(static_cast<std::size_t>(size)) {}

  /// Factors the matrix entry(i, j) + diagonal · 1.
  template <class Entry>
  void factor(Entry entry, Complex diagonal) {
    for (Index j = 0; j < size_; ++j) {
      for (Index i = 0; i < size_; ++i) set(i, j, entry(i, j));
      set(j, j, get(j, j) + diagonal);
    }
    for (Index k = 0; k < size_; ++k) {
      Index pivot = k;
      Real largest = 0;
      for (Index i = k; i < size_; ++i) {
        const Real norm = square(get(i, k).real()) + square(get(i, k).imag());
        pivot = norm > largest ? i : pivot;
        largest = std::max(largest, norm);
      }
      pivots_.data()[k] = pivot;
      for (Index j = k; j < size_ && pivot != k; ++j) swap(k, pivot, j);
      const Complex inverse = std::conj(get(k, k)) / largest;
      set(k, k, inverse);
      // The spare column holds the multipliers below zeros, so that updates can start on a
      // register.
      const Index first = (k + 1) / width * width;
      values_.tail(2 * pitch_).setZero();
      subtract(size_, -inverse, k, first, pitch_);
      for (Index i = first; i <= k; ++i) set(i, size_, {});
      for (Index j = k + 1; j < size_; ++j) subtract(j, get(k, j), size_, first, pitch_);
    }
  }

  /// Replaces the right-hand side by the solution.
  void solve(Complex* values) {
    for (Index i = 0; i < size_; ++i) set(i, size_, values[i]);
    for (Index k = 0; k < size_; ++k) {
      swap(k, pivots_.data()[k], size_);
      subtract(size_, times(get(k, size_), get(k, k)), k, k + 1, size_);
    }
    for (Index k = size_ - 1; k >= 0; --k) {
      values[k] = times(get(k, size_), get(k, k));
      subtract(size_, values[k], k, 0, k);
    }
  }

 private:
  static Complex times(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  }

  [[nodiscard]] Complex get(Index i, Index j) const {
    return {values_[2 * j * pitch_ + i], values_[(2 * j + 1) * pitch_ + i]};
  }
  void set(Index i, Index j, Complex value) {
    values_[2 * j * pitch_ + i] = value.real();
    values_[(2 * j + 1) * pitch_ + i] = value.imag();
  }
  void swap(Index a, Index b, Index j) {
    const Complex kept = get(a, j);
    set(a, j, get(b, j));
    set(b, j, kept);
  }

  /// Column `to` −= factor · column `from`, over the rows first ≤ i < end.
  [[gnu::always_inline]] void subtract(Index to, Complex factor, Index from, Index first,
                                       Index end) {
    Real* out = values_.data() + 2 * to * pitch_ + first;
    const Real* in = values_.data() + 2 * from * pitch_ + first;
    const Index pitch = pitch_;
    for_each_column<Real>(end - first, [&](Index i) {
      const Complex product = times(factor, {in[i], in[pitch + i]});
      out[i] -= product.real();
      out[pitch + i] -= product.imag();
    });
  }

  Index size_;
  Index pitch_;
  Column<Real>
      values_;  // each column's real parts, then its imaginary parts; the diagonal is inverted
  std::vector<Index> pivots_;
};

}  // namespace chebwave::detail
