/// \file
/// A point charge or point mass, as the jumps that it causes in the master functions.
#pragma once

#include <memory>
#include <vector>

#include "chebwave/hyperbolic/edge_data.hpp"
#include "chebwave/schwarzschild/detail/multipole.hpp"
#include "chebwave/schwarzschild/detail/trajectory.hpp"
#include "chebwave/schwarzschild/harmonics.hpp"

namespace chebwave::detail {

/// The source g δ(r* − r*_p) + h δ′(r* − r*_p), less its factor Ȳ_lm or ∂θȲ_lm at the particle.
/// g = g0 + i m g1 + m² g2.
template <class Series>
struct SourceTerms {
  Series g0{};
  Series g1{};
  Series g2{};
  Series h{};
};

template <class Real, class Series>
SourceTerms<Series> charge_source(const Kinematics<Series>& at) {
  return {.g0 = -4 * pi<Real>() * at.proper_rate / at.r};
}

/// Hopper and Evans (2010) write the source as 𝒢 δ(r − r_p) + ℱ δ′(r − r_p).
template <class Series>
SourceTerms<Series> in_tortoise(const Kinematics<Series>& at, const SourceTerms<Series>& in_r) {
  const Series over_f = 1 / at.f;
  const Series h = in_r.h * square(over_f);
  return {in_r.g0 * over_f + 2 * h / square(at.r), in_r.g1 * over_f, in_r.g2 * over_f, h};
}

template <class Real, class Series>
SourceTerms<Series> even_mass_source(int l, const Kinematics<Series>& at) {
  const Real n = l * (l + 1);
  const Real lambda = Real((l + 2) * (l - 1)) / 2;
  const Series& r = at.r;
  const Series& f = at.f;
  const Series u = 1 / r;
  const Series over_big = 1 / (lambda + 3 * u);           // 1/Λ
  const Series weight = 8 * pi<Real>() / at.proper_rate;  // 8π u^t, with E = f u^t, ℒ = r² φ̇ u^t
  const Series q_tt = weight * square(u);
  const Series q_rr = q_tt * square(at.r_dot);
  const Series q_r = (-2 / n) * weight * at.phi_dot * at.r_dot;  // times i m
  const Series q_flat = weight * square(at.phi_dot);
  const Series q_sharp = (2 / (lambda * n)) * q_flat * square(r);  // times n/2 − m²
  const Series f2 = square(f);
  const Series radial = ((lambda + 1) * (lambda * r + 6) * r + 3) * q_rr -
                        f2 * ((lambda * (lambda + 1) * r + 6 * lambda) * r + 15) * q_tt;
  const Series sharp = f * q_sharp * u;
  return in_tortoise<Series>(
      at, {(radial * u * over_big + r * f2 * q_flat) * over_big / (lambda + 1) - (n / 2) * sharp,
           2 * f * q_r * over_big, sharp,
           square(r) * f * (f2 * q_tt - q_rr) * over_big / (lambda + 1)});
}

template <class Real, class Series>
SourceTerms<Series> odd_mass_source(int l, const Kinematics<Series>& at) {
  const Real lambda = Real((l + 2) * (l - 1)) / 2;
  const Series p_t = (16 * pi<Real>() / (l * (l + 1) * lambda)) * at.phi_dot / at.proper_rate;
  const Series p_r = at.r_dot * p_t;  // both over λ
  return in_tortoise<Series>(at, {(at.r * p_r).derivative() - at.f * p_t,
                                  -at.r * p_r * at.phi_dot,
                                  {},
                                  at.r * (square(at.f) * p_t - at.r_dot * p_r)});
}

/// The jumps of ψ and W for a Multipole, as exact Taylor series. Columns 2k and 2k + 1 are the real
/// and imaginary parts of its k-th mode.
template <class Real>
class PointSource {
  static constexpr int terms = 9;  // for a stepper of order 8
  using Series = Taylor<Real, terms>;
  using Longer = Taylor<Real, terms + 2>;  // the jumps hold two derivatives of the path

 public:
  PointSource(Multipole multipole, std::shared_ptr<const Trajectory<Real>> trajectory)
      : multipole_(std::move(multipole)), trajectory_(std::move(trajectory)) {
    for (const int m : multipole_.orders) {
      harmonics_.push_back(multipole_.is_odd() ? equatorial_harmonic_slope<Real>(multipole_.l(), m)
                                               : equatorial_harmonic<Real>(multipole_.l(), m));
    }
  }

  /// The same source, rising smoothly from zero at the time `from`.
  [[nodiscard]] PointSource rising(double from, double duration) const {
    PointSource source = *this;
    source.off_ = from;
    source.rise_ = duration;
    return source;
  }

  void operator()(const Real& t, const Real& step, EdgeSeries<Real> out) const {
    const Position<Longer> position = trajectory_->template at<terms + 2>(t);
    const Jumps jumps = amplitudes(t, Kinematics(position));
    const Series phi(position.phi);
    for (int index = 0; index < multipole_.size(); ++index) {
      const Real m = multipole_.m(index);
      const auto [sine, cosine] = sine_and_cosine(m * phi);
      const auto write = [&](int field, const Series& real, const Series& imag) {
        Real scale = harmonics_[static_cast<std::size_t>(index)];
        for (int k = 0; k < std::min(terms, out.terms()); ++k, scale *= step) {
          out(k, field, 2 * index) = scale * real[k];
          out(k, field, 2 * index + 1) = scale * imag[k];
        }
      };
      const Series real = jumps.w0 + m * m * jumps.w2;
      if (multipole_.is_scalar()) {
        write(1, real * cosine, -(real * sine));
      } else {
        const Series imag = m * jumps.w1;
        write(0, jumps.psi * cosine, -(jumps.psi * sine));
        write(1, real * cosine + imag * sine, imag * cosine - real * sine);
      }
    }
  }

 private:
  /// [ψ] and [W] = w0 + i m w1 + m² w2, less the harmonic.
  struct Jumps {
    Series psi;
    Series w0;
    Series w1;
    Series w2;
  };

  /// [ψ] = h/(1 − v²) and [w] = (g + d/dt((1 − v)[ψ]))/(1 + v), where d/dt acts on e^{−imφ} too.
  [[nodiscard]] Jumps amplitudes(const Real& t, const Kinematics<Longer>& at) const {
    const Longer over = 1 / (1 + at.v);
    const Longer to_w = square(at.r) * over;
    Jumps jumps;
    if (multipole_.is_scalar()) {
      jumps.w0 = Series(to_w * charge_source<Real>(at).g0);
    } else {
      const auto source = multipole_.is_odd() ? odd_mass_source<Real>(multipole_.l(), at)
                                              : even_mass_source<Real>(multipole_.l(), at);
      const Longer carried = source.h * over;
      jumps = {Series(carried / (1 - at.v)), Series(to_w * (source.g0 + carried.derivative())),
               Series(to_w * (source.g1 - at.phi_dot * carried)), Series(to_w * source.g2)};
    }
    if (rise_ > 0 && t < off_ + rise_) {
      const Series share = ramp(Series(t - off_, 1) / Real(rise_));
      for (Series* jump : {&jumps.psi, &jumps.w0, &jumps.w1, &jumps.w2}) *jump = *jump * share;
    }
    return jumps;
  }

  /// From 0 to 1, with eight vanishing derivatives at each end.
  static Series ramp(Series s) {
    for (int pass = 0; pass < 2; ++pass) s = s * s * s * (10 + s * (6 * s - 15));
    return s;
  }

  Multipole multipole_;
  std::shared_ptr<const Trajectory<Real>> trajectory_;
  std::vector<Real> harmonics_;
  double off_ = 0;
  double rise_ = 0;
};

}  // namespace chebwave::detail
