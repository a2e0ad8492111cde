"""The subcommands of the chebwave command. The package's docstring has the common arguments."""

import os
from typing import Literal

from numpy.typing import ArrayLike

from ._arguments import (
    Field,
    Given,
    Progress,
    Worldline,
    any_orbit,
    bound_orbit,
    check_times,
    refuse,
    unbound_orbit,
)
from ._results import Encounter, Flux, Harmonic, Inspiral, Orbit, Ringdown, SelfForce, Waveform
from ._solve import solve


def self_force(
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
    worldline: Worldline | None = None,
    period: float | None = None,
    from_: float | None = None,
    until: float | None = None,
    points: int = 8,
    polar_points: int = 4,
    method: Literal["steady", "evolve", "paper"] | None = None,
    tolerance: float | None = None,
    lmax: int | None = None,
    modes: bool = False,
    threads: int | None = None,
    progress: Progress = None,
    degree: int | None = None,
    domains: int | None = None,
    derivative: Literal["fastest", "matrix", "fft"] | None = None,
    coupling: Literal["averaged", "penalty"] | None = None,
    filter_cutoff: int | None = None,
    filter_order: float | None = None,
    filter_strength: float | None = None,
    no_filter: bool = False,
    sudden_start: bool = False,
    no_tail_fit: bool = False,
    step: float | None = None,
) -> SelfForce:
    """The regular field and the self-force of a scalar charge, along any orbit.

    >>> self_force(radius=10, tolerance=1e-10).F_r
    >>> self_force(radius=[8, 10, 12]).F_r[:, 0]  # The last axis holds the points.
    >>> self_force(worldline=lambda t: (9 - np.cos(t / 20), t / 50), period=40 * np.pi)

    worldline
        In place of an orbit, a smooth function from t to (r, φ), written with NumPy's functions. It
        needs its `period`, or else `from_` and `until`, and must then hold at all earlier times.
    from_, until
        The first and last time of motion that does not repeat. By default they take in an encounter.
    points
        How many, at χ = 2πk/points or at equal steps of time. A circle has one.
    polar_points
        For each of those on a tilted orbit, how many at ψ = πj/polar_points.
    method
        "steady" sums harmonics, and is the default on a bound geodesic. "evolve" steps in time.
        "paper" is the scheme of Cañizares and Sopuerta, and takes the settings from `degree` on in
        place of a tolerance.

    See help(chebwave) for the other arguments.
    """
    numbers = any_orbit((radius, p, e), (v, b, energy, angular_momentum), a, x, worldline)
    times = {"from_": from_, "until": until}
    check_times(numbers, times, period)
    options = {
        "worldline": worldline,
        "period": period,
        "points": points,
        "polar_points": polar_points,
        "method": method,
        "tolerance": tolerance,
        "lmax": lmax,
        "modes": modes,
        "threads": threads,
        **times,
        "degree": degree,
        "domains": domains,
        "derivative": derivative,
        "coupling": coupling,
        "filter_cutoff": filter_cutoff,
        "filter_order": filter_order,
        "filter_strength": filter_strength,
        "no_filter": no_filter,
        "sudden_start": sudden_start,
        "no_tail_fit": no_tail_fit,
        "step": step,
    }
    return solve(SelfForce, "self_force", numbers, options, progress)


def flux(
    *,
    radius: Given = None,
    p: Given = None,
    e: Given = None,
    a: ArrayLike = 0,
    x: ArrayLike = 1,
    worldline: Worldline | None = None,
    period: float | None = None,
    field: Field = "scalar",
    method: Literal["steady", "evolve"] | None = None,
    tolerance: float | None = None,
    lmax: int | None = None,
    modes: bool = False,
    harmonics: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Flux:
    """The mean fluxes of a bound orbit, to infinity and into the horizon.

    >>> flux(a=0.9, p=np.linspace(6, 12, 200), e=0.3, field="gravity").energy_infinity

    worldline, period
        In place of an orbit, the periodic motion of a charge, as in self_force.
    lmax
        Asks for this partial sum, and the errors of it alone.
    harmonics
        Whether to list those that stand above their errors, with their amplitudes.

    See help(chebwave) for the other arguments.
    """
    if worldline is None:
        numbers = bound_orbit(radius, p, e, a, x)
    else:
        numbers = any_orbit((radius, p, e), (None,) * 4, a, x, worldline)
    if (worldline is None) != (period is None):
        raise ValueError("a flux takes worldline and period together, or neither")
    options = {
        "worldline": worldline,
        "period": period,
        "field": field,
        "method": method,
        "tolerance": tolerance,
        "lmax": lmax,
        "modes": modes,
        "harmonics": harmonics,
        "threads": threads,
    }
    return solve(Flux, "flux", numbers, options, progress)


def harmonic(
    *,
    radius: Given = None,
    p: Given = None,
    e: Given = None,
    a: ArrayLike = 0,
    x: ArrayLike = 1,
    l: ArrayLike,
    m: ArrayLike,
    k: ArrayLike = 0,
    n: ArrayLike = 0,
    field: Field = "scalar",
    tolerance: float | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Harmonic:
    """The amplitudes and fluxes at ω = mΩ_φ + kΩ_θ + nΩ_r, in the conventions of pybhpt.

    >>> harmonic(p=10, e=0.5, field="gravity", l=2, m=2, n=np.arange(-3, 20)).amplitude_infinity

    l, m, k and n broadcast with the orbit. The tolerance is relative to each harmonic itself,
    however faint. See help(chebwave) for the other arguments.
    """
    numbers = {**bound_orbit(radius, p, e, a, x), "l": l, "m": m, "k": k, "n": n}
    options = {"field": field, "tolerance": tolerance, "threads": threads}
    return solve(Harmonic, "harmonic", numbers, options, progress)


def orbit(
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
    threads: int | None = None,
    progress: Progress = None,
) -> Orbit:
    """The constants and frequencies of a geodesic, to the last digit or two.

    >>> orbit(a=0.9, p=6, e=0.3, x=0.5).omega_phi

    See help(chebwave) for the arguments.
    """
    numbers = any_orbit((radius, p, e), (v, b, energy, angular_momentum), a, x)
    return solve(Orbit, "orbit", numbers, {"threads": threads}, progress)


def waveform(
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
    worldline: Worldline | None = None,
    from_: float | None = None,
    until: float | None = None,
    l: int | None = None,
    m: int | None = None,
    theta: float | None = None,
    phi: float | None = None,
    field: Field | None = None,
    periods: float = 1,
    samples: int = 512,
    method: Literal["steady", "evolve"] | None = None,
    tolerance: float | None = None,
    lmax: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Waveform:
    """The wave at null infinity, at equal steps of the retarded time.

    >>> waveform(p=10, e=0.5, theta=1, phi=0).real

    theta, phi
        An observer's angles, in radians. `real` and `imag` are then r h₊ and r h×, or rΦ and 0.
    l, m
        In their place, one master function, without spin or tilt.
    field
        By default gravity, but on a worldline the scalar.
    periods
        Radial periods of a bound orbit, or turns of a circle. The end is left out.
    worldline, from_, until
        As in self_force, but the times are retarded.

    See help(chebwave) for the other arguments.
    """
    numbers = any_orbit((radius, p, e), (v, b, energy, angular_momentum), a, x, worldline)
    times = {"from_": from_, "until": until}
    check_times(numbers, times)
    options = {
        "worldline": worldline,
        "l": l,
        "m": m,
        "theta": theta,
        "phi": phi,
        "field": field,
        "periods": periods,
        "samples": samples,
        "method": method,
        "tolerance": tolerance,
        "lmax": lmax,
        "threads": threads,
        **times,
    }
    return solve(Waveform, "waveform", numbers, options, progress)


def encounter(
    *,
    v: Given = None,
    b: Given = None,
    energy: Given = None,
    angular_momentum: Given = None,
    field: Field = "scalar",
    no_angle: bool = False,
    tolerance: float | None = None,
    lmax: int | None = None,
    modes: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Encounter:
    """What a scattering or a plunge radiates in all, and the shifts of a charge's angle.

    >>> encounter(v=0.5, b=10, tolerance=1e-4).angle_conservative

    no_angle
        Leaves out the shifts, which is quicker.

    See help(chebwave) for the other arguments.
    """
    options = {
        "field": field,
        "no_angle": no_angle,
        "tolerance": tolerance,
        "lmax": lmax,
        "modes": modes,
        "threads": threads,
    }
    numbers = unbound_orbit(v, b, energy, angular_momentum)
    return solve(Encounter, "encounter", numbers, options, progress)


def inspiral(
    *,
    radius: Given = None,
    p: Given = None,
    e: Given = None,
    a: ArrayLike = 0,
    x: ArrayLike = 1,
    mass_ratio: float,
    method: Literal["adiabatic", "osculating", "self-consistent"] = "adiabatic",
    field: Field | None = None,
    until: float | None = None,
    until_p: float | None = None,
    samples: int = 101,
    checkpoint: str | os.PathLike[str] | None = None,
    theta: float | None = None,
    phi: float | None = None,
    dt: float | None = None,
    wave_tolerance: float | None = None,
    mass: float | None = None,
    distance: float | None = None,
    years: float | None = None,
    tolerance: float | None = None,
    lmax: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Inspiral:
    """An orbit that shrinks under its own field, and its wave.

    >>> run = inspiral(a=0.9, p=10, e=0.5, mass_ratio=1e-5, mass=1e6, distance=1, years=1,
    ...                dt=10, theta=1, phi=0)
    >>> run.p, run.waveform.real

    mass_ratio
        μ/M for gravity, or q²/μM for a charge.
    method, field
        "adiabatic" follows the mean fluxes, by default of gravity. Its phases leave out radians,
        which no error counts. The others are for a charge with a = 0 and x = 1.
    until, until_p
        The last time, in units of M, and the last p. By default it runs to its end.
    checkpoint
        A self-consistent run keeps its state in this file, and resumes from it.
    theta, phi
        Ask for the wave that this observer sees, at steps of `dt` and to `wave_tolerance`.
    mass
        Of the hole, in solar masses. `dt` and the wave's `t` are then in seconds, `years` can
        replace `until`, and a `distance` in Gpc makes the wave h₊ and h× themselves.

    See help(chebwave) for the other arguments.
    """
    wave = {"theta": theta, "phi": phi, "dt": dt, "wave_tolerance": wave_tolerance}
    physical = {"distance": distance, "years": years}
    if theta is None or phi is None:
        refuse("is for a wave, which needs theta and phi", {**wave, "distance": distance})
    if mass is None:
        refuse("needs mass too", physical)
    if until is not None:
        refuse("and until both give the last time; leave one of them out", {"years": years})
    options = {
        "mass_ratio": mass_ratio,
        "method": method,
        "field": field,
        "until": until,
        "until_p": until_p,
        "samples": samples,
        "checkpoint": None if checkpoint is None else os.fsencode(checkpoint),
        "mass": mass,
        "tolerance": tolerance,
        "lmax": lmax,
        "threads": threads,
        **wave,
        **physical,
    }
    return solve(Inspiral, "inspiral", bound_orbit(radius, p, e, a, x), options, progress)


def ringdown(
    *,
    a: ArrayLike = 0,
    spin: ArrayLike = 2,
    l: ArrayLike = 2,
    m: ArrayLike = 0,
    overtones: int = 0,
    tolerance: float | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Ringdown:
    """Quasinormal frequencies Mω, for the time dependence exp(-iωt).

    >>> ringdown(a=0.7, l=2, m=2, overtones=7).frequency

    spin
        Of the field: 0, 1 or 2. It broadcasts with a, l and m.
    overtones
        Asks for n = 0 … overtones, which is the last axis of the result.

    See help(chebwave) for the other arguments.
    """
    options = {"overtones": overtones, "tolerance": tolerance, "threads": threads}
    return solve(Ringdown, "ringdown", {"a": a, "spin": spin, "l": l, "m": m}, options, progress)
