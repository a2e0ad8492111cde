/// \file
/// The singular field of a charge in Kerr, as power series that solve the wave equation.
#pragma once

#include <span>

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/particle/detail/kerr/local_series.hpp"
#include "chebwave/particle/detail/kerr/local_worldline.hpp"

namespace chebwave::detail {

/// Φ = Σ U_k s^(k − ½), where s is the squared distance from the worldline and U₀ = 1 on it:
///   ∇s·∇s = 4s,        2∇s·∇U_k + (□s + 4k − 6) U_k + □U_{k−1}/(k − ½) = 0.
/// The terms of the order d in the offsets from the worldline enter these with the factors 4d − 4
/// and 4d + 4k, so each follows from lower ones. The offsets are those of (r, X, Y) in
/// LocalWorldline.
template <class Real>
class HadamardField {
  using Series = LocalSeries<Real>;
  using Vector = std::vector<Series>;  // by t and the three offsets

 public:
  /// To the degree that c_orders needs. Each lane takes an event; further lanes repeat the last.
  HadamardField(std::span<const LocalWorldline<Real>> events, int orders)
      : distance_(2 * orders + 3) {
    expand_metric(events, 2 * orders + 1);
    const Vector normal = solve_distance();
    const Series focusing = divergence(normal, 2 * orders + 1);
    for (int k = 0; k <= orders; ++k) solve_amplitude(k, 2 * (orders - k) + 1, normal, focusing);
  }

  /// s.
  [[nodiscard]] const Series& distance() const { return distance_; }
  /// The U_k.
  [[nodiscard]] const Vector& amplitudes() const { return amplitudes_; }

 private:
  [[nodiscard]] const Series& metric(int a, int b) const {
    return metric_.data()[std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b)];
  }

  /// With K = ∂φ and the metric γ of the unit sphere, √−g = Σ/W and
  ///   Σ g^{ab} ∂a ∂b = Δ ∂r² + γ + (a² sin²θ − (r² + a²)²/Δ) ∂t² − (4ar ∂t K + a² K²)/Δ.
  void expand_metric(std::span<const LocalWorldline<Real>> events, int degree) {
    const auto lanes = [&](auto value) {
      return lanes_from<Real>([&](int lane) {
        return value(events[std::min(static_cast<std::size_t>(lane), events.size() - 1)]);
      });
    };
    Vector x(3, Series(degree));
    Vector velocity(3, Series(degree));
    for (int i = 0; i < 3; ++i) {
      for (int n = 0; n <= degree; ++n) {
        x.data()[i].edit(0, 0, 0)[n] =
            lanes([&](const auto& event) { return event.position.data()[i][n]; });
        velocity.data()[i].edit(0, 0, 0)[n] =
            lanes([&](const auto& event) { return (n + 1) * event.position.data()[i][n + 1]; });
      }
      x.data()[i].edit(1, std::min(i, 1), i / 2)[0] = broadcast(Real(1));
    }
    Series z0(degree);
    Series sine0(degree);
    *z0.edit(0, 0, 0) = lanes([](const auto& event) { return event.z; });
    *sine0.edit(0, 0, 0) = lanes([](const auto& event) { return event.sine; });

    const Real a = events[0].a;
    const Series& r = x[0];
    const Series w2 = Real(-1) * (x[1] * x[1] + x[2] * x[2]) + Real(1);
    const Series over_w = w2.inverse(2);
    const Series w = w2 * over_w;
    const Series z = z0 * w - sine0 * x[1];
    const Series oblate = a * a * (z * z);
    const Series ring = r * r + a * a;
    const Series delta = ring - Real(2) * r;
    const Series over_delta = delta.inverse();
    const Series sigma = r * r + oblate;
    const Series over_sigma = sigma.inverse();
    const Vector killing{Real(-1) * z0 * x[2], z0 * x[1] + sine0 * w};
    const Vector dragged{a * over_delta * killing[0], a * over_delta * killing[1]};
    const auto angular = [&](std::size_t i, std::size_t j) {
      return Real(-1) * (x[i + 1] * x[j + 1] + a * dragged[i] * killing[j]) + Real(i == j ? 1 : 0);
    };
    const Series none(degree);
    metric_ = {Real(-1) * (oblate + ring * ring * over_delta) + a * a,
               none,
               delta,
               Real(-2) * r * dragged[0],
               none,
               angular(0, 0),
               Real(-2) * r * dragged[1],
               none,
               angular(0, 1),
               angular(1, 1)};
    for (Series& component : metric_) component = component * over_sigma;

    // At fixed offsets, ∂t gains the velocity.
    Vector mixed;
    for (int i = 1; i <= 3; ++i)
      mixed.push_back(metric(0, i) - velocity.data()[i - 1] * metric(0, 0));
    for (int i = 1; i <= 3; ++i) {
      for (int j = 1; j <= i; ++j) {
        metric_.data()[i * (i + 1) / 2 + j].add(
            -1,
            velocity.data()[i - 1] * metric(0, j) + velocity.data()[j - 1] * mixed.data()[i - 1]);
      }
    }
    for (int i = 1; i <= 3; ++i) metric_.data()[i * (i + 1) / 2] = mixed.data()[i - 1];

    const Series volume = sigma * over_w;
    const Series over_volume = w * over_sigma;
    for (int axis = 0; axis < 4; ++axis)
      volume_slopes_.push_back(volume.derivative(axis) * over_volume);
  }

  static Vector gradient(const Series& f) {
    return {f.derivative(0), f.derivative(1), f.derivative(2), f.derivative(3)};
  }

  /// Sets the terms of the order d of g^{ab} times a gradient.
  void raise(const Vector& lower, int d, Vector& upper) const {
    for (int a = 0; a < 4; ++a) {
      upper.data()[a].clear(d);
      for (int b = 0; b < 4; ++b) upper.data()[a].add_product(metric(a, b), lower.data()[b], d);
    }
  }

  [[nodiscard]] Series divergence(const Vector& field, int degree) const {
    Series sum(degree);
    for (int axis = 0; axis < 4; ++axis) {
      sum.add(1, field.data()[axis].derivative(axis));
      sum.add_product(volume_slopes_.data()[axis], field.data()[axis]);
    }
    return sum;
  }

  /// Returns ∇s. On the worldline s starts as the inverse of the metric's spatial block.
  Vector solve_distance() {
    const int degree = distance_.degree();
    const auto on_worldline = [&](int i, int j) {
      Series part(degree - 2);
      part.add(1, metric(1 + i % 3, 1 + j % 3), 0);
      return part;
    };
    const auto cofactor = [&](int i, int j) {
      return on_worldline(i + 1, j + 1) * on_worldline(i + 2, j + 2) -
             on_worldline(i + 1, j + 2) * on_worldline(i + 2, j + 1);
    };
    Series determinant(degree - 2);
    for (int j = 0; j < 3; ++j) determinant.add_product(on_worldline(0, j), cofactor(0, j));
    const Series over_determinant = determinant.inverse();
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        const Series part = cofactor(i, j) * over_determinant;
        auto* term = distance_.edit(2, std::min(i, 1) + std::min(j, 1), i / 2 + j / 2);
        for (int n = 0; n <= degree - 2; ++n) term[n] += part.at(0, 0, 0)[n];
      }
    }

    Vector upper(4, Series(degree - 1));
    Vector lower = gradient(distance_);
    raise(lower, 1, upper);
    Series excess(degree);
    for (int d = 3; d <= degree; ++d) {
      allow_interruption();
      raise(lower, d - 1, upper);
      for (std::size_t axis = 0; axis < 4; ++axis) excess.add_product(upper[axis], lower[axis], d);
      distance_.add(Real(-1) / (4 * d - 4), excess, d);
      lower = gradient(distance_);
      raise(lower, d - 1, upper);
    }
    return upper;
  }

  void solve_amplitude(int k, int degree, const Vector& normal, const Series& focusing) {
    Series u(degree, k == 0 ? 1 : 0);
    Series excess(degree);
    if (k > 0) {
      const Vector lower = gradient(amplitudes_.back());
      Vector upper(4, Series(degree + 1));
      for (int d = 0; d <= degree + 1; ++d) raise(lower, d, upper);
      excess.add(Real(2) / (2 * k - 1), divergence(upper, degree));
    }
    for (int d = k == 0 ? 1 : 0; d <= degree; ++d) {
      allow_interruption();
      const Vector lower = gradient(Real(2) * u);
      for (std::size_t axis = 0; axis < 4; ++axis) excess.add_product(normal[axis], lower[axis], d);
      excess.add_product(focusing, u, d);
      u.add(Real(-1) / (4 * (d + k)), excess, d);
    }
    amplitudes_.push_back(std::move(u));
  }

  Vector metric_;         // g^{ab}, by rows of its lower triangle
  Vector volume_slopes_;  // ∂a ln √−g
  Series distance_;
  Vector amplitudes_;
};

}  // namespace chebwave::detail
