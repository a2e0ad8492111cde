// The equations and helpers that the tests of hyperbolic/, time/ and io/ share. They are few,
// because each system takes seconds to compile.
#pragma once

#include <chebwave/chebwave.hpp>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "catch.hpp"

namespace fixtures {

namespace cw = chebwave;
using Catch::Matchers::ContainsSubstring;
using std::numbers::pi;

template <class Real>
using DomainOf = cw::ChebyshevDomain<cw::dynamic, Real, cw::MatrixDerivative>;
using Domain = DomainOf<double>;
using Grid = cw::MultiDomainGrid<Domain>;
template <class Equation>
using System = cw::FirstOrderHyperbolicSystem<Equation, Grid>;

inline Grid grid_of(const std::vector<int>& degrees, const std::vector<double>& edges) {
  return {std::vector<Domain>(degrees.begin(), degrees.end()), edges};
}

/// ψ, ∂tψ and ∂xψ of the Klein–Gordon equation. ψ has no speed, and is not differentiated.
struct Wave {
  static constexpr int fields = 3;
  double mass = 0;
  double damping = 0;

  static Eigen::Matrix3d principal_part() {
    return Eigen::Matrix3d{{0, 0, 0}, {0, 0, -1}, {0, -1, 0}};
  }
  [[nodiscard]] cw::Fields<3> source(const cw::Place<>& /*place*/, const cw::Fields<3>& u) const {
    return {u[1], -mass * mass * u[0] - damping * u[1], 0};
  }
};

/// Two fields of speeds ±c that turn into one another, with c = (1 + ripple sin πx) pace(t).
struct Pair {
  static constexpr int fields = 2;
  double mixing = 0;
  double ripple = 0;
  double (*pace)(double) = [](double /*t*/) { return 1.0; };

  [[nodiscard]] double moment(double t) const { return pace(t); }
  [[nodiscard]] double coefficients(const cw::Place<>& place, double now) const {
    return ripple == 0 ? now : (1 + ripple * std::sin(pi * place.x)) * now;
  }
  static cw::Fields<2> speeds(double c) { return {c, -c}; }
  [[nodiscard]] cw::Fields<2> source(double /*c*/, const cw::Fields<2>& u) const {
    return {mixing * u[1], -mixing * u[0]};
  }
};

/// A unit mass on a spring of stiffness 5, at edge 1 of a string with fields ∂tψ and ∂xψ.
struct Bead {
  static constexpr int fields = 2;
  static constexpr int variables = 2;  // y and ẏ

  static cw::Matrix<2> principal_part() { return {{0, -1}, {-1, 0}}; }
  /// The kink that makes the string move with the mass, given the waves that arrive.
  static cw::Fields<2> jump(const cw::Instant<>& now) {
    const double arriving = now.left(1)[0] - now.left(1)[1] + now.right(1)[0] + now.right(1)[1];
    return {0, arriving - 2 * now.variable(1)};
  }
  static cw::Fields<2> variable_rates(const cw::Instant<>& now) {
    return {now.variable(1), jump(now)[1] - 5 * now.variable(0)};
  }
  /// The string, when y = amplitude · e^−t sin 2t.
  static cw::Fields<2> exact(double x, double t, int domain, double amplitude) {
    const double s = t - std::abs(x);
    const double rate = amplitude * std::exp(-s) * (2 * std::cos(2 * s) - std::sin(2 * s));
    return {rate, domain == 0 ? rate : -rate};
  }
};

inline double distance(const cw::Array<>& a, const cw::Array<>& b) {
  double largest = 0;
  for (Eigen::Index n = 0; n < a.size(); ++n) {
    largest = cw::detail::larger(largest, std::abs(a.data()[n] - b.data()[n]));
  }
  return largest;
}

/// The message of the exception of this type that `action` throws.
template <class Exception = cw::InvalidInput, class Action>
std::string refusal(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const Exception& error) {
    return error.what();
  }
  return "nothing was thrown";
}

}  // namespace fixtures

#define CHECK_REFUSED(expression, words)                    \
  CHECK_THAT(fixtures::refusal([&] { return expression; }), \
             Catch::Matchers::ContainsSubstring(words))
