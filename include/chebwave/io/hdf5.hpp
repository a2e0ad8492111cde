/// \file
/// Snapshots and restarts in HDF5. Only a program that includes this header needs the HDF5 C
/// library. The format is described in docs/snapshots.md.
#pragma once

#include <filesystem>
#include <vector>

#include "chebwave/hyperbolic/first_order_system.hpp"
#include "chebwave/io/detail/hdf5_file.hpp"
#include "chebwave/io/detail/replace_file.hpp"

namespace chebwave {

/// The version of the format that save_snapshot() writes, and the newest that is read.
inline constexpr int snapshot_version = 1;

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
  for (int f = 0; f < System::fields; ++f) {
    for (int d = 0; d < grid.size(); ++d) {
      for (int i = 0; i < grid.domain(d).size(); ++i) {
        copy(system.row(f, d, i), f * grid.node_count() + grid.first_node(d) + i);
      }
    }
  }
}

/// Refuses a file whose nodes at time t are not those of the grid, to within round-off.
template <class Grid>
void check_stored_grid(const hdf5::Reader& file, const std::filesystem::path& path,
                       const Grid& grid, const typename Grid::Real& t) {
  using Real = typename Grid::Real;
  const char* remedy = "; load it on its own grid, then transfer() it";
  const auto shape = file.shape("degrees");
  if (shape.size() != 1) throw hdf5::Failure("degrees");
  require(std::cmp_equal(shape[0], grid.size()), path, " has ", shape[0],
          " domains but the system has ", grid.size(), remedy);
  const auto degrees = file.read<int>("degrees", shape);
  for (int d = 0; d < grid.size(); ++d) {
    require(degrees.data()[d] == grid.domain(d).degree(), path, " has degree ", degrees.data()[d],
            " in domain ", d, " but the system has ", grid.domain(d).degree(), remedy);
  }
  const Column<Real> nodes = grid.nodes(t);
  const auto stored = file.read<Real>("x", {static_cast<hsize_t>(nodes.size())});
  for (int d = 0; d < grid.size(); ++d) {
    const Eigen::Index end = grid.first_node(d + 1);
    const double scale = magnitude(nodes[grid.first_node(d)]) + magnitude(nodes[end - 1]);
    for (Eigen::Index n = grid.first_node(d); n < end; ++n) {
      require(magnitude(stored.data()[n] - nodes[n]) <= 64 * epsilon<Real>() * scale, path,
              " has a node at x = ", stored.data()[n], " where the system has one at ", nodes[n],
              remedy);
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
  const auto& grid = system.grid();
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
    file.attribute("chebwave_snapshot_version", snapshot_version);
    file.dataset("time", &t, {1});
    file.dataset("degrees", degrees.data(), {degrees.size()});
    file.dataset("edges", edges.data(), {edges.size()});
    file.dataset("x", nodes.data(), {node_count});
    file.dataset("u", by_field.data(),
                 {System::fields, node_count, static_cast<hsize_t>(u.cols())});
    bytes = file.bytes();
  } catch (const detail::hdf5::Failure& failure) {
    throw RunFailure(detail::text("HDF5 could not store the ", failure.what(), " of ", path));
  }
  detail::replace_file(path, bytes);
}

/// Reads a state of this system. Throws InvalidInput if the file is missing, damaged or of a newer
/// version, or if its grid, fields or number type differ. The equation is not stored.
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
    require(shape[0] == System::fields, path, " has ", shape[0], " fields but the system has ",
            System::fields);
    const auto t = file.read<typename System::Real>("time", {1})[0];
    if (!detail::is_finite(t)) throw detail::hdf5::Failure("time");
    detail::check_stored_grid(file, path, system.grid(), t);

    const auto by_field = file.read<Scalar>(
        "u", {shape[0], static_cast<hsize_t>(system.grid().node_count()), shape[2]});
    auto u = system.zeros(static_cast<Eigen::Index>(shape[2]));
    detail::for_each_stored_row(system, [&](Eigen::Index row, Eigen::Index stored) {
      std::copy_n(by_field.data() + stored * u.cols(), u.cols(), &u(row, 0));
    });
    return {std::move(u), t};
  } catch (const detail::hdf5::Failure& failure) {
    throw InvalidInput(detail::text(path, " is damaged or not a snapshot: its \"", failure.what(),
                                    "\" cannot be read"));
  }
}

}  // namespace chebwave
