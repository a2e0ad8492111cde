/// \file
/// How the library calls an equation; see equation.hpp.
#pragma once

#include <span>

#include "chebwave/hyperbolic/detail/callables.hpp"
#include "chebwave/hyperbolic/detail/equation_members.hpp"
#include "chebwave/hyperbolic/instant.hpp"
#include "chebwave/hyperbolic/matrix.hpp"
#include "chebwave/hyperbolic/place.hpp"

namespace chebwave::detail {

/// Calls an equation's members in whichever of the allowed forms it has them. A faulty member is
/// replaced by zeros, so that its own message is the only error.
template <class Equation, class RealType>
struct EquationTraits {
  static constexpr bool counted = CountsFields<Equation>;
  static constexpr int fields = [] {
    if constexpr (CountsAtRunTime<Equation>) {
      return dynamic;
    } else if constexpr (counted) {
      return static_cast<int>(Equation::fields);
    }
    return 1;
  }();
  [[gnu::always_inline]] static Extent<fields> count([[maybe_unused]] const Equation& equation) {
    if constexpr (fields == dynamic) return Extent<fields>(static_cast<int>(equation.fields));
    return {};
  }

  using Real = RealType;
  using Scalar = typename ScalarOf<Equation, Real>::type;
  using Values = Vector<fields, Scalar>;
  using Now = Instant<Scalar>;
  static_assert(std::is_same_v<RealOf<Scalar>, Real>,
                "the equation's `Scalar` must have the real type of the grid");

  static constexpr bool has_variables = requires(const Equation& equation, const Now& now) {
    static_cast<int>(equation.variables);
    equation.variable_rates(now).data();
  };
  static_assert(has_variables || !NamesVariableRates<Equation>,
                "the equation's `variable_rates` must be const, take (const Instant<Scalar>&) and "
                "return Fields, beside a member `variables` that counts them");

  static constexpr bool moves_edges =
      requires(const Equation& equation, const Now& now, std::span<Edge<Real>> edges) {
    equation.move_edges(now, edges);
  };
  static_assert(moves_edges || !NamesMoveEdges<Equation>,
                "the equation's `move_edges` must be const and take (const Instant<Scalar>&, "
                "std::span<Edge<Real>>)");

  static constexpr bool moment_reads_state = GivesMomentOfState<Equation, Real, Now>;
  /// Whether the nodes or their coefficients depend on the state. Columns would then disagree.
  static constexpr bool follows_state = moves_edges || moment_reads_state;

  static auto moment(const Equation& equation, const Now& now) {
    if constexpr (GivesMoment<Equation, Real>) {
      return equation.moment(now.t);
    } else if constexpr (moment_reads_state) {
      return equation.moment(now);
    } else {
      static_assert(!NamesMoment<Equation>,
                    "the equation's `moment` must be const and take (t) or (const Instant<>&)");
      static_assert(!MisnamesMoment<Equation, Real>, "rename the equation's `moments` `moment`");
      return now.t;
    }
  }
  using Moment = decltype(moment(std::declval<Equation>(), std::declval<Now>()));
  using Site = std::conditional_t<moment_reads_state, Node<Real>, Place<Real>>;

  static constexpr bool varies_in_time = GivesCoefficients<Equation, Site, Moment>;
  static constexpr bool has_coefficients = varies_in_time || GivesCoefficients<Equation, Site>;
  static_assert(has_coefficients || !NamesCoefficients<Equation>,
                "the equation's `coefficients` must be const and take (place) or (place, t)");

  /// `now` is null unless they vary in time.
  static auto coefficients(const Equation& equation, const Site& place,
                           [[maybe_unused]] const Moment* now) {
    if constexpr (varies_in_time) {
      return equation.coefficients(place, *now);
    } else if constexpr (has_coefficients) {
      return equation.coefficients(place);
    } else {
      return Place<Real>(place);
    }
  }
  using Coefficients = decltype(coefficients(std::declval<Equation>(), Site{}, nullptr));

  template <class... Arguments>
  static constexpr bool takes =
      GivesMatrix<Equation, Arguments...> || GivesSpeeds<Equation, Arguments...>;
  static constexpr bool quasilinear = takes<Coefficients, Values>;
  static constexpr bool constant = !quasilinear && !takes<Coefficients>;
  static constexpr bool diagonal = GivesSpeeds<Equation> || GivesSpeeds<Equation, Coefficients> ||
                                   GivesSpeeds<Equation, Coefficients, Values>;
  static constexpr bool dense = GivesMatrix<Equation> || GivesMatrix<Equation, Coefficients> ||
                                GivesMatrix<Equation, Coefficients, Values>;
  static_assert(diagonal || dense || !counted,
                "the equation needs a const member `principal_part` (or `speeds`), taking (), "
                "(place) or (place, u)");
  static_assert(!(diagonal && dense),
                "the equation must have `principal_part` or `speeds`, not both");

  /// Whether A is constant but slow to build, as an Eigen matrix is.
  static constexpr bool worth_storing = fields == dynamic || requires(const Equation& equation) {
    equation.principal_part().rows();
  };

  /// A as a Matrix, or its diagonal.
  [[gnu::always_inline]] static auto principal(const Equation& equation, const Coefficients& c,
                                               const Values& u) {
    if constexpr (quasilinear) {
      return principal_from(equation, c, u);
    } else if constexpr (constant) {
      return principal_from(equation);
    } else {
      return principal_from(equation, c);
    }
  }

  template <class... Arguments>
  [[gnu::always_inline]] static auto principal_from(const Equation& equation,
                                                    const Arguments&... arguments) {
    if constexpr (GivesSpeeds<Equation, Arguments...>) {
      using Speeds = Vector<fields, Real>;
      constexpr bool fits = std::is_convertible_v<decltype(equation.speeds(arguments...)), Speeds>;
      static_assert(fits || !counted, "the equation's `speeds` must return Fields<fields, Real>");
      if constexpr (fits) {
        return with_length(count(equation), Speeds(equation.speeds(arguments...)), "`speeds`");
      }
      return Speeds{};
    } else if constexpr (fields == dynamic && GivesMatrix<Equation, Arguments...>) {
      const auto& given = equation.principal_part(arguments...);
      const int rows = count(equation);
      require(given.rows() == rows && given.cols() == rows, "`principal_part` gave a ",
              given.rows(), " by ", given.cols(), " matrix for ", rows, " fields");
      return Array<typename std::decay_t<decltype(given)>::Scalar>(given.array());
    } else if constexpr (counted && GivesMatrix<Equation, Arguments...>) {
      return as_matrix(equation.principal_part(arguments...));
    } else {
      return Matrix<std::max(fields, 1), Real>{};
    }
  }

  template <class Entry>
  [[gnu::always_inline]] static auto as_matrix(const Matrix<std::max(fields, 1), Entry>& matrix) {
    return matrix;
  }
  template <class Other>
  [[gnu::always_inline]] static auto as_matrix(const Other& other) {
    static_assert(EigenSquare<Other, fields>,
                  "the equation's `principal_part` must be a Matrix<fields>, or a fixed-size Eigen "
                  "matrix of that size");
    if constexpr (EigenSquare<Other, fields>) {
      Matrix<fields, typename Other::Scalar> matrix;
      for (int i = 0; i < fields; ++i) {
        for (int j = 0; j < fields; ++j) matrix(i, j) = other(i, j);
      }
      return matrix;
    } else {
      return Matrix<fields, Real>{};
    }
  }
  using Principal =
      decltype(principal(std::declval<Equation>(), std::declval<Coefficients>(), Values{}));

  static constexpr bool source_takes_time = GivesSource<Equation, Coefficients, Values, Real>;
  static constexpr bool has_source =
      source_takes_time || GivesSource<Equation, Coefficients, Values>;
  static_assert(has_source || !NamesSource<Equation> || !counted,
                "the equation's `source` must be const and take (place, u) or (place, u, t)");
  static_assert(has_source || !(MisnamesSource<Equation, Coefficients, Values> ||
                                MisnamesSource<Equation, Coefficients, Values, Real>),
                "a member of the equation takes (place, u) but is not read; name it `source`");

  [[gnu::always_inline]] static auto given_source(const Equation& equation, const Coefficients& c,
                                                  const Values& u, const Real& t) {
    if constexpr (source_takes_time) {
      return equation.source(c, u, t);
    } else if constexpr (has_source) {
      return equation.source(c, u);
    } else {
      return filled<Scalar>(count(equation));
    }
  }
  static constexpr bool source_fits =
      std::is_convertible_v<decltype(given_source(std::declval<Equation>(),
                                                  std::declval<Coefficients>(), Values{}, Real{})),
                            Values>;
  static_assert(source_fits || !counted,
                "the equation's `source` must return Fields<fields, Scalar>");

  [[gnu::always_inline]] static Values source(const Equation& equation, const Coefficients& c,
                                              const Values& u, const Real& t) {
    if constexpr (source_fits) {
      return with_length<fields, Values>(count(equation), given_source(equation, c, u, t),
                                         "`source`");
    }
    return {};
  }

  // Last, because Clang drops the members that follow a failed assertion.
  static_assert(counted, "the equation needs a member `static constexpr int fields`, 1 or more");
};

}  // namespace chebwave::detail
