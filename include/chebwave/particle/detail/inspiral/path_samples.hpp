/// \file
/// Reads a self-consistent path as an inspiral: where it stops, and its geodesics and phases.
#pragma once

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/particle/detail/inspiral/forced_path.hpp"
#include "chebwave/particle/detail/passage/history.hpp"
#include "chebwave/particle/inspiral_results.hpp"

namespace chebwave::detail {

struct PathStop {
  InspiralStop reason;
  double clock;
};

/// The first stop within a leg.
inline std::optional<PathStop> stop_in(const ForcedPath& path, const Leg& leg,
                                       const InspiralOptions& options) {
  constexpr int probes = 32;
  const auto ended = [&](double clock) -> std::optional<InspiralStop> {
    if (options.until && path.time(clock) >= *options.until) return InspiralStop::time;
    if (path.place(clock).r[0] <= least_own_radius) return InspiralStop::plunge;
    const auto orbit = options.until_p ? path.tangent(clock) : std::nullopt;
    return orbit && orbit->p <= *options.until_p ? std::optional(InspiralStop::p) : std::nullopt;
  };
  for (double probe = 1; probe <= probes; ++probe) {
    if (!ended(leg.clock_at(probe / probes))) continue;
    const double clock =
        first_time(leg.clock_at((probe - 1) / probes), leg.clock_at(probe / probes),
                   [&](double at) { return ended(at).has_value(); });
    return PathStop{*ended(clock), clock};
  }
  return std::nullopt;
}

/// Reads at rising times.
class PathReader {
  using Phases = std::array<double, 2>;  // radial and azimuthal

 public:
  explicit PathReader(const ForcedPath& path) : path_(path) {}

  std::pair<InspiralPoint, PathPoint> operator()(double clock) {
    while (clock_ < clock) {
      allow_interruption();
      const double next = std::min(clock, path_.legs()[path_.leg_at(clock_)].until);
      add(clock_, next, quadrature(clock_, next), 0);
      clock_ = next;
    }
    const Geodesic orbit = path_.tangent(clock).value_or(Geodesic{NAN, NAN});
    const auto state = path_.exactly_at(clock).state;
    return {{path_.time(clock), orbit.p, orbit.e, 1, phases_[0], phases_[1], phases_[1]},
            {state.r, state.phi, state.rest_mass, path_.found(0, clock)}};
  }

 private:
  [[nodiscard]] Phases quadrature(double from, double until) const {
    Phases sums{};
    gauss_nodes<10>(from, until, [&](double clock, double weight) {
      const auto at = path_.place(clock);
      const auto orbit = path_.tangent(clock);
      if (!orbit) {
        sums[1] += weight * at.phi[1];
        return;
      }
      const Periods periods(*orbit);
      const double time = weight * (at.advanced[1] - at.r[1] / metric_factor(at.r[0]));
      sums = {sums[0] + time * periods.omega_r(), sums[1] + time * periods.omega_phi()};
    });
    return sums;
  }

  /// Halves the interval where the frequencies are not smooth, which is at the separatrix.
  void add(double from, double until, const Phases& whole, int depth) {
    constexpr double accuracy = 1e-10;
    constexpr int deepest = 30;
    const double middle = (from + until) / 2;
    const Phases early = quadrature(from, middle);
    const Phases late = quadrature(middle, until);
    if (depth < deepest &&
        std::abs(early[0] + late[0] - whole[0]) + std::abs(early[1] + late[1] - whole[1]) >
            accuracy) {
      add(from, middle, early, depth + 1);
      add(middle, until, late, depth + 1);
      return;
    }
    for (std::size_t k = 0; k < 2; ++k) phases_[k] += early[k] + late[k];
  }

  const ForcedPath& path_;
  double clock_ = 0;
  Phases phases_{};
};

}  // namespace chebwave::detail
