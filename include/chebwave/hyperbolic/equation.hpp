/// \file
/// What an equation struct holds, and how the library reads it.
///
/// An equation is ∂t u + A ∂x u = s for `fields` unknowns. Its members, with
/// `u` a `Fields<fields, Scalar>` and `c` a Place or what `coefficients` returns:
///
/// | Member | Meaning |
/// |---|---|
/// | `static constexpr int fields` | The number of unknowns. Required. |
/// | `int fields` | The same, chosen at run time. Then `u` is a Column, and A an Eigen matrix. |
/// | `principal_part()`, `(c)` or `(c, u)` | A, as a Matrix or Eigen matrix. This or `speeds`. |
/// | `speeds()`, `(c)` or `(c, u)` | The diagonal of A, if that is all of it. |
/// | `source(c, u)` or `(c, u, t)` | s. Zero if absent. |
/// | `coefficients(place)` | Whatever depends on position. Computed once on a grid at rest. |
/// | `coefficients(place, t)` | The same where it depends on time too. |
/// | `moment(t)` | Computed once per time, and handed to `coefficients` in place of t. |
/// | `moment(now)` | The same from the whole state, an Instant. `place` is then a Node. |
/// | `variables`, `variable_rates(now)` | The number of variables of your own, and their rates. |
/// | `move_edges(now, edges)` | Sets the edges that follow those variables. |
/// | `using Scalar` | A complex type, for complex fields. |
#pragma once

#include "chebwave/hyperbolic/detail/equation_traits.hpp"
