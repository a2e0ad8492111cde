/// \file
/// One l-mode of the scalar field and its gradient at the particle, summed over harmonics.
#pragma once

#include "chebwave/particle/detail/harmonics/orbit_averages.hpp"
#include "chebwave/particle/detail/harmonics/windowed_integrals.hpp"

namespace chebwave::detail {

/// Sums some m of one l. At each point r₀ of the outward half, a harmonic adds
///   Y_lm e^{−i(ωt − mφ)} (R_up(r₀) ⟨w source R_in⟩ + R_in(r₀) ⟨(1 − w) source R_up⟩)/W.
/// Sizes and errors are kept in units of Φ, with each derivative over its usual size.
template <class Real>
class ForceModes {
  using Complex = ComplexLanes<Real>;
  using Reals = Lanes<Real>;
  using Doubles = Rough<Real>;
  static constexpr int count = Complex::count;

  /// Harmonics are solved to the accuracy, but the errors that all of them share are far smaller.
  static constexpr double shared_error = 0.02;
  /// A term this near its own round-off counts as quiet.
  static constexpr double noise_margin = 4;

 public:
  /// `accuracy` is relative to the l-mode at periapsis.
  ForceModes(const SampledOrbit<Real>& orbit, const OrbitPoints<Real>& points,
             const Windows<Real>& windows, int l, double accuracy, double oversampling)
      : orbit_(orbit),
        points_(points),
        windows_(windows),
        l_(l),
        accuracy_(accuracy),
        oversampling_(oversampling),
        usual_frequency_((l + 0.5) * orbit.turning_rate(orbit.r_min())),
        radial_(orbit.hole(), orbit.r_min(), orbit.r_max()),
        averages_(orbit, l),
        sums_(points.motion.size()) {}

  /// Adds m = first, first − step … down to 0.
  void add_orders(int first, int step) {
    const bool circular = orbit_.motion().circular();
    for (int m = first; m >= 0; m -= circular ? count * step : step) {
      if (circular) {
        add(orbit_.batch(l_, m, -step, 0, 0, std::min(count, m / step + 1)));
      } else {
        sweep(m, m == 0 ? 0 : 1 - count / 2, 1);
        if (m > 0) sweep(m, -count / 2, -1);  // for m = 0 those are the mirror images
      }
    }
  }

  /// Adds the sum at one of the points, or at its mirror image on the way in.
  void add_to(ForceTerm<Real>& term, std::size_t point, bool inward) const {
    const Sums& sums = sums_[point];
    const Force<> units{1, usual_frequency_, 1 / length_at(point), l_ + 0.5};
    const double noise = std::sqrt(lane_sum(sums.variance));
    const double floor = sums.omitted + shared_error * accuracy_ * lane_sum(sums.size);
    for (std::size_t c = 0; c < 4; ++c) {
      const auto total = [&](const Parts& parts) {
        return lane_sum(inward ? parts.even[c] - parts.odd[c] : parts.even[c] + parts.odd[c]);
      };
      const auto part = Force<>::components[c];
      term.inside.*Force<Real>::components[c] += total(sums.mean) - total(sums.jump) / 2;
      term.outside.*Force<Real>::components[c] += total(sums.mean) + total(sums.jump) / 2;
      term.floor.*part += units.*part * floor;
      term.noise.*part = std::hypot(term.noise.*part, units.*part * noise);
    }
  }

  [[nodiscard]] const OrbitAverages<Real>& averages() const { return averages_; }
  /// As in Term.
  [[nodiscard]] double work() const { return work_; }

 private:
  /// Φ, F_t, F_r and F_φ, split by their parity under the reflection of the point.
  struct Parts {
    std::array<Reals, 4> even{};
    std::array<Reals, 4> odd{};
  };
  struct Sums {
    Parts mean;
    Parts jump;
    Doubles size{};      // Σ |terms|
    Doubles variance{};  // of their round-off
    double last = 0;     // the last term, less its round-off
    double omitted = 0;
  };

  /// The distance over which the l-mode changes.
  [[nodiscard]] double length_at(std::size_t point) const {
    return magnitude(points_.places.factors[point].r) / (l_ + 0.5);
  }

  /// Covers every frequency that the particle has somewhere, and goes on until a run of terms is
  /// quiet. Such a run again bounds the rest. Had it stopped early, the jump would be wrong.
  void sweep(int m, int n, int direction) {
    const int run = std::max(3, static_cast<int>(std::ceil(orbit_.spread())));
    const double apsis = direction > 0 ? orbit_.r_min() : orbit_.r_max();
    const double last = orbit_.harmonic_at(m, m * orbit_.turning_rate(apsis));
    for (int quiet = 0; quiet < run || direction * (n - last) <= 0; n += direction * count) {
      const Doubles loudness = add(orbit_.batch(l_, m, 0, n, direction, count));
      for (int lane = 0; lane < count; ++lane) quiet = lane_of(loudness, lane) > 1 ? 0 : quiet + 1;
    }
    for (Sums& sums : sums_) sums.omitted += run * sums.last;
    averages_.omit(m, run);
  }

  /// Adds a batch. Returns each lane's largest term, over the least that matters.
  Doubles add(const HarmonicBatch<Real>& batch) {
    radial_.solve(batch.lanes, {l_, accuracy_, false});
    integrals_.compute(ChargeSource<Real>(orbit_, batch),
                       orbit_.samples(batch, accuracy_, oversampling_, windows_.steepness()),
                       windows_, batch, radial_, accuracy_);
    averages_.add(batch, radial_, integrals_.whole);
    work_ += 1 + orbit_.spread() / 10 + static_cast<double>(sums_.size()) / 50;

    const Reals copies = lanes_from<Real>([&](int lane) {  // with the mirror image
      return lane >= batch.used ? 0 : batch.m_of(lane) == 0 && batch.n_of(lane) == 0 ? 1 : 2;
    });
    const Complex scale = Reals(copies * EquatorialLanes(batch).value) * radial_.over_wronskian();
    const Doubles speed =
        larger<Doubles>(Doubles{} + 1, absolute(rough(batch.lanes.omega)) / usual_frequency_);
    // The bounds add the errors of all domains, which in truth are independent.
    const Doubles error = 4 * epsilon<Real>() + (radial_.in_error() + radial_.up_error()) /
                                                    (2 * std::sqrt(2.0 + radial_.domains()));
    const Turn<Real>& unit = turn<Real>();
    Doubles loudness{};
    for (std::size_t k = 0; k < sums_.size();) {
      const auto& at = radial_.template evaluate<true>(points_.places, k);
      for (std::size_t j = 0; j < at.size; ++j, ++k) {
        const Complex phase = unit(points_.motion[k].phase(batch));
        const auto add_to_parts = [&](Parts& parts, const Complex& of_up, const Complex& of_in) {
          const Complex field = scale * multiply_add(at.up[j], of_up, at.in[j] * of_in);
          const Complex slope = scale * multiply_add(at.up_slope[j], of_up, at.in_slope[j] * of_in);
          accumulate(parts, batch.lanes, phase, field, slope);
          return larger<Doubles>(speed * size_of(field), length_at(k) * size_of(slope));
        };
        Sums& sums = sums_[k];
        const auto& integrals = integrals_.at_points[k];
        const Doubles size = add_to_parts(sums.mean, integrals.inner, integrals.outer);
        add_to_parts(sums.jump, integrals.in_bump, -integrals.up_bump);
        const Doubles noise =
            error * speed * size_of(scale) *
            (size_of(at.up[j]) * integrals.inner_size + size_of(at.in[j]) * integrals.outer_size);
        sums.size += size;
        sums.variance += noise * noise;
        sums.last = std::max(0.0, lane_of(size - noise, count - 1));
        loudness =
            larger<Doubles>(loudness, size / (accuracy_ / orbit_.r_min() + noise_margin * noise));
      }
    }
    return loudness;
  }

  /// The real parts of Φ and its gradient times e^{∓i(ωt − mφ)}, where ∂t is −iω and ∂φ is im.
  static void accumulate(Parts& parts, const TeukolskyLanes<Real>& lanes, const Complex& phase,
                         const Complex& field, const Complex& slope) {
    const Reals even = field.imag * phase.real;
    const Reals odd = field.real * phase.imag;
    parts.even[0] += field.real * phase.real;
    parts.odd[0] += field.imag * phase.imag;
    parts.even[1] += lanes.omega * even;
    parts.odd[1] -= lanes.omega * odd;
    parts.even[2] += slope.real * phase.real;
    parts.odd[2] += slope.imag * phase.imag;
    parts.even[3] -= lanes.m * even;
    parts.odd[3] += lanes.m * odd;
  }

  const SampledOrbit<Real>& orbit_;
  const OrbitPoints<Real>& points_;
  const Windows<Real>& windows_;
  int l_;
  double accuracy_;
  double oversampling_;
  double usual_frequency_;
  RadialSolutions<Real> radial_;
  WindowedIntegrals<Real> integrals_;
  OrbitAverages<Real> averages_;
  std::vector<Sums> sums_;
  double work_ = 0;
};

/// The l-mode at `points` equal steps of χ. The `groups` hold those of the outward half, in order.
template <class Real>
Term<Real> force_term(const SampledOrbit<Real>& orbit, const std::vector<OrbitPoints<Real>>& groups,
                      int points, int l, double accuracy, bool again) {
  // A gap between the sides may have come from too few samples.
  const double oversampling = again ? 1.2 : 1;
  // The orders go in a few parts, so that threads can share the last and dearest l.
  const int parts = orbit.motion().circular() ? 1 : std::clamp(l / 2 - 2, 1, 4);
  Term<Real> term;
  term.forces.resize(static_cast<std::size_t>(points));
  term.gap_share = 0.5;
  int first = 0;
  for (const OrbitPoints<Real>& group : groups) {
    const Windows<Real> windows(orbit.hole(), orbit.r_min(), orbit.r_max(), group.places, l);
    std::vector<ForceModes<Real>> sums(static_cast<std::size_t>(parts),
                                       {orbit, group, windows, l, accuracy, oversampling});
    share_out(parts, [&](int part) { sums.data()[part].add_orders(l - 2 * part, 2 * parts); });
    for (const ForceModes<Real>& sum : sums) {
      for (std::size_t j = 0; j < group.motion.size(); ++j) {
        const int k = first + static_cast<int>(j);
        sum.add_to(term.forces.data()[k], j, false);
        if (k > 0 && 2 * k < points) sum.add_to(term.forces.data()[points - k], j, true);
      }
      if (first == 0) sum.averages().add_to(term);
      term.work += sum.work();
    }
    first += static_cast<int>(group.motion.size());
  }
  return term;
}

}  // namespace chebwave::detail
