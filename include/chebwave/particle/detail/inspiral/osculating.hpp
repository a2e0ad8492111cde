/// \file
/// An osculating inspiral, repeated with finer forces and steps until two runs agree.
#pragma once

#include "chebwave/particle/detail/inspiral/ends.hpp"
#include "chebwave/particle/detail/inspiral/osculating_run.hpp"

namespace chebwave::detail {

/// A rough run lays cells as it goes. Each later one has cells that just hold what the last
/// visited.
class OsculatingSolver {
  using Box = ForceCell::Box;

  static constexpr double rough = 1e-3;
  static constexpr double cell_depth = 0.55;  // in level
  static constexpr double finest = 1e-11;

 public:
  OsculatingSolver(const KerrGeodesic& orbit, const InspiralOptions& options)
      : orbit_(orbit),
        options_(options),
        tally_(options.progress, options.threads),
        result_(unsolved(options, options.tolerance.value_or(1e-6))) {}

  Inspiral solve() && {
    constexpr int most_runs = 4;
    End last = run(rough);
    End foreseen{};  // the errors of the last run, were they in proportion to its accuracy
    double accuracy = rough;
    for (int runs = 2; runs <= most_runs && accuracy > finest && !result_.converged; ++runs) {
      const double next = std::max(
          runs == 2 ? std::min(rough / 5, refinement * result_.tolerance) : accuracy / refinement,
          finest);
      refine_cells(next);
      const End before = std::exchange(last, run(next));
      const double rounding = 4 * epsilon<double>() * std::sqrt(static_cast<double>(run_->steps()));
      const double gain = next / std::exchange(accuracy, next);
      const auto compare = [&]<class Point>(Point End::*which, Point& error) {
        for (const auto part : Point::components) {
          const double change = std::abs(last.*which.*part - before.*which.*part);
          // Two runs can agree by chance, and three hardly.
          double& guard = foreseen.*which.*part;
          error.*part =
              std::max(2 * change, 3 * guard * gain) + rounding * std::abs(last.*which.*part);
          guard = gain * change;
        }
      };
      compare(&End::point, result_.error);
      add_rounding_of_stop(last.point, result_.stopped, orbit_.p, result_.error);
      compare(&End::place, result_.path_error);
      result_.converged =
          runs > 2 && relative_error(last.point, result_.error) <= result_.tolerance;
    }

    // What puts the time and the phases in doubt does so to the fall of p too.
    const double fall =
        relative_error(last.point, result_.error) * std::abs(orbit_.p - last.point.p);
    result_.error.p += result_.stopped == InspiralStop::p ? 0 : fall;
    result_.error.e += fall / orbit_.p;
    const double field = cells_.back().field_error(run_->last().elements());
    result_.path_error.field += field;
    result_.path_error.rest_mass += options_.mass_ratio * field;
    put_on_stop(last.point, result_.stopped, options_);
    OsculatingRun::Mark cursor = run_->first();
    for (const double t : inner_times(last.point.t, options_.samples)) {
      const auto mark = run_->at_time(t, cursor);
      result_.points.push_back(OsculatingRun::point(mark));
      result_.path.push_back(run_->place(mark));
    }
    add_ends(result_.points, first_point(orbit_), last.point);
    add_ends(result_.path, run_->place(run_->first()), last.place);
    for (const ForceCell& cell : cells_) result_.lmax = std::max(result_.lmax, cell.lmax());
    return std::move(result_);
  }

 private:
  struct End {
    InspiralPoint point;
    PathPoint place;
  };

  End run(double accuracy) {
    constexpr long steps_between_pulses = 4096;
    const bool laying = cells_.empty();
    visited_.assign(cells_.size(), std::nullopt);
    run_.emplace(Geodesic{orbit_.p, orbit_.e}, cells_, options_.mass_ratio, accuracy);
    result_.stopped = run_->run(options_, [&](const Elements& at) {
      const std::array place{ForceCell::level_of(at.height()), at.e()};
      if (laying && (cells_.empty() || (place[0] < cells_.back().box().low[0] && !at_bottom_)))
        lay_cell(place);
      auto& box = visited_[run_->equations().cell_of(at)];
      if (!box) box = {place, place};
      for (std::size_t by = 0; by < 2; ++by) {
        box->low[by] = std::min(box->low[by], place[by]);
        box->high[by] = std::max(box->high[by], place[by]);
      }
      if (run_->steps() % steps_between_pulses == 0) tally_.tell(0);
    });
    return {OsculatingRun::point(run_->last()), run_->place(run_->last())};
  }

  void lay_cell(const std::array<double, 2>& place) {
    const auto [level, e] = place;
    const double swing = options_.mass_ratio / 2 + 1e-3;
    const double low = level - level / std::ceil(level / cell_depth);
    at_bottom_ = low == 0;
    const Box box{{low, 0.5 * e - swing},
                  {level + swing, e + swing + (at_bottom_ ? 0.1 * (1 - e) : 0)}};
    cells_.emplace_back(box, ForceCell::Degrees{3, 3, 5 + static_cast<int>(10 * e)},
                        force_options(rough), tally_);
    visited_.emplace_back();
  }

  /// Each degree continues the fall of its terms, and rises by one at least.
  void refine_cells(double accuracy) {
    std::vector<ForceCell> finer;
    for (std::size_t k = 0; k < cells_.size(); ++k) {
      if (!visited_[k]) continue;
      Box box = *visited_[k];
      ForceCell::Degrees degrees = cells_[k].degrees();
      for (std::size_t by = 0; by < 3; ++by) {
        double fall = std::pow(std::clamp(cells_[k].tail(by), 1e-30, 0.1), 1.0 / degrees[by]);
        double shrink = 1;
        if (by < 2) {
          const double margin = 0.03 * (box.high[by] - box.low[by]) + 1e-4;
          box.low[by] -= margin;
          box.high[by] += margin;
          shrink =
              (box.high[by] - box.low[by]) / (cells_[k].box().high[by] - cells_[k].box().low[by]);
          fall = std::min(fall * shrink, 0.7);
        }
        const int needed = static_cast<int>(std::ceil(std::log(accuracy) / std::log(fall)));
        degrees[by] = std::clamp(std::max(needed, shrink < 0.3 ? 2 : degrees[by] + 1), 2,
                                 std::min(degrees[by] * 4 / 3 + 2, ForceCell::most_degree));
      }
      finer.emplace_back(box, degrees, force_options(accuracy), tally_);
    }
    cells_ = std::move(finer);
  }

  [[nodiscard]] SelfForceOptions force_options(double accuracy) const {
    return {.tolerance = accuracy, .lmax = options_.lmax};
  }

  KerrGeodesic orbit_;
  InspiralOptions options_;
  Tally tally_;
  Inspiral result_;
  std::vector<ForceCell> cells_;
  std::vector<std::optional<Box>> visited_;
  bool at_bottom_ = false;
  std::optional<OsculatingRun> run_;
};

}  // namespace chebwave::detail
