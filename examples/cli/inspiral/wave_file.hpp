/// \file
/// Streams a wave to CSV or HDF5, a block at a time.
#pragma once

#include "chebwave/particle/options.hpp"
#include "cli/inspiral/wave.hpp"

namespace chebwave::cli {

/// Throws InvalidInput if the name asks for HDF5, and that cannot be written there.
void require_wave_format(const std::string& path);

/// Whether the disk, and any limit on the size of files, has room for so many samples.
bool has_room(const std::string& path, double samples);
/// Throws InvalidInput unless it has.
void require_room(const std::string& path, double samples);

/// Writes the samples at multiples of dt, which is in the output's units, and returns their number.
/// The file is HDF5 if its name ends in .h5 or .hdf5. It appears whole or not at all.
std::uint64_t write_wave(const std::string& path, const WaveReader& read, double duration,
                         double dt, const WaveUnits& units, const Progress& progress);

}  // namespace chebwave::cli
