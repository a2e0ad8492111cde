#include "cli/survey/launch.hpp"

#include <cstdlib>
#include <optional>

#include "cli/numbers.hpp"

namespace chebwave::cli {
namespace {

/// Reads a variable that would be `if_alone` for a single rank.
std::optional<Launch> launch_by(const std::string& variable, double if_alone) {
  const char* text = std::getenv(variable.c_str());  // NOLINT(concurrency-mt-unsafe)
  if (text == nullptr) return std::nullopt;
  const auto value = to_number(text);
  return Launch{
      .evidence = variable + '=' + text, .one = value == if_alone, .several = value > if_alone};
}

}  // namespace

Launch read_launch() {
  // Open MPI's mpirun; then MPICH's, and srun with PMI-2.
  for (const char* size : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const auto launch = launch_by(size, 1)) return *launch;
  }
  // PMIx gives only the rank. Slurm's count alone means nothing: its tasks may be separate surveys.
  auto launch = launch_by("PMIX_RANK", 0);
  if (!launch) return {};
  launch->one = false;
  return launch->several ? *launch : launch_by("SLURM_STEP_NUM_TASKS", 1).value_or(*launch);
}

}  // namespace chebwave::cli
