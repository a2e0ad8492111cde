// The wave of an adiabatic inspiral.
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

#include "chebwave/particle/kerr.hpp"
#include "inspiral/checks.hpp"

namespace {

constexpr double pi = std::numbers::pi;

/// r (h₊ + i h×) from the harmonics of the last geodesic, at the last phases.
std::complex<double> last_strain(const cw::Inspiral& inspiral, double a,
                                 const cw::Observer& observer, int lmax) {
  const cw::InspiralPoint& last = inspiral.points.back();
  std::complex<double> sum;
  for (const auto& harmonic :
       cw::flux(cw::KerrGeodesic{a, last.p, last.e, last.x},
                {.field = cw::Field::gravity, .tolerance = 1e-11, .lmax = lmax, .harmonics = true})
           .harmonics) {
    const auto [l, m, k, n] = harmonic.index;
    sum += 2 / (harmonic.omega * harmonic.omega) * harmonic.infinity.value *
           cw::SpheroidalHarmonic(-2, l, m, a * harmonic.omega)(observer.theta, observer.phi) *
           std::polar(1.0, -(m * last.phase_phi + k * last.phase_theta + n * last.phase_r));
  }
  return std::conj(sum);
}

}  // namespace

TEST_CASE("over a short stretch the wave is that of the geodesic", "[slow]") {
  const cw::Observer observer{1.1, 0.4};
  // The polar orbit turns retrograde at once.
  for (const auto& [orbit, field] :
       {std::pair(cw::KerrGeodesic{0.9, 9, 0, 0}, cw::Field::gravity),
        std::pair(cw::KerrGeodesic{0.9, 7, 0.4}, cw::Field::gravity),
        std::pair(cw::KerrGeodesic{0.7, 12, 0.1, -0.6}, cw::Field::gravity),
        std::pair(cw::KerrGeodesic{-0.5, 11, 0.2, 0.8}, cw::Field::scalar)}) {
    const auto truth = cw::waveform(
        orbit, observer, {.field = field, .periods = 2, .samples = 97, .tolerance = 1e-5});
    const auto inspiral = cw::inspiral(
        orbit, {.mass_ratio = 1e-12, .field = field, .until = 2000, .tolerance = 1e-2});
    for (const double tolerance : {3e-2, 1e-3}) {
      const cw::InspiralWave wave(inspiral, observer, {.tolerance = tolerance});
      const auto values = wave(truth.t);
      std::complex<double> mean;
      double power = 0;
      double missed = 0;
      for (std::size_t k = 0; k < values.size(); ++k) {
        const std::complex expected(truth.real[k], truth.imag[k]);
        mean += expected / 97.0;
        power += std::norm(expected) / 97;
        missed += std::norm(values[k] - expected) / 97;
      }
      CAPTURE(orbit.p, tolerance);
      CHECK(wave.converged());
      CHECK(std::sqrt(missed / (power - std::norm(mean))) <= wave.error());
    }
  }
}

TEST_CASE("at its end the wave is that of the last geodesic") {
  const cw::Observer observer{0.9, 2};
  const auto inspiral =
      cw::inspiral({0.8, 7, 0.1}, {.mass_ratio = 1e-3, .until_p = 5, .tolerance = 1e-4, .lmax = 2});
  const cw::InspiralWave wave(inspiral, observer, {.tolerance = 1e-4, .lmax = 2});
  const auto truth = last_strain(inspiral, 0.8, observer, 2);
  CHECK(std::abs(wave(std::array{wave.duration()})[0] - truth) < 1e-4 * std::abs(truth));

  // A sample in the middle of a long run has its amplitudes from a straight line.
  std::vector<double> times(256);
  for (std::size_t k = 0; k < times.size(); ++k)
    times[k] = 0.9 * wave.duration() + 5.0 * static_cast<double>(k);
  const auto together = wave(times);
  for (std::size_t k = 0; k < times.size(); k += 17)
    CHECK(std::abs(wave(std::array{times[k]})[0] - together[k]) < 1e-4 * std::abs(truth));
  CHECK_THROWS_AS(wave(std::array{1.01 * wave.duration()}), cw::InvalidInput);
}

TEST_CASE("the power of the wave is the flux", "[slow]") {
  constexpr int lmax = 3;
  constexpr int samples = 48;
  constexpr double step = 1e-2;
  const cw::KerrGeodesic orbit{0.9, 8, 0.3};
  const double period = 2 * pi / cw::orbit_constants(orbit).omega_r;
  const auto inspiral = cw::inspiral(
      orbit, {.mass_ratio = 1e-12, .until = 2 * period, .tolerance = 1e-2, .lmax = lmax});
  std::vector<double> times;
  for (int k = 0; k < samples; ++k)
    times.insert(times.end(), {period * k / samples, period * k / samples + step});
  const double power = boost::math::quadrature::gauss<double, 7>::integrate([&](double cosine) {
    double sum = 0;
    for (int turn = 0; turn <= 2 * lmax; ++turn) {
      const cw::Observer observer{std::acos(cosine), 2 * pi * turn / (2 * lmax + 1)};
      const auto h = cw::InspiralWave(inspiral, observer, {.tolerance = 1e-3, .lmax = lmax})(times);
      for (std::size_t k = 0; k < h.size(); k += 2) sum += std::norm((h[k + 1] - h[k]) / step);
    }
    return sum / (8 * samples * (2 * lmax + 1));
  });
  CHECK(std::abs(
            power /
                cw::flux(orbit, {.field = cw::Field::gravity, .lmax = lmax}).value.energy_infinity -
            1) < 1e-4);
}
