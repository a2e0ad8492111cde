/// \file
/// The A of a linear system ∂t u = A u + b(t), as an operator.
#pragma once

#include <complex>

#include "chebwave/time/detail/system_rates.hpp"

namespace chebwave::detail {

/// Applies A: the system at one time, without its jumps, boundary values and given sources.
template <class System>
class LinearOperator {
  using Real = typename System::Real;
  using State = typename System::State;
  using Problem = std::decay_t<decltype(*problem_of(std::declval<System>()))>;
  static_assert(PlainSystem<System>, "a struct with its own operator() can only be evolved");

 public:
  LinearOperator(const System& system, Eigen::Index batch, const Real& t = 0)
      : t_(t), rates_(unforced(system), batch, 2, t), offset_(system.zeros(batch)) {
    offset_ = (*this)(offset_);
  }

  State operator()(const State& u) {
    State result(u.rows(), u.cols());
    const Fields<2, Real> weights{1, 0};
    for (auto& end : rates_.ends()) end.memory() = {};
    rates_.evaluate({t_, Real(1), weights}, u.data(), result.data(), [](auto...) {});
    for (Eigen::Index n = 0; n < u.size(); ++n) result.data()[n] -= offset_.data()[n];
    return result;
  }

  /// The rates of a state of zeros, which were taken off.
  [[nodiscard]] const State& offset() const { return offset_; }

 private:
  static std::shared_ptr<const Problem> unforced(const System& system) {
    auto problem = std::make_shared<Problem>(*problem_of(system));
    for (auto& source : problem->conditions.sources) source.of_time = nullptr;
    return problem;
  }

  Real t_;
  decltype(RightHandSide(problem_of(std::declval<System>()), 1, 2, Real{})) rates_;
  State offset_;
};

/// Applies A to one complex column, whether the system is real or complex.
template <class System>
class ComplexOperator {
  using Complex = std::complex<typename System::Real>;
  using Scalar = typename System::Scalar;

 public:
  explicit ComplexOperator(const System& system) : apply_(system, 1), state_(system.zeros()) {}

  Column<Complex> operator()(const Column<Complex>& u) {
    constexpr int passes = 2 / parts<Scalar>;  // a real system takes one part at a time
    Column<Complex> result(u.size());
    for (int part = 0; part < passes; ++part) {
      const Eigen::Index count = u.size() * parts<Scalar>;
      for (Eigen::Index n = 0; n < count; ++n)
        real_data(state_.data())[n] = real_data(u.data())[n * passes + part];
      const auto rates = apply_(state_);
      for (Eigen::Index n = 0; n < count; ++n)
        real_data(result.data())[n * passes + part] = real_data(rates.data())[n];
    }
    return result;
  }

 private:
  LinearOperator<System> apply_;
  typename System::State state_;
};

/// The largest |eigenvalue| of A at time t, by power iteration. It costs a few steps, and can be
/// half of the general estimate behind stable_step().
template <class System>
double measured_radius(const System& system, const typename System::Real& t) {
  constexpr int passes = 24;  // first to find the fastest modes, then as many to time them
  LinearOperator apply(system, 1, t);
  auto u = system.zeros();
  for (Eigen::Index n = 0; n < u.rows(); ++n) u(n, 0) = std::sin(static_cast<double>(n * n));
  double growth = 0;
  for (int pass = 0; pass < 2 * passes; ++pass) {
    u = apply(u);
    double size = 0;
    for (Eigen::Index n = 0; n < u.rows(); ++n) size = std::max(size, magnitude(u(n, 0)));
    for (Eigen::Index n = 0; n < u.rows(); ++n) u(n, 0) *= 1 / size;
    if (pass >= passes) growth += std::log(size);
  }
  return std::exp(growth / passes);
}

/// Numbers of size 1 with no pattern, the same in every run.
template <class Scalar>
Column<Scalar> rough_vector(Eigen::Index size, int seed = 0) {
  Column<Scalar> values(size);
  for (Eigen::Index n = 0; n < size * parts<Scalar>; ++n) {
    real_data(values.data())[n] =
        static_cast<RealOf<Scalar>>(std::sin(square(static_cast<double>(n + 1 + 7 * seed))));
  }
  return values;
}

enum class InTime { constant, any };

/// Throws unless A(u + cv) = Au + c Av, for states of ordinary and of large size.
template <class System>
void require_linear(const System& system, InTime in_time) {
  using Real = typename System::Real;
  using Scalar = typename System::Scalar;
  using State = typename System::State;
  const auto combined = [](State a, const Scalar& factor, const State& b) {
    for (Eigen::Index n = 0; n < a.size(); ++n) a.data()[n] += factor * b.data()[n];
    return a;
  };
  const auto largest = [](const State& a) {
    double size = 0;
    for (Eigen::Index n = 0; n < a.size(); ++n) size = larger(size, magnitude(a.data()[n]));
    return size;
  };
  const State u = rough_vector<Scalar>(system.size());
  const State v = rough_vector<Scalar>(system.size(), 1);
  bool is_linear = true;
  bool is_constant = true;
  try {
    LinearOperator apply(system, 1);
    const State of_u = apply(u);
    const State of_v = apply(v);
    const auto vanishes = [&](const State& gap, double amplitude, double offset) {
      return largest(gap) <= 1e3 * epsilon<Real>() * (amplitude * largest(of_u) + offset);
    };
    for (const double amplitude : {1.0, 1e6}) {
      const auto factor = convert<Scalar>(amplitude * std::complex(-0.6, 0.8));
      const State gap = combined(apply(combined(u, factor, v)), -1, combined(of_u, factor, of_v));
      is_linear = is_linear && vanishes(gap, amplitude, largest(apply.offset()));
    }
    for (const double t : {0.0137, 0.71, 29.3, 1713.0}) {
      if (in_time == InTime::any || !is_linear || !is_constant) break;
      LinearOperator later(system, 1, Real(t));
      is_constant = vanishes(combined(later(u), -1, of_u), 1,
                             largest(later.offset()) + largest(apply.offset()));
    }
  } catch (const BadState& fault) {
    throw InvalidInput(text("the system is not linear, or has no rates: ", fault.what()));
  }
  require(is_linear, "the system is not linear; linearise it about a solution first");
  require(is_constant, "the system's coefficients or grid change in time; they must not");
}

}  // namespace chebwave::detail
