#include "cli/inspiral/wave_file.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "chebwave/core/errors.hpp"
#include "cli/numbers.hpp"
#include "cli/output_file.hpp"

#ifdef CHEBWAVE_WITH_HDF5
#include "chebwave/io/detail/hdf5_file.hpp"
#endif

namespace chebwave::cli {
namespace {

constexpr std::array wave_columns{"t", "real", "imag"};
/// Even a pipe would take days for more.
constexpr double most_wave_samples = 1e11;

bool is_hdf5(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension();
  std::transform(ending.begin(), ending.end(), ending.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return ending == ".h5" || ending == ".hdf5";
}

double bytes_of(const std::string& path, double samples) {
  constexpr double heading = 8192;
  return heading + samples * (is_hdf5(path) ? 24 : 72);
}

double free_bytes(const std::string& path) {
  if (is_stream(path)) return HUGE_VAL;
  std::error_code unknown;
  const auto space =
      std::filesystem::space(std::filesystem::path(real_path(path)).parent_path(), unknown);
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_FSIZE, &limit);
  return static_cast<double>(std::min<std::uintmax_t>(space.available, limit.rlim_cur));
}

#ifdef CHEBWAVE_WITH_HDF5

/// HDF5 lays out three plain datasets, and says where. Their values are then written as bytes, so
/// that a full disk is not HDF5's to handle.
std::array<std::uint64_t, 3> lay_out(const std::string& draft, hsize_t samples,
                                     const WaveUnits& units) try {
  using namespace detail::hdf5;
  const Session session;
  const Handle file(H5Fcreate(draft.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT), "file");
  for (const auto& [name, value] :
       {std::pair("chebwave_wave_version", 1), std::pair("in_seconds", int{units.in_seconds}),
        std::pair("is_strain", int{units.is_strain})})
    attach(file, name, H5T_NATIVE_INT, &value);
  const Handle space(H5Screate_simple(1, &samples, nullptr), "shape");
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE), "layout");
  checked(H5Pset_alloc_time(layout, H5D_ALLOC_TIME_EARLY), "layout");
  checked(H5Pset_fill_time(layout, H5D_FILL_TIME_NEVER), "layout");
  std::array<std::uint64_t, 3> offsets{};
  for (std::size_t c = 0; c < offsets.size(); ++c) {
    const Handle set(H5Dcreate2(file, wave_columns.at(c), H5T_NATIVE_DOUBLE, space, H5P_DEFAULT,
                                layout, H5P_DEFAULT),
                     wave_columns.at(c));
    offsets.at(c) = H5Dget_offset(set);
    if (offsets.at(c) == HADDR_UNDEF) throw Failure(wave_columns.at(c));
  }
  checked(H5Fflush(file, H5F_SCOPE_GLOBAL), "file");
  return offsets;
} catch (const detail::hdf5::Failure& failure) {
  throw RunFailure(
      detail::text("HDF5 could not write the wave's ", failure.what(), "; is the disk full?"));
}

#else

std::array<std::uint64_t, 3> lay_out(const std::string& /*draft*/, std::uint64_t /*samples*/,
                                     const WaveUnits& /*units*/) {
  throw RunFailure("this chebwave was built without HDF5");
}

#endif

void require_wave_format(const std::string& path) {
  if (!is_hdf5(path)) return;
#ifndef CHEBWAVE_WITH_HDF5
  throw InvalidInput(
      "this chebwave was built without HDF5; name a .csv file, or install it (Debian: libhdf5-dev) "
      "and build again");
#endif
  detail::require(!is_stream(path), "HDF5 cannot be written to a pipe or a device; name a file");
}

std::string lack_of_room(const std::string& path, double samples) {
  if (samples <= most_wave_samples && bytes_of(path, samples) <= free_bytes(path)) return {};
  const auto megabytes = [](double bytes) { return scientific(bytes / 1e6, 2); };
  return detail::text(
      "the wave has about ", scientific(samples, 2), " samples, or ",
      megabytes(bytes_of(path, samples)), " MB, which is too much for ", path,
      is_stream(path) ? "" : ": the disk has room for " + megabytes(free_bytes(path)) + " MB",
      "; raise --dt, or stop sooner");
}

void write_wave(const std::string& path, const SampledWave& wave) {
  OutputFile file(path);
  if (is_hdf5(path)) {
    const auto offsets =
        lay_out(file.draft(), static_cast<std::uint64_t>(wave.count()), wave.units);
    wave.each_block([&](std::uint64_t first, const SampledWave::Block& block) {
      for (std::size_t c = 0; c < block.size(); ++c) {
        file.write_at(offsets.at(c) + first * sizeof(double),
                      {reinterpret_cast<const char*>(block.at(c).data()),
                       block.at(c).size() * sizeof(double)});
      }
    });
  } else {
    file.write("t,real,imag\n");
    wave.each_block([&](std::uint64_t /*first*/, const SampledWave::Block& block) {
      std::string text;
      for (std::size_t k = 0; k < block[0].size(); ++k)
        text += comma_separated(std::array{block[0][k], block[1][k], block[2][k]}) + '\n';
      file.write(text);
    });
  }
  file.commit();
}

}  // namespace

InspiralReport solve(const InspiralRequest& request, const Progress& progress) {
  const std::string& path = request.waveform;
  if (path.empty()) return solve(request, nullptr, progress);
  require_wave_format(path);
  const WaveStore file{[&](double samples) { return lack_of_room(path, samples); },
                       [&](const SampledWave& wave) { write_wave(path, wave); }};
  return solve(request, &file, progress);
}

}  // namespace chebwave::cli
