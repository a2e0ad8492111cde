/// \file
/// What a survey remembers between runs.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/file.hpp"
#include "cli/survey/digest.hpp"
#include "cli/survey/maker.hpp"
#include "cli/survey/record.hpp"

namespace chebwave::cli {

/// The survey that a journal must suit.
struct JournalSubject {
  std::string settings;                       ///< One line, without the version.
  std::vector<std::string> columns;           ///< The numbers in a row today.
  std::vector<std::string> format_1_columns;  ///< Those of format 1, which does not list them.
  std::span<const Orbit> orbits;              ///< Sorted.
  std::span<const Orbit> left_out{};          ///< Sorted; an earlier version took them for orbits.
};

/// A record as it is read back.
struct KeptRecord : Record {
  std::string version;  ///< The one that made it.
};

/// A text file that only grows: a heading, then a line for each version that adds to it, each
/// finished orbit and each file written. Those lines start with their digest, so that one that was
/// cut off or damaged is passed over. Results stay on disk; memory holds only where they are.
class Journal {
 public:
  /// Opens or starts the journal, and locks it. Throws InvalidInput, and changes nothing, if it is
  /// in use, is no journal, or has other settings or orbits.
  Journal(const std::string& path, JournalSubject subject);

  /// Whether this orbit is finished.
  [[nodiscard]] bool has(const Orbit& orbit) const;
  /// Reads a finished orbit back, with today's columns.
  [[nodiscard]] KeptRecord at(const Orbit& orbit) const;
  /// How many of the finished orbits each version made.
  [[nodiscard]] std::map<std::string, std::size_t> orbits_by_version() const;
  /// Stores a Record::line(). Once it returns, killing the process loses nothing.
  void add(const std::string& record);

  /// Notes that a file with this digest is about to be written.
  void claim(const Digest& digest);
  /// Whether the file at `path` is, byte for byte, one that was claimed.
  [[nodiscard]] bool owns(const std::string& path) const;

 private:
  struct Place {
    std::uint64_t offset = 0;
    std::size_t size = 0;
    const Maker* maker = nullptr;
  };

  void lock();
  void read_entries();
  void take_entry(std::string_view entry);
  void take_maker(std::string_view text);
  void take_record(std::string_view text, const Maker& maker, std::uint64_t offset);
  void append(const std::string& entry);
  [[nodiscard]] std::size_t index(const Orbit& orbit) const;

  std::string path_;
  File file_;
  JournalSubject subject_;
  Maker this_version_;
  std::string own_mark_ = this_version_.mark();
  /// By their marks. The records of format 1 have none.
  std::map<std::string, Maker, std::less<>> makers_;
  std::vector<Place> places_;
  std::set<std::string> claimed_;
  std::uint64_t size_ = 0;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

}  // namespace chebwave::cli
