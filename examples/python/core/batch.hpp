/// \file
/// Spreads the cases of a call over threads.
#pragma once

#include "python/core/job.hpp"

namespace chebwave::python {

/// The tables of each case. `progress` counts the cases, or the parts of a single one.
std::vector<Tables> solve_all(const Job& job, std::span<const Case> cases, int threads,
                              const Progress& progress);

/// Lets a child of this process start threads of its own, as multiprocessing needs.
void prepare_for_forks();

}  // namespace chebwave::python
