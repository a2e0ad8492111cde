#include <chebwave/core/quad.hpp>

#include "hyperbolic/equations.hpp"

using namespace fixtures;

namespace {

/// Its speeds are ±√2, so its projectors are not exact in any precision.
template <class Real>
struct Irrational {
  static constexpr int fields = 2;
  static cw::Matrix<2, Real> principal_part() { return {{0, 2}, {1, 0}}; }
};

/// A quartic wave is exact in space and under RK4, so only round-off is left.
template <class Real>
double quartic_error() {
  using std::sqrt;
  const Real speed = sqrt(Real(2));
  const auto exact = [&](const Real& x, const Real& t) {
    const Real wave = cw::detail::square(cw::detail::square(x - speed * t));
    return cw::Fields<2, Real>{speed * wave, wave};
  };
  const cw::FirstOrderHyperbolicSystem system{
      Irrational<Real>{}, cw::MultiDomainGrid{DomainOf<Real>{5}, {Real(0), Real(1) / 3, Real(1)}},
      cw::PenaltyInterface{}, cw::Prescribed{[&](const Real& t) { return exact(0, t); }},
      cw::Outgoing{}};
  auto u = system.sample([&](const Real& x) { return exact(x, 0); });
  const Real until = Real(2) / 7;
  cw::evolve(system, u, cw::RK4{}, {.until = until, .every = Real(1) / 10});
  const Real x = Real(9) / 10;
  return cw::detail::magnitude(cw::values_at(system, u, x)[0] - exact(x, until)[0]);
}

}  // namespace

TEST_CASE("Evolutions reach the round-off of long double and Quad") {
  CHECK(quartic_error<long double>() < 30 * cw::detail::epsilon<long double>());
  CHECK(quartic_error<cw::Quad>() < 30 * cw::detail::epsilon<cw::Quad>());
}

TEST_CASE("In float, RK8 is as good as RK4 with data at an edge") {
  const auto exact = [](float x, float t) {
    const auto wave = static_cast<float>(std::sin(x - std::sqrt(2.0) * t));
    return cw::Fields<2, float>{std::sqrt(2.0F) * wave, wave};
  };
  for (const int degree : {10, 16}) {
    const cw::FirstOrderHyperbolicSystem system{
        Irrational<float>{}, cw::MultiDomainGrid{DomainOf<float>{degree}, {0.0F, 1.0F, 2.0F}},
        cw::PenaltyInterface{}, cw::Prescribed{[&](float t) { return exact(0, t); }},
        cw::Outgoing{}};
    cw::Solution low{system, [&](float x) { return exact(x, 0); }};
    auto high = low;
    low.evolve(cw::RK4{}, {.until = 3});
    high.evolve(cw::RK8{}, {.until = 3});
    CHECK(low.distance(exact) < 1e-5);
    CHECK(high.distance(exact) <= low.distance(exact));
  }
}
