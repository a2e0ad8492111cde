// The quasinormal modes.
#include "chebwave/schwarzschild/ringdown.hpp"

namespace chebwave {

template Ringdown ringdown<Quad>(const RingdownOptions&);

}  // namespace chebwave
