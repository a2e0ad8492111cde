#include "cli/survey/journal_heading.hpp"

#include "chebwave/core/errors.hpp"
#include "chebwave/core/version.hpp"
#include "cli/survey/cells.hpp"
#include "cli/survey/maker.hpp"

namespace chebwave::cli {
namespace {

using detail::require;

constexpr std::string_view signature = "chebwave survey journal, format ";
constexpr std::string_view program = "chebwave ";

}  // namespace

std::string new_heading(const std::string& settings) {
  return detail::text(signature, journal_format, '\n', program, version, ' ', settings, '\n');
}

std::optional<JournalHeading> read_heading(const File& file, const std::string& path,
                                           const std::string& settings) {
  const std::size_t longest = settings.size() + 1024;
  const std::string start = file.read_at(0, longest);
  if (signature.starts_with(start)) return std::nullopt;
  require(start.starts_with(signature), path,
          " exists and is not a survey's journal; move it, or choose another --output");
  const auto lines = split(start, "\n");
  const std::string_view format = lines[0].substr(signature.size());
  require_known_format(format, path);
  if (lines.size() < 3 && start.size() < longest) return std::nullopt;

  const std::string_view command =
      lines[1].substr(lines[1].starts_with(program) ? program.size() : 0);
  const std::string_view begun_by = command.substr(0, command.find(' '));
  require(lines.size() >= 3 && is_version(begun_by) && begun_by != command, path,
          " is damaged in its second line, so its settings are unknown; choose another --output, "
          "or delete the journal and its output to start again");
  const std::string_view found = command.substr(begun_by.size() + 1);
  require(found == settings, path, " holds results made with other settings (", found,
          "), not with these (", settings,
          "); repeat those, choose another --output, or delete the journal and its output to "
          "start again");
  return JournalHeading{.format = std::string(format),
                        .version = std::string(begun_by),
                        .size = lines[0].size() + lines[1].size() + 2};
}

void require_known_format(std::string_view format, const std::string& path) {
  require(format == "1" || format == journal_format, path, " has format ", excerpt(format),
          ", but this version reads formats up to ", journal_format,
          "; finish it with a later version, or choose another --output");
}

}  // namespace chebwave::cli
