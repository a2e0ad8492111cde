// Uses Eigen, Boost and FFTW through chebwave, and compiles in seconds. It fails unless (ξ²)′ = 2ξ.
#include <chebwave/core/quad.hpp>
#include <chebwave/spectral/fft_derivative.hpp>
#include <cstdio>

int main() {
  const chebwave::FftDerivative<double, chebwave::dynamic> derivative(2);
  const chebwave::Fields<3> values{1, 0, 1};
  chebwave::Fields<3> slopes{};
  chebwave::Column<> scratch(derivative.scratch_size());
  derivative.apply(values.data(), slopes.data(), 1, scratch.data());
  std::printf("slope = %g\n", slopes[2]);
  return abs(chebwave::Quad(slopes[2]) - 2) < 1e-14 ? 0 : 1;
}
