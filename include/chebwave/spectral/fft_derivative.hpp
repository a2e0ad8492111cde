/// \file
/// The derivative policy of the paper: FFT, a recurrence on the coefficients, FFT.
#pragma once

#include <fftw3.h>

#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

#include "chebwave/core/errors.hpp"
#include "chebwave/core/scalar.hpp"

namespace chebwave {
namespace detail {

/// FFTW's planner is not thread-safe, even between unrelated plans.
inline std::mutex& fftw_planner_mutex() {
  static std::mutex mutex;
  return mutex;
}

/// Changes the Chebyshev coefficients of each column between two cosine transforms. Each is the
/// real FFT of the even extension, which FFTW vectorises: twice as fast as its own REDFT00.
class CoefficientSpace {
 public:
  explicit CoefficientSpace(int degree) : degree_(degree) {
    std::vector<double> scratch(static_cast<std::size_t>(scratch_size()));
    double* values = aligned(scratch.data());
    const std::scoped_lock lock(fftw_planner_mutex());
    // A measured plan would change the last digits from run to run, and so would the wisdom of a
    // host program. FFTW takes none that was made without the second flag.
    fftw_plan plan = fftw_plan_dft_r2c_1d(2 * degree, values, spectrum(values),
                                          FFTW_ESTIMATE | FFTW_CONSERVE_MEMORY);
    if (plan == nullptr) throw RunFailure(text("FFTW has no plan for degree ", degree));
    plan_.reset(plan, [](fftw_plan finished) {
      const std::scoped_lock destroying(fftw_planner_mutex());
      fftw_destroy_plan(finished);
    });
  }

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] Eigen::Index scratch_size() const { return 2 * pitch() + line; }

  /// change(c) edits c in place, where u = c_0 + 2 Σ c_n T_n + c_N T_N.
  template <class Change>
  void apply(const double* in, double* out, Eigen::Index columns, double* scratch,
             Change change) const {
    const int degree = degree_;
    double* values = aligned(scratch);
    const fftw_complex* transformed = spectrum(values);
    const double norm = 0.5 / degree;
    for (Eigen::Index column = 0; column < columns; ++column) {
      // The transform's nodes run from +1 down to −1.
      for (int i = 0; i <= degree; ++i) values[degree - i] = in[i * columns + column];
      transform(values);
      for (int n = 0; n <= degree; ++n) values[n] = norm * transformed[n][0];
      change(values);
      transform(values);
      for (int i = 0; i <= degree; ++i) out[i * columns + column] = transformed[degree - i][0];
    }
  }

 private:
  static constexpr int line = 8;  // doubles in a cache line

  [[nodiscard]] Eigen::Index pitch() const { return (2 * degree_ / line + 1) * line; }

  /// A plan holds for arrays that are aligned as those it was made for.
  static double* aligned(double* scratch) {
    void* start = scratch;
    std::size_t room = 2 * line * sizeof(double);
    return static_cast<double*>(std::align(line * sizeof(double), 1, start, room));
  }

  [[nodiscard]] fftw_complex* spectrum(double* values) const {
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast)
    return reinterpret_cast<fftw_complex*>(values + pitch());
  }

  void transform(double* values) const {
    std::reverse_copy(values + 1, values + degree_, values + degree_ + 1);
    fftw_execute_dft_r2c(plan_.get(), values, spectrum(values));
  }

  int degree_;
  std::shared_ptr<std::remove_pointer_t<fftw_plan>> plan_;
};

}  // namespace detail

/// Differentiates and filters in O(N log N) operations a column with FFTW, in double only.
/// It has the shape of MatrixDerivative.
template <class Real, int N>
class FftDerivative {
  static_assert(std::is_same_v<Real, double>,
                "FftDerivative works in double; use MatrixDerivative for other types");

 public:
  /// Plans the transform of this degree.
  explicit FftDerivative(int degree) : space_(degree) {}

  /// How much scratch apply() needs, here and in Filter.
  [[nodiscard]] Eigen::Index scratch_size() const { return space_.scratch_size(); }

  /// out = d(in)/dξ, by b_N = b_{N+1} = 0 and c_{n−1} b_{n−1} = 2n a_n + b_{n+1}.
  void apply(const Real* in, Real* out, Eigen::Index columns, Real* scratch) const {
    space_.apply(in, out, columns, scratch, [degree = space_.degree()](double* c) {
      double here = 0;
      double above = 0;
      c[degree] /= 2;
      for (int n = degree; n > 0; --n) {
        const double below = 2 * n * c[n] + above;
        c[n] = here;
        above = here;
        here = below;
      }
      c[0] = here;
    });
  }

  /// Multiplies each Chebyshev coefficient a_n by a factor σ_n.
  class Filter {
   public:
    /// Takes σ_0 … σ_N.
    explicit Filter(const Column<Real>& factors)
        : space_(static_cast<int>(factors.size()) - 1), factors_(factors) {}

    /// Filters in place.
    void apply(Real* values, Eigen::Index columns, Real* scratch) const {
      space_.apply(values, values, columns, scratch, [this](double* c) {
        for (Eigen::Index n = 0; n < factors_.size(); ++n) c[n] *= factors_[n];
      });
    }

   private:
    detail::CoefficientSpace space_;
    Column<Real> factors_;
  };

 private:
  detail::CoefficientSpace space_;
};

}  // namespace chebwave
