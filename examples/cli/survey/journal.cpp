#include "cli/survey/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/version.hpp"
#include "chebwave/io/detail/replace_file.hpp"
#include "cli/survey/cells.hpp"
#include "cli/survey/journal_heading.hpp"

namespace chebwave::cli {
namespace {

using detail::require;

constexpr std::string_view claim_prefix = "wrote\t";
/// The format follows, since a later version adds to a journal without changing its heading.
constexpr std::string_view maker_prefix = "format\t";

}  // namespace

Journal::Journal(const std::string& path, JournalSubject subject)
    : path_(path),
      file_(path, O_RDWR | O_CREAT | O_APPEND),
      subject_(std::move(subject)),
      this_version_{.version = version, .columns = subject_.columns},
      places_(subject_.orbits.size()) {
  lock();
  if (const auto heading = read_heading(file_, path_, subject_.settings)) {
    if (heading->format == "1") makers_[""] = {heading->version, subject_.format_1_columns};
    size_ = heading->size;
    read_entries();
    file_.truncate(size_);
  } else {
    const std::string lines = new_heading(subject_.settings);
    file_.truncate(0);
    file_.write(lines);
    file_.sync();
    detail::sync_folder_of(path_);
    size_ = lines.size();
  }
}

/// The system drops the lock when the process ends, however it ends.
void Journal::lock() {
  if (flock(file_.descriptor(), LOCK_EX | LOCK_NB) == 0) return;
  require(errno == EWOULDBLOCK, "the file system of ", path_,
          " has no locks, which keep two surveys apart; choose an --output on another one");
  throw InvalidInput("another survey is running with this output (" + path_ +
                     " is locked); wait for it, or choose another --output");
}

/// Leaves `size_` at the end of the last whole line.
void Journal::read_entries() {
  std::string unread;
  while (true) {
    const std::string block = file_.read_at(size_ + unread.size(), std::size_t{1} << 16);
    if (block.empty()) return;
    unread += block;
    std::size_t start = 0;
    for (auto end = unread.find('\n', unread.size() - block.size()); end != std::string::npos;
         end = unread.find('\n', start)) {
      const std::string_view line = std::string_view(unread).substr(start, end - start);
      const std::string_view entry = line.substr(std::min(line.size(), Digest::width + 1));
      if (line.starts_with(Digest().add(entry).text())) take_entry(entry);
      size_ += line.size() + 1;
      start = end + 1;
    }
    unread.erase(0, start);
  }
}

/// Notes the entry of the line that starts at `size_`.
void Journal::take_entry(std::string_view entry) {
  if (entry.starts_with(claim_prefix)) {
    claimed_.emplace(entry.substr(claim_prefix.size()));
  } else if (entry.starts_with(maker_prefix)) {
    take_maker(entry.substr(maker_prefix.size()));
  } else {
    const std::string_view first_field = entry.substr(0, entry.find('\t'));
    const std::string_view mark = entry.starts_with("by ") ? first_field : "";
    const std::size_t start = mark.empty() ? 0 : std::min(mark.size() + 1, entry.size());
    // This version knows its own records even if the line that introduced them is damaged.
    const auto other = makers_.find(mark);
    if (mark != own_mark_ && other == makers_.end()) return;
    take_record(entry.substr(start), mark == own_mark_ ? this_version_ : other->second,
                size_ + Digest::width + 1 + start);
  }
}

void Journal::take_maker(std::string_view text) {
  const std::string_view format = text.substr(0, text.find('\t'));
  require_known_format(format, path_);
  const auto maker = Maker::parse(text.substr(std::min(format.size() + 1, text.size())));
  if (!maker) return;
  const auto& columns = subject_.columns;
  for (const std::string& name : maker->columns) {
    require(std::find(columns.begin(), columns.end(), name) != columns.end(), path_,
            " holds the column ", excerpt(name), " from version ", maker->version,
            ", which this one would drop; finish it with that version or a later one");
  }
  makers_.emplace(maker->mark(), *maker);
}

void Journal::take_record(std::string_view text, const Maker& maker, std::uint64_t offset) {
  const auto record = Record::parse(text);
  if (!record || !maker.could_make(*record)) return;
  const std::size_t i = index(record->orbit);
  if (i < places_.size()) {
    places_[i] = {offset, text.size(), &maker};
    return;
  }
  // An impossible orbit may have been corrected since; a result must not vanish from the output.
  require(record->rows.empty() ||
              std::binary_search(subject_.left_out.begin(), subject_.left_out.end(), record->orbit),
          path_, " belongs to another table",
          maker.version == version ? ""
                                   : ", or version " + maker.version + " read this one differently",
          ": it holds ", names_of(record->orbit.given)[0], " = ", record->orbit.p, ", ",
          names_of(record->orbit.given)[1], " = ", record->orbit.e,
          record->orbit.in_kerr()
              ? detail::text(", a = ", record->orbit.a, ", x = ", record->orbit.x)
              : "",
          ", which this one lacks; choose another --output, or delete the journal and its output "
          "to start again");
}

void Journal::append(const std::string& entry) {
  const std::string line = Digest().add(entry).text() + '\t' + entry + '\n';
  file_.write(line);
  take_entry(entry);
  size_ += line.size();
}

std::size_t Journal::index(const Orbit& orbit) const {
  const auto orbits = subject_.orbits;
  const auto found = std::lower_bound(orbits.begin(), orbits.end(), orbit);
  if (found == orbits.end() || *found != orbit) return orbits.size();
  return static_cast<std::size_t>(found - orbits.begin());
}

bool Journal::has(const Orbit& orbit) const { return places_.at(index(orbit)).maker != nullptr; }

KeptRecord Journal::at(const Orbit& orbit) const {
  const Place place = places_.at(index(orbit));
  auto record = Record::parse(file_.read_at(place.offset, place.size));
  if (!record || record->orbit != orbit || !place.maker->could_make(*record)) {
    throw RunFailure(path_ + " was changed during the run");
  }
  for (std::string& row : record->rows) row = place.maker->rearranged(row, subject_.columns);
  return {std::move(*record), place.maker->version};
}

std::map<std::string, std::size_t> Journal::orbits_by_version() const {
  std::map<std::string, std::size_t> counts;
  for (const Place& place : places_) {
    if (place.maker != nullptr) ++counts[place.maker->version];
  }
  return counts;
}

void Journal::add(const std::string& record) {
  if (!makers_.contains(own_mark_)) {
    append(detail::text(maker_prefix, journal_format, '\t', this_version_.line()));
  }
  append(own_mark_ + '\t' + record);
  // Waiting for the disk after every quick orbit would cost more than computing it again.
  if (std::chrono::steady_clock::now() - synced_ > std::chrono::seconds(1)) {
    file_.sync();
    synced_ = std::chrono::steady_clock::now();
  }
}

void Journal::claim(const Digest& digest) {
  if (!claimed_.contains(digest.text())) append(std::string(claim_prefix) + digest.text());
  file_.sync();
}

bool Journal::owns(const std::string& path) const {
  File file(path, O_RDONLY);
  Digest digest;
  for (std::string block = file.read(); !block.empty(); block = file.read()) digest.add(block);
  return claimed_.contains(digest.text());
}

}  // namespace chebwave::cli
