/// \file
/// One harmonic, to a tolerance relative to itself.
#pragma once

#include "chebwave/particle/detail/harmonics/flux_terms.hpp"
#include "chebwave/particle/detail/sums/rounding.hpp"

namespace chebwave::detail {

struct HarmonicAttempt {
  Harmonic<> harmonic;
  int digits;
  std::size_t samples;  // of the orbit, which measure the work
};

/// To about `digits` digits of the integrand.
template <class Real>
HarmonicAttempt solve_harmonic(const Geodesic& geodesic, const HarmonicIndex& index, Field field,
                               int digits) {
  using Wide = Wider<Real>;
  const double accuracy = std::max(std::pow(10.0, -digits - 1), epsilon<Real>());
  const double orbit_accuracy = accuracy * (epsilon<Wide>() / epsilon<Real>());
  const BoundMotion<Wide> motion(geodesic, -std::log(orbit_accuracy));
  const SampledOrbit<Real> orbit(motion, spin_weight(field));
  const auto batch = orbit.batch(index.l, index.m, 0, index.n, 0, 1);
  // A few more samples than the rule asks cost little here.
  constexpr double oversampling = 1.2;
  Line<Real> line = AmplitudeSolver<Real>(orbit)(batch, accuracy, true, oversampling)[0];

  // Near a resonance ω has lost digits, and an amplitude goes as up to its (l + 2)th power.
  const bool is_static = index.m == 0 && index.n == 0;
  const double cancelled =
      is_static ? 0 : magnitude(orbit.frequency(std::abs(index.m), std::abs(index.n)) / line.omega);
  for (auto& end : line.ends) {
    end.error += orbit_accuracy * (4 * (index.l + 3) * cancelled *
                                       std::abs(convert<std::complex<double>>(end.value)) +
                                   std::abs(index.n) * end.sensitivity);
  }
  if (is_static && index.l > 0) line.ends[at_infinity] = {};  // it falls faster than a wave
  return {in_double(harmonic_of(Quanta<Real>(orbit.hole()), index.l, line)), digits,
          orbit.samples(batch, accuracy, oversampling).motion.size()};
}

#ifdef CHEBWAVE_COMPILED
extern template HarmonicAttempt solve_harmonic<double>(const Geodesic&, const HarmonicIndex&, Field,
                                                       int);
extern template HarmonicAttempt solve_harmonic<DoubleDouble>(const Geodesic&, const HarmonicIndex&,
                                                             Field, int);
#endif

}  // namespace chebwave::detail
