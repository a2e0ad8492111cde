/// \file
/// One solution on one domain: its Chebyshev series, its ends and its error.
#pragma once

#include <span>

#include "chebwave/spectral/detail/ode_basis.hpp"

namespace chebwave::detail {

/// Where a solution falls across a domain, the error at a single point can be nearly twice the sum
/// of the domains' estimates.
inline constexpr double ode_error_margin = 4;

/// u and du/dξ at the two ends ξ = ∓1 of a domain.
template <class Real>
struct SeriesEnds {
  using Complex = ComplexLanes<Real>;
  Complex start;
  Complex start_slope;
  Complex end;
  Complex end_slope;

  /// Of u = a_0 + 2 Σ a_k T_k, for an odd degree.
  static SeriesEnds of(const Complex* a, int degree) {
    Complex even;
    Complex odd;
    Complex even_slope;
    Complex odd_slope;
    for (int k = degree; k > 1; k -= 2) {
      odd += a[k];
      even += a[k - 1];
      odd_slope += Real(k * k) * a[k];
      even_slope += Real((k - 1) * (k - 1)) * a[k - 1];
    }
    even = a[0] + (even + even);
    odd = Real(2) * (odd + a[1]);
    odd_slope += a[1];
    return {even - odd, Real(2) * (odd_slope - even_slope), even + odd,
            Real(2) * (odd_slope + even_slope)};
  }

  [[nodiscard]] Rough<Real> steepness() const { return size_of(start_slope) + size_of(end_slope); }
};

/// u = Σ c_k T_k(ξ), on x = center + half · ξ. `half` is negative on the way down.
template <class Real>
struct OdePiece {
  using Complex = ComplexLanes<Real>;

  Lanes<Real> center{};
  Lanes<Real> half{};
  int degree = 0;
  std::vector<Complex> series;  // the c_k; after differentiate(), the same of du/dx follow
  SeriesEnds<Real> ends;
  Rough<Real> peak{};  // Σ |c_k|, which bounds u
  Rough<Real> rate{};  // du/dξ is measured against this times u
  Rough<Real> start_size{};
  Rough<Real> end_size{};
  Rough<Real> truncation{};  // the absolute errors that these two leave at an end
  Rough<Real> round_off{};
  Rough<Real> spread{};  // the Wronskian at the end over that at the start

  /// The solution that is 1 at the start, where it is the only smooth one.
  void take_regular(const OdeBasis<Real>& basis, int new_degree) {
    const auto only = SeriesEnds<Real>::of(basis.series(0), new_degree);
    // Its start may be lost in round-off, and then any scale will do.
    const Lanes<Real> least = exactly<Real>(epsilon<Real>() * size_of(only.end) / 64);
    const Complex scale = inverse(only.start + Complex(Lanes<Real>{}, least));
    ends = {Real(1), scale * only.start_slope, scale * only.end, scale * only.end_slope};
    spread = Rough<Real>{};
    const Complex twice = scale + scale;
    fill(basis, new_degree, [&, a = basis.series(0)](int k) { return twice * a[k]; });
    start_size = size_of(ends.start);  // the value alone sets the scale
    truncation *= slow_series;
  }

  /// The solution with this value and du/dx at the start.
  void take_matching(const OdeBasis<Real>& basis, int new_degree, const Complex& value,
                     const Complex& slope) {
    const auto u = SeriesEnds<Real>::of(basis.series(0), new_degree);
    const auto v = SeriesEnds<Real>::of(basis.series(1), new_degree);
    const Complex rise = half * slope;
    Complex wronskian = u.start * v.start_slope - v.start * u.start_slope;
    // As above: a growth beyond 1/ε can leave an exact zero.
    wronskian.imag += exactly<Real>(epsilon<Real>() / 64 * size_of(u.start * v.start_slope));
    const Complex scale = inverse(wronskian);
    const Complex of_u = scale * (value * v.start_slope - rise * v.start);
    const Complex of_v = scale * (rise * u.start - value * u.start_slope);
    ends = {value, rise, of_u * u.end + of_v * v.end, of_u * u.end_slope + of_v * v.end_slope};
    // A bound would not do here, for it is multiplied over all domains.
    spread = modulus(scale * (u.end * v.end_slope - v.end * u.end_slope));
    fill(basis, new_degree,
         [x = of_u + of_u, y = of_v + of_v, a = basis.series(0), b = basis.series(1)](int k) {
           return multiply_add(x, a[k], y * b[k]);
         });
    start_size = size_of(ends.start) + size_of(ends.start_slope) / rate;
    // The two may hold a far steeper solution, which cancels in the sum but for its round-off.
    const Rough<Real> cancelled = size_of(of_u) * u.steepness() + size_of(of_v) * v.steepness();
    round_off = larger<Rough<Real>>(round_off, epsilon<Real>() / 2 * cancelled / rate);
  }

  void differentiate() {
    const Complex* values = series.data();
    Complex* slopes = series.data() + degree + 1;
    const Lanes<Real> scale = 2 / half;
    Complex above;
    Complex here;
    slopes[degree] = here;
    for (int k = degree; k >= 1; --k) {
      const Complex below = above + Lanes<Real>(Real(k) * scale) * values[k];
      above = here;
      slopes[k - 1] = here = below;
    }
    slopes[0] = Real(0.5) * here;
  }

  /// u at Count points, which share each load of a coefficient; and du/dx if there is a `slope`.
  template <int Count, bool Slopes>
  void evaluate(const std::array<Real, Count>& x, std::array<Complex, Count>& value,
                std::array<Complex, Count>& slope) const {
    std::array<Lanes<Real>, Count> twice;
    std::array<Lanes<Real>, Count> even;  // T_k
    std::array<Lanes<Real>, Count> odd;
    std::array<Complex, Count> u{};
    std::array<Complex, Count> du{};
    const Real middle = lane_of(center, 0);
    const Real width = lane_of(half, 0);
#pragma GCC unroll 4
    for (std::size_t n = 0; n < Count; ++n) {
      odd[n] = broadcast<Real>((x[n] - middle) / width);
      twice[n] = odd[n] + odd[n];
      even[n] = broadcast<Real>(1);
    }
    const Complex* a = series.data();
    const Complex* b = a + degree + 1;
    for (int k = 0; k < degree; k += 2) {
#pragma GCC unroll 4
      for (std::size_t n = 0; n < Count; ++n) {
        u[n] = u[n] + even[n] * a[k] + odd[n] * a[k + 1];
        if constexpr (Slopes) du[n] = du[n] + even[n] * b[k] + odd[n] * b[k + 1];
        even[n] = twice[n] * odd[n] - even[n];
        odd[n] = twice[n] * even[n] - odd[n];
      }
    }
    value = u;
    if constexpr (Slopes) slope = du;
  }

 private:
  /// At an irregular singular point a series falls more slowly than geometrically.
  static constexpr double slow_series = 3;

  template <class Coefficient>
  void fill(const OdeBasis<Real>& basis, int new_degree, Coefficient twice_a) {
    degree = new_degree;
    const std::size_t needed = 2 * (static_cast<std::size_t>(degree) + 1);
    if (series.size() < needed)
      series = std::vector<Complex>(needed + needed / 4);  // with room to rise
    Complex* c = series.data();
    Rough<Real> sum{};
    Rough<Real> slope_sum{};
    for (int k = degree; k >= 1; --k) {
      const Rough<Real> size = size_of(c[k] = twice_a(k));
      sum += size;
      slope_sum += double(k * k) * size;
    }
    c[0] = Real(0.5) * twice_a(0);
    // The floor lets u = 0 pass like any other solution.
    peak = sum + size_of(c[0]) + std::numeric_limits<double>::min();
    rate = 1 + (size_of(ends.start_slope) + size_of(ends.end_slope)) / peak;
    end_size = size_of(ends.end) + size_of(ends.end_slope) / rate;
    // What is cut off is about the last two terms, and T_k′ = k² at an end.
    const Rough<Real> last = size_of(c[degree]) + size_of(c[degree - 1]) / 4;
    truncation = 2 * last * (1 + double(degree * degree) / rate);
    round_off = epsilon<Real>() / 2 * (peak + slope_sum / rate) * (1 + basis.steepest() / 4);
  }
};

}  // namespace chebwave::detail
