// Bessel functions of several orders at once, from their differential equation.
// u = Γ(ν + 1) (2/x)^ν J_ν(x) is the solution of x u″ + (2ν + 1) u′ + x u = 0 that is regular at 0.
#include <boost/math/special_functions/bessel.hpp>
#include <chebwave/spectral/linear_ode.hpp>
#include <cstdio>

namespace cw = chebwave;
using Lanes = cw::ComplexLanes<>;

int main() {
  const auto order = [](int lane) { return lane / 2.0; };
  const cw::LinearOde<2, 1, 2> equation{
      .p = {0, 1}, .q = {2 * Lanes::from(order) + 1}, .s = {0, 1}};

  cw::OdeSolution u(1e-12);
  u.start_regular(0);
  u.advance(equation, 50);

  const double x = 42;
  bool right = true;
  std::printf("on %d domains\norder  J(%g)               error    estimate\n", u.domains(), x);
  for (int lane = 0; lane < Lanes::count; ++lane) {
    const double nu = order(lane);
    const double bessel = u(x).value[lane].real() * std::pow(x / 2, nu) / std::tgamma(nu + 1);
    const double envelope = std::sqrt(2 / (std::numbers::pi * x));
    const double error = std::abs(bessel - boost::math::cyl_bessel_j(nu, x)) / envelope;
    std::printf("%5.1f  % .15f  %.1e  %.1e\n", nu, bessel, error, u.error(lane));
    right = right && error <= u.error(lane) && u.error(lane) < 1e-10;
  }
  return right ? 0 : 1;
}
