#include "python/core/batch.hpp"

#include <pthread.h>

#include <numeric>

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/sums/mode_sum.hpp"

namespace chebwave::python {
namespace {

std::size_t team_size([[maybe_unused]] int threads) {
#ifdef _OPENMP
  return static_cast<std::size_t>(threads > 0 ? threads : omp_get_max_threads());
#else
  return 1;
#endif
}

/// The dearest first, so that no thread is left with one at the end.
std::vector<std::size_t> order_of(const Job& job, std::span<const Case> cases, int threads) {
  std::vector<std::size_t> order(cases.size());
  std::iota(order.begin(), order.end(), 0);
  if (!job.cost) return order;
  std::vector<double> costs(cases.size());
  detail::parallel_for(
      static_cast<int>(cases.size()), threads,
      [&](int index) { costs.data()[index] = job.cost(cases.data()[index]); }, [] {});
  detail::sort_largest_first(order, costs);
  return order;
}

}  // namespace

std::vector<Tables> solve_all(const Job& job, std::span<const Case> cases, int threads,
                              const Progress& progress) {
  detail::check_threads(threads);
  std::vector<Tables> results(cases.size(), Tables(false));
  results.front() = Tables(true);
  if (cases.size() == 1) {
    job.solve(cases.front(), {threads, progress, results.front()});
    return results;
  }

  const std::vector<std::size_t> order = order_of(job, cases, threads);
  const auto count = static_cast<int>(cases.size());
  int done = 0;
  const auto finished = [&] {
    if (progress) progress(++done, count);
  };
  const auto solve = [&](int task, int own_threads) {
    const std::size_t index = order.data()[task];
    job.solve(cases[index], {own_threads, {}, results[index]});
  };
  if (progress) progress(0, count);
  if (job.cost && cases.size() < 2 * team_size(threads)) {  // too few to share out evenly
    for (int task = 0; task < count; ++task, finished()) solve(task, threads);
  } else {
    detail::parallel_for(
        count, threads, [&](int task) { solve(task, 1); }, finished);
  }
  return results;
}

void prepare_for_forks() {
#ifdef _OPENMP
  // GCC's OpenMP would wait in the child for the threads of the parent.
  pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
#endif
}

}  // namespace chebwave::python
