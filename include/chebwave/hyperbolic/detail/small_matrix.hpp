/// \file
/// Matrices with a row for each field. Eigen's Schur and LU decompositions would double the compile
/// time of a small program, so the little algebra that is needed is written out.
#pragma once

#include <algorithm>
#include <complex>

#include "chebwave/hyperbolic/detail/extent.hpp"

namespace chebwave::detail {

/// The larger of two sizes, or NaN if either is.
inline double larger(double a, double b) { return a > b || std::isnan(a) ? a : b; }

/// Σ_j a(i, j) v_j, less the terms that the compiler can see are zero.
template <class Matrix, class Values, class Scalar = typename Values::value_type>
[[gnu::always_inline]] inline Scalar row_times(const Matrix& a, int i, const Values& v) {
  Scalar sum = -Scalar{};  // adding to −0 changes nothing, so that addition is dropped too
  for (int j = 0; j < static_cast<int>(v.size()); ++j) {
    const auto entry = a(i, j);  // NOLINT(*-unnecessary-copy-*): only a value can be a constant
    if constexpr (std::is_floating_point_v<decltype(entry)>) {
      if (__builtin_constant_p(entry) && entry == 0) continue;
    }
    sum += entry * v.data()[j];
  }
  return sum;
}

template <class Entry, int Size>
struct SmallMatrix {
  [[no_unique_address]] Extent<Size> size;
  Vector<scaled_count(Size, Size), Entry> entries;

  /// Zeros.
  SmallMatrix() : SmallMatrix(Extent<Size>{}) {}
  explicit SmallMatrix(Extent<Size> extent)
      : size(extent), entries(filled<Entry>(Extent<scaled_count(Size, Size)>(extent * extent))) {}

  Entry& operator()(int i, int j) { return entries.data()[i * size + j]; }
  const Entry& operator()(int i, int j) const { return entries.data()[i * size + j]; }

  template <class Matrix>
  static SmallMatrix from(const Matrix& a, Extent<Size> extent = {}) {
    SmallMatrix copy(extent);
    for (int n = 0; n < extent * extent; ++n) {
      copy.entries.data()[n] = convert<Entry>(a(n / extent, n % extent));
    }
    return copy;
  }
  /// This plus a multiple of the identity.
  [[nodiscard]] SmallMatrix plus(const RealOf<Entry>& shift) const {
    SmallMatrix sum = *this;
    for (int i = 0; i < size; ++i) sum(i, i) += shift;
    return sum;
  }
  friend SmallMatrix operator+(SmallMatrix a, const SmallMatrix& b) {
    for (int n = 0; n < a.size * a.size; ++n) a.entries.data()[n] += b.entries.data()[n];
    return a;
  }
  friend SmallMatrix operator*(const RealOf<Entry>& factor, SmallMatrix a) {
    for (Entry& entry : a.entries) entry *= factor;
    return a;
  }
  friend SmallMatrix operator*(const SmallMatrix& a, const SmallMatrix& b) {
    const auto extent = a.size;
    SmallMatrix product(extent);
    for (int n = 0; n < extent * extent; ++n) {
      for (int k = 0; k < extent; ++k)
        product.entries.data()[n] += a(n / extent, k) * b(k, n % extent);
    }
    return product;
  }
  /// Entry i of the product with v.
  template <class Values>
  [[nodiscard, gnu::always_inline]] auto times(int i, const Values& v) const {
    return row_times(*this, i, v);
  }
  /// The largest row sum.
  [[nodiscard]] double norm() const {
    double largest = 0;
    for (int i = 0; i < size; ++i) {
      double sum = 0;
      for (int j = 0; j < size; ++j) sum += magnitude((*this)(i, j));
      largest = larger(largest, sum);
    }
    return largest;
  }
};

/// The same algebra for an equation that gives its `speeds`, at a fraction of the cost.
template <class Real, int Size>
struct DiagonalMatrix {
  [[no_unique_address]] Extent<Size> size;
  Vector<Size, Real> entries;

  /// Zeros.
  DiagonalMatrix() : DiagonalMatrix(Extent<Size>{}) {}
  explicit DiagonalMatrix(Extent<Size> extent) : size(extent), entries(filled<Real>(extent)) {}

  Real operator()(int i, int j) const { return i == j ? entries.data()[i] : Real(0); }

  friend DiagonalMatrix operator+(DiagonalMatrix a, const DiagonalMatrix& b) {
    for (int n = 0; n < a.size; ++n) a.entries.data()[n] += b.entries.data()[n];
    return a;
  }
  friend DiagonalMatrix operator*(const Real& factor, DiagonalMatrix a) {
    for (Real& entry : a.entries) entry *= factor;
    return a;
  }
  friend DiagonalMatrix operator*(DiagonalMatrix a, const DiagonalMatrix& b) {
    for (int n = 0; n < a.size; ++n) a.entries.data()[n] *= b.entries.data()[n];
    return a;
  }
  template <class Values>
  [[nodiscard, gnu::always_inline]] typename Values::value_type times(int i,
                                                                      const Values& v) const {
    return entries.data()[i] * v.data()[i];
  }
};

/// A change of the units of the fields, D⁻¹AD, that gives the rows and columns of a matrix like
/// sizes. D holds powers of two, so nothing is rounded.
template <class Entry, int Size>
class Balanced {
 public:
  using Matrix = SmallMatrix<Entry, Size>;

  [[gnu::noinline]] explicit Balanced(const Matrix& a) : matrix_(a), units_(filled(a.size, 1.0)) {
    const auto size = a.size;
    // tr A² = Σλ² has no units. It gives a size to the fields that are coupled only one way.
    Entry trace{};
    for (int n = 0; n < size * size; ++n) trace += a(n / size, n % size) * a(n % size, n / size);
    const double floor = std::sqrt(magnitude(trace)) / (4 * size);
    for (int k = 0, settled = 0; settled < size && k < 200 * size; ++k) {
      settled = rescale(k % size, floor) ? 0 : settled + 1;
    }
  }

  [[nodiscard]] const Matrix& matrix() const { return matrix_; }

  /// D F D⁻¹: turns a function of the balanced matrix into that function of the given one.
  [[nodiscard]] Matrix restore(Matrix f) const {
    const auto size = f.size;
    for (int n = 0; n < size * size; ++n) {
      f.entries.data()[n] *= RealOf<Entry>(units_.data()[n / size] / units_.data()[n % size]);
    }
    return f;
  }

 private:
  bool rescale(int k, double floor) {
    double row = floor;
    double column = floor;
    for (int j = 0; j < matrix_.size; ++j) {
      if (j == k) continue;
      row += magnitude(matrix_(k, j));
      column += magnitude(matrix_(j, k));
    }
    if (!std::isnormal(row / column) || (row < 4 * column && column < 4 * row)) return false;
    const double unit = std::exp2(std::trunc(std::log2(row / column) / 2));
    units_.data()[k] *= unit;
    for (int j = 0; j < matrix_.size; ++j) {
      matrix_(k, j) /= RealOf<Entry>(unit);
      matrix_(j, k) *= RealOf<Entry>(unit);
    }
    return true;
  }

  Matrix matrix_;
  Vector<Size, double> units_;
};

/// Gauss–Jordan elimination. The inverse of a singular matrix is not finite.
template <class Entry, int Size>
[[gnu::noinline]] SmallMatrix<Entry, Size> inverse(SmallMatrix<Entry, Size> a) {
  auto result = SmallMatrix<Entry, Size>(a.size).plus(1);
  const int size = a.size;
#pragma GCC unroll 1
  for (int k = 0; k < size; ++k) {
    int pivot = k;
    for (int i = k; i < size; ++i) pivot = magnitude(a(i, k)) > magnitude(a(pivot, k)) ? i : pivot;
    const Entry scale = Entry(1) / a(pivot, k);
    for (int j = 0; j < size; ++j) {
      std::swap(a(k, j), a(pivot, j));
      std::swap(result(k, j), result(pivot, j));
      a(k, j) *= scale;
      result(k, j) *= scale;
    }
#pragma GCC unroll 1
    for (int i = 0; i < size; ++i) {
      const Entry factor = i == k ? Entry(0) : a(i, k);
      for (int j = 0; j < size; ++j) {
        a(i, j) -= factor * a(k, j);
        result(i, j) -= factor * result(k, j);
      }
    }
  }
  return result;
}

/// One pass of the QR algorithm on the rows up to `last`, by Givens rotations.
template <int Size>
[[gnu::cold]] void qr_pass(SmallMatrix<std::complex<double>, Size>& a, int last,
                           std::complex<double> shift) {
  using Complex = std::complex<double>;
  const auto rotate = [](Complex& x, Complex& y, Complex cosine, Complex sine) {
    const Complex first = cosine * x + sine * y;
    y = std::conj(cosine) * y - std::conj(sine) * x;
    x = first;
  };
  auto triangle = a;
  for (int i = 0; i <= last; ++i) triangle(i, i) -= shift;
  for (int k = 0; k < last; ++k) {
    for (int i = k + 1; i <= last; ++i) {
      if (triangle(i, k) == 0.0) continue;
      const double length = std::hypot(std::abs(triangle(k, k)), std::abs(triangle(i, k)));
      const Complex c = triangle(k, k) / length;
      const Complex s = triangle(i, k) / length;
      for (int j = 0; j <= last; ++j) {
        rotate(triangle(k, j), triangle(i, j), std::conj(c), std::conj(s));
        rotate(a(k, j), a(i, j), std::conj(c), std::conj(s));
      }
      for (int j = 0; j <= last; ++j) rotate(a(j, k), a(j, i), c, s);
    }
  }
}

/// The QR algorithm with Wilkinson's shift, down to a block of two rows, which has a closed form.
template <int Size>
[[gnu::noinline]] auto eigenvalues(SmallMatrix<std::complex<double>, Size> a) {
  using Complex = std::complex<double>;
  const auto nearer_root = [&](int k) {  // of rows k − 1 and k
    const Complex gap = (a(k - 1, k - 1) - a(k, k)) / 2.0;
    const Complex root = std::sqrt(gap * gap + a(k, k - 1) * a(k - 1, k));
    return a(k, k) + gap + (std::real(gap * std::conj(root)) < 0 ? root : -root);
  };
  const double negligible = 1e-15 * a.norm();
  for (int last = a.size - 1, pass = 1; last > 1; ++pass) {
    double coupling = 0;
    for (int j = 0; j < last; ++j) coupling += magnitude(a(last, j));
    if (coupling <= negligible || pass > 100) {
      --last;
      pass = 0;
    } else {  // an odd shift now and then breaks a cycle
      qr_pass(a, last, nearer_root(last) + Complex(0.75, 0.25) * (pass % 8 == 0 ? coupling : 0));
    }
  }
  auto values = filled<Complex>(a.size);
  for (int i = 0; i < a.size; ++i) values.data()[i] = a(i, i);
  if (Size != 1 && a.size > 1) {
    values.data()[1] = nearer_root(1);
    values.data()[0] = a(0, 0) + a(1, 1) - values.data()[1];
  }
  return values;
}

}  // namespace chebwave::detail
