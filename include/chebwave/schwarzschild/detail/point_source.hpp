/// \file
/// A point charge or point mass, as the jumps that it causes in the master functions.
#pragma once

#include <memory>
#include <vector>

#include "chebwave/hyperbolic/edge_data.hpp"
#include "chebwave/schwarzschild/detail/multipole.hpp"
#include "chebwave/schwarzschild/detail/track.hpp"

namespace chebwave::detail {

/// [ψ] and [W] = w0 + i m w1 + m² w2, less the factor Ȳ_lm or ∂θȲ_lm at the particle.
template <class Series>
struct Jumps {
  Series psi{};
  Series w0{};
  Series w1{};
  Series w2{};
};

template <class Real, class Series>
Jumps<Series> charge_jumps(const Kinematics<Series>& at) {
  return {.w0 = -4 * pi<Real>() * at.r * at.proper_rate / at.advance};
}

/// The sources of Hopper and Evans (2010) for a mass on a geodesic, with every 1/f cancelled by
/// hand, so that they hold through the horizon.
template <class Real, class Series>
Jumps<Series> mass_jumps(const Multipole& multipole, const Kinematics<Series>& at) {
  const int l = multipole.l();
  const Real n = l * (l + 1);
  const Real lambda = Real((l + 2) * (l - 1)) / 2;
  const Series& r = at.r;
  const Series u = 1 / r;
  const Series per_proper = 1 / at.proper_rate;
  const Series radial = at.r_dot * per_proper;        // u^r
  const Series across = r * at.phi_dot * per_proper;  // ℒ/r
  const Series outgoing = at.retreat * per_proper;    // E − u^r
  const Series energy = outgoing + radial;
  const Series over_advance = at.proper_rate / at.advance;  // dτ/dV
  if (multipole.is_odd()) {
    const Series psi = 16 * pi<Real>() / (n * lambda) * across;
    const Series weight = -(psi * r * over_advance);
    return {psi, weight * (energy + radial), weight * across};
  }
  const Series over_big = 1 / (lambda + 3 * u);  // 1/Λ
  const Series share = over_big / (lambda + 1);
  const Series across2 = square(across);
  const Series rho = 1 + across2;
  const Series carried = outgoing * share;
  const Series sharp = 2 / (lambda * n) * across2 * r;
  const Series tidal = 6 * square(energy) - rho * ((lambda + 1) * (lambda * r + 6) + 3 * u);
  const Series weight = 8 * pi<Real>() * over_advance;
  return {8 * pi<Real>() * energy * share,
          weight * ((tidal * over_big + at.f * across2 * r + 2 * rho) * share - n / 2 * sharp +
                    square(r) * carried.derivative() * per_proper),
          -(weight * across * r * (4 / n * radial * over_big + carried)), weight * sharp};
}

/// From 0 to 1, with eight vanishing derivatives at each end.
template <class Series>
Series ramp(Series s) {
  for (int pass = 0; pass < 2; ++pass) s = s * s * s * (10 + s * (6 * s - 15));
  return s;
}

/// The jumps of ψ and W/r_p for a Multipole, as exact Taylor series. Columns 2k and 2k + 1 are the
/// real and imaginary parts of its k-th mode.
template <class Real>
class PointSource {
  static constexpr int terms = 9;  // for a stepper of order 8
  using Series = Taylor<Real, terms>;
  using Longer = Taylor<Real, terms + 2>;  // the jumps hold two derivatives of the path

 public:
  PointSource(Multipole multipole, std::shared_ptr<const Track<Real>> track)
      : multipole_(std::move(multipole)),
        track_(std::move(track)),
        harmonics_(harmonics_at_particle<Real>(multipole_)) {}

  /// The same source, rising smoothly from zero at the time `from`.
  [[nodiscard]] PointSource rising(double from, double duration) const {
    PointSource source = *this;
    source.off_ = from;
    source.rise_ = duration;
    return source;
  }

  void operator()(const Real& t, const Real& step, EdgeSeries<Real> out) const {
    const Motion<Longer> position = track_->template at<terms + 2>(t);
    const Jumps<Series> jumps = amplitudes(t, Kinematics(position));
    const Series phi(position.phi);
    for (int index = 0; index < multipole_.size(); ++index) {
      const Real m = multipole_.m(index);
      const auto [sine, cosine] = sine_and_cosine(m * phi);
      const auto write = [&](int field, const Series& real, const Series& imag) {
        Real scale = harmonics_[static_cast<std::size_t>(index)];
        for (int k = 0; k < std::min(terms, out.terms()); ++k, scale *= step) {
          out(k, field, 2 * index) = scale * real[k];
          if (m != 0) out(k, field, 2 * index + 1) = scale * imag[k];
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
  [[nodiscard]] Jumps<Series> amplitudes(const Real& t, const Kinematics<Longer>& at) const {
    const auto all =
        multipole_.is_scalar() ? charge_jumps<Real>(at) : mass_jumps<Real>(multipole_, at);
    const Series u = 1 / Series(at.r);
    Jumps<Series> jumps{Series(all.psi), u * Series(all.w0), u * Series(all.w1),
                        u * Series(all.w2)};
    if (rise_ > 0 && t < off_ + rise_) {
      const Series share = ramp(Series(t - off_, 1) / Real(rise_));
      for (Series* jump : {&jumps.psi, &jumps.w0, &jumps.w1, &jumps.w2}) *jump = *jump * share;
    }
    return jumps;
  }

  Multipole multipole_;
  std::shared_ptr<const Track<Real>> track_;
  std::vector<Real> harmonics_;
  double off_ = 0;
  double rise_ = 0;
};

}  // namespace chebwave::detail
