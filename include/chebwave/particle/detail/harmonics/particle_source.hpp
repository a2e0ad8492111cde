/// \file
/// What a point charge or point mass in the equatorial plane of Schwarzschild puts into a harmonic.
#pragma once

#include "chebwave/particle/detail/harmonics/amplitudes.hpp"
#include "chebwave/particle/detail/harmonics/sampled_orbit.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"

namespace chebwave::detail {

/// Y_lm and ∂θY_lm on the equator, in each lane.
template <class Real>
struct EquatorialLanes {
  Lanes<Real> value;
  Lanes<Real> slope;

  explicit EquatorialLanes(const HarmonicBatch<Real>& batch) {
    int m = batch.l + 1;
    Real kept{};
    const Lanes<Real> either = lanes_from<Real>([&](int lane) {
      if (std::exchange(m, batch.m_of(lane)) == batch.m_of(lane)) return kept;
      return kept = (batch.l + m) % 2 == 0 ? equatorial_harmonic<Real>(batch.l, m)
                                           : equatorial_harmonic_slope<Real>(batch.l, m);
    });
    value =
        either * lanes_from<Real>([&](int lane) { return (batch.l + batch.m_of(lane) + 1) & 1; });
    slope = either - value;
  }
};

/// □Φ = −4πρ gives −4π Y_lm ⟨e^{i(ωt − mφ)} R/u^t⟩.
template <class Real>
class ChargeSource {
 public:
  static constexpr bool has_slope = false;

  ChargeSource(const SampledOrbit<Real>& /*orbit*/, const HarmonicBatch<Real>& batch)
      : strength_(Real(-4 * pi<Real>()) * EquatorialLanes(batch).value) {}

  /// `phase` is e^{i(ωt − mφ)} on the way out. On the way in it is the conjugate.
  [[gnu::always_inline]] SourceWeights<Real> operator()(const OrbitPoints<Real>& points,
                                                        std::size_t j,
                                                        const ComplexLanes<Real>& phase) const {
    return {{strength_ * points.motion[j].weight * phase.real, Lanes<Real>{}}, {}};
  }

 private:
  Lanes<Real> strength_;
};

/// Teukolsky's source for ψ₄, integrated by parts as in Sasaki and Tagoshi (2003), at a = 0. With
/// U = E + dr/dτ, 𝒟 = ∂r − iK/Δ and the harmonics of spin weight 0, −1 and −2 on the equator,
///   −Y₀ U² r² R/2Δ² + i Y₁ ℒU (2R/r − 𝒟R)/Δ + Y₂ ℒ² (𝒟²R − 2𝒟R/r)/2r²,
/// times −2π e^{i(ωt − mφ)}/u^t. The equation gives Δ𝒟²R = (Δ′ − 2iK) 𝒟R + (6iωr + λ) R.
template <class Real>
class MassSource {
  using Complex = ComplexLanes<Real>;
  using Reals = Lanes<Real>;

 public:
  static constexpr bool has_slope = true;

  MassSource(const SampledOrbit<Real>& orbit, const HarmonicBatch<Real>& batch)
      : lanes_(batch.lanes), energy_(static_cast<Real>(orbit.motion().energy())) {
    using std::sqrt;
    const auto momentum = static_cast<Real>(orbit.motion().angular_momentum());
    const EquatorialLanes y(batch);
    const Reals& m = lanes_.m;
    const Real n = batch.l * (batch.l + 1);
    const Real raised = sqrt(n * (n - 2));  // √((l + 2)!/(l − 2)!)
    const Real scale = -2 * pi<Real>();
    y0_ = Real(-scale * raised / 2) * y.value;
    y1_ = Real(-scale * momentum * raised / n) * (y.slope + m * y.value);
    y2_ = Real(scale * momentum * momentum / (2 * raised)) *
          ((2 * m * m - n) * y.value + 2 * m * y.slope);
  }

  [[gnu::always_inline]] SourceWeights<Real> operator()(const OrbitPoints<Real>& points,
                                                        std::size_t j, const Complex& phase) const {
    const auto& place = points.places.factors[j];
    const Real& speed = points.motion[j].speed;
    const Real& u = points.places.sigmas[j];
    const Real over_delta = place.tortoise_rate * u * u;
    const Real weight = points.motion[j].weight * over_delta;
    // The means of U and U² times the phase, over the way out and the way in.
    const Complex once(energy_ * phase.real, speed * phase.imag);
    const Complex twice(Real(energy_ * energy_ + speed * speed) * phase.real,
                        Real(2 * energy_ * speed) * phase.imag);
    const Complex mixed = Reals(weight * y1_) * times_i(once);
    const Reals angular = Real(weight * u * u) * y2_ * phase.real;
    const Reals k = Real(place.r * place.r) * lanes_.omega;
    const Complex of_d = Complex(2 * angular, -2 * k * angular) - mixed;  // Δ′ − 2Δ/r = 2
    const Complex of_r = Reals(Real(weight * place.tortoise_rate) * y0_) * twice +
                         Real(2 * u) * mixed +
                         angular * Complex(lanes_.lambda, Real(6 * place.r) * lanes_.omega);
    return {of_r - Reals(over_delta * k) * times_i(of_d), of_d};
  }

 private:
  TeukolskyLanes<Real> lanes_;
  Real energy_;
  Reals y0_;  // each with its constant factors
  Reals y1_;
  Reals y2_;
};

/// Solves batches one after another, on one thread.
template <class Real>
class AmplitudeSolver {
 public:
  explicit AmplitudeSolver(const SampledOrbit<Real>& orbit)
      : orbit_(orbit), radial_(orbit.hole(), orbit.r_min(), orbit.r_max()) {}

  /// `accuracy` is relative to the size of the integrand.
  Lines<Real> operator()(const HarmonicBatch<Real>& batch, double accuracy, bool faint_ends,
                         double oversampling = 1) {
    radial_.solve(batch.lanes, {batch.l, accuracy, faint_ends});
    const OrbitPoints<Real>& points = orbit_.samples(batch, accuracy, oversampling);
    return lines_of(
        batch, radial_,
        orbit_.hole().spin == 0
            ? integrate_source(ChargeSource<Real>(orbit_, batch), batch, points, radial_)
            : integrate_source(MassSource<Real>(orbit_, batch), batch, points, radial_),
        orbit_.r_max());
  }

 private:
  const SampledOrbit<Real>& orbit_;
  RadialSolutions<Real> radial_;
};

}  // namespace chebwave::detail
