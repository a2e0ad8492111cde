/// \file
/// The self-force of all geodesics in a small range of p and e, as a series.
#pragma once

#include "chebwave/particle/detail/inspiral/adiabatic_track.hpp"
#include "chebwave/particle/detail/inspiral/tally.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/spectral/detail/chebyshev_series.hpp"

namespace chebwave::detail {

/// A point of a geodesic, by p, e cos v and e sin v, which are regular on a circle. v is the
/// anomaly from periapsis.
struct Elements {
  double p;
  double along;
  double across;

  [[nodiscard]] double e() const { return std::sqrt(along * along + across * across); }
  [[nodiscard]] double r() const { return p / (1 + along); }
  [[nodiscard]] double height() const { return p - 6 - 2 * e(); }
  /// √p dv/dφ.
  [[nodiscard]] double stiffness() const { return std::sqrt(p - 6 - 2 * along); }
  [[nodiscard]] double binding() const { return p - 3 - along * along - across * across; }
  [[nodiscard]] double momentum() const { return p / std::sqrt(binding()); }
  [[nodiscard]] double radial() const { return across * stiffness() / std::sqrt(p * binding()); }
  /// u^t.
  [[nodiscard]] double dilation() const {
    return std::sqrt((square(p - 2) - 4 * square(e())) / (p * binding())) / metric_factor(r());
  }
};

/// Φ, its rate u·F, and the force off the four-velocity, a^r and a_φ.
struct Push {
  double field;
  double rate;
  double radial;
  double azimuthal;
};

/// The force is nearly smooth in r, u^r and ℒ, even at the separatrix. So it is a cosine series in
/// v, plus the stiffness times a sine series. Their terms are polynomials in e and in `level`.
class ForceCell {
  /// The steady method needs a geodesic that returns.
  static constexpr double least_height = 1e-4;

 public:
  /// The root crowds the nodes towards the separatrix, where the tail of the whirls is not smooth.
  static double level_of(double height) { return detail::level_of(height / 2); }

  /// By level and by e.
  struct Box {
    std::array<double, 2> low;
    std::array<double, 2> high;
  };
  /// By level, by e and by v.
  using Degrees = std::array<int, 3>;

  ForceCell(const Box& box, const Degrees& degrees, SelfForceOptions options, Tally& tally)
      : box_(box), degrees_(degrees), terms_(Array<double>::Zero(rows(), 8 * (degrees[2] + 1))) {
    box_.low = {std::max(box.low[0], level_of(least_height)), std::max(box.low[1], 0.0)};
    box_.high = {std::clamp(box.high[0], 2 * level_of(least_height), level_of(max_p - 8)),
                 std::min(box.high[1], max_e)};
    box_.low[0] = std::min(box_.low[0], box_.high[0] - level_of(least_height));
    options.points = 2 * degrees[2];
    options.threads = 1;
    Array<double> values = terms_;
    std::vector<int> last_l(static_cast<std::size_t>(rows()));
    tally.each(last_l.size(), [&](std::size_t task, const Progress& pulse) {
      const auto row = static_cast<int>(task);
      const auto node = [&](std::size_t by) {
        return std::lerp(box_.low[by], box_.high[by], lobatto_node(index(row, by), degrees[by]));
      };
      const Geodesic orbit{6 + 2 * node(1) + 2 * height_at(node(0)), node(1)};
      SelfForceOptions own = options;
      own.progress = pulse;
      const SelfForce<> force = self_force(orbit, own);
      last_l[task] = force.lmax;
      transform(orbit, force.points, &values(row, 0));
    });
    lmax_ = *std::max_element(last_l.begin(), last_l.end());
    const std::array bases{ChebyshevBasis<double>(degrees[0]), ChebyshevBasis<double>(degrees[1])};
    for (int row = 0; row < rows(); ++row) {
      for (int node = 0; node < rows(); ++node) {
        terms_.row(row) += bases[0].analysis(index(row, 0), index(node, 0)) *
                           bases[1].analysis(index(row, 1), index(node, 1)) * values.row(node);
      }
    }
  }

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const Degrees& degrees() const { return degrees_; }
  [[nodiscard]] int lmax() const { return lmax_; }

  static constexpr int most_degree = 48;

  [[nodiscard]] Push operator()(const Elements& at) const {
    const double e = at.e();
    const std::array place{level_of(at.height()), e};
    std::array<std::array<double, most_degree + 1>, 2> polynomials;
    for (std::size_t by = 0; by < 2; ++by) {
      const double x = 2 * (place[by] - box_.low[by]) / (box_.high[by] - box_.low[by]) - 1;
      double* t = polynomials[by].data();
      t[0] = 1;
      t[1] = std::clamp(x, -1.1, 1.1);
      for (int n = 2; n <= degrees_[by]; ++n) t[n] = 2 * t[1] * t[n - 1] - t[n - 2];
    }
    const std::complex<double> unit = e > 0 ? std::complex(at.along / e, at.across / e) : 1;
    std::complex<double> turned = 1;
    std::array<double, 4> sums{};
    const double stiffness = at.stiffness();
    for (int n = 0; n <= degrees_[2]; ++n, turned *= unit) {
      using Eight = Eigen::Array<double, 8, 1>;
      Eight term = Eight::Zero();
      for (int i = 0, row = 0; i <= degrees_[0]; ++i) {
        Eight inner = Eight::Zero();
        for (int k = 0; k <= degrees_[1]; ++k, ++row)
          inner += polynomials[1].data()[k] * Eigen::Map<const Eight>(&terms_(row, 8 * n));
        term += polynomials[0].data()[i] * inner;
      }
      for (int c = 0; c < 4; ++c)
        sums.data()[c] += turned.real() * term[c] + stiffness * turned.imag() * term[4 + c];
    }
    const double scale = 1 / weight(at);
    return {scale * sums[0], scale * sums[1], scale * sums[2], scale * sums[3]};
  }

  /// The last terms of Φ in every direction. It converges more slowly than the force does.
  [[nodiscard]] double field_error(const Elements& at) const {
    double sum = 0;
    for (int row = 0; row < rows(); ++row) {
      for (int n = 0; n <= degrees_[2]; ++n) {
        if (n + 1 >= degrees_[2] || index(row, 0) + 1 >= degrees_[0] ||
            index(row, 1) == degrees_[1])
          sum += std::abs(terms_(row, 8 * n)) + at.stiffness() * std::abs(terms_(row, 8 * n + 4));
      }
    }
    return sum / weight(at);
  }

  /// The last terms in one direction, relative to the largest of their component.
  [[nodiscard]] double tail(std::size_t by) const {
    double worst = 0;
    for (int c = 2; c < 4; ++c) {
      double largest = 0;
      double last = 0;
      for (int row = 0; row < rows(); ++row) {
        for (int n = 0; n <= degrees_[2]; ++n) {
          const double size =
              std::abs(terms_(row, 8 * n + c)) + std::abs(terms_(row, 8 * n + 4 + c));
          largest = std::max(largest, size);
          if (by == 2 ? n + 1 >= degrees_[2] : index(row, by) == degrees_[by])
            last = std::max(last, size);
        }
      }
      worst = std::max(worst, last / largest);
    }
    return worst;
  }

 private:
  [[nodiscard]] int rows() const { return (degrees_[0] + 1) * (degrees_[1] + 1); }
  [[nodiscard]] int index(int row, std::size_t by) const {
    return by == 0 ? row / (degrees_[1] + 1) : row % (degrees_[1] + 1);
  }

  /// The time spent at each v, times most of the fall with p.
  static double weight(const Elements& at) { return square(at.r() * at.p); }

  /// Writes the four cosine terms and the four sine terms of each order.
  void transform(const Geodesic& orbit, const std::vector<ForcePoint<>>& points,
                 double* out) const {
    const auto count = static_cast<double>(points.size());
    for (const ForcePoint<>& point : points) {
      const Elements at{orbit.p, orbit.e * std::cos(point.chi), orbit.e * std::sin(point.chi)};
      const Force<>& force = point.value;
      const double rate = at.dilation() * force.t + at.radial() * force.r +
                          at.momentum() / square(at.r()) * force.phi;
      const std::array push{force.field, rate, metric_factor(at.r()) * force.r + at.radial() * rate,
                            force.phi + at.momentum() * rate};
      for (int n = 0; n <= (orbit.e == 0 ? 0 : degrees_[2]); ++n) {
        const double share = weight(at) * (n == 0 || n == degrees_[2] ? 1 : 2) / count;
        for (int c = 0; c < 4; ++c) {
          out[8 * n + c] += share * push.data()[c] * std::cos(n * point.chi);
          out[8 * n + 4 + c] += share * push.data()[c] * std::sin(n * point.chi) / at.stiffness();
        }
      }
    }
  }

  Box box_;
  Degrees degrees_;
  Array<double> terms_;  // a row for each pair of polynomials
  int lmax_ = 0;
};

}  // namespace chebwave::detail
