/// \file
/// A relation at an end, as each Runge–Kutta stage needs it.
#pragma once

#include "chebwave/hyperbolic/detail/wall_solver.hpp"

namespace chebwave::detail {

template <int Count, class Scalar>
class Wall {
  using Real = RealOf<Scalar>;
  using Values = Vector<Count, Scalar>;

 public:
  /// The condition must outlive this.
  Wall(const EndCondition<Count, Scalar>& condition, const char* name, Extent<Count> fields,
       Eigen::Index batch, int terms)
      : condition_(&condition),
        name_(name),
        fields_(fields),
        solver_(fields),
        sampler_(condition.reads == Reads::time ? terms : 2, fields),
        series_(Array<Scalar>::Zero(terms, fields * batch)),
        at_start_(static_cast<std::size_t>(batch), filled<Scalar>(fields)) {}

  /// Takes the waves of an EndRule. `scale` is dξ/dx times the degree.
  template <class Rule>
  void follow(const Rule& rule, const Real& scale) {
    solver_.follow(rule);
    entering_ = rule.entering;
    crossing_ = 4 / (Real(rule.fastest) * scale);
    linearised_ = false;
  }

  /// How many conditions the relation gives.
  [[nodiscard]] int conditions(const Values& u, const Instant<Scalar>& now) const {
    return condition_->residuals(u, now, filled<Scalar>(fields_).data());
  }

  [[gnu::always_inline]] void require_entering(int entering, int given) const {
    if (given != entering) refuse_count(entering, given);
  }

  /// At the first stage of a step, expands the relation in time at the fields u.
  void begin_step(const Values& u, const Stage<Real>& stage, Instant<Scalar> now) {
    if (!condition_->linear) steers_ = holds_standing(u, now);
    if (condition_->reads != Reads::time) return;
    const auto batch = std::ssize(at_start_);
    at_start_.data()[now.column] = u;
    for (Eigen::Index n = now.column; n < series_.size(); n += batch) series_.data()[n] = Scalar{};
    const auto value = [&](const Real& t) {
      now.t = t;
      return plain(u, now);
    };
    sampler_.expand(value, fields_, stage.time, stage.step,
                    {series_.data(), static_cast<int>(series_.rows()), fields_, batch}, now.column);
  }

  /// The state at the wall, from the fields u at its node. `source(u)` is the equation's there.
  template <class Source>
  Values solve(Values u, const Stage<Real>& stage, const Instant<Scalar>& now,
               const Source& source) {
    const bool of_time = condition_->reads == Reads::time;
    const Values lag = of_time ? lag_at(stage, now) : filled<Scalar>(fields_);
    const auto residuals = [&](const Values& v) {
      Values r = plain(v, now);
      if (of_time) solver_.add(r, 1, lag);
      return r;
    };
    const bool linear = condition_->linear;
    if (linear && !linearised_) prepare(now);
    if (linear && !by_rates_) {
      solver_.correct(u, residuals(u));
      return u;
    }

    bool found = false;
    if (!linear) {
      const Values r = residuals(u);
      by_rates_ = !solver_.linearise(residuals, u, r, false);
      if (by_rates_) mark_standing(u, now);
      found = !by_rates_ && solver_.converge(residuals, u, r);
    }
    if (by_rates_) found = solve_by_rates(u, residuals, stage, now, source);
    if (!found && is_finite(l1_norm(u))) {
      throw BadState(text("no waves that enter at the ", name_, " end meet its conditions"));
    }
    return u;
  }

  /// Whether the fields of zero speed are to take their source from the result of solve(). They
  /// must if the relation holds them, or barely resolved modes would grow.
  [[nodiscard]] bool steers() const { return steers_; }
  [[nodiscard]] bool travels(int field) const { return solver_.travels(field); }

 private:
  [[nodiscard, gnu::always_inline]] Values plain(const Values& u,
                                                 const Instant<Scalar>& now) const {
    auto r = filled<Scalar>(fields_);
    require_entering(entering_, condition_->residuals(u, now, r.data()));
    return r;
  }

  [[noreturn, gnu::cold]] void refuse_count(int entering, int given) const {
    throw BadState(text("the ", name_, " end has ", given,
                        given == 1 ? " condition" : " conditions", " but needs ", entering,
                        ", one for each wave that enters there",
                        entering == 0 ? "; make it Outgoing" : ""));
  }

  static Real l1_norm(const Values& u) {
    Real sum = 0;
    for (const Scalar& value : u) sum += Real(magnitude(value));
    return sum;
  }

  /// The derivative of a linear relation, which is the same at every state.
  [[gnu::noinline]] void prepare(const Instant<Scalar>& now) {
    const auto zeros = filled<Scalar>(fields_);
    const auto residuals = [&](const Values& v) { return plain(v, now); };
    by_rates_ = !solver_.linearise(residuals, zeros, residuals(zeros), true);
    if (by_rates_) mark_standing(zeros, now);
    steers_ = holds_standing(zeros, now);
    linearised_ = true;
  }

  /// Whether any condition holds a field of zero speed.
  [[nodiscard]] bool holds_standing(const Values& u, const Instant<Scalar>& now) const {
    for (int f = 0; f < fields_; ++f) {
      if (solver_.travels(f)) continue;
      const auto ignored = ignore(f, u, now);
      if (!std::all_of(ignored.data(), ignored.data() + entering_, std::identity{})) return true;
    }
    return false;
  }

  /// For each condition, whether it is the same when one field changes.
  [[nodiscard, gnu::noinline]] Vector<Count, bool> ignore(int field, Values u,
                                                          const Instant<Scalar>& now) const {
    const Values r = plain(u, now);
    const Real size = l1_norm(u) + l1_norm(r);
    u.data()[field] += (size > 0 ? size : Real(1)) / 7;
    const Values changed = plain(u, now);
    auto same = filled(fields_, true);
    for (int i = 0; i < entering_; ++i) same.data()[i] = changed.data()[i] == r.data()[i];
    return same;
  }

  /// Finds the conditions that hold only fields of zero speed.
  [[gnu::noinline]] void mark_standing(const Values& u, const Instant<Scalar>& now) {
    standing_ = filled(fields_, true);
    for (int f = 0; f < fields_; ++f) {
      if (!solver_.travels(f)) continue;
      const auto ignored = ignore(f, u, now);
      for (int i = 0; i < fields_; ++i) standing_.data()[i] &= ignored.data()[i];
    }
  }

  /// Σ weight(k) · term k of the series, for each residual.
  template <class Weight>
  [[nodiscard]] Values series_sum(int column, Weight weight) const {
    auto sum = filled<Scalar>(fields_);
    for (auto k = static_cast<int>(series_.rows()) - 1; k >= 0; --k) {
      for (int i = 0; i < entering_; ++i) {
        sum.data()[i] += weight(k) * series_(k, i * std::ssize(at_start_) + column);
      }
    }
    return sum;
  }

  /// How far the relation as a stage forms it (see Stage) is from its value at the stage's time.
  [[nodiscard]] Values lag_at(const Stage<Real>& stage, const Instant<Scalar>& now) const {
    Values lag = series_sum(now.column, [&](int k) { return stage.weights.data()[k]; });
    solver_.add(lag, -1, plain(at_start_.data()[now.column], now));
    return lag;
  }

  /// A condition on fields of zero speed, such as ψ = 0, tells the waves nothing. It is replaced by
  /// r + T dr/dt = 0, where those fields change by their source and T is the time to cross a few
  /// nodes. T changes with the degree, so eigenmodes() sees that the decay e^{−t/T} is not
  /// physical.
  template <class Residuals, class Source>
  [[gnu::noinline]] bool solve_by_rates(Values& u, const Residuals& residuals,
                                        const Stage<Real>& stage, const Instant<Scalar>& now,
                                        const Source& source) {
    if (std::none_of(standing_.data(), standing_.data() + entering_, std::identity{})) return false;
    if (condition_->reads == Reads::state) {
      throw BadState(text("a condition at the ", name_, " end holds no wave that enters there; ",
                          "write it for the rate, as in dψ/dt = v in place of ψ = y"));
    }
    const Values drift = series_sum(now.column, [&](int k) {
      return k > 0 ? k * stage.weights.data()[k - 1] * crossing_ / stage.step : Real(0);
    });
    const Real reach = Real(std::pow(epsilon<Real>(), 0.2));  // balances the difference of order 4
    const auto lifted = [&](const Values& v) {
      const Values rates = source(v);
      const auto ahead = [&](const Real& share) {
        Values moved = v;
        solver_.add(moved, share * crossing_, rates);
        return residuals(moved);
      };
      Values change = drift;
      Values r = condition_->linear ? ahead(1) : residuals(v);
      for (int n = 0; n < 4 && !condition_->linear; ++n) {
        const int k = std::array{1, -1, 2, -2}.data()[n];
        solver_.add(change, Real(n < 2 ? 16 * k : -k) / (24 * reach), ahead(k * reach));
      }
      for (int i = 0; i < entering_; ++i)
        r.data()[i] += standing_.data()[i] ? change.data()[i] : Scalar{};
      return r;
    };
    const Values r = lifted(u);
    return solver_.linearise(lifted, u, r, false) && solver_.converge(lifted, u, r);
  }

  const EndCondition<Count, Scalar>* condition_;
  const char* name_;
  Extent<Count> fields_;
  WallSolver<Count, Scalar> solver_;
  int entering_ = 0;
  Real crossing_{};
  bool linearised_ = false;
  bool steers_ = false;
  bool by_rates_ = false;
  Vector<Count, bool> standing_{};  // for each condition
  StepSampler<Scalar> sampler_;
  Array<Scalar> series_;          // of the residuals in time, at the fields of …
  std::vector<Values> at_start_;  // … the start of the step, for each column
};

}  // namespace chebwave::detail
