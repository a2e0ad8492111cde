/// \file
/// The text of a solution as CSV.
#pragma once

#include <locale>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// A complex number takes two columns.
template <class Scalar>
class CsvTable {
  using Real = RealOf<Scalar>;

 public:
  CsvTable(const std::vector<std::string>& names, int fields, int variables) {
    require(names.empty() || std::ssize(names) == fields + variables, "there are ", names.size(),
            " names for ", fields, " fields and ", variables, " variables");
    out_.imbue(std::locale::classic());
    out_.precision(std::numeric_limits<Real>::max_digits10);
    out_ << "t,domain,x";
    for (int n = 0; n < fields + variables; ++n) {
      const std::string name = !names.empty() ? names.data()[n]
                               : n < fields   ? "u" + std::to_string(n)
                                              : "y" + std::to_string(n - fields);
      add_name(is_complex<Scalar> ? name + "_real" : name);
      if (is_complex<Scalar>) add_name(name + "_imag");
    }
  }

  void begin_row(const Real& t, int domain, const Real& x) {
    out_ << '\n' << t << ',' << domain << ',' << x;
  }
  void add(const Scalar& value) {
    for (int part = 0; part < parts<Scalar>; ++part) out_ << ',' << real_data(&value)[part];
  }
  [[nodiscard]] std::string text() const { return out_.str() + '\n'; }

 private:
  /// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
  void add_name(const std::string& name) {
    const std::size_t first = name.find_first_not_of(" \t\r\n");
    const bool is_formula = first != std::string::npos &&
                            std::string_view("=+-@").find(name[first]) != std::string_view::npos;
    const bool quoted = name.find_first_of(",;\"\t\r\n") != std::string::npos;
    out_ << (quoted ? ",\"" : ",") << (is_formula ? "'" : "");
    for (const char c : name) out_ << (c == '"' ? "\"" : "") << c;
    out_ << (quoted ? "\"" : "");
  }

  std::ostringstream out_;
};

}  // namespace chebwave::detail
