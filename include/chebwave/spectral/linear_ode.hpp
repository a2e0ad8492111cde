/// \file
/// Linear second-order equations with polynomial coefficients, a batch of them at once.
#pragma once

#include <span>
#include <vector>

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/core/errors.hpp"
#include "chebwave/spectral/detail/ode_piece.hpp"

namespace chebwave {

/// p(x) u″ + q(x) u′ + s(x) u = 0 for real x, with an equation of its own in each lane.
/// The polynomials have P, Q and S coefficients, from the constant term up.
template <int P, int Q, int S, class Real = double>
struct LinearOde {
  static_assert(P >= 1 && Q >= 0 && S >= 1, "p and s need a coefficient each, at least");
  std::array<ComplexLanes<Real>, P> p{};  ///< Multiplies u″.
  std::array<ComplexLanes<Real>, Q> q{};  ///< Multiplies u′.
  std::array<ComplexLanes<Real>, S> s{};  ///< Multiplies u.
};

/// A solution at one point.
template <class Real = double>
struct OdeValue {
  ComplexLanes<Real> value;  ///< u
  ComplexLanes<Real> slope;  ///< du/dx
};

/// A solution of a LinearOde, as Chebyshev series on domains that are added one after another.
///
/// Start it, advance it in one direction, and evaluate it. Started again, it reuses its memory and
/// the degrees that it found, which pays when the next equation is like the last.
template <class Real = double>
class OdeSolution {
  using Complex = ComplexLanes<Real>;
  using Reals = typename Complex::Reals;
  using Rough = detail::Rough<Real>;
  using Piece = detail::OdePiece<Real>;

 public:
  /// Each domain aims at this error, relative to the size of the solution.
  explicit OdeSolution(double tolerance = 0) { set_tolerance(tolerance); }

  /// For the domains that follow. 0, like anything below ε, asks for all that Real can hold.
  void set_tolerance(double tolerance) {
    detail::require(tolerance >= 0 && tolerance < 1, "the tolerance is ", tolerance,
                    " but must be from 0 to below 1");
    tolerance_ = std::max(tolerance, detail::epsilon<Real>());
    efolds_ = -std::log(tolerance_);
  }

  /// Starts from a value and a slope at x. Their relative error is carried along into error().
  void start(const Real& x, const OdeValue<Real>& initial, double initial_error = 0) {
    reset(detail::broadcast(x));
    worst_shape_ = shape_ += initial_error;
    now_ = initial;
    singular_ = false;
  }

  /// Starts with u = 1 at a zero of p, as the solution that is smooth there. The others must not
  /// be. The point may be an irregular singular one, such as infinity is for x = 1/r.
  void start_regular(const Real& x) {
    reset(detail::broadcast(x));
    now_ = {Real(1), {}};
    singular_ = true;
  }

  /// Continues to `to`, on as many domains as the tolerance takes. Throws RunFailure if it cannot,
  /// as at a zero of p on the way.
  template <int P, int Q, int S>
  void advance(const LinearOde<P, Q, S, Real>& ode, const Real& to) {
    check_step(ode, detail::broadcast(to));
    // Round-off at the large end of a domain must stay below the tolerance at the small end.
    const double growth = std::clamp(tolerance_ / (16 * detail::epsilon<Real>()), 16.0, max_growth);
    Real from = detail::lane_of(x_, 0);
    const double narrowest = 64 * detail::epsilon<Real>();
    for (Real width = to - from; from != to;) {
      const bool last = detail::magnitude(width / (to - from)) > 0.99;
      const Real edge = last ? to : Real(from + width);
      const bool resolved = solve(ode, detail::broadcast(edge), usual_degree(singular_ ? 4 : 2));
      const Piece& piece = pieces_[count_];
      const Rough small_end = -detail::larger<Rough>(-piece.start_size, -piece.end_size);
      const double range = detail::largest(piece.peak / (small_end + tiny));
      const bool sound = detail::largest(scratch().steepest()) <= growth;
      if (resolved && sound && range <= growth) {
        accept(detail::broadcast(edge));
        from = edge;
        width *= Real(1.4);
        if (count_ < max_domains) continue;
      }
      width = (edge - from) / 2;
      if (!(detail::magnitude(width) > narrowest * detail::magnitude(from) + tiny) ||
          count_ >= max_domains) {
        throw RunFailure(detail::text("the equation cannot be solved beyond x = ", from,
                                      ": it is singular there, its solution overflows, or it takes "
                                      "more than ",
                                      max_domains, " domains"));
      }
    }
  }

  /// Continues on exactly one domain, for a caller who knows the equation's scales. The degree
  /// follows the tolerance, and error() shows what a domain that is too wide loses. Lanes may stop
  /// at different points; their domains cannot be evaluated, so call rescale() once they meet
  /// again.
  template <int P, int Q, int S>
  [[gnu::noinline]] void step(const LinearOde<P, Q, S, Real>& ode, const Reals& to) {
    check_step(ode, to);
    solve(ode, to, usual_degree(16));
    accept(to);
  }

  /// Drops the domains so far, and multiplies the solution by a real factor that brings it near 1.
  /// Returns that factor. What error() said of the old scale is forgotten.
  [[gnu::noinline]] Reals rescale() {
    Reals factor = detail::exactly<Real>(
        1 / (detail::size_of(now_.value) + length_ * detail::size_of(now_.slope) + tiny));
    now_ = {factor * now_.value, factor * now_.slope};
    count_ = 0;
    drift_ = Rough{};
    worst_shape_ = shape_;
    return factor;
  }

  /// The solution where it has got to.
  [[nodiscard]] const OdeValue<Real>& end() const { return now_; }

  /// The solution anywhere between its start and its end.
  [[nodiscard]] OdeValue<Real> operator()(const Real& x) const {
    OdeValue<Real> result;
    evaluate({&x, 1}, {&result.value, 1}, {&result.slope, 1});
    return result;
  }

  /// The same at many points, fastest if they are in order. `slopes` may be empty.
  void evaluate(std::span<const Real> x, std::span<Complex> values,
                std::span<Complex> slopes = {}) const {
    detail::require(values.size() == x.size() && (slopes.empty() || slopes.size() == x.size()),
                    "there must be room for one value, and one slope or none, at each point");
    if (slopes.empty()) {
      evaluate_by<4, false>(x, values, slopes);
    } else {
      evaluate_by<2, true>(x, values, slopes);
    }
  }

  /// The estimated error of one lane, anywhere so far. It is relative to the local size of the
  /// solution, which is its envelope where it oscillates. It counts how errors grow where another
  /// solution outgrows this one, and can then be far above the tolerance: go the other way.
  [[nodiscard]] double error(int lane) const {
    return detail::ode_error_margin *
           (detail::lane_of(drift_, lane) + detail::lane_of(worst_shape_, lane));
  }

  /// The number of domains.
  [[nodiscard]] int domains() const { return static_cast<int>(count_); }

 private:
  /// Within a domain, the tolerance holds relative to values this far below the largest.
  static constexpr double max_growth = 1e3;
  static constexpr std::size_t max_domains = 100'000;
  static constexpr double tiny = std::numeric_limits<double>::min();
  /// A degree is about proportional to −ln(tolerance) plus this.
  static constexpr double spare_efolds = 6;

  /// It serves one domain at a time, so the solutions of a thread share it and keep it in the
  /// cache.
  static detail::OdeBasis<Real>& scratch() {
    thread_local detail::OdeBasis<Real> basis;
    return basis;
  }

  /// A multiple of the degree that a domain of good width takes.
  [[nodiscard]] int usual_degree(int multiple) const {
    return static_cast<int>(multiple * 0.6 * (efolds_ + spare_efolds));
  }

  void reset(const Reals& x) {
    x_ = x;
    count_ = ordinal_ = 0;
    drift_ = shape_ = worst_shape_ = length_ = Rough{};
    started_ = true;
  }

  template <class Ode>
  void check_step(const Ode& ode, const Reals& to) const {
    detail::require(started_, "call start() or start_regular() first");
    const Real target = detail::lane_of(to, 0);
    detail::require(detail::is_finite(target), "the end is ", target, " but must be finite");
    const Real from = detail::lane_of(x_, 0);
    detail::require(count_ == 0 || (target - from) * detail::lane_of(pieces_[0].half, 0) >= 0,
                    "the solution has reached ", from, " and cannot turn back to ", target);
    if (!singular_) return;
    Complex p;
    Rough size{};
    for (auto c = ode.p.rbegin(); c != ode.p.rend(); ++c) {
      p = x_ * p + *c;
      size = detail::absolute(detail::rough(x_)) * size + detail::size_of(*c);
    }
    detail::require(detail::largest(detail::size_of(p) - 16 * detail::epsilon<Real>() * size) <= 0,
                    "start_regular() needs a zero of p, and x = ", from, " is none; use start()");
  }

  /// Solves the next domain, raising the degree by quarters. Returns whether that was enough.
  template <int P, int Q, int S>
  bool solve(const LinearOde<P, Q, S, Real>& ode, const Reals& to, int most) {
    detail::allow_interruption();
    if (count_ == pieces_.size()) pieces_.emplace_back();
    if (ordinal_ == paces_.size()) paces_.push_back(paces_.empty() ? 0.6 : paces_.back());
    Piece& piece = pieces_[count_];
    piece.center = (to + x_) * Real(0.5);
    piece.half = (to - x_) * Real(0.5);
    const detail::OdeRows<Real, P, Q, S> rows(ode, piece.center, piece.half);
    detail::OdeBasis<Real>& basis = scratch();
    double& pace = paces_[ordinal_];
    const double efolds = efolds_ + spare_efolds;
    // Two terms that are far apart in the band could otherwise hide those between.
    const int least = 2 * rows.band;
    for (int degree = std::min(most, std::max(least, static_cast<int>(pace * efolds) + 2)) | 1;;
         degree = (degree + std::max(2, degree / 4)) | 1) {
      if (singular_) {
        basis.template solve<1>(rows, degree);
        piece.take_regular(basis, degree);
      } else {
        basis.template solve<2>(rows, degree);
        piece.take_matching(basis, degree, now_.value, now_.slope);
      }
      const Rough size = detail::larger<Rough>(piece.peak / max_growth, piece.start_size);
      const double excess = detail::largest(
          piece.truncation / detail::larger<Rough>(piece.round_off / 2, tolerance_ * size));
      if (excess <= 1) {
        pace = degree / (efolds - 0.5 * std::log(std::max(excess, tolerance_ * 1e-6)));
        return true;
      }
      if (degree >= most || std::isnan(excess)) return false;
    }
  }

  /// An error has two parts. One changes the scale, and stays. The other mixes in a second
  /// solution, and changes as the Wronskian over the square of this one.
  [[gnu::noinline]] void accept(const Reals& to) {
    Piece& piece = pieces_[count_];
    piece.differentiate();
    const Rough error = piece.truncation + piece.round_off;
    const Rough start = piece.start_size + tiny;
    const Rough end = piece.end_size + tiny;
    const Rough length = detail::absolute(detail::rough(piece.half)) / piece.rate;
    const Rough earlier_length = ordinal_ == 0 ? length : length_;
    const Rough earlier =
        detail::size_of(now_.value) + earlier_length * detail::size_of(now_.slope);
    const Rough inherited = shape_ * (length / earlier_length) * detail::square(earlier / end);
    // An error at the start matters as far as it grows; one at the end has yet to.
    shape_ = piece.spread * (inherited + error / end * (start / end)) + error / end;
    worst_shape_ = detail::larger(worst_shape_, shape_);
    drift_ += error / start;
    length_ = length;
    now_ = {piece.ends.end, Reals(1 / piece.half) * piece.ends.end_slope};
    x_ = to;
    singular_ = false;
    ++count_;
    ++ordinal_;
  }

  [[nodiscard]] static bool holds(const Piece& piece, const Real& x, double slack = 0) {
    const double center = detail::lane_of(detail::rough(piece.center), 0);
    const double half = std::abs(detail::lane_of(detail::rough(piece.half), 0));
    return std::abs(static_cast<double>(x) - center) <= half + slack * (half + std::abs(center));
  }

  [[nodiscard]] const Piece& piece_at(const Real& x) const {
    detail::require(count_ > 0, "there is no domain to evaluate; call advance() first");
    const Piece& piece =
        *std::partition_point(pieces_.data(), pieces_.data() + count_ - 1, [&](const Piece& one) {
          const Real half = detail::lane_of(one.half, 0);
          return (x - detail::lane_of(one.center, 0) - half) * half > 0;
        });
    detail::require(
        holds(piece, x, 4 * std::max(detail::epsilon<double>(), detail::epsilon<Real>())),
        "x = ", x, " is outside the domains that were solved");
    return piece;
  }

  template <int Count, bool Slopes>
  void evaluate_by(std::span<const Real> x, std::span<Complex> values,
                   std::span<Complex> slopes) const {
    const Piece* piece = nullptr;
    for (std::size_t first = 0; first < x.size();) {
      if (piece == nullptr || !holds(*piece, x[first])) piece = &piece_at(x[first]);
      std::size_t taken = 1;
      while (taken < Count && first + taken < x.size() && holds(*piece, x[first + taken])) ++taken;
      std::array<Real, Count> points;
      for (std::size_t n = 0; n < Count; ++n) points[n] = x[first + std::min(n, taken - 1)];
      std::array<Complex, Count> u;
      std::array<Complex, Count> du;
      piece->template evaluate<Count, Slopes>(points, u, du);
#pragma GCC unroll 4
      for (std::size_t n = 0; n < Count; ++n) {
        if (n < taken) values[first + n] = u[n];
        if (n < taken && Slopes) slopes[first + n] = du[n];
      }
      first += taken;
    }
  }

  double tolerance_ = 0;
  double efolds_ = 0;
  bool started_ = false;
  bool singular_ = false;  // whether x_ is a zero of p
  Reals x_{};
  OdeValue<Real> now_;
  std::vector<Piece> pieces_;
  std::size_t count_ = 0;      // of pieces in use
  std::size_t ordinal_ = 0;    // of domains since the start
  std::vector<double> paces_;  // degrees per e-fold, by ordinal
  Rough drift_{};
  Rough shape_{};
  Rough worst_shape_{};
  Rough length_{};  // a slope times this is measured against a value
};

}  // namespace chebwave
