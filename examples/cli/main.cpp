// The chebwave command: reads a request, solves it, and writes the report.
#include <csignal>
#include <iostream>
#include <new>
#include <optional>
#include <set>
#include <variant>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "chebwave/core/errors.hpp"
#include "cli/arguments.hpp"
#include "cli/exit_status.hpp"
#include "cli/inspiral/wave_file.hpp"
#include "cli/output_file.hpp"
#include "cli/plots.hpp"
#include "cli/progress_bar.hpp"
#include "cli/quantities.hpp"
#include "cli/solvers.hpp"

namespace chebwave::cli {
namespace {

std::string formatted(const Report& report, const Output& output) {
  if (output.format == Format::json) return to_json(report, output.names_spin);
  return (output.format == Format::csv ? to_csv : to_table)(report, output.by_mode);
}

/// Files take their places last, so that a failure leaves the earlier ones as they were.
void write(const Report& report, const Output& output) {
  std::optional<OutputFile> file;
  if (!output.file.empty()) {
    file.emplace(output.file).write(formatted(report, output));
  } else if (!(std::cout << formatted(report, output)).flush()) {
    fail_to("write", "to stdout");
  }
  if (!output.plot.empty()) {
    OutputFile figure(output.plot);
    figure.write(plot(report));
    figure.commit();
  }
  if (file) file->commit();
}

void require_own_files(const InspiralRequest& request, const Output& output) {
  std::set<std::string> names;
  for (const std::string& file :
       {output.file, output.plot, request.waveform, request.options.checkpoint.string()}) {
    if (file.empty()) continue;
    require_writable(file);
    detail::require(names.insert(real_path(file)).second, file,
                    " is named twice; give each output its own file");
  }
}

template <class Task>
ExitStatus perform(const Task& task, const Output& output) {
  if (!output.file.empty()) require_writable(output.file);
  if (!output.plot.empty()) require_plottable(output.plot, output.file);
  constexpr bool is_inspiral = std::is_same_v<Task, InspiralRequest>;
  if constexpr (is_inspiral) require_own_files(task, output);
  auto report = [&] {
    ProgressBar bar(is_inspiral ? "parts" : "l-modes");
    return solve(task, [&](int done, int planned) { bar.show(done, planned); });
  }();
  if constexpr (requires { task.orbit; }) {
    if (const auto resonance = resonance_of(task.orbit))
      std::cerr << "chebwave: " << describe(*resonance) << '\n';
  }
  if constexpr (is_inspiral) {
    if (!report.resonances.empty())
      std::cerr << "chebwave: " << describe(report.resonances) << '\n';
  }
  const bool converged = report.converged;
  write(std::move(report), output);
  if (converged) return ExitStatus::done;
  std::cerr
      << "chebwave: the tolerance was not reached; this is the best result, with its errors\n";
  return ExitStatus::unconverged;
}

ExitStatus perform(const SurveyRequest& survey, const Output& /*output*/) {
  return run_survey(survey.options, quantity_of(survey));
}

ExitStatus complain(const char* reason, ExitStatus status) {
  std::cerr << "chebwave: " << reason << '\n';
  return status;
}

ExitStatus run(int argc, const char* const* argv) try {
  const auto request = read_arguments(argc, argv);
  if (!request) return ExitStatus::done;
  return std::visit([&](const auto& task) { return perform(task, request->output); },
                    request->task);
} catch (const InvalidInput& refusal) {
  return complain(refusal.what(), ExitStatus::refused);
} catch (const std::bad_alloc&) {
  return complain("out of memory; try fewer --threads", ExitStatus::failed);
} catch (const std::exception& failure) {
  return complain(failure.what(), ExitStatus::failed);
}

}  // namespace
}  // namespace chebwave::cli

int main(int argc, char** argv) {
  // A limit on file size then fails the write, with a message, as a full disk does.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
#ifdef __GLIBC__
  // Each mode frees what the next one needs. Handing it back to the system costs page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
  return static_cast<int>(chebwave::cli::run(argc, argv));
}
