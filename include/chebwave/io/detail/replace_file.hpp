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

/// The file that a path leads to through any links, even if it does not exist yet. It is still a
/// link if the links form a loop.
inline std::filesystem::path link_target(std::filesystem::path path) {
  constexpr int most_links = 40;  // as in Linux
  for (int links = 0; links < most_links; ++links) {
    std::error_code is_no_link;
    const auto next = std::filesystem::read_symlink(path, is_no_link);
    if (is_no_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

/// Makes a new name of this file outlast a power cut, where the file system can.
inline void sync_folder_of(const std::filesystem::path& file) {
  const int folder = ::open((file.parent_path() / ".").c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  ::fsync(folder);
  ::close(folder);
}

/// Writes beside the file, flushes to the disk, and renames. A link is followed, and permissions
/// are kept. Throws InvalidInput if the path cannot be written at all, and RunFailure if the write
/// fails on the way.
inline void replace_file(const std::filesystem::path& path, std::span<const char> bytes) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path target = link_target(path);
  const fs::file_status old = fs::symlink_status(target, ignored);
  require(path.has_filename() && (!fs::exists(old) || fs::is_regular_file(old)), "cannot write ",
          path, ": it is not a regular file");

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
  if (fault.empty()) return sync_folder_of(target);
  ::unlink(partial.c_str());
  throw RunFailure(text("could not write ", path, ": ", fault, "; any earlier file is unchanged"));
}

}  // namespace chebwave::detail
