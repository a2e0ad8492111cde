/// \file
/// Integrates the force of one l into the shifts of the scattering angle.
#pragma once

#include "chebwave/core/detail/parallel.hpp"
#include "chebwave/particle/detail/passage/far_legs.hpp"
#include "chebwave/particle/detail/passage/passage.hpp"
#include "chebwave/particle/regularization.hpp"
#include "chebwave/schwarzschild/detail/deflection.hpp"

namespace chebwave::detail {

/// One l of the two parts of the angle.
struct AngleShifts {
  double conservative = 0;  // less B, like a mode of the force
  double dissipative = 0;
  double size = 0;  // of what cancels in them
};

/// Gauss panels, symmetric about periapsis, that all l share. Each l takes those out to a radius of
/// its own. Beyond it the mode is its singular series, plus the rest extrapolated.
class AngleRule {
  static constexpr unsigned panel_nodes = 12;
  static constexpr std::size_t fitted_panels = 2;
  static constexpr std::size_t fewest_panels = fitted_panels + 1;
  using Parameters = Force<RegularizationParameters<>>;

 public:
  /// With this many c_n, and panels out to the radius `furthest`.
  AngleRule(std::shared_ptr<const UnboundMotion> motion, int orders, double furthest, int threads)
      : motion_(std::move(motion)), deflection_(motion_->shape()) {
    while (ends_.size() <= fewest_panels || motion_->radius(ends_.back()) < furthest) {
      const auto at = motion_->track().at<2>(ends_.back());
      // A panel turns by a radian, or multiplies the radius by e.
      const double width = 1 / std::hypot(at.r[1] / at.r[0], at.phi[1]);
      gauss_nodes<panel_nodes>(ends_.back(), ends_.back() + width, [&](double time, double weight) {
        nodes_.push_back({time, weight});
      });
      ends_.push_back(ends_.back() + width);
    }
    parallel_for(
        static_cast<int>(nodes_.size()), threads,
        [&](int k) { regularize(nodes_.data()[k], orders); }, [] {});
    const std::vector<double> beyond = far_weights(ends_.size() - 1);
    series_.c.assign(static_cast<std::size_t>(orders), 0);
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      for (std::size_t n = 0; n < series_.c.size(); ++n)
        series_.c[n] += (nodes_[k].weight + beyond[k]) * nodes_[k].singular[n + 1];
    }
  }

  [[nodiscard]] const Deflection& deflection() const { return deflection_; }
  /// The c_n of the conservative part.
  [[nodiscard]] const RegularizationParameters<>& series() const { return series_; }

  /// How many panels reach a radius, if any do.
  [[nodiscard]] std::size_t panels_to(double r) const {
    std::size_t count = fewest_panels;
    while (count + 1 < ends_.size() && motion_->radius(ends_[count]) < r) ++count;
    return count;
  }
  [[nodiscard]] Interval span(std::size_t panels) const { return {-ends_[panels], ends_[panels]}; }

  [[nodiscard]] AngleShifts shifts(const History<6>& history, int l, std::size_t panels) const {
    AngleShifts sum;
    std::array readers{History<6>::Reader(history), History<6>::Reader(history)};
    const auto add_mode = [&](double time, double weight) {
      const Force<> after = force_at(readers[0], l, time);
      const Force<> before = force_at(readers[1], l, -time);
      const auto [even, odd] = weights_at(time);
      for (std::size_t c = 0; c < 3; ++c) {
        const double retarded = after.*Force<>::components[c + 1];
        const double advanced = mirror[c] * before.*Force<>::components[c + 1];
        sum.conservative += weight * even[c] * (retarded + advanced) / 2;
        sum.dissipative += weight * odd[c] * (retarded - advanced) / 2;
      }
    };
    // The hole's ringing overtakes the particle, so a mode needs more nodes than its singular part.
    for (std::size_t p = 0; p < panels; ++p) {
      const std::ptrdiff_t parts = 1 + history.samples_in(ends_[p], ends_[p + 1]) / panel_nodes;
      const auto edge = [&](std::ptrdiff_t k) {
        return std::lerp(ends_[p], ends_[p + 1],
                         static_cast<double>(k) / static_cast<double>(parts));
      };
      for (std::ptrdiff_t k = 0; k < parts; ++k)
        gauss_nodes<panel_nodes>(edge(k), edge(k + 1), add_mode);
    }

    const std::vector<double> beyond = far_weights(panels);
    const int orders = useful_orders(l, nodes_[beyond.size() - 1]);
    for (int n = 1; n <= orders; ++n)
      sum.conservative += series_.c.data()[n - 1] * tail_term<double>(n, l);
    for (std::size_t k = 0; k < beyond.size(); ++k) {
      const Node& node = nodes_[k];
      if (beyond[k] != 0) add_mode(node.time, beyond[k]);
      double singular = node.singular[0];
      for (int n = 1; n <= orders; ++n)
        singular += node.singular.data()[n] * tail_term<double>(n, l);
      sum.conservative -= (node.weight + beyond[k]) * singular;
      sum.size += std::abs((node.weight + beyond[k]) * singular);
    }
    return sum;
  }

 private:
  /// The signs of F_t, F_r and F_φ under t → −t.
  static constexpr std::array<double, 3> mirror{-1, 1, -1};

  /// At a positive time, for it and its mirror image.
  struct Node {
    double time;
    double weight;
    std::vector<double> singular{};  // what B and the c_n add to the angle
  };

  /// The weights of the conservative force at ±time, and those of the dissipative force.
  [[nodiscard]] std::array<std::array<double, 3>, 2> weights_at(double time) const {
    const auto outgoing = deflection_.weights(motion_->track().at<2>(time));
    const auto incoming = deflection_.weights(motion_->track().at<2>(-time));
    std::array<std::array<double, 3>, 2> both{};
    for (std::size_t c = 0; c < 3; ++c) {
      both[0][c] = outgoing[c] + mirror[c] * incoming[c];
      both[1][c] = outgoing[c] - mirror[c] * incoming[c];
    }
    return both;
  }

  void regularize(Node& node, int orders) const {
    const auto weights = weights_at(node.time)[0];
    const Parameters all = regularization(Kinematics(motion_->series_at(node.time)), orders, false);
    node.singular.assign(static_cast<std::size_t>(orders) + 1, 0);
    for (std::size_t c = 0; c < 3; ++c) {
      const auto& part = all.*Parameters::components[c + 1];
      node.singular[0] += weights[c] * part.b;
      for (std::size_t n = 0; n < part.c.size(); ++n)
        node.singular[n + 1] += weights[c] * part.c[n];
    }
  }

  /// The series is asymptotic, so it stops before its smallest term.
  static int useful_orders(int l, const Node& node) {
    const auto size = [&](int n) {
      return std::abs(node.singular.data()[n] * tail_term<double>(n, l));
    };
    int orders = 0;
    for (int n = 1; n < std::ssize(node.singular) && n <= l; ++n) {
      if (orders == 0 || size(n) < size(orders)) orders = n;
    }
    return orders;
  }

  /// Of the nodes of so many panels, for the integral beyond them. Only the last have any.
  [[nodiscard]] std::vector<double> far_weights(std::size_t panels) const {
    const std::size_t first = (panels - fitted_panels) * panel_nodes;
    std::vector<Taylor<double, 2>> radii;
    for (std::size_t k = first; k < panels * panel_nodes; ++k)
      radii.push_back(motion_->track().at<2>(nodes_[k].time).r);
    std::vector<double> weights =
        FarLegs(motion_->shape()).weights(radii, motion_->radius(ends_[panels]));
    weights.insert(weights.begin(), first, 0);
    return weights;
  }

  /// The mean of the two sides, from the values that leave each domain.
  Force<> force_at(History<6>::Reader& read, int l, double time) const {
    const Kinematics at(motion_->track().at<2>(time));
    auto [inside, outside] = traces_from(read(time), at.phi_dot[0]);
    inside.w = outside.w -
               (2 * l + 1) / (8 * pi<double>()) * charge_jumps<double>(at).w0[0] / square(at.r[0]);
    return force_from(at, inside);
  }

  std::shared_ptr<const UnboundMotion> motion_;
  Deflection deflection_;
  std::vector<double> ends_{0};
  std::vector<Node> nodes_;
  RegularizationParameters<> series_;
};

}  // namespace chebwave::detail
