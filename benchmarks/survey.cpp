// How a survey scales: with threads and ranks, with the number of orbits, and what it costs to hand
// out one orbit. The first two run the command itself, start-up included.
#include "cli/survey/survey.hpp"

#include <benchmark/benchmark.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace {

namespace cli = chebwave::cli;
using Clock = std::chrono::steady_clock;
using Words = std::vector<std::string>;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

double in_seconds(timeval time) { return time.tv_sec + 1e-6 * time.tv_usec; }

struct Usage {
  double seconds;
  double cpu_seconds;
  double megabytes;
};

/// A temporary folder with a table of circular orbits from r = 6 to 20.
class Workspace {
 public:
  explicit Workspace(int orbits)
      : folder_(std::filesystem::temp_directory_path() / "chebwave-XXXXXX") {
    if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
    std::ofstream table(file("orbits.csv"));
    table << "radius\n";
    for (int i = 0; i < orbits; ++i) table << 6 + 14.0 * i / orbits << '\n';
  }
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::string file(const std::string& name) const { return folder_ + '/' + name; }

  /// Runs a program there, under mpirun unless `ranks` is 0.
  [[nodiscard]] Usage run(Words words, int ranks) const {
    if (ranks > 0) words.insert(words.begin(), {"mpirun", "-n", std::to_string(ranks)});
    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    const auto start = Clock::now();
    const pid_t child = fork();
    if (child == 0) {
      if (chdir(folder_.c_str()) == 0) execvp(arguments[0], arguments.data());
      _exit(127);
    }
    int status = -1;
    rusage usage{};
    if (child > 0) wait4(child, &status, 0, &usage);
    if (status != 0) throw std::runtime_error(words[0] + " failed");
    return {.seconds = seconds_since(start),
            .cpu_seconds = in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime),
            .megabytes = usage.ru_maxrss / 1024.0};
  }

 private:
  std::string folder_;
};

Usage survey(const char* quantity, int orbits, int threads, int ranks) {
  return Workspace(orbits).run({CHEBWAVE_COMMAND, "survey", "orbits.csv", "--compute", quantity,
                                "--output", "out.csv", "--threads", std::to_string(threads)},
                               ranks);
}

void two_against_one(benchmark::State& state, bool on_ranks) {
  const auto orbits = static_cast<int>(state.range(0));
  for ([[maybe_unused]] auto once : state) {
    // The best of three rounds, taken in turn, since other work on the machine only ever adds time.
    double one = HUGE_VAL;
    double two = HUGE_VAL;
    for (int round = 0; round < 3; ++round) {
      one = std::min(one, survey("self-force", orbits, 1, on_ranks ? 1 : 0).seconds);
      two = std::min(two, survey("self-force", orbits, on_ranks ? 1 : 2, on_ranks ? 2 : 0).seconds);
    }
    state.counters["one_s"] = one;
    state.counters["two_s"] = two;
    state.counters["speed_up"] = one / two;
  }
}

void ten_times_the_orbits(benchmark::State& state) {
  for ([[maybe_unused]] auto once : state) {
    const Usage few = survey("scalar-flux", 1'000, 2, 0);
    const Usage many = survey("scalar-flux", 10'000, 2, 0);
    state.counters["1000_s"] = few.seconds;
    state.counters["time_ratio"] = many.seconds / few.seconds;
    state.counters["cpu_ratio"] = many.cpu_seconds / few.cpu_seconds;
    state.counters["1000_MB"] = few.megabytes;
    state.counters["10000_MB"] = many.megabytes;
  }
}

/// A survey whose orbits cost nothing, so that only the handing out, the journal and the output
/// remain. Under mpirun the leader's own worker dawdles, and nearly all orbits cross to a follower.
int empty_survey(bool on_ranks) {
  bool leads = false;  // Only the leader asks for costs, and it does so first.
  Clock::time_point start;
  std::clock_t start_cpu = 0;
  const std::vector<double> row(20, 1.0 / 3);
  const auto compute = [&](const cli::Orbit&, int) {
    if (on_ranks && leads) std::this_thread::sleep_for(std::chrono::milliseconds(50));
    return cli::OrbitResult{.converged = true, .rows = {row}};
  };
  const auto cost = [&](const cli::Orbit& orbit) {
    if (!leads) {
      leads = true;
      start = Clock::now();
      start_cpu = std::clock();
    }
    return orbit.p;
  };
  const auto status = cli::run_survey({.input = "orbits.csv", .output = "out.csv", .threads = 1},
                                      {"nothing", Words(row.size(), "x"), {}, compute, cost});
  if (leads) {
    std::ofstream("times") << seconds_since(start) << ' '
                           << static_cast<double>(std::clock() - start_cpu) / CLOCKS_PER_SEC;
  }
  return static_cast<int>(status);
}

void handing_out(benchmark::State& state, bool on_ranks) {
  constexpr int orbits = 20'000;
  const std::string self = std::filesystem::read_symlink("/proc/self/exe");
  for ([[maybe_unused]] auto once : state) {
    const Workspace workspace(orbits);
    static_cast<void>(
        workspace.run({self, "--empty-survey", on_ranks ? "ranks" : "threads"}, on_ranks ? 2 : 0));
    double wall = 0;
    double cpu = 0;
    std::ifstream(workspace.file("times")) >> wall >> cpu;
    state.counters["wait_us"] = 1e6 * wall / orbits;
    state.counters["leader_cpu_us"] = 1e6 * cpu / orbits;
  }
}

void run_once(benchmark::internal::Benchmark* entry) {
  entry->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(two_against_one, threads, false)->Arg(1000)->Apply(run_once);
BENCHMARK(ten_times_the_orbits)->Apply(run_once);
BENCHMARK_CAPTURE(handing_out, threads, false)->Apply(run_once);
#ifdef CHEBWAVE_WITH_MPI
BENCHMARK_CAPTURE(two_against_one, ranks, true)->Arg(1000)->Apply(run_once);
BENCHMARK_CAPTURE(handing_out, ranks, true)->Apply(run_once);
#endif

}  // namespace

int main(int argc, char** argv) {
  const Words words(argv, argv + argc);
  if (words.size() == 3 && words[1] == "--empty-survey") return empty_survey(words[2] == "ranks");
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
