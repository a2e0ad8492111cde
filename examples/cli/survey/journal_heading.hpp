/// \file
/// The first two lines of a journal: its format, and the version and settings that began it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/file.hpp"

namespace chebwave::cli {

/// The format that is written. Every earlier one is read.
inline constexpr std::string_view journal_format = "2";

/// A heading that was read.
struct JournalHeading {
  std::string format;
  std::string version;
  std::size_t size;  ///< In bytes.
};

/// The heading of a journal that this version begins.
std::string new_heading(const std::string& settings);

/// Nothing if the file is new, or was cut off within its heading. Throws InvalidInput if it is no
/// journal, or has other settings or a later format.
std::optional<JournalHeading> read_heading(const File& file, const std::string& path,
                                           const std::string& settings);

/// Throws InvalidInput unless this version reads the format.
void require_known_format(std::string_view format, const std::string& path);

}  // namespace chebwave::cli
