/// \file
/// The keyword arguments of a call that do not broadcast.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::python {

/// The time, as a worldline's function is given it.
using Series = detail::PathSeries<double>;
/// A worldline of the user's.
using Path = std::function<Position<Series>(const Series&)>;

/// Throws InvalidInput unless an int holds the value.
int whole_number(const char* name, double value);

/// Those that were given. A value of the wrong kind throws InvalidInput when it is read.
struct Keywords {
  using Value = std::variant<double, std::string, std::span<const double>, Path>;
  std::vector<std::pair<std::string, Value>> given;

  [[nodiscard]] bool has(const char* name) const { return find(name) != nullptr; }
  [[nodiscard]] std::optional<double> real(const char* name) const;
  [[nodiscard]] std::optional<double> positive(const char* name) const;
  [[nodiscard]] std::optional<int> whole(const char* name) const;
  [[nodiscard]] bool flag(const char* name) const;
  /// Empty if it was not given.
  [[nodiscard]] std::string text(const char* name) const;
  /// It lasts as long as the call. Empty if it was not given.
  [[nodiscard]] std::span<const double> numbers(const char* name) const;
  /// Empty if none was given.
  [[nodiscard]] Path worldline() const;

  /// The one of `words` that was given, as its index or the enumerator of that.
  template <class Choice>
  [[nodiscard]] std::optional<Choice> choice(const char* name,
                                             std::span<const char* const> words) const {
    return has(name) ? std::optional(static_cast<Choice>(index_in(name, words))) : std::nullopt;
  }

 private:
  [[nodiscard]] const Value* find(const char* name) const;
  template <class Kind>
  [[nodiscard]] std::optional<Kind> get(const char* name, const char* kind) const;
  [[nodiscard]] std::size_t index_in(const char* name, std::span<const char* const> words) const;
};

}  // namespace chebwave::python
