/// \file
/// What the sums over l ask of a solver, and what it gives them.
#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "chebwave/particle/detail/sums/error_budget.hpp"
#include "chebwave/particle/detail/sums/tolerances.hpp"
#include "chebwave/particle/results.hpp"
#include "chebwave/particle/waveform_options.hpp"
#include "chebwave/schwarzschild/detail/orbit_scales.hpp"
#include "chebwave/schwarzschild/worldline.hpp"

namespace chebwave::detail {

/// The unregularised l-mode of Φ and its gradient at one point, on each side of the particle.
template <class Real>
struct ForceTerm {
  Force<Real> inside;
  Force<Real> outside;
  Force<> change;  // these three are as in TermError
  Force<> floor;
  Force<> noise;
};

/// One l of an orbit average.
template <class Real>
struct AverageTerm {
  Real value{};
  TermError error;

  /// For parts whose errors are floors.
  AverageTerm& operator+=(const AverageTerm& part) {
    value += part.value;
    error.floor += part.error.floor;
    return *this;
  }
};

/// One l of a waveform.
struct WaveTerm {
  double size = 0;  // a bound at every time
  TermError error;
  /// Adds it, at these retarded times, to a sum.
  std::function<void(std::span<const double>, std::span<std::complex<double>>)> add_to;
};

/// Everything that one l adds to the results that were asked for.
template <class Real>
struct Term {
  int l = 0;
  std::vector<ForceTerm<Real>> forces;      // for each point
  AverageTerm<Real> energy_loss;            // ⟨F_t/u^t⟩
  AverageTerm<Real> angular_momentum_loss;  // −⟨F_φ/u^t⟩
  std::vector<ModeFlux<Real>> fluxes;       // in order of m
  std::array<AverageTerm<Real>, 2> carter;  // its fluxes to infinity and the horizon
  std::array<AverageTerm<Real>, 3> angle;   // its shifts: conservative, dissipative, and both
  std::array<AverageTerm<Real>, 3> drift;   // its part of a Drift
  std::vector<Harmonic<Real>> harmonics;
  WaveTerm wave;
  double work = 0;  // in batches of harmonics on an orbit of small e; infinite if far more
  /// How much of the gap between the sides counts as error. Half of it lies between the mean and
  /// either side; the rest is for a solver whose mean is no better than its sides.
  double gap_share = 1;
  int reserve = 2;  // how many refinements in a row may fail before round-off is to blame
};

/// Solves one l. Each further call solves it more finely.
template <class Real>
using TermSolver = std::function<Term<Real>()>;

/// Makes the solver of any l.
template <class Real>
using TermSolvers = std::function<TermSolver<Real>(int l)>;

/// How many times smaller a TermSolver's further call aims to make its errors.
inline constexpr double refinement = 20;

using WaveTarget = std::variant<Mode, Observer>;

inline int first_l(Field field) { return field == Field::gravity ? 2 : 0; }
inline int spin_weight(Field field) { return -first_l(field); }

/// Asks for terms with forces at `points` equal steps of the anomaly, and with averages and fluxes.
struct ForceJob {
  int points;
};

/// Asks for terms with fluxes.
using FluxJob = FluxOptions;

/// Asks for terms with a wave.
struct WaveJob {
  Field field;
  WaveTarget target;
};

/// A periodic orbit, as a method sees it. A place on it is given in turns of its anomaly, 0 to 1.
template <class Real>
class SourceOrbit {
 public:
  SourceOrbit() = default;
  SourceOrbit(const SourceOrbit&) = delete;
  SourceOrbit& operator=(const SourceOrbit&) = delete;
  virtual ~SourceOrbit() = default;

  [[nodiscard]] virtual Method method() const = 0;
  [[nodiscard]] virtual const OrbitScales& scales() const = 0;
  /// Whether r and dφ/dt are constant.
  [[nodiscard]] virtual bool circular() const = 0;
  /// Whether the motion is its own mirror image under t → −t.
  [[nodiscard]] virtual bool reversible() const = 0;
  [[nodiscard]] virtual Real time_at(const Real& turns) const = 0;
  [[nodiscard]] virtual Real radius_at(const Real& turns) const = 0;
  /// r and φ as series in t.
  [[nodiscard]] virtual Position<PathSeries<Real>> series_at(const Real& turns) const = 0;

  /// The last l that a sum may take.
  [[nodiscard]] int last_l() const { return l_limit(method()); }

  /// The retarded times at which light from even steps of the anomaly arrives: dense at the burst.
  [[nodiscard]] std::vector<double> probe_times() const {
    constexpr int count = 128;
    std::vector<double> times;
    times.reserve(count);
    for (int k = 0; k < count; ++k) {
      const Real turns = Real(k) / count;
      times.push_back(static_cast<double>(time_at(turns)) - tortoise(magnitude(radius_at(turns))));
    }
    return times;
  }
};

/// A method that solves for the modes of an orbit. It has one job, so that a program compiles only
/// those that it asks for.
template <class Real, class Job>
class ModeSource : public SourceOrbit<Real> {
 public:
  /// `aim` is the tolerance of the whole sum.
  [[nodiscard]] virtual TermSolvers<Real> terms(const Job& job, double aim) const = 0;
};

template <class Real, class Job>
using SourcePointer = std::unique_ptr<const ModeSource<Real, Job>>;

}  // namespace chebwave::detail
