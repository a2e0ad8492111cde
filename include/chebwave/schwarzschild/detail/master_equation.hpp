/// \file
/// The master equations on slices that reach the horizon and null infinity.
#pragma once

#include <memory>

#include "chebwave/hyperbolic/first_order_system.hpp"
#include "chebwave/schwarzschild/detail/slicing.hpp"
#include "chebwave/schwarzschild/detail/static_field.hpp"
#include "chebwave/schwarzschild/detail/track.hpp"

namespace chebwave::detail {

template <class Real>
using MasterGrid = MultiDomainGrid<ChebyshevDomain<dynamic, Real, MatrixDerivative>>;

/// Evolves ψ along outgoing rays and W = r² (∂t + ∂r*) ψ along ingoing ones. On each ray,
///   dψ = W/(2r²) dV,     dW = (r²V/f ψ + 2W/r) dr.
/// There is no constraint, and no ray enters at null infinity or at the horizon. Where the inner
/// end is lifted off the horizon, the field there is taken to change slowly. The state holds W/r_p,
/// which keeps its size as the particle moves out.
template <class Real>
class MasterEquation {
 public:
  static constexpr int fields = 2;
  static constexpr int psi = 0;
  static constexpr int w = 1;

  MasterEquation(const Potential& potential, Slicing slicing,
                 std::shared_ptr<const Track<Real>> track)
      : potential_(potential),
        static_field_(potential),
        slicing_(std::move(slicing)),
        track_(std::move(track)) {}

  [[nodiscard]] const Slicing& slicing() const { return slicing_; }
  [[nodiscard]] const Track<Real>& track() const { return *track_; }
  [[nodiscard]] const StaticField<Real>& static_field() const { return static_field_; }
  [[nodiscard]] Slice<Real> slice(const Real& time) const {
    return {slicing_, track_->template at<3>(time)};
  }

  /// A function of the place s, from 0 to 1 across a domain.
  struct Line {
    Real left;
    Real rise;
    [[gnu::always_inline]] Real operator()(const Real& s) const { return left + rise * s; }
  };

  /// One domain, in a form that serves both sides of the particle: r = ρ/z, and
  ///   ds = (f A/2 − B)/(C + f D) dσ on an outgoing ray,    ds = −(A z² + E z)/H dσ on an ingoing
  ///   one,
  /// with H = z² ∂V/∂s = H₀ + H₁ z − 2D z² and dr = G/H dσ.
  struct Chart {
    Line rho, z, a, b, g;
    Real c, d, e, h0, h1;
  };

  struct Moment {
    std::array<Chart, Slicing::max_domains> charts;
    Real entering;          // f A/2 − B at the inner end, if the outgoing ray enters there
    SlowSlope<Real> slope;  // which is then taken for granted
    Real scale;             // r_p
    Real over_scale;
    Real growth;  // d ln r_p/dσ
  };

  struct Coefficients {
    Real outward;  // ds/dσ of the rays
    Real inward;
    Real psi_from_psi;
    Real psi_from_w;
    Real w_from_psi;
    Real w_from_w;
  };

  [[nodiscard]] Moment moment(const Real& time) const {
    const Slice<Real> now = slice(time);
    Moment moment;
    for (int d = 0; d < now.inner; ++d) moment.charts.data()[d] = inside(now, d);
    for (int d = now.inner; d < now.size; ++d) moment.charts.data()[d] = outside(now, d);
    const Chart& first = moment.charts[0];
    const Real end = first.rho.left / first.z.left;
    moment.entering = std::max<Real>(0, metric_factor(end) * first.a.left / 2 - first.b.left);
    // An end that sinks through the horizon would make a high l stiff, and the barrier hides it.
    const Real nearest = slicing_.floor < 2 && potential_.l > 4 ? 3 : 2.000001;
    moment.slope =
        moment.entering > 0 ? static_field_.slow_slope(std::max(end, nearest)) : SlowSlope<Real>{};
    moment.scale = now.r[0];
    moment.over_scale = 1 / now.r[0];
    moment.growth = now.r[1] * moment.over_scale;
    return moment;
  }

  /// It has no branches, so that it vectorises.
  [[nodiscard, gnu::always_inline]] Coefficients coefficients(const Place<Real>& place,
                                                              const Moment& now) const {
    using std::abs;
    const Chart& chart = now.charts.data()[place.domain];
    const Real s = place.x - place.domain;
    const Real z = chart.z(s);
    const Real over_rho = 1 / chart.rho(s);
    const Real u = z * over_rho;
    const Real f = 1 - 2 * u;
    const Real a = chart.a(s);
    const Real inward_of_end = 1 - 0x1p30 * place.x;  // negative at all other nodes
    const Real entering = (inward_of_end + abs(inward_of_end)) / 2 * now.entering;
    const Real outward = (f * a / 2 - chart.b(s) - entering) / (chart.c + f * chart.d);
    const Real q = (a * z + chart.e) * z;
    const Real h = chart.h0 + (chart.h1 - 2 * chart.d * z) * z;
    const Real over_h = 1 / h;
    const Real fall = chart.g(s) * over_h;
    return {outward,
            -q * over_h,
            -entering * now.slope.from_psi,
            ((q + h * outward) * over_rho * over_rho / 2 - entering * now.slope.from_w) * now.scale,
            fall * potential_.reduced(u) * now.over_scale,
            2 * fall * u - now.growth};
  }

  static Fields<2, Real> speeds(const Coefficients& c) { return {c.outward, c.inward}; }

  static Fields<2, Real> source(const Coefficients& c, const Fields<2, Real>& u) {
    return {c.psi_from_psi * u[psi] + c.psi_from_w * u[w],
            c.w_from_psi * u[psi] + c.w_from_w * u[w]};
  }

  /// The system, with the particle's jumps if it is given any.
  template <class... Source>
  [[nodiscard]] auto system(const Source&... jumps) const {
    const int size = slicing_.size();
    const MasterGrid<Real> grid(ChebyshevDomain<dynamic, Real, MatrixDerivative>(slicing_.degree),
                                equal_edges(Real(0), Real(size), size));
    return FirstOrderHyperbolicSystem(*this, grid, PenaltyInterface{Jump{slicing_.inner, jumps}...},
                                      Outgoing{});
  }

 private:
  static Chart inside(const Slice<Real>& now, int d) {
    const auto& left = now.edges.data()[d];
    const auto width = now.edges.data()[d + 1] - left;
    const Real clock = now.advanced_at(d)[1];
    const Line a{clock, now.advanced_at(d + 1)[1] - clock};
    const Real& tilt = now.tilt[0];
    return {{left[0], width[0]},
            {1, 0},
            a,
            {left[1], width[1]},
            {width[0] * (tilt * left[1] - a.left), width[0] * (tilt * width[1] - a.rise)},
            width[0],
            -tilt * width[0] / 2,
            0,
            0,
            0};
  }

  [[nodiscard]] Chart outside(const Slice<Real>& now, int d) const {
    const Real z = slicing_.outer.data()[d - now.inner];
    const Real fall = z - slicing_.outer.data()[d - now.inner + 1];
    const auto rise = now.delay(d + 1) - now.delay(d);
    const Real& r = now.r[0];
    const Real& r_dot = now.r[1];
    const Line a{now.advanced[1] - 2 * r_dot - now.delay(d)[1], -rise[1]};
    return {{r, 0},
            {z, -fall},
            a,
            {2 * r_dot / r, 0},
            {r_dot * (4 * fall - rise[0] * z) - r * fall * a.left,
             fall * (r_dot * rise[0] - r * a.rise)},
            4 * fall / r,
            rise[0] / 2,
            2 * r_dot,
            2 * r * fall,
            4 * fall};
  }

  Potential potential_;
  StaticField<Real> static_field_;
  Slicing slicing_;
  std::shared_ptr<const Track<Real>> track_;
};

template <class Real>
using MasterSystem = FirstOrderHyperbolicSystem<MasterEquation<Real>, MasterGrid<Real>>;

/// An evolution starts from zero, but the monopole's W at null infinity never changes, and so must
/// start right. Far away, the mean field is that of the mean charge ⟨1/u^t⟩:
/// ψ = √(4π) charge (1 + 1/r + …). W rises to that over the last `domains`. What lies at r stands
/// in for the missing past only from t = 2r on.
template <class Real>
void start_monopole(const MasterSystem<Real>& system, Array<Real>& u, const Real& charge,
                    const Real& time, int domains = 1) {
  using std::sqrt;
  const Real far = -sqrt(4 * pi<Real>()) * charge / system.equation().slice(time).r[0];
  const double* z = &system.equation().slicing().outer.back() - domains;
  const double first = *z;
  for (int d = system.grid().size() - domains; d < system.grid().size(); ++d, ++z) {
    const auto& nodes = system.grid().domain(d).nodes();
    for (int i = 0; i < nodes.size(); ++i) {
      const Real rise = 1 - z[0] / first + (z[0] - z[1]) / first * (1 + nodes[i]) / 2;
      u(system.row(MasterEquation<Real>::w, d, i), 0) = far * square(square(rise));
    }
  }
}

/// The monopole of a circle is static: ψ = −√π charge r ln f, with f held at f_p inside.
template <class Real>
void start_static(const MasterSystem<Real>& system, Array<Real>& u, const Real& charge) {
  using std::log1p, std::sqrt;
  const Slice<Real> slice = system.equation().slice(0);
  const Real far = sqrt(4 * pi<Real>()) * charge;
  for (int d = 0; d < slice.size; ++d) {
    const auto& nodes = system.grid().domain(d).nodes();
    for (int i = 0; i < nodes.size(); ++i) {
      const Real r = slice.radius(system.equation().slicing(), d, (1 + nodes[i]) / 2);
      const bool outside = d >= slice.inner;
      const Real psi =
          is_finite(r) ? Real(-far * r * log1p(-2 / (outside ? r : slice.r[0])) / 2) : far;
      const Real w =
          is_finite(r) ? Real((r - 2) * psi - (outside ? Real(far * r) : Real(0))) : Real(-far);
      u(system.row(MasterEquation<Real>::psi, d, i), 0) = psi;
      u(system.row(MasterEquation<Real>::w, d, i), 0) = w / slice.r[0];
    }
  }
}

}  // namespace chebwave::detail
