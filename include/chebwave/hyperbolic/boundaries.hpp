/// \file
/// What happens at the two ends of a grid. A wall gives one condition for each wave that enters
/// there; any other number is refused.
#pragma once

#include <vector>

namespace chebwave {

/// Waves leave and none enter: the incoming characteristic fields keep their initial values. Where
/// no characteristic enters, as at a horizon or at null infinity, this imposes nothing.
struct Outgoing {};

/// The incoming characteristic fields are those of the given values.
template <class Values>
struct Prescribed {
  /// `(t)`, `(t, column)` or `(now)` returning all fields, or `(t, step, EdgeSeries)`; see Jump.
  Values values;
};
/// Deduces the callable.
template <class Values>
Prescribed(Values) -> Prescribed<Values>;

/// The two ends are one interface.
struct Periodic {};

/// A wall at which expressions in the fields vanish, whether they are linear or not.
template <class Residual>
struct Relation {
  /// `(u)`, `(u, t)` or `(u, const Instant<Scalar>& now)`, returning one number or Fields of them.
  Residual residual;
};
/// Deduces the callable.
template <class Residual>
Relation(Residual) -> Relation<Residual>;

/// A wall at which one field is given: u[field] = value.
template <class Value = double>
struct Dirichlet {
  int field;      ///< Which. It may be one of zero speed, such as ψ beside ∂tψ and ∂xψ.
  Value value{};  ///< A number, or a function of t.
};
/// Deduces the value.
template <class Value = double>
Dirichlet(int, Value = {}) -> Dirichlet<Value>;

/// A wall at which a slope is given: u[slope] = value.
template <class Value = double>
struct Neumann {
  int slope;      ///< The field that holds ∂xψ, as one does in every system of first order.
  Value value{};  ///< A number, or a function of t.
};
/// Deduces the value.
template <class Value = double>
Neumann(int, Value = {}) -> Neumann<Value>;

/// A wall at which ∂xψ + factor · ψ = value.
template <class Factor = double, class Value = double>
struct Robin {
  int slope;      ///< The field that holds ∂xψ.
  Factor factor;  ///< A number.
  int field;      ///< The field that holds ψ.
  Value value{};  ///< A number, or a function of t.
};
/// Deduces the factor and the value.
template <class Factor, class Value = double>
Robin(int, Factor, int, Value = {}) -> Robin<Factor, Value>;

/// How a field changes in a mirror.
enum class Parity { even, odd };

/// A mirror: beyond it lies the image of the solution, so the odd fields vanish on it.
struct Reflecting {
  std::vector<Parity> parities;  ///< One for each field.
};

/// The centre of a sphere or cylinder, at the left end. It is a mirror at which the source may be
/// 0/0, as in 2Φ/r; the library takes its limit.
struct Origin {
  std::vector<Parity> parities;  ///< One for each field, under r → −r.
};

}  // namespace chebwave
