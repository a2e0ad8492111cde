/// \file
/// The exceptions that the library throws.
#pragma once

#include <initializer_list>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>

namespace chebwave {

/// An argument was refused before any work started. The text gives the value and the remedy.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The work started and could not be finished.
class RunFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

/// One part of a message, whatever its type, so that all messages share their code.
class Printable {
 public:
  template <class Value>
  Printable(const Value& value) : value_(&value), print_(&print_as<Value>) {}
  template <std::size_t Size>  // NOLINTNEXTLINE(*-avoid-c-arrays): a literal
  Printable(const char (&words)[Size]) : value_(words), print_(&print_words) {}

  void print(std::ostream& out) const { print_(out, value_); }

 private:
  template <class Value>
  static void print_as(std::ostream& out, const void* value) {
    out << *static_cast<const Value*>(value);
  }
  static void print_words(std::ostream& out, const void* words) {
    out << static_cast<const char*>(words);
  }

  const void* value_;
  void (*print_)(std::ostream&, const void*);
};

[[gnu::noinline]] inline std::string joined(std::initializer_list<Printable> parts) {
  std::ostringstream stream;
  stream.precision(15);
  for (const Printable& part : parts) part.print(stream);
  return stream.str();
}

template <class... Parts>
std::string text(const Parts&... parts) {
  return joined({parts...});
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse(
    std::initializer_list<Printable> message) {
  throw InvalidInput(joined(message));
}

/// Checks input in every build type. State the condition that must hold, so that NaN fails it.
template <class... Parts>
void require(bool condition, const Parts&... message) {
  if (!condition) refuse({message...});
}

inline void check_tolerance(std::optional<double> tolerance) {
  require(!tolerance || (*tolerance > 0 && *tolerance < 1), "the tolerance is ",
          tolerance.value_or(0), " but must be above 0 and below 1");
}

}  // namespace detail

/// The solution stopped being finite, or passed the bound set for it.
class BlowUp : public RunFailure {
 public:
  /// Records when and where it was noticed.
  BlowUp(double time, double position)
      : RunFailure(detail::text("the solution blew up by t = ", time, " near x = ", position,
                                "; try a smaller step, a filter or more resolution there")),
        time_(time),
        position_(position) {}

  /// When it was noticed.
  [[nodiscard]] double time() const { return time_; }
  /// Where the solution was largest, or first not finite.
  [[nodiscard]] double position() const { return position_; }

 private:
  double time_;
  double position_;
};

/// Waves whose speed depends on the solution have steepened until the grid cannot hold them.
class ShockFormed : public RunFailure {
 public:
  /// Records when it was noticed, and the edges of its domain.
  ShockFormed(double time, double left, double right)
      : RunFailure(
            detail::text("a shock forms near t = ", time, " between x = ", left, " and ", right,
                         ", or the grid cannot hold the wave there; shocks are not captured, "
                         "and .report_shocks = false goes on regardless")),
        time_(time),
        left_(left),
        right_(right) {}

  /// When it was noticed.
  [[nodiscard]] double time() const { return time_; }
  /// The left edge of the domain that holds it.
  [[nodiscard]] double left() const { return left_; }
  /// The right edge of that domain.
  [[nodiscard]] double right() const { return right_; }

 private:
  double time_;
  double left_;
  double right_;
};

}  // namespace chebwave
