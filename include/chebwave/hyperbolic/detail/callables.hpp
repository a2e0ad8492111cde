/// \file
/// How the library calls a user's function that gives all fields: initial data, a jump or a
/// boundary value.
#pragma once

#include <type_traits>

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// A second parameter that can hold 0.5 is a time, as in exact(x, t), and must not get the column.
template <class Function, class Real, class... Indices>
concept TakesColumn = std::is_invocable_v<const Function&, Real, Indices...> &&
    !requires(const Function& function, Real at) {
  function(at, {0.5});
};

/// function(at, column, domain), with as many of the indices as it takes. `at` is x or t.
template <int Count, class Scalar, class Function, class Real, class... Domain>
Fields<Count, Scalar> fields_from(const Function& function, const Real& at, int column,
                                  Domain... domain) {
  if constexpr (TakesColumn<Function, Real, int, Domain...>) {
    return function(at, column, domain...);
  } else if constexpr (TakesColumn<Function, Real, int>) {
    return function(at, column);
  } else if constexpr (std::is_invocable_v<const Function&, Real>) {
    return function(at);
  } else {
    static_assert(std::is_invocable_v<const Function&, Real>,
                  "initial data take (x), (x, int column) or (x, int column, int domain); edge "
                  "data take (t), (t, int column) or (t, step, series)");
    return {};
  }
}

}  // namespace chebwave::detail
