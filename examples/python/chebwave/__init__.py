"""Self-forces, fluxes and waves of a particle near a black hole.

>>> import chebwave as cw
>>> force = cw.self_force(p=7, e=0.3, points=64, tolerance=1e-8)
>>> force.r, force.F_r, force.F_r_error

Units are G = c = M = q = μ = 1. Arguments and results have the names of the chebwave command's
flags and columns. Every function takes keywords only, and these are common to most:

radius, or p and e
    The orbit r = p/(1 + e cos χ). e is 0 by default.
a, x
    The spin of the hole, and the cosine of the inclination; x = -1 is retrograde.
v and b, or energy and angular_momentum
    An unbound orbit, without spin.
tolerance
    The relative error allowed; by default one that the method reaches. If it is not reached, the
    best result comes with a ToleranceWarning, and its `converged` is False.
lmax
    Fixes the last l, which the tolerance otherwise does.
modes
    True adds the table `modes`.
threads
    By default every core, or OMP_NUM_THREADS. The digits do not depend on it.
progress
    True for a bar on stderr, or a function of (done, planned), which any thread may call.

The numbers of an orbit may be arrays. They broadcast, and their shape leads that of each result.
Bad input raises ValueError, and a run that fails raises RuntimeError.
"""

from . import _processor

_processor.require_instructions()

from ._commands import (
    encounter,
    flux,
    harmonic,
    inspiral,
    orbit,
    ringdown,
    self_force,
    waveform,
)
from ._core import version as __version__
from ._parts import radial_teukolsky, separatrix, spheroidal_harmonic, trajectory
from ._result import Result, Table
from ._results import (
    Encounter,
    Flux,
    Harmonic,
    Inspiral,
    Orbit,
    RadialTeukolsky,
    Ringdown,
    SelfForce,
    SpheroidalHarmonic,
    Trajectory,
    Waveform,
)
from ._solve import ToleranceWarning

__all__ = [
    "Encounter",
    "Flux",
    "Harmonic",
    "Inspiral",
    "Orbit",
    "RadialTeukolsky",
    "Result",
    "Ringdown",
    "SelfForce",
    "SpheroidalHarmonic",
    "Table",
    "ToleranceWarning",
    "Trajectory",
    "Waveform",
    "__version__",
    "encounter",
    "flux",
    "harmonic",
    "inspiral",
    "orbit",
    "radial_teukolsky",
    "ringdown",
    "self_force",
    "separatrix",
    "spheroidal_harmonic",
    "trajectory",
    "waveform",
]
