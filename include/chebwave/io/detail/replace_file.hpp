/// \file
/// Replacing a file so that it is always either the old one or the new one.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <span>
#include <system_error>

#include "chebwave/core/errors.hpp"

namespace chebwave::detail {

inline bool write_all(int file, std::span<const char> bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes = bytes.subspan(static_cast<std::size_t>(written));
  }
  return ::fsync(file) == 0;
}

/// Writes beside the file, flushes to the disk, and renames. A link is followed, and permissions
/// are kept. Throws InvalidInput if the path cannot be written at all, and RunFailure if the write
/// fails on the way.
inline void replace_file(const std::filesystem::path& path, std::span<const char> bytes) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status old = fs::status(path, ignored);
  require(path.has_filename() && (!fs::exists(old) || fs::is_regular_file(old)), "cannot write ",
          path, ": it is not a regular file");
  const fs::path target = fs::exists(old) ? fs::canonical(path) : path;

  static std::atomic<int> writes{0};
  const std::string partial = text(target.native(), '.', ::getpid(), '-', writes++, ".partial");
  const auto reason = [] { return std::generic_category().message(errno); };
  ::unlink(partial.c_str());  // left by a killed process that had this id
  const int file = ::open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) {
    const std::string fault = reason();
    throw InvalidInput(text("cannot write ", path, ": ", fault));
  }
  if (fs::exists(old)) fs::permissions(partial, old.permissions(), ignored);

  std::string fault = write_all(file, bytes) ? "" : reason();
  if (::close(file) != 0 && fault.empty()) fault = reason();
  if (fault.empty() && ::rename(partial.c_str(), target.c_str()) != 0) fault = reason();
  if (fault.empty()) return;
  ::unlink(partial.c_str());
  throw RunFailure(text("could not write ", path, ": ", fault, "; any earlier file is unchanged"));
}

}  // namespace chebwave::detail
