/// \file
/// Everything that a solver for an equation of your own needs.
///
/// Left out, because they take long to compile or need another library: core/quad.hpp,
/// spectral/linear_ode.hpp, time/odeint.hpp, the solvers for eigenmodes and for steady and periodic
/// states, io/, schwarzschild/ and particle/.
#pragma once

#include "chebwave/core/version.hpp"
#include "chebwave/hyperbolic/boundary_value.hpp"
#include "chebwave/hyperbolic/diagnostics.hpp"
#include "chebwave/hyperbolic/first_order_system.hpp"
#include "chebwave/hyperbolic/resolution.hpp"
#include "chebwave/time/evolve.hpp"
#include "chebwave/time/solution.hpp"
