// Any bytes are resumed as a journal or refused. Mutation cannot guess a digest, so a line that
// starts with * gets the right one, and @ stands for the mark of this version.
#include "cli/survey/journal.hpp"

#include <algorithm>
#include <array>

#include "../support/scratch_folder.hpp"
#include "chebwave/core/errors.hpp"
#include "chebwave/core/version.hpp"
#include "cli/survey/cells.hpp"
#include "target.hpp"

namespace {

using namespace chebwave::cli;

constexpr std::array<Orbit, 3> journal_orbits{{{7, 0}, {8, 0.5}, {10, 0}}};
constexpr std::array<Orbit, 1> journal_totals{{{25, 0.5}}};

JournalSubject toy_subject() {
  return {.settings = "toy",
          .columns = {"x", "y", "z"},
          .format_1_columns = {"x", "z"},
          .orbits = journal_orbits,
          .left_out = journal_totals};
}

std::string with_digests(std::string bytes) {
  replace_all(bytes, "@", Maker{chebwave::version, toy_subject().columns}.mark());
  std::string text;
  for (std::string_view line : split(bytes, "\n")) {
    if (line.starts_with('*')) {
      line.remove_prefix(1);
      text += Digest().add(line).text() + '\t';
    }
    text.append(line).append("\n");
  }
  text.pop_back();
  return text;
}

/// Every finished orbit, after checking that it makes rows of the output.
std::string finished_in(const Journal& journal) {
  std::string all;
  for (const Orbit& orbit : journal_orbits) {
    if (!journal.has(orbit)) continue;
    const KeptRecord record = journal.at(orbit);
    expect(record.orbit == orbit, "a record is that of its orbit");
    expect(record.rows.empty() == record.status.starts_with("failed"),
           "only a failure has no rows");
    for (const std::string& row : record.rows.empty() ? Cells{",,"} : record.rows) {
      const std::string line = record.status + ',' + row + ',' + record.version + '\n';
      expect(Cursor(line).read_row(',').value_or(Cells{}).size() == 5, "a row fills its columns");
    }
    expect(csv_cell(record.version) == record.version, "a version is no formula");
    all += record.version + record.line() + '\n';
  }
  return all;
}

}  // namespace

void check_input(const std::string& bytes) {
  static const ScratchFolder folder;
  const std::string before = with_digests(bytes);
  folder.write("journal", before);
  std::optional<Journal> journal;
  try {
    journal.emplace(folder / "journal", toy_subject());
  } catch (const chebwave::InvalidInput&) {
    expect(folder.read("journal") == before, "a refusal changes nothing");
    return;
  }
  const std::string kept = finished_in(*journal);
  for (const Orbit& orbit : journal_orbits) {
    if (!journal->has(orbit)) journal->add(Record{orbit, "ok", {"1,2,3"}}.line());
    expect(journal->has(orbit), "an added orbit is finished");
  }
  const std::string finished = finished_in(*journal);
  for (const std::string_view record : split(kept, "\n")) {
    expect(finished.find(record) != std::string::npos, "a finished orbit stays as it is");
  }
  if (std::count(before.begin(), before.end(), '\n') >= 2) {
    expect(folder.read("journal").starts_with(before.substr(0, before.rfind('\n') + 1)),
           "whole lines stay as they are");
  }
  journal.reset();
  expect(finished_in(Journal(folder / "journal", toy_subject())) == finished,
         "the next run finds the same");
}
