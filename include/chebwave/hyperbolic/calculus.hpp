/// \file
/// Derivatives and integrals across the domains of a grid.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "chebwave/core/errors.hpp"
#include "chebwave/spectral/detail/calculus_matrices.hpp"

namespace chebwave {
namespace detail {
template <class Real>
struct CalculusParts;
}  // namespace detail

/// Calculus on the nodes of a grid at one time. A function is a real or complex Column, or an Eigen
/// expression, with a value for each node; each interior edge has two. See also
/// solve_boundary_value().
template <class Real = double>
class Calculus {
 public:
  /// On a MultiDomainGrid, with its maps. A moving one is taken at time t.
  template <class Grid>
  explicit Calculus(const Grid& grid, const std::type_identity_t<Real>& t = 0)
      : x_(grid.nodes(t)), scales_(grid.stretches()) {
    for (int d = 0; d < grid.size(); ++d) {
      const int size = grid.domain(d).size();
      const auto same = std::find_if(domains_.begin(), domains_.end(),
                                     [&](const Domain& other) { return other.size == size; });
      domains_.push_back(
          {grid.first_node(d), size,
           same != domains_.end() ? same->matrices : std::make_shared<const Matrices>(size - 1)});
      const Eigen::Index first = grid.first_node(d);
      for (int i = 0; i < size; ++i) scales_[first + i] /= x_[first + size - 1] - x_[first];
    }
  }

  /// The positions of the nodes.
  [[nodiscard]] const Column<Real>& x() const { return x_; }

  /// df/dx within each domain.
  template <class Values>
  [[nodiscard]] auto derivative(const Eigen::DenseBase<Values>& f) const {
    const auto values = checked(f);
    auto slopes = values;
    for (const Domain& domain : domains_) {
      const Array<Real>& matrix = domain.matrices->first();
      for (int i = 0; i < domain.size; ++i) {
        slopes[domain.first + i] = scales_[domain.first + i] * row_sum(matrix, i, values, domain);
      }
    }
    return slopes;
  }

  /// ∫ f dx from the left end to each node. It is continuous, whatever f does at the edges.
  template <class Values>
  [[nodiscard]] auto antiderivative(const Eigen::DenseBase<Values>& f) const {
    auto values = checked(f);
    for (Eigen::Index n = 0; n < values.size(); ++n) values[n] /= scales_[n];
    auto sums = values;
    typename Values::Scalar start{};
    for (const Domain& domain : domains_) {
      const Array<Real>& matrix = domain.matrices->integral();
      for (int i = 0; i < domain.size; ++i) {
        sums[domain.first + i] = start + row_sum(matrix, i, values, domain);
      }
      start = sums[domain.first + domain.size - 1];
    }
    return sums;
  }

  /// ∫ f dx over the grid.
  template <class Values>
  [[nodiscard]] typename Values::Scalar integral(const Eigen::DenseBase<Values>& f) const {
    return antiderivative(f)[x_.size() - 1];
  }

 private:
  friend detail::CalculusParts<Real>;
  using Matrices = detail::CalculusMatrices<Real>;

  struct Domain {
    Eigen::Index first;
    int size;
    std::shared_ptr<const Matrices> matrices;
  };

  template <class Values>
  [[nodiscard]] Column<typename Values::Scalar> checked(const Eigen::DenseBase<Values>& f) const {
    detail::require(f.rows() == x_.size() && f.cols() == 1, "the function is ", f.rows(), " by ",
                    f.cols(), " but must be one column of ", x_.size(), " nodes");
    return f.derived().array();
  }

  template <class Scalar>
  static Scalar row_sum(const Array<Real>& matrix, int i, const Column<Scalar>& values,
                        const Domain& domain) {
    Scalar sum{};
    for (int j = 0; j < domain.size; ++j) sum += matrix(i, j) * values[domain.first + j];
    return sum;
  }

  Column<Real> x_;
  Column<Real> scales_;  // dξ/dx
  std::vector<Domain> domains_;
};

/// Deduces the real type.
template <class Grid, class... Time>
Calculus(const Grid&, const Time&...) -> Calculus<typename Grid::Real>;

namespace detail {

/// What the library's own solvers need of a Calculus.
template <class Real>
struct CalculusParts {
  static const auto& domains(const Calculus<Real>& calculus) { return calculus.domains_; }
  static const Column<Real>& scales(const Calculus<Real>& calculus) { return calculus.scales_; }
  static void move(Calculus<Real>& calculus, const Real* x, const Real* scales) {
    std::copy_n(x, calculus.x_.size(), calculus.x_.data());
    std::copy_n(scales, calculus.x_.size(), calculus.scales_.data());
  }
};

}  // namespace detail
}  // namespace chebwave
