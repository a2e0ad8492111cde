#include "cli/survey/totals.hpp"

#include <algorithm>
#include <cmath>

namespace chebwave::cli {

bool is_called_total(const Cells& row) {
  return std::any_of(row.begin(), row.end(), [](const std::string& cell) {
    if (cell.size() > 40 || cell.empty() || (cell[0] >= '0' && cell[0] <= '9')) return false;
    const std::string text = lower_case(cell);
    const auto words = split(text, " :()");
    return std::any_of(words.begin(), words.end(), [](std::string_view word) {
      return is_among(word, "total totals subtotal sum mean average avg totale summe gesamt somme");
    });
  });
}

void RunningTotal::add(double value) {
  for (Sum* sum : {&all_, &recent_}) {
    sum->value += value;
    ++sum->count;
  }
}

bool RunningTotal::matches(double value) {
  constexpr double rounding = 1e-3;  // A sheet may show fewer digits than it adds.
  const auto near = [&](double exact) { return std::abs(value - exact) <= rounding * exact; };
  const auto sums_up = [&](const Sum& sum) {
    return sum.count > 0 && (near(sum.value) || near(sum.value / sum.count));
  };
  if (!sums_up(all_) && !sums_up(recent_)) return false;
  recent_ = {};
  return true;
}

}  // namespace chebwave::cli
