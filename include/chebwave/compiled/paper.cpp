// The paper's method.
#include "chebwave/particle/paper_method.hpp"

namespace chebwave {

template SelfForce<double> paper_self_force<double>(double, const PaperOptions&);

}  // namespace chebwave
