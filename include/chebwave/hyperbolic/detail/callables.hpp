/// \file
/// How the library calls a user's function that gives all fields: initial data, a jump or a
/// boundary value.
#pragma once

#include <type_traits>

#include "chebwave/core/errors.hpp"
#include "chebwave/hyperbolic/detail/extent.hpp"

namespace chebwave::detail {

/// A second parameter that can hold 0.5 is a time, as in exact(x, t), and must not get the column.
template <class Function, class Real, class... Indices>
concept TakesColumn = std::is_invocable_v<const Function&, Real, Indices...> &&
    !requires(const Function& function, Real at) {
  function(at, {0.5});
};

/// A length that the compiler could not check.
template <int Count, class Values>
[[gnu::always_inline]] inline Values with_length([[maybe_unused]] Extent<Count> fields,
                                                 Values values, [[maybe_unused]] const char* what) {
  if constexpr (Count == dynamic) {
    require(values.size() == fields.count, what, " gave ", values.size(), " values for ",
            fields.count, " fields");
  }
  return values;
}

/// function(at, column, domain), with as many of the indices as it takes. `at` is x or t.
template <class Scalar, int Count, class Function, class Real, class... Domain>
Vector<Count, Scalar> fields_from(Extent<Count> fields, const Function& function, const Real& at,
                                  int column, Domain... domain) {
  const auto checked = [&](Vector<Count, Scalar> values) {
    return with_length(fields, std::move(values), "a function of x or t");
  };
  if constexpr (TakesColumn<Function, Real, int, Domain...>) {
    return checked(function(at, column, domain...));
  } else if constexpr (TakesColumn<Function, Real, int>) {
    return checked(function(at, column));
  } else if constexpr (std::is_invocable_v<const Function&, Real>) {
    return checked(function(at));
  } else {
    static_assert(std::is_invocable_v<const Function&, Real>,
                  "initial data take (x), (x, int column) or (x, int column, int domain); edge "
                  "data take (t), (t, int column), (t, step, series) or (const Instant<>&)");
    return {};
  }
}

}  // namespace chebwave::detail
