#include "cli/amplitudes.hpp"

#include "chebwave/core/errors.hpp"

#ifdef CHEBWAVE_WITH_HDF5
#include "chebwave/io/detail/hdf5_file.hpp"
#include "chebwave/io/detail/replace_file.hpp"
#include "cli/numbers.hpp"
#endif

namespace chebwave::cli {

#ifdef CHEBWAVE_WITH_HDF5

namespace {

std::vector<char> amplitude_file(const FluxReport& report) {
  const detail::hdf5::Session session;
  const detail::hdf5::Image file;
  file.attribute("chebwave_amplitudes_version", 1);
  file.attribute("spin_weight", report.field == Field::scalar ? 0 : -2);
  file.attribute("converged", report.converged ? 1 : 0);
  const std::array orbit{report.orbit.a, report.orbit.p, report.orbit.e, report.orbit.x};
  file.dataset("orbit", orbit.data(), {orbit.size()});
  const auto column = [&](const char* name, auto value_of) {
    std::vector<decltype(value_of(Harmonic<>{}))> values;
    values.reserve(report.harmonics.size());
    for (const Harmonic<>& harmonic : report.harmonics) values.push_back(value_of(harmonic));
    file.dataset(name, values.data(), {values.size()});
  };
  column("l", [](const auto& h) { return h.index.l; });
  column("m", [](const auto& h) { return h.index.m; });
  column("k", [](const auto& h) { return h.index.k; });
  column("n", [](const auto& h) { return h.index.n; });
  column("omega", [](const auto& h) { return h.omega; });
  column("eigenvalue", [](const auto& h) { return h.eigenvalue; });
  column("amplitude_infinity", [](const auto& h) { return h.infinity.value; });
  column("amplitude_infinity_error", [](const auto& h) { return h.infinity.error; });
  column("amplitude_horizon", [](const auto& h) { return h.horizon.value; });
  column("amplitude_horizon_error", [](const auto& h) { return h.horizon.error; });
  return file.bytes();
}

}  // namespace

void require_hdf5() {}

void write_amplitudes(const FluxReport& report, const std::string& folder) try {
  const auto& [p, e, a, x, given] = report.orbit;
  const std::string name =
      "a" + shortest(a) + "_p" + shortest(p) + "_e" + shortest(e) + "_x" + shortest(x) + ".h5";
  detail::replace_file(std::filesystem::path(folder) / name, amplitude_file(report));
} catch (const std::exception& failure) {
  throw std::runtime_error(detail::text("the amplitudes of ", describe(report.orbit),
                                        " were not stored: ", failure.what()));
}

#else

void require_hdf5() {
  throw InvalidInput(
      "--amplitudes needs HDF5, and this chebwave was built without it; install it (Debian: "
      "libhdf5-dev) and build again");
}

void write_amplitudes(const FluxReport& /*report*/, const std::string& /*folder*/) {
  require_hdf5();
}

#endif

}  // namespace chebwave::cli
