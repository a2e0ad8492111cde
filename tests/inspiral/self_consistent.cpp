// Inspirals that the field of their own path drives.
#include <fstream>

#include "chebwave/particle/detail/passage/passage_plan.hpp"
#include "chebwave/particle/encounter.hpp"
#include "inspiral/checks.hpp"
#include "scratch_folder.hpp"

namespace {

cw::Inspiral self_consistent(const cw::Geodesic& orbit, cw::InspiralOptions options) {
  options.method = cw::InspiralMethod::self_consistent;
  return cw::inspiral({0, orbit.p, orbit.e}, options);
}

/// As brief as a run can be.
cw::InspiralOptions brief(double until, const std::filesystem::path& checkpoint = {}) {
  return {
      .mass_ratio = 0.02, .until = until, .tolerance = 1e-3, .lmax = 1, .checkpoint = checkpoint};
}

/// What leaves through both ends between two times of the path's clock, in l ≤ lmax.
double radiated(const cw::detail::ForcedPath& path, double from, double until, int lmax) {
  const auto course = path.course(false);
  const cw::detail::Wanted wanted{
      .infinity = cw::Interval{course.retarded(from), course.retarded(until)},
      .horizon = cw::Interval{path.place(from).advanced[0], path.place(until).advanced[0]}};
  double energy = 0;
  for (int l = 0; l <= lmax; ++l) {
    const auto readings = cw::detail::Passage(cw::detail::Multipole::scalar(l),
                                              plan_passage(course, wanted, {l, 1e-5, 1e-5, 1}))
                              .run();
    energy += readings.infinity.integral(wanted.infinity->from, wanted.infinity->until)[0] +
              readings.horizon.integral(wanted.horizon->from, wanted.horizon->until)[0];
  }
  return energy;
}

}  // namespace

TEST_CASE("a self-consistent run keeps its laws", "[slow][long]") {
  constexpr double ratio = 1e-3;
  const auto run = self_consistent({12, 0.2}, {.mass_ratio = ratio, .until = 620});
  CHECK(run.converged);
  // The start differs from a geodesic by the mass ratio, and the field of that by a hundredth of
  // it.
  CHECK(std::abs(run.path[0].field /
                     cw::self_force(cw::Geodesic{12, 0.2}, {.points = 1}).points[0].value.field -
                 1) < 2e-5);
  const cw::InspiralWorldline worldline(run);

  const auto [least, most] =
      std::minmax_element(run.path.begin(), run.path.end(),
                          [](const auto& a, const auto& b) { return a.field < b.field; });
  for (const cw::PathPoint& point : run.path)
    CHECK(std::abs((point.rest_mass - 1) / ratio + point.field - run.path[0].field) <
          1e-6 * (most->field - least->field));

  // From apoapsis to apoapsis, the field that is bound to the charge is about the same.
  const auto& path = *run.motion.path;
  const auto apoapsis = [&](double near) {
    return cw::detail::first_time(path.clock_at(near - 80), path.clock_at(near + 80),
                                  [&](double clock) { return path.place(clock).r[1] < 0; });
  };
  const auto energy = [&](double clock) {
    const auto at = path.exactly_at(clock).state;
    return at.rest_mass *
           std::sqrt(cw::metric_factor(at.r) * (1 + at.momentum * at.momentum / (at.r * at.r)));
  };
  const double from = apoapsis(195);
  const double until = apoapsis(585);
  CHECK(std::abs((energy(from) - energy(until)) / (ratio * radiated(path, from, until, 9)) - 1) <
        1e-4);

  const auto history = cw::self_force(worldline, {300, 400}, {.tolerance = 1e-4});
  for (const auto part : cw::Force<>::components) {
    const double largest =
        std::abs(worldline.force(400).*part) + std::abs(worldline.force(350).*part);
    for (const auto& point : history.points)
      CHECK(std::abs(point.value.*part - worldline.force(point.t).*part) <=
            point.error.*part + run.force_error * largest);
  }
}

TEST_CASE("self-consistent tends to osculating, as the square of the mass ratio", "[slow][long]") {
  const auto gap = [](double ratio) {
    cw::InspiralOptions options{.mass_ratio = ratio, .until = 60, .tolerance = 1e-4};
    const double p = self_consistent({12, 0.1}, options).points.back().p;
    options.method = cw::InspiralMethod::osculating;
    return p - cw::inspiral({0, 12, 0.1}, options).points.back().p;
  };
  CHECK(std::abs(gap(0.1) / gap(0.05) - 4) < 0.4);
}

TEST_CASE("a self-consistent run plunges, and its wave dies away", "[slow][long]") {
  const auto run = self_consistent({6.5, 0.1}, {.mass_ratio = 0.1, .tolerance = 1e-3});
  CHECK(run.converged);
  CHECK(run.stopped == cw::InspiralStop::plunge);
  CHECK(std::abs(run.path.back().r - 2.001) < 1e-9);
  CHECK(std::isnan(run.points.back().p));
  CHECK(run.path_error.phi < 0.1);

  // On the axis only m = 0 is seen: the charge √(1 − 3/r) of a circle, and then no hair.
  const cw::InspiralWave wave(run, {0, 0}, {.tolerance = 1e-2, .lmax = 2});
  const auto ends = wave(std::array{0.0, wave.duration()});
  CHECK(std::abs(ends[0].real() - std::sqrt(1 - 3 / 6.5)) < 0.1);
  CHECK(std::abs(ends[1].real()) < 0.02);
}

TEST_CASE("a run that was stopped resumes with the same digits", "[slow]") {
  const ScratchFolder folder;
  const std::filesystem::path file = folder / "run.bin";
  const auto whole = self_consistent({12, 0.1}, brief(200));
  self_consistent({12, 0.1}, brief(10, file));
  auto options = brief(200, file);
  options.progress = [calls = 0](int /*done*/, int /*planned*/) mutable {
    if (++calls == 3) throw std::runtime_error("stopped");
  };
  CHECK_THROWS_WITH(self_consistent({12, 0.1}, options), "stopped");
  options.progress = {};
  options.threads = 1;
  check_same_digits(self_consistent({12, 0.1}, options), whole);

  CHECK_THROWS_WITH(self_consistent({12, 0.2}, options),
                    Catch::Matchers::ContainsSubstring("e = 0.1"));
  const auto size = std::filesystem::file_size(file);
  std::fstream(file, std::ios::in | std::ios::out).seekp(static_cast<std::streamoff>(size / 2))
      << "damage";
  CHECK_THROWS_WITH(self_consistent({12, 0.1}, options),
                    Catch::Matchers::ContainsSubstring("damaged"));
  std::filesystem::resize_file(file, 100);
  CHECK_THROWS_WITH(self_consistent({12, 0.1}, options),
                    Catch::Matchers::ContainsSubstring("damaged"));
  std::ofstream(file) << "notes\n";
  CHECK_THROWS_WITH(self_consistent({12, 0.1}, options),
                    Catch::Matchers::ContainsSubstring("not the checkpoint"));
  CHECK(std::filesystem::file_size(file) == 6);
}

TEST_CASE("a checkpoint of format 1 resumes", "[slow]") {
  const ScratchFolder folder;
  const std::filesystem::path file = folder / "run.bin";
  std::filesystem::copy_file(CHEBWAVE_RELEASE_DATA "/inspiral_checkpoint.bin", file);
  const auto resumed = self_consistent({12, 0.1}, brief(200, file)).points.back();
  CHECK(std::abs(resumed.p - self_consistent({12, 0.1}, brief(200)).points.back().p) < 1e-4);
}
