/// \file
/// Runs of steps that are kept stable and accurate, and the report when they cannot be.
#pragma once

#include <cmath>
#include <optional>

#include "chebwave/hyperbolic/detail/spectral_radius.hpp"
#include "chebwave/time/detail/error_control.hpp"
#include "chebwave/time/detail/filtering.hpp"
#include "chebwave/time/detail/growth_watch.hpp"
#include "chebwave/time/detail/shock_watch.hpp"
#include "chebwave/time/detail/state_size.hpp"
#include "chebwave/time/detail/stepper.hpp"

namespace chebwave::detail {

/// The share of the estimated stability limit that a chosen step takes.
inline constexpr double step_safety = 0.9;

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

/// Takes runs of equal steps. A run stops before a step that ErrorControl refuses. It is then
/// judged by the stability limit at its end, and repeated with a shorter step if the waves have
/// sped up too much. The steps from one output to the next depend only on the state at the first,
/// so a restart repeats them.
template <class System, class Method>
class StepControl {
  using Real = typename System::Real;
  using Scalar = typename System::Scalar;
  using State = typename System::State;
  using Equation = std::decay_t<decltype(std::declval<System>().equation())>;
  using Traits = EquationTraits<Equation, Real>;

 public:
  /// `memories` is read now, kept up to date, and must outlive this.
  StepControl(const System& system, const State& u, StateFilter<System> filter,
              const EvolveOptions<Real>& options, EndMemories<Scalar>& memories)
      : system_(system),
        options_(options),
        memories_(&memories),
        radius_(problem_of(system), options.from),
        limit_(initial_step_limit<Method>(system, radius_, u, options.from)),
        stepper_(system, u, options.from),
        filter_(std::move(filter)),
        errors_(problem_of(system)->rows, u.cols(), options),
        given_(options.step ? magnitude(*options.step) : 0),
        bound_(options.blow_up > 0 ? options.blow_up : 1e100),
        sizes_(u.cols()),
        saved_(u),
        other_(u),
        halves_(u) {
    require(given_ <= limit_, "the step ", given_, " is unstable: it must be at most ", limit_,
            "; leave it out to have it chosen");
    require(options.step || std::isfinite(limit_) || speeds_change() || !Traits::has_source,
            "no speed or source limits the step of this equation; give one");
    column_sizes(u, sizes_);
    if (options.blow_up == 0) growth_.emplace(problem_of(system)->rows, sizes_.maxCoeff());
    if (Traits::quasilinear && options.report_shocks) shocks_.emplace(system, u, options.from);
    each_memory([](auto& kept, auto& used) { used = kept; });
    // Ends that do not suit this state are bad input, and not a failure of the run.
    if (!problem_of(system)->rows.periodic && options.until > options.from) {
      stepper_.try_rates(
          u.data(), options.from,
          std::min<Real>(options.until - options.from, Real(std::min(limit_, 1e30))));
    }
    each_memory([](auto& kept, auto& used) { kept = used; });
  }

  /// Advances u and t to the next output. If it throws, they are the last that were sound.
  void advance(State& u, Real& t, const Real& output) {
    errors_.forget();
    if (given_ > 0) limit_ = HUGE_VAL;  // until there is cause to look
    for (int runs = 1; t < output; ++runs) {
      std::copy_n(u.data(), u.size(), saved_.data());
      try {
        t = sound_run(u, t, output);
      } catch (...) {
        std::copy_n(saved_.data(), u.size(), u.data());
        throw;
      }
      each_memory([](auto& kept, auto& used) { kept = used; });
      if constexpr (Traits::quasilinear) {
        if (shocks_ && (runs % 4 == 0 || t == output)) shocks_->check(u, t);
      }
    }
  }

 private:
  struct Run {
    Real start;
    Real step;
    Real end;
    int steps = 0;
    bool refused = false;    // it stopped before a step that was too long for its error
    bool roughened = false;  // as it does at the start of an instability
    bool bounded = true;
    std::optional<BadState> fault{};
  };

  [[nodiscard]] bool speeds_change() const { return Traits::quasilinear || time_dependent(); }
  [[nodiscard]] bool time_dependent() const { return problem_of(system_)->varies(); }

  template <class Use>
  void each_memory(Use use) {
    if constexpr (PlainSystem<System> && !Traits::quasilinear) {
      auto& ends = stepper_.system().ends();
      for (std::size_t n = 0; n < ends.size() && time_dependent(); ++n)
        use((*memories_)[n], ends[n].memory());
    }
  }

  /// Takes one run from the saved state toward `output`, and returns the time that it reached.
  Real sound_run(State& u, const Real& t, const Real& output) {
    double stable = std::min(given_ > 0 && given_ <= limit_ ? given_ : step_safety * limit_,
                             magnitude(output - t));
    const double shortest = std::max(1e-9 * stable, 16 * epsilon<Real>() * magnitude(t));
    while (true) {
      Run run = take(u, t, output, stable);
      if (run.refused && run.steps == 0) continue;
      const bool failed = !run.bounded || run.fault;
      const bool trusted =
          given_ > 0 && (!errors_.is_on() || (!failed && !run.roughened && given_ <= limit_));
      const double limit = trusted ? HUGE_VAL : judge(u, run);
      const double step = magnitude(run.step);
      if (step <= limit && !failed) {
        review(u, run, output);
        return run.end;
      }
      stable = std::max(step / 16, step_safety * limit);
      if (step <= limit || stable < shortest) fail(u, run);
      std::copy_n(saved_.data(), u.size(), u.data());
      errors_.forget();
    }
  }

  /// Steps of at most `stable`, of a length that would land on `output`.
  Run take(State& u, const Real& t, const Real& output, double stable) {
    // Shorter than this, as it must be to cross a jump in time, a step is lost in the rounding of
    // t.
    const double least = 32 * epsilon<Real>() * std::max(magnitude(t), stable);
    const double longest = std::min(stable, std::max(errors_.longest(), least));
    const double steps = std::max(1.0, std::ceil(magnitude(output - t) / longest - 1e-9));
    const Real step = (output - t) / static_cast<Real>(steps);
    errors_.begin_run(sizes_, error_horizon(options_, t), magnitude(step));
    Run run{t, step, t};
    run.bounded = t + step > t;  // the step vanishes as a solution nears a singularity
    auto count = static_cast<int>(std::min(steps, speeds_change() ? 8.0 : 128.0));
    State* now = &u;
    State* next = &other_;
    try {
      while (run.steps < count && run.bounded) {
        const double roughness = stepper_.step(now->data(), next->data(), run.end, step);
        if (errors_.doubts(roughness)) {
          run.roughened = run.roughened || errors_.has_risen(roughness);
          run.refused = !is_accurate(*now, *next, run, roughness) && longest > least;
          if (run.refused) break;
          if (std::min(stable, errors_.longest()) > 2 * longest) count = run.steps + 1;
        }
        filter_(*next);
        std::swap(now, next);
        run.end = ++run.steps == steps ? output : t + run.steps * step;
        if (run.steps % 8 == 0) run.bounded = is_bounded(*now, bound_);
      }
    } catch (const BadState& fault) {
      run.fault = fault;
    }
    if (now != &u) std::copy_n(now->data(), u.size(), u.data());
    if (run.steps % 8 != 0) run.bounded = is_bounded(u, bound_);
    return run;
  }

  [[gnu::noinline]] bool is_accurate(const State& before, const State& after, const Run& run,
                                     double roughness) {
    const Real half = run.step / 2;
    stepper_.step(before.data(), halves_.data(), run.end, half);
    stepper_.step(halves_.data(), halves_.data(), run.end + half, half);
    return errors_.accepts(before, after, halves_, static_cast<double>(run.end), roughness);
  }

  /// The longest step that was stable over a run, or 0 if that cannot be told.
  double judge(const State& u, Run& run) {
    if (run.fault || run.end == run.start) return 0;
    try {
      // Speeds that are periodic in time may be slow at both ends of a long run.
      const double inside =
          time_dependent() && !Traits::follows_state
              ? radius_(u.data(), u.cols(), run.start + Real(0.382) * (run.end - run.start))
              : 0;
      const double at_end = radius_(u.data(), u.cols(), run.end);
      if (!std::isfinite(inside + at_end)) return 0;
      limit_ = Method::stability_radius / at_end;
      return Method::stability_radius / std::max(inside, at_end);
    } catch (const BadState& fault) {
      run.fault = fault;
      return 0;
    }
  }

  /// Throws if a run that was stable and accurate still leads nowhere.
  void review(const State& u, const Run& run, const Real& output) {
    const auto t = static_cast<double>(run.end);
    errors_.count(run.steps, t);
    crawled_ = magnitude(output - run.end) > 1e9 * errors_.longest() ? crawled_ + run.steps : 0;
    if (crawled_ > 100'000) {
      throw RunFailure(
          text("at t = ", t, " the error allows only steps of ", magnitude(run.step),
               "; if a source is not smooth in time, set .tolerance = no_error_control"));
    }
    column_sizes(u, sizes_);
    if (growth_ && growth_->has_blown_up(u, sizes_.maxCoeff(), [&] { return forced_size(run); })) {
      throw BlowUp(t, worst_position(system_, u, run.end));
    }
  }

  /// What the forcing of this run makes of a state of zeros, had it gone on since the start.
  [[gnu::cold]] double forced_size(const Run& run) {
    double size = 0;
    std::fill_n(halves_.data(), halves_.size(), Scalar{});
    try {
      for (int n = 0; n < run.steps; ++n) {
        stepper_.step(halves_.data(), halves_.data(), run.start + n * run.step, run.step);
        for (Eigen::Index i = 0; i < halves_.size(); ++i)
          size = std::max(size, magnitude(halves_.data()[i]));
      }
    } catch (const std::exception&) {
      return size;  // the equation need not hold at zero
    }
    return size * magnitude((run.end - options_.from) / (run.end - run.start));
  }

  /// A NaN spreads over the grid at once, so the run is repeated step by step to find its origin.
  [[noreturn, gnu::cold]] void fail(State& u, const Run& run) {
    if (run.fault) throw RunFailure(text("by t = ", run.end, ", ", run.fault->what()));
    if (is_bounded(u, bound_)) throw BlowUp(static_cast<double>(run.end), radius_.position());
    std::copy_n(saved_.data(), u.size(), u.data());
    Real t = run.start;
    double x = worst_position(system_, u, t);
    for (int n = 1; t < run.end && is_bounded(u, bound_); ++n) {
      stepper_.step(u.data(), u.data(), t, run.step);
      filter_(u);
      t = run.start + n * run.step;
      if (is_bounded(u, std::numeric_limits<double>::max())) x = worst_position(system_, u, t);
    }
    throw BlowUp(static_cast<double>(t), x);
  }

  System system_;
  EvolveOptions<Real> options_;
  EndMemories<Scalar>* memories_;
  SpectralRadius<Equation, typename System::Grid> radius_;
  double limit_;  // at the present state
  Stepper<System, Method, Scalar, true> stepper_;
  StateFilter<System> filter_;
  ErrorControl<Method, Scalar> errors_;
  std::optional<GrowthWatch<Scalar>> growth_;
  std::optional<ShockWatch<System>> shocks_;
  double given_;  // 0 if the step is to be chosen
  double bound_;
  int crawled_ = 0;       // steps in a row that would never reach the output
  Column<double> sizes_;  // of the columns of the present state
  State saved_;           // the start of the run
  State other_;           // steps go to and fro between this and the state
  State halves_;
};

}  // namespace chebwave::detail
