/// \file
/// The rates of a system: by the library's own loop, or by the call that a user wrote.
#pragma once

#include <utility>

#include "chebwave/hyperbolic/first_order_system.hpp"

namespace chebwave::detail {

template <class System>
concept HyperbolicSystem = requires(const System& system) {
  problem_of(system);
};

/// Hides the call of a FirstOrderHyperbolicSystem, and no other.
template <class System>
struct WithCallHidden : System {
  using System::operator();
  template <class In, class Out>
  LibraryCall operator()(const In& u, Out& rates, const typename System::Real& t) const;
};

/// Whether this is derived from a FirstOrderHyperbolicSystem and has a call of its own, which
/// either hides the library's or stands beside it.
template <class System>
constexpr bool has_own_call() {
  using State = typename System::State;
  if constexpr (!std::is_invocable_v<const System&, LibraryCall>) {
    return std::is_invocable_v<System&, const State&, State&, const typename System::Real&>;
  } else if constexpr (std::is_final_v<System>) {
    return false;
  } else {
    return !std::is_invocable_r_v<LibraryCall, WithCallHidden<System>&, const State&, State&,
                                  const typename System::Real&>;
  }
}

template <class System>
concept PlainSystem = HyperbolicSystem<System> && !has_own_call<System>();

/// Gives any callable system(u, rates, t) the shape of RightHandSide.
template <class System, class Scalar>
class CallableRightHandSide {
  using Real = RealOf<Scalar>;

 public:
  CallableRightHandSide(System system, const Array<Scalar>& like)
      : system_(std::move(system)), u_(like), rates_(like) {}

  void begin_step(const Real& /*t*/, const Real& /*step*/) {}

  template <class Done>
  void evaluate(const Stage<Real>& stage, const Scalar* u, Scalar* rates, Done&& done) {
    std::copy_n(u, u_.size(), u_.data());
    system_(std::as_const(u_), rates_, stage.time);
    std::copy_n(rates_.data(), rates_.size(), rates);
    done(0, u_.size());
  }

 private:
  System system_;
  Array<Scalar> u_;
  Array<Scalar> rates_;
};

template <class System, class Scalar>
auto right_hand_side(const System& system, const Array<Scalar>& like, int terms,
                     const RealOf<Scalar>& t) {
  if constexpr (HyperbolicSystem<System>) system.check(like);
  if constexpr (PlainSystem<System>) {
    return RightHandSide(problem_of(system), like.cols(), terms, t);
  } else {
    return CallableRightHandSide(system, like);
  }
}

}  // namespace chebwave::detail
