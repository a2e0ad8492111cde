/// \file
/// Turns each kind of end that a user can write into an EndCondition.
#pragma once

#include "chebwave/hyperbolic/detail/problem.hpp"

namespace chebwave::detail {

template <int Count, class Scalar>
class EndReader {
  using Real = RealOf<Scalar>;
  using Values = Vector<Count, Scalar>;
  using Condition = EndCondition<Count, Scalar>;

 public:
  /// Prescribed values go to `source`.
  EndReader(Extent<Count> fields, EdgeSource<Scalar>& source) : fields_(fields), source_(source) {}

  Condition operator()(Periodic /*end*/) const { return {}; }
  Condition operator()(Outgoing /*end*/) const { return {EndKind::outgoing}; }
  Condition operator()(const Reflecting& end) const {
    return mirror(EndKind::mirror, end.parities);
  }
  Condition operator()(const Origin& end) const { return mirror(EndKind::origin, end.parities); }

  template <class Given>
  Condition operator()(const Prescribed<Given>& end) const {
    source_ = edge_source<Scalar>(fields_, end.values);
    return {EndKind::prescribed};
  }

  template <class Value>
  Condition operator()(const Dirichlet<Value>& end) const {
    return linear(end.field, Scalar{}, end.field, end.value);
  }
  template <class Value>
  Condition operator()(const Neumann<Value>& end) const {
    return linear(end.slope, Scalar{}, end.slope, end.value);
  }
  template <class Factor, class Value>
  Condition operator()(const Robin<Factor, Value>& end) const {
    return linear(end.slope, convert<Scalar>(end.factor), end.field, end.value);
  }

  template <class Residual>
  Condition operator()(const Relation<Residual>& end) const {
    constexpr Reads reads = reads_of<Residual>();
    return {EndKind::relation,
            [residual = end.residual, room = int{fields_}](
                const Values& u, [[maybe_unused]] const Instant<Scalar>& now, Scalar* out) {
              if constexpr (reads == Reads::nothing) {
                return write(residual(u), out, room);
              } else if constexpr (reads == Reads::time) {
                return write(residual(u, now.t), out, room);
              } else if constexpr (std::is_invocable_v<const Residual&, Values, Instant<Scalar>>) {
                return write(residual(u, now), out, room);
              } else {
                static_assert(std::is_invocable_v<const Residual&, Values>,
                              "a relation takes (u), (u, t) or (u, const Instant<>&)");
                return 0;
              }
            },
            reads};
  }

 private:
  template <class Residual>
  static constexpr Reads reads_of() {
    if constexpr (std::is_invocable_v<const Residual&, const Values&>) {
      return Reads::nothing;
    } else if constexpr (std::is_invocable_v<const Residual&, const Values&, Real>) {
      return Reads::time;
    } else {
      return Reads::state;
    }
  }

  template <class Result>
  static int write(const Result& result, Scalar* out, int room) {
    if constexpr (requires { result.size(); }) {
      const auto count = static_cast<int>(result.size());
      for (int i = 0; i < std::min(count, room); ++i) out[i] = result[i];
      return count;
    } else {
      *out = result;
      return 1;
    }
  }

  /// u[first] + factor · u[second] = value.
  template <class Value>
  Condition linear(int first, const Scalar& factor, int second, const Value& value) const {
    for (const int field : {first, second}) {
      require(field >= 0 && field < fields_, "a wall names field ", field, "; they are 0 to ",
              fields_ - 1);
    }
    constexpr bool varies = std::is_invocable_v<const Value&, Real>;
    const auto residual = [=](const Values& u, [[maybe_unused]] const Instant<Scalar>& now,
                              Scalar* out) {
      *out = u.data()[first] + factor * u.data()[second];
      if constexpr (varies) {
        *out -= value(now.t);
      } else {
        *out -= convert<Scalar>(value);
      }
      return 1;
    };
    return {EndKind::relation, residual, varies ? Reads::time : Reads::nothing, true};
  }

  [[nodiscard]] Condition mirror(EndKind kind, const std::vector<Parity>& parities) const {
    require(std::ssize(parities) == fields_, "a mirror has ", parities.size(), " parities for ",
            int{fields_}, " fields");
    return {.kind = kind, .parities = parities};
  }

  Extent<Count> fields_;
  EdgeSource<Scalar>& source_;
};

}  // namespace chebwave::detail
