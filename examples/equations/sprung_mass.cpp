// A unit mass on a spring of stiffness 5 holds the end of a string of impedance 2, which carries
// its energy away. So ÿ + 2ẏ + 5y = 0, and y = e^−t sin 2t, though no damping is written anywhere.
#include <chebwave/chebwave.hpp>

#include "gallery.hpp"

namespace cw = chebwave;
enum { velocity, slope };  // of the string
enum { y, y_dot };         // of the mass

struct MassOnString {
  static constexpr int fields = 2, variables = 2;
  static cw::Matrix<2> principal_part() { return {{0, -1}, {-1, 0}}; }
  static cw::Fields<2> variable_rates(const cw::Instant<>& now) {
    return {now.variable(y_dot), -5 * now.variable(y) + 2 * now.right(0)[slope]};
  }
};

int main(int argc, char** argv) {
  Gallery gallery(argc, argv);
  const cw::Relation tied{
      [](const auto& u, const cw::Instant<>& now) { return u[velocity] - now.variable(y_dot); }};
  const cw::MultiDomainGrid grid{cw::ChebyshevDomain<20>{}, {0.0, 2.0}};
  const cw::FirstOrderHyperbolicSystem system{MassOnString{}, grid, cw::PenaltyInterface{}, tied,
                                              cw::Outgoing{}};
  const auto sent_earlier = [](double x) {
    const double rate = std::exp(x) * (2 * std::cos(2 * x) + std::sin(2 * x));
    return cw::Fields<2>{rate, -rate};
  };
  const auto error = [&](auto method, double step, const std::string& name) {
    cw::Solution both{system, sent_earlier, {0, 2}};
    double worst = 0;
    both.evolve(method, {.until = 5.0, .every = 0.04, .step = step}, [&](const auto& now) {
      const double miss = now.variable(y) - std::exp(-now.time()) * std::sin(2 * now.time());
      worst = std::max(worst, std::abs(miss));
      if (step == 0.01)
        gallery.add({.label = "t"}, {.label = "y"}, name, now.time(), now.variable(y));
      gallery.add_error(name, now.time(), miss);
    });
    return worst;
  };
  const double coarse = error(cw::RK4{}, 0.02, "RK4, step 0.02");
  gallery.check("order of RK4, less 4",
                std::log2(coarse / error(cw::RK4{}, 0.01, "RK4, step 0.01")) - 4, 0.1);
  gallery.check("error of RK8", error(cw::RK8{}, 0.04, "RK8, step 0.04"), 1e-12);
  return gallery.finish();
}
