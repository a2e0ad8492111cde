/// \file
/// The solvers, compiled once for the command, the tests and the benchmarks. A program of your own
/// needs none of this: it only saves compile time where many files call them.
#pragma once

#include "chebwave/particle/cost.hpp"
#include "chebwave/particle/flux.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/particle/waveform.hpp"
#include "instances/ringdown.hpp"

namespace chebwave {

extern template detail::SourcePointer<double> detail::evolving_source(detail::Trajectory<double>);
extern template detail::SourcePointer<double> detail::steady_source(const Geodesic&);
extern template detail::SourcePointer<DoubleDouble> detail::steady_source(const Geodesic&);

extern template Force<RegularizationParameters<>> detail::regularization(
    const Position<detail::PathSeries<double>>&, int, bool);

extern template Force<RegularizationParameters<DoubleDouble>> detail::regularization(
    const Position<detail::PathSeries<DoubleDouble>>&, int, bool);

extern template SelfForce<> self_force<Automatic>(const Geodesic&, const SelfForceOptions&);
extern template Flux<> flux<Automatic>(const Geodesic&, const FluxOptions&);
extern template Waveform waveform<Automatic>(const Geodesic&, const Mode&, const WaveformOptions&);
extern template Waveform waveform<Automatic>(const Geodesic&, const Observer&,
                                             const WaveformOptions&);

}  // namespace chebwave
