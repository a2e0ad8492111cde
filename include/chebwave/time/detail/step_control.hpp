/// \file
/// Runs of steps that are kept stable, and the report when the solution does not stay bounded.
#pragma once

#include <cmath>
#include <optional>

#include "chebwave/hyperbolic/detail/spectral_radius.hpp"
#include "chebwave/time/detail/filtering.hpp"
#include "chebwave/time/time_stepper.hpp"

namespace chebwave::detail {

/// The share of the estimated stability limit that a chosen step takes.
inline constexpr double step_safety = 0.9;

/// Whether no real or imaginary part is larger than `bound`, or NaN.
template <class Scalar>
[[gnu::noinline]] bool is_bounded(const Array<Scalar>& u, double bound) {
  using Real = RealOf<Scalar>;
  using std::abs;
  const auto limit = static_cast<Real>(std::min(
      {bound, std::numeric_limits<double>::max(), magnitude(std::numeric_limits<Real>::max())}));
  const Real* values = real_data(u.data());
  const Eigen::Index count = u.size() * parts<Scalar>;
  Eigen::Index within = 0;
  for (Eigen::Index n = 0; n < count; ++n) within += abs(values[n]) <= limit ? 1 : 0;
  return within == count;
}

/// The x at which u is first not finite, or else largest.
template <class System>
[[gnu::cold]] double worst_position(const System& system, const typename System::State& u,
                                    const typename System::Real& t) {
  const auto* values = real_data(u.data());
  const Eigen::Index count = u.size() * parts<typename System::Scalar>;
  Eigen::Index worst = 0;
  for (Eigen::Index n = 0; n < count && is_finite(values[worst]); ++n) {
    if (!(magnitude(values[n]) <= magnitude(values[worst]))) worst = n;
  }
  const Eigen::Index row = worst / (count / u.rows());
  const auto& grid = system.grid();
  int d = grid.size() - 1;
  while (system.row(0, d) > row) --d;
  const Eigen::Index node = grid.first_node(d) + (row - system.row(0, d)) % grid.domain(d).size();
  return static_cast<double>(grid.nodes(t)[node]);
}

template <class System>
void check_bounded(const System& system, const typename System::State& u,
                   const typename System::Real& t, double bound) {
  if (!is_bounded(u, bound)) throw BlowUp(static_cast<double>(t), worst_position(system, u, t));
}

/// The longest stable step from a state that a user gave, which is checked.
template <class Method, class System, class Radius>
double initial_step_limit(const System& system, Radius& radius, const typename System::State& u,
                          const typename System::Real& t) {
  system.check(u);
  if (!is_bounded(u, std::numeric_limits<double>::max())) {
    throw InvalidInput(text("the state is not finite at x = ", worst_position(system, u, t)));
  }
  const double fastest = radius(u.data(), u.cols(), t);
  require(std::isfinite(fastest), "the equation is not finite at t = ", t,
          " and x = ", radius.position());
  return Method::stability_radius / fastest;
}

/// Takes runs of equal steps. Unless the step is given, each run is judged by the stability limit
/// at its end, and repeated with a shorter step if the waves have sped up too much. A run depends
/// only on the state that it starts from, so a restart repeats it.
template <class System, class Method>
class StepControl {
  using Real = typename System::Real;
  using State = typename System::State;
  using Equation = std::decay_t<decltype(std::declval<System>().equation())>;
  using Traits = EquationTraits<Equation, Real>;

 public:
  StepControl(const System& system, const State& u, const Real& t, StateFilter<System> filter,
              const std::optional<Real>& step, double bound)
      : system_(system),
        radius_(problem_of(system), t),
        limit_(initial_step_limit<Method>(system, radius_, u, t)),
        stepper_(system, Method{}, u, t),
        filter_(std::move(filter)),
        given_(step ? magnitude(*step) : 0),
        bound_(bound),
        saved_(u) {
    require(given_ <= limit_, "the step ", given_, " is unstable: it must be at most ", limit_,
            "; leave it out to have it chosen");
    require(step || std::isfinite(limit_) || speeds_change() || !Traits::has_source,
            "no speed or source limits the step of this equation; give one");
  }

  /// Takes one run of steps from t toward `output`, and returns the time that it reached.
  Real advance(State& u, const Real& t, const Real& output) {
    std::copy_n(u.data(), u.size(), saved_.data());
    if (given_ > 0) {
      const Run run = take(u, t, output, given_);
      if (!run.bounded || run.fault) fail(u, run);
      return run.end;
    }
    double longest = std::min(step_safety * limit_, magnitude(output - t));
    const double shortest = std::max(1e-9 * longest, 16 * epsilon<Real>() * magnitude(t));
    while (true) {
      Run run = take(u, t, output, longest);
      const double limit = judge(u, run);
      const double step = magnitude(run.step);
      if (step <= limit && run.bounded) return run.end;
      longest = std::max(step / 16, step_safety * limit);
      if (step <= limit || longest < shortest) fail(u, run);
      std::copy_n(saved_.data(), u.size(), u.data());
    }
  }

 private:
  struct Run {
    Real start;
    Real step;
    Real end;
    bool bounded = true;
    std::optional<NotHyperbolic> fault{};
  };

  [[nodiscard]] bool speeds_change() const { return Traits::quasilinear || time_dependent(); }
  [[nodiscard]] bool time_dependent() const {
    return Traits::varies_in_time || system_.grid().moves();
  }

  /// Steps of at most `longest`, of a length that would land on `output`.
  Run take(State& u, const Real& t, const Real& output, double longest) {
    const double steps = std::max(1.0, std::ceil(magnitude(output - t) / longest - 1e-9));
    const Real step = (output - t) / static_cast<Real>(steps);
    Run run{t, step, t};
    run.bounded = t + step > t;  // the step vanishes as a solution nears a singularity
    const auto count = static_cast<int>(std::min(steps, speeds_change() ? 8.0 : 128.0));
    try {
      for (int n = 1; n <= count && run.bounded; ++n) {
        filtered_step(u, run.end, step);
        run.end = n == steps ? output : t + n * step;
        if (n % 8 == 0 || n == count) run.bounded = is_bounded(u, bound_);
      }
    } catch (const NotHyperbolic& fault) {
      run.fault = fault;
    }
    return run;
  }

  /// The longest step that was stable over a run, or 0 if that cannot be told.
  double judge(const State& u, Run& run) {
    if (run.fault || run.end == run.start) return 0;
    try {
      // Speeds that are periodic in time may be slow at both ends of a long run.
      const double inside =
          time_dependent()
              ? radius_(u.data(), u.cols(), run.start + Real(0.382) * (run.end - run.start))
              : 0;
      const double at_end = radius_(u.data(), u.cols(), run.end);
      if (!std::isfinite(inside + at_end)) return 0;
      limit_ = Method::stability_radius / at_end;
      return Method::stability_radius / std::max(inside, at_end);
    } catch (const NotHyperbolic& fault) {
      run.fault = fault;
      return 0;
    }
  }

  /// A NaN spreads over the grid at once, so the run is repeated step by step to find its origin.
  [[noreturn, gnu::cold]] void fail(State& u, const Run& run) {
    if (run.fault) throw RunFailure(text("by t = ", run.end, ", ", run.fault->what()));
    if (is_bounded(u, bound_)) throw BlowUp(static_cast<double>(run.end), radius_.position());
    std::copy_n(saved_.data(), u.size(), u.data());
    Real t = run.start;
    double x = worst_position(system_, u, t);
    for (int n = 1; t < run.end && is_bounded(u, bound_); ++n) {
      filtered_step(u, t, run.step);
      t = run.start + n * run.step;
      if (is_bounded(u, std::numeric_limits<double>::max())) x = worst_position(system_, u, t);
    }
    throw BlowUp(static_cast<double>(t), x);
  }

  [[gnu::noinline]] void filtered_step(State& u, const Real& t, const Real& length) {
    stepper_.step(u, t, length);
    filter_(u);
  }

  System system_;
  SpectralRadius<Equation, typename System::Grid> radius_;
  double limit_;  // at the present state
  TimeStepper<System, Method, typename System::Scalar> stepper_;
  StateFilter<System> filter_;
  double given_;  // 0 if the step is to be chosen
  double bound_;
  State saved_;
};

}  // namespace chebwave::detail
