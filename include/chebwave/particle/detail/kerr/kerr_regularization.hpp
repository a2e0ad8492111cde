/// \file
/// The regularisation parameters of a Kerr geodesic, for modes in spherical harmonics.
#pragma once

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/kerr/hadamard_field.hpp"
#include "chebwave/particle/mode_sum_regularizer.hpp"

namespace chebwave::detail {

/// Φ, F_t, F_r, F_φ and F_θ.
template <class Value>
using KerrForce = std::array<Value, 5>;

/// Reads the parameters off the singular field on the sphere through the particle. The l-modes of
/// the chord's power h^(2n − 1) are the term of c_n times (−4)ⁿ ((2n − 1)!!)², so c_n is a mean
/// over bearings. Angular derivatives are taken as rotations, which commute with the projection on
/// l.
template <class Real>
class SphereExpansion {
  using Series = Taylor<Real, 2 * max_kerr_orders + 2>;  // in ρ = √(X² + Y²)

 public:
  SphereExpansion(const HadamardField<Real>& field, int lane, const LocalWorldline<Real>& event)
      : field_(field), lane_(lane), event_(event) {}

  [[nodiscard]] KerrForce<RegularizationParameters<Real>> parameters() const {
    const int orders = static_cast<int>(field_.amplitudes().size()) - 1;
    const int bearings = bearing_count(orders);
    KerrForce<Series> mean{};
    for (int j = 0; j < bearings; ++j) {
      const auto along = at_bearing(turn<Real>(Real(j) / (2 * bearings)));
      for (std::size_t c = 0; c < mean.size(); ++c) mean[c] = mean[c] + along[c] / Real(bearings);
    }

    KerrForce<RegularizationParameters<Real>> parameters;
    for (std::size_t c = 0; c < mean.size(); ++c) {
      std::vector<Real> by_chord(static_cast<std::size_t>(orders) + 1);
      for (int j = 0; j <= orders; ++j) {  // ρ^(2j − 1) = h^(2j − 1) (1 − h²/4)^(j − ½)
        Real term = mean[c][c == 0 ? 2 * j : 2 * j + 1];
        for (int n = j; n <= orders; ++n) {
          by_chord.data()[n] += term;
          term *= Real(2 * n - 4 * j + 1) / (8 * (n - j + 1));
        }
      }
      parameters[c].b = by_chord[0];
      Real factor = 1;
      for (int n = 1; n <= orders; ++n) {
        factor *= -4 * (2 * n - 1) * (2 * n - 1);
        parameters[c].c.push_back(factor * by_chord.data()[n]);
      }
    }
    add_jumps(parameters);
    return parameters;
  }

 private:
  /// A function along one bearing, and its derivatives by t and the offsets.
  struct Restricted {
    Series value;
    std::array<Series, 4> slopes;
  };

  /// Motion contracts the field, which brings its singular points nearer to the real bearings.
  [[nodiscard]] int bearing_count(int orders) const {
    const auto form = [&](int k) {
      return static_cast<double>(lane_of(*field_.distance().at(2, 2, k), lane_));
    };
    const double flattening = std::hypot(form(0) - form(2), form(1)) / (form(0) + form(2));
    const double strip = std::acosh(1 / flattening) / 2;
    return 2 * orders + 4 +
           static_cast<int>((4 * orders - std::log(epsilon<Real>())) / (2 * strip));
  }

  /// The value is divided by ρ^drop, and the slopes by ρ^(drop/2).
  [[nodiscard]] Restricted restricted(const LocalSeries<Real>& f, int drop,
                                      const std::array<Series, 2>& powers) const {
    constexpr int terms = 2 * max_kerr_orders + 2;
    const auto power = [&](std::size_t axis, int n) {
      return n < terms ? powers[axis][n]
                       : Real(powers[axis][terms - 1] * powers[axis][n - terms + 1]);
    };
    Restricted along;
    const auto add = [&](Series& sum, int n, const Real& value) {
      if (n >= 0 && n < terms) sum[n] += value;
    };
    for (int d = 0; d <= f.degree(); ++d) {
      for (int k = 0; k <= d; ++k) {
        const Real weight = power(0, d - k) * power(1, k);
        const Real value = lane_of(*f.at(d, d, k), lane_);
        add(along.value, d - drop, weight * value);
        if (k < d)
          add(along.slopes[2], d - 1 - drop / 2,
              (d - k) * value * power(0, d - k - 1) * power(1, k));
        if (k > 0)
          add(along.slopes[3], d - 1 - drop / 2, k * value * power(0, d - k) * power(1, k - 1));
        if (d == f.degree()) continue;
        add(along.slopes[0], d - drop / 2, weight * lane_of(f.at(d, d, k)[1], lane_));
        add(along.slopes[1], d - drop / 2, weight * lane_of(*f.at(d + 1, d, k), lane_));
      }
    }
    return along;
  }

  /// ρΦ, and ρ² times each derivative.
  [[nodiscard]] KerrForce<Series> at_bearing(const std::complex<Real>& bearing) const {
    const Series rho(0, 1);
    const std::array powers{Real(1) / Series(1, -bearing.real()),
                            Real(1) / Series(1, -bearing.imag())};
    const Restricted s = restricted(field_.distance(), 2, powers);
    const Series distance = rho * rho * s.value;
    Restricted sum;
    Series weighted;  // Σ (k − ½) U_k sᵏ
    for (int k = static_cast<int>(field_.amplitudes().size()) - 1; k >= 0; --k) {
      const Restricted u = restricted(field_.amplitudes().data()[k], 0, powers);
      sum.value = sum.value * distance + u.value;
      weighted = weighted * distance + u.value * Real(k - 0.5);
      for (std::size_t axis = 0; axis < 4; ++axis)
        sum.slopes[axis] = sum.slopes[axis] * distance + u.slopes[axis];
    }
    const Series over_root = Real(1) / sqrt(s.value);
    weighted = weighted / s.value;
    std::array<Series, 4> slopes;
    for (std::size_t axis = 0; axis < 4; ++axis)
      slopes[axis] = over_root * (rho * sum.slopes[axis] + s.slopes[axis] * weighted);
    for (std::size_t i = 0; i < 3; ++i)
      slopes[0] = slopes[0] - event_.position[i][1] * slopes[i + 1];
    const Series w = sqrt(Real(1) - rho * rho);
    return {over_root * sum.value, slopes[0], slopes[1], event_.sine * w * slopes[3],
            w * slopes[2]};
  }

  /// A is half of the jump across the sphere, which the source fixes.
  void add_jumps(KerrForce<RegularizationParameters<Real>>& parameters) const {
    const Real r = event_.position[0][0];
    const Real speed = event_.position[0][1];
    const Real ring = r * r + square(event_.a);
    const Real delta = ring - 2 * r;
    const Real stiffness =
        delta + square(speed) * (square<Real>(event_.a * event_.sine) - ring * ring / delta);
    parameters[2].a = -(r * r + square<Real>(event_.a * event_.z)) / (event_.time_flow * stiffness);
    parameters[1].a = -speed * parameters[2].a;
  }

  const HadamardField<Real>& field_;
  int lane_;
  const LocalWorldline<Real>& event_;
};

/// A, B and c_1 … c_orders at each event.
template <class Real>
std::vector<KerrForce<RegularizationParameters<Real>>> kerr_regularization(
    const std::vector<LocalWorldline<Real>>& events, int orders, int threads) {
  constexpr std::size_t count = lane_count<Real>;
  std::vector<KerrForce<RegularizationParameters<Real>>> parameters(events.size());
  parallel_for(
      static_cast<int>((events.size() + count - 1) / count), threads,
      [&](int task) {
        const std::size_t first = count * static_cast<std::size_t>(task);
        const auto some = std::span(events).subspan(first, std::min(count, events.size() - first));
        const HadamardField<Real> field(some, orders);
        for (std::size_t lane = 0; lane < some.size(); ++lane) {
          parameters[first + lane] =
              SphereExpansion<Real>(field, static_cast<int>(lane), some[lane]).parameters();
        }
      },
      [] {});
  return parameters;
}

}  // namespace chebwave::detail
