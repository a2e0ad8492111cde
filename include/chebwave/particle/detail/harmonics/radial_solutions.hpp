/// \file
/// R_in and R_up across an orbit's range of radii, for a batch of harmonics.
#pragma once

#include "chebwave/core/detail/turn.hpp"
#include "chebwave/kerr/detail/teukolsky.hpp"

namespace chebwave::detail {

/// What a batch needs of its radial solutions.
struct RadialNeeds {
  int l;
  double accuracy;
  /// Whether an amplitude at an end keeps its relative accuracy, however deep the barrier before
  /// it. Otherwise the domains there are few and wide, and it is good to ε of its value at the
  /// orbit.
  bool faint_ends;
  int least_l = l;  // if the lanes differ, `l` is the largest
};

/// Each solution is followed in the direction in which it grows: R_in out from the horizon, and
/// R_up in from infinity. Both are scaled to about 1 at periapsis.
template <class Real>
class RadialSolutions {
  using Complex = ComplexLanes<Real>;
  using Reals = Lanes<Real>;
  static constexpr int count = Complex::count;

 public:
  /// A solution's amplitude at its own end: R_in → A Δ^−s e^{−iκ} and R_up → A r^(−1−2s) e^{iκ}.
  struct End {
    Reals amplitude;
    Rough<Real> error;  // absolute
  };

  /// The solutions at a few places. Their number keeps all of it in the nearest cache.
  struct Stretch {
    static constexpr std::size_t capacity = 16;
    std::size_t size = 0;
    std::array<Complex, capacity> in, in_slope, up, up_slope;
  };

  /// The margin gives even a circle a domain.
  RadialSolutions(const Background<Real>& hole, double r_min, double r_max)
      : hole_(hole),
        outer_(hole.outer()),
        inner_(hole.inner()),
        half_gap_(magnitude(hole.gap()) / 2),
        low_(r_min * (1 - 1e-3)),
        high_(r_max * (1 + 1e-3)) {
    periapsis_.add(hole, Real(r_min));
  }

  void solve(const TeukolskyLanes<Real>& lanes, const RadialNeeds& needs) {
    lanes_ = lanes;
    const Widths widths(needs, absolute(rough(lanes.omega)));
    solve_in(widths, needs.accuracy);
    solve_up(widths, needs.accuracy);
    in_error_ = errors_of(in_);
    up_error_ = errors_of(up_);

    up_scale_ = exactly<Real>(1 / size_of(up_.end().value));
    infinity_ = {infinity_.amplitude * up_scale_, infinity_.error * rough(up_scale_)};
    const Stretch& at = evaluate<true>(periapsis_, 0);
    const Complex first = at.in[0] * at.up_slope[0];
    const Complex second = at.up[0] * at.in_slope[0];
    const Real& delta = periapsis_.factors[0].delta;
    over_wronskian_ = Real(hole_.spin == 0 ? Real(1 / delta) : delta) * inverse(first - second);
    wronskian_error_ =
        (in_error_ + up_error_) * (size_of(first) + size_of(second)) / size_of(first - second);
  }

  /// At as many places from `first` on as a Stretch holds. It is valid until the next call.
  template <bool Slopes>
  const Stretch& evaluate(const RadialPlaces<Real>& places, std::size_t first) {
    const std::size_t size = at_.size = std::min(Stretch::capacity, places.size() - first);
    const std::size_t slopes = Slopes ? size : 0;
    in_.evaluate({&places.heights[first], size}, {at_.in.data(), size},
                 {at_.in_slope.data(), slopes});
    up_.evaluate({&places.sigmas[first], size}, {at_.up.data(), size},
                 {at_.up_slope.data(), slopes});
    const Turn<Real>& unit = turn<Real>();
    const Real nu = -1 - 2 * hole_.spin;
    for (std::size_t j = 0; j < size; ++j) {
      const auto& place = places.factors[first + j];
      const Complex phase = unit(place.tortoise * lanes_.omega - place.twist * lanes_.m);
      const Complex in = place.in * conj(phase);
      const Complex up = Reals(place.up * up_scale_) * phase;
      if constexpr (Slopes) {
        const Reals k = place.tortoise_rate * lanes_.omega - place.twist_rate * lanes_.m;
        const Real& sigma = places.sigmas[first + j];
        at_.in_slope[j] = in * multiply_add(Complex(broadcast(place.in_log_slope), -k), at_.in[j],
                                            at_.in_slope[j]);
        at_.up_slope[j] = up * multiply_add(Complex(broadcast<Real>(nu * sigma), k), at_.up[j],
                                            Real(-sigma * sigma) * at_.up_slope[j]);
      }
      at_.in[j] = in * at_.in[j];
      at_.up[j] = up * at_.up[j];
    }
    return at_;
  }

  [[nodiscard]] const End& horizon() const { return horizon_; }
  [[nodiscard]] const End& infinity() const { return infinity_; }
  /// 1/W, for W = Δ^(s+1) (R_in R_up′ − R_up R_in′).
  [[nodiscard]] const Complex& over_wronskian() const { return over_wronskian_; }
  /// Of both solutions, across the orbit.
  [[nodiscard]] int domains() const { return in_.domains() + up_.domains(); }
  /// These three are relative.
  [[nodiscard]] const Rough<Real>& wronskian_error() const { return wronskian_error_; }
  [[nodiscard]] const Rough<Real>& in_error() const { return in_error_; }
  [[nodiscard]] const Rough<Real>& up_error() const { return up_error_; }

 private:
  /// How wide domains may be, in the depth S = acosh((r − 1)/√(1 − a²)). Below the barrier the
  /// solutions go as e^{±LS}. These choices only set the speed; the degrees follow the accuracy.
  struct Widths {
    /// The e-folds, or radians, that one domain away from the orbit may hold.
    static constexpr double wide_load = 30;
    /// The radians of the reflected wave e^{2iκ} in one domain of R_in.
    static constexpr double wave_load = 22;
    /// The next singular point is then at least a third of the width away.
    static constexpr double widest = 1.4;
    /// The depth is a square root at the horizon, so the first domain can be deeper.
    static constexpr double widest_first = 2.4;
    /// Across the orbit every sample pays for the degree, so domains are narrower.
    static constexpr double widest_across = 1;
    /// A domain loses as many e-folds at its small end as the solution grows across it.
    static constexpr double least_growth = 2.5;
    static constexpr double most_growth = 6.5;

    Widths(const RadialNeeds& needs, const Rough<Real>& frequencies)
        : big_l(needs.l + 0.5), omega(frequencies), fastest(largest(frequencies)) {
      const double efolds = -std::log(needs.accuracy);
      const double digits = -std::log(epsilon<Real>());
      const double growth = std::clamp(digits - efolds - 2, least_growth, most_growth);
      across = std::min(growth / big_l, widest_across);
      beyond = std::min((needs.faint_ends ? growth : wide_load) / big_l, widest);
      // On a domain that reaches infinity the series falls as exp(−3.3 (ωr)^⅓ N^⅔).
      far_zone = std::max(
          {1.0, efolds / 10, square(big_l) / (2 * wide_load), needs.faint_ends ? big_l : 0});
      // Below this ωr the waves are (e ωr/2l)^l of the field, and so lost in round-off.
      const int l = std::max(needs.least_l, 1);
      static_zone = needs.faint_ends ? 0 : 2 * l * std::exp(-1 - (digits + 3) / l);
    }

    double big_l;
    Rough<Real> omega;  // |ω|
    double fastest;
    double across;  // the orbit
    double beyond;
    double far_zone;  // the ωr from which one domain reaches infinity
    double static_zone;
  };

  [[nodiscard]] double depth(double r) const {
    return std::acosh(std::max(1.0, (r - 1) / half_gap_));
  }
  [[nodiscard]] double radius(double depth) const { return 1 + half_gap_ * std::cosh(depth); }
  [[nodiscard]] Reals height(double r) const { return broadcast<Real>(r - outer_); }
  [[nodiscard]] Reals sigma(double r) const { return broadcast<Real>(1 / (r - inner_)); }

  /// Calls reach(r) at the end of each domain between two radii; width(r) is the most from r on.
  template <class Width, class Reach>
  void divide(double from, double to, Width width, Reach reach) const {
    const double last = depth(to);
    for (double r = from, s = depth(from); r != to;) {
      const double domains = std::ceil(std::abs(last - s) / width(r));
      s += (last - s) / domains;
      reach(r = domains > 1 ? radius(s) : to);
    }
  }

  static Rough<Real> errors_of(const OdeSolution<Real>& solution) {
    // Without the margin for a single point: the sums over harmonics have their own.
    return rough(
        lanes_from<Real>([&](int lane) { return solution.error(lane) / ode_error_margin; }));
  }

  /// Brings a solution back to 1, and carries its end's amplitude along.
  static void rescale(OdeSolution<Real>& solution, End& end) {
    constexpr double margin = 3;  // for the round-off of a wide domain, which is the least sure
    const Rough<Real> error =
        end.error + margin * (rough(end.amplitude) + end.error) * errors_of(solution);
    const Reals factor = solution.rescale();
    end = {end.amplitude * factor, error * rough(factor)};
  }

  /// A spinning hole has waves near its horizon out to this depth, where K² falls below λΔ. The
  /// solution of the other direction has ever more of them, and only the domain at the horizon is
  /// free of it.
  [[nodiscard]] double dragged_depth() const {
    const auto a = static_cast<double>(hole_.a);
    if (a == 0) return 0;
    const Rough<Real> k = 2 * magnitude(outer_) * rough(lanes_.omega) - a * rough(lanes_.m);
    const Rough<Real> barrier = larger<Rough<Real>>(rough(lanes_.lambda), Rough<Real>{} + 1);
    return std::asinh(std::sqrt(-largest(-k * k / barrier)) / half_gap_);  // √Δ = half_gap · sinh S
  }

  void solve_in(const Widths& widths, double accuracy) {
    const auto ode = ingoing_equation(hole_, lanes_);
    const auto for_waves = [&](double r) {
      return std::log1p(Widths::wave_load / (2 * widths.fastest * r));
    };
    const double horizon = magnitude(outer_);
    horizon_ = {broadcast<Real>(1), Rough<Real>{}};
    inward_.set_tolerance(accuracy);
    inward_.start_regular(0);
    divide(
        horizon, low_,
        [&](double r) {
          const bool first = r == horizon && widths.beyond == Widths::widest;
          const double usual = first ? Widths::widest_first : widths.beyond;
          return std::min(std::max(usual, r == horizon ? dragged_depth() : 0), 2 * for_waves(r));
        },
        [&](double r) {
          inward_.step(ode, height(r));
          rescale(inward_, horizon_);
        });
    in_.set_tolerance(accuracy);
    in_.start(low_ - outer_, inward_.end(), largest(errors_of(inward_)));
    divide(
        low_, high_, [&](double r) { return std::min(widths.across, for_waves(r)); },
        [&](double r) { in_.step(ode, height(r)); });
  }

  void solve_up(const Widths& widths, double accuracy) {
    const auto ode = outgoing_equation(hole_, lanes_);
    infinity_ = {broadcast<Real>(1), Rough<Real>{}};
    up_.set_tolerance(accuracy);
    // Where waves are free, the domain that reaches infinity covers the orbit too. A march inward
    // would be unstable there for s < 0.
    double from = std::max(low_, std::max(widths.far_zone, widths.big_l) / -largest(-widths.omega));
    if (from > 0 && from < high_) {
      up_.start_regular(0);
      up_.step(ode, sigma(from));
    } else {
      from = high_;
      solve_far(ode, widths, accuracy);
      up_.start(1 / (high_ - inner_), far_.end(), largest(errors_of(far_)));
    }
    divide(
        from, low_, [&](double) { return widths.across; },
        [&](double r) { up_.step(ode, sigma(r)); });
  }

  /// From infinity to apoapsis. Each lane has edges of its own, so that one frequency near zero
  /// does not drag the others through a zone where they are stiff.
  template <class Ode>
  void solve_far(const Ode& ode, const Widths& widths, double accuracy) {
    std::array<double, count> spans{};  // ln(r_far/r_max)
    for (int lane = 0; lane < count; ++lane) {
      const double phase = lane_of(widths.omega, lane) * high_;
      if (phase > widths.static_zone && phase < widths.far_zone) {
        spans.data()[lane] = std::log(widths.far_zone / phase);
      }
    }
    // The first domain can take a little more, at a higher degree.
    const double longest = *std::max_element(spans.begin(), spans.end());
    const int domains = static_cast<int>(std::ceil(longest / widths.beyond - 0.25));
    const Reals ratio = lanes_from<Real>([&](int lane) {
      return domains > 0 ? std::exp(std::max(spans.data()[lane], 0.05) / domains) : 1;
    });
    const Reals last = sigma(high_);
    Reals edge = last;
    for (int d = 0; d < domains; ++d) edge = edge / ratio;
    far_.set_tolerance(accuracy);
    far_.start_regular(0);
    for (int d = domains; d >= 0; --d, edge = edge * ratio) {
      far_.step(ode, d == 0 ? last : edge);
      rescale(far_, infinity_);
    }
  }

  Background<Real> hole_;
  Real outer_;
  Real inner_;
  double half_gap_;
  double low_;
  double high_;
  RadialPlaces<Real> periapsis_;
  TeukolskyLanes<Real> lanes_{};
  OdeSolution<Real> inward_;  // R_in from the horizon to periapsis
  OdeSolution<Real> in_;
  OdeSolution<Real> far_;  // R_up from infinity to apoapsis
  OdeSolution<Real> up_;
  Reals up_scale_{};
  End horizon_{};
  End infinity_{};
  Complex over_wronskian_;
  Rough<Real> in_error_{};
  Rough<Real> up_error_{};
  Rough<Real> wronskian_error_{};
  Stretch at_;
};

}  // namespace chebwave::detail
