/// \file
/// The input of a survey.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/orbit.hpp"
#include "cli/survey/column_check.hpp"
#include "cli/survey/header.hpp"

namespace chebwave::cli {

/// The most rows that a survey takes.
inline constexpr std::size_t max_rows = 1'000'000;
/// The most cells, with those that short rows leave out.
inline constexpr std::size_t max_cells = 250'000'000;

/// One row of the table.
struct OrbitRow {
  std::optional<Orbit> orbit;  ///< Nothing if a number is missing.
  std::string defect;          ///< Then the line and the cause.
  Cells others;                ///< The cells that pass through.
};

/// A table with columns p and e, or radius, and perhaps a and x; or those of unbound orbits. It
/// keeps the text, and splits rows as they are visited.
class OrbitTable {
 public:
  /// Takes the result of decode(). `decimal_mark` is '.' or ','; by default the numbers tell.
  /// `columns` is the list of --columns, or empty. Throws InvalidInput, with the line and the
  /// cause, if any row could be misread.
  explicit OrbitTable(std::string text, std::optional<char> decimal_mark = std::nullopt,
                      std::string_view columns = "");
  OrbitTable(const OrbitTable&) = delete;
  OrbitTable& operator=(const OrbitTable&) = delete;
  ~OrbitTable() = default;

  /// The number of rows.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Which numbers give its orbits.
  [[nodiscard]] Given given() const { return header_.columns.given; }
  /// The orbits in ascending order, each once.
  [[nodiscard]] const std::vector<Orbit>& orbits() const { return orbits_; }
  /// What the totals that are left out would be as orbits, in ascending order.
  [[nodiscard]] const std::vector<Orbit>& totals() const { return totals_; }
  /// Which columns were taken for what, and what else was assumed: a line each.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// The names of the columns that pass through.
  [[nodiscard]] Cells other_names() const;
  /// Visits the rows in order.
  void for_each(const std::function<void(const OrbitRow&)>& visit) const;

 private:
  void require_units_of_mass() const;
  void find_spin_and_tilt();
  void check_columns(std::vector<ColumnCheck>& checks,
                     const std::function<void(const Orbit&)>& visit) const;
  void note_orbit_columns();
  void inspect_columns();
  void require_no_energy() const;
  void require_unbound() const;
  void find_totals();
  void collect_orbits();
  void for_each_orbit_row(const std::function<void(std::size_t, const Cells&)>& visit) const;
  [[nodiscard]] std::optional<double> number(std::size_t line, const std::string& cell) const;
  [[nodiscard]] OrbitRow interpret(std::size_t line, const Cells& cells) const;

  std::string text_;
  Header header_;
  std::optional<char> decimal_mark_;
  bool has_points_ = false;
  bool has_commas_ = false;
  bool mentions_total_ = false;
  std::optional<std::size_t> spin_column_;
  std::optional<std::size_t> tilt_column_;
  std::vector<std::size_t> other_columns_;
  std::vector<std::size_t> total_lines_;
  std::size_t size_ = 0;
  std::vector<Orbit> orbits_;
  std::vector<Orbit> totals_;
  std::vector<std::string> notes_;
};

}  // namespace chebwave::cli
