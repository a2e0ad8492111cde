// The quasinormal modes.
#include "chebwave/schwarzschild/ringdown.hpp"

namespace chebwave {

template Ringdown ringdown<DoubleDouble>(const RingdownOptions&);

}  // namespace chebwave
