/// \file
/// The exceptions that the library throws.
#pragma once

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

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  stream.precision(15);
  (stream << ... << parts);
  return stream.str();
}

/// Checks input in every build type. State the condition that must hold, so that NaN fails it.
template <class... Parts>
void require(bool condition, const Parts&... message) {
  if (!condition) throw InvalidInput(text(message...));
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
