/// \file
/// What a point charge or point mass on a Kerr geodesic puts into a harmonic.
#pragma once

#include <map>

#include "chebwave/particle/detail/harmonics/amplitudes.hpp"
#include "chebwave/particle/detail/kerr/polar_moments.hpp"

namespace chebwave::detail {

/// □Φ = −4πρ gives −4π ⟨(r² + a²z²) S R e^{i(ωt − mφ)}⟩/Γ, as a mean over Mino time.
template <class Real>
struct KerrChargeSource {
  static constexpr bool has_slope = false;

  Lanes<Real> plain;   // the polar mean of S cos ξ
  Lanes<Real> oblate;  // and of a²z² times that

  [[gnu::always_inline]] SourceWeights<Real> operator()(const KerrRadialPoints<Real>& points,
                                                        std::size_t j,
                                                        const ComplexLanes<Real>& phase) const {
    const Real weight = -4 * pi<Real>() * points.motion[j].weight;
    return {{weight * phase.real * (square(points.places.factors[j].r) * plain + oblate),
             Lanes<Real>{}},
            {}};
  }
};

/// Teukolsky's source for ψ₄, integrated by parts as in Fujita, Hikida and Tagoshi (2009). With the
/// symbols of PolarMoments, u = (P + dr/dλ)/Δ, 𝒟 = ∂r − iK/Δ and G = 1/(r + iaz), it is π/Γ times
///   u² R ((2rG − 1) L₁L₂S − 2iσG L₂S)  +  Θ² S ((2rG − 1) 𝒟²R − 2G 𝒟R)
///   + 2uΘ (2rG² R L₂S − (2rG − 1) 𝒟R L₂S − 2iσ (rG² − G) S 𝒟R).
/// Only G mixes r and θ, and it is a short sum of products: with b = a z_max and d = √(r² + b²),
///   G = (1 + 2 Σ (−ib/(r + d))ʲ T_j(cos ψ))/d,       G² = −∂G/∂r.
template <class Real>
struct KerrMassSource {
  using Complex = ComplexLanes<Real>;
  using Reals = Lanes<Real>;
  static constexpr bool has_slope = true;

  const std::vector<typename PolarMoments<Real>::Functions>& moments;
  const TeukolskyLanes<Real>& lanes;

  [[gnu::always_inline]] SourceWeights<Real> operator()(const KerrRadialPoints<Real>& points,
                                                        std::size_t j, const Complex& phase) const {
    const auto& place = points.places.factors[j];
    const auto& motion = points.motion[j];
    const Real& r = place.r;
    std::array<Complex, 5> g{};   // the polar means with G
    std::array<Complex, 2> g2{};  // those of functions 2 and 3 with G²
    Real power = motion.over_distance;
    Real fall = r * square(motion.over_distance);
    const auto add = [&](std::size_t order, Reals Complex::*part) {
      for (std::size_t n = 0; n < g.size(); ++n) g[n].*part += power * moments[order][n];
      for (std::size_t n = 0; n < g2.size(); ++n)
        g2[n].*part += Real(power * fall) * moments[order][2 + n];
      fall += motion.over_distance;
    };
    for (std::size_t order = 0; order < moments.size(); order += 2) {
      add(order, &Complex::real);
      power *= -motion.decay;
      if (order + 1 < moments.size()) add(order + 1, &Complex::imag);
      power *= motion.decay;
    }
    const auto leading = [&](std::size_t n) {
      return Complex(Real(2 * r) * g[n].real - moments[0][n], Real(2 * r) * g[n].imag);
    };

    // The means of 1, 2iu and u² times the phase, over the way out and the way in.
    const Real weight = pi<Real>() * motion.weight;
    const Reals plain = weight * phase.real;
    const Reals turning = weight * phase.imag;
    const Complex once(Real(-2 * motion.speed) * turning, Real(2 * motion.flow) * plain);
    const Complex twice(Real(square(motion.flow) + square(motion.speed)) * plain,
                        Real(2 * motion.flow * motion.speed) * turning);
    // The equation gives Δ𝒟²R = (Δ′ − 2iK) 𝒟R + (6iωr + λ) R.
    const Reals k = place.tortoise_rate * lanes.omega - place.twist_rate * lanes.m;
    const Real over_delta = points.places.sigmas[j] / points.places.heights[j];
    const Complex of_dd = plain * leading(4);
    const Complex of_d = of_dd * Complex(broadcast<Real>(2 * (r - 1) * over_delta), -(k + k)) -
                         (plain + plain) * g[4] -
                         once * (leading(2) + Real(2) * times_i(r * g2[1] - g[3]));
    const Complex of_r =
        twice * (leading(0) - Real(2) * times_i(g[1])) + Real(2 * r) * (once * g2[0]) +
        of_dd * Complex(over_delta * lanes.lambda, Real(6 * r * over_delta) * lanes.omega);
    return {of_r - k * times_i(of_d), of_d};
  }
};

/// Turns amplitudes on the horizon from the phase κ to the usual (ω − mΩ_H) r*.
template <class Real>
void refer_to_tortoise(Lines<Real>& lines, int used, const Real& horizon_turns) {
  const ComplexLanes<Real> unit = turn<Real>()(broadcast<Real>(-lines[0].m * horizon_turns));
  for (int lane = 0; lane < used; ++lane) {
    auto& amplitude = lines.data()[lane].ends[on_horizon];
    amplitude.value = (unit * ComplexLanes<Real>(amplitude.value))[0];
  }
}

/// Solves batches of one l, each of a single m, one after another on one thread.
template <class Real>
class KerrAmplitudeSolver {
  using Doubles = Rough<Real>;
  /// The polar integrals are cheap, and get this much of the error allowed.
  static constexpr double polar_share = 0.03;

 public:
  KerrAmplitudeSolver(const SampledKerrOrbit<Real>& orbit, int l)
      : orbit_(orbit),
        l_(l),
        radial_(orbit.hole(), orbit.r_min(), orbit.r_max()),
        horizon_turns_(orbit.hole().horizon_twist() / (2 * pi<Real>())) {}

  /// `accuracy` is relative to the size of the integrand.
  Lines<Real> operator()(HarmonicBatch<Real> batch, double accuracy, bool faint_ends,
                         double oversampling = 1) {
    const int m = batch.m_of(0);
    PolarMoments<Real>& polar = polar_.try_emplace(m, orbit_, l_, m).first->second;
    polar.compute(batch, std::max(polar_share * accuracy, epsilon<Real>() / 4));
    radial_.solve(batch.lanes, {l_, accuracy, faint_ends});
    const auto& points = orbit_.radial_samples(batch, accuracy, oversampling);
    const auto& means = polar.terms()[0];
    auto integrals =
        orbit_.hole().spin == 0
            ? integrate_source(KerrChargeSource<Real>{means[0], means[1]}, batch, points, radial_)
            : integrate_source(KerrMassSource<Real>{polar.terms(), batch.lanes}, batch, points,
                               radial_);
    // With one radius, the errors of the radial solutions have no samples to average over.
    const double unaveraged = orbit_.motion().circular() ? 2 * accuracy : 0;
    integrals[0].doubt = integrals[1].doubt = polar_doubt(polar, batch, points) + unaveraged;
    Lines<Real> lines = lines_of(batch, radial_, integrals, orbit_.r_max());
    refer_to_tortoise(lines, batch.used, horizon_turns_);
    return lines;
  }

 private:
  /// The error of the polar means relative to what is left of them, each weighted as at periapsis.
  [[nodiscard]] Doubles polar_doubt(const PolarMoments<Real>& polar,
                                    const HarmonicBatch<Real>& batch,
                                    const KerrRadialPoints<Real>& points) const {
    const double r = orbit_.r_min();
    const auto& means = polar.terms();
    const double tiny = std::numeric_limits<double>::min();
    if (orbit_.hole().spin == 0) {
      return 2 * polar.error(0) /
             (absolute(rough(means[0][0])) + absolute(rough(means[0][1])) / (r * r) + tiny);
    }
    const Doubles wavenumber =
        ((l_ + 2) / r + absolute(rough(batch.lanes.omega))) / magnitude(points.motion[0].flow);
    Doubles error{};
    Doubles size{};
    for (const std::size_t function : {4U, 2U, 0U}) {
      error = error * wavenumber + polar.error(function);
      size = size * wavenumber + absolute(rough(means[0][function]));
      if (means.size() > 1) size += orbit_.slowest_decay() * absolute(rough(means[1][function]));
    }
    return 2 * error / (size + tiny);
  }

  const SampledKerrOrbit<Real>& orbit_;
  int l_;
  RadialSolutions<Real> radial_;
  Real horizon_turns_;
  std::map<int, PolarMoments<Real>> polar_;  // by m
};

}  // namespace chebwave::detail
