/// \file
/// Sums the radiation and the angle of an encounter over l, with their errors.
#pragma once

#include "chebwave/particle/detail/passage/angle_rule.hpp"
#include "chebwave/particle/detail/passage/passage_plan.hpp"
#include "chebwave/particle/detail/passage/radiation_rule.hpp"
#include "chebwave/particle/detail/sums/flux_sum.hpp"
#include "chebwave/particle/detail/sums/force_sum.hpp"
#include "chebwave/particle/encounter_results.hpp"

namespace chebwave::detail {

/// Solves the l of one encounter.
class EncounterTerms {
 public:
  /// The angle has an aim of its own, if it is wanted.
  EncounterTerms(const std::shared_ptr<const UnboundMotion>& motion,
                 const EncounterOptions& options, double aim, std::optional<double> angle_aim)
      : motion_(motion),
        course_(geodesic_course(motion)),
        orbit_(geodesic_scales(*motion)),
        field_(options.field),
        aim_(aim),
        angle_aim_(angle_aim) {
    if (!angle_aim) return;
    const int orders =
        std::clamp(static_cast<int>(1.5 - std::log10(*angle_aim)), 4, max_regularization_terms);
    angle_.emplace(motion, orders, far_radius(0, 0) * std::exp(last_rung + 1), options.threads);
  }

  [[nodiscard]] const std::optional<AngleRule>& angle() const { return angle_; }

  TermSolver<double> operator()(int l) const {
    return ladder(
        l, [this, l](int rung) { return read(l, rung); }, compare);
  }

 private:
  struct Totals {
    int l = 0;
    Fluxes<> radiated;
    AngleShifts shifts;
    std::array<double, 3> energy_so_far{};  // at null infinity: before, at and after periapsis
    double horizon_doubt = 0;               // relative
    double start_doubt = 0;                 // in the angular momentum at null infinity
  };

  /// How much less this l matters than the brightest.
  [[nodiscard]] double faintness(int l) const {
    return std::pow(flux_ratio(orbit_), -std::max(0, l - std::max(first_l(field_), 1)));
  }

  /// What the far legs leave falls about as r⁻³, or more slowly on the way from a parabola to a
  /// hyperbola. They are fitted only after the echoes of the encounter have passed the particle.
  [[nodiscard]] double far_radius(int l, int rung) const {
    const double aim = std::min(aim_, angle_aim_ ? *angle_aim_ * 6 / orbit_.r_min : 1) *
                       faintness(l) * (course_.radial ? 100 : 1);
    const double factor = std::cbrt(50 / std::min(1e-2, aim));
    const FarLegs legs(motion_->shape());
    const double hyperbolic = std::min(legs.radius_at(legs.left_at(orbit_.r_min) / factor),
                                       orbit_.r_min * std::pow(factor, 1.3));
    const double quiet = 40 + 6 * orbit_.r_min;
    const double clear = motion_->radius(
        course_.when(0, [&](double time) { return course_.place(time).advanced[0] > -quiet; }));
    const double r = std::max(legs.is_parabolic() ? orbit_.r_min * factor : hyperbolic,
                              legs.radius_at(legs.left_at(clear) / FarLegs::window));
    constexpr double longest = 1e8;  // which leaves time for a start within the table
    return std::min(r, motion_->radius(motion_->clock_at(-longest))) * std::pow(2, rung);
  }

  [[nodiscard]] Totals read(int l, int rung) const {
    // Waves are weaker than the field at the particle, and the more so the less it is deflected.
    const double strength = std::pow(flux_ratio(orbit_), 0.5 * std::max(first_l(field_), 1)) *
                            std::min(1.0, std::max(5.0, 1.3 / flux_ratio(orbit_)) / orbit_.r_min);
    double accuracy = 0.1 * aim_ * strength * std::sqrt(faintness(l));
    if (angle_aim_) accuracy = std::min(accuracy, 0.1 * *angle_aim_ / orbit_.r_min);
    const double far = far_radius(l, rung);
    // After a plunge ψ fades as 1/u, which leaves an energy of about 1/u³.
    const double faded = (100 + 1.5 / std::cbrt(aim_ * faintness(l))) * std::pow(1.6, rung - 1);
    const RadiationRule rule(*motion_, far, faded);
    Wanted wanted = rule.wanted();
    // Each rung takes one more panel, or two of them could share their far legs.
    const std::size_t panels =
        angle_ ? angle_->panels_to(far_radius(l, 0) / 1.5) + static_cast<std::size_t>(rung) : 0;
    if (angle_) wanted.particle = angle_->span(panels);

    // What the start leaves at null infinity adds to the static part of the angular momentum,
    // which is most of it on a wide orbit.
    const double offset = std::clamp(0.4 / orbit_.r_min, 0.004, 0.02) *
                          (course_.radial ? std::sqrt(aim_) : aim_) * std::sqrt(faintness(l));
    const PassagePlan plan = plan_passage(course_, wanted, {l, accuracy, offset, rung});
    Totals totals{.l = l, .radiated = {}, .shifts = {}};
    totals.horizon_doubt =
        horizon_doubt(plan.slicing, l, field_ == Field::scalar, *plan.track, orbit_.r_min);
    for (const Multipole& multipole : multipoles_on(course_, field_, l)) {
      const Readings readings = Passage(multipole, plan).run();
      rule.add(readings, totals.radiated);
      for (int k = 0; k < 3; ++k)
        totals.energy_so_far.data()[k] += rule.energy_by(readings, 2 * (k - 1) * orbit_.r_min);
      // The start leaves ψ₋ wrong by a few M/wait of itself.
      const double few = field_ == Field::scalar ? 3 + 2 * l : 5;
      totals.start_doubt += few / plan.wait * std::abs(readings.static_momentum);
      if (angle_) totals.shifts = angle_->shifts(readings.particle, l, panels);
    }
    return totals;
  }

  /// The changes of the energy at null infinity in four stretches of time, which cannot cancel.
  static double change_in_parts(const Totals& coarse, const Totals& fine) {
    double sum = 0;
    double before = 0;
    for (std::size_t k = 0; k < fine.energy_so_far.size(); ++k) {
      const double change = fine.energy_so_far[k] - coarse.energy_so_far[k];
      sum += std::abs(change - std::exchange(before, change));
    }
    return sum + std::abs(fine.radiated.energy_infinity - coarse.radiated.energy_infinity - before);
  }

  /// Two rungs can agree by chance in one total, so each takes a share of the change of its parts,
  /// and of the relative change of the other total at its end.
  static Term<double> compare(const Totals& coarse, const Totals& fine) {
    constexpr double shared = 0.3;
    constexpr auto components = Fluxes<>::components;
    const auto change = [&](std::size_t c) {
      return std::max(std::abs(fine.radiated.*components[c] - coarse.radiated.*components[c]),
                      c == 0 ? shared * change_in_parts(coarse, fine) : 0);
    };
    // The rungs of a faint l are too low to converge steadily.
    const double margin = std::clamp(0.75 * fine.l, 1.0, 3.0);
    Term<double> term;
    auto& mode = term.fluxes.emplace_back(ModeFlux<>{fine.l, 0, fine.radiated, {}});
    for (std::size_t c = 0; c < 4; ++c) {
      const std::size_t other = c ^ 2U;
      const double relative =
          change(other) > 0
              ? change(other) / (std::abs(fine.radiated.*components[other]) + change(other))
              : 0;
      const double size = std::abs(fine.radiated.*components[c]);
      const double error = std::max(change(c), (shared * relative + passage_round_off) * size);
      // The field is faint at the horizon, and converges slowly there.
      mode.error.*components[c] =
          c % 2 == 0 ? margin * error : 2 * error + fine.horizon_doubt * size;
    }
    mode.error.angular_momentum_infinity =
        std::max(mode.error.angular_momentum_infinity, fine.start_doubt);
    const AngleShifts& now = fine.shifts;
    const double conservative = now.conservative - coarse.shifts.conservative;
    const double dissipative = now.dissipative - coarse.shifts.dissipative;
    const double noise = passage_round_off * now.size;
    const double both = conservative + dissipative;
    term.angle = {{{now.conservative,
                    {.change = conservative, .noise = noise + shared * std::abs(dissipative)}},
                   {now.dissipative,
                    {.change = dissipative, .noise = noise + shared * std::abs(conservative)}},
                   {now.conservative + now.dissipative, {.change = both, .noise = noise}}}};
    return term;
  }

  std::shared_ptr<const UnboundMotion> motion_;
  Course course_;
  OrbitScales orbit_;
  Field field_;
  double aim_;
  std::optional<double> angle_aim_;
  std::optional<AngleRule> angle_;
};

/// Errors on the way out cancel in the sum of the two shifts, and the radiation gives the
/// dissipative one again. So each part of each l can be had in two ways, and takes the better. With
/// the last l fixed, no error need be smaller than what that leaves.
inline AngleShift sum_angle(const Terms<double>& terms, const AngleRule& rule,
                            const OrbitScales& orbit, double aim, bool fixed, ErrorBudget& budget) {
  using Part = AverageTerm<double>;
  const auto [per_energy, per_momentum] = rule.deflection().gradient();
  const auto better = [](const Part& a, const Part& b) {
    return a.error.total() < b.error.total() ? a : b;
  };
  std::array<ComponentSum<double>, 4> sums;  // as in AngleShift
  for (const Term<double>& term : terms) {
    const auto& [conservative, dissipative, both] = term.angle;
    const ModeFlux<>& flux = term.fluxes.front();
    const Part radiated{
        -(per_energy * flux.value.energy() + per_momentum * flux.value.angular_momentum()) / 2,
        {.floor = (std::abs(per_energy) * flux.error.energy() +
                   std::abs(per_momentum) * flux.error.angular_momentum()) /
                  2}};
    Part rest = both;
    rest += {-radiated.value, radiated.error};
    const std::array parts{better(conservative, rest), better(dissipative, radiated), dissipative,
                           radiated};
    for (std::size_t k = 0; k < sums.size(); ++k) {
      sums[k].inside += parts[k].value;
      sums[k].modes.push_back(parts[k].value);
      sums[k].errors.push_back(parts[k].error);
    }
  }
  add_tail(sums[0], rule.series(), orbit);
  std::array<Estimate<>, 4> estimates;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    if (k > 0)
      sums[k].tail =
          tail_after(sums[k].modes, sums[k].errors, terms.back().l, {0, radiation_cutoff(orbit)});
    estimates[k] = {sums[k].inside, combined_error(sums[k].errors) + sums[k].tail.size};
    if (k < 2 && !fixed) budget.add(sums[k].errors, sums[k].tail, aim * std::abs(sums[k].inside));
  }
  return {estimates[0], estimates[1], estimates[2], estimates[3]};
}

inline Encounter solve_encounter(const UnboundGeodesic& geodesic, const EncounterOptions& options) {
  const auto motion = std::make_shared<const UnboundMotion>(geodesic);
  const OrbitScales orbit = geodesic_scales(*motion);
  const double tolerance = options.tolerance.value_or(default_passage_tolerance(orbit));
  const double aim = std::max(tolerance, finest_passage);
  const int first = first_l(options.field);
  const bool fixed = options.lmax.has_value();
  std::optional<double> angle_aim;
  if (options.angle && options.field == Field::scalar && motion->scatters() &&
      geodesic.energy > 1) {
    angle_aim = fixed ? std::max(aim, 0.1 * std::pow(flux_ratio(orbit), *options.lmax + 1)) : aim;
  }
  const EncounterTerms solvers(motion, options, aim, angle_aim);

  Encounter result{
      motion->scatters() ? Outcome::scatters : Outcome::plunges, 0, 0, false, {}, {}, {}};
  const auto assess = [&](const Terms<double>& terms) {
    ErrorBudget budget;
    const Flux<> flux = sum_fluxes(terms, orbit, aim, fixed, budget);
    result.lmax = flux.lmax;
    result.radiated = flux.value;
    result.error = flux.error;
    result.modes.clear();
    for (const ModeFlux<>& mode : flux.modes)
      result.modes.push_back({mode.l, mode.value, mode.error});
    if (solvers.angle())
      result.angle = sum_angle(terms, *solvers.angle(), orbit, aim, fixed, budget);
    return budget;
  };
  const int guess = std::max(first, 1) + std::max(3, fewest_terms(aim, flux_ratio(orbit)));
  const SumOutcome outcome =
      sum_modes<double>({first, options.lmax.value_or(guess), fixed, l_limit(Method::evolve), aim,
                         options.threads, options.progress, std::cref(solvers)},
                        assess);
  if (!motion->scatters()) {
    const auto unbounded = [](Fluxes<>& totals) {
      totals.energy_horizon = totals.angular_momentum_horizon =
          std::numeric_limits<double>::quiet_NaN();
    };
    unbounded(result.radiated);
    unbounded(result.error);
    for (ModeRadiation& mode : result.modes) {
      unbounded(mode.value);
      unbounded(mode.error);
    }
  }
  return attempt(std::move(result), outcome, tolerance).result;
}

}  // namespace chebwave::detail
