/// \file
/// Complex numbers, one in each lane of a vector register.
#pragma once

#include <complex>

#include "chebwave/core/detail/real_lanes.hpp"

namespace chebwave {

/// Runs one complex calculation for several inputs at once. With double and DoubleDouble there are
/// 8 lanes under AVX-512, 4 under AVX and otherwise 2; other real types have one.
template <class Real = double>
struct ComplexLanes {
  /// The number of lanes.
  static constexpr int count = detail::lane_count<Real>;
  /// One real number in each lane, with + − × ÷.
  using Reals = detail::Lanes<Real>;

  Reals real{};  ///< The real parts.
  Reals imag{};  ///< The imaginary parts.

  /// Zero.
  ComplexLanes() = default;
  /// The same number in every lane.
  template <std::convertible_to<Real> Number>
  ComplexLanes(const Number& value) : real(detail::broadcast<Real>(value)) {}
  /// The same number in every lane.
  ComplexLanes(const std::complex<Real>& value)
      : real(detail::broadcast(value.real())), imag(detail::broadcast(value.imag())) {}
  /// From the parts.
  ComplexLanes(const Reals& real_parts, const Reals& imag_parts)
      : real(real_parts), imag(imag_parts) {}

  /// Lane k holds value(k), which is real or complex.
  template <class Value>
  static ComplexLanes from(Value value) {
    std::array<std::complex<Real>, count> values;
    for (int lane = 0; lane < count; ++lane) values.data()[lane] = std::complex<Real>(value(lane));
    return {detail::lanes_from<Real>([&](int lane) { return values.data()[lane].real(); }),
            detail::lanes_from<Real>([&](int lane) { return values.data()[lane].imag(); })};
  }

  /// The number in one lane.
  std::complex<Real> operator[](int lane) const {
    return {detail::lane_of(real, lane), detail::lane_of(imag, lane)};
  }

  /// \cond
  ComplexLanes& operator+=(const ComplexLanes& b) { return *this = *this + b; }
  friend ComplexLanes operator-(const ComplexLanes& a) { return {-a.real, -a.imag}; }
  friend ComplexLanes operator+(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.real + b.real, a.imag + b.imag};
  }
  friend ComplexLanes operator-(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.real - b.real, a.imag - b.imag};
  }
  template <class Factor>  // Reals, or one real number
  requires std::same_as<Factor, Reals> || std::convertible_to<Factor, Real>
  friend ComplexLanes operator*(const Factor& a, const ComplexLanes& b) {
    return {a * b.real, a * b.imag};
  }
  friend ComplexLanes operator*(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real};
  }
  friend ComplexLanes operator/(const ComplexLanes& a, const ComplexLanes& b) {
    return a * inverse(b);
  }
  friend ComplexLanes inverse(const ComplexLanes& a) {
    return Reals(1 / (a.real * a.real + a.imag * a.imag)) * conj(a);
  }
  friend ComplexLanes conj(const ComplexLanes& a) { return {a.real, -a.imag}; }
  friend ComplexLanes sqrt(const ComplexLanes& a) {
    return from([&](int lane) {
      using std::abs, std::sqrt;
      const Real x = a[lane].real();
      const Real y = a[lane].imag();
      const Real large = sqrt((sqrt(x * x + y * y) + abs(x)) / 2);
      const Real small = large == 0 ? large : Real(y / (2 * large));
      if (x >= 0) return std::complex<Real>(large, small);
      return y < 0 ? std::complex<Real>(-small, -large) : std::complex<Real>(small, large);
    });
  }
  /// \endcond
};

namespace detail {

/// a · b + c, in the order that fuses into four multiply-adds.
template <class Real>
[[gnu::always_inline]] inline ComplexLanes<Real> multiply_add(const ComplexLanes<Real>& a,
                                                              const ComplexLanes<Real>& b,
                                                              const ComplexLanes<Real>& c) {
  return {c.real + a.real * b.real - a.imag * b.imag, c.imag + a.real * b.imag + a.imag * b.real};
}

template <class Real>
[[gnu::always_inline]] inline ComplexLanes<Real> times_i(const ComplexLanes<Real>& z) {
  return {-z.imag, z.real};
}

/// |Re z| + |Im z|, which is 1 to √2 times |z| and cannot overflow before z does.
template <class Real>
[[gnu::always_inline]] inline Rough<Real> size_of(const ComplexLanes<Real>& z) {
  return absolute(rough(z.real)) + absolute(rough(z.imag));
}

/// |z|.
template <class Real>
Rough<Real> modulus(const ComplexLanes<Real>& z) {
  const Rough<Real> norm = square(rough(z.real)) + square(rough(z.imag));
  return rough(lanes_from<Real>([&](int lane) { return std::sqrt(lane_of(norm, lane)); }));
}

}  // namespace detail
}  // namespace chebwave
