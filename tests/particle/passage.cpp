// The force and the wave of motion that does not repeat.
#include <numbers>

#include "chebwave/particle/encounter.hpp"
#include "chebwave/schwarzschild/unbound_worldline.hpp"
#include "particle/checks.hpp"

namespace {

/// The circle r = 10, which does not say that it repeats.
struct EndlessCircle {
  template <class T>
  static cw::Position<T> position(const T& t) {
    return {T(10), t / std::sqrt(1000.0)};
  }
};

/// At rest for all the past, and then lowered from r = 12 to 8.
struct Lowered {
  template <class T>
  static cw::Position<T> position(const T& t) {
    using std::exp;
    const double arrow = t[0] < 0 ? -1 : 1;  // so that the exponential cannot overflow
    const T fading = exp(-arrow * t / 10);
    return {10 - 2 * arrow * (1 - fading) / (1 + fading), T(0)};
  }
};

void check_same_force(const cw::ForcePoint<>& a, const cw::ForcePoint<>& b) {
  for (const auto part : cw::Force<>::components) {
    CAPTURE(a.t, a.value.*part, b.value.*part);
    CHECK(std::abs(a.value.*part - b.value.*part) <= a.error.*part + b.error.*part);
  }
}

}  // namespace

TEST_CASE("a distant fly-by feels the weak field's closed forms", "[slow][long]") {
  constexpr double v = 0.5;
  constexpr double b = 3000;
  const double gamma = 1 / std::sqrt(1 - v * v);
  const auto history = cw::self_force(cw::UnboundGeodesic::incoming(v, b), {-b / v, b / v},
                                      {.tolerance = 3e-3, .points = 5});
  CHECK(history.converged);
  for (const auto& point : history.points) {
    const double t = point.t;
    const double r = std::hypot(b, v * t);
    const double d = r - v * v * t;
    const double s = (r / d - gamma * gamma) / gamma;
    const double turn = std::pow(v * b / d, 2);
    const double cube = std::pow(gamma * d, 3);
    CAPTURE(t);
    // The next order is some ten times M/b.
    constexpr double slack = 30 / b;
    CHECK(std::abs(point.value.field + s * gamma * d / cube) < slack / (b * b));
    CHECK(std::abs(point.value.t - (s * s + std::pow(gamma * v, 2) / 3 - turn) / cube) <
          slack / (b * b * b));
    CHECK(std::abs(point.value.r -
                   (turn + s * (gamma - s) - gamma * (s + gamma / 3) * v * v * t / r) / cube) <
          slack / (b * b * b));
    CHECK(std::abs(point.value.phi + gamma * (s + gamma / 3) * b * v / cube) < slack / (b * b));
  }
}

TEST_CASE("a worldline needs no period: a circle gives the force of the tables", "[slow]") {
  const auto truth = cw::self_force(cw::Geodesic{10}).points.front();
  const auto history = cw::self_force(EndlessCircle{}, {0, 30}, {.tolerance = 1e-2, .points = 2});
  CHECK(history.converged);
  for (const auto& point : history.points) check_same_force(point, truth);
}

TEST_CASE("a charge that is lowered sends the change of its monopole", "[slow][long]") {
  // A charge at rest has rΦ = √f far away, and its monopole is √(4π) times that.
  const auto wave = cw::waveform(Lowered{}, cw::Mode{0, 0}, {-200, 400},
                                 {.field = cw::Field::scalar, .samples = 2, .tolerance = 1e-3});
  const double unit = std::sqrt(4 * std::numbers::pi);
  CHECK(std::abs(wave.real.front() - unit * std::sqrt(1 - 2.0 / 12)) <= wave.error);
  CHECK(std::abs(wave.real.back() - unit * std::sqrt(1 - 2.0 / 8)) <=
        wave.error + 1e-4);  // and the tail
}

TEST_CASE("a geodesic has one force, by its own clock and as a worldline", "[slow]") {
  const cw::UnboundGeodesic orbit =
      GENERATE(cw::UnboundGeodesic::incoming(0.3, 30), cw::UnboundGeodesic{1, 0});
  const cw::SelfForceOptions options{.tolerance = 1e-2, .points = 3};
  const auto geodesic = cw::self_force(orbit, {-40, -4}, options);
  const auto worldline = cw::self_force(cw::UnboundWorldline(orbit), {-40, -4}, options);
  for (std::size_t k = 0; k < 3; ++k) check_same_force(geodesic.points[k], worldline.points[k]);
}

TEST_CASE("the force of a plunge is regular at the horizon", "[slow]") {
  const auto history =
      cw::self_force(cw::UnboundGeodesic{1, 0}, {40, 200}, {.tolerance = 1e-2, .points = 2});
  CHECK(history.converged);
  const auto& [first, last] = std::pair(history.points.front(), history.points.back());
  CHECK(std::abs(first.value.field / last.value.field - 1) < 1e-6);
  CHECK(std::abs(first.value.t / last.value.t - 1) < 1e-6);
  // F_r grows as 1/f, and so as exp(t/2). The rest of it is that of the ingoing ray, and finite.
  CHECK(std::abs(std::log(last.value.r / first.value.r) - 80) < 1e-5);
  CHECK(last.error.t < 1e-2 * last.value.t);
}

TEST_CASE("a burst starts from the incoming charge's field, and keeps a memory", "[slow]") {
  constexpr double v = 0.5;
  const auto orbit = cw::UnboundGeodesic::incoming(v, 20);
  const cw::WaveformOptions options{.field = cw::Field::scalar, .samples = 2, .tolerance = 1e-4};
  const auto monopole = cw::waveform(orbit, cw::Mode{0, 0}, {-1e6, 1e6}, options);
  const double expected = std::sqrt(4 * std::numbers::pi) * std::atanh(v) / (orbit.energy * v);
  for (const double value : monopole.real)
    CHECK(std::abs(value - expected) <= monopole.error + 3e-5);  // and M/r
  // The dipole turns with the velocity.
  const auto dipole = cw::waveform(orbit, cw::Mode{1, 1}, {-1e6, 1e6}, options);
  const auto turn =
      std::complex(dipole.real[1], dipole.imag[1]) / std::complex(dipole.real[0], dipole.imag[0]);
  CHECK(std::abs(turn - std::polar(1.0, -cw::orbit_constants(orbit).angle.value_or(0))) < 1e-3);
}

TEST_CASE("the hole rings after a plunge", "[slow][long]") {
  const cw::UnboundGeodesic orbit =
      GENERATE(cw::UnboundGeodesic{1, 0}, cw::UnboundGeodesic::incoming(0.5, 6));
  constexpr double step = 2;
  const auto wave =
      cw::waveform(orbit, cw::Mode{2, 2}, {60, 60 + 7 * step}, {.samples = 8, .tolerance = 1e-5});
  // Differences remove the slow tail, and a pair of conjugate frequencies obeys a recurrence.
  std::vector<double> y = wave.real;
  for (int pass = 0; pass < 4; ++pass) {
    for (std::size_t k = 0; k + 1 < y.size(); ++k) y[k] -= y[k + 1];
  }
  const double product = (y[2] * y[2] - y[1] * y[3]) / (y[1] * y[1] - y[0] * y[2]);
  const double sum = (y[2] + product * y[0]) / y[1];
  CHECK(std::abs(std::acos(sum / (2 * std::sqrt(product))) / step - 0.373672) < 1e-4);
  CHECK(std::abs(std::log(product) / (2 * step) + 0.088962) < 1e-4);
}

TEST_CASE("an observer sees of a radial fall what a nearly radial one sends", "[slow]") {
  const cw::WaveformOptions options{.samples = 5, .tolerance = 1e-4};
  cw::WaveformOptions quadrupole = options;
  quadrupole.lmax = 2;
  const cw::UnboundGeodesic fall{1, 0};
  const cw::UnboundGeodesic nearly{1, 1e-7};
  const auto axial = cw::waveform(fall, cw::Observer{1, 0.7}, {-20, 20}, quadrupole);
  const auto planar = cw::waveform(nearly, cw::Observer{1, 0.7}, {-20, 20}, quadrupole);
  const auto edge_on =
      cw::waveform(fall, cw::Observer{std::numbers::pi / 2, 1}, {-20, 20}, quadrupole);
  for (std::size_t k = 0; k < axial.t.size(); ++k) {
    CHECK(std::hypot(axial.real[k] - planar.real[k], axial.imag[k] - planar.imag[k]) <=
          axial.error + planar.error);
    CHECK(std::abs(edge_on.imag[k]) < 1e-12 * std::abs(edge_on.real[k]));
  }
}
