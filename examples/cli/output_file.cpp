#include "cli/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>

#include "chebwave/core/errors.hpp"
#include "chebwave/io/detail/replace_file.hpp"

namespace chebwave::cli {
namespace {

namespace fs = std::filesystem;

std::string draft_name(const fs::path& target, const std::string& tag) {
  const std::string ending = tag.empty() ? std::to_string(getpid()) : tag;
  return target.parent_path() / ("." + target.filename().string() + ".chebwave-" + ending);
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const std::string& tag)
    : target_(real_path(path)),
      draft_(is_stream(path) ? "" : draft_name(target_, tag)),
      file_(draft_.empty() ? path : draft_,
            O_WRONLY | (draft_.empty() ? O_APPEND : O_CREAT | O_TRUNC | O_NOFOLLOW)) {}

OutputFile::~OutputFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void OutputFile::commit() {
  if (draft_.empty()) return;
  struct stat earlier {};
  if (stat(target_.c_str(), &earlier) == 0) fchmod(file_.descriptor(), earlier.st_mode & 0777U);
  file_.sync();
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail_to("write", target_);
  draft_.clear();
  detail::sync_folder_of(target_);
}

void require_writable(const std::string& path) {
  std::error_code ignored;
  detail::require(fs::path(path).has_filename() && !fs::is_directory(path, ignored), "'", path,
                  "' is a folder or no name at all; give the name of a file");
  detail::require(!fs::is_symlink(detail::link_target(path), ignored), "'", path,
                  "' is a loop of links");
  try {
    if (exists(path) && access(path.c_str(), W_OK) != 0) fail_to("write", path);
    if (!is_stream(path)) static_cast<void>(OutputFile(path));
  } catch (const RunFailure& failure) {
    const std::string_view why = failure.what();
    throw InvalidInput(detail::text("cannot write ", path, why.substr(why.rfind(": ")),
                                    "; name a file in a folder that exists and is writable"));
  }
}

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
         fs::is_other(path, ignored);
}

std::string real_path(const std::string& path) {
  std::error_code error;
  const fs::path resolved =
      fs::weakly_canonical(fs::absolute(detail::link_target(path), error), error);
  return error ? path : resolved.string();
}

}  // namespace chebwave::cli
