/// \file
/// The characteristics of a principal part, found from the matrix alone.
#pragma once

#include "chebwave/core/errors.hpp"
#include "chebwave/hyperbolic/detail/small_matrix.hpp"

namespace chebwave::detail {

/// The system has no rates at this state. That is bad input at the start of a run, and a failure of
/// the run later on.
class BadState : public InvalidInput {
 public:
  using InvalidInput::InvalidInput;
};

/// What the time step needs to know of a principal part. `fastest` is not finite if the matrix is
/// not, which is left to the caller so that a blow-up is reported as one.
struct Waves {
  double fastest = 0;
  int rightward = 0;  // how many
  int leftward = 0;
  int standing = 0;

  /// Records a speed, and returns its sign, or 0 if it is within `still` of zero.
  int add(double speed, double still) {
    fastest = larger(fastest, std::abs(speed));
    const int direction = (speed > still ? 1 : 0) - (speed < -still ? 1 : 0);
    ++(direction > 0 ? rightward : (direction < 0 ? leftward : standing));
    return direction;
  }
};

/// A principal part, split by the direction in which its waves travel.
template <class Matrix>
struct Characteristics {
  Matrix principal;
  Matrix rightward{principal.size};  // the projectors, which sum to 1
  Matrix leftward{principal.size};
  Matrix standing{principal.size};
  Waves waves{};
};

/// The real eigenvalues of a matrix. Throws BadState, naming x, unless they are all real and
/// have a full set of eigenvectors. Speeds up to `slow` count as zero.
template <class Entry, int Size>
class Spectrum {
  using Matrix = SmallMatrix<Entry, Size>;
  using Real = RealOf<Entry>;

 public:
  [[gnu::noinline]] Spectrum(const Matrix& a, double x, double slow = 0)
      : balanced_(a), speeds_(filled<double>(a.size)) {
    const double scale = balanced_.matrix().norm();
    if (!std::isfinite(scale)) {
      waves_.fastest = scale;
      return;
    }
    // A Jordan block of two rows turns round-off ε into speeds √ε apart.
    const double same = 1e-7 * scale;
    still_ = std::max(1e-10 * scale, slow);
    // Π (A − λ) over distinct λ is 0 if A is diagonalisable.
    auto annihilator = Matrix(a.size).plus(1);
    double* known = speeds_.data();
    for (const auto& speed :
         eigenvalues(SmallMatrix<std::complex<double>, Size>::from(balanced_.matrix(), a.size))) {
      if (!(std::abs(speed.imag()) <= same)) refuse(x, text("has the complex speed ", speed));
      *known = speed.real();
      waves_.add(*known, still_);
      const double* match = speeds_.data();
      while (std::abs(*match - *known) > same) ++match;
      if (match == known++) {
        const double gaps = 1 / std::max(scale, std::numeric_limits<double>::min());
        annihilator = gaps * (annihilator * balanced_.matrix().plus(-speed.real()));
      }
    }
    if (!(annihilator.norm() <= 1e-6)) refuse(x, "lacks a full set of eigenvectors");
  }

  [[nodiscard]] const Waves& waves() const { return waves_; }

  /// The projector on the waves that travel in a direction, +1 or −1. It is (1 + sign B)/2, where
  /// B = ±A − cut has those waves alone on its positive side.
  [[nodiscard, gnu::noinline]] Matrix projector(int direction) const {
    constexpr double none = std::numeric_limits<double>::infinity();
    double above = none;
    double below = -none;
    for (const double speed : speeds_) {
      const double along = direction * speed;
      if (along > still_) above = std::min(above, along);
      if (along <= still_) below = std::max(below, along);
    }
    if (above == none || below == -none) {
      return Matrix(balanced_.matrix().size).plus(above == none ? 0 : 1);
    }
    const double cut = (above + below) / 2;
    double farthest = 0;
    for (const double speed : speeds_) {
      farthest = std::max(farthest, std::abs(direction * speed - cut));
    }

    // Newton's B ← (B + B⁻¹)/2, with |eigenvalues| scaled into 1/spread … spread. It runs in the
    // precision of the grid, and close speeds on one side of the cut do not harm it.
    Matrix sign = Real(1 / (above - cut)) * (Real(direction) * balanced_.matrix()).plus(-cut);
    double largest = farthest / (above - cut);
    for (int polish = epsilon<Real>() < 1e-20 ? 3 : 1; polish > 0;) {
      if (largest < 1 + 1e-10) --polish;
      const double spread = polish > 0 && largest >= 1 + 1e-10 ? std::sqrt(largest) : 1;
      sign = Real(0.5 / spread) * sign + Real(0.5 * spread) * inverse(sign);
      largest = (spread + 1 / spread) / 2;
    }
    return balanced_.restore(Real(0.5) * sign.plus(1));
  }

 private:
  [[noreturn, gnu::cold]] static void refuse(double x, const std::string& fault) {
    throw BadState(
        text("the equation is not hyperbolic at x = ", x, ": its principal part ", fault));
  }

  Balanced<Entry, Size> balanced_;
  Vector<Size, double> speeds_;
  double still_ = 0;
  Waves waves_;
};

template <class Entry, int Size>
auto characteristics(const SmallMatrix<Entry, Size>& a, double x, double slow = 0) {
  const Spectrum<Entry, Size> spectrum(a, x, slow);
  Characteristics<SmallMatrix<Entry, Size>> split{a, spectrum.projector(1), spectrum.projector(-1)};
  split.waves = spectrum.waves();
  if (split.waves.standing > 0) split.standing = (-1 * (split.rightward + split.leftward)).plus(1);
  return split;
}

template <class Real, int Size>
auto characteristics(const DiagonalMatrix<Real, Size>& a, double /*x*/, double slow = 0) {
  Characteristics<DiagonalMatrix<Real, Size>> split{a};
  double still = slow;
  for (const Real& speed : a.entries) still = std::max(still, 1e-13 * magnitude(speed));
  for (int i = 0; i < a.size; ++i) {
    const int direction = split.waves.add(static_cast<double>(a.entries.data()[i]), still);
    split.rightward.entries.data()[i] = direction > 0 ? 1 : 0;
    split.leftward.entries.data()[i] = direction < 0 ? 1 : 0;
    split.standing.entries.data()[i] = direction == 0 ? 1 : 0;
  }
  return split;
}

/// The speeds alone, which cost less than the projectors.
template <class Entry, int Size>
Waves waves(const SmallMatrix<Entry, Size>& a, double x) {
  return Spectrum<Entry, Size>(a, x).waves();
}

template <class Real, int Size>
Waves waves(const DiagonalMatrix<Real, Size>& a, double x) {
  return characteristics(a, x).waves;
}

}  // namespace chebwave::detail
