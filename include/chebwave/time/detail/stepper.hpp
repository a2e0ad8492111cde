/// \file
/// The stages of a Runge–Kutta step.
#pragma once

#include <utility>

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/time/detail/system_rates.hpp"

namespace chebwave::detail {

/// Gives each stage's rates a buffer, reusing those that no later row of the tableau reads.
template <class Method>
constexpr auto rate_buffers() {
  constexpr auto stages = static_cast<std::size_t>(Method::stages);
  std::array<std::size_t, stages> last_row{};  // by buffer
  std::array<int, stages> buffer{};
  for (std::size_t j = 0; j < stages; ++j) {
    std::size_t free = 0;
    while (last_row[free] > j) ++free;
    buffer[j] = static_cast<int>(free);
    for (std::size_t row = j + 1; row <= stages; ++row) {
      if (Method::tableau[row][j] != 0) last_row[free] = row;
    }
  }
  return buffer;
}

/// The highest divided difference in time of the rates that form the result, scaled so that its
/// weights have sizes that sum to 1. It is small where the rates are smooth over a step.
template <class Method>
constexpr auto roughness_weights() {
  constexpr auto stages = static_cast<std::size_t>(Method::stages);
  const auto size = [](long double x) { return x < 0 ? -x : x; };
  std::array<long double, stages> times{};
  std::array<long double, stages> weights{};
  for (std::size_t j = 0; j < stages; ++j) {
    for (const long double entry : Method::tableau[j]) times[j] += entry;
    weights[j] = Method::tableau[stages][j] != 0 ? 1 : 0;
    for (std::size_t i = 0; i < j; ++i) {  // of two stages at one time, the later is the better
      if (weights[j] != 0 && size(times[i] - times[j]) < 1e-9L) weights[i] = 0;
    }
  }
  long double total = 0;
  for (std::size_t j = 0; j < stages; ++j) {
    for (std::size_t i = 0; i < stages; ++i) {
      if (i != j && weights[i] != 0 && weights[j] != 0) weights[j] /= times[j] - times[i];
    }
    total += size(weights[j]);
  }
  for (long double& weight : weights) weight /= total;
  return weights;
}

/// TimeStepper, from one state into another. If it `Measures`, a step also gives its roughness.
template <class System, class Method, class Scalar, bool Measures>
class Stepper {
  using Real = RealOf<Scalar>;
  static constexpr int stages = Method::stages;
  static constexpr int terms = Method::order + 1;
  static constexpr auto buffer = rate_buffers<Method>();
  static constexpr auto roughness = roughness_weights<Method>();

 public:
  Stepper(const System& system, const Array<Scalar>& like, const Real& t)
      : system_(right_hand_side(system, like, terms, t)),
        staged_(like),
        rates_(*std::max_element(buffer.begin(), buffer.end()) + 1, pitch_for(like.size())),
        tableau_(stages + 1, stages),
        weights_(Array<Real>::Zero(stages, terms)) {
    for (int i = 0; i <= stages; ++i) {
      for (int j = 0; j < stages; ++j) {
        tableau_(i, j) =
            static_cast<Real>(Method::tableau.data()[i].data()[j]) / Method::denominator;
      }
    }
    for (int i = 0; i < stages; ++i) {  // w_k = k! aᵏ 1; see Stage
      weights_(i, 0) = 1;
      for (int k = 1; k < terms; ++k) {
        for (int j = 0; j < i; ++j) weights_(i, k) += k * tableau_(i, j) * weights_(j, k - 1);
      }
    }
  }

  /// Advances a state from t to t + step; `to` may be `from`. Returns the step times the largest
  /// difference of roughness_weights(), which is of lower order than its error.
  double step(const Scalar* from, Scalar* to, const Real& t, const Real& step) {
    allow_interruption();
    system_.begin_step(t, step);
    Scalar* staged = to == from ? staged_.data() : to;  // one buffer less in the cache
    [&]<int... I>(std::integer_sequence<int, I...>) { (stage<I>(from, staged, to, t, step), ...); }
    (std::make_integer_sequence<int, stages>{});
    return roughest_ * magnitude(step);
  }

  /// Evaluates the system once, for whatever that throws.
  void try_rates(const Scalar* u, const Real& t, const Real& step) {
    system_.begin_step(t, step);
    system_.evaluate({t, step, {&weights_(0, 0), terms}}, u, rates_.data(), [](auto...) {});
  }

  [[nodiscard]] const Array<Scalar>& like() const { return staged_; }
  auto& system() { return system_; }

 private:
  static constexpr int width = lanes<Real>;
  static constexpr int parts = detail::parts<Scalar>;

  /// Whole registers, so that all buffers are aligned alike, and an odd number of them, so that
  /// the buffers fall in different sets of the cache.
  static Eigen::Index pitch_for(Eigen::Index size) {
    return ((size + width - 1) / width | 1) * width;
  }

  /// Evaluates stage I, and forms the next stage or the result in its wake, from the cache.
  template <int I>
  void stage(const Scalar* u, Scalar* staged, Scalar* result, const Real& t, const Real& step) {
    const Stage<Real> when{t + weights_(I, 1) * step, step, {&weights_(I, 0), terms}};
    Fields<I + 1, Real> factors;
    for (int j = 0; j <= I; ++j) factors.data()[j] = step * tableau_(I + 1, j);
    Real* next = real_data(I + 1 == stages ? result : staged);
    Eigen::Index formed = 0;
    if constexpr (I + 1 == stages) roughest_ = 0;
    const auto form = [&]<int Width>(Eigen::Index ready) {
      formed = combine<I + 1, Width>(factors, real_data(u), next, formed, ready * parts,
                                     std::make_index_sequence<I + 1>{});
    };
    system_.evaluate(when, I == 0 ? u : staged, &rates_(buffer[I], 0),
                     [&](Eigen::Index first, Eigen::Index count) {
                       form.template operator()<width>(first + count);
                     });
    if constexpr (width > 1) form.template operator()<1>(staged_.size());
  }

  /// out = start + Σ_j factor_j rates_j, on as many whole packs as fit from n to `end`. Returns
  /// where it stopped.
  template <int Row, int Width, class Factors, std::size_t... J>
  Eigen::Index combine(const Factors factors, const Real* start, Real* out, Eigen::Index n,
                       Eigen::Index end, std::index_sequence<J...> /*earlier*/) {
    const Real* rates = real_data(rates_.data());
    const Eigen::Index pitch = rates_.cols() * parts;
    [[maybe_unused]] Pack<Real, Width> roughest{};
    for (; n + Width <= end; n += Width) {
      Pack<Real, Width> change{};
      ((Method::tableau[Row][J] != 0
            ? void(change += factors[J] * load<Width>(rates + buffer[J] * pitch + n))
            : void()),
       ...);
      if constexpr (Measures && Row == stages) {
        Pack<Real, Width> difference{};
        ((roughness[J] != 0
              ? void(difference += Real(roughness[J]) * load<Width>(rates + buffer[J] * pitch + n))
              : void()),
         ...);
        roughest = difference > roughest ? difference : roughest;
        difference = -difference;
        roughest = difference > roughest ? difference : roughest;
      }
      store<Width>(out + n, load<Width>(start + n) + change);
    }
    if constexpr (Measures && Row == stages) {
      Fields<Width, Real> each;
      store<Width>(each.data(), roughest);
      for (const Real& lane : each) roughest_ = std::max(roughest_, static_cast<double>(lane));
    }
    return n;
  }

  decltype(right_hand_side(std::declval<const System&>(), Array<Scalar>{}, 0, {})) system_;
  Array<Scalar> staged_;
  Array<Scalar> rates_;
  Array<Real> tableau_;
  Array<Real> weights_;
  double roughest_ = 0;
};

}  // namespace chebwave::detail
