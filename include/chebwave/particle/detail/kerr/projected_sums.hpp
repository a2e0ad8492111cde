/// \file
/// Projects spheroidal harmonics on spherical ones, and sums them at points of a Kerr orbit.
#pragma once

#include "chebwave/particle/detail/kerr/kerr_regularization.hpp"
#include "chebwave/particle/detail/kerr/spherical_moments.hpp"
#include "chebwave/particle/detail/sums/error_budget.hpp"

namespace chebwave::detail {

/// The force is wanted at each pair of a radial and a polar point, on the way out and on the way
/// in.
template <class Real>
struct KerrForcePoints {
  KerrRadialPoints<Real> radial;
  std::vector<KerrPolarPoint<Real>> polar;
  RadialPlaces<Real> apsides;
};

/// One component of one l-mode at one point.
template <class Real>
struct SidedMode {
  Real mean{};  // of the two sides of the particle
  Real jump{};  // outside less inside
  double floor = 0;
  double variance = 0;
};

/// For one m, the sums over k and n of e^{−i(ωt − mφ)} Σ_j b_jl R_j(r₀).
template <class Real>
class ProjectedSums {
  using Complex = ComplexLanes<Real>;
  using Doubles = Rough<Real>;
  static constexpr int count = Complex::count;
  /// The real and imaginary parts of R and R′, for the mean and for the jump.
  static constexpr std::size_t parts = 8;
  /// Harmonics are solved to the accuracy, but the errors that all of them share are far smaller.
  static constexpr double shared_error = 0.02;
  /// The noise of a term is a bound. Its standard deviation is below this share of it.
  static constexpr double usual_noise = 0.5;

 public:
  ProjectedSums(const KerrForcePoints<Real>& points, int lmax, int m, double fastest_turn)
      : points_(points),
        lmax_(lmax),
        m_(m),
        fastest_turn_(fastest_turn),
        degrees_(static_cast<std::size_t>(lmax - m) / 2 + 1),
        radii_(points.radial.motion.size()),
        harmonic_(radii_ * degrees_),
        sums_(radii_ * 2 * points.polar.size() * 2 * degrees_),
        errors_(radii_ * 2 * degrees_) {}

  void begin_harmonic(int parity) {
    parity_ = static_cast<std::size_t>(parity);
    std::fill(harmonic_.begin(), harmonic_.end(), Projected{});
  }

  /// Returns how much of each lane's harmonic falls on the l that are kept.
  Doubles begin_batch(const SpheroidalLanes<Real>& spheroidal) {
    shares_.clear();
    std::array<double, count> reach{};
    for (int i = -spheroidal.width(); i <= spheroidal.width(); ++i) {
      const Lanes<Real> b = spheroidal.coefficient(i);
      for (int lane = 0; lane < count; ++lane) {
        const int l = spheroidal.degree(lane) + 2 * i;
        if (l < m_ || l > lmax_) continue;
        shares_.push_back({static_cast<std::size_t>(lane), static_cast<std::size_t>(l - m_) / 2,
                           lane_of(b, lane)});
        reach.data()[lane] += magnitude(lane_of(b, lane));
      }
    }
    return rough(lanes_from<Real>([&](int lane) { return reach.data()[lane]; }));
  }

  /// R and R′ of the batch at one radius, for the mean and the jump. `size` and `noise` are in
  /// units of R.
  void add(std::size_t radius, const std::array<Complex, parts / 2>& values, const Doubles& size,
           const Doubles& noise, double accuracy) {
    std::array<Projected, count> lanes;
    for (int lane = 0; lane < count; ++lane) {
      Projected& one = lanes.data()[lane];
      for (std::size_t part = 0; part < parts / 2; ++part) {
        one.values[part] = lane_of(values[part].real, lane);
        one.values[part + parts / 2] = lane_of(values[part].imag, lane);
      }
      one.size = lane_of(size, lane);
      one.noise = lane_of(noise, lane);
    }
    for (const auto& [lane, degree, b] : shares_) {
      Projected& sum = harmonic_[radius * degrees_ + degree];
      for (std::size_t part = 0; part < parts; ++part)
        sum.values[part] += b * lanes[lane].values[part];
      sum.size += magnitude(b) * lanes[lane].size;
      sum.shared += shared_error * accuracy * magnitude(b) * lanes[lane].size;
      sum.noise += magnitude(b) * lanes[lane].noise;
    }
  }

  /// `copies` is 2 if it stands for its mirror image too.
  void end_harmonic(const HarmonicBatch<Real>& batch, int copies) {
    const Turn<Real>& unit = turn<Real>();
    const Real omega = lane_of(batch.lanes.omega, 0);
    polar_phases_.clear();
    for (const auto& point : points_.polar)
      polar_phases_.push_back(Real(copies) * conj(unit(point.phase(batch))));
    for (std::size_t i = 0; i < radii_; ++i) {
      const Projected* from = &harmonic_[i * degrees_];
      const Complex radial = unit(points_.radial.motion[i].phase(batch));
      for (const bool inward : {false, true}) {
        for (std::size_t q = 0; q < polar_phases_.size(); ++q) {
          const std::complex<Real> phase = (polar_phases_[q] * (inward ? radial : conj(radial)))[0];
          accumulate(from, phase.real(), phase.imag(), omega,
                     &sums_[start_of(i, inward, q) + parity_ * degrees_]);
        }
      }
      for (std::size_t l = 0; l < degrees_; ++l) {
        Errors& errors = errors_[(2 * i + parity_) * degrees_ + l];
        errors.shared += copies * from[l].shared;
        errors.variance += square(copies * usual_noise * from[l].noise);
      }
    }
  }

  /// Counts that many harmonics like the last as left out. Spectra are cut independently of each
  /// other; what their errors have in common shows in the jump.
  void omit(int run) {
    for (std::size_t i = 0; i < radii_; ++i) {
      for (std::size_t l = 0; l < degrees_; ++l) {
        const Projected& last = harmonic_[i * degrees_ + l];
        errors_[(2 * i + parity_) * degrees_ + l].variance +=
            square(4 * run * std::max(0.0, last.size - 4 * last.noise));
      }
    }
  }

  /// Adds this m to the modes, by l, of one point.
  void add_to(std::vector<KerrForce<SidedMode<Real>>>& modes, std::size_t radius, bool inward,
              std::size_t q) const {
    using std::sqrt;
    // ∂θ is half the difference of the neighbouring spin weights.
    std::vector<std::array<Real, 2>> y(static_cast<std::size_t>(lmax_) + 1);
    for (const int spin : {-1, 0, 1}) {
      SphericalLadder<Real>(spin, m_, lmax_)
          .evaluate(std::span(&points_.polar[q], 1), 0, lmax_,
                    [&](int l, std::size_t, const Real& value) {
                      y.data()[l][spin == 0 ? 0 : 1] +=
                          spin == 0 ? value : Real(-spin * sqrt(Real(l * (l + 1))) / 2 * value);
                    });
    }
    const double length = std::sqrt(magnitude(points_.radial.places.factors[radius].delta));
    for (int l = m_; l <= lmax_; ++l) {
      const auto above = static_cast<std::size_t>(l - m_);
      const std::size_t index = above % 2 * degrees_ + above / 2;
      const Sums& sums = sums_[start_of(radius, inward, q) + index];
      const Errors& errors = errors_[2 * radius * degrees_ + index];
      const auto& [value, slope] = y.data()[l];
      const double size = magnitude(value);
      const KerrForce<double> units{size, size * (l + 0.5) * fastest_turn_,
                                    size * (l + 0.5) / length, size * m_, magnitude(slope)};
      for (const std::size_t side : {0U, 2U}) {
        const KerrForce<Real> force{value * sums.real[side], value * sums.timed[side],
                                    value * sums.real[side + 1], -m_ * value * sums.imag[side],
                                    slope * sums.real[side]};
        for (std::size_t c = 0; c < force.size(); ++c)
          (side == 0 ? modes.data()[l][c].mean : modes.data()[l][c].jump) += force[c];
      }
      for (std::size_t c = 0; c < units.size(); ++c) {
        modes.data()[l][c].floor += units[c] * errors.shared;
        modes.data()[l][c].variance += square(units[c]) * errors.variance;
      }
    }
  }

 private:
  struct Projected {
    std::array<Real, parts> values{};
    double size = 0;
    double noise = 0;
    double shared = 0;
  };
  struct Share {
    std::size_t lane;
    std::size_t degree;
    Real b;
  };
  /// Of the four values times the phase. ∂t is −iω and ∂φ is im, so both take the imaginary part.
  struct Sums {
    std::array<Real, parts / 2> real{};
    std::array<Real, parts / 2> imag{};
    std::array<Real, parts / 2> timed{};
  };
  struct Errors {
    double shared = 0;
    double variance = 0;
  };

  [[nodiscard]] std::size_t start_of(std::size_t radius, bool inward, std::size_t q) const {
    return ((2 * radius + (inward ? 1 : 0)) * points_.polar.size() + q) * 2 * degrees_;
  }

  void accumulate(const Projected* __restrict from, const Real cosine, const Real sine,
                  const Real omega, Sums* __restrict to) const {
    for (std::size_t l = 0; l < degrees_; ++l) {
      for (std::size_t part = 0; part < parts / 2; ++part) {
        const Real& real = from[l].values[part];
        const Real& imag = from[l].values[part + parts / 2];
        const Real turned = real * sine + imag * cosine;
        to[l].real[part] += real * cosine - imag * sine;
        to[l].imag[part] += turned;
        to[l].timed[part] += omega * turned;
      }
    }
  }

  const KerrForcePoints<Real>& points_;
  int lmax_;
  int m_;
  double fastest_turn_;
  std::size_t degrees_;  // of one parity
  std::size_t radii_;
  std::size_t parity_ = 0;
  std::vector<Share> shares_;
  std::vector<Complex> polar_phases_;
  std::vector<Projected> harmonic_;  // by radius and degree
  std::vector<Sums> sums_;           // by radius, way, polar point, parity and degree
  std::vector<Errors> errors_;       // by radius, parity and degree
};

}  // namespace chebwave::detail
