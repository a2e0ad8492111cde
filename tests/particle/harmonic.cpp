#include "chebwave/particle/harmonic.hpp"

#include "particle/checks.hpp"

TEST_CASE("amplitudes agree with pybhpt's, in phase as in size") {
  struct Row {
    cw::Geodesic orbit;
    cw::Field field;
    cw::HarmonicIndex index;
    std::complex<double> infinity;
    std::complex<double> horizon;
    double energy_infinity;
    double energy_horizon;
  };
  constexpr auto scalar = cw::Field::scalar;
  constexpr auto gravity = cw::Field::gravity;
  // Computed with pybhpt 1.1.1 (Z. Nasipak), with 512 samples.
  // clang-format off
  const std::vector<Row> rows{
      {{10, 0.5}, gravity, {2, 2, 0, 0}, {4.966319829591e-05, -1.146197623358e-05}, {9.834577029969e-05, 1.830669505186e-05}, 9.623638016789e-08, 1.268379783780e-11},
      {{10, 0.5}, gravity, {3, 2, 0, 1}, {-7.512218875749e-06, 2.809176094341e-06}, {-6.854132305961e-06, 8.342616209848e-05}, 1.383422988414e-09, 6.307703502520e-13},
      {{10, 0.5}, gravity, {3, -3, 0, -1}, {-3.625554443237e-05, 7.959861143650e-05}, {4.761511488464e-05, -5.914897050003e-06}, 8.627620386295e-08, 4.207519819750e-13},
      {{10, 0.5}, gravity, {5, 1, 0, -4}, {1.031543152475e-10, -3.534696826018e-10}, {1.188452649371e-06, 3.509026707072e-08}, 8.935286414104e-18, 8.076424775833e-19},
      {{10, 0.5}, scalar, {3, 3, 0, 1}, {2.677512869229e-03, 5.326162309677e-03}, {7.403231424483e-06, -3.416670523953e-06}, 1.995516502451e-08, 1.493255788500e-13},
      {{10, 0.5}, scalar, {0, 0, 0, 2}, {-6.176054582681e-02, 9.973277774367e-03}, {2.435503476733e-02, -5.513252574538e-04}, 2.612351301368e-07, 1.584489872423e-07},
      {{8, 0.7}, gravity, {4, 0, 0, 7}, {-7.353040122730e-08, 3.660507317162e-08}, {-1.045954147616e-04, -9.361967986775e-07}, 9.157548136696e-14, 1.805958854257e-13},
      {{6, 0}, gravity, {2, 1, 0, 0}, {1.166329426250e-04, 3.647513449958e-04}, {1.860772642635e-03, -8.001067154436e-03}, 2.520672591960e-06, 1.931731796335e-07},
  };
  // clang-format on
  for (const Row& row : rows) {
    CAPTURE(row.orbit.p, row.index.l, row.index.m, row.index.n);
    const auto ours = cw::harmonic(row.orbit, row.index, {.field = row.field});
    CHECK(ours.converged);
    CHECK(std::abs(ours.infinity.value / row.infinity - 1.0) < 1e-8);
    CHECK(std::abs(ours.horizon.value / row.horizon - 1.0) < 1e-8);
    CHECK(ours.flux.energy_infinity / row.energy_infinity == Approx(1).epsilon(1e-8));
    CHECK(ours.flux.energy_horizon / row.energy_horizon == Approx(1).epsilon(1e-8));
  }
}

TEST_CASE("a harmonic far below round-off meets its own tolerance", "[slow]") {
  // As e → 0 the harmonic n goes as eⁿ, with corrections of order e².
  const int n = GENERATE(1, 3, 9);
  const auto field = GENERATE(cw::Field::scalar, cw::Field::gravity);
  const auto at = [&](double e) { return cw::harmonic({10, e}, {2, 2, 0, n}, {field, 1e-12}); };
  const auto faint = at(0x1p-30);
  const auto fainter = at(0x1p-31);
  CAPTURE(n, faint.digits, faint.infinity.value);
  CHECK((faint.converged && fainter.converged));
  CHECK(std::abs(faint.infinity.value / fainter.infinity.value / std::pow(2.0, n) - 1.0) < 2e-12);
  CHECK(std::abs(faint.horizon.value / fainter.horizon.value / std::pow(2.0, n) - 1.0) < 2e-12);
}

TEST_CASE("far above the barrier, a harmonic sends as much in as out", "[slow]") {
  // One complex point of the orbit then makes both waves, and nothing reflects them.
  const auto one = cw::harmonic({10, 0.5}, {2, 2, 0, 140}, {.field = cw::Field::gravity});
  CHECK((one.converged && one.digits > 31));
  CHECK(one.flux.energy_infinity / one.flux.energy_horizon == Approx(1).epsilon(1e-8));
}

TEST_CASE("a harmonic behind a deep barrier meets its own tolerance") {
  // In flat space |Z| = 4π |Y_lm| j_l(ωr), and j_l(x) → x^l/(2l + 1)!!.
  constexpr int l = 20;
  const double r = cw::max_p;
  const auto ours = cw::harmonic({r}, {l, 2, 0, 0});
  double flat = 4 * std::numbers::pi * std::abs(cw::equatorial_harmonic(l, 2));
  for (int k = 1; k <= l; ++k) flat *= ours.omega * r / (2 * k + 1);
  CHECK((ours.converged && ours.digits == 15));
  CHECK(std::abs(ours.infinity.value) / flat == Approx(1).epsilon(2 * l / r));
}

TEST_CASE("a resonance, where a frequency nearly vanishes, needs no special care", "[slow]") {
  double low = 7;  // 2Ω_φ = 4Ω_r
  double high = 9;
  for (int pass = 0; pass < 60; ++pass) {
    const auto constants = cw::orbit_constants({(low + high) / 2, 0.3});
    (constants.omega_phi > 2 * constants.omega_r ? low : high) = (low + high) / 2;
  }
  const auto resonant = cw::harmonic({low, 0.3}, {2, 2, 0, -4}, {.field = cw::Field::gravity});
  CHECK(std::abs(resonant.omega) < 1e-15);
  CHECK(resonant.converged);
  const auto on = cw::self_force({low, 0.3}, {.tolerance = 1e-6});
  const auto beside = cw::self_force({low + 1e-9, 0.3}, {.tolerance = 1e-6});
  CHECK(on.converged);
  CHECK(std::abs(on.points[1].value.r - beside.points[1].value.r) <= on.points[1].error.r);
  CHECK(cw::flux({low, 0.3}, {.field = cw::Field::gravity}).converged);
}

TEST_CASE("what an orbit does not excite is exactly zero") {
  for (const auto& one : {cw::harmonic({10, 0.3}, {2, 2, 1, 0}), cw::harmonic({10}, {2, 2, 0, 1}),
                          cw::harmonic({10, 0.3}, {2, 1, 0, 0})}) {
    CHECK((one.converged && one.omega > 0 && one.eigenvalue == 6));
    CHECK(std::abs(one.infinity.value) + std::abs(one.horizon.value) + one.flux.energy() == 0);
  }
  const auto charge = cw::harmonic({10}, {0, 0, 0, 0});
  CHECK(charge.infinity.value.real() ==
        Approx(std::sqrt(4 * std::numbers::pi * 0.7)).epsilon(1e-13));
  const auto quadrupole = cw::harmonic({10, 0.3}, {2, 0, 0, 0}, {.field = cw::Field::gravity});
  CHECK(
      (quadrupole.converged && quadrupole.infinity.value == 0.0 && quadrupole.flux.energy() == 0));
}

TEST_CASE("a harmonic too faint for a double says so") {
  const auto one = cw::harmonic({cw::max_p}, {200, 2, 0, 0});
  CHECK_FALSE(one.converged);
  CHECK(one.infinity.error > 0);
  CHECK(one.infinity.error < 1e-280);
}

TEST_CASE("too few samples of the orbit show in the error") {
  const cw::Geodesic geodesic = GENERATE(cw::Geodesic{10, 0.5}, cw::Geodesic{7.2001, 0.6});
  const cw::detail::BoundMotion<long double> motion(geodesic);
  const cw::detail::SampledOrbit<double> orbit(motion, GENERATE(0, -2));
  cw::detail::AmplitudeSolver<double> solve(orbit);
  const auto batch = orbit.batch(6, 4, 0, 20, 1, cw::ComplexLanes<>::count);
  const auto sound = solve(batch, 1e-13, false, 1.5);
  for (const double share : {0.3, 0.4, 0.5, 0.6}) {
    const auto sparse = solve(batch, 1e-13, false, share);
    for (std::size_t end = 0; end < 2; ++end) {
      double miss = 0;
      double error = 0;
      for (std::size_t lane = 0; lane < sound.size(); ++lane) {
        miss += std::abs(sparse[lane].ends[end].value - sound[lane].ends[end].value);
        error += sparse[lane].ends[end].error;
      }
      CAPTURE(share, end);
      CHECK(miss <= error);
      if (share == 0.3) CHECK(miss > 1e3 * sound[0].ends[end].error);
    }
  }
}

TEST_CASE("the radial solutions keep their Wronskian on a spinning black hole") {
  using Lanes = cw::ComplexLanes<>;
  const cw::detail::Background<double> hole{GENERATE(0, -2), GENERATE(0.0, 0.9, 0.999)};
  cw::detail::RadialSolutions<double> radial(hole, 2.5, 20);
  radial.solve({Lanes(3).real, Lanes::from([](int lane) { return 0.11 * lane - 0.13; }).real,
                Lanes(17.3).real},
               {4, 1e-13, false});
  cw::detail::RadialPlaces<double> places;
  for (const double r : {3.0, 7.0, 20.0}) places.add(hole, r);
  const auto& at = radial.evaluate<true>(places, 0);
  for (std::size_t j = 0; j < places.size(); ++j) {
    const Lanes ratio = std::pow(places.factors[j].delta, hole.spin + 1) * radial.over_wronskian() *
                        (at.in[j] * at.up_slope[j] - at.up[j] * at.in_slope[j]);
    for (int lane = 0; lane < Lanes::count; ++lane) CHECK(std::abs(ratio[lane] - 1.0) < 1e-10);
  }
}
