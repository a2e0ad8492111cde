#include "cli/survey/ranks.hpp"

#include <algorithm>
#include <string>

#include "chebwave/core/errors.hpp"

#ifdef CHEBWAVE_WITH_MPI
#include <mpi.h>

#include <array>
#include <chrono>
#include <cstring>
#include <thread>
#endif

namespace chebwave::cli {

#ifdef CHEBWAVE_WITH_MPI

namespace {

/// A follower sends `ready` with its task, then with each finished record, and at last `leaving`,
/// with a reason if it failed. The leader answers the task with `welcome`, and the rest with
/// `next`: p, e, a and x, or no numbers for "stop". Release 1.0.0 has no task and no `welcome`.
/// Every version must keep these first steps, so that mixed ranks tell each other apart and do not
/// hang.
enum Tag { ready, leaving, next, welcome };

/// MPI's own waiting spins on a core; this polls with pauses that grow to half a millisecond.
MPI_Status await(int source) {
  using std::chrono::microseconds;
  MPI_Status status;
  for (microseconds pause(20);; pause = std::min(2 * pause, microseconds(500))) {
    // A probe may only fetch a message from the network, and leave it to the next to report it.
    for (int attempt = 0; attempt < 2; ++attempt) {
      int arrived = 0;
      MPI_Iprobe(source, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
      if (arrived != 0) return status;
    }
    std::this_thread::sleep_for(pause);
  }
}

int length(MPI_Status& status, MPI_Datatype type) {
  int count = 0;
  MPI_Get_count(&status, type, &count);
  return count;
}

void send_to_leader(Tag tag, const std::string& text) {
  MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, 0, tag, MPI_COMM_WORLD);
}

std::string receive_text(MPI_Status& status) {
  const int size = length(status, MPI_CHAR);
  std::string text(static_cast<std::size_t>(size), '\0');
  MPI_Recv(text.data(), size, MPI_CHAR, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return text;
}

void answer(int follower, Tag tag, const std::optional<Orbit>& orbit) {
  const auto [p, e, a, x, given] = orbit.value_or(Orbit{});
  const std::array numbers{p, e, a, x, static_cast<double>(given)};
  MPI_Send(numbers.data(), orbit ? 5 : 0, MPI_DOUBLE, follower, tag, MPI_COMM_WORLD);
}

struct Answer {
  int tag;
  std::optional<Orbit> orbit;
};

Answer ask_leader(const std::string& text) {
  send_to_leader(ready, text);
  MPI_Status status = await(0);
  std::array<double, 5> numbers{};
  MPI_Recv(numbers.data(), 5, MPI_DOUBLE, 0, status.MPI_TAG, MPI_COMM_WORLD, &status);
  if (length(status, MPI_DOUBLE) == 0) return {status.MPI_TAG, std::nullopt};
  return {status.MPI_TAG, Orbit{numbers[0], numbers[1], numbers[2], numbers[3],
                                static_cast<Given>(static_cast<int>(numbers[4]))}};
}

/// As in "Open MPI v4.1.4".
std::string library_name() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> description{};
  int size = 0;
  MPI_Get_library_version(description.data(), &size);
  std::string name(description.data(), std::strcspn(description.data(), ",\n"));
  std::replace(name.begin(), name.end(), '\t', ' ');
  return name;
}

}  // namespace

Ranks::Ranks(const Launch& launch) : launched_(launch.launched()), uses_mpi_(!launch.alone()) {
  if (!uses_mpi_) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) {
    MPI_Finalize();
    throw RunFailure("this MPI library does not allow threads; use one that does, or no mpirun");
  }
  int size = 1;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size == 1 && launch.several) {
    MPI_Finalize();
    throw InvalidInput(detail::text(
        "the launcher started several ranks (", launch.evidence,
        "), but this chebwave's MPI "
        "library (",
        library_name(),
        ") does not understand that launcher, and sees one; use the "
        "library's own mpirun, try srun --mpi=pmix, or give --no-mpi for a survey on one process"));
  }
  if (leads()) followers_ = size - 1;
}

Ranks::~Ranks() {
  if (!uses_mpi_) return;
  serve([](const std::string&) { return std::nullopt; }, [](const std::exception_ptr&) {});
  MPI_Finalize();
}

void Ranks::require_agreement(const std::string& task) const {
  std::string dissent;
  for (int follower = 1; follower <= followers_; ++follower) {
    MPI_Status status = await(follower);
    const std::string its_task = receive_text(status);
    answer(follower, its_task.empty() ? next : welcome, std::nullopt);
    if (its_task == task || !dissent.empty()) continue;
    dissent = detail::text("rank ", follower, " runs '",
                           its_task.empty() ? "chebwave 1.0.0" : its_task, "'");
  }
  detail::require(dissent.empty(), "the ranks disagree: rank 0 runs '", task, "', but ", dissent,
                  "; give all one build and one command, or --no-mpi for separate surveys");
}

void Ranks::serve(const Exchange& exchange, const std::function<void(std::exception_ptr)>& failed) {
  while (followers_ > 0) {
    MPI_Status status = await(MPI_ANY_SOURCE);
    const std::string text = receive_text(status);
    if (status.MPI_TAG == ready) {
      answer(status.MPI_SOURCE, next, exchange(text));
      continue;
    }
    --followers_;
    if (text.empty()) continue;
    failed(std::make_exception_ptr(
        RunFailure(detail::text("rank ", status.MPI_SOURCE, " could not go on: ", text))));
  }
}

void Ranks::follow(const std::string& task, const Crew& crew, const Compute& compute) {
  std::string reason;
  try {
    detail::require(ask_leader(task).tag == welcome, "the ranks disagree: it runs '", task,
                    "', but rank 0 runs chebwave 1.0.0; give all one build");
    work(
        crew, [](const std::string& finished) { return ask_leader(finished).orbit; }, compute);
  } catch (const std::exception& failure) {
    reason = failure.what();
  }
  send_to_leader(leaving, reason);
}

#else

Ranks::Ranks(const Launch& launch) : launched_(launch.launched()), uses_mpi_(!launch.alone()) {
  detail::require(!uses_mpi_, "a launcher started this survey (", launch.evidence,
                  "), but this chebwave was built without MPI; run it on threads, without the "
                  "launcher or with --no-mpi, or install MPI and build it again");
}

Ranks::~Ranks() = default;

void Ranks::serve(const Exchange& /*exchange*/,
                  const std::function<void(std::exception_ptr)>& /*failed*/) {}

void Ranks::require_agreement(const std::string& /*task*/) const {}

void Ranks::follow(const std::string& /*task*/, const Crew& /*crew*/, const Compute& /*compute*/) {}

#endif

}  // namespace chebwave::cli
