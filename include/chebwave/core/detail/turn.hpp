/// \file
/// Sines and cosines in every lane at once.
#pragma once

#include <array>

#include "chebwave/core/lanes.hpp"

namespace chebwave::detail {

/// How many terms of each of the two Taylor series reach the last digit at the angle π/4.
template <class Real>
inline constexpr int turn_terms = [] {
  int k = 0;
  for (long double term = 4; term > 1; term *= 0.7854L / ++k) {
    for (int bit = 0; k == 0 && bit < std::numeric_limits<Real>::digits; ++bit) term *= 2;
  }
  return (k + 1) / 2;
}();

/// e^{2πi x}. An angle in turns is reduced without any rounding error.
template <class Real>
class Turn {
  static constexpr int terms = turn_terms<Real>;

 public:
  Turn() {
    Wider<Real> term = 1;  // ±(2π)ᵏ/k!
    for (int k = 0; k < 2 * terms; ++k) {
      series_.data()[k] = static_cast<Real>(term);
      term *= (k % 2 == 0 ? 2 : -2) * pi<Wider<Real>>() / (k + 1);
    }
  }

  [[gnu::always_inline]] ComplexLanes<Real> operator()(const Lanes<Real>& turns) const {
    const Rough<Real> whole = nearest_whole(rough(turns));
    const Rough<Real> quarters = nearest_whole<Rough<Real>>(4 * (rough(turns) - whole));
    const Lanes<Real> x = turns - exactly<Real>(whole + 0.25 * quarters);
    const Lanes<Real> x2 = x * x;
    Lanes<Real> cosine = broadcast(series_[2 * terms - 2]);
    Lanes<Real> sine = broadcast(series_[2 * terms - 1]);
    for (int k = terms - 2; k >= 0; --k) {
      cosine = cosine * x2 + series_.data()[2 * k];
      sine = sine * x2 + series_.data()[2 * k + 1];
    }
    const Rough<Real> across = 1 - absolute(quarters);  // i^q for q = −2 … 2
    return ComplexLanes<Real>(exactly<Real>(across), exactly<Real>(quarters * (1 + across))) *
           ComplexLanes<Real>(cosine, sine * x);
  }

 private:
  std::array<Real, 2 * terms> series_;
};

template <class Real>
const Turn<Real>& turn() {
  static const Turn<Real> instance;
  return instance;
}

/// The same for one number.
template <class Real>
std::complex<Real> turn(const Real& turns) {
  return turn<Real>()(broadcast(turns))[0];
}

}  // namespace chebwave::detail
