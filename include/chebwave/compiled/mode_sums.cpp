// The sums over l of a geodesic.
#include "chebwave/particle/flux.hpp"
#include "chebwave/particle/self_force.hpp"
#include "chebwave/particle/waveform.hpp"

namespace chebwave {

template SelfForce<> detail::self_force_of<Automatic>(
    const Geodesic&, const SelfForceOptions&,
    detail::SourceMaker<double, detail::ForceJob, Geodesic>);
template Flux<> detail::flux_of<Automatic>(const Geodesic&, const FluxOptions&,
                                           detail::SourceMaker<double, detail::FluxJob, Geodesic>);
template Waveform detail::waveform_of<Automatic>(const Geodesic&, const detail::WaveTarget&,
                                                 const WaveformOptions&);

}  // namespace chebwave
