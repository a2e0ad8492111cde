// Fluxes, harmonics, waves and ringdown.
#include "chebwave/particle/encounter.hpp"
#include "chebwave/particle/flux.hpp"
#include "python/core/orbit_jobs.hpp"

namespace chebwave::python {
namespace {

void add_lists(Tables& tables, const Flux<>& flux, bool modes, bool harmonics) {
  if (modes) tables.list("modes", flux.modes);
  if (harmonics) tables.list("harmonics", flux.harmonics);
}

/// Follows whatever the totals already have.
void add_samples(Tables& tables, Row& totals, const Waveform& wave) {
  add_verdict(totals.add("error", wave.error), wave);
  tables.rows("points", wave.t.size(), [&](Row& row, std::size_t k) {
    row.add("t", wave.t[k]).add("real", wave.real[k]).add("imag", wave.imag[k]);
  });
}

std::variant<Mode, Observer> target_of(const Keywords& keywords) {
  const bool one_mode = keywords.has("l");
  detail::require(keywords.has("m") == one_mode && keywords.has("theta") != one_mode &&
                      keywords.has("phi") != one_mode,
                  "give either l and m for one mode, or theta and phi for an observer");
  if (one_mode) return Mode{keywords.whole("l").value(), keywords.whole("m").value()};
  return Observer{keywords.real("theta").value(), keywords.real("phi").value()};
}

}  // namespace

Job flux_job(const Keywords& keywords) {
  auto options = common_options<FluxOptions>(keywords);
  options.harmonics = keywords.flag("harmonics");
  const bool modes = keywords.flag("modes");
  if (keywords.has("worldline")) {
    const OwnWorldline line{keywords.worldline(), keywords.real("period").value_or(0)};
    return {[=](Case /*none*/, const Turn& turn) {
      const Flux<> result = flux(line, in_turn(options, turn));
      add_verdict(turn.tables.totals().add(result.value, result.error), result);
      add_lists(turn.tables, result, modes, options.harmonics);
    }};
  }
  return job_on_orbits(keywords, [=](const cli::Orbit& orbit, const Turn& turn) {
    const auto report = solve(cli::FluxRequest{orbit, in_turn(options, turn)}, turn.progress);
    Row& row = add_orbit(turn.tables.totals(), orbit).add(report.value, report.error);
    add_verdict(row.add_carter(report).add(report.rates).add("dx_dt", report.rates.x), report);
    add_lists(turn.tables, report, modes, options.harmonics);
  });
}

Job harmonic_job(const Keywords& keywords) {
  return {[options = common_options<HarmonicOptions>(keywords)](Case numbers, const Turn& turn) {
    const cli::Orbit orbit = orbit_of(numbers, cli::Given::p_and_e);
    const HarmonicIndex index{whole_number("l", numbers[4]), whole_number("m", numbers[5]),
                              whole_number("k", numbers[6]), whole_number("n", numbers[7])};
    const auto report = solve(cli::HarmonicRequest{orbit, index, options});
    add_verdict(turn.tables.totals().add(orbit).add_spin(orbit).add(report), report);
  }};
}

Job waveform_job(const Keywords& keywords, std::size_t cases) {
  const bool own = keywords.has("worldline");
  auto options =
      common_options(keywords, WaveformOptions{.field = own ? Field::scalar : Field::gravity});
  options.periods = keywords.real("periods").value_or(options.periods);
  options.samples = keywords.whole("samples").value_or(options.samples);
  detail::check(options);
  const std::string objection = lack_of_memory(options.samples, cases);
  detail::require(objection.empty(), objection);
  const auto target = target_of(keywords);
  const cli::Times times = times_of(keywords);
  if (own) {
    return {[=, line = OwnWorldline{keywords.worldline()}](Case /*none*/, const Turn& turn) {
      const auto seen = [&](const auto& chosen) {
        return waveform(line, chosen, {times.from.value(), times.until.value()},
                        in_turn(options, turn));
      };
      add_samples(turn.tables, turn.tables.totals(), std::visit(seen, target));
    }};
  }
  return job_on_orbits(keywords, [=](const cli::Orbit& orbit, const Turn& turn) {
    detail::require(
        std::holds_alternative<Observer>(target) || !orbit.in_kerr(),
        "a master function is for a = 0 and x = 1; in Kerr give theta and phi for an observer, or "
        "call harmonic for amplitudes");
    const auto wave =
        solve(cli::WaveformRequest{orbit, target, in_turn(options, turn), times}, turn.progress);
    add_samples(turn.tables, add_orbit(turn.tables.totals(), orbit), wave);
  });
}

Job encounter_job(const Keywords& keywords) {
  auto options = common_options<EncounterOptions>(keywords);
  options.angle = !keywords.flag("no_angle");
  const bool modes = keywords.flag("modes");
  return job_on_orbits(keywords, [=](const cli::Orbit& orbit, const Turn& turn) {
    const auto report = solve(cli::EncounterRequest{orbit, in_turn(options, turn)}, turn.progress);
    Row& row = add_orbit(turn.tables.totals(), orbit);
    row.add("outcome", static_cast<int>(report.outcome)).add(report.radiated, report.error);
    if (report.field == Field::scalar) {
      constexpr Estimate<> none{NAN, NAN};
      row.add_angle(report, "angle_");
      row.add("angle_by_force", report.angle ? report.angle->by_force : none);
      row.add("angle_by_radiation", report.angle ? report.angle->by_radiation : none);
    }
    add_verdict(row, report);
    if (modes) turn.tables.list("modes", report.modes);
  });
}

Job ringdown_job(const Keywords& keywords) {
  RingdownOptions options = common_options<RingdownOptions>(keywords);
  options.overtones = keywords.whole("overtones").value_or(0);
  return {[=](Case numbers, const Turn& turn) {
    RingdownOptions chosen = options;
    chosen.a = numbers[0];
    chosen.spin = whole_number("spin", numbers[1]);
    chosen.l = whole_number("l", numbers[2]);
    chosen.m = whole_number("m", numbers[3]);
    auto report = cli::solve(chosen);
    Row& row = turn.tables.totals().add("a", chosen.a).add("spin", chosen.spin);
    add_verdict(row.add("l", chosen.l).add("m", chosen.m), report);
    for (auto n = static_cast<int>(report.modes.size()); n <= chosen.overtones; ++n)
      report.modes.push_back({n, {NAN, NAN}, NAN});
    turn.tables.list("points", report.modes, [](Row& entry, const QuasinormalMode& mode) {
      add_complex(entry.add("n", mode.n), "frequency", mode.frequency);
      entry.add("real", mode.frequency.real()).add("imag", mode.frequency.imag());
      entry.add("error", mode.error);
    });
  }};
}

}  // namespace chebwave::python
