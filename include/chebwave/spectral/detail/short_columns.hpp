/// \file
/// The derivative of many columns that each fill only a register or two.
#pragma once

#include <algorithm>

#include "chebwave/core/simd.hpp"

namespace chebwave::detail {

/// ParityMatrix for sign −1, where half of a column is a few whole registers and the middle node.
/// One such column is a short chain of steps that each wait for the last. So all columns are folded
/// first and multiplied afterwards, and the middle row, whose even part is zero, takes no register.
/// The terms and their order are those of ParityMatrix.
template <class Real, int N>
struct ShortColumns {
  static constexpr int width = lanes<Real>;
  static constexpr bool suits = N > 0 && width > 1 && N % (2 * width) == 0 && N <= 4 * width;
  static constexpr int middle = N / 2;
  static constexpr int packs = middle / width;
  static constexpr int pitch = middle + width;  // of the entries
  static constexpr int chunk = 16;              // columns that are folded at once

  /// The columns follow one another in `in`, and lie `gap` numbers apart in `out`. There is an even
  /// number of them.
  [[gnu::noinline]] static void apply(const Real* __restrict entries, const Real* in, Real* out,
                                      Eigen::Index gap, int count, Real* folded) {
    for (; count > 0; count -= chunk) {
      const int columns = std::min(count, chunk);
      for (int c = 0; c < columns; ++c) fold(in + c * (N + 1), folded + c * N);
      for (int c = 0; c < columns; c += 2, in += 2 * (N + 1), out += 2 * gap) {
        multiply_two(entries, folded + c * N, in + middle, out, gap);
      }
    }
  }

 private:
  [[gnu::always_inline]] static void fold(const Real* in, Real* folded) {
#pragma GCC unroll 2
    for (int j = 0; j < middle; j += width) {
      const auto near = load<width>(in + j);
      const auto far = reversed<width>(load<width>(in + N + 1 - width - j));
      store<width>(folded + j, near + far);
      store<width>(folded + middle + j, near - far);
    }
  }

  [[gnu::always_inline]] static void multiply_two(const Real* __restrict entries,
                                                  const Real* folded, const Real* centre, Real* out,
                                                  Eigen::Index gap) {
    Pack<Real> sums[2][2][packs] = {};  // NOLINT(*-avoid-c-arrays): stays in registers
    Real lone[2] = {};                  // NOLINT(*-avoid-c-arrays): as above
#pragma GCC unroll 64
    for (int n = 0; n < N; ++n) {  // column n/2 of E, then of O
#pragma GCC unroll 2
      for (int c = 0; c < 2; ++c) {
        const Real factor = folded[c * N + n % 2 * middle + n / 2];
#pragma GCC unroll 2
        for (int p = 0; p < packs; ++p)
          sums[c][n % 2][p] += factor * load<width>(entries + n * pitch + p * width);
        if (n % 2 == 1) lone[c] += factor * entries[n * pitch + middle];
      }
    }
#pragma GCC unroll 2
    for (int c = 0; c < 2; ++c, out += gap, centre += N + 1) {
#pragma GCC unroll 2
      for (int p = 0; p < packs; ++p) {
        const Pack<Real> even =
            sums[c][0][p] + (*centre + *centre) * load<width>(entries + N * pitch + p * width);
        store<width>(out + p * width, even + sums[c][1][p]);
        store<width>(out + N + 1 - (p + 1) * width,
                     reversed<width>(Pack<Real>(sums[c][1][p] - even)));
      }
      out[middle] = lone[c];
    }
  }
};

}  // namespace chebwave::detail
