/// \file
/// Output that appears whole or not at all.
#pragma once

#include <string>
#include <string_view>

#include "cli/file.hpp"

namespace chebwave::cli {

/// Writes a draft beside the file, which takes the file's place on commit(). Until then, and after
/// any failure, an existing file is untouched. Devices and pipes are written directly.
class OutputFile {
 public:
  /// Starts the draft. Its name ends in `tag`, by default the process's number. A caller that holds
  /// a lock gives a fixed tag, so that a draft left by a killed run is reused.
  explicit OutputFile(const std::string& path, const std::string& tag = "");
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Adds to the draft.
  void write(std::string_view bytes) { file_.write(bytes); }
  /// Writes into it.
  void write_at(std::uint64_t offset, std::string_view bytes) { file_.write_at(offset, bytes); }
  /// Its name, for a library that opens files itself; empty for a device or a pipe.
  [[nodiscard]] const std::string& draft() const { return draft_; }
  /// Puts the draft in place.
  void commit();

 private:
  std::string target_;
  std::string draft_;
  File file_;
};

/// Throws InvalidInput unless an OutputFile could be made at `path`. Leaves nothing behind.
void require_writable(const std::string& path);

/// Whether `path` is a device, a pipe or one of the process's own streams.
bool is_stream(const std::string& path);

/// The absolute name of the file behind `path`, which need not exist.
std::string real_path(const std::string& path);

}  // namespace chebwave::cli
