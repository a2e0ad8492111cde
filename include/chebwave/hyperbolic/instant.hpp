/// \file
/// The state at one stage of a step, as the parts of a system that depend on it see it.
#pragma once

#include <vector>

#include "chebwave/hyperbolic/calculus.hpp"

namespace chebwave {
namespace detail {

/// The rows of a state: domains, then fields, then nodes; and after them the variables.
struct StateRows {
  std::vector<Eigen::Index> first_node;  // of each domain, and then the number of nodes
  int fields = 0;
  int variables = 0;
  bool periodic = false;

  [[nodiscard]] int domains() const { return static_cast<int>(first_node.size()) - 1; }
  [[nodiscard]] Eigen::Index nodes(int d) const {
    return first_node.data()[d + 1] - first_node.data()[d];
  }
  [[nodiscard]] Eigen::Index first_row(int d) const { return fields * first_node.data()[d]; }
  [[nodiscard]] Eigen::Index first_variable() const { return fields * first_node.back(); }
  [[nodiscard]] Eigen::Index size() const { return first_variable() + variables; }
};

/// Where an Instant finds its numbers. Rows are `batch` numbers apart.
template <class Scalar>
struct StateView {
  const StateRows* rows = nullptr;
  const Scalar* u = nullptr;
  const Scalar* variables = nullptr;
  Eigen::Index batch = 1;
  const Calculus<RealOf<Scalar>>* calculus = nullptr;
  std::array<const Scalar*, 2> ends{};  // the fields as each end's condition makes them, if known
};

[[noreturn, gnu::cold]] inline void refuse_index(const char* what, int index, int count) {
  throw InvalidInput(text("there is no ", what, " ", index, "; there are ", count));
}

}  // namespace detail

/// One column of a state at one time. It is a view, and lasts only as long as the call that got it.
template <class Scalar = double>
class Instant {
 public:
  using Real = detail::RealOf<Scalar>;  ///< The type of x and t.

  /// The fields on one side of an edge.
  class Side {
   public:
    /// One of them.
    const Scalar& operator[](int field) const {
      if (field < 0 || field >= count_) detail::refuse_index("field", field, count_);
      return first_[field * pitch_];
    }

   private:
    friend Instant;
    Side(const Scalar* first, Eigen::Index pitch, int count)
        : first_(first), pitch_(pitch), count_(count) {}

    const Scalar* first_;
    Eigen::Index pitch_;
    int count_;
  };

  /// \cond
  Instant(const detail::StateView<Scalar>& view, const Real& time, int of_column)
      : t(time), column(of_column), view_(view) {}
  /// \endcond

  Real t;      ///< The time.
  int column;  ///< The column of the state.

  /// One of the equation's own variables.
  [[nodiscard]] const Scalar& variable(int i) const {
    if (i < 0 || i >= rows().variables) detail::refuse_index("variable", i, rows().variables);
    return view_.variables[i * view_.batch + column];
  }

  /// The fields just left of an edge.
  [[nodiscard]] Side left(int edge) const { return side(edge, true); }
  /// The fields just right of an edge.
  [[nodiscard]] Side right(int edge) const { return side(edge, false); }

  /// One field at all nodes, from left to right. Each interior edge has two.
  [[nodiscard]] Column<Scalar> field(int f) const {
    if (f < 0 || f >= rows().fields) detail::refuse_index("field", f, rows().fields);
    Column<Scalar> values(rows().first_node.back());
    Scalar* out = values.data();
    for (int d = 0; d < rows().domains(); ++d) {
      const Scalar* in = at_row(rows().first_row(d) + f * rows().nodes(d));
      for (Eigen::Index i = 0; i < rows().nodes(d); ++i) *out++ = in[i * view_.batch];
    }
    return values;
  }

  /// The nodes at this time, with derivatives, integrals and boundary-value problems on them.
  [[nodiscard]] const Calculus<Real>& calculus() const {
    detail::require(view_.calculus != nullptr, "`move_edges` cannot use the nodes that it places");
    return *view_.calculus;
  }

 private:
  [[nodiscard]] const detail::StateRows& rows() const { return *view_.rows; }
  [[nodiscard]] const Scalar* at_row(Eigen::Index row) const {
    return view_.u + row * view_.batch + column;
  }

  [[nodiscard]] Side side(int edge, bool is_left) const {
    const int count = rows().domains();
    if (edge < 0 || edge > count) detail::refuse_index("edge", edge, count + 1);
    int d = is_left ? edge - 1 : edge;
    if (d < 0 || d == count) {
      detail::require(rows().periodic, "edge ", edge, " is an end, with fields only on its ",
                      is_left ? "right" : "left");
      d = is_left ? count - 1 : 0;
    }
    if (const Scalar* end = edge == 0 ? view_.ends[0] : (edge == count ? view_.ends[1] : nullptr)) {
      return {end + column, view_.batch, rows().fields};
    }
    const Eigen::Index nodes = rows().nodes(d);
    return {at_row(rows().first_row(d) + (is_left ? nodes - 1 : 0)), nodes * view_.batch,
            rows().fields};
  }

  const detail::StateView<Scalar>& view_;
};

}  // namespace chebwave
