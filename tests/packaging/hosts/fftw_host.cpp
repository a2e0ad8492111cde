// A program that uses FFTW for itself, as docs/installing.md advises. Its wisdom must not change
// our digits, and it plans on one thread while another builds domains.
#include <atomic>
#include <chebwave/spectral/fft_derivative.hpp>
#include <cmath>
#include <cstdio>
#include <thread>
#include <vector>

namespace {

std::vector<double> slopes(int degree) {
  const chebwave::FftDerivative<double, chebwave::dynamic> derivative(degree);
  std::vector<double> values(static_cast<std::size_t>(degree) + 1);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = std::sin(static_cast<double>(i * i));
  std::vector<double> out(values.size());
  std::vector<double> scratch(static_cast<std::size_t>(derivative.scratch_size()));
  derivative.apply(values.data(), out.data(), 1, scratch.data());
  return out;
}

/// The very transform that FftDerivative uses.
void plan_as_host(int degree, unsigned effort) {
  double* in = fftw_alloc_real(2 * static_cast<std::size_t>(degree));
  fftw_complex* out = fftw_alloc_complex(static_cast<std::size_t>(degree) + 1);
  fftw_destroy_plan(fftw_plan_dft_r2c_1d(2 * degree, in, out, effort));
  fftw_free(in);
  fftw_free(out);
}

}  // namespace

int main() {
  fftw_make_planner_thread_safe();
  int changed = 0;
  for (const int degree : {48, 192, 210, 256, 360, 512, 1000}) {
    const auto before = slopes(degree);
    plan_as_host(degree, FFTW_MEASURE);
    changed += slopes(degree) == before ? 0 : 1;
  }

  const auto expected = slopes(300);
  std::atomic<bool> done{false};
  std::thread host([&] {
    for (int n = 0; !done; ++n) plan_as_host(2 + n % 700, FFTW_ESTIMATE);
  });
  for (int n = 0; n < 2000; ++n) changed += slopes(300) == expected ? 0 : 1;
  done = true;
  host.join();
  std::printf("%d derivatives changed inside a host of FFTW\n", changed);
  return changed == 0 ? 0 : 1;
}
