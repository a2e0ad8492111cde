/// \file
/// The tuned kernel: a matrix with mirror symmetry, applied to a batch of columns.
#pragma once

#include <algorithm>

#include "chebwave/core/scalar.hpp"
#include "chebwave/core/simd.hpp"
#include "chebwave/spectral/detail/short_columns.hpp"

namespace chebwave::detail {

/// A matrix with M(N − i, N − j) = sign · M(i, j): −1 for a derivative, +1 for a filter. It acts
/// on the even and odd parts of a column separately, which halves the work:
///   P = E (u_j + u_{N−j}),  Q = O (u_j − u_{N−j}),  out_i = P + Q,  out_{N−i} = sign (P − Q).
/// Every path adds the same terms in the same order, so a column's digits ignore its batch.
template <class Real, int N>
class ParityMatrix {
 public:
  /// entry(i, j) gives M(i, j) for i ≤ N/2, in any precision.
  template <class Entry>
  ParityMatrix(int degree, int sign, const Entry& entry)
      : degree_(degree),
        half_(degree / 2 + 1),
        pitch_(padded_batch<Real>(half_)),
        sign_(sign),
        entries_(Column<Real>::Zero(2 * half() * pitch())) {
    for (int j = 0; j < half(); ++j) {
      Real* even = entries_.data() + 2 * j * pitch();
      Real* odd = even + pitch();
      for (int i = 0; i < half(); ++i) {
        const auto& near = entry(i, j);
        const auto& far = entry(i, degree - j);
        even[i] = static_cast<Real>((near + far) / (2 * j == degree ? 4 : 2));
        odd[i] = static_cast<Real>((near - far) / 2);
      }
      if (degree % 2 == 0) (sign > 0 ? odd : even)[degree / 2] = 0;
      // The padding holds true rows too, so that a whole register of results can be stored.
      for (int i = half(); i < pitch() && i <= degree; ++i) {
        even[i] = sign * even[degree - i];
        odd[i] = -sign * odd[degree - i];
      }
    }
  }

  [[nodiscard]] Eigen::Index scratch_size() const {
    using Short = ShortColumns<Real, N>;
    return std::max<Eigen::Index>(4 * pitch() * width, Short::suits ? Short::chunk * N : 0);
  }

  /// out = M in, for N + 1 rows of `columns` numbers. `out` may be `in`.
  void apply(const Real* in, Real* out, Eigen::Index columns, Real* scratch) const {
    if (columns == 1 && fills_registers()) {
      down_columns<1>(in, out, 0, scratch);
    } else {
      apply_to_batch(in, out, columns, scratch);
    }
  }

  /// The same for two single columns at once, which share each load of the matrix. The second
  /// starts where the first ends in `in`, and `gap` numbers after the first in `out`.
  void apply_to_two(const Real* in, Real* out, Eigen::Index gap, Real* scratch) const {
    if (width > 1 && fills_registers()) {
      down_columns<2>(in, out, gap, scratch);
    } else {
      apply(in, out, 1, scratch);
      apply(in + degree() + 1, out + gap, 1, scratch);
    }
  }

  /// The same for any number of single columns, of a derivative.
  void apply_to_many(const Real* in, Real* out, Eigen::Index gap, int count, Real* scratch) const {
    int done = 0;
    if constexpr (ShortColumns<Real, N>::suits) {
      done = count - count % 2;
      ShortColumns<Real, N>::apply(entries_.data(), in, out, gap, done, scratch);
    }
    for (; done + 2 <= count; done += 2)
      apply_to_two(in + done * (degree() + 1), out + done * gap, gap, scratch);
    if (done < count) apply(in + done * (degree() + 1), out + done * gap, 1, scratch);
  }

 private:
  static constexpr int width = lanes<Real>;

  [[nodiscard]] int degree() const { return N == dynamic ? degree_ : N; }
  [[nodiscard]] int half() const { return N == dynamic ? half_ : N / 2 + 1; }
  [[nodiscard]] Eigen::Index pitch() const {
    return N == dynamic ? pitch_ : padded_batch<Real>(half());
  }
  [[nodiscard]] bool fills_registers() const { return pitch() <= degree() + 1; }

  [[gnu::noinline]] void apply_to_batch(const Real* in, Real* out, Eigen::Index columns,
                                        Real* scratch) const {
    Real* copy = scratch + 2 * pitch() * width;
    Eigen::Index done = 0;
    if constexpr (width > 1) {
      if constexpr (vector_bytes == 64) {  // 32 registers: two packs share each matrix entry
        for (; done + 2 * width <= columns; done += 2 * width) {
          across_columns<2>(in + done, out + done, columns, scratch);
        }
      }
      for (; done + width <= columns; done += width) {
        across_columns<1>(in + done, out + done, columns, scratch);
      }
      const Eigen::Index left = columns - done;
      if (2 * left > width || (left > 0 && !fills_registers())) {  // pad them to a pack
        std::fill_n(copy, (degree() + 1) * width, Real(0));
        copy_columns(in + done, columns, copy, width, left);
        across_columns<1>(copy, copy, width, scratch);
        return copy_columns(copy, width, out + done, columns, left);
      }
      // A stride that is known to be 2, as for one complex column, lets the copies vectorise.
      if (columns == 2 && left == 2)
        return down_pair(in, out, std::integral_constant<int, 2>{}, scratch);
      for (; done + 2 <= columns; done += 2) down_pair(in + done, out + done, columns, scratch);
    }
    for (; done < columns; ++done) {
      copy_columns(in + done, columns, copy, 1, 1);
      down_columns<1>(copy, copy, 0, scratch);
      copy_columns(copy, 1, out + done, columns, 1);
    }
  }

  /// Two neighbouring columns of a batch, through contiguous copies.
  template <class Stride>
  void down_pair(const Real* in, Real* out, Stride stride, Real* scratch) const {
    const Eigen::Index size = degree() + 1;
    Real* copy = scratch + 2 * pitch() * width;
    CHEBWAVE_INDEPENDENT_ITERATIONS
    for (Eigen::Index i = 0; i < size; ++i) {
      copy[i] = in[i * stride];
      copy[size + i] = in[i * stride + 1];
    }
    down_columns<2>(copy, copy, size, scratch);
    CHEBWAVE_INDEPENDENT_ITERATIONS
    for (Eigen::Index i = 0; i < size; ++i) {
      out[i * stride] = copy[i];
      out[i * stride + 1] = copy[size + i];
    }
  }

  [[gnu::noinline]] void copy_columns(const Real* from, Eigen::Index from_stride, Real* to,
                                      Eigen::Index to_stride, Eigen::Index count) const {
    const int last = degree();
    for (Eigen::Index k = 0; k < count; ++k) {
      for (int i = 0; i <= last; ++i) to[i * to_stride + k] = from[i * from_stride + k];
    }
  }

  /// Vector lanes hold neighbouring columns.
  template <int Packs>
  [[gnu::noinline]] void across_columns(const Real* in, Real* out, Eigen::Index stride,
                                        Real* folded) const {
    const int terms = half();
    const Real* mirror = in + degree() * stride;
    for (int j = 0; j < terms; ++j, in += stride, mirror -= stride) {
      for (int p = 0; p < Packs; ++p) {
        const auto near = load<width>(in + p * width);
        const auto far = load<width>(mirror + p * width);
        store<width>(folded + (2 * j * Packs + p) * width, near + far);
        store<width>(folded + ((2 * j + 1) * Packs + p) * width, near - far);
      }
    }
    // Blocks of near-equal height, so that each has enough sums in flight to hide the latency.
    if (terms < 4) {
      for (int row = 0; row < terms; ++row) row_block<Packs, 1>(row, folded, out, stride);
      return;
    }
    for (int row = 0, blocks = (terms + 6) / 7; blocks > 0; --blocks) {
      if (terms - row > 6 * blocks) {
        row_block<Packs, 7>(row, folded, out, stride);
        row += 7;
      } else if (terms - row > 5 * blocks) {
        row_block<Packs, 6>(row, folded, out, stride);
        row += 6;
      } else if (terms - row > 4 * blocks) {
        row_block<Packs, 5>(row, folded, out, stride);
        row += 5;
      } else {
        row_block<Packs, 4>(row, folded, out, stride);
        row += 4;
      }
    }
  }

  template <int Packs, int Rows>
  [[gnu::always_inline]] void row_block(int first, const Real* folded, Real* out,
                                        Eigen::Index stride) const {
    Pack<Real> sums[2][Rows][Packs] = {};  // NOLINT(*-avoid-c-arrays): stays in registers
    const Real* entry = entries_.data() + first;
    const Eigen::Index step = pitch();
    const Real sign = sign_;
    Real* mirror = out + (degree() - first) * stride;
    out += first * stride;
#pragma GCC unroll 1
    for (int j = half(); j > 0; --j) {
#pragma GCC unroll 2
      for (int part = 0; part < 2; ++part, entry += step, folded += Packs * width) {
#pragma GCC unroll 7
        for (int i = 0; i < Rows; ++i) {
#pragma GCC unroll 2
          for (int p = 0; p < Packs; ++p) {
            sums[part][i][p] += entry[i] * load<width>(folded + p * width);
          }
        }
      }
    }
#pragma GCC unroll 7
    for (int i = 0; i < Rows; ++i, out += stride, mirror -= stride) {
#pragma GCC unroll 2
      for (int p = 0; p < Packs; ++p) {
        store<width>(mirror + p * width, sign * (sums[0][i][p] - sums[1][i][p]));
        store<width>(out + p * width, sums[0][i][p] + sums[1][i][p]);
      }
    }
  }

  /// Vector lanes hold neighbouring rows of a contiguous column.
  template <int Columns>
  void down_columns(const Real* in, Real* out, Eigen::Index gap, Real* folded) const {
    const Eigen::Index rows = pitch();
    for (int c = 0; c < Columns; ++c, in += degree() + 1) {
      const Real* mirror = in + degree() + 1 - width;
      for (Eigen::Index j = 0; j < rows; j += width) {
        const auto near = load<width>(in + j);
        const auto far = reversed<width>(load<width>(mirror - j));
        store<width>(folded + 2 * c * rows + j, near + far);
        store<width>(folded + (2 * c + 1) * rows + j, near - far);
      }
    }
    Eigen::Index row = 0;
    if constexpr (width > 1) {
      if constexpr (Columns == 1) {
        for (; row + 4 * width == rows || row + 7 * width <= rows; row += 4 * width) {
          lane_block<Columns, 4>(row, folded, out, gap);
        }
      }
      for (; row + 3 * width <= rows && row + 4 * width != rows; row += 3 * width) {
        lane_block<Columns, 3>(row, folded, out, gap);
      }
    }
    for (; row + 2 * width <= rows; row += 2 * width) lane_block<Columns, 2>(row, folded, out, gap);
    if (row < rows) lane_block<Columns, 1>(row, folded, out, gap);
  }

  template <int Columns, int Packs>
  [[gnu::always_inline]] void lane_block(Eigen::Index first, const Real* folded, Real* out,
                                         Eigen::Index gap) const {
    Pack<Real> sums[Columns][2][Packs] = {};  // NOLINT(*-avoid-c-arrays): stays in registers
    const Real* entry = entries_.data() + first;
    const Eigen::Index step = pitch();
    const Real sign = sign_;
    const int terms = half();
#pragma GCC unroll 2
    for (int j = 0; j < terms; ++j) {
#pragma GCC unroll 2
      for (int part = 0; part < 2; ++part, entry += step) {
#pragma GCC unroll 4
        for (int p = 0; p < Packs; ++p) {
          const auto column = load<width>(entry + p * width);
#pragma GCC unroll 2
          for (int c = 0; c < Columns; ++c) {
            sums[c][part][p] += folded[(2 * c + part) * step + j] * column;
          }
        }
      }
    }
    const Eigen::Index mirror = degree() + 1 - width - first;
#pragma GCC unroll 2
    for (int c = 0; c < Columns; ++c, out += gap) {
#pragma GCC unroll 4
      for (int p = 0; p < Packs; ++p) {
        store<width>(out + mirror - p * width,
                     reversed<width>(Pack<Real>(sign * (sums[c][0][p] - sums[c][1][p]))));
        store<width>(out + first + p * width, sums[c][0][p] + sums[c][1][p]);
      }
    }
  }

  int degree_;
  int half_;
  Eigen::Index pitch_;
  Real sign_;
  Column<Real> entries_;  // column j of E, then column j of O, each padded to whole registers
};

}  // namespace chebwave::detail
