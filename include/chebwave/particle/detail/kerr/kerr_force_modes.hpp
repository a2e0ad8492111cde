/// \file
/// What one m adds to the spherical l-modes of the scalar field at a particle in Kerr.
///
/// Only spherical modes can be regularised, and each takes spheroidal harmonics of several degrees
/// j. So a batch holds the j of one (m, k, n), and is projected on l at once. All of them share one
/// window: the argument for it holds in the time domain, where only the projected sum exists.
#pragma once

#include "chebwave/particle/detail/harmonics/orbit_averages.hpp"
#include "chebwave/particle/detail/harmonics/windowed_integrals.hpp"
#include "chebwave/particle/detail/kerr/kerr_flux_terms.hpp"
#include "chebwave/particle/detail/kerr/projected_sums.hpp"

namespace chebwave::detail {

template <class Real>
class KerrForceModes {
  using Complex = ComplexLanes<Real>;
  using Reals = Lanes<Real>;
  using Doubles = Rough<Real>;
  static constexpr int count = Complex::count;

  /// A term this near its own round-off counts as quiet.
  static constexpr double noise_margin = 4;
  /// The angular parts get this share of the accuracy.
  static constexpr double angular_share = 0.1;
  static constexpr double usual_strength = 0.02;  // of a polar mean
  static constexpr double coarsest = 1e-4;
  static constexpr int quiet_tilts = 4;

 public:
  /// `accuracy` is relative to an l-mode at periapsis.
  KerrForceModes(const SampledKerrOrbit<Real>& orbit, const KerrForcePoints<Real>& points,
                 const Windows<Real>& windows, int lmax, int m, double accuracy,
                 double oversampling)
      : orbit_(orbit),
        points_(points),
        windows_(windows),
        lmax_(lmax),
        m_(m),
        accuracy_(accuracy),
        oversampling_(oversampling),
        radial_(orbit.hole(), orbit.r_min(), orbit.r_max()),
        spherical_(orbit, m),
        sums_(points, lmax, m, orbit.fastest_turn()) {
    for (int j = m; j <= lmax; ++j) averages_.push_back({{orbit, j}, {}, {}});
  }

  /// The order j = k ± m is strong from −l to l, and spin blurs its edges.
  void solve() {
    const int sense = orbit_.motion().sense();
    if (orbit_.motion().equatorial()) {
      add_spectrum(0);
      return;
    }
    for (const int step : {1, -1}) {
      if (m_ == 0 && step < 0) return;  // those are the mirror images
      const double strongest = static_cast<double>(orbit_.motion().constants().x) * m_;
      const int first = static_cast<int>(std::lround(strongest)) - sense * m_;
      // A great circle has these orders j in its m of the last l.
      const double reach =
          magnitude(orbit_.motion().z_max()) * std::sqrt(square(lmax_ + 0.5) - m_ * m_);
      for (int k = step > 0 ? first : first - 1, quiet = 0;
           quiet < quiet_tilts || std::abs(k - first) <= reach; k += step) {
        quiet = add_spectrum(k) ? 0 : quiet + 1;
      }
    }
  }

  [[nodiscard]] const ProjectedSums<Real>& sums() const { return sums_; }

  /// The fluxes and the mean force, which go by the spheroidal degree.
  void add_averages_to(std::vector<Term<Real>>& terms) const {
    for (std::size_t i = 0; i < averages_.size(); ++i) {
      Term<Real>& term = terms[static_cast<std::size_t>(m_) + i];
      averages_[i].fluxes.add_to(term);
      term.energy_loss += averages_[i].energy_loss;
      term.angular_momentum_loss += averages_[i].angular_momentum_loss;
    }
  }

 private:
  struct Averages {
    KerrFluxes<Real> fluxes;
    AverageTerm<Real> energy_loss;
    AverageTerm<Real> angular_momentum_loss;
    std::array<double, 2> last{};  // the measure of the last harmonic
  };

  /// Covers every frequency that the particle has somewhere, and goes on until a run of terms is
  /// quiet. Such a run again bounds the rest. Returns whether any term was loud.
  bool add_spectrum(int k) {
    if (m_ + (k & 1) > lmax_) return false;
    if (orbit_.motion().circular()) return add(k, 0);
    const int run = std::max(3, static_cast<int>(std::ceil(orbit_.spread())));
    const auto range = orbit_.frequency_range(m_, k);
    bool any = false;
    for (const int step : {1, -1}) {
      if (m_ == 0 && k == 0 && step < 0) break;
      const double last = orbit_.harmonic_at(m_, k, range[step > 0 ? 1 : 0]);
      for (int n = step > 0 ? 0 : -1, quiet = 0; quiet < run || step * (n - last) <= 0; n += step) {
        const bool loud = add(k, n);
        quiet = loud ? 0 : quiet + 1;
        any = any || loud;
      }
      sums_.omit(run);
      for (Averages& averages : averages_) omit(averages, run);
    }
    return any;
  }

  void omit(Averages& averages, int run) const {
    for (std::size_t end = 0; end < 2; ++end) {
      const double measure = run * std::exchange(averages.last[end], 0);
      averages.fluxes.omit(m_, end, measure);
      averages.energy_loss.error.floor += measure;
      averages.angular_momentum_loss.error.floor += measure * averages.fluxes.shares().momentum;
    }
  }

  /// Adds every j of one harmonic that reaches an l up to the last. Only even j + m + k are
  /// excited.
  bool add(int k, int n) {
    const int parity = k & 1;
    // What an odd k adds is all of F_θ on a slightly tilted orbit.
    const double least = accuracy_ * (parity == 0 ? 1 : magnitude(orbit_.motion().z_max()));
    const double fine = std::max(angular_share * accuracy_, epsilon<Real>() / 4);
    HarmonicBatch<Real> batch = orbit_.batch(lmax_, m_, k, 0, n, 0, count);
    const Reals c = orbit_.hole().a * batch.lanes.omega;

    auto& ladder = spheroidals_.data()[parity];
    std::size_t used = 0;
    for (int j = m_ + parity, width = 0; j - 2 * width <= lmax_; j += 2 * count, ++used) {
      if (used == ladder.size()) ladder.emplace_back(0, m_, j, 2);
      ladder[used].solve(c, fine);
      width = ladder[used].width();
    }
    const int last_j = ladder[used - 1].degree(count - 1);
    spherical_.compute(batch, parity, last_j + 2 * ladder[used - 1].width(), fine);

    sums_.begin_harmonic(parity);
    bool loud = false;
    bool solved = false;
    for (const SpheroidalLanes<Real>& spheroidal : std::span(ladder).first(used)) {
      const auto [source, doubt] = spherical_.source(spheroidal);
      const Doubles reach = sums_.begin_batch(spheroidal);
      const Doubles size =
          absolute(rough(source.plain)) + absolute(rough(source.oblate)) / square(orbit_.r_min());
      const double strength = largest(reach * (size - noise_margin * doubt));
      if (!(strength > angular_share * least)) continue;
      // A weak source, or one of a j that barely reaches the last l, needs fewer digits.
      const double accuracy =
          std::clamp(least * usual_strength / strength, accuracy_, std::max(accuracy_, coarsest));
      batch.l = spheroidal.degree(count - 1);
      batch.lanes.lambda = spheroidal.eigenvalue();
      radial_.solve(batch.lanes, {batch.l, accuracy, false, spheroidal.degree(0)});
      integrals_.compute(
          source, orbit_.radial_samples(batch, accuracy, oversampling_, windows_.steepness()),
          windows_, batch, radial_, accuracy);
      solved = true;
      const Doubles polar_error = doubt / (size + doubt);
      add_averages(batch, spheroidal, polar_error);
      loud = add_at_points(batch, spheroidal, polar_error, reach, least, accuracy) || loud;
    }
    if (solved) sums_.end_harmonic(batch, m_ == 0 && k == 0 && n == 0 ? 1 : 2);
    return loud;
  }

  /// At each radius r₀ a harmonic is (R_up(r₀) ⟨w source R_in⟩ + R_in(r₀) ⟨(1 − w) source R_up⟩)/W.
  bool add_at_points(const HarmonicBatch<Real>& batch, const SpheroidalLanes<Real>& spheroidal,
                     const Doubles& polar_error, const Doubles& reach, double least,
                     double accuracy) {
    const Complex& scale = radial_.over_wronskian();
    const Doubles degrees =
        rough(lanes_from<Real>([&](int lane) { return spheroidal.degree(lane) + 0.5; }));
    const Doubles speed = larger<Doubles>(
        Doubles{} + 1, absolute(rough(batch.lanes.omega)) / (degrees * orbit_.fastest_turn()));
    // The bounds add the errors of all domains, which in truth are independent.
    const Doubles error =
        4 * epsilon<Real>() + polar_error +
        (radial_.in_error() + radial_.up_error()) / (2 * std::sqrt(2.0 + radial_.domains()));
    Doubles loudness{};
    const RadialPlaces<Real>& places = points_.radial.places;
    for (std::size_t i = 0; i < places.size();) {
      const auto& at = radial_.template evaluate<true>(places, i);
      for (std::size_t j = 0; j < at.size; ++j, ++i) {
        const auto& sums = integrals_.at_points[i];
        const auto with = [&](const Complex& up, const Complex& in, bool jump) {
          return scale * (jump ? up * sums.in_bump - in * sums.up_bump
                               : multiply_add(up, sums.inner, in * sums.outer));
        };
        const std::array parts{
            with(at.up[j], at.in[j], false), with(at.up_slope[j], at.in_slope[j], false),
            with(at.up[j], at.in[j], true), with(at.up_slope[j], at.in_slope[j], true)};
        const Doubles size = larger<Doubles>(
            speed * size_of(parts[0]),
            std::sqrt(magnitude(places.factors[i].delta)) / degrees * size_of(parts[1]));
        const Doubles noise =
            error * speed * size_of(scale) *
            (size_of(at.up[j]) * sums.inner_size + size_of(at.in[j]) * sums.outer_size);
        sums_.add(i, parts, size, noise, accuracy);
        loudness = larger<Doubles>(
            loudness, reach * size / (least / orbit_.r_min() + noise_margin * reach * noise));
      }
    }
    return largest(loudness) > 1;
  }

  void add_averages(const HarmonicBatch<Real>& batch, const SpheroidalLanes<Real>& spheroidal,
                    const Doubles& polar_error) {
    if (spheroidal.degree(0) > lmax_) return;
    auto whole = integrals_.whole;
    whole[0].doubt = whole[1].doubt = polar_error;
    const auto [outflow, error] = shell_outflow(radial_, points_.apsides, whole);
    const Lines<Real> lines = lines_of(batch, radial_, whole, orbit_.r_max());
    for (int lane = 0; lane < count && spheroidal.degree(lane) <= lmax_; ++lane) {
      const Line<Real>& line = lines.data()[lane];
      Averages& averages = averages_.data()[spheroidal.degree(lane) - m_];
      averages.last = averages.fluxes.measure_of(averages.fluxes.add(line));
      averages.energy_loss += {line.omega * lane_of(outflow, lane),
                               {.floor = magnitude(line.omega) * lane_of(error, lane)}};
      averages.angular_momentum_loss +=
          {m_ * lane_of(outflow, lane), {.floor = m_ * lane_of(error, lane)}};
    }
  }

  const SampledKerrOrbit<Real>& orbit_;
  const KerrForcePoints<Real>& points_;
  const Windows<Real>& windows_;
  int lmax_;
  int m_;
  double accuracy_;
  double oversampling_;
  RadialSolutions<Real> radial_;
  WindowedIntegrals<Real> integrals_;
  std::array<std::vector<SpheroidalLanes<Real>>, 2> spheroidals_;  // by the parity of k
  SphericalMoments<Real> spherical_;
  ProjectedSums<Real> sums_;
  std::vector<Averages> averages_;  // from j = m on
};

}  // namespace chebwave::detail
