/// \file
/// Lets the steppers of Boost.Odeint take a State as it is: `runge_kutta4<chebwave::Array<>>`.
/// A `std::vector` needs none of this.
#pragma once

#include <boost/numeric/odeint/algebra/algebra_dispatcher.hpp>
#include <boost/numeric/odeint/algebra/vector_space_algebra.hpp>
#include <boost/numeric/odeint/util/copy.hpp>
#include <boost/numeric/odeint/util/is_resizeable.hpp>
#include <boost/numeric/odeint/util/resize.hpp>
#include <boost/numeric/odeint/util/same_size.hpp>
#include <vector>

#include "chebwave/core/scalar.hpp"

/// \cond
// NOLINTBEGIN(readability-identifier-naming): the names are Odeint's.
namespace boost::numeric::odeint {

template <class Scalar>
struct algebra_dispatcher<chebwave::Array<Scalar>> {
  using algebra_type = vector_space_algebra;
};

template <class Scalar>
struct vector_space_norm_inf<chebwave::Array<Scalar>> {
  using result_type = chebwave::detail::RealOf<Scalar>;
  result_type operator()(const chebwave::Array<Scalar>& u) const { return u.abs().maxCoeff(); }
};

// Odeint dispatches on the true type of Boost up to 1.85, and on the standard's after it.
template <class Scalar>
struct is_resizeable<chebwave::Array<Scalar>> : is_resizeable<std::vector<Scalar>> {};

template <class Scalar>
struct same_size_impl<chebwave::Array<Scalar>, chebwave::Array<Scalar>> {
  static bool same_size(const chebwave::Array<Scalar>& a, const chebwave::Array<Scalar>& b) {
    return a.rows() == b.rows() && a.cols() == b.cols();
  }
};

template <class Scalar>
struct resize_impl<chebwave::Array<Scalar>, chebwave::Array<Scalar>> {
  static void resize(chebwave::Array<Scalar>& u, const chebwave::Array<Scalar>& like) {
    u.resizeLike(like);
  }
};

template <class Scalar>
struct copy_impl<chebwave::Array<Scalar>, chebwave::Array<Scalar>> {
  static void copy(const chebwave::Array<Scalar>& from, chebwave::Array<Scalar>& to) { to = from; }
};

}  // namespace boost::numeric::odeint
// NOLINTEND(readability-identifier-naming)
/// \endcond
