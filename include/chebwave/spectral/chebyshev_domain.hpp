/// \file
/// Polynomials of degree N on −1 ≤ ξ ≤ 1, held as values at the Chebyshev–Lobatto nodes.
#pragma once

#include <algorithm>
#include <memory>

#include "chebwave/core/errors.hpp"
#include "chebwave/spectral/detail/chebyshev_basis.hpp"
#include "chebwave/spectral/fastest_derivative.hpp"

namespace chebwave {

/// The largest degree of a ChebyshevDomain.
inline constexpr int max_degree = 4096;

/// N + 1 nodes and the operations on values there. Copies share their tables, and threads can
/// share a domain. Values are Eigen arrays, real or complex, with a row for each node and any
/// number of columns.
///
/// \tparam N The degree, or `dynamic` to give it to the constructor.
/// \tparam RealType `double`, `long double`, Quad …
/// \tparam Policy MatrixDerivative, FftDerivative or FastestDerivative.
template <int N = dynamic, class RealType = double,
          template <class, int> class Policy = FastestDerivative>
class ChebyshevDomain {
  static_assert(N == dynamic || (N >= 1 && N <= max_degree), "the degree N must be 1 to 4096");

 public:
  using Real = RealType;               ///< The real type.
  using Derivative = Policy<Real, N>;  ///< The derivative policy.

  /// The domain of degree N.
  ChebyshevDomain() requires(N != dynamic) : ChebyshevDomain(N) {}

  /// The domain of a degree chosen at run time.
  explicit ChebyshevDomain(int degree) {
    detail::require(degree >= 1 && degree <= max_degree, "the degree is ", degree,
                    " but must be 1 to ", max_degree, "; use more domains for more resolution");
    detail::require(N == dynamic || degree == N, "the degree is ", degree, " but this type has ", N,
                    "; use ChebyshevDomain<dynamic>");
    tables_ = std::make_shared<const Tables>(degree);
  }

  /// N.
  [[nodiscard]] int degree() const { return N == dynamic ? tables_->degree : N; }
  /// The number of nodes, N + 1.
  [[nodiscard]] int size() const { return degree() + 1; }
  /// ξ_i = −cos(πi/N), rising from −1 to 1.
  [[nodiscard]] const Column<Real>& nodes() const { return tables_->nodes; }
  /// The Clenshaw–Curtis quadrature weights.
  [[nodiscard]] const Column<Real>& weights() const { return tables_->weights; }
  /// The kernel behind differentiate(), which allocates nothing.
  [[nodiscard]] const Derivative& derivative() const { return tables_->derivative; }

  /// d/dξ at the nodes.
  template <class Values>
  [[nodiscard]] auto differentiate(const Eigen::DenseBase<Values>& values) const {
    using Scalar = typename Values::Scalar;
    static_assert(std::is_same_v<detail::RealOf<Scalar>, Real>, "values must have the real type");
    Array<Scalar> result = checked(values);
    Column<Real> scratch(derivative().scratch_size());
    Real* data = detail::real_data(result.data());
    derivative().apply(data, data, result.cols() * detail::parts<Scalar>, scratch.data());
    return result;
  }

  /// The a_n of u = Σ a_n T_n(ξ).
  template <class Values>
  [[nodiscard]] auto to_coefficients(const Eigen::DenseBase<Values>& values) const {
    return multiply(size(), checked(values),
                    [&](int n, int i) { return tables_->basis.analysis(n, i); });
  }

  /// Σ a_n T_n at the nodes.
  template <class Values>
  [[nodiscard]] auto to_values(const Eigen::DenseBase<Values>& coefficients) const {
    return multiply(size(), checked(coefficients),
                    [&](int i, int n) { return tables_->basis.polynomial(n, i); });
  }

  /// The polynomials at one ξ, as a row, by the barycentric formula.
  template <class Values>
  [[nodiscard]] auto interpolate(const Eigen::DenseBase<Values>& values, const Real& xi) const {
    detail::require(xi >= -1 && xi <= 1, "cannot interpolate at ", xi, ": it must be -1 to 1");
    Column<Real> terms(size());
    Real total = 0;
    for (int i = 0; i < size(); ++i) {
      if (detail::magnitude(xi - nodes()[i]) < detail::square(detail::epsilon<Real>())) {
        return multiply(1, checked(values), [i](int, int j) { return j == i ? 1 : 0; });
      }
      terms[i] = static_cast<Real>(tables_->basis.barycentric(i)) / (xi - nodes()[i]);
      total += terms[i];
    }
    return multiply(1, checked(values), [&](int, int i) { return terms[i] / total; });
  }

  /// ∫ u dξ of each column, as a row.
  template <class Values>
  [[nodiscard]] auto integrate(const Eigen::DenseBase<Values>& values) const {
    return multiply(1, checked(values), [&](int, int i) { return weights()[i]; });
  }

  /// The largest |a_N| or |a_{N−1}| of any column, which estimates the truncation error. It takes
  /// two because every other coefficient of an even or odd function vanishes.
  template <class Values>
  [[nodiscard]] double truncation_error(const Eigen::DenseBase<Values>& values) const {
    const auto last = multiply(2, checked(values), [&](int back, int i) {
      return tables_->basis.analysis(degree() - back, i);
    });
    double largest = 0;
    for (Eigen::Index k = 0; k < last.size(); ++k) {
      const double term = detail::magnitude(last.data()[k]);
      if (std::isnan(term) || term > largest) largest = term;
    }
    return largest;
  }

 private:
  struct Tables {
    explicit Tables(int n) : degree(n), basis(n), nodes(n + 1), weights(n + 1), derivative(n) {
      for (int i = 0; i <= n; ++i) {
        nodes[i] = static_cast<Real>(basis.node(i));
        weights[i] = 2 * i > n ? weights[n - i] : static_cast<Real>(basis.quadrature(i));
      }
    }

    int degree;
    detail::ChebyshevBasis<detail::Wider<Real>> basis;
    Column<Real> nodes;
    Column<Real> weights;
    Derivative derivative;
  };

  template <class Values>
  [[nodiscard]] Array<typename Values::Scalar> checked(
      const Eigen::DenseBase<Values>& values) const {
    detail::require(values.rows() == size(), "there are ", values.rows(), " values but degree ",
                    degree(), " has ", size(), " nodes");
    return values.derived().array();
  }

  /// The product of the matrix entry(row, i) with the values.
  template <class Scalar, class Entry>
  [[nodiscard]] Array<Scalar> multiply(int rows, const Array<Scalar>& values, Entry entry) const {
    Array<Scalar> result = Array<Scalar>::Zero(rows, values.cols());
    for (int row = 0; row < rows; ++row) {
      for (int i = 0; i < size(); ++i) {
        const auto weight = static_cast<Real>(entry(row, i));
        for (Eigen::Index k = 0; k < values.cols(); ++k) result(row, k) += weight * values(i, k);
      }
    }
    return result;
  }

  std::shared_ptr<const Tables> tables_;
};

}  // namespace chebwave
