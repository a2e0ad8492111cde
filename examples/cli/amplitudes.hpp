/// \file
/// The harmonics of an orbit as an HDF5 file. docs/formats.md has the format.
#pragma once

#include <string>

#include "cli/report.hpp"

namespace chebwave::cli {

/// Throws InvalidInput if this command was built without HDF5.
void require_hdf5();

/// Writes the file of one orbit into the folder, in one move. A failure is no fault of the orbit,
/// and so is neither InvalidInput nor RunFailure.
void write_amplitudes(const FluxReport& report, const std::string& folder);

}  // namespace chebwave::cli
