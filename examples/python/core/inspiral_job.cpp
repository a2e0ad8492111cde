// An inspiral, with its wave kept in memory.
#include "cli/inspiral/solve.hpp"
#include "python/core/orbit_jobs.hpp"

namespace chebwave::python {
namespace {

void keep_in(Table& table, const cli::SampledWave& wave) {
  table.rows = static_cast<std::size_t>(wave.count());
  table.heading = "t,real,imag,";
  table.values.reserve(3 * table.rows);
  wave.each_block([&](std::uint64_t /*first*/, const cli::SampledWave::Block& block) {
    for (std::size_t k = 0; k < block[0].size(); ++k)
      table.values.insert(table.values.end(), {block[0][k], block[1][k], block[2][k]});
  });
}

cli::InspiralRequest inspiral_request(const Keywords& keywords) {
  cli::InspiralRequest request;
  InspiralOptions& options = request.options = common_options<InspiralOptions>(keywords);
  options.mass_ratio = keywords.real("mass_ratio").value_or(0);
  options.method = keywords.choice<InspiralMethod>("method", cli::inspiral_method_names)
                       .value_or(options.method);
  options.until = keywords.real("until");
  options.until_p = keywords.real("until_p");
  options.samples = keywords.whole("samples").value_or(options.samples);
  options.checkpoint = keywords.text("checkpoint");
  request.observer = {keywords.real("theta").value_or(0), keywords.real("phi").value_or(0)};
  request.wave_tolerance = keywords.real("wave_tolerance");
  request.mass = keywords.positive("mass");
  request.distance = keywords.positive("distance");
  request.dt = keywords.positive("dt");
  request.years = keywords.positive("years");
  return request;
}

void add_inspiral(Tables& tables, const cli::InspiralReport& report) {
  Row& totals = tables.totals().add("a", report.orbit.a);
  totals.add("stopped", static_cast<int>(report.stopped)).add_errors(report);
  if (const auto& wave = report.wave) {
    totals.add("dt", wave->dt).add("wave_lmax", wave->lmax);
    totals.add("wave_tolerance", wave->tolerance).add("wave_error", wave->error);
  }
  add_verdict(totals, report);
  tables.rows("points", report.points.size(),
              [&](Row& row, std::size_t k) { row.add_sample(report, k); });
  tables.list("resonances", report.resonances, [](Row& row, const ResonanceCrossing& one) {
    row.add("k", one.resonance.k).add("n", one.resonance.n).add("t", one.t).add("p", one.p);
  });
}

}  // namespace

Job inspiral_job(const Keywords& keywords, std::size_t cases) {
  const cli::InspiralRequest common = inspiral_request(keywords);
  detail::require(cases == 1 || common.options.checkpoint.empty(),
                  "a checkpoint holds one run, but there are ", cases, " orbits; give one");
  const bool has_wave = keywords.has("theta");
  return job_on_orbits(keywords, [=](const cli::Orbit& orbit, const Turn& turn) {
    cli::InspiralRequest request = common;
    request.orbit = orbit;
    request.options.threads = turn.threads;
    const cli::WaveStore memory{
        [&](double samples) { return lack_of_memory(samples, cases); },
        [&](const cli::SampledWave& wave) { keep_in(turn.tables.start("waveform", 0), wave); }};
    add_inspiral(turn.tables, solve(request, has_wave ? &memory : nullptr, turn.progress));
  });
}

}  // namespace chebwave::python
