/// \file
/// Real and complex number types, and the arrays that hold them.
#pragma once

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <complex>
#include <limits>
#include <numbers>
#include <type_traits>

#include "chebwave/core/detail/instruction_set.hpp"

namespace chebwave {

/// Values at nodes: a row for each node, a column for each member of a batch.
template <class Scalar = double>
using Array = Eigen::Array<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// One value for each node or each coefficient.
template <class Scalar = double>
using Column = Eigen::Array<Scalar, Eigen::Dynamic, 1>;

/// The fields of an equation at one point.
template <int Count, class Scalar = double>
using Fields = std::array<Scalar, static_cast<std::size_t>(Count)>;

/// In place of a degree N: chosen at run time.
inline constexpr int dynamic = Eigen::Dynamic;

namespace detail {

template <class Scalar>
struct RealPart {
  using type = Scalar;
};
template <class Real>
struct RealPart<std::complex<Real>> {
  using type = Real;
};
template <class Scalar>
using RealOf = typename RealPart<Scalar>::type;

template <class Scalar>
inline constexpr bool is_complex = !std::is_same_v<Scalar, RealOf<Scalar>>;

/// How many real numbers make one Scalar.
template <class Scalar>
inline constexpr int parts = is_complex<Scalar> ? 2 : 1;

/// An array of complex numbers is an array of twice as many reals ([complex.numbers]).
template <class Scalar>
auto* real_data(Scalar* data) {
  using Real = RealOf<std::remove_const_t<Scalar>>;
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast)
  return reinterpret_cast<std::conditional_t<std::is_const_v<Scalar>, const Real, Real>*>(data);
}

/// The type in which tables are built before they are rounded to Real.
template <class Real>
using Wider = std::conditional_t<std::is_floating_point_v<Real>, long double, Real>;

template <class Real>
Real pi() {
  if constexpr (std::is_floating_point_v<Real>) {
    // The constants of libc++ have only the digits of a double.
    return static_cast<Real>(3.14159265358979323846264338327950288L);
  } else {
    static const Real value = acos(Real(-1));
    return value;
  }
}

template <class Real>
double epsilon() {
  return static_cast<double>(std::numeric_limits<Real>::epsilon());
}

template <class Number>
constexpr Number square(const Number& x) {
  return x * x;
}

/// |x| in double, which is enough for every error estimate.
template <class Scalar>
double magnitude(const Scalar& x) {
  if constexpr (is_complex<Scalar>) {
    return std::sqrt(square(static_cast<double>(x.real())) + square(static_cast<double>(x.imag())));
  } else {
    return std::abs(static_cast<double>(x));
  }
}

template <class Scalar>
bool is_finite(const Scalar& x) {
  return std::isfinite(magnitude(x));
}

/// A cast between any two real or complex types; complex to real keeps the real part.
template <class To, class From>
To convert(const From& x) {
  using Real = RealOf<To>;
  if constexpr (is_complex<From> && is_complex<To>) {
    return To(static_cast<Real>(x.real()), static_cast<Real>(x.imag()));
  } else if constexpr (is_complex<From>) {
    return static_cast<To>(x.real());
  } else {
    return To(static_cast<Real>(x));
  }
}

}  // namespace detail
}  // namespace chebwave
