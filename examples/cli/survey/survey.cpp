#include "cli/survey/survey.hpp"

#include <algorithm>
#include <filesystem>
#include <future>
#include <iostream>
#include <utility>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/version.hpp"
#include "cli/output_file.hpp"
#include "cli/plots.hpp"
#include "cli/survey/orbit_table.hpp"
#include "cli/survey/ranks.hpp"
#include "cli/survey/results.hpp"
#include "cli/survey/text_file.hpp"

namespace chebwave::cli {
namespace {

using detail::require;

/// The journal's lock makes one name for drafts safe.
constexpr const char* draft_tag = "survey";

void tell(const std::string& path, const std::string& note) {
  std::cerr << "chebwave: " << path << ": " << note << '\n';
}

OrbitTable read_table(const SurveyOptions& options) {
  std::string bytes = read_bytes(options.input);
  try {
    Text text = decode(std::move(bytes), options.encoding);
    if (!text.note.empty()) tell(options.input, text.note);
    return OrbitTable(std::move(text.characters), options.decimal_mark, options.columns);
  } catch (const InvalidInput& refusal) {
    throw InvalidInput(options.input + ": " + refusal.what());
  }
}

std::vector<std::string> files_to_write(const SurveyOptions& options) {
  std::vector files{options.output};
  if (!options.plot.empty()) files.push_back(options.plot);
  return files;
}

/// With no journal, no file is the survey's own.
void require_own(const SurveyOptions& options, const Journal* journal) {
  for (const std::string& path : files_to_write(options)) {
    require(!exists(path) || (journal != nullptr && journal->owns(path)), path,
            " exists, and this survey did not write it or it was changed since; move it, or choose "
            "another name");
  }
}

void require_usable_files(const SurveyOptions& options, const std::string& journal_path) {
  if (!options.plot.empty()) require_plottable(options.plot, options.output);
  for (const std::string& path : {options.output, journal_path}) {
    require_writable(path);
    require(!is_stream(path), path, " is a device or a pipe; a survey needs a file to resume from");
    require(real_path(path) != real_path(options.input), path,
            " is the table of orbits itself; choose another --output");
  }
  if (exists(journal_path)) return;
  require_own(options, nullptr);
  std::error_code ignored;
  require(options.folder.empty() || !exists(options.folder) ||
              (std::filesystem::is_directory(options.folder, ignored) &&
               std::filesystem::is_empty(options.folder, ignored)),
          options.folder, " exists and is not an empty folder; move it, or choose another name");
}

void make_folder(const std::string& path) {
  std::error_code fault;
  std::filesystem::create_directory(path, fault);
  require(!fault, "cannot make the folder ", path, ": ", fault.message());
}

void tell_other_versions(const SurveyOptions& options, const Journal& journal) {
  for (const auto& [maker, count] : journal.orbits_by_version()) {
    if (maker == version) continue;
    tell(options.output, detail::text("keeping what version ", maker, " made of ", count,
                                      " orbits; see the column chebwave_version"));
  }
}

/// What all ranks must agree on. A rank that was given other files expects a survey of its own.
std::string task_of(const SurveyOptions& options, const Quantity& quantity) {
  return detail::text("chebwave ", version, ' ', quantity.settings, " --output ", options.output,
                      ' ', options.input, " (", quantity.columns.size(), " numbers a row)");
}

void compute_missing(Dispatcher& dispatcher, Ranks& ranks, int threads, const Compute& compute) {
  const Exchange exchange = [&](const std::string& line) { return dispatcher.exchange(line); };
  const auto stop = [&](const std::exception_ptr& reason) { dispatcher.stop(reason); };
  // With fewer orbits than threads, the spare threads share the modes of an orbit.
  const int workers = static_cast<int>(
      std::clamp<std::size_t>(dispatcher.pending(), 1, static_cast<std::size_t>(threads)));
  const auto own_share = [&] {
    try {
      work({.workers = workers, .threads_per_orbit = threads / workers}, exchange, compute);
    } catch (...) {
      stop(std::current_exception());
    }
  };
  auto computing =
      std::async(ranks.has_followers() ? std::launch::async : std::launch::deferred, own_share);
  ranks.serve(exchange, stop);
  computing.get();
  dispatcher.rethrow();
}

ExitStatus publish(const SurveyOptions& options, const Quantity& quantity, const OrbitTable& table,
                   Journal& journal) {
  // A file is claimed before it appears, so that a run killed in between still knows it.
  OutputFile output(options.output, draft_tag);
  Digest digest;
  const Tally tally = write_results(table, journal, quantity, [&](std::string_view text) {
    digest.add(text);
    output.write(text);
  });
  journal.claim(digest);
  if (!options.plot.empty()) {
    const std::string svg = plot(map_results(table, journal, quantity));
    OutputFile figure(options.plot, draft_tag);
    figure.write(svg);
    journal.claim(Digest().add(svg));
    figure.commit();
  }
  output.commit();
  if (tally.unconverged + tally.failed == 0) return ExitStatus::done;
  std::cerr << "chebwave: of " << table.size() << " orbits, " << tally.failed << " failed and "
            << tally.unconverged << " missed the tolerance; see the status column of "
            << options.output << '\n';
  if (tally.failed > 0) std::cerr << "chebwave: the first " << tally.first_failure << '\n';
  return ExitStatus::unconverged;
}

}  // namespace

ExitStatus run_survey(const SurveyOptions& options, const Quantity& asked) {
  Ranks ranks(options.no_mpi ? Launch{} : read_launch());
  int threads = options.threads;
  if (threads == 0) threads = ranks.launched() ? 1 : available_threads();
  if (!ranks.leads()) {
    Ranks::follow(task_of(options, asked), {.workers = threads}, asked.compute);
    return ExitStatus::done;  // The launcher passes on the leader's status.
  }
  ranks.require_agreement(task_of(options, asked));

  const OrbitTable table = read_table(options);
  for (const std::string& note : table.notes()) tell(options.input, note);
  const Quantity quantity = asked.for_orbits ? asked.for_orbits(table.given()) : asked;
  const std::string journal_path = real_path(options.output) + ".journal";
  require_usable_files(options, journal_path);
  if (!options.folder.empty()) make_folder(options.folder);
  Journal journal(journal_path, {.settings = quantity.settings,
                                 .columns = quantity.columns,
                                 .format_1_columns = quantity.format_1_columns,
                                 .orbits = table.orbits(),
                                 .left_out = table.totals()});
  require_own(options, &journal);
  tell_other_versions(options, journal);
  try {
    {
      Dispatcher dispatcher(journal, table.orbits(), quantity.cost);
      compute_missing(dispatcher, ranks, threads, quantity.compute);
    }
    require_own(options, &journal);  // Hours may have passed.
    return publish(options, quantity, table, journal);
  } catch (const std::exception& failure) {
    throw RunFailure(detail::text(failure.what(), "; the finished orbits are kept in ",
                                  journal_path, ", and the same command continues from them"));
  }
}

}  // namespace chebwave::cli
