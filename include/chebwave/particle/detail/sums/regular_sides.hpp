/// \file
/// One l-mode of one component, less A and B.
#pragma once

#include "chebwave/particle/mode_sum_regularizer.hpp"

namespace chebwave::detail {

/// The two limits at the particle, which agree once the divergent part is gone.
template <class Real>
struct RegularSides {
  Real inside;
  Real outside;

  /// `mode` has the unregularised Forces `inside` and `outside`.
  template <class Sided>
  RegularSides(const ModeSumRegularizer<Real>& regularizer, int l, const Sided& mode,
               Real Force<Real>::*component)
      : inside(mode.inside.*component - regularizer.divergent(l, Side::inside)),
        outside(mode.outside.*component - regularizer.divergent(l, Side::outside)) {}

  [[nodiscard]] Real mean() const { return (inside + outside) / 2; }
  [[nodiscard]] Real gap() const { return outside - inside; }
};

}  // namespace chebwave::detail
