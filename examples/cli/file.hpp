/// \file
/// An open file whose every failure is reported, with its name and the system's reason.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace chebwave::cli {

/// Owns a POSIX descriptor. Members throw RunFailure.
class File {
 public:
  /// Opens with the flags of open(2).
  File(std::string path, int flags);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] int descriptor() const { return descriptor_; }

  /// The next block; empty at the end.
  std::string read();
  /// Up to `size` bytes from `offset`.
  [[nodiscard]] std::string read_at(std::uint64_t offset, std::size_t size) const;
  /// Hands all the bytes to the system, so that they outlive this process.
  void write(std::string_view bytes);
  /// The same, from `offset` on.
  void write_at(std::uint64_t offset, std::string_view bytes);
  /// Waits until they are on the disk, so that they outlive the machine.
  void sync();
  /// Drops everything after `size` bytes.
  void truncate(std::uint64_t size);

 private:
  std::string path_;
  int descriptor_;
};

/// Throws RunFailure: "cannot ACTION PATH", and what `errno` says.
[[noreturn]] void fail_to(std::string_view action, const std::string& path);

/// Whether anything has this name, after following links.
bool exists(const std::string& path);

}  // namespace chebwave::cli
