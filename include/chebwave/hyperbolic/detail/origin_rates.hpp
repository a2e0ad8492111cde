/// \file
/// The rates at the centre of a sphere or cylinder.
#pragma once

#include "chebwave/hyperbolic/detail/nodes.hpp"

namespace chebwave::detail {

/// Writes the rates of the first node again, with the source of the polynomial through the other
/// nodes. For Φ/r, where Φ is a polynomial that vanishes there, this is l'Hôpital's rule.
template <class Equation, class Grid, class Scalar>
[[gnu::noinline]] void write_origin_rates(const Problem<Equation, Grid>& problem,
                                          const Nodes<Equation, Grid>& nodes,
                                          const RealOf<Scalar>& t, Eigen::Index batch,
                                          const Scalar* u, const Scalar* slopes,
                                          Eigen::Index slope_pitch, const Scalar* corrections,
                                          Scalar* rates) {
  using Traits = typename Nodes<Equation, Grid>::Traits;
  const auto fields = Traits::count(problem.equation);
  const auto patch = nodes.patch(problem.grid, 0);
  const Eigen::Index pitch = patch.size * batch;
  for (Eigen::Index k = 0; k < batch; ++k) {
    auto rate = gather(fields, corrections + k, batch);
    for (int i = patch.size - 1; i > 0; --i) {
      const RealOf<Scalar> weight = (i % 2 == 1 ? 1 : -1) * (i + 1 == patch.size ? 1 : 2);
      const auto source = Traits::source(problem.equation, patch.coefficients(i),
                                         gather(fields, u + i * batch + k, pitch), t);
      for (int f = 0; f < fields; ++f) rate.data()[f] += weight * source.data()[f];
    }
    const auto principal =
        nodes.principal(problem.equation, patch, 0, gather(fields, u + k, pitch));
    const auto slope = gather(fields, slopes + k, slope_pitch);
    for (int f = 0; f < fields; ++f)
      rates[f * pitch + k] = rate.data()[f] - patch.scale(0) * principal.times(f, slope);
  }
}

}  // namespace chebwave::detail
