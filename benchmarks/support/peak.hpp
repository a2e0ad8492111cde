/// \file
/// The multiply-add peak of one core, for the instructions that this program was built with.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>

#include "chebwave/core/simd.hpp"

namespace bench {

/// Independent sums: enough to fill two units of latency five, and few enough for 16 registers.
inline constexpr int peak_chains = 12;
/// Multiply-adds along each.
inline constexpr int peak_length = 1000;
/// The floating-point operations of one peak_burst(). A multiply-add counts as two.
inline constexpr double peak_burst_flops =
    2.0 * peak_chains * peak_length * chebwave::detail::lanes<double>;

/// Nothing but multiply-adds on full registers.
[[gnu::noinline]] inline void peak_burst() {
  using Pack = chebwave::detail::Pack<double>;
  // Not DoNotOptimize(seed): with GCC, that of Google Benchmark 1.7 can change the value.
  const volatile double opaque = 0.5;
  const double seed = opaque;
  const Pack factor = Pack{} + seed;
  Pack sums[peak_chains];  // NOLINT(*-avoid-c-arrays): stays in registers
#pragma GCC unroll 12
  for (int chain = 0; chain < peak_chains; ++chain) sums[chain] = Pack{} + seed * chain;
  for (int n = 0; n < peak_length; ++n) {
#pragma GCC unroll 12
    for (Pack& sum : sums) sum = sum * factor + factor;
  }
  Pack total{};
#pragma GCC unroll 12
  for (const Pack& sum : sums) total += sum;
  benchmark::DoNotOptimize(&total);
}

/// The peak in operations per second: the best of many short bursts, which other load does not
/// slow.
inline double peak_flops(double seconds = 0.2) {
  using Clock = std::chrono::steady_clock;
  constexpr int bursts = 16;
  double best = 0;
  for (double spent = 0; spent < seconds;) {
    const auto start = Clock::now();
    for (int n = 0; n < bursts; ++n) peak_burst();
    const double took = std::chrono::duration<double>(Clock::now() - start).count();
    best = std::max(best, bursts * peak_burst_flops / took);
    spent += took;
  }
  return best;
}

}  // namespace bench
