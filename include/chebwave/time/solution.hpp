/// \file
/// A system, its state and its time, as one object.
#pragma once

#include <fstream>
#include <string>
#include <vector>

#include "chebwave/hyperbolic/diagnostics.hpp"
#include "chebwave/time/detail/csv.hpp"
#include "chebwave/time/evolve.hpp"

namespace chebwave {

/// The answer to a problem: it evolves, evaluates and integrates itself, always at its own time and
/// on the grid of that time. Each reading is of one column, the first unless another is named.
template <class System>
class Solution {
 public:
  using Real = typename System::Real;                     ///< The type of x and t.
  using Scalar = typename System::Scalar;                 ///< The type of the fields.
  using State = typename System::State;                   ///< All values at one time.
  using Values = detail::Vector<System::fields, Scalar>;  ///< The fields at one point.

  /// Starts from a state of the system at time t.
  Solution(std::type_identity_t<System> system, State u, const Real& t = 0)
      : system_(std::move(system)), u_(std::move(u)), t_(t) {
    system_.check(u_);
    detail::require(detail::is_finite(t), "the time is ", t, " but must be finite");
  }

  /// Starts at t = 0 from the fields `initial(x)` and the equation's variables; see
  /// FirstOrderHyperbolicSystem::sample().
  template <class Initial>
  requires(!std::is_convertible_v<Initial, State>)
      Solution(const std::type_identity_t<System>& system, const Initial& initial,
               const std::vector<Scalar>& variables = {})
      : Solution(system, system.sample(initial, 1, 0, variables)) {}

  /// Advances to `options.until`, as evolve() does, from its own time. An observer takes this
  /// solution, or `(u, t)`. After a failure it holds the last state that was sound.
  template <class Method, class Filter, class... Observers>
  void evolve(Method /*method*/, const Filter& filter, EvolveOptions<Real> options,
              Observers&&... observers) {
    detail::require(options.from == 0 || options.from == t_, "this solution is at t = ", t_,
                    " and cannot start from ", options.from, "; leave `from` out");
    options.from = t_;
    detail::evolve_from<Method>(system_, u_, t_, memories_, filter,
                                detail::with_observers<Observers...>(options),
                                [&] { (notify(observers), ...); });
  }

  /// The same without a filter.
  template <class Method, class... Observers>
  void evolve(Method method, const EvolveOptions<Real>& options, Observers&&... observers) {
    evolve(method, NoFilter{}, options, std::forward<Observers>(observers)...);
  }

  /// The system.
  [[nodiscard]] const System& system() const { return system_; }
  /// The state.
  [[nodiscard]] const State& state() const { return u_; }
  /// Its time.
  [[nodiscard]] const Real& time() const { return t_; }
  /// The grid as it stands, whatever time its functions are given.
  [[nodiscard]] typename System::Grid grid() const { return system_.grid_at(u_, t_); }

  /// All fields at x. An interior edge counts to its right.
  [[nodiscard]] Values operator()(const Real& x, int column = 0) const {
    return values_at(system_, u_, x, t_, column);
  }
  /// The fields just left of an edge.
  [[nodiscard]] Values left(int edge, int column = 0) const {
    return read(column, nullptr, [&](const auto& now) { return copy(now.left(edge)); });
  }
  /// The fields just right of an edge.
  [[nodiscard]] Values right(int edge, int column = 0) const {
    return read(column, nullptr, [&](const auto& now) { return copy(now.right(edge)); });
  }
  /// One field at the nodes of grid().
  [[nodiscard]] Column<Scalar> field(int f, int column = 0) const {
    return read(column, nullptr, [&](const auto& now) { return now.field(f); });
  }
  /// One of the equation's own variables.
  [[nodiscard]] Scalar variable(int i, int column = 0) const {
    return read(column, nullptr, [&](const auto& now) { return now.variable(i); });
  }

  /// `use(const Instant<Scalar>&)`, for the functions that the equation has of its state.
  template <class Use>
  auto inspect(const Use& use, int column = 0) const {
    const Calculus<Real> calculus(grid());
    return read(column, &calculus, use);
  }

  /// ∫ density(place, fields) dx.
  template <class Density>
  [[nodiscard]] auto integral(const Density& density, int column = 0) const {
    return chebwave::integral(system_, u_, density, t_, column);
  }

  /// The largest difference, over all fields and nodes, from `exact(x, t)`, or from
  /// `exact(x, t, domain)` where the two sides of an edge differ.
  template <class Exact>
  [[nodiscard]] double distance(const Exact& exact, int column = 0) const {
    detail::check_column(system_, u_, column);
    const auto sampled = [&](const Real& x, int /*column*/, [[maybe_unused]] int domain) -> Values {
      if constexpr (std::is_invocable_v<const Exact&, Real, Real>) {
        return exact(x, t_);
      } else {
        return exact(x, t_, domain);
      }
    };
    const Eigen::Index rows = problem_of(system_)->rows.first_variable();
    const State truth = system_.sample(sampled, 1, t_, variables(column));
    double largest = 0;
    for (Eigen::Index n = 0; n < rows; ++n)
      largest = detail::larger(largest, detail::magnitude(u_(n, column) - truth(n, 0)));
    return largest;
  }

  /// How well each domain holds the state, over all columns.
  [[nodiscard]] std::vector<DomainResolution> resolution() const {
    return chebwave::resolution(system_, u_, t_);
  }

  /// Writes a row for each node: t, domain, x, the fields and the variables, with all their digits.
  /// `names` is for the fields and then the variables, and may be left out.
  void write_csv(std::ostream& out, const std::vector<std::string>& names = {},
                 int column = 0) const {
    out << csv(names, column);
  }

  /// The same into a file. Throws RunFailure if it cannot be written.
  void write_csv(const std::string& path, const std::vector<std::string>& names = {},
                 int column = 0) const {
    const std::string table = csv(names, column);  // bad arguments must not empty the file
    std::ofstream file(path, std::ios::binary);
    file << table;
    file.close();
    if (!file) throw RunFailure("cannot write " + path);
  }

 private:
  template <class Observer>
  void notify(Observer& observer) const {
    if constexpr (std::is_invocable_v<Observer&, const Solution&>) {
      static_cast<void>(observer(*this));
    } else {
      static_cast<void>(observer(u_, t_));
    }
  }

  template <class Use>
  auto read(int column, const Calculus<Real>* calculus, const Use& use) const {
    detail::check_column(system_, u_, column);
    auto view = problem_of(system_)->view(u_.data(), u_.cols());
    view.calculus = calculus;
    return use(Instant<Scalar>(view, t_, column));
  }

  [[nodiscard]] Values copy(const typename Instant<Scalar>::Side& side) const {
    auto values = detail::filled<Scalar>(detail::fields_of(system_));
    for (int f = 0; f < system_.field_count(); ++f) values.data()[f] = side[f];
    return values;
  }

  [[nodiscard]] std::vector<Scalar> variables(int column) const {
    std::vector<Scalar> values(static_cast<std::size_t>(problem_of(system_)->rows.variables));
    for (int i = 0; i < std::ssize(values); ++i) values.data()[i] = variable(i, column);
    return values;
  }

  [[nodiscard]] std::string csv(const std::vector<std::string>& names, int column) const {
    detail::check_column(system_, u_, column);
    const detail::StateRows& rows = problem_of(system_)->rows;
    detail::CsvTable<Scalar> table(names, rows.fields, rows.variables);
    const Column<Real> x = grid().nodes();
    const std::vector<Scalar> own = variables(column);
    for (int d = 0; d < rows.domains(); ++d) {
      for (int i = 0; i < rows.nodes(d); ++i) {
        table.begin_row(t_, d, x[rows.first_node.data()[d] + i]);
        for (int f = 0; f < rows.fields; ++f) table.add(u_(system_.row(f, d, i), column));
        for (const Scalar& value : own) table.add(value);
      }
    }
    return table.text();
  }

  System system_;
  State u_;
  Real t_;
  detail::EndMemories<Scalar> memories_;
};

/// Deduces the system.
template <class System, class Start>
Solution(System, Start, const typename System::Real& = 0) -> Solution<System>;
/// Deduces the system.
template <class System, class Start>
Solution(System, Start, std::initializer_list<typename System::Scalar>) -> Solution<System>;
/// Deduces the system.
template <class System, class Start>
Solution(System, Start, std::vector<typename System::Scalar>) -> Solution<System>;

}  // namespace chebwave
