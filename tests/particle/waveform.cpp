#include "chebwave/particle/harmonic.hpp"
#include "particle/checks.hpp"

namespace {

/// r (h₊ + i h×) from the mass quadrupole, and with `next_order` the mass octupole and the current
/// quadrupole: h_ij = 2 Ï_ij + ⅔ I⃛_ijk n_k + 8/3 ε_ab(i J̈_j)a n_b.
std::complex<double> multipole_strain(const cw::Geodesic& orbit, const cw::Observer& observer,
                                      double t, bool next_order) {
  const auto at = cw::GeodesicWorldline(orbit).position(cw::Taylor<double, 5>(t, 1));
  const auto along = [&](double x, double y) { return at.r * (x * cos(at.phi) + y * sin(at.phi)); };
  const auto [theta, phi] = observer;
  const auto across = along(std::cos(theta) * std::cos(phi), std::cos(theta) * std::sin(phi));
  const auto around = along(-std::sin(phi), std::cos(phi));
  const auto toward = along(std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi));
  const auto plus = across * across - around * around;
  const auto cross = 2 * across * around;
  std::complex<double> strain(2 * plus[2], 2 * cross[2]);
  if (!next_order) return strain;
  const auto spin = -std::sin(theta) * at.r * at.r * at.phi.derivative();  // x × v, along θ
  return strain + std::complex<double>(2 * (plus * toward)[3] + 8.0 / 3 * (spin * around)[2],
                                       2 * (cross * toward)[3] - 8.0 / 3 * (spin * across)[2]);
}

/// The largest difference from the multipole formula, relative to the largest strain.
double strain_mismatch(const cw::Geodesic& orbit, const cw::Observer& observer, bool next_order) {
  const auto wave = cw::waveform(orbit, observer,
                                 {.field = cw::Field::gravity,
                                  .periods = 1.5,
                                  .samples = 24,
                                  .tolerance = 1e-3 / std::sqrt(orbit.p)});
  CHECK(wave.converged);
  double miss = 0;
  double size = 0;
  for (std::size_t k = 0; k < wave.t.size(); ++k) {
    // In flat space, waves leave the centre at t − r; the hole delays them by about 2 ln(r/2).
    const auto expected =
        multipole_strain(orbit, observer, wave.t[k] + 2 * std::log(orbit.p / 2), next_order);
    miss = std::max(miss, std::abs(std::complex(wave.real[k], wave.imag[k]) - expected));
    size = std::max(size, std::abs(expected));
  }
  return miss / size;
}

}  // namespace

TEST_CASE("a wide orbit's strain is that of the multipole formula, in both polarisations") {
  const cw::Observer observer{GENERATE(0.0, 1.0, 2.2), 0.4};
  CHECK(strain_mismatch({10000}, observer, false) < 2e-2);
  CHECK(strain_mismatch({10000}, observer, true) < 6e-4);  // this fixes the sign of the odd modes
}

TEST_CASE("a wide circle's strain is the retarded field of a mass on a string") {
  // No multipoles: h_ij = 4 ∫ T_ij(t + n·x) d³x, where a string of tension 1/r² stands for gravity.
  const double r = 10000;
  const double v = 1 / std::sqrt(r);
  const cw::Observer observer{1.0, 0.4};
  const auto wave = cw::waveform({r}, observer, {.samples = 12, .tolerance = 1e-5});
  for (std::size_t k = 0; k < wave.t.size(); ++k) {
    // What a stress along the angle φ + turn, at this share of the radius, adds to h₊ + i h×.
    const auto stress = [&](double share, double turn) {
      const double centre = (wave.t[k] + 2 * std::log(r / 2)) * v / r - observer.phi;
      const double speed = share * v * std::sin(observer.theta);
      double angle = centre;
      for (int pass = 0; pass < 4; ++pass) angle = centre + speed * std::cos(angle);
      const std::complex along(std::cos(observer.theta) * std::cos(angle + turn),
                               std::sin(angle + turn));
      return 2 / r * along * along / (1 + speed * std::sin(angle));
    };
    std::complex<double> expected = stress(1, std::numbers::pi / 2);
    for (int piece = 0; piece < 20; ++piece) expected -= stress((piece + 0.5) / 20, 0) / 20.0;
    // The odd modes are a share v of it, and what this leaves out a share v².
    CHECK(std::abs(std::complex(wave.real[k], wave.imag[k]) - expected) < 6 * v * v * 4 / r);
  }
}

TEST_CASE("a wide eccentric orbit's strain is too", "[slow]") {
  CHECK(strain_mismatch({100, 0.3}, {1.0, 0.4}, true) < 0.08);
}

TEST_CASE("evolved and steady waveforms agree over many periods", "[slow]") {
  const auto field = GENERATE(cw::Field::scalar, cw::Field::gravity);
  const auto mode = GENERATE(cw::Mode{2, 2}, cw::Mode{3, -1}, cw::Mode{2, 1});
  cw::WaveformOptions options{.field = field, .periods = 1000.3, .samples = 50};
  const auto steady = cw::waveform({6}, mode, options);
  options.method = cw::Method::evolve;
  const auto evolved = cw::waveform({6}, mode, options);
  CAPTURE(mode.l, mode.m);
  CHECK((steady.converged && evolved.converged));
  for (std::size_t k = 0; k < 50; ++k) {
    CHECK(std::hypot(steady.real[k] - evolved.real[k], steady.imag[k] - evolved.imag[k]) <=
          steady.error + evolved.error);
  }
}

TEST_CASE("evolved and steady waveforms agree on an eccentric orbit", "[slow]") {
  cw::WaveformOptions options{.field = GENERATE(cw::Field::scalar, cw::Field::gravity),
                              .periods = 2.3,
                              .samples = 50,
                              .tolerance = 1e-5};
  const auto check = [&](const auto& target) {
    options.method = cw::Method::steady;
    const auto steady = cw::waveform({9, 0.3}, target, options);
    options.method = cw::Method::evolve;
    const auto evolved = cw::waveform({9, 0.3}, target, options);
    CHECK((steady.converged && evolved.converged));
    for (std::size_t k = 0; k < 50; ++k) {
      CHECK(std::hypot(steady.real[k] - evolved.real[k], steady.imag[k] - evolved.imag[k]) <=
            steady.error + evolved.error);
    }
  };
  check(cw::Mode{3, -1});
  options.lmax = 3;  // both parities, of odd and even m, and m = 0
  check(cw::Observer{1, 0.4});
}

TEST_CASE("a faint mode meets its own tolerance", "[slow]") {
  constexpr int samples = 400;
  const cw::Geodesic orbit{10, 0.3};
  const auto wave = cw::waveform(orbit, cw::Mode{12, 1}, {.samples = samples});
  CHECK(wave.converged);
  double power = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    power += std::norm(std::complex(wave.real[k], wave.imag[k])) / samples;
  }
  CHECK(wave.error < 1e-7 * std::sqrt(power));
  double parseval = 0;  // |ψ| = 4|Z|/(ω² √(14!/10!))
  for (int n = -30; n <= 50; ++n) {
    const auto one =
        cw::harmonic<cw::DoubleDouble>(orbit, {12, 1, 0, n}, {.field = cw::Field::gravity});
    parseval += 16 * std::norm(one.infinity.value) / (std::pow(one.omega, 4) * 24024);
  }
  CHECK(power / parseval == Approx(1).epsilon(2e-7));
}

TEST_CASE("an eccentric waveform carries its mode's flux", "[slow]") {
  const auto wave = cw::waveform({10, 0.5}, cw::Mode{2, 2},
                                 {.field = cw::Field::gravity, .periods = 2, .samples = 20000});
  CHECK(wave.converged);
  double power = 0;  // over one period, from the middle of the first to that of the second
  for (std::size_t k = 5000; k < 15000; ++k) {
    power +=
        std::norm(std::complex(wave.real[k + 1] - wave.real[k], wave.imag[k + 1] - wave.imag[k]) /
                  wave.t[1]) /
        10000;
  }
  CHECK(2 * 24 / (64 * std::numbers::pi) * power == Approx(7.5206202225e-05).epsilon(1e-5));
}

TEST_CASE("a charge is seen as its monopole, plus a dipole of order v") {
  const double r = 2500;
  const auto wave = cw::waveform({r}, cw::Observer{1.0, 0.4},
                                 {.field = cw::Field::scalar, .samples = 8, .tolerance = 1e-6});
  for (std::size_t k = 0; k < 8; ++k) {
    const double toward =
        -std::sin(1.0) * std::sin(wave.t[k] * std::pow(r, -1.5) - 0.4) / std::sqrt(r);
    CHECK(wave.real[k] == Approx(1 + toward).margin(3 / r));
    CHECK(wave.imag[k] == 0);
  }
}

TEST_CASE("modes that do not exist are refused") {
  const cw::WaveformOptions gravity{.field = cw::Field::gravity};
  CHECK_THROWS_AS(cw::waveform({10}, cw::Mode{1, 1}, gravity), cw::InvalidInput);
  CHECK_THROWS_AS(cw::waveform({10}, cw::Mode{2, -3}, gravity), cw::InvalidInput);
  CHECK(cw::waveform({10}, cw::Observer{3.1416, 0}, gravity).converged);  // π, rounded up
  CHECK_THROWS_AS(cw::waveform({10}, cw::Observer{90, 0}, gravity), cw::InvalidInput);
  CHECK_THROWS_AS(cw::waveform({10}, cw::Mode{2, 2}, {.periods = 0}), cw::InvalidInput);
  CHECK_THROWS_AS(cw::waveform({10}, cw::Mode{2, 2}, {.samples = 0}), cw::InvalidInput);
}
