/// \file
/// What a column can say about an orbit, and the names that it goes by.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "chebwave/schwarzschild/geodesic.hpp"
#include "cli/orbit.hpp"

namespace chebwave::cli {

/// A row's orbit, as the other columns are checked against it.
class KnownOrbit {
 public:
  /// `row` counts from 0.
  KnownOrbit(const Orbit& orbit, std::size_t row);

  /// Those of the conic with the same turning points; NaN in a plunge.
  [[nodiscard]] double p() const { return p_; }
  [[nodiscard]] double e() const { return e_; }
  [[nodiscard]] bool unbound() const { return orbit_.unbound(); }
  [[nodiscard]] double a() const { return orbit_.a; }
  [[nodiscard]] double x() const { return orbit_.x; }
  [[nodiscard]] double row() const { return static_cast<double>(row_); }
  /// Computed at first use. All are NaN if there is no such orbit.
  const OrbitConstants& constants();

 private:
  Orbit orbit_;
  std::size_t row_;
  double p_;
  double e_;
  std::optional<OrbitConstants> constants_;
};

/// What a survey does with a quantity.
enum class Role {
  p,        ///< It can give the orbit.
  e,        ///< It can give the orbit.
  radius,   ///< It can give the orbit.
  kerr,     ///< It is a spin or a tilt, so it must agree with the orbit even in another unit.
  derived,  ///< It must agree with the orbit.
  speed,    ///< So must these four, which in pairs can give an unbound one.
  impact,
  energy,
  momentum,
  excuse  ///< It says nothing new, but shares a symbol with a quantity that does.
};

/// One quantity. Names are in lower case and without spaces or underscores.
struct Meaning {
  const char* title;  ///< For messages.
  Role role;
  std::string_view words;    ///< The names that can mean nothing else, between spaces.
  std::string_view symbols;  ///< Those that can. One with a capital letter must be written so.
  bool (*possible)(double value);
  /// What a cell that holds `value` should hold; NaN if the orbit does not tell.
  double (*expected)(KnownOrbit& orbit, double value);
  /// The names by which a column gives this member of the orbit. Under the others it is only
  /// checked.
  std::string_view read_as{};
  double Orbit::*member = nullptr;
};

/// Every quantity. Of those that share a symbol, the likelier comes first.
std::span<const Meaning> meanings();

}  // namespace chebwave::cli
