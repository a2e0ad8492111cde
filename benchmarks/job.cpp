// Times one call of the library, and prints the best time as JSON. The scripts beside it build this
// file against other releases too, so but for Kerr it uses nothing that release 1.0.0 lacks.
//
//   job force|scalar|gravity|wave[,A,X] TOLERANCE LMAX POINTS THREADS P E [P E …]
//
// LMAX is −1 to let the tolerance choose. Several orbits are timed together.
#include <sys/resource.h>

#include <chrono>
#include <cstdio>
#include <string>

#include "chebwave/particle/flux.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/particle/waveform.hpp"
#if __has_include("chebwave/particle/kerr.hpp")
#include "chebwave/particle/kerr.hpp"
#define HAS_KERR
#endif

namespace cw = chebwave;

namespace {

struct Job {
  std::string kind;
  double tolerance;
  std::optional<int> lmax;
  int points;
  int threads;

  /// Returns whether the tolerance was met.
  template <class Orbit>
  [[nodiscard]] bool run(const Orbit& orbit) const {
    if (kind == "force") {
      return cw::self_force(
                 orbit,
                 {.tolerance = tolerance, .lmax = lmax, .points = points, .threads = threads})
          .converged;
    }
    if (kind == "wave") {
      return cw::waveform(orbit, cw::Observer{1, 0},
                          {.tolerance = tolerance, .lmax = lmax, .threads = threads})
          .converged;
    }
    cw::detail::require(kind == "scalar" || kind == "gravity", "there is no job '", kind, "'");
    const cw::Field field = kind == "scalar" ? cw::Field::scalar : cw::Field::gravity;
    return cw::flux(orbit,
                    {.field = field, .tolerance = tolerance, .lmax = lmax, .threads = threads})
        .converged;
  }
};

}  // namespace

int main(int argc, char** argv) try {
  cw::detail::require(
      argc >= 8 && argc % 2 == 0,
      "usage: job force|scalar|gravity|wave[,A,X] TOLERANCE LMAX POINTS THREADS P E [P E ...]");
  const int lmax = std::stoi(argv[3]);
  const std::string name = argv[1];
  const std::size_t comma = name.find(',');
  const Job job{name.substr(0, comma), std::stod(argv[2]),
                lmax < 0 ? std::nullopt : std::optional(lmax), std::stoi(argv[4]),
                std::stoi(argv[5])};

  const auto run = [&](double p, double e) {
#ifdef HAS_KERR
    if (comma != std::string::npos) {
      return job.run(cw::KerrGeodesic{std::stod(name.substr(comma + 1)), p, e,
                                      std::stod(name.substr(name.rfind(',') + 1))});
    }
#endif
    return job.run(cw::Geodesic{p, e});
  };

  constexpr double enough_seconds = 1.5;  // Other load only ever adds time, so the least counts.
  double best = HUGE_VAL;
  bool converged = true;
  for (double spent = 0; spent < enough_seconds;) {
    const auto start = std::chrono::steady_clock::now();
    for (int k = 6; k < argc; k += 2) converged &= run(std::stod(argv[k]), std::stod(argv[k + 1]));
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    best = std::min(best, seconds);
    spent += seconds;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::printf("{\"seconds\": %.6g, \"megabytes\": %.1f, \"converged\": %s}\n", best,
              static_cast<double>(usage.ru_maxrss) / 1024, converged ? "true" : "false");
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
