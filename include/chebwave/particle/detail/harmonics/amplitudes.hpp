/// \file
/// The amplitudes of a batch of harmonics at infinity and on the horizon, with their errors.
#pragma once

#include "chebwave/core/detail/interruption.hpp"
#include "chebwave/particle/detail/harmonics/harmonic_batch.hpp"
#include "chebwave/particle/detail/harmonics/radial_solutions.hpp"

namespace chebwave::detail {

/// An array of two holds infinity first, and then the horizon.
inline constexpr std::size_t at_infinity = 0;
inline constexpr std::size_t on_horizon = 1;

/// One harmonic. Outside the orbit its radial function is Z_∞ R_up, and inside it Z_H R_in.
template <class Real>
struct Line {
  struct Amplitude {
    std::complex<Real> value;
    double error;
    double aliasing;     // the part of the error that more samples would remove
    double sensitivity;  // about what the error is per unit of accuracy
  };

  int m;
  int n;
  Real omega;
  std::array<Amplitude, 2> ends;
  int k;
  Real eigenvalue;
};

template <class Real>
using Lines = std::array<Line<Real>, lane_count<Real>>;

/// An amplitude is Σ (of_value · R + of_slope · R′)/W over the samples, with the R of the other
/// end.
template <class Real>
struct SourceWeights {
  ComplexLanes<Real> of_value;
  ComplexLanes<Real> of_slope;
};

/// The integral of a source against one radial solution.
template <class Real>
struct SourceIntegral {
  ComplexLanes<Real> sum;
  Rough<Real> size{};      // Σ |terms|
  Rough<Real> aliasing{};  // relative to that
  Rough<Real> doubt{};     // the error of the source itself, likewise
};

/// Multiplies the integrals by the rest of the Green function, and splits them into lanes.
template <class Real>
Lines<Real> lines_of(const HarmonicBatch<Real>& batch, const RadialSolutions<Real>& radial,
                     const std::array<SourceIntegral<Real>, 2>& integrals, double r_max) {
  // Rounding r moves the phase and the growth of R by this many ε. The samples average it down.
  const Rough<Real> round_off =
      epsilon<Real>() * (4 + (batch.l + r_max * absolute(rough(batch.lanes.omega))) / 4);
  Lines<Real> lines;
  for (const std::size_t end : {at_infinity, on_horizon}) {
    const auto& own = end == at_infinity ? radial.infinity() : radial.horizon();
    const Rough<Real> own_error = end == at_infinity ? radial.up_error() : radial.in_error();
    const Rough<Real> other_error = end == at_infinity ? radial.in_error() : radial.up_error();
    const ComplexLanes<Real> at_orbit = integrals[end].sum * radial.over_wronskian();
    const ComplexLanes<Real> value = own.amplitude * at_orbit;
    const Rough<Real> size =
        integrals[end].size * size_of(radial.over_wronskian()) * (rough(own.amplitude) + own.error);
    const Rough<Real> aliasing = size * integrals[end].aliasing;
    const Rough<Real> error = aliasing + size * (other_error + round_off + integrals[end].doubt) +
                              size_of(value) * (radial.wronskian_error() + own_error) +
                              size_of(at_orbit) * own.error;
    for (int lane = 0; lane < batch.used; ++lane) {
      lines.data()[lane].ends[end] = {value[lane], lane_of(error, lane), lane_of(aliasing, lane),
                                      lane_of(size, lane)};
    }
  }
  for (int lane = 0; lane < batch.used; ++lane) {
    Line<Real>& line = lines.data()[lane];
    line.m = batch.m_of(lane);
    line.k = batch.k_of(lane);
    line.eigenvalue = lane_of(batch.lanes.lambda, lane);
    line.n = batch.n_of(lane);
    line.omega = lane_of(batch.lanes.omega, lane);
  }
  return lines;
}

/// The source is not the stand-in of the check, and may have this much more of the aliased part.
inline constexpr double alias_margin = 4;

/// The samples are checked by an integral that must vanish, and that has the spectrum and the
/// singular points of the integrand: that of d/du (b R e^{i(ωt − mφ)}), with b = (r − r₊)^s.
template <class Real, class Points, class Source>
std::array<SourceIntegral<Real>, 2> integrate_source(const Source& source,
                                                     const HarmonicBatch<Real>& batch,
                                                     const Points& points,
                                                     RadialSolutions<Real>& radial) {
  using Complex = ComplexLanes<Real>;
  using Reals = Lanes<Real>;
  const Turn<Real>& unit = turn<Real>();
  std::array<SourceIntegral<Real>, 2> integrals;
  std::array<SourceIntegral<Real>, 2> checks;
  for (std::size_t first = 0; first < points.motion.size();) {
    allow_interruption();
    const auto& at = radial.template evaluate<true>(points.places, first);
    for (std::size_t n = 0; n < at.size; ++n, ++first) {
      const auto& motion = points.motion[first];
      const Complex phase = unit(motion.phase(batch));
      const SourceWeights<Real> weights = source(points, first, phase);
      const Real over_height = Source::has_slope ? Real(1 / points.places.heights[first]) : Real(0);
      const Real b = Source::has_slope ? Real(over_height * over_height) : Real(1);
      const Reals turning = b * motion.phase_rate(batch);
      const Rough<Real> bandwidth = absolute(rough(turning)) / 2 + magnitude(b);
      const Reals of_slope = Real(b * motion.r_rate) * phase.imag;
      const Reals of_value = turning * phase.real - Real(2 * over_height) * of_slope;
      const auto add = [&](std::size_t end, const Complex& value, const Complex& slope) {
        const Complex term = Source::has_slope
                                 ? multiply_add(weights.of_value, value, weights.of_slope * slope)
                                 : weights.of_value.real * value;
        integrals[end].sum += term;
        integrals[end].size += size_of(term);
        checks[end].sum += of_value * value + of_slope * slope;
        checks[end].size += bandwidth * size_of(value);
      };
      add(at_infinity, at.in[n], at.in_slope[n]);
      add(on_horizon, at.up[n], at.up_slope[n]);
    }
  }
  for (std::size_t end = 0; end < 2 && points.motion.size() > 1; ++end) {
    integrals[end].aliasing = alias_margin * size_of(checks[end].sum) /
                              (checks[end].size + std::numeric_limits<double>::min());
  }
  return integrals;
}

}  // namespace chebwave::detail
