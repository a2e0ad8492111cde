#include "python/core/keywords.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace chebwave::python {

int whole_number(const char* name, double value) {
  detail::require(value == std::trunc(value), name, " is ", value, " but must be a whole number");
  detail::require(std::abs(value) <= std::numeric_limits<int>::max(), name, " is ", value,
                  ", which is far beyond its range");
  return static_cast<int>(value);
}

const Keywords::Value* Keywords::find(const char* name) const {
  const std::string_view wanted = name;
  for (const auto& [key, value] : given) {
    if (key == wanted) return &value;
  }
  return nullptr;
}

template <class Kind>
std::optional<Kind> Keywords::get(const char* name, const char* kind) const {
  const Value* value = find(name);
  if (value == nullptr) return std::nullopt;
  detail::require(std::holds_alternative<Kind>(*value), name, " must be ", kind);
  return std::get<Kind>(*value);
}

std::optional<double> Keywords::real(const char* name) const {
  return get<double>(name, "a single number");
}

std::optional<double> Keywords::positive(const char* name) const {
  const auto value = real(name);
  detail::require(!value || (*value >= 1e-100 && *value <= 1e100), name, " is ", value.value_or(0),
                  " but must be a positive number");
  return value;
}

std::optional<int> Keywords::whole(const char* name) const {
  const auto value = real(name);
  return value ? std::optional(whole_number(name, *value)) : std::nullopt;
}

bool Keywords::flag(const char* name) const {
  return get<double>(name, "True or False").value_or(0) != 0;
}

std::string Keywords::text(const char* name) const {
  return get<std::string>(name, "a string").value_or("");
}

std::span<const double> Keywords::numbers(const char* name) const {
  return get<std::span<const double>>(name, "an array").value_or(std::span<const double>());
}

Path Keywords::worldline() const {
  return get<Path>("worldline", "a function of the time").value_or(nullptr);
}

std::size_t Keywords::index_in(const char* name, std::span<const char* const> words) const {
  const std::string word = text(name);
  const auto found = std::find(words.begin(), words.end(), word);
  if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
  std::string list;
  for (const char* allowed : words) list += detail::text(list.empty() ? "'" : ", '", allowed, "'");
  throw InvalidInput(detail::text(name, " is '", word, "' but must be one of ", list));
}

}  // namespace chebwave::python
