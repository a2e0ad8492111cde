/// \file
/// The polar integrals of a point source in Kerr.
#pragma once

#include "chebwave/kerr/detail/spheroidal_lanes.hpp"
#include "chebwave/particle/detail/kerr/sampled_kerr_orbit.hpp"

namespace chebwave::detail {

/// Means over the polar motion, with the polar part ξ of the phase, for one l and m.
///
/// A charge needs those of S cos ξ and of z² S cos ξ. A mass needs five functions, each against the
/// Chebyshev polynomials of cos ψ. With L_s = ∂θ − m/sin θ + aω sin θ + s cot θ, σ = a sin θ and
/// Θ = dθ/dλ + i(aE sin θ − ℒ/sin θ), they are what the two halves of the motion leave of e^{iξ}
/// times
///   L₁L₂S,   σ L₂S,   −iΘ L₂S,   −iΘ σS,   Θ²S.
template <class Real>
class PolarMoments {
  using Reals = Lanes<Real>;
  using Doubles = Rough<Real>;

 public:
  using Functions = std::array<Reals, 5>;

  PolarMoments(const SampledKerrOrbit<Real>& orbit, int l, int m)
      : orbit_(orbit), l_(l), m_(m), spheroidal_(orbit.hole().spin, m, l) {}

  /// Also fills in the eigenvalues of the batch.
  void compute(HarmonicBatch<Real>& batch, double accuracy) {
    const Reals c = orbit_.hole().a * batch.lanes.omega;
    spheroidal_.solve(c, accuracy);
    batch.lanes.lambda = spheroidal_.eigenvalue();
    const int width = spheroidal_.width();
    tabulate(orbit_.polar_count(batch, l_ + spheroidal_.step() * width, accuracy));
    const int first =
        std::max(-width, (std::max(std::abs(m_), -orbit_.hole().spin) - l_) / spheroidal_.step());
    coefficients_.clear();
    for (int i = first; i <= width; ++i) coefficients_.push_back(spheroidal_.coefficient(i));

    const bool scalar = orbit_.hole().spin == 0;
    const double decay = orbit_.slowest_decay();
    terms_.assign(scalar || decay == 0
                      ? 1
                      : 2 + static_cast<std::size_t>(std::log(accuracy) / std::log(decay)),
                  {});
    sizes_ = {};
    const Turn<Real>& unit = turn<Real>();
    for (std::size_t j = 0; j < points_->size(); ++j) {
      const KerrPolarPoint<Real>& point = (*points_)[j];
      const Entry* entry = &table_[j * rows_] + (reach_ + first);
      const ComplexLanes<Real> phase = point.weight * unit(point.phase(batch));
      scalar ? add_charge(point, entry, phase) : add_mass(point, entry, phase, c);
    }
    error_ = accuracy + epsilon<Real>() * (4 + l_ / 2.0 + spheroidal_.round_off());
  }

  /// By the order of the polynomial. Those after the first are doubled.
  [[nodiscard]] const std::vector<Functions>& terms() const { return terms_; }
  /// The error of a mean of function 0, 2 or 4.
  [[nodiscard]] Doubles error(std::size_t function) const { return error_ * sizes_[function / 2]; }

 private:
  /// ₛY of one degree, and what L₂ and L₁L₂ make of it at aω = 0.
  using Entry = std::array<Real, 3>;

  void tabulate(int count) {
    using std::sqrt;
    if (points_ != nullptr && count <= std::ssize(*points_) && spheroidal_.reach() == reach_)
      return;
    points_ = &orbit_.polar_samples(count);
    reach_ = spheroidal_.reach();
    rows_ = 2 * static_cast<std::size_t>(reach_) + 1;
    table_.assign(points_->size() * rows_, {});
    const int spin = orbit_.hole().spin;
    const int step = spheroidal_.step();
    const int last = l_ + step * reach_;
    for (int raised = 0; raised <= -spin; ++raised) {
      Real factor = 1;
      const auto take = [&](int l, std::size_t j, const Real& y) {
        if ((l - l_) % step != 0) return;
        if (j == 0 && raised > 0) {
          factor = raised == 1 ? Real(-sqrt(Real((l - 1) * (l + 2))))
                               : Real(sqrt(Real((l - 1) * (l + 2)) * (l * (l + 1))));
        }
        (&table_[j * rows_])[reach_ + (l - l_) / step].data()[raised] = factor * y;
      };
      SphericalLadder<Real>(spin + raised, m_, last)
          .evaluate(std::span(*points_), std::max(-spin, l_ - step * reach_), last, take);
    }
  }

  void add_charge(const KerrPolarPoint<Real>& point, const Entry* entry,
                  const ComplexLanes<Real>& phase) {
    Reals s{};
    for (std::size_t i = 0; i < coefficients_.size(); ++i) s += coefficients_[i] * entry[i][0];
    terms_[0][0] += s * phase.real;
    terms_[0][1] += s * phase.real * square<Real>(orbit_.hole().a * point.z);
    sizes_[0] += absolute(rough(s)) * magnitude(point.weight);
  }

  void add_mass(const KerrPolarPoint<Real>& point, const Entry* entry,
                const ComplexLanes<Real>& phase, const Reals& c) {
    std::array<Reals, 3> sums{};
    for (std::size_t i = 0; i < coefficients_.size(); ++i) {
      for (std::size_t d = 0; d < 3; ++d) sums[d] += coefficients_[i] * entry[i][d];
    }
    const Reals& s = sums[0];
    const Reals lift = point.sine * c;
    const Reals once = sums[1] + lift * s;
    const Reals twice = sums[2] + lift * (sums[1] + once);
    const Real sigma = orbit_.hole().a * point.sine;
    const Reals theta = point.west * phase.real + point.south * phase.imag;
    const Reals theta2 = Real(point.south * point.south - point.west * point.west) * phase.real -
                         Real(2 * point.west * point.south) * phase.imag;
    const Functions f{twice * phase.real, sigma * once * phase.real, theta * once,
                      sigma * theta * s, theta2 * s};
    Real below = 2 * point.cosine;  // 2T₋₁
    Real here = 2;
    for (std::size_t order = 0; order < terms_.size(); ++order) {
      const Real weight = order == 0 ? Real(1) : here;
      for (std::size_t n = 0; n < f.size(); ++n) terms_[order][n] += weight * f[n];
      below = std::exchange(here, 2 * point.cosine * here - below);
    }
    const double speed = magnitude(point.south) + magnitude(point.west);
    const double weight = magnitude(point.weight);
    sizes_[0] += weight * absolute(rough(twice));
    sizes_[1] += weight * speed * absolute(rough(once));
    sizes_[2] += weight * speed * speed * absolute(rough(s));
  }

  const SampledKerrOrbit<Real>& orbit_;
  int l_;
  int m_;
  SpheroidalLanes<Real> spheroidal_;
  const std::vector<KerrPolarPoint<Real>>* points_ = nullptr;
  int reach_ = 0;
  std::size_t rows_ = 0;
  std::vector<Entry> table_;  // by point, and within it by row of the spheroidal matrix
  std::vector<Reals> coefficients_;
  std::vector<Functions> terms_;
  std::array<Doubles, 3> sizes_{};
  Doubles error_{};
};

}  // namespace chebwave::detail
