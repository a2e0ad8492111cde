#include "cli/numbers.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace chebwave::cli {
namespace {

template <class... Arguments>
std::string spell(Arguments... arguments) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), arguments...).ptr};
}

}  // namespace

std::string scientific(double value, int digits) {
  return spell(value, std::chars_format::scientific, digits - 1);
}

std::string shortest(double value) { return spell(value); }

std::string comma_separated(std::span<const double> values) {
  std::string line;
  for (const double value : values) {
    if (!line.empty()) line += ',';
    const bool whole = std::abs(value) < 1e9 && value == std::trunc(value);
    line += whole ? spell(static_cast<int>(value)) : scientific(value);
  }
  return line;
}

std::optional<double> to_number(std::string_view text) {
  // libc++ was late to have from_chars for double. The command keeps the "C" locale.
  if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    return std::nullopt;
  const std::string digits(text);
  char* stop = nullptr;
  errno = 0;
  const double value = std::strtod(digits.c_str(), &stop);
  if (*stop != '\0' || !std::isfinite(value) || (errno == ERANGE && value == 0))
    return std::nullopt;
  return value == 0 ? 0.0 : value;  // No negative zero.
}

}  // namespace chebwave::cli
