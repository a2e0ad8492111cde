/// \file
/// How fast a semi-discrete system can change, which limits the time step.
#pragma once

#include <memory>
#include <vector>

#include "chebwave/hyperbolic/detail/edge_rule.hpp"
#include "chebwave/hyperbolic/detail/nodes.hpp"

namespace chebwave::detail {

/// The spectral radius near one node, from fits to eigenvalues that the tests check.
class NodeRadius {
 public:
  NodeRadius() = default;

  /// `speed` is the fastest dξ/dt. The highest wavenumber in ξ is N/√(1 − ξ²) inside a domain,
  /// and a share of the penalty's N(N + 1)/2 near its ends. Beside an origin, where the source
  /// is as large as the penalty, that is all of it.
  NodeRadius(const PenaltyOptions& options, int degree, double xi, double speed, bool any_standing,
             bool by_origin)
      : penalty_(speed * degree * (degree + 1) / 2),
        inside_(speed * 1.1 * (degree + 1) / std::sqrt(std::max(1 - xi * xi, 1e-30))),
        share_(by_origin ? 1 : penalty_share(degree)) {
    if (options.shape == PenaltyShape::nodal) share_ = std::max(share_, 0.48);
    if (any_standing && options.coupling == Coupling::penalty) share_ = 2.05;
  }

  /// With a source term of this frequency. The share is small because the penalty nearly cancels
  /// against the derivative, and even a weak source that mixes the waves spoils that.
  [[nodiscard]] double with_source(double frequency) const {
    if (inside_ <= share_ * penalty_) return inside_ + frequency;
    const double spoilt = 0.82 * std::sqrt(std::sqrt(std::sqrt(frequency / penalty_)));
    return std::min(inside_, std::max(share_, std::min(spoilt, 1.0)) * penalty_) + frequency;
  }

 private:
  double penalty_ = 0;
  double inside_ = 0;
  double share_ = 0;
};

/// Estimates the largest |eigenvalue| of the linearised system as the largest NodeRadius. It is
/// not finite if the equation is not.
template <class Equation, class Grid>
class SpectralRadius {
  using Layout = Nodes<Equation, Grid>;
  using Traits = typename Layout::Traits;
  using Real = typename Layout::Real;
  using Scalar = typename Layout::Scalar;
  using Values = typename Layout::Values;

 public:
  SpectralRadius(std::shared_ptr<const Problem<Equation, Grid>> problem, const Real& t)
      : problem_(std::move(problem)),
        nodes_(*problem_, t),
        transport_(static_cast<std::size_t>(problem_->grid.node_count())) {}

  [[gnu::noinline]] double operator()(const Scalar* u, Eigen::Index batch, const Real& t) {
    const Grid& grid = problem_->grid;
    const auto fields = Traits::count(problem_->equation);
    if (problem_->varies()) nodes_.move_to(*problem_, problem_->view(u, batch), t);
    const bool known = std::exchange(measured_, true) && !problem_->varies();
    const Eigen::Index columns = Traits::has_source || Traits::quasilinear ? batch : 1;
    double radius = 0;
    for (int d = 0; d < grid.size(); ++d) {
      const auto patch = nodes_.patch(grid, d);
      const Scalar* rows = u + grid.first_node(d) * fields * batch;
      for (int i = 0; i < patch.size; ++i) {
        NodeRadius& local = transport_.data()[grid.first_node(d) + i];
        if (!Traits::quasilinear && !known) local = transport(patch, i, {});
        double source = 0;
        double total = 0;
        for (Eigen::Index k = 0; k < columns; ++k) {
          const Values here = gather(fields, rows + i * batch + k, patch.size * batch);
          if (i > 0 || !by_origin(d)) {
            source = larger(source, squared_frequency(patch.coefficients(i), here, t));
          }
          if (Traits::quasilinear) local = transport(patch, i, here);
          if (Traits::quasilinear || k + 1 == columns) {
            total = larger(total, local.with_source(std::sqrt(source)));
          }
        }
        if (std::isfinite(radius) && !(total <= radius)) {
          radius = total;
          position_ = static_cast<double>(patch.place(i).x);
        }
      }
    }
    return radius;
  }

  /// The x that set the last estimate.
  [[nodiscard]] double position() const { return position_; }

 private:
  [[nodiscard]] bool by_origin(int d) const {
    return d == 0 && problem_->conditions.ends[0].kind == EndKind::origin;
  }

  NodeRadius transport(const typename Layout::Patch& patch, int i, const Values& u) {
    if (!Traits::constant || problem_->grid.moves() || patch.domain + i == 0) {
      waves_ = Layout::waves_at(problem_->equation, patch, i, u);
    }
    const auto xi = static_cast<double>(problem_->grid.domain(patch.domain).nodes()[i]);
    return {problem_->conditions.options,
            patch.size - 1,
            xi,
            waves_.fastest * magnitude(patch.scale(i)),
            waves_.standing > 0,
            by_origin(patch.domain) && xi < 0};
  }

  /// ‖B²‖ of B = ∂s/∂u, which bounds its squared eigenvalues. A complex field counts as two real
  /// ones, since a source such as |u|²u has no complex derivative.
  [[nodiscard]] double squared_frequency(const typename Layout::Coefficients& c, const Values& u,
                                         const Real& t) const {
    if constexpr (Traits::has_source) {
      constexpr int count = scaled_count(Layout::fields, parts<Scalar>);
      const Extent<count> size(static_cast<int>(u.size()) * parts<Scalar>);
      const Values base = Traits::source(problem_->equation, c, u, t);
      SmallMatrix<double, count> jacobian(size);
      for (int g = 0; g < size; ++g) {
        Values nudged = u;
        Real& value = real_data(nudged.data())[g];
        const double change = std::sqrt(epsilon<Real>()) * (1 + magnitude(value));
        value += static_cast<Real>(change);
        const Values source = Traits::source(problem_->equation, c, nudged, t);
        for (int f = 0; f < size; ++f) {
          const Real rise = real_data(source.data())[f] - real_data(base.data())[f];
          jacobian(f, g) = static_cast<double>(rise) * (1 / change);
        }
      }
      return (jacobian * jacobian).norm();
    }
    return 0;
  }

  std::shared_ptr<const Problem<Equation, Grid>> problem_;
  Layout nodes_;
  std::vector<NodeRadius> transport_;  // at each node; measured once unless it can change
  bool measured_ = false;
  Waves waves_;
  double position_ = 0;
};

}  // namespace chebwave::detail
