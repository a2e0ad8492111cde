/// \file
/// Records the settings that most reports share.
#pragma once

#include "cli/names.hpp"
#include "cli/report.hpp"

namespace chebwave::cli {

/// Records a setting that the library chooses unless it is given.
template <class Value>
void record_choice(Settings& settings, const char* name, const std::optional<Value>& value) {
  if (value) {
    settings.emplace_back(name, *value);
  } else {
    settings.emplace_back(name, std::string("automatic"));
  }
}

/// The method and tolerance that were in effect, and the last l if it was given.
template <class Solution>
Settings settings_of(const Solution& solution, std::optional<int> lmax) {
  Settings settings{{"method", std::string(name_of(solution.method))},
                    {"tolerance", solution.tolerance}};
  record_choice(settings, "lmax", lmax);
  return settings;
}

}  // namespace chebwave::cli
