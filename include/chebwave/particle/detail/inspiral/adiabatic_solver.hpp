/// \file
/// Finds an adiabatic inspiral from as few fluxes as it can.
///
/// A stepper would ask for hundreds. Here each piece is collocated: rough fluxes find the track and
/// the gradient of its slopes, and then each finer set of fluxes is one step of Newton's method.
#pragma once

#include "chebwave/particle/detail/inspiral/drift.hpp"
#include "chebwave/particle/detail/inspiral/drift_table.hpp"
#include "chebwave/particle/detail/inspiral/tally.hpp"

namespace chebwave::detail {

class AdiabaticSolver {
  using Track = AdiabaticTrack;

  static constexpr double rough = 1e-3;
  static constexpr int rough_degree = 6;
  static constexpr int most_degree = 48;
  /// Each set of fluxes is this much finer than the last.
  static constexpr double gain = 60;
  /// Of a piece, in w.
  static constexpr double deepest = 2;

 public:
  /// `aim` is the accuracy of the fluxes, and of the series.
  AdiabaticSolver(const KerrGeodesic& orbit, const InspiralOptions& options, double aim,
                  Tally& tally)
      : options_(options), aim_(aim), tally_(tally), track_(orbit) {
    for (double level = level_of(orbit.p - separatrix(orbit.a, orbit.e, orbit.x));;) {
      const DriftTable& table = tables_.emplace_back(next_table(level));
      track_.pieces.push_back(table.integrate(track_).piece);
      if (track_.find_stop(options_)) return;
      level = table.descent.level(1);
    }
  }

  [[nodiscard]] const Track& track() const { return track_; }
  [[nodiscard]] int lmax() const { return lmax_; }

  /// How far the stop moves if each slope in turn errs by all that it may.
  [[nodiscard]] InspiralPoint errors() const {
    const InspiralPoint last = track_.point(track_.stop);
    InspiralPoint errors;
    for (std::size_t c = 0; c < 3; ++c) {
      Track other(track_.start);
      for (const DriftTable& table : tables_) {
        const IntegratedPiece next = table.integrate(other, c);
        other.pieces.push_back(next.piece);
        if (c > 0) continue;
        errors.phase_r += next.truncation[Track::phase_r];
        errors.phase_theta += next.truncation[Track::phase_theta];
        errors.phase_phi +=
            next.truncation[Track::phase_theta] + next.truncation[Track::precession];
      }
      other.find_stop(options_);
      const InspiralPoint moved = other.point(other.stop);
      for (const auto part : InspiralPoint::components)
        errors.*part +=
            std::abs(moved.*part - last.*part) + 4 * epsilon<double>() * std::abs(last.*part);
    }
    if (track_.height(track_.stop) > 0)
      errors.p += track_.pieces.back().series[Track::separatrix].tail();
    // A tiny e grows severalfold in the last instant, which no node sees.
    const double least = least_eccentricity(aim_);
    if (last.e < 3 * least && track_.height(track_.stop) < 100 * least) {
      errors.e += 6 * last.e;
      errors.p += 12 * last.e;
    }
    return errors;
  }

 private:
  DriftTable next_table(double level) {
    for (DriftTable table = first_guess(level);; table = regrid(table, rough_degree, 0.5)) {
      settle(table);
      if (aim_ >= rough) {
        if (refine(table, aim_)) return table;
        continue;
      }
      find_gradient(table);
      const int levels = static_cast<int>(std::ceil(std::log(rough / aim_) / std::log(gain) - 0.2));
      int left = std::max(levels, 1);
      for (; left > 0; --left) {
        const double accuracy = aim_ * std::pow(gain, left - 1);
        table = regrid(table, degree_for(table, accuracy), 1);
        if (!refine(table, accuracy)) break;
      }
      if (left == 0) return table;
    }
  }

  /// Along a straight line, as far as one series is likely to go.
  DriftTable first_guess(double level) {
    DriftTable table{
        {level, 0},
        {{{track_.value(Track::log_e, track_.end()), track_.value(Track::x, track_.end())}}}};
    DriftNode& first = table.nodes[0];
    tally_.each(1, [&](std::size_t, const Progress& pulse) {
      solve(first, height_at(level),
            {.tolerance = rough, .lmax = options_.lmax, .progress = pulse});
    });
    // Where the height has fallen to about e, the motion turns into whirls.
    const double e = track_.start.e * std::exp(first.at[0]);
    const double whirls = std::sqrt(e / (1 + height_at(level)));
    double depth = level / std::ceil(level / deepest);
    if (depth == level && e > least_eccentricity(aim_) && level > 12 * whirls) depth *= 0.8;
    const double fall = std::sinh(2 * level);
    if (options_.until) {
      depth = std::min(depth, 3 * (*options_.until - track_.value(Track::t, track_.end())) /
                                  (first.slopes[2] * fall));
    }
    const DriftNode start = first;
    table = {{level, depth}, std::vector(rough_degree + 1, DriftNode{start.at})};
    for (std::size_t i = 1; i < table.nodes.size(); ++i) {
      const double change = start.slopes[0] * fall * depth * table.s(i);
      table.nodes[i].at[0] += std::clamp(change, -3.5 * depth * table.s(i), 0.0);
    }
    table.nodes[0] = start;
    return table;
  }

  /// Picard's iteration with rough fluxes, which also cuts the piece short at the stop.
  void settle(DriftTable& table) {
    constexpr int most_passes = 12;
    constexpr double settled = 3e-3;
    constexpr double spare = 1.03;
    for (int pass = 1;; ++pass) {
      solve(table, rough);
      Track longer = track_;
      longer.pieces.push_back(table.integrate(track_).piece);
      longer.find_stop(options_);
      const double needed = std::min(1.0, spare * (longer.stop - track_.end()) + 1e-6);
      const bool shorten = needed < 0.9;
      const DriftTable next = regrid(table, rough_degree, shorten ? needed : 1);
      double moved = 0;
      for (std::size_t i = 0; i < next.nodes.size(); ++i) {
        for (std::size_t by = 0; by < 2; ++by)
          moved = std::max(moved, std::abs(next.nodes[i].at[by] - table.nodes[i].at[by]));
      }
      if (pass == most_passes || (!shorten && moved < settled)) return;
      const DriftNode first = table.nodes[0];
      table = next;
      table.nodes[0] = first;
    }
  }

  /// By differences. With its last l fixed, a sum is smooth.
  void find_gradient(DriftTable& table) {
    const KerrGeodesic& start = track_.start;
    const std::array varies{start.e > 0, !keeps_tilt(start)};
    if (!varies[0] && !varies[1]) return;
    const std::size_t count = table.nodes.size() - (table.descent.level(1) == 0 ? 1 : 0);
    tally_.each(count, [&](std::size_t i, const Progress& pulse) {
      DriftNode& node = table.nodes[i];
      const double height = table.descent.height(table.s(i));
      FluxOptions options{.tolerance = rough, .lmax = options_.lmax, .progress = pulse};
      DriftNode base{node.at};
      options.lmax = solve(base, height, options);
      options.tolerance = 3e-5;
      solve(base, height, options);
      for (std::size_t by = 0; by < 2; ++by) {
        if (!varies[by]) continue;
        const double step = by == 0          ? -0.01 * (1 - start.e * std::exp(node.at[0]))
                            : node.at[1] > 0 ? -0.005
                                             : 0.005;
        DriftNode beside{node.at};
        beside.at[by] += step;
        solve(beside, height, options);
        for (std::size_t c = 0; c < 3; ++c) {
          node.gradient[by][c] = (c == 2 ? std::log(beside.slopes[c] / base.slopes[c])
                                         : beside.slopes[c] - base.slopes[c]) /
                                 step;
        }
      }
    });
    table.nodes.back().gradient = table.nodes[count - 1].gradient;
  }

  /// Solves the nodes, and more if the series need them. False if the piece is too long for that.
  bool refine(DriftTable& table, double accuracy) {
    constexpr int most_repeats = 2;
    for (int repeats = 0;;) {
      solve(table, accuracy);
      const IntegratedPiece result = table.integrate(track_);
      const double truncation = relative(result, result.truncation);
      // Before the last set, it is enough that the gradient can bridge what is left.
      const double allowed = accuracy > aim_ ? 3 * accuracy : accuracy;
      if (truncation > std::max(allowed, flux_error(table))) {
        if (2 * table.degree() > most_degree) return table.descent.depth < 1e-3;
        DriftTable finer = regrid(table, 2 * table.degree(), 1);
        for (std::size_t i = 0; i < table.nodes.size(); ++i) finer.nodes[2 * i] = table.nodes[i];
        table = finer;
      } else if (relative(result, result.carrying) > allowed && repeats++ < most_repeats) {
        table = regrid(table, table.degree(), 1);
      } else {
        return true;
      }
    }
  }

  /// The largest of these errors: those of e and x as they are, and the others relative.
  template <std::size_t Count>
  [[nodiscard]] double relative(const IntegratedPiece& result,
                                const std::array<double, Count>& errors) const {
    const auto& series = result.piece.series;
    double worst = std::max(errors[Track::x], errors[Track::log_e] * track_.start.e *
                                                  std::exp(series[Track::log_e](1.0)));
    for (std::size_t c = Track::t; c < std::min<std::size_t>(Count, Track::precession); ++c)
      worst = std::max(worst, errors[c] / series[c](1.0));
    return worst;
  }

  /// No series is better than its fluxes, which may have missed their tolerance.
  static double flux_error(const DriftTable& table) {
    double error = 0;
    double time = 0;
    for (std::size_t i = 0; i < table.nodes.size(); ++i) {
      error += table.nodes[i].errors[2] * table.descent.fall(table.s(i));
      time += table.nodes[i].slopes[2] * table.descent.fall(table.s(i));
    }
    return error / time / 4;
  }

  /// Continues the fall of the errors with the degree.
  [[nodiscard]] int degree_for(const DriftTable& table, double accuracy) const {
    const IntegratedPiece result = table.integrate(track_);
    const double now = std::clamp(relative(result, result.truncation), 1e-16, 0.01);
    double degree = 1 + table.degree() * std::log(accuracy) / std::log(now);
    // At the separatrix they fall as a power.
    if (table.descent.level(1) < 0.1 * table.descent.depth)
      degree = std::max(degree, 1 + table.degree() * std::pow(now / accuracy, 1 / 7.0));
    return static_cast<int>(std::clamp<double>(std::ceil(degree), 4, most_degree));
  }

  /// Unsolved nodes on the table's own track, over the first `share` of it.
  [[nodiscard]] DriftTable regrid(const DriftTable& table, int degree, double share) const {
    const auto series = table.integrate(track_).piece.series;
    DriftTable next{{table.descent.top, share * table.descent.depth},
                    std::vector<DriftNode>(static_cast<std::size_t>(degree) + 1)};
    for (std::size_t by = 0; by < 2; ++by) {
      for (std::size_t i = 0; i < next.nodes.size(); ++i)
        next.nodes[i].at[by] = series[by](share * next.s(i));
      for (std::size_t c = 0; c < 3; ++c) {
        std::vector<double> values;
        for (const DriftNode& node : table.nodes) values.push_back(node.gradient[by][c]);
        const auto gradient = ChebyshevSeries::through(values);
        for (std::size_t i = 0; i < next.nodes.size(); ++i)
          next.nodes[i].gradient[by][c] = gradient(share * next.s(i));
      }
    }
    return next;
  }

  void solve(DriftTable& table, double accuracy) {
    std::vector<std::size_t> wanted;
    for (std::size_t i = 0; i < table.nodes.size(); ++i) {
      if (!table.nodes[i].solved && table.descent.level(table.s(i)) > 0) wanted.push_back(i);
    }
    std::vector<int> last_l(wanted.size() + 1, lmax_);
    tally_.each(wanted.size(), [&](std::size_t task, const Progress& pulse) {
      const double s = table.s(wanted[task]);
      // Near the separatrix a node is dearest, and has little weight.
      const double slack =
          std::clamp(0.2 * table.descent.level(0) / table.descent.level(s), 1.0, 30.0);
      last_l[task] = solve(table.nodes[wanted[task]], table.descent.height(s),
                           {.tolerance = std::min(slack * accuracy, std::max(accuracy, 0.01)),
                            .lmax = options_.lmax,
                            .progress = pulse});
    });
    lmax_ = *std::max_element(last_l.begin(), last_l.end());
  }

  /// Returns the last l.
  int solve(DriftNode& node, double height, FluxOptions options) const {
    options.field = *options_.field;
    options.threads = 1;
    const KerrGeodesic orbit = track_.geodesic(node.at[0], node.at[1], height);
    const Drift drift = drift_of(orbit, options);
    const auto [rise, rise_error] = drift.rates[2];
    if (!(rise < 0)) {
      throw RunFailure(text("the orbit does not approach its separatrix at p = ", orbit.p,
                            ", e = ", orbit.e, ", x = ", orbit.x, "; take more l"));
    }
    for (std::size_t c = 0; c < 3; ++c) {
      const Estimate<> rate = c == 2 ? Estimate<>{1 / options_.mass_ratio} : drift.rates[c];
      node.slopes[c] = -rate.value / rise;
      node.errors[c] = -(rate.error + std::abs(node.slopes[c]) * rise_error) / rise;
    }
    node.solved = true;
    return drift.lmax;
  }

  InspiralOptions options_;
  double aim_;
  Tally& tally_;
  Track track_;
  std::vector<DriftTable> tables_;
  int lmax_ = 0;
};

}  // namespace chebwave::detail
