/// \file
/// Snapshots and restarts in HDF5. Only a program that includes this header needs the HDF5 C
/// library. The format is described in docs/formats.md.
#pragma once

#include <filesystem>
#include <vector>

#include "chebwave/hyperbolic/first_order_system.hpp"
#include "chebwave/io/detail/hdf5_file.hpp"
#include "chebwave/io/detail/replace_file.hpp"

namespace chebwave {

/// The newest version of the format. A state without variables is still written as version 1, which
/// every release reads.
inline constexpr int snapshot_version = 2;

/// A state and its time.
template <class Scalar = double>
struct Snapshot {
  Array<Scalar> u;              ///< The state.
  detail::RealOf<Scalar> time;  ///< Give it to evolve() as `from`.
};

namespace detail {

/// Calls copy(row of the state, row of the file), whose rows run over fields and then all nodes.
template <class System, class Copy>
void for_each_stored_row(const System& system, Copy copy) {
  const auto& grid = system.grid();
  for (int f = 0; f < system.field_count(); ++f) {
    for (int d = 0; d < grid.size(); ++d) {
      for (int i = 0; i < grid.domain(d).size(); ++i) {
        copy(system.row(f, d, i), f * grid.node_count() + grid.first_node(d) + i);
      }
    }
  }
}

inline constexpr const char* other_grid_remedy = "; load it on its own grid, then transfer() it";

template <class Grid>
void check_stored_degrees(const hdf5::Reader& file, const std::filesystem::path& path,
                          const Grid& grid) {
  const auto shape = file.shape("degrees");
  if (shape.size() != 1) throw hdf5::Failure("degrees");
  require(std::cmp_equal(shape[0], grid.size()), path, " has ", shape[0],
          " domains but the system has ", grid.size(), other_grid_remedy);
  const auto degrees = file.read<int>("degrees", shape);
  for (int d = 0; d < grid.size(); ++d) {
    require(degrees.data()[d] == grid.domain(d).degree(), path, " has degree ", degrees.data()[d],
            " in domain ", d, " but the system has ", grid.domain(d).degree(), other_grid_remedy);
  }
}

/// Refuses a file whose nodes at time t are not those of the grid, to within round-off.
template <class Grid>
void check_stored_nodes(const hdf5::Reader& file, const std::filesystem::path& path,
                        const Grid& grid, const typename Grid::Real& t) {
  using Real = typename Grid::Real;
  const Column<Real> nodes = grid.nodes(t);
  const auto stored = file.read<Real>("x", {static_cast<hsize_t>(nodes.size())});
  for (int d = 0; d < grid.size(); ++d) {
    const Eigen::Index end = grid.first_node(d + 1);
    const double scale = magnitude(nodes[grid.first_node(d)]) + magnitude(nodes[end - 1]);
    for (Eigen::Index n = grid.first_node(d); n < end; ++n) {
      require(magnitude(stored.data()[n] - nodes[n]) <= 64 * epsilon<Real>() * scale, path,
              " has a node at x = ", stored.data()[n], " where the system has one at ", nodes[n],
              other_grid_remedy);
    }
  }
}

}  // namespace detail

/// Writes a state at time t. The file is replaced in one move: if the write is cut off, the earlier
/// file stays whole. Throws InvalidInput for a path that cannot be written, and RunFailure if the
/// write fails on the way.
template <class System>
void save_snapshot(const std::filesystem::path& path, const System& system,
                   const typename System::State& u, const typename System::Real& t) {
  using Real = typename System::Real;
  system.check(u);
  detail::require(detail::is_finite(t), "the time of a snapshot is ", t, " but must be finite");
  const auto grid = system.grid_at(u, t);
  const auto variables = static_cast<hsize_t>(system.variables(u).rows());
  const Column<Real> nodes = grid.nodes(t);
  std::vector<Real> edges;
  for (const auto& edge : grid.edges_at(t)) edges.push_back(edge.x);
  std::vector<int> degrees(edges.size() - 1);
  for (int d = 0; d < grid.size(); ++d) degrees.data()[d] = grid.domain(d).degree();
  auto by_field = u;
  detail::for_each_stored_row(system, [&](Eigen::Index row, Eigen::Index stored) {
    std::copy_n(&u(row, 0), u.cols(), &by_field(stored, 0));
  });

  std::vector<char> bytes;
  try {
    const detail::hdf5::Session session;
    const detail::hdf5::Image file;
    const auto node_count = static_cast<hsize_t>(nodes.size());
    file.attribute("chebwave_snapshot_version", variables > 0 ? 2 : 1);
    file.dataset("time", &t, {1});
    file.dataset("degrees", degrees.data(), {degrees.size()});
    file.dataset("edges", edges.data(), {edges.size()});
    file.dataset("x", nodes.data(), {node_count});
    file.dataset(
        "u", by_field.data(),
        {static_cast<hsize_t>(system.field_count()), node_count, static_cast<hsize_t>(u.cols())});
    if (variables > 0) {
      file.dataset("variables", system.variables(u).data(),
                   {variables, static_cast<hsize_t>(u.cols())});
    }
    bytes = file.bytes();
  } catch (const detail::hdf5::Failure& failure) {
    throw RunFailure(detail::text("HDF5 could not store the ", failure.what(), " of ", path));
  }
  detail::replace_file(path, bytes);
}

/// Reads a state of this system. Throws InvalidInput if the file is missing, locked, damaged or of
/// a newer version, or if its grid, fields or number type differ. The equation is not stored.
template <class System>
Snapshot<typename System::Scalar> load_snapshot(const std::filesystem::path& path,
                                                const System& system) {
  using Scalar = typename System::Scalar;
  using detail::require;
  std::error_code fault;
  const bool is_file = std::filesystem::is_regular_file(path, fault);
  require(is_file, "cannot read ", path, ": ", fault ? fault.message() : "it is not a file");
  require(::access(path.c_str(), R_OK) == 0, "cannot read ", path, ": permission denied");
  try {
    const detail::hdf5::Session session;
    const detail::hdf5::Reader file(path);
    const int stored_version = file.attribute("chebwave_snapshot_version");
    require(stored_version >= 1, path, " is an HDF5 file but not a chebwave snapshot");
    require(stored_version <= snapshot_version, path, " has format version ", stored_version,
            " but this chebwave reads up to ", snapshot_version, "; use a newer chebwave");
    const auto wanted = describe(detail::hdf5::Handle(detail::hdf5::new_type<Scalar>(), "type"));
    require(file.type("u") == wanted, path, " holds ", file.type("u"), " but the system has ",
            wanted);
    const auto shape = file.shape("u");
    if (shape.size() != 3 || !std::in_range<int>(shape[2]) || shape[2] == 0)
      throw detail::hdf5::Failure("u");
    require(std::cmp_equal(shape[0], system.field_count()), path, " has ", shape[0],
            " fields but the system has ", system.field_count());
    const auto t = file.read<typename System::Real>("time", {1})[0];
    if (!detail::is_finite(t)) throw detail::hdf5::Failure("time");
    detail::check_stored_degrees(file, path, system.grid());
    const auto variables = static_cast<hsize_t>(problem_of(system)->rows.variables);
    const auto stored_variables =
        stored_version > 1 ? file.shape("variables") : std::vector<hsize_t>{0, 0};
    if (stored_variables.size() != 2) throw detail::hdf5::Failure("variables");
    require(stored_variables[0] == variables, path, " has ", stored_variables[0],
            " variables but the system has ", variables);

    const auto by_field = file.read<Scalar>(
        "u", {shape[0], static_cast<hsize_t>(system.grid().node_count()), shape[2]});
    auto u = system.zeros(static_cast<Eigen::Index>(shape[2]));
    detail::for_each_stored_row(system, [&](Eigen::Index row, Eigen::Index stored) {
      std::copy_n(by_field.data() + stored * u.cols(), u.cols(), &u(row, 0));
    });
    if (variables > 0) {
      const auto values = file.read<Scalar>("variables", {variables, shape[2]});
      std::copy(values.begin(), values.end(), system.variables(u).data());
    }
    detail::check_stored_nodes(file, path, system.grid_at(u, t), t);
    return {std::move(u), t};
  } catch (const detail::hdf5::WrongChecksum& failure) {
    throw InvalidInput(detail::text(
        path, " is damaged: its \"", failure.what(),
        "\" fails its checksum. If you changed it on purpose, delete its attribute \"crc32\""));
  } catch (const detail::hdf5::Failure& failure) {
    require(!detail::hdf5::is_locked(path), "cannot read ", path,
            ": another program has locked it; close it there");
    throw InvalidInput(detail::text(path, " is damaged or not a snapshot: its \"", failure.what(),
                                    "\" cannot be read"));
  }
}

}  // namespace chebwave
