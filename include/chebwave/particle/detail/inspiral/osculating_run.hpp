/// \file
/// Steps the elements of the tangent geodesic, through cells of the force.
#pragma once

#include "chebwave/particle/detail/inspiral/force_cell.hpp"
#include "chebwave/particle/inspiral_results.hpp"
#include "chebwave/schwarzschild/detail/tangent_geodesic.hpp"
#include "chebwave/time/time_stepper.hpp"

namespace chebwave::detail {

/// The rates by an anomaly χ, which a force does not change. With v = χ − w, the state holds
/// e cos w and e sin w; they move only by the force, and are regular on a circle.
struct OsculatingEquations {
  enum Row { p, alpha, beta, rest_mass, t, phi, phase_r, phase_phi, rows };

  const std::vector<ForceCell>* cells;  // in order of falling level
  double mass_ratio;

  static Elements elements(const Array<double>& u, double chi) {
    const double cosine = std::cos(chi);
    const double sine = std::sin(chi);
    return {u(p), u(alpha) * cosine + u(beta) * sine, u(alpha) * sine - u(beta) * cosine};
  }

  [[nodiscard]] std::size_t cell_of(const Elements& at) const {
    const double level = ForceCell::level_of(at.height());
    std::size_t k = 0;
    while (k + 1 < cells->size() && level < (*cells)[k].box().low[0]) ++k;
    return k;
  }

  void operator()(const Array<double>& u, Array<double>& rates, double chi) const {
    const Elements at = elements(u, chi);
    if (!(at.height() > 0 && at.e() < 1)) {
      rates.setConstant(NAN);
      return;
    }
    const Push push = (*cells)[cell_of(at)](at);
    const double root = std::sqrt(at.p);
    const double stiffness = at.stiffness();
    const double momentum = at.momentum();
    const double proper = square(at.r()) * root / (momentum * stiffness);  // dτ/dχ
    const double kick = mass_ratio / u(rest_mass) * proper / momentum;

    // The force changes ℒ² = p²/(p − 3 − e²) and u^r/ℒ = e sin v √(p − 6 − 2e cos v)/p^(3/2),
    // and leaves r as it is. Those are two equations for the rates of p and of e sin v.
    const double over_r = 1 / at.r();
    const std::array first{2 / at.p - (1 - 2 * at.along * over_r) / at.binding(),
                           2 * at.across / at.binding(), 2 * kick * push.azimuthal};
    const std::array second{
        at.across * ((1 - 2 * over_r) / stiffness - 3 * stiffness / at.p) / 2, stiffness,
        kick * at.p * root * (push.radial - at.radial() * push.azimuthal / momentum)};
    const double determinant = first[0] * second[1] - first[1] * second[0];
    rates(p) = (first[2] * second[1] - first[1] * second[2]) / determinant;
    const double along = over_r * rates(p);
    const double across = (first[0] * second[2] - first[2] * second[0]) / determinant;
    rates(alpha) = along * std::cos(chi) + across * std::sin(chi);
    rates(beta) = along * std::sin(chi) - across * std::cos(chi);
    rates(rest_mass) = -mass_ratio * proper * push.rate;
    rates(t) = proper * at.dilation();
    rates(phi) = root / stiffness;
    const Periods periods({at.p, at.e()});
    rates(phase_r) = periods.omega_r() * rates(t);
    rates(phase_phi) = periods.omega_phi() * rates(t);
  }
};

class OsculatingRun {
  using Equations = OsculatingEquations;
  /// The equations are singular at the separatrix, and the time left goes as this squared.
  static constexpr double last_height = 1e-9;
  static constexpr long steps_between_marks = 32;

 public:
  struct Mark {
    Array<double> u;
    double chi = 0;
    double step = 1;  // the last

    [[nodiscard]] Elements elements() const { return Equations::elements(u, chi); }
  };

  /// The cells must outlive it.
  OsculatingRun(const Geodesic& orbit, const std::vector<ForceCell>& cells, double mass_ratio,
                double accuracy)
      : equations_{&cells, mass_ratio},
        marks_{{Array<double>::Zero(Equations::rows, 1)}},
        stepper_(equations_, RK8{}, marks_[0].u),
        fineness_(std::min(0.5, 1.8 * std::pow(accuracy, 1.0 / RK8::order))) {
    Array<double>& u = marks_[0].u;
    u(Equations::p) = orbit.p;
    u(Equations::alpha) = orbit.e;
    u(Equations::rest_mass) = 1;
  }

  /// Goes to the stop. `visit(elements)` is called before each step, and may add a cell.
  template <class Visit>
  InspiralStop run(const InspiralOptions& options, Visit visit) {
    const auto ended = [&](const Mark& mark) -> std::optional<InspiralStop> {
      if (mark.u(Equations::t) >= options.until.value_or(HUGE_VAL)) return InspiralStop::time;
      if (mark.u(Equations::p) <= options.until_p.value_or(0)) return InspiralStop::p;
      return std::nullopt;
    };
    Mark now = marks_[0];
    for (steps_ = 1;; ++steps_) {
      visit(now.elements());
      Mark next = advanced(now);
      if (ended(next))
        next = moved(now, first_time(0, next.step, [&](double step) {
                       return ended(moved(now, step)).has_value();
                     }));
      now = std::move(next);
      const auto stop = ended(now);
      const bool last = stop || now.elements().height() < last_height;
      if (last || steps_ % steps_between_marks == 0) marks_.push_back(now);
      if (!last) continue;
      visit(now.elements());
      return stop.value_or(InspiralStop::separatrix);
    }
  }

  [[nodiscard]] const Equations& equations() const { return equations_; }
  [[nodiscard]] const Mark& first() const { return marks_.front(); }
  [[nodiscard]] const Mark& last() const { return marks_.back(); }
  [[nodiscard]] long steps() const { return steps_; }

  /// The state at a time within the run. `from` is an earlier one, and is moved on.
  Mark at_time(double t, Mark& from) {
    const auto mark =
        std::partition_point(marks_.begin(), marks_.end(),
                             [&](const Mark& one) { return one.u(Equations::t) <= t; }) -
        1;
    if (mark->chi > from.chi) from = *mark;
    Mark next = advanced(from);
    for (; next.u(Equations::t) < t && next.chi < last().chi; next = advanced(from)) from = next;
    const double longest = next.step;
    Array<double> rates = next.u;
    for (int pass = 0; pass < 20 && std::abs(next.u(Equations::t) - t) > 4 * epsilon<double>() * t;
         ++pass) {
      equations_(next.u, rates, next.chi);
      next = moved(from, std::clamp(next.step + (t - next.u(Equations::t)) / rates(Equations::t),
                                    0.0, longest));
    }
    return next;
  }

  [[nodiscard]] static InspiralPoint point(const Mark& mark) {
    const Array<double>& u = mark.u;
    return {u(Equations::t),       u(Equations::p),         mark.elements().e(),    1,
            u(Equations::phase_r), u(Equations::phase_phi), u(Equations::phase_phi)};
  }
  [[nodiscard]] PathPoint place(const Mark& mark) const {
    const Elements at = mark.elements();
    return {at.r(), mark.u(Equations::phi), mark.u(Equations::rest_mass),
            (*equations_.cells)[equations_.cell_of(at)](at).field};
  }

 private:
  Mark moved(Mark mark, double step) {
    stepper_.step(mark.u, mark.chi, step);
    mark.chi += step;
    mark.step = step;
    return mark;
  }

  /// A step is a fixed share of the way to the nearest singularity: of the geodesic, at a complex
  /// v, or of the elements, at the separatrix.
  Mark advanced(const Mark& from) {
    const Elements at = from.elements();
    const double v = std::abs(std::atan2(at.across, at.along));
    const double e = std::max(at.e(), 1e-100);
    const double distance = std::min({1.5, std::hypot(v, std::acosh(1 + at.height() / (2 * e))),
                                      std::hypot(pi<double>() - v, std::acosh(1 / e))});
    for (double step = std::min(fineness_ * distance, 2 * from.step);; step /= 2) {
      Mark next = moved(from, step);
      const double change =
          std::abs(next.elements().height() - at.height()) + std::abs(next.u(Equations::p) - at.p);
      if (change < fineness_ * at.height() / 2) return next;
      if (step < 1e-40)
        throw RunFailure(text("the tangent geodesic is lost at p = ", at.p, ", e = ", at.e(),
                              "; lower the mass ratio"));
    }
  }

  Equations equations_;
  std::vector<Mark> marks_;
  TimeStepper<Equations, RK8, double> stepper_;
  double fineness_;
  long steps_ = 0;
};

}  // namespace chebwave::detail
