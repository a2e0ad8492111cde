/// \file
/// Which members an equation has.
#pragma once

#include <type_traits>

namespace chebwave::detail {

template <class Equation>
concept CountsAtRunTime = std::is_member_object_pointer_v<decltype(&Equation::fields)>;
template <class Equation>
concept CountsFields = CountsAtRunTime<Equation> || requires {
  requires Equation::fields >= 1;
};

template <class Equation, class Real>
struct ScalarOf {
  using type = Real;
};
template <class Equation, class Real>
requires requires { typename Equation::Scalar; }
struct ScalarOf<Equation, Real> {
  using type = typename Equation::Scalar;
};

// A member that exists but cannot be called must be an error, not silently left out. A name is
// ambiguous in a class derived from both the equation and this one exactly when the equation has
// it.
struct OptionalMembers {
  int source;
  int coefficients;
  int moment;
  int variable_rates;
  int move_edges;
};
template <class Equation>
struct Both : Equation, OptionalMembers {};
template <class Equation>
concept NamesSource = !std::is_final_v<Equation> && !requires {
  &Both<Equation>::source;
};
template <class Equation>
concept NamesCoefficients = !std::is_final_v<Equation> && !requires {
  &Both<Equation>::coefficients;
};
template <class Equation>
concept NamesMoment = !std::is_final_v<Equation> && !requires {
  &Both<Equation>::moment;
};
template <class Equation>
concept NamesVariableRates = !std::is_final_v<Equation> && !requires {
  &Both<Equation>::variable_rates;
};
template <class Equation>
concept NamesMoveEdges = !std::is_final_v<Equation> && !requires {
  &Both<Equation>::move_edges;
};

/// A member that can be called as the source is, under a name that the library does not read.
template <class Equation, class... Arguments>
concept MisnamesSource = requires(const Equation& equation, const Arguments&... arguments) {
  requires(
      requires { equation.sources(arguments...); } || requires { equation.Source(arguments...); } ||
      requires { equation.source_term(arguments...); } ||
      requires { equation.source_terms(arguments...); } ||
      requires { equation.src(arguments...); } || requires { equation.forcing(arguments...); } ||
      requires { equation.rhs(arguments...); } ||
      requires { equation.right_hand_side(arguments...); });
};
template <class Equation, class Real>
concept MisnamesMoment = requires(const Equation& equation, const Real& t) {
  equation.moments(t);
};

template <class Equation, class When>
concept GivesMoment = requires(const Equation& equation, const When& when) {
  equation.moment(when);
};
/// The time is tried first, so that a generic `moment(t)` is never compiled for anything else.
template <class Equation, class Real, class Now>
concept GivesMomentOfState = !GivesMoment<Equation, Real> && GivesMoment<Equation, Now>;

template <class Equation, class... Arguments>
concept GivesCoefficients = requires(const Equation& equation, const Arguments&... arguments) {
  equation.coefficients(arguments...);
};
template <class Equation, class... Arguments>
concept GivesMatrix = requires(const Equation& equation, const Arguments&... arguments) {
  equation.principal_part(arguments...);
};
template <class Equation, class... Arguments>
concept GivesSpeeds = requires(const Equation& equation, const Arguments&... arguments) {
  equation.speeds(arguments...);
};
template <class Equation, class... Arguments>
concept GivesSource = requires(const Equation& equation, const Arguments&... arguments) {
  equation.source(arguments...);
};
template <class Other, int Size>
concept EigenSquare = (Other::RowsAtCompileTime == Size) && (Other::ColsAtCompileTime == Size);

}  // namespace chebwave::detail
