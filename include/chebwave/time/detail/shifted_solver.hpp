/// \file
/// Solves (A + iω) u = r domain by domain.
#pragma once

#include <algorithm>
#include <vector>

#include "chebwave/core/detail/complex_lu.hpp"
#include "chebwave/time/linear_operator.hpp"

namespace chebwave::detail {

/// Holds A as one dense block for each domain, B, and the few columns c_j that join them: only
/// values on an edge reach another domain. Then u = B⁻¹r − Σ_j B⁻¹c_j y_j, where the edge values y
/// solve a small system of their own. A system that reads its state is one block.
template <class Real>
class ShiftedSolver {
  using Complex = std::complex<Real>;

 public:
  /// Applies the system to unit vectors. The interior nodes of all domains share their probes.
  template <class System>
  explicit ShiftedSolver(const System& system) {
    const StateRows& rows = problem_of(system)->rows;
    const bool is_dense = problem_of(system)->reads_state();
    const int edge_probes = is_dense ? 0 : 2 * rows.fields * rows.domains();
    std::vector<int> probe_of_row;
    for (int d = 0, edge = 0; d < (is_dense ? 1 : rows.domains()); ++d) {
      const Eigen::Index size = rows.nodes(d);
      const Eigen::Index count = is_dense ? rows.size() : rows.fields * size;
      for (int n = 0, interior = edge_probes; n < count; ++n) {
        probe_of_row.push_back(!is_dense && (n % size == 0 || n % size == size - 1) ? edge++
                                                                                    : interior++);
      }
      blocks_.push_back({rows.first_row(d), Array<Complex>(count, count), ComplexLu<Real>(count)});
    }

    const int batch = is_dense ? 1 : 8;
    LinearOperator apply(system, batch);
    auto units = system.zeros(batch);
    const int last_probe = *std::max_element(probe_of_row.begin(), probe_of_row.end());
    for (int first = 0; first <= last_probe; first += batch) {
      const auto lane = [&](Eigen::Index row) { return probe_of_row.data()[row] - first; };
      for (Eigen::Index row = 0; row < units.rows(); ++row) {
        for (int k = 0; k < batch; ++k) units(row, k) = lane(row) == k ? 1 : 0;
      }
      const auto responses = apply(units);
      for (Eigen::Index row = 0; row < units.rows(); ++row) {
        if (lane(row) >= 0 && lane(row) < batch) {
          record(row, first + lane(row) < edge_probes,
                 [&, k = lane(row)](Eigen::Index n) { return convert<Complex>(responses(n, k)); });
        }
      }
    }
    edges_ = ComplexLu<Real>(static_cast<Eigen::Index>(links_.size()));
  }

  [[nodiscard]] Eigen::Index size() const { return blocks_.back().first + blocks_.back().size(); }

  /// The largest entry of A within a block.
  [[nodiscard]] double largest_rate() const {
    double largest = 0;
    for (const Block& block : blocks_) {
      for (Eigen::Index n = 0; n < block.columns.size(); ++n)
        largest = std::max(largest, magnitude(block.columns.data()[n]));
    }
    return largest;
  }

  /// Factors A + iω.
  void shift(const Complex& omega) {
    for (Block& block : blocks_) {
      block.factors.factor([&](Eigen::Index i, Eigen::Index j) { return block.columns(j, i); },
                           Complex(-omega.imag(), omega.real()));
    }
    for (Link& link : links_) {
      link.response = link.column;
      blocks_[link.target].factors.solve(link.response.data());
    }
    edges_.factor(
        [&](Eigen::Index i, Eigen::Index j) {
          const Link& link = links_.data()[j];
          const Eigen::Index row = links_.data()[i].source - blocks_[link.target].first;
          return row >= 0 && row < link.response.size() ? link.response[row] : Complex{};
        },
        Complex(1));
  }

  /// Replaces r by u.
  void solve(Column<Complex>& u) {
    for (Block& block : blocks_) block.factors.solve(u.data() + block.first);
    std::vector<Complex> values;
    for (const Link& link : links_) values.push_back(u[link.source]);
    edges_.solve(values.data());
    for (std::size_t j = 0; j < links_.size(); ++j) {
      const Link& link = links_[j];
      for (Eigen::Index n = 0; n < link.response.size(); ++n) {
        u[blocks_[link.target].first + n] -= values[j] * link.response[n];
      }
    }
  }

 private:
  struct Block {
    Eigen::Index first;
    Array<Complex> columns;  // the transpose
    ComplexLu<Real> factors;

    [[nodiscard]] Eigen::Index size() const { return columns.rows(); }
  };

  struct Link {
    Eigen::Index source;  // the row of the edge value
    std::size_t target;   // the domain that it drives
    Column<Complex> column;
    Column<Complex> response;
  };

  /// Keeps one column of A.
  template <class Entry>
  void record(Eigen::Index source, bool on_edge, Entry entry) {
    for (std::size_t d = 0; d < blocks_.size(); ++d) {
      Block& block = blocks_[d];
      if (source >= block.first && source < block.first + block.size()) {
        for (Eigen::Index n = 0; n < block.size(); ++n) {
          block.columns(source - block.first, n) = entry(block.first + n);
        }
      } else if (on_edge) {
        Column<Complex> column(block.size());
        bool reaches = false;
        for (Eigen::Index n = 0; n < block.size(); ++n) {
          column[n] = entry(block.first + n);
          reaches = reaches || column[n] != Complex{};
        }
        if (reaches) links_.push_back({source, d, column, column});
      }
    }
  }

  std::vector<Block> blocks_;
  std::vector<Link> links_;
  ComplexLu<Real> edges_{0};
};

}  // namespace chebwave::detail
