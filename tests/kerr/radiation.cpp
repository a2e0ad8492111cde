#include <numbers>
#include <random>

#include "catch.hpp"
#include "chebwave/particle/kerr.hpp"
#include "kerr_reference.hpp"

namespace radiation_tests {

namespace cw = chebwave;
using cw::Field;
using cw::KerrGeodesic;

reference::SixFluxes values_of(const cw::Flux<>& flux) {
  return reference::six_fluxes(flux.value, flux, &cw::Estimate<>::value);
}
reference::SixFluxes errors_of(const cw::Flux<>& flux) {
  return reference::six_fluxes(flux.error, flux, &cw::Estimate<>::error);
}

void check_flux(const reference::KerrFlux& truth, double tolerance) {
  CAPTURE(truth.orbit.a, truth.orbit.p, truth.orbit.e, truth.orbit.x, truth.field, tolerance);
  const auto flux =
      cw::flux(truth.orbit, {.field = truth.field, .tolerance = tolerance, .lmax = truth.lmax});
  CHECK(flux.converged);
  for (std::size_t c = 0; c < truth.flux.size(); ++c) {
    const double total = std::abs(truth.flux[c] + truth.flux[c ^ 1U]);
    CHECK(std::abs(values_of(flux)[c] - truth.flux[c]) <= errors_of(flux)[c] + 1e-12 * total);
    CHECK(errors_of(flux)[c] <= 1.01 * tolerance * total);
  }
}

TEST_CASE("the fluxes of a generic orbit are pybhpt's") {
  check_flux(reference::kerr_fluxes[10], 1e-3);
}

TEST_CASE("all reference fluxes are within their errors", "[slow]") {
  for (const auto& truth : reference::kerr_fluxes) {
    for (const double tolerance : {1e-3, 1e-7, 1e-11}) check_flux(truth, tolerance);
  }
}

TEST_CASE("amplitudes are pybhpt's, in phase too") {
  struct Case {
    KerrGeodesic orbit;
    Field field;
    cw::HarmonicIndex index;
    std::complex<double> infinity;
    std::complex<double> horizon;
  };
  const Case cases[] = {{{0.9, 6, 0.3, 0.5},
                         Field::gravity,
                         {3, -1, 1, 2},
                         {2.432667601208e-08, -8.589391429135e-09},
                         {6.509554421519e-05, 7.514090203594e-05}},
                        {{0.7, 11, 0.4, -0.6},
                         Field::gravity,
                         {4, 3, -2, -1},
                         {2.578234115691e-07, -3.501806184767e-07},
                         {-2.007461699183e-07, 2.348352904900e-07}},
                        {{0.99, 3, 0.2, 0.9},
                         Field::scalar,
                         {2, 1, 1, 1},
                         {2.037585869445e-02, -9.844675149270e-03},
                         {2.595233786876e-04, -7.847585255982e-04}}};
  for (const auto& [orbit, field, index, infinity, horizon] : cases) {
    const auto harmonic = cw::harmonic(orbit, index, {.field = field});
    CHECK(std::abs(harmonic.infinity.value / infinity - 1.0) < 1e-9);
    CHECK(std::abs(harmonic.horizon.value / horizon - 1.0) < 1e-9);
  }
}

TEST_CASE(
    "a harmonic deep behind both barriers keeps its digits, and one that is not excited is zero") {
  const auto faint =
      cw::harmonic(KerrGeodesic{0.9, 6}, {30, 30}, {.field = Field::gravity, .tolerance = 1e-10});
  CHECK(faint.converged);
  CHECK(faint.flux.energy_horizon == Approx(-1.819750792992069e-45).epsilon(2e-9));  // pybhpt
  CHECK(cw::harmonic(KerrGeodesic{0.999, 4000, 0.4}, {0, 0, 0, 1}).converged);
  CHECK(cw::harmonic(KerrGeodesic{0.9, 6, 0.3}, {2, 2, 2, 0}).infinity.value == 0.0);
  CHECK(cw::harmonic(KerrGeodesic{0.9, 6, 0, 0.5}, {2, 2, 0, 1}).infinity.value == 0.0);
}

TEST_CASE("without spin, a tilt only turns the fluxes and the wave", "[slow]") {
  const Field field = GENERATE(Field::scalar, Field::gravity);
  const double e = GENERATE(0.0, 0.4);
  const cw::FluxOptions options{.field = field, .tolerance = 1e-9, .lmax = 4};
  const auto flat = cw::flux(cw::Geodesic{9, e}, options);
  const auto flat_rates = cw::orbit_rates(cw::Geodesic{9, e}, flat);
  const double momentum = cw::orbit_constants(cw::Geodesic{9, e}).angular_momentum;
  const cw::WaveformOptions wave{.field = field, .samples = 16, .tolerance = 1e-8, .lmax = 4};
  for (const double x : {1.0, 0.6, 0.0, -0.3, -1.0}) {
    const KerrGeodesic orbit{0, 9, e, x};
    CAPTURE(field, e, x);
    const auto tilted = cw::flux(orbit, options);
    const double total = flat.value.angular_momentum();
    CHECK(tilted.value.energy() == Approx(flat.value.energy()).epsilon(2e-9));
    CHECK(tilted.value.angular_momentum() == Approx(x * total).margin(2e-9 * total));
    CHECK(tilted.carter_infinity.value + tilted.carter_horizon.value ==
          Approx(2 * (1 - x * x) * momentum * total).epsilon(2e-9));
    const auto rates = cw::orbit_rates(orbit, tilted);
    CHECK(std::abs(rates.p.value - flat_rates.p.value) <= rates.p.error + flat_rates.p.error);
    CHECK(std::abs(rates.e.value - flat_rates.e.value) <= rates.e.error + flat_rates.e.error);
    CHECK(std::abs(rates.x.value) <= rates.x.error);

    // Periapsis is at the top of the orbit, so the tilt is about the y axis; in the plane φ = 0 it
    // adds to θ.
    if (x < 0) continue;
    const auto turned = cw::waveform(orbit, {0.8, 0}, wave);
    const auto plain = cw::waveform(cw::Geodesic{9, e}, cw::Observer{0.8 + std::acos(x), 0}, wave);
    CHECK(turned.converged);
    for (std::size_t i = 0; i < plain.t.size(); ++i) {
      CHECK(std::hypot(turned.real[i] - plain.real[i], turned.imag[i] - plain.imag[i]) <=
            turned.error + plain.error);
    }
  }
}

TEST_CASE("a wave is the sum of the listed harmonics, each with its spheroidal harmonic",
          "[slow]") {
  const KerrGeodesic orbit{0.9, 7, 0.2, GENERATE(0.45, 0.0)};
  const cw::Observer observer{1.1, 0.7};
  const auto flux =
      cw::flux(orbit, {.field = Field::gravity, .tolerance = 1e-11, .lmax = 2, .harmonics = true});
  const auto wave = cw::waveform(orbit, observer, {.samples = 3, .tolerance = 1e-7, .lmax = 2});
  std::complex<double> strain;
  double carter = 0;
  for (const auto& h : flux.harmonics) {
    const cw::SpheroidalHarmonic angular(-2, h.index.l, h.index.m, orbit.a * h.omega);
    strain += 2 / (h.omega * h.omega) * h.infinity.value * angular(observer.theta, observer.phi) *
              std::polar(1.0, -h.omega * wave.t[1]);
    carter += h.carter_infinity.value;
  }
  CHECK(std::abs(strain - std::complex(wave.real[1], -wave.imag[1])) < 1e-6);
  CHECK(carter == Approx(flux.carter_infinity.value).epsilon(1e-10));
}

TEST_CASE("loose fluxes are within their errors of tight ones, out to the edges", "[slow]") {
  // Near a rapid hole, precession brings far orders of m to ω > 0, and the torque does not vanish
  // at ω = 0.
  std::vector<KerrGeodesic> orbits{{0.99, 2.19, 0.386, 0.8236},      {0.99, 3.5847, 0.17, 0.83},
                                   {0.9, 2.755, 0.047, 0.837},       {0.999, 7.417, 0.242, 1},
                                   {-0.999, 3.2048, 0.272, -0.8444}, {0.999, 4000, 0.4, 0.9},
                                   {0.99, 1205.3, 0, 0.2773},        {0.5, 20, 0.9, -1},
                                   {1e-12, 7, 1e-12, 1 - 1e-12}};
  std::mt19937 random(8);
  std::uniform_real_distribution<double> any(-1, 1);
  for (int trial = 0; trial < 12; ++trial) {
    KerrGeodesic orbit{0.999 * std::cbrt(any(random)), 0,
                       trial % 3 == 0 ? 0 : 0.5 * std::abs(any(random)), any(random)};
    orbit.p = cw::separatrix(orbit.a, orbit.e, orbit.x) + std::pow(10.0, 2 * any(random) - 1);
    orbits.push_back(orbit);
  }
  for (const KerrGeodesic& orbit : orbits) {
    for (const Field field : {Field::scalar, Field::gravity}) {
      const auto tight = cw::flux(orbit, {.field = field, .tolerance = 1e-9, .lmax = 3});
      CHECK(tight.converged);
      for (const double tolerance : {7e-3, 2e-6}) {
        CAPTURE(orbit.a, orbit.p, orbit.e, orbit.x, field, tolerance);
        const auto loose = cw::flux(orbit, {.field = field, .tolerance = tolerance, .lmax = 3});
        for (std::size_t c = 0; c < 6; ++c) {
          CHECK(std::abs(values_of(loose)[c] - values_of(tight)[c]) <=
                errors_of(loose)[c] + errors_of(tight)[c]);
        }
      }
    }
  }
}

TEST_CASE("the whole sum is that of another code, and does not depend on the threads", "[slow]") {
  const KerrGeodesic orbit{0.9, 6, 0, 0.8};
  const auto flux = cw::flux(orbit, {.field = Field::gravity, .threads = 2});
  // R. K. L. Lo's GeneralizedSasakiNakamura.jl.
  CHECK(std::abs(flux.value.energy_infinity - 5.97151137801072e-4) <= flux.error.energy_infinity);
  CHECK(values_of(cw::flux(orbit, {.field = Field::gravity, .threads = 1})) == values_of(flux));
}

TEST_CASE("the rates of p, e and x give back the fluxes", "[slow]") {
  const KerrGeodesic orbit{0.7, 8, 0.3, 0.4};
  const auto flux = cw::flux(orbit, {.field = Field::gravity, .tolerance = 1e-6, .lmax = 2});
  const auto [p, e, x] = cw::orbit_rates(orbit, flux);
  const auto after = [&, dp = p.value, de = e.value, dx = x.value](double t) {
    return cw::orbit_constants(
        KerrGeodesic{orbit.a, orbit.p + t * dp, orbit.e + t * de, orbit.x + t * dx});
  };
  const double t = 1e-3;
  CHECK((after(-t).energy - after(t).energy) / (2 * t) ==
        Approx(flux.value.energy()).epsilon(1e-7));
  CHECK((after(-t).angular_momentum - after(t).angular_momentum) / (2 * t) ==
        Approx(flux.value.angular_momentum()).epsilon(1e-7));
  CHECK((after(-t).carter - after(t).carter) / (2 * t) ==
        Approx(flux.carter_infinity.value + flux.carter_horizon.value).epsilon(1e-7));
}

}  // namespace radiation_tests
