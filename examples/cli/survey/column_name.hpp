/// \file
/// Reads the name of a column, through its LaTeX, subscripts and unit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/survey/meanings.hpp"

namespace chebwave::cli {

/// What a name says.
struct ColumnName {
  std::vector<const Meaning*> meanings{};  ///< The likeliest first; none for most names.
  bool certain = false;                    ///< Whether it is a word that can mean nothing else.
  bool loose = false;                      ///< Whether such a word is only a part of it.
  std::string unit{};                      ///< As written; empty if there is none, or it is M.
  double Orbit::*gives = nullptr;          ///< a or x, if a column of this name may give it.

  /// Whether this is its likeliest role.
  [[nodiscard]] bool is(Role role) const {
    return !meanings.empty() && meanings.front()->role == role;
  }
  /// "is the spin", or "may be the eccentricity or the energy".
  [[nodiscard]] std::string description() const;
  /// Whether it names p, e or the radius outright.
  [[nodiscard]] bool can_give_orbit() const {
    return !loose && (is(Role::p) || is(Role::e) || is(Role::radius));
  }
};

/// Reads "r0/M", "$r_{0}$", "Orbital radius [km]", "3: cos(iota)" and the like.
ColumnName read_name(std::string_view name);

/// Whether the text gives the black hole a spin, as in "flux for a = 0.9".
bool sets_spin(std::string_view text);

/// A name in lower case, and without the unit in "p (M)", "p [M]" or "p/M".
std::string plain_name(std::string_view name);

/// Whether this, with or without brackets, is a unit made of M and μ, or says that there is none.
bool is_geometric_unit(std::string_view text);
/// Whether this, with or without brackets, is a known unit of another kind.
bool is_other_unit(std::string_view text);

/// A name behind its column's number, as in "2: e", "[2] = e" or "Column 2: e".
struct NumberedName {
  std::size_t number;
  std::string_view name;  ///< It may be empty.
};

/// Nothing unless `text` starts with such a number.
std::optional<NumberedName> read_numbered(std::string_view text);

}  // namespace chebwave::cli
