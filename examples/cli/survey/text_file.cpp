#include "cli/survey/text_file.hpp"

#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <string_view>
#include <utility>

#include "chebwave/core/errors.hpp"
#include "cli/file.hpp"

namespace chebwave::cli {
namespace {

using detail::require;
using namespace std::string_view_literals;

/// The encoding that a byte-order mark declares, or that the zero bytes of ASCII in UTF-16 betray.
std::string evident_encoding(std::string_view bytes) {
  constexpr std::array marks{
      std::pair{"\xEF\xBB\xBF"sv, "UTF-8"}, std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
      std::pair{"\0\0\xFE\xFF"sv, "UTF-32BE"}, std::pair{"\xFF\xFE"sv, "UTF-16LE"},
      std::pair{"\xFE\xFF"sv, "UTF-16BE"}};
  for (const auto& [mark, encoding] : marks) {
    if (bytes.starts_with(mark)) return encoding;
  }
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample; ++i) zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > sample / 4 && zeros[0] < sample / 8) return "UTF-16LE";
  if (zeros[0] > sample / 4 && zeros[1] < sample / 8) return "UTF-16BE";
  return "";
}

/// Converts as far as the bytes are valid, and returns whether that was all of them.
bool convert(std::string& bytes, const std::string& encoding, std::string& utf8) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  require(reinterpret_cast<std::intptr_t>(converter) != -1, "the encoding '", encoding,
          "' is unknown; give a name that 'iconv -l' lists, such as CP1251");
  utf8.clear();
  char* in = bytes.data();
  std::size_t left = bytes.size();
  const auto convert_block = [&](char** source) {
    std::array<char, 4096> block{};
    char* out = block.data();
    std::size_t room = block.size();
    const bool valid =
        iconv(converter, source, &left, &out, &room) != static_cast<std::size_t>(-1) ||
        errno == E2BIG;
    utf8.append(block.data(), out);
    return valid;
  };
  for (bool valid = true; valid && left > 0;) valid = convert_block(&in);
  const bool whole = left == 0;
  convert_block(nullptr);  // Some converters hold back a letter, in case an accent follows.
  iconv_close(converter);
  return whole;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

std::size_t last_line(std::string text) {
  unify_line_ends(text);
  return 1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
}

}  // namespace

Text decode(std::string bytes, const std::string& encoding) {
  require(!bytes.starts_with("PK\3\4") && !bytes.starts_with("\xD0\xCF\x11\xE0"),
          "this is a workbook or an archive, not text; save the sheet as CSV");
  Text text;
  std::string& utf8 = text.characters;
  std::string chosen = evident_encoding(bytes);
  if (chosen.empty()) chosen = encoding;
  if (chosen.empty() && !convert(bytes, "UTF-8", utf8)) {
    chosen = "WINDOWS-1252";
    text.note = detail::text("line ", last_line(utf8),
                             " is not UTF-8, so the text was read as Windows-1252; if names look "
                             "wrong in the output, run again with --encoding");
  }
  if (!chosen.empty() && !convert(bytes, chosen, utf8)) {
    throw InvalidInput(detail::text("line ", last_line(utf8), ": this is not ", chosen,
                                    " text; name its encoding with --encoding, or save it as "
                                    "UTF-8"));
  }
  if (utf8.starts_with("\xEF\xBB\xBF")) utf8.erase(0, 3);
  if (utf8.ends_with('\x1A')) utf8.pop_back();  // The end-of-file mark of DOS.
  if (const auto zero = utf8.find('\0'); zero != std::string::npos) {
    throw InvalidInput(detail::text("line ", last_line(utf8.substr(0, zero)),
                                    ": a zero byte, so this is not text; save the table as CSV"));
  }
  unify_line_ends(utf8);
  if (!utf8.ends_with('\n')) utf8 += '\n';
  return text;
}

std::string read_bytes(const std::string& path) try {
  const auto require_small = [&](std::size_t size) {
    require(size <= max_megabytes * 1'000'000, path, " is larger than the limit of ", max_megabytes,
            " MB; split it into several surveys");
  };
  File file(path, O_RDONLY);
  struct stat status {};
  if (fstat(file.descriptor(), &status) == 0)
    require_small(static_cast<std::size_t>(status.st_size));
  std::string bytes;
  for (std::string block = file.read(); !block.empty(); block = file.read()) {
    require_small(bytes.size() + block.size());  // A pipe tells no size.
    bytes += block;
  }
  return bytes;
} catch (const RunFailure& failure) {
  throw InvalidInput(failure.what() + std::string("; give the name of a table of orbits"));
}

}  // namespace chebwave::cli
