/// \file
/// The results of one case, as tables of numbers. Python gives them their types and shapes.
#pragma once

#include <vector>

#include "chebwave/core/detail/interruption.hpp"
#include "cli/named_values.hpp"

namespace chebwave::python {

using Row = cli::NamedValues;

/// Its values run along each row in turn.
struct Table : Row {
  const char* name;
  std::size_t rows;
};

/// Every case of a job has the same tables, with the same columns. The one named "points" is as
/// long in all.
class Tables {
 public:
  /// One case names the columns for all.
  explicit Tables(bool named) : named_(named) {}

  /// The row of what a case has once.
  Row& totals() { return start("totals", 1); }

  /// `write(row, k)` adds the values of row k, of at least one.
  template <class Write>
  void rows(const char* name, std::size_t count, Write write) {
    Table& table = start(name, count);
    write(table, 0);
    table.keeps_names = false;
    table.values.reserve(count * table.values.size());
    for (std::size_t k = 1; k < count; ++k) {
      if (k % rows_between_looks == 0) detail::allow_interruption();
      write(table, k);
    }
  }

  /// `write(row, item)` adds the values of one item. There may be none.
  template <class Item, class Write>
  void list(const char* name, const std::vector<Item>& items, Write write) {
    if (!items.empty())
      return rows(name, items.size(), [&](Row& row, std::size_t k) { write(row, items[k]); });
    Table& table = start(name, 0);
    write(table, Item{});
    table.values.clear();
  }

  /// The same, of items that a Row knows.
  template <class Item>
  void list(const char* name, const std::vector<Item>& items) {
    list(name, items, [](Row& row, const Item& item) { row.add(item); });
  }

  /// A table that the caller fills, which serves until the next is started.
  Table& start(const char* name, std::size_t rows) {
    Table& table =
        all.emplace_back(Table{{.heading = {}, .values = {}, .keeps_names = named_}, name, rows});
    if (named_) {
      table.heading.reserve(usual_columns * usual_name);
      table.values.reserve(usual_columns);
    }
    return table;
  }

  std::vector<Table> all;

 private:
  static constexpr std::size_t rows_between_looks = 4096;
  static constexpr std::size_t usual_columns = 40;
  static constexpr std::size_t usual_name = 20;
  bool named_;
};

/// Adds a complex column.
inline Row& add_complex(Row& row, const char* name, const std::complex<double>& value) {
  return row.add(name, value.real(), "_real").add(name, value.imag(), "_imag");
}

/// Adds the tolerance and `converged` of any result, and its method, digits and lmax if it has
/// them.
template <class Result>
Row& add_verdict(Row& row, const Result& result) {
  if constexpr (requires { result.method; }) row.add("method", static_cast<int>(result.method));
  if constexpr (requires { result.lmax; }) row.add("lmax", result.lmax);
  if constexpr (requires { result.digits; }) row.add("digits", result.digits);
  return row.add("tolerance", result.tolerance).add("converged", result.converged ? 1 : 0);
}

}  // namespace chebwave::python
