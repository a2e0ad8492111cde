// A survey whose orbits take no time.
#pragma once

#include <mutex>

#include "chebwave/core/version.hpp"
#include "cli/survey/cells.hpp"
#include "cli/survey/survey.hpp"
#include "refusal.hpp"
#include "scratch_folder.hpp"

namespace chebwave::cli {

/// A survey of p² and e/3, in which p < 6 is impossible and p = 9 misses the tolerance.
struct ToySurvey {
  ScratchFolder folder;
  SurveyOptions options{.input = folder / "in.csv", .output = folder / "out.csv", .threads = 1};
  Quantity quantity{.settings = "toy",
                    .columns = {"square", "third"},
                    .mapped = {"square"},
                    .compute = [this](const Orbit& orbit, int) { return compute(orbit); },
                    .cost = [](const Orbit& orbit) { return orbit.e; },
                    .format_1_columns = {"square", "third"}};
  std::vector<double> computed;
  std::function<void()> before_orbit = [] {};
  std::mutex mutex;

  ToySurvey() { folder.write("in.csv", "p,e\n7,0\n8,0.75\n10,0.25\n11,0.5\n"); }

  OrbitResult compute(const Orbit& orbit) {
    const std::lock_guard lock(mutex);
    before_orbit();
    computed.push_back(orbit.p);
    detail::require(orbit.p >= 6, "p = ", orbit.p, ", too \"small\"; raise it");
    return {.converged = orbit.p != 9, .rows = {{orbit.p * orbit.p, orbit.e / 3}}};
  }

  ExitStatus run() {
    computed.clear();
    return run_survey(options, quantity);
  }

  /// The output, with "now" for this version.
  [[nodiscard]] std::string results() const {
    std::string text = folder.read("out.csv");
    replace_all(text, detail::text(',', version, '\n'), ",now\n");
    return text;
  }

  /// Checks that the run is refused before any work, and leaves every file as it was.
  void check_refusal(const std::string& cause) {
    const auto files = [&] {
      std::string all;
      for (const std::string& name : folder.names()) all += name + folder.read(name);
      return all;
    };
    const std::string before = files();
    check_refused([&] { run(); }, cause);
    CHECK(computed.empty());
    CHECK(files() == before);
  }
};

}  // namespace chebwave::cli
