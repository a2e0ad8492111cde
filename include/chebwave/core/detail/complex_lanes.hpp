/// \file
/// Complex numbers, one in each lane of a vector register.
#pragma once

#include <complex>

#include "chebwave/core/simd.hpp"

namespace chebwave::detail {

/// Runs one complex calculation for several inputs at once. Types without vector instructions
/// have one lane, and still avoid the slow checks of std::complex.
template <class Real>
struct ComplexLanes {
  static constexpr int count = lanes<Real>;

  Pack<Real> real{};
  Pack<Real> imag{};

  ComplexLanes() = default;
  explicit ComplexLanes(const Real& value) : real(Pack<Real>{} + value) {}

  /// Lane k holds value(k).
  template <class Value>
  static ComplexLanes from(Value value) {
    ComplexLanes z;
    for (int lane = 0; lane < count; ++lane) {
      const std::complex<Real> one = value(lane);
      if constexpr (count == 1) {
        z = make(one.real(), one.imag());
      } else {
        z.real[lane] = one.real();
        z.imag[lane] = one.imag();
      }
    }
    return z;
  }

  std::complex<Real> operator[]([[maybe_unused]] int lane) const {
    if constexpr (count == 1) {
      return {real, imag};
    } else {
      return {real[lane], imag[lane]};
    }
  }

  ComplexLanes& operator+=(const ComplexLanes& b) { return *this = *this + b; }
  friend ComplexLanes operator-(const ComplexLanes& a) { return make(-a.real, -a.imag); }
  friend ComplexLanes operator+(const ComplexLanes& a, const ComplexLanes& b) {
    return make(a.real + b.real, a.imag + b.imag);
  }
  friend ComplexLanes operator-(const ComplexLanes& a, const ComplexLanes& b) {
    return make(a.real - b.real, a.imag - b.imag);
  }
  friend ComplexLanes operator*(const Real& a, const ComplexLanes& b) {
    return make(a * b.real, a * b.imag);
  }
  friend ComplexLanes operator*(const ComplexLanes& a, const ComplexLanes& b) {
    return make(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real);
  }
  friend ComplexLanes operator/(const ComplexLanes& a, const ComplexLanes& b) {
    const Pack<Real> norm = b.real * b.real + b.imag * b.imag;
    return a * make(b.real / norm, -b.imag / norm);
  }
  friend ComplexLanes sqrt(const ComplexLanes& a) {
    return from([&](int lane) { return std::sqrt(a[lane]); });
  }

 private:
  static ComplexLanes make(const Pack<Real>& real_part, const Pack<Real>& imag_part) {
    ComplexLanes z;
    z.real = real_part;
    z.imag = imag_part;
    return z;
  }
};

}  // namespace chebwave::detail
