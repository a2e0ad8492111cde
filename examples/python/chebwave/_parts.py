"""Geodesics, spheroidal harmonics and radial solutions, for calculations of your own."""

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Given, Progress, any_orbit, broadcast, is_unbound, reals, refuse
from ._results import Each, Orbit, RadialTeukolsky, SpheroidalHarmonic, Trajectory
from ._solve import solve


def separatrix(
    *, a: ArrayLike = 0, e: ArrayLike = 0, x: ArrayLike = 1, threads: int | None = None
) -> Each:
    """The least p of a stable orbit, to the last digit. a, e and x broadcast.

    >>> separatrix(a=0.9, e=np.linspace(0, 0.9), x=0.5)
    """
    return solve(Orbit, "separatrix", {"a": a, "e": e, "x": x}, {"threads": threads}).separatrix


def trajectory(
    *,
    radius: Given = None,
    p: Given = None,
    e: Given = None,
    a: ArrayLike = 0,
    x: ArrayLike = 1,
    v: Given = None,
    b: Given = None,
    energy: Given = None,
    angular_momentum: Given = None,
    t: Given = None,
    mino_time: Given = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Trajectory:
    """Where a geodesic is at the times `t`, or a bound one at these Mino times.

    >>> trajectory(a=0.9, p=6, e=0.3, x=0.5, t=np.linspace(0, 1000, 500)).r

    At t = φ = 0 it is at periapsis and furthest north; a plunge is at r = 3. The shape of the times
    follows that of the orbits. See help(chebwave) for the other arguments.
    """
    numbers = any_orbit((radius, p, e), (v, b, energy, angular_momentum), a, x)
    if is_unbound(numbers):
        refuse("is for a bound orbit; give t", {"mino_time": mino_time})
    if (t is None) == (mino_time is None):
        raise ValueError("give either t or mino_time")
    name = "mino_time" if t is None else "t"
    times = reals(name, mino_time if t is None else t)
    options = {name: np.ravel(times), "threads": threads}
    return solve(Trajectory, "trajectory", numbers, options, progress, times.shape)


def spheroidal_harmonic(
    *,
    spin: ArrayLike,
    l: ArrayLike,
    m: ArrayLike,
    c: ArrayLike,
    theta: Given = None,
    phi: ArrayLike = 0,
    threads: int | None = None,
    progress: Progress = None,
) -> SpheroidalHarmonic:
    """ₛS_lm(θ, φ) for the real c = aω, with |S|² integrating to 1 over the sphere.

    >>> spheroidal_harmonic(spin=-2, l=2, m=2, c=0.5, theta=np.linspace(0, np.pi)).S

    `spin` is the spin weight, -2 to 2. It broadcasts with l, m and c, and then follows the shape of
    theta and phi. Without `theta` there are only the eigenvalue and the coefficients. At c = 0 the
    eigenvalue is (l - s)(l + s + 1).
    """
    options: dict[str, object] = {"threads": threads}
    shape: tuple[int, ...] = ()
    if theta is not None:
        angles, shape = broadcast({"theta": theta, "phi": phi})
        options["theta"], options["phi"] = np.frombuffer(angles).reshape(-1, 2).T.copy()
    numbers = {"spin": spin, "l": l, "m": m, "c": c}
    return solve(SpheroidalHarmonic, "spheroidal_harmonic", numbers, options, progress, shape)


def radial_teukolsky(
    *,
    a: ArrayLike = 0,
    spin: ArrayLike,
    l: ArrayLike,
    m: ArrayLike,
    omega: ArrayLike,
    r: ArrayLike,
    threads: int | None = None,
    progress: Progress = None,
) -> RadialTeukolsky:
    """The two solutions of Teukolsky's radial equation, at the radii r.

    >>> radial_teukolsky(a=0.9, spin=-2, l=2, m=2, omega=0.3, r=np.linspace(3, 20)).R_in

    R_in tends to Δ^-s exp(-i(ω - mΩ_H) r*) at the horizon, and R_up to r^(-1-2s) exp(iωr*) far
    away, or to r^(-l-s-1) if ω = 0. `spin` is the spin weight s, -2 to 2. It broadcasts with a, l, m
    and omega, and then follows the shape of r.
    """
    radii = reals("r", r)
    numbers = {"a": a, "spin": spin, "l": l, "m": m, "omega": omega}
    options = {"r": np.ravel(radii), "threads": threads}
    return solve(RadialTeukolsky, "radial_teukolsky", numbers, options, progress, radii.shape)
