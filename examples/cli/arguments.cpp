#include "cli/arguments.hpp"

#include <algorithm>
#include <array>

#include "chebwave/core/errors.hpp"
#include "cli/flags.hpp"
#include "cli/names.hpp"

namespace chebwave::cli {
namespace {

using detail::require;

constexpr int most_threads = 1024;
constexpr const char* one_thread = "The most to use; this subcommand needs only one";
constexpr const char* no_angle_help =
    "Leave out the shifts of a scattering angle, which is quicker";
constexpr double smallest = std::numeric_limits<double>::min();

void add_orbit(const Flags& subcommand, Orbit& orbit) {
  const Flags flags = subcommand.under("Orbit");
  flags.real("--radius R", orbit.p, {}, "A circular or spherical orbit; without spin, R > 3");
  flags.real("--p P", orbit.p, {}, "The semi-latus rectum; without spin, P > 6 + 2E");
  flags.real("--e E", orbit.e, {}, "The eccentricity");
  flags.real("--a A", orbit.a, {}, "The spin of the hole, with |A| <= 0.999; default 0");
  flags.real("--x X", orbit.x, {}, "The cosine of the inclination: 1 (default) to -1 (retrograde)");
}

void add_unbound_orbit(const Flags& subcommand, Orbit& orbit) {
  const Flags flags = subcommand.under("Unbound orbit, without spin");
  flags.real("--v V", orbit.p, {}, "The speed at infinity, up to 0.9");
  flags.real("--b B", orbit.e, {}, "The impact parameter");
  flags.real("--energy E", orbit.p, {}, "In place of these: the energy, from 1 on");
  flags.real("--angular-momentum L", orbit.e, {}, "And the angular momentum");
}

void add_times(const Flags& subcommand, Times& times, const std::string& clock) {
  const Flags flags = subcommand.under("Unbound orbit, without spin");
  flags.real("--from T", times.from, {},
             "The first " + clock + "; t = 0 at periapsis, or at r = 3 in a plunge");
  flags.real("--until T", times.until, {}, "The last; by default they take in the encounter");
}

/// Finds which flags gave the orbit, of those that the subcommand has.
void settle_orbit(const Flags& flags, Orbit& orbit) {
  const auto count = [&](std::initializer_list<const char*> names) {
    return std::count_if(names.begin(), names.end(),
                         [&](const char* name) { return flags.given(name); });
  };
  if (count({"--v", "--b"}) == 2) orbit.given = Given::v_and_b;
  if (count({"--energy", "--angular-momentum"}) == 2) orbit.given = Given::energy_and_momentum;
  const auto in_all =
      count({"--radius", "--p", "--e", "--v", "--b", "--energy", "--angular-momentum"});
  const bool complete = flags.given("--radius")
                            ? in_all == 1
                            : in_all == 2 && (orbit.unbound() || count({"--p", "--e"}) == 2);
  const bool takes_bound = flags.has("--p");
  const bool takes_unbound = flags.has("--v");
  require(complete, "give the orbit either as ", takes_bound ? "--radius R, or as --p P --e E" : "",
          takes_bound && takes_unbound ? "; or an unbound one as " : "",
          takes_unbound ? "--v V --b B, or as --energy E --angular-momentum L" : "");
  require(orbit.unbound() || !flags.has("--from") || count({"--from", "--until"}) == 0,
          "--from and --until are for an unbound orbit; a bound one repeats, so leave them out");
  require(!orbit.unbound() || count({"--periods", "--polar-points"}) == 0,
          "an unbound orbit has no --periods or --polar-points; give its times with --from and "
          "--until");
}

void add_tolerance(const Flags& flags, std::optional<double>& tolerance) {
  flags.real("--tolerance T", tolerance, {smallest, 0.1, "a number above 0, up to 0.1"},
             "The relative error allowed; by default one that the method reaches");
}

/// --tolerance and --lmax, for any options that have them.
template <class Options>
void add_accuracy(const Flags& flags, Options& options) {
  add_tolerance(flags, options.tolerance);
  flags.whole("--lmax L", options.lmax, 0, max_l, "The last l; by default the tolerance sets it");
}

void add_threads(const Flags& flags, int& threads, const char* help = "Default: every core") {
  flags.whole("--threads N", threads, 1, most_threads, help);
}

/// Offers the methods up to `last`.
void add_method(const Flags& flags, Method& method, Method last) {
  flags.choice(
      "--method", std::span(method_names).subspan(1, static_cast<std::size_t>(last)),
      [&method](std::size_t i) { method = static_cast<Method>(i + 1); },
      "Default: steady, if the orbit is bound");
}

void add_field(const Flags& flags, Field& field) {
  flags.choice(
      "--field", field_names, [&field](std::size_t i) { field = static_cast<Field>(i); },
      detail::text("What is radiated; default ", name_of(field)));
}

void add_output(const Flags& subcommand, Output& output, const std::string& picture = "") {
  static constexpr std::array formats{"table", "json", "csv"};
  const Flags flags = subcommand.under("Output");
  flags.choice(
      "--format", formats, [&output](std::size_t i) { output.format = static_cast<Format>(i); },
      "Default: table, unless FILE ends in .json or .csv");
  flags.text("--output FILE", output.file, "Write there, and not to stdout");
  if (!picture.empty()) flags.text("--plot FILE.svg", output.plot, "Draw " + picture);
}

void add_modes(const Flags& subcommand, Output& output) {
  subcommand.under("Output").toggle("--modes", output.by_mode,
                                    "List the modes in a table or CSV; JSON always does");
}

void add_paper(const Flags& flags, PaperChanges& paper) {
  flags.whole("--degree N", paper.degree, 1, 1024, "Of every domain; default 50");
  flags.whole("--domains D", paper.domains, 2, 1024,
              "An even number; by default what each l needs");
  flags.choice(
      "--derivative", derivative_names, [&paper](std::size_t i) { paper.derivative = i; },
      "It changes only the round-off; default fastest");
  flags.choice(
      "--coupling", coupling_names, [&paper](std::size_t i) { paper.coupling = i; },
      "How psi is tied across interfaces; default averaged");
  flags.toggle("--no-filter", paper.no_filter, "Leave out the exponential filter");
  flags.whole("--filter-cutoff NC", paper.filter_cutoff, 0, 1024,
              "The last coefficient left alone; default 2N/3");
  flags.real("--filter-order GAMMA", paper.filter_order, {}, "Default N");
  flags.real("--filter-strength ALPHA", paper.filter_strength, {}, "Default -ln(machine epsilon)");
  flags.toggle("--sudden-start", paper.sudden_start, "Start from zero data, as the paper does");
  flags.toggle("--no-tail-fit", paper.no_tail_fit, "Cut the sum at lmax, as the paper does");
  flags.real("--step DT", paper.step, {}, "The longest time step; by default a stable one");
}

void require_method_fits(const SelfForceRequest& request, const std::string& paper_flag) {
  if (request.options.method != Method::paper) {
    require(paper_flag.empty(), paper_flag, " is a setting of --method paper; add that, or leave ",
            "it out and give a --tolerance");
    return;
  }
  require(!request.orbit.unbound(),
          "--method paper needs a circular orbit; an unbound one takes --method evolve");
  require(!request.orbit.in_kerr(),
          "--method paper is for a = 0 and x = 1; in Kerr use --method steady");
  require(request.orbit.e == 0, "--e is ", request.orbit.e,
          ", but --method paper needs a circular ", "orbit; give --radius, or another method");
  require(!request.options.tolerance,
          "--method paper takes no --tolerance; give its settings, such ",
          "as --degree and --lmax, or another method");
  const PaperChanges& paper = request.paper;
  require(!paper.no_filter || !(paper.filter_cutoff || paper.filter_order || paper.filter_strength),
          "--no-filter contradicts a setting of the filter; leave one of them out");
}

void add_inspiral_wave(const Flags& subcommand, InspiralRequest& request) {
  constexpr Range positive{1e-100, 1e100, "a positive number"};
  const Flags flags = subcommand.under("Its wave (gravity: h+ and hx)");
  flags.text("--waveform FILE", request.waveform,
             "Stream it there: HDF5 if FILE ends in .h5, or else CSV");
  flags.real("--theta A", request.observer.theta, {},
             "The observer's angle from the axis, in radians");
  flags.real("--phi B", request.observer.phi, {},
             "The azimuth from the first periapsis, in radians");
  flags.real("--dt DT", request.dt, positive,
             "The step, in seconds with --mass; by default one that resolves it");
  flags.real("--mass M", request.mass, positive, "Of the hole, in solar masses, redshifted");
  flags.real("--distance D", request.distance, positive,
             "The luminosity distance in Gpc, for the strain itself");
  flags.real("--years Y", request.years, positive, "With --mass, in place of --until");
  flags.real("--wave-tolerance T", request.wave_tolerance,
             {smallest, 0.1, "a number above 0, up to 0.1"},
             "Its relative error; by default the square root of --tolerance");
}

void require_inspiral_fits(const Flags& flags) {
  const auto needs = [&](const char* name, const char* other) {
    require(!flags.given(name) || flags.given(other), name, " needs ", other, " too");
  };
  require(flags.given("--mass-ratio"),
          "give --mass-ratio: mu/M for gravity, or q^2/(mu M) for a charge");
  for (const char* angle : {"--theta", "--phi"}) needs("--waveform", angle);
  for (const char* name : {"--dt", "--wave-tolerance"}) needs(name, "--waveform");
  for (const char* name : {"--distance", "--years"}) needs(name, "--mass");
  for (const char* name : {"--theta", "--phi", "--distance"}) {
    if (!flags.given("--plot")) needs(name, "--waveform");
  }
  require(!flags.given("--years") || !flags.given("--until"),
          "--years and --until both give the last time; leave one of them out");
}

/// Owns what the flags are read into, and assembles the request of the subcommand that was named.
class Arguments {
 public:
  Arguments() {
    add_self_force();
    add_flux();
    add_encounter();
    add_harmonic();
    add_constants();
    add_waveform();
    add_inspiral();
    add_ringdown();
    add_survey();
  }

  std::optional<Request> read(int argc, const char* const* argv) {
    return command_.parse(argc, argv) ? request_ : std::nullopt;
  }

 private:
  template <class Task>
  void finish(const Flags& flags, const Task& task) {
    if constexpr (requires { task.orbit; })
      output_.names_spin = flags.given("--a") || flags.given("--x");
    if (!flags.given("--format") && output_.file.ends_with(".json")) output_.format = Format::json;
    if (!flags.given("--format") && output_.file.ends_with(".csv")) output_.format = Format::csv;
    request_ = {task, output_};
  }

  void add_self_force() {
    const Flags flags = command_.add(
        "self-force", "The self-force on a scalar charge, with its fluxes and the balance law",
        "  chebwave self-force --radius 10 --tolerance 1e-10\n"
        "  chebwave self-force --p 7 --e 0.3 --points 32 --plot loops.svg\n"
        "  chebwave self-force --a 0.9 --radius 6 --x 0.5\n"
        "  chebwave self-force --v 0.5 --b 10 --from -50 --until 50 --tolerance 1e-3\n"
        "  chebwave self-force --radius 6 --method paper\n");
    SelfForceOptions& options = self_force_.options;
    add_orbit(flags, self_force_.orbit);
    add_unbound_orbit(flags, self_force_.orbit);
    add_times(flags, times_, "time");
    add_method(flags, options.method, Method::paper);
    add_accuracy(flags, options);
    flags.whole("--points K", options.points, 1, chebwave::max_points,
                detail::text("Points at chi = 2 pi k/K, or at equal steps of time; default ",
                             options.points));
    flags.whole("--polar-points J", options.polar_points, 1, max_polar_points,
                detail::text("For each of them on a tilted orbit, points at psi = pi j/J; default ",
                             options.polar_points));
    add_threads(flags, options.threads);
    add_output(flags, output_, "the l-modes, or the force along the orbit");
    add_modes(flags, output_);
    const Flags paper =
        flags.under("For --method paper, in place of --tolerance (lmax is 20 by default)");
    add_paper(paper, self_force_.paper);
    flags.on_finish([this, flags, paper] {
      settle_orbit(flags, self_force_.orbit);
      require_method_fits(self_force_, paper.any_given());
      self_force_.curve = !output_.plot.empty();
      if (self_force_.orbit.unbound()) {
        return finish(flags, ForceHistoryRequest{self_force_.orbit, times_, self_force_.options,
                                                 self_force_.curve});
      }
      finish(flags, self_force_);
    });
  }

  void add_flux() {
    const Flags flags = command_.add(
        "flux", "What is radiated to infinity and into the horizon, and how the orbit changes",
        "  chebwave flux --radius 10 --field scalar\n"
        "  chebwave flux --p 10 --e 0.5 --field gravity --modes --format csv\n"
        "  chebwave flux --a 0.9 --p 6 --e 0.3 --x 0.5 --field gravity\n");
    add_orbit(flags, flux_.orbit);
    add_field(flags, flux_.options.field);
    add_method(flags, flux_.options.method, Method::evolve);
    add_accuracy(flags, flux_.options);
    add_threads(flags, flux_.options.threads);
    add_output(flags, output_, "the flux of each mode");
    add_modes(flags, output_);
    flags.under("Output").toggle("--harmonics", flux_.options.harmonics,
                                 "List the harmonics (l, m, k, n), with their amplitudes");
    flags.on_finish([this, flags] {
      settle_orbit(flags, flux_.orbit);
      finish(flags, flux_);
      require(!flux_.options.harmonics || !output_.by_mode || output_.format != Format::csv,
              "the rows of a CSV are either --modes or --harmonics; leave one of them out");
    });
  }

  void add_encounter() {
    const Flags flags = command_.add(
        "encounter",
        "What an unbound orbit radiates in all, and the shifts of a charge's scattering angle",
        "  chebwave encounter --v 0.5 --b 10 --tolerance 1e-4\n"
        "  chebwave encounter --energy 1 --angular-momentum 0 --field gravity --modes\n");
    add_unbound_orbit(flags, encounter_.orbit);
    add_field(flags, encounter_.options.field);
    add_accuracy(flags, encounter_.options);
    flags.toggle("--no-angle", no_angle_, no_angle_help);
    add_threads(flags, encounter_.options.threads);
    add_output(flags, output_, "the path, and what each l radiates");
    add_modes(flags, output_);
    flags.on_finish([this, flags] {
      settle_orbit(flags, encounter_.orbit);
      encounter_.options.angle = !no_angle_;
      finish(flags, encounter_);
    });
  }

  void add_harmonic() {
    const Flags flags =
        command_.add("harmonic", "The amplitudes and fluxes of one harmonic, however faint",
                     "  chebwave harmonic --p 10 --e 0.5 --field gravity --l 2 --m 2 --n 3\n");
    add_orbit(flags, harmonic_.orbit);
    const Flags index = flags.under("Harmonic");
    index.whole("--l L", harmonic_.index.l, 0, max_l, "Its degree (required)");
    index.whole("--m M", harmonic_.index.m, -max_l, max_l, "Its order (required)");
    index.whole("--k K", harmonic_.index.k, -max_harmonic, max_harmonic,
                "Its polar number; default 0");
    index.whole("--n N", harmonic_.index.n, -max_harmonic, max_harmonic,
                "Its radial number; default 0");
    add_field(flags, harmonic_.options.field);
    add_tolerance(flags, harmonic_.options.tolerance);
    add_threads(flags, spare_threads_, one_thread);
    add_output(flags, output_);
    flags.on_finish([this, flags] {
      require(flags.given("--l") && flags.given("--m"), "name the harmonic with --l L --m M");
      settle_orbit(flags, harmonic_.orbit);
      finish(flags, harmonic_);
    });
  }

  void add_constants() {
    const Flags flags = command_.add("orbit", "The constants and frequencies of a geodesic",
                                     "  chebwave orbit --p 10 --e 0.5 --format json\n");
    add_orbit(flags, orbit_.orbit);
    add_unbound_orbit(flags, orbit_.orbit);
    add_threads(flags, spare_threads_, one_thread);
    add_output(flags, output_);
    flags.on_finish([this, flags] {
      settle_orbit(flags, orbit_.orbit);
      orbit_.orbit.unbound() ? finish(flags, UnboundOrbitRequest{orbit_.orbit})
                             : finish(flags, orbit_);
    });
  }

  void add_waveform() {
    const Flags flags = command_.add(
        "waveform", "The wave at null infinity, against retarded time",
        "  chebwave waveform --p 10 --e 0.5 --theta 1 --phi 0 --output h.csv --plot h.svg\n"
        "  chebwave waveform --radius 10 --field scalar --l 2 --m 2\n"
        "  chebwave waveform --v 0.5 --b 5 --l 2 --m 2 --from -100 --until 200\n");
    WaveformOptions& options = waveform_.options;
    add_orbit(flags, waveform_.orbit);
    add_unbound_orbit(flags, waveform_.orbit);
    add_times(flags, waveform_.times, "retarded time t - r*");
    const Flags mode = flags.under("One master function");
    mode.whole("--l L", mode_.l, 0, max_l, "Its degree");
    mode.whole("--m M", mode_.m, -max_l, max_l, "Its order");
    const Flags observer = flags.under("Or what an observer sees (gravity: r h+ and r hx)");
    observer.real("--theta A", observer_.theta, {}, "The angle from the axis, in radians");
    observer.real("--phi B", observer_.phi, {}, "The azimuth from periapsis, in radians");
    add_field(flags, options.field);
    flags.real("--periods X", options.periods, {},
               detail::text("Radial periods, or turns of a circle; default ", options.periods));
    flags.whole("--samples K", options.samples, 1, max_samples,
                detail::text("Samples in all; default ", options.samples));
    add_method(flags, options.method, Method::evolve);
    add_accuracy(flags, options);
    add_threads(flags, options.threads);
    add_output(flags, output_, "the wave");
    flags.on_finish([this, flags] {
      const bool one_mode = flags.given("--l");
      require(flags.given("--m") == one_mode && flags.given("--theta") != one_mode &&
                  flags.given("--phi") != one_mode,
              "give either --l L --m M for one mode, or --theta A --phi B for an observer");
      require(!one_mode || !waveform_.orbit.in_kerr(),
              "a master function is for a = 0 and x = 1; in Kerr give ",
              "--theta A --phi B for an observer, or use 'chebwave harmonic' for amplitudes");
      waveform_.target = observer_;
      if (one_mode) waveform_.target = mode_;
      settle_orbit(flags, waveform_.orbit);
      finish(flags, waveform_);
    });
  }

  void add_inspiral() {
    const Flags flags = command_.add(
        "inspiral", "An orbit that shrinks under its own field, and its wave",
        "  chebwave inspiral --a 0.9 --p 10 --e 0.5 --mass-ratio 1e-5 --plot inspiral.svg\n"
        "  chebwave inspiral --a 0.9 --p 10 --e 0.5 --mass-ratio 1e-5 --mass 1e6 --distance 1 "
        "--years 1 \\\n"
        "      --dt 10 --theta 1 --phi 0 --waveform strain.h5\n"
        "  chebwave inspiral --p 10 --e 0.3 --mass-ratio 1e-3 --method osculating\n"
        "  chebwave inspiral --p 7 --e 0.2 --mass-ratio 0.02 --method self-consistent --checkpoint "
        "run.bin\n");
    InspiralOptions& options = inspiral_.options;
    add_orbit(flags, inspiral_.orbit);
    flags.real("--mass-ratio EPS", options.mass_ratio, {},
               "mu/M for gravity, or q^2/(mu M) for a charge: 1e-12 to 0.1 (required)");
    flags.choice(
        "--method", inspiral_method_names,
        [&options](std::size_t i) { options.method = static_cast<InspiralMethod>(i); },
        "Default: adiabatic; the others are for a charge, without spin");
    flags.choice(
        "--field", field_names,
        [&options](std::size_t i) { options.field = static_cast<Field>(i); },
        "What drives it; default gravity if adiabatic");
    flags.real("--until T", options.until, {},
               "The last time, in units of M; by default it runs to its end");
    flags.real("--until-p P", options.until_p, {}, "The last p");
    flags.whole("--samples K", options.samples, 2, max_inspiral_samples,
                detail::text("Of the orbit, at equal steps of time; default ", options.samples));
    add_accuracy(flags, options);
    flags.text("--checkpoint FILE", checkpoint_,
               "A self-consistent run keeps its state there, and resumes from it");
    add_threads(flags, options.threads);
    add_inspiral_wave(flags, inspiral_);
    add_output(flags, output_, "the track, the wave and its spectrogram");
    flags.on_finish([this, flags] {
      settle_orbit(flags, inspiral_.orbit);
      require_inspiral_fits(flags);
      inspiral_.options.checkpoint = checkpoint_;
      inspiral_.curve = !output_.plot.empty();
      finish(flags, inspiral_);
    });
  }

  void add_ringdown() {
    const Flags flags = command_.add("ringdown", "Quasinormal frequencies of the black hole",
                                     "  chebwave ringdown --spin 2 --l 2 --overtones 2\n"
                                     "  chebwave ringdown --a 0.7 --l 2 --m 2 --overtones 7\n");
    flags.whole("--spin 0|1|2", ringdown_.spin, 0, 2,
                "Scalar, electromagnetic or (default) gravity");
    flags.whole("--l L", ringdown_.l, 0, max_l, "The degree, at least the spin; default 2");
    flags.whole("--m M", ringdown_.m, -max_l, max_l, "The order; default 0");
    flags.real("--a A", ringdown_.a, {}, "The spin of the hole, with |A| <= 0.9999; default 0");
    flags.whole("--overtones K", ringdown_.overtones, 0, max_overtone,
                "Find n = 0 to K; default 0");
    add_tolerance(flags, ringdown_.tolerance);
    add_threads(flags, spare_threads_, one_thread);
    add_output(flags, output_, "the complex plane");
    flags.on_finish([this, flags] { finish(flags, ringdown_); });
  }

  void add_survey() {
    static constexpr std::array quantities{"scalar-flux", "gravity-flux", "self-force"};
    static constexpr std::array marks{"point", "comma"};
    const Flags flags = command_.add(
        "survey", "Many orbits, on threads or MPI ranks; the same command resumes a stopped run",
        "  chebwave survey orbits.csv --compute gravity-flux --output flux.csv\n"
        "  mpirun -n 64 chebwave survey orbits.csv --compute self-force --output force.csv\n");
    SurveyOptions& options = survey_.options;
    const Flags input = flags.under("Input");
    input.text("ORBITS.csv", options.input,
               "A table with columns p and e, or radius, and a and x; or v and b, or energy and "
               "angular_momentum");
    input.text("--columns p,e,...", options.columns,
               "Names the columns in order, in place of a header; _ passes one through");
    input.text("--encoding NAME", options.encoding, "If it is neither Unicode nor Windows-1252");
    input.choice(
        "--decimal", marks, [&options](std::size_t i) { options.decimal_mark = ".,"[i]; },
        "Settles whether 1,250 or 1.250 is a thousand and more");
    flags.choice(
        "--compute", quantities,
        [this](std::size_t i) {
          if (i < field_names.size()) survey_.flux_of = static_cast<Field>(i);
        },
        "What to compute for each orbit (required)");
    add_method(flags, survey_.method, Method::evolve);
    add_accuracy(flags, survey_);
    flags.whole("--points K", survey_.points, 1, chebwave::max_points,
                "The self-force at K points of each orbit; by default at periapsis");
    flags.whole("--polar-points J", survey_.polar_points, 1, max_polar_points,
                "And at J points of a tilt; by default at the northern one");
    flags.toggle("--no-angle", survey_.no_angle, no_angle_help);
    add_threads(flags, options.threads, "Default: every core, or one on each MPI rank");
    flags.toggle("--no-mpi", options.no_mpi, "Run alone, even under mpirun or srun");
    const Flags output = flags.under("Output");
    output.text("--output FILE.csv", options.output, "The results (required)");
    output.text("--plot FILE.svg", options.plot, "Map them over the orbits");
    output.text("--amplitudes FOLDER", options.folder,
                "Write the harmonics of each orbit's flux there, as HDF5");
    flags.on_finish([this, flags] {
      for (const char* name : {"ORBITS.csv", "--compute", "--output"}) {
        require(flags.given(name), "a survey needs ", name, ", as in 'chebwave survey orbits.csv ",
                "--compute gravity-flux --output flux.csv'");
      }
      require(
          survey_.options.folder.empty() || (survey_.flux_of && survey_.method != Method::evolve),
          "--amplitudes is for fluxes by the steady method; leave it out, or change --compute or "
          "--method");
      require(!survey_.flux_of || !(survey_.points || survey_.polar_points),
              survey_.points ? "--points" : "--polar-points",
              " is for --compute self-force; fluxes are averages, so leave it out");
      require(survey_.flux_of != Field::gravity || survey_.lmax.value_or(2) >= 2, "--lmax is ",
              survey_.lmax.value_or(2), ", but gravity starts at l = 2; give 2 to ", max_l);
      request_ = {survey_, {}};
    });
  }

  CommandLine command_{"Self-forces, fluxes and waves of a particle orbiting a black hole",
                       "  chebwave self-force --radius 10\n  chebwave waveform --help\n"};
  SelfForceRequest self_force_;
  Times times_;
  FluxRequest flux_;
  EncounterRequest encounter_;
  bool no_angle_ = false;
  HarmonicRequest harmonic_;
  OrbitRequest orbit_;
  WaveformRequest waveform_;
  Mode mode_{};
  Observer observer_{};
  InspiralRequest inspiral_;
  std::string checkpoint_;
  RingdownRequest ringdown_;
  SurveyRequest survey_;
  Output output_;
  int spare_threads_ = 0;
  std::optional<Request> request_;
};

}  // namespace

std::optional<Request> read_arguments(int argc, const char* const* argv) {
  return Arguments().read(argc, argv);
}

}  // namespace chebwave::cli
