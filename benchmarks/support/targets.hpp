/// \file
/// Times long jobs on one core, beside a bound orbit's flux as the yardstick.
#pragma once

#include <sys/resource.h>

#include <chrono>
#include <cstdio>
#include <string>

#include "chebwave/particle/flux.hpp"

namespace targets {

/// The targets are times on a core that takes this long for the yardstick, as an AMD Zen 3 does.
inline constexpr double yardstick_seconds = 0.008;

template <class Job>
double seconds_of(const Job& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class Table {
 public:
  Table() {
    for (int round = 0; round < 200; ++round) {
      unit_ = std::min(
          unit_, seconds_of([] {
            chebwave::flux(
                chebwave::Geodesic{10, 0.5},
                {.field = chebwave::Field::gravity, .tolerance = 1e-7, .lmax = 13, .threads = 1});
          }));
    }
    std::printf("yardstick: %.4f s\n%-52s%8s%8s%8s%22s\n", unit_, "job", "seconds", "ratio",
                "wanted", "reported/true error");
  }

  [[nodiscard]] bool met() const { return met_; }

  /// The job returns whether it converged, and its least ratio of reported to true error.
  template <class Job>
  void add(const std::string& name, double target, const Job& job) {
    std::pair<bool, double> result;
    const double seconds = seconds_of([&] { result = job(); });
    add(name, target, seconds, result);
  }

  void add(const std::string& name, double target, double seconds, std::pair<bool, double> result) {
    const double wanted = target / yardstick_seconds;
    std::printf("%-52s%8.2f%8.0f%8.0f%22.1f%s\n", name.c_str(), seconds, seconds / unit_, wanted,
                result.second, result.first ? "" : "  unconverged");
    static_cast<void>(std::fflush(stdout));
    met_ = met_ && result.first && result.second >= 1 && seconds / unit_ <= wanted;
  }

 private:
  double unit_ = 1e9;
  bool met_ = true;
};

inline long peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss / 1024;
}

}  // namespace targets
