/// \file
/// The one loop that every solver runs: the time derivative of a state, domain by domain.
#pragma once

#include <memory>
#include <vector>

#include "chebwave/hyperbolic/detail/edge_coupling.hpp"
#include "chebwave/hyperbolic/detail/motion_check.hpp"
#include "chebwave/hyperbolic/detail/origin_rates.hpp"

namespace chebwave::detail {

/// Evaluates a Problem for one batch size. It owns all the memory that this takes, so it allocates
/// only when it is built, and each thread needs its own.
template <class Equation, class Grid>
class RightHandSide {
  using Layout = Nodes<Equation, Grid>;
  using Traits = typename Layout::Traits;
  using Patch = typename Layout::Patch;
  using Values = typename Layout::Values;
  using Principal = typename Traits::Principal;
  using Flags = Vector<Layout::fields, bool>;

  /// Whether loops over nodes or columns can be turned into vector instructions.
  static constexpr bool in_lanes = vectorised<typename Layout::Scalar> && Layout::fields != dynamic;
  /// Whether the degree is fixed, so that one domain's tables serve all, and offsets are constants.
  static constexpr bool are_alike = std::is_default_constructible_v<typename Grid::Domain>;

 public:
  using Real = typename Layout::Real;
  using Scalar = typename Layout::Scalar;

  /// `terms` is the length of the Taylor series of the edge data.
  RightHandSide(std::shared_ptr<const Problem<Equation, Grid>> problem, Eigen::Index batch,
                int terms, const Real& t)
      : problem_(std::move(problem)),
        fields_(problem_->rows.fields),
        nodes_(*problem_, t),
        edges_(*problem_, nodes_, batch, terms),
        batch_(batch),
        differentiated_(filled(fields_, true)),
        variables_ahead_(problem_->rows.variables) {
    plan_domains();
    if constexpr (Traits::constant) stored_ = constant_principal();
    if constexpr (Traits::constant && !Traits::diagonal) {
      for (int g = 0; g < fields_; ++g) {
        bool used = grid().moves();
        for (int f = 0; f < fields_; ++f) used = used || magnitude(stored_(f, g)) != 0;
        differentiated_.data()[g] = used;
      }
    }
  }

  [[nodiscard]] const Problem<Equation, Grid>* problem() const { return problem_.get(); }
  [[nodiscard]] Eigen::Index batch() const { return batch_; }

  /// Expands the edge data over the step that starts at t.
  void begin_step(const Real& t, const Real& step) {
    edges_.begin_step(t, step);
    checks_motion_ = grid().moves() && steps_++ % steps_between_checks == 0;
  }

  /// The left end and the right, or none on a ring.
  auto& ends() { return edges_.ends(); }

  /// Writes ∂t u, and calls done(first, count) as each stretch of numbers is finished, while they
  /// are still in the cache. By then that part of u has been read for the last time.
  template <class Done>
  void evaluate(const Stage<Real>& stage, const Scalar* u, Scalar* rates, Done&& done) {
    couple_edges(stage, u, rates);
    for (std::size_t g = 0; g + 1 < groups_.size(); ++g) {
      const int first = groups_[g];
      const int end = groups_[g + 1];
      differentiate(first, end, u);
      collocate(first, end, stage.time, u, rates);
      done(start_of(first), start_of(end) - start_of(first));
    }
    if constexpr (Traits::has_variables)
      done(start_of(grid().size()), problem_->rows.variables * batch_);
  }

 private:
  /// Small domains are taken in groups of about this many bytes, one operation at a time, so that
  /// no operation waits for the stores of the one before.
  static constexpr std::size_t group_bytes = 2304;
  static constexpr unsigned steps_between_checks = 8;

  [[nodiscard]] Eigen::Index start_of(int d) const {
    return grid().first_node(d) * fields_ * batch_;
  }
  /// How far apart the slopes of two fields lie. Those of a field that is not differentiated must
  /// stay zero, so unless the domains are alike, all take the room of the largest.
  [[nodiscard, gnu::always_inline]] Eigen::Index slope_pitch(int nodes, Eigen::Index batch) const {
    return (are_alike ? padded_batch<Real>(nodes) : most_nodes_) * batch;
  }
  [[nodiscard]] const Grid& grid() const { return problem_->grid; }
  [[nodiscard]] const Equation& equation() const { return problem_->equation; }

  void plan_domains() {
    Eigen::Index scratch = 0;
    int longest_group = 0;
    Eigen::Index start = 0;
    for (int d = 0; d < grid().size(); ++d) {
      const auto& domain = grid().domain(d);
      if (d == 0 || (start_of(d + 1) - start_of(groups_.back())) * sizeof(Scalar) > group_bytes) {
        groups_.push_back(d);
      }
      const int padded = padded_batch<Real>(domain.size());
      if (d == 0 || domain.size() != grid().domain(d - 1).size()) {
        start = profiles_.size();
        profiles_.conservativeResize(start + 2 * padded);
        const auto profile =
            penalty_profile<Real>(problem_->conditions.options.shape, domain.degree());
        std::reverse_copy(profile.data(), profile.data() + profile.size(), &profiles_[start]);
        std::copy_n(profile.data(), profile.size(), &profiles_[start + padded]);
      }
      profile_starts_.push_back(start);
      most_nodes_ = std::max(most_nodes_, padded);
      longest_group = std::max(longest_group, d + 1 - groups_.back());
      scratch = std::max(scratch, domain.derivative().scratch_size());
    }
    groups_.push_back(grid().size());
    scratch_.resize(scratch);
    slopes_ = Column<Scalar>::Zero(Eigen::Index{longest_group} * fields_ * most_nodes_ * batch_);
  }

  /// Everything that may read any part of u, which is then free to be overwritten.
  [[gnu::noinline]] void couple_edges(const Stage<Real>& stage, const Scalar* u, Scalar* rates) {
    const StateView<Scalar> unplaced = problem_->view(u, batch_);
    if (problem_->varies()) {
      nodes_.move_to(*problem_, unplaced, stage.time);
      edges_.follow(nodes_);
    }
    const StateView<Scalar> state = nodes_.with_calculus(unplaced);
    edges_.couple(nodes_, stage, state);
    Scalar* variable_rates = rates + start_of(grid().size());
    if constexpr (Traits::has_variables) write_variable_rates(state, stage.time, variable_rates);
    if (std::exchange(checks_motion_, false)) check_motion(unplaced, stage, variable_rates);
  }

  void write_variable_rates(StateView<Scalar> state, const Real& t, Scalar* out) {
    for (std::size_t n = 0; n < ends().size(); ++n) state.ends[n] = ends()[n].values();
    const int count = problem_->rows.variables;
    for (int k = 0; k < batch_; ++k) {
      const auto rates = equation().variable_rates(Instant<Scalar>(state, t, k));
      require(std::cmp_equal(rates.size(), count), "`variable_rates` gave ", rates.size(),
              " values for ", count, " variables");
      for (int i = 0; i < count; ++i) out[i * batch_ + k] = rates.data()[i];
    }
  }

  void check_motion(const StateView<Scalar>& state, const Stage<Real>& stage,
                    const Scalar* variable_rates) {
    const auto edges_after = [&](const Real& span, std::vector<Edge<Real>>& edges) {
      StateView<Scalar> ahead = state;
      if constexpr (Traits::moves_edges) {
        for (int i = 0; i < variables_ahead_.size(); ++i) {
          variables_ahead_[i] = state.variables[i] + span * variable_rates[i];
        }
        ahead.variables = variables_ahead_.data();
      }
      problem_->edges_at(ahead, stage.time + span, edges);
    };
    motion_check_(edges_after, stage.time, stage.step);
  }

  [[gnu::noinline]] void differentiate(int first, int end, const Scalar* u) {
    using Derivative = typename Grid::Domain::Derivative;
    const Eigen::Index columns = batch_ * parts<Scalar>;
    Real* scratch = scratch_.data();
    const Real* in = real_data(u + start_of(first));
    Real* out = real_data(slopes_.data());
    if constexpr (are_alike && in_lanes && requires { &Derivative::apply_to_many; }) {
      if (columns == 1 &&
          std::all_of(differentiated_.begin(), differentiated_.end(), std::identity{})) {
        const auto& domain = grid().domain(first);
        return domain.derivative().apply_to_many(in, out, slope_pitch(domain.size(), 1),
                                                 (end - first) * fields_, scratch);
      }
    }
    const std::conditional_t<in_lanes, Flags, const Flags&> wanted = differentiated_;
    for (int d = first; d < end; ++d) {
      const auto& derivative = grid().domain(d).derivative();
      const Eigen::Index pitch = grid().domain(d).size() * columns;
      const Eigen::Index gap = slope_pitch(grid().domain(d).size(), columns);
      for (int f = 0; f < fields_; ++f) {
        if (!wanted.data()[f]) continue;
        if constexpr (vectorised<Scalar> && requires { &Derivative::apply_to_two; }) {
          if (columns == 1 && f + 1 < fields_ && wanted.data()[f + 1]) {
            derivative.apply_to_two(in + f * pitch, out + f * gap, gap, scratch);
            ++f;
            continue;
          }
        }
        derivative.apply(in + f * pitch, out + f * gap, columns, scratch);
      }
      in += fields_ * pitch;
      out += fields_ * gap;
    }
  }

  [[gnu::noinline]] void collocate(int first, int end, const Real& t, const Scalar* u,
                                   Scalar* rates) {
    const auto each = [&](auto batch, auto moves) CHEBWAVE_INLINE {
      const Scalar* in = u + start_of(first);
      Scalar* out = rates + start_of(first);
      const Scalar* slopes = slopes_.data();
      const Scalar* corrections = edges_.corrections(first);
      Patch patch = nodes_.patch(grid(), first);
      const Real* profiles = profiles_.data();
      for (int d = first; d < end; ++d) {
        if constexpr (!are_alike) {
          patch = nodes_.patch(grid(), d);
          profiles = profiles_.data() + profile_starts_.data()[d];
        }
        collocate_domain(patch, batch, moves, t, in, slopes, profiles, corrections, out);
        in += fields_ * patch.size * batch;
        out += fields_ * patch.size * batch;
        slopes += fields_ * slope_pitch(patch.size, batch);
        corrections += 2 * fields_ * batch;
        if constexpr (are_alike) patch.advance();
      }
    };
    if (!in_lanes || batch_ > 1) {
      each(batch_, std::true_type{});
    } else if constexpr (in_lanes) {
      grid().moves() ? each(Width<1>{}, std::true_type{}) : each(Width<1>{}, std::false_type{});
    }
    if (ends().empty()) return;
    if (first == 0 && problem_->conditions.ends[0].kind == EndKind::origin) {
      write_origin_rates(*problem_, nodes_, t, batch_, u, slopes_.data(),
                         slope_pitch(grid().domain(0).size(), batch_), edges_.corrections(0),
                         rates);
    }
    if (first == 0) ends().front().finish(nodes_, u, rates);
    if (end == grid().size()) ends().back().finish(nodes_, u, rates);
  }

  /// ∂t u = s − (A − ẋ) ∂x u at each node, which moves at ẋ, plus the corrections of the two ends.
  template <class Batch, class Moves>
  [[gnu::always_inline]] void collocate_domain(const Patch patch, Batch batch, Moves moves,
                                               const Real t, const Scalar* __restrict u,
                                               const Scalar* __restrict slopes,
                                               const Real* __restrict left_profile,
                                               const Scalar* __restrict ends,
                                               Scalar* __restrict rates) {
    const Equation& law = equation();
    const Real* __restrict right_profile = left_profile + padded_batch<Real>(patch.size);
    const Eigen::Index pitch = slope_pitch(patch.size, batch);
    const auto fields = fields_;
    const auto& constant =
        [&]() CHEBWAVE_INLINE -> std::conditional_t<in_lanes, Principal, const Principal&> {
      if constexpr (in_lanes && Traits::constant && !Traits::worth_storing) {
        return constant_principal();
      } else {
        return stored_;
      }
    }();
    const auto node = [&](Eigen::Index i, Eigen::Index first, auto width) CHEBWAVE_INLINE {
      // A copy stays in registers across the columns, but would stop vectorising along the nodes.
      using Coefficients = typename Layout::Coefficients;
      const std::conditional_t<std::is_same_v<Batch, Width<1>>, const Coefficients&, Coefficients>
          c = patch.coefficients(i);
      const Real scale = patch.scale(i);
      const Real velocity = patch.velocities[i];
      const Real from_left = left_profile[i];
      const Real from_right = right_profile[i];
      for_each_lane(width, [&](Eigen::Index lane) CHEBWAVE_INLINE {
        const Eigen::Index k = first + lane;
        const Values here = gather(fields, u + i * batch + k, patch.size * batch);
        const Values slope = gather(fields, slopes + i * batch + k, pitch);
        const Principal varying = Traits::constant ? Principal{} : Traits::principal(law, c, here);
        const Principal& a = Traits::constant ? constant : varying;
        const Values source = Traits::source(law, c, here, t);
        for (int f = 0; f < fields; ++f) {
          Scalar rate =
              from_left * ends[f * batch + k] + from_right * ends[(fields + f) * batch + k];
          if constexpr (Traits::has_source) rate += source.data()[f];
          if constexpr (Traits::diagonal) {
            rate -= (moves ? a.data()[f] - velocity : a.data()[f]) * scale * slope.data()[f];
          } else {
            const Scalar flux = row_times(a, f, slope);
            rate -= scale * (moves ? flux - velocity * slope.data()[f] : flux);
          }
          rates[(f * patch.size + i) * batch + k] = rate;
        }
      });
    };
    if constexpr (!in_lanes) {
      for (Eigen::Index i = 0; i < patch.size; ++i) node(i, 0, batch);
    } else if constexpr (std::is_same_v<Batch, Width<1>>) {  // the lanes run along the nodes
      for_each_index<Scalar>(patch.size,
                             [&](Eigen::Index i) CHEBWAVE_INLINE { node(i, 0, batch); });
    } else {
      for_each_run<Scalar>(batch, [&](Eigen::Index first, auto width) CHEBWAVE_INLINE {
#pragma GCC unroll 1
        for (Eigen::Index i = 0; i < patch.size; ++i) node(i, first, width);
      });
    }
  }

  [[nodiscard, gnu::always_inline]] Principal constant_principal() const {
    return Traits::principal_from(equation());
  }

  std::shared_ptr<const Problem<Equation, Grid>> problem_;
  Extent<Layout::fields> fields_;
  Layout nodes_;
  EdgeCoupling<Equation, Grid> edges_;
  Eigen::Index batch_;
  std::vector<int> groups_;  // the first domain of each, and then the number of domains
  std::vector<Eigen::Index> profile_starts_;
  Column<Real> profiles_;  // of the left end and of the right, for each run of one degree
  Column<Scalar> slopes_;  // ∂ξ u in one group, by domain and field
  int most_nodes_ = 0;     // of any domain, in whole registers
  Column<Real> scratch_;
  Principal stored_{};
  Flags differentiated_;  // false where A has a column of zeros
  MotionCheck<Real> motion_check_;
  Column<Scalar> variables_ahead_;
  unsigned steps_ = 0;
  bool checks_motion_ = false;
};

}  // namespace chebwave::detail
