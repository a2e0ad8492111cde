#include "cli/file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "chebwave/core/errors.hpp"

namespace chebwave::cli {

File::File(std::string path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_to("open", path_);
}

File::~File() { close(descriptor_); }

std::string File::read() {
  std::string block(std::size_t{1} << 16, '\0');
  const auto got = ::read(descriptor_, block.data(), block.size());
  if (got < 0) fail_to("read", path_);
  block.resize(static_cast<std::size_t>(got));
  return block;
}

std::string File::read_at(std::uint64_t offset, std::size_t size) const {
  std::string bytes(size, '\0');
  const auto got = pread(descriptor_, bytes.data(), size, static_cast<off_t>(offset));
  if (got < 0) fail_to("read", path_);
  bytes.resize(static_cast<std::size_t>(got));
  return bytes;
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_to("write", path_);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  if (lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0) fail_to("write", path_);
  write(bytes);
}

void File::sync() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail_to("write", path_);
}

void File::truncate(std::uint64_t size) {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail_to("shorten", path_);
}

void fail_to(std::string_view action, const std::string& path) {
  const std::string reason = std::generic_category().message(errno);
  throw RunFailure("cannot " + std::string(action) + " " + path + ": " + reason);
}

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

}  // namespace chebwave::cli
