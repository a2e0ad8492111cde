/// \file
/// One Runge–Kutta step of a system.
#pragma once

#include "chebwave/time/detail/stepper.hpp"
#include "chebwave/time/runge_kutta.hpp"

namespace chebwave {

/// Takes steps of one method, for a loop of your own. It allocates when it is built, and its steps
/// do not.
///
/// \tparam System A FirstOrderHyperbolicSystem, or any callable `(u, rates, t)` on Array.
template <class System, class Method, class Scalar>
class TimeStepper {
  using Real = detail::RealOf<Scalar>;

 public:
  /// For states of the shape of `like`, from around time t.
  TimeStepper(const System& system, Method /*method*/, const Array<Scalar>& like,
              const std::type_identity_t<Real>& t = 0)
      : stepper_(system, like, t) {}

  /// Advances u from t to t + step. It checks neither stability nor the result.
  void step(Array<Scalar>& u, const Real& t, const Real& step) {
    const Array<Scalar>& like = stepper_.like();
    detail::require(u.rows() == like.rows() && u.cols() == like.cols(), "the state is ", u.rows(),
                    " by ", u.cols(), " but the stepper was built for ", like.rows(), " by ",
                    like.cols());
    stepper_.step(u.data(), u.data(), t, step);
  }

 private:
  detail::Stepper<System, Method, Scalar, false> stepper_;
};

}  // namespace chebwave
