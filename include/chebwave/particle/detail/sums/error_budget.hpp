/// \file
/// The error of a sum over l, estimated from its own terms.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "chebwave/core/scalar.hpp"

namespace chebwave::detail {

/// The signs of error in one term.
struct TermError {
  double change = 0;  // between two resolutions
  double gap = 0;     // between the two sides of the particle
  double floor = 0;   // a bound, as of what is left of a transient or of a sum over n
  double noise = 0;   // round-off, which is independent from term to term

  [[nodiscard]] double total() const { return std::abs(change) + std::abs(gap) + floor + noise; }
};

/// Errors of one sign add up; the rest add in quadrature.
inline double combined_error(std::span<const TermError> terms) {
  double total = 0;
  for (const auto kind : {&TermError::change, &TermError::gap}) {
    double sum = 0;
    double squares = 0;
    for (const TermError& term : terms) {
      sum += term.*kind;
      squares += square(term.*kind);
    }
    total += std::max(std::abs(sum), std::sqrt(squares));
  }
  double variance = 0;
  for (const TermError& term : terms) {
    total += term.floor;
    variance += square(term.noise);
  }
  return total + std::sqrt(variance);
}

/// What the terms after the last would add, and the ratio by which they fall.
struct Tail {
  double size = 0;
  double ratio = 0;
};

/// How the terms are expected to fall.
struct Decay {
  double least_ratio;  // no faster than this
  double cutoff;       // terms that have not begun to fall do so by this l
};

/// A power law falls ever more slowly than the geometric series through its last terms. This covers
/// the difference for every power from l⁻² on.
inline constexpr double tail_margin = 2;

/// Extends the envelope of the last terms geometrically. An envelope does not dip where a term
/// changes sign. The part of a term that is within its error does not count.
inline Tail tail_after(std::span<const double> terms, std::span<const TermError> errors, int lmax,
                       const Decay& decay) {
  const auto back = [&](std::size_t steps) {
    if (steps >= terms.size()) return 0.0;
    const std::size_t index = terms.size() - 1 - steps;
    return std::max(0.0, std::abs(terms[index]) - errors[index].total());
  };
  const double now = std::max(back(0), back(1));
  const double before = std::max(back(2), back(3));
  const double length = lmax + 1;
  const double measured = terms.size() >= 4 && now < before ? std::sqrt(now / before) : 1;
  const double ratio = std::max(decay.least_ratio, now == 0 ? 0 : measured);
  const double last = std::max({back(0), back(1) * ratio, back(2) * ratio * ratio});
  const double undecided = square(std::max(length, decay.cutoff)) / length;
  // Near the light ring, terms fall only as 1/l until the cutoff, which adds a logarithm.
  const double margin = tail_margin * (1 + std::log1p(decay.cutoff / length));
  return {margin * last * (ratio < 1 ? std::min(ratio / (1 - ratio), undecided) : undecided),
          ratio};
}

/// The errors of all controlled sums, each in units of the error that it is allowed.
class ErrorBudget {
 public:
  /// Returns the sum's absolute error.
  double add(std::span<const TermError> terms, const Tail& tail, double allowed) {
    const double noise = combined_error(terms);
    const auto share = [&](double error) { return error == 0 ? 0 : error / allowed; };
    by_term_.resize(terms.size());
    for (std::size_t n = 0; n < terms.size(); ++n) {
      by_term_[n] = std::max(by_term_[n], share(terms[n].total()));
    }
    if (share(tail.size) > tail_.size) tail_ = {share(tail.size), tail.ratio};
    noise_ = std::max(noise_, share(noise));
    if (!std::isnan(total_) && !(share(noise + tail.size) <= total_))
      total_ = share(noise + tail.size);
    return noise + tail.size;
  }

  [[nodiscard]] bool met() const { return total_ <= 1; }
  [[nodiscard]] double total() const { return total_; }
  [[nodiscard]] double noise() const { return noise_; }
  [[nodiscard]] const Tail& tail() const { return tail_; }
  [[nodiscard]] const std::vector<double>& by_term() const { return by_term_; }

 private:
  std::vector<double> by_term_;
  Tail tail_;
  double noise_ = 0;
  double total_ = 0;
};

}  // namespace chebwave::detail
