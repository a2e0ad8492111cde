"""The comparisons of peers.py, on one thread.

A peer gets several ways of doing each job. Its time is that of the quickest whose values are as
close to chebwave's as the job asks, so it is told the answer, and estimates no errors.
"""

import importlib.metadata
import itertools
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import kerrgeopy
import numpy as np
from pybhpt import geo, radial, swsh
from pybhpt.flux import FluxMode
from pybhpt.teuk import TeukolskyMode
from qnm.spinsequence import KerrSpinSeq

import chebwave as cw

Work = Callable[[], Any]
Orbit = dict[str, Any]

GENERIC: Orbit = {"a": 0.9, "p": 6.0, "e": 0.3, "x": 0.5}
# pybhpt's radial method, and the tolerance at which it stops adding samples to one integral.
SETTINGS = (("AUTO", 1e-12), ("AUTO", 1e-5), ("AUTO", 1e-2), ("TEUK", 1e-12), ("TEUK", 1e-2))


class Job(NamedTuple):
    name: str
    peer: str
    closeness: float
    ours: Work
    ways: Iterable[Work]
    truth: Any = None  # from a tighter run, if `ours` has a tolerance
    by_largest: bool = False  # whether differences are relative to the largest along the last axis


def timed(work: Work) -> tuple[Any, float]:
    """The result, and the best time of several runs."""
    times: list[float] = []
    while len(times) < 2 or (sum(times) < 1 and len(times) < 200):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return result, min(times)


def difference(job: Job, values: Any, truth: Any) -> float:
    size = np.abs(truth).max(axis=-1, keepdims=True) if job.by_largest else np.abs(truth)
    return float(np.nan_to_num(np.max(np.abs(np.subtract(values, truth)) / size), nan=np.inf))


def solved(orbit: Orbit, spin: int, indices: Any, samples: int, method: str, tol: float) -> Any:
    geodesic = geo.KerrGeodesic(orbit["a"], orbit["p"], orbit["e"], orbit["x"], samples)
    for l, m, k, n in indices:
        mode = TeukolskyMode(spin, l, m, k, n, geodesic)
        mode.solve(geodesic, method=method, nsamples=samples, tol=tol)
        yield geodesic, mode


def least_sampling(work: Callable[..., Any], is_close: Callable[[Any], bool]) -> Iterator[Work]:
    """Every setting, at the fewest samples that do, and at twice as many."""
    samples = next((2**k for k in range(2, 13) if is_close(work(2**k, *SETTINGS[0]))), 4096)
    for count, setting in itertools.product((samples, 2 * samples), SETTINGS):
        yield partial(work, count, *setting)


def flux_job(field: str, p: float, e: float, tolerance: float, lmax: int | None = None,
             a: float = 0, x: float = 1) -> Job:
    """pybhpt solves only those harmonics with ω > 0 that the tolerance cannot do without."""
    orbit: Orbit = {"a": a, "p": p, "e": e, "x": x}
    options: dict[str, Any] = {"field": field, "lmax": lmax, **orbit}
    tight = cw.flux(tolerance=tolerance / 100, harmonics=True, **options)
    truth = tight.energy_infinity + tight.energy_horizon
    found = tight.harmonics
    shares = 2 * np.abs(found.energy_infinity + found.energy_horizon) * (found.omega > 0) / truth
    order = np.argsort(shares)
    kept = order[np.cumsum(shares[order]) > 0.9 * tolerance]
    indices = np.array([found.l, found.m, found.k, found.n]).T[kept].tolist()

    def ours() -> Any:
        flux = cw.flux(tolerance=tolerance, **options)
        return flux.energy_infinity + flux.energy_horizon

    def theirs(*settings: Any) -> Any:
        modes = solved(orbit, 0 if field == "scalar" else -2, indices, *settings)
        return sum(2 * sum(FluxMode(*both).energy.values()) for both in modes)

    name = f"{field} flux of {a, p, e, x}" + (f", l <= {lmax}" if lmax else "")
    ways = least_sampling(theirs, lambda total: abs(total / truth - 1) <= tolerance)
    return Job(name, "pybhpt", tolerance, ours, ways, truth)


def amplitude_job(field: str, orbit: Orbit, polar: range) -> Job:
    """Each complex amplitude, relative to itself."""
    tolerance = 1e-8
    indices = [(l, m, k, n) for l in (2, 3, 4) for m in (l - 2, l) for k in polar
               for n in range(1, 6)]
    l, m, k, n = np.array(indices).T

    def ours(tolerance: float = tolerance) -> Any:
        options: dict[str, Any] = {"field": field, "tolerance": tolerance, **orbit}
        one = cw.harmonic(l=l, m=m, k=k, n=n, **options)
        return np.array([one.amplitude_infinity, one.amplitude_horizon]).T

    def theirs(*settings: Any) -> Any:
        modes = solved(orbit, 0 if field == "scalar" else -2, indices, *settings)
        return [(mode.amplitude("Up"), mode.amplitude("In")) for _, mode in modes]

    truth = ours(1e-13)
    ways = least_sampling(theirs, lambda values: np.abs(values / truth - 1).max() <= tolerance)
    name = f"{len(indices)} pairs of {field} amplitudes of {tuple(orbit.values())}"
    return Job(name, "pybhpt", tolerance, ours, ways, truth)


def function_jobs() -> Iterator[Job]:
    radii = np.linspace(3, 30, 100)
    angles = np.linspace(0.01, 3.13, 100)

    def our_radial() -> Any:
        both = cw.radial_teukolsky(a=0.9, spin=-2, l=3, m=2, omega=0.3, r=radii)
        return both.R_in, both.R_up

    def their_radial(method: str, tolerance: float | None) -> Any:
        both = radial.RadialTeukolsky(-2, 3, 2, 0.9, 0.3, radii)
        both.solve(method, rtol=tolerance)
        return both("In"), both("Up")

    settings = itertools.product(("AUTO", "HBL", "TEUK", "GSN"), (None, 1e-13, 1e-12, 1e-11, 1e-10))
    ways = [partial(their_radial, *setting) for setting in settings]
    yield Job("R_in and R_up at 100 radii", "pybhpt", 1e-10, our_radial, ways)
    yield Job(
        "a spheroidal harmonic at 100 angles", "pybhpt", 1e-10,
        lambda: cw.spheroidal_harmonic(spin=-2, l=3, m=2, c=0.8, theta=angles).S,
        [lambda: swsh.SpinWeightedHarmonic(-2, 3, 2, 0.8, angles).solutions,
         lambda: swsh.SpinWeightedSpheroidalHarmonic(-2, 3, 2, 0.8)(angles)],
        by_largest=True)


def geodesic_jobs() -> Iterator[Job]:
    """The peers are spared the separatrix, which `orbit` finds too, and nearly polar orbits."""
    a, p, e, x = np.random.default_rng(1).uniform((0.1, 12, 0, 0.05), (0.99, 20, 0.8, 1), (200, 4)).T
    x[::2] *= -1
    orbits = np.array([a, p, e, x]).T.tolist()

    def ours() -> Any:
        one = cw.orbit(a=a, p=p, e=e, x=x)
        return np.array([one.energy, one.angular_momentum, one.carter, one.omega_r,
                         one.omega_theta, one.omega_phi]).T

    def by(constants: Callable[..., Any], frequencies: Callable[..., Any]) -> list[Work]:
        return [lambda: [(*constants(*one), *frequencies(*one)) for one in orbits]]

    name = "constants and frequencies of 200 orbits"
    yield Job(name, "kerrgeopy", 1e-10, ours,
              by(kerrgeopy.constants_of_motion, kerrgeopy.fundamental_frequencies))
    yield Job(name, "pybhpt", 1e-10, ours,
              by(geo.kerr_orbital_constants, geo.kerr_fundamental_frequencies))
    yield Job("their separatrices", "kerrgeopy", 1e-10, lambda: cw.separatrix(a=a, e=e, x=x),
              [lambda: [kerrgeopy.separatrix(one[0], *one[2:]) for one in orbits]])

    def path(**times: Any) -> Any:
        events = cw.trajectory(**GENERIC, **times)
        return events.t, events.r, events.theta, events.phi

    def sampled(samples: int) -> Any:
        return geo.KerrGeodesic(*GENERIC.values(), samples)

    mino = np.linspace(0, 100, 10000)
    yield Job("a geodesic at 10,000 Mino times", "kerrgeopy", 1e-10, lambda: path(mino_time=mino),
              [lambda: [f(mino) for f in kerrgeopy.StableOrbit(*GENERIC.values()).trajectory()]],
              by_largest=True)
    yield Job("a geodesic at 10,000 times t", "pybhpt", 1e-10, lambda: path(t=40 * mino)[1:],
              [partial(lambda k: sampled(2**k).position_of_t(40 * mino), k) for k in range(3, 9)],
              by_largest=True)


def ringdown_jobs() -> Iterator[Job]:
    """qnm's compilation is not timed, and it has its own table of the modes without spin."""
    settings = list(itertools.product((8, 12), (0.2, 0.05, 0.01), (1e-6, 1e-9), (100, 300)))

    def followed(n: int, spin: float, l_max: int, step: float, tol: float, depth: int) -> Any:
        sequence = KerrSpinSeq(s=-2, l=2, m=2, n=n, a_max=spin, l_max=l_max, delta_a=step,
                               delta_a_min=step, delta_a_max=step, tol=tol, cf_tol=tol / 100,
                               Nr=depth)
        sequence.do_find_sequence()
        return sequence

    def overtones(*setting: Any) -> Any:
        return [followed(n, 0.7, *setting).omega[-1] for n in range(8)]

    yield Job("eight overtones at a = 0.7", "qnm", 1e-8,
              lambda: cw.ringdown(a=0.7, m=2, overtones=7).frequency,
              [partial(overtones, *setting) for setting in settings])

    spins = np.linspace(0.003, 0.95, 100)
    tables = [followed(0, 0.99, l_max, 0.002, 1e-9, 100) for l_max in (8, 12)]
    ways: list[Work] = [
        partial(lambda table, only: [table(a, interp_only=only)[0] for a in spins], *both)
        for both in itertools.product(tables, (True, False))
    ]
    yield Job("the fundamental at 100 spins, with qnm's table made beforehand", "qnm", 1e-8,
              lambda: cw.ringdown(a=spins, m=2).frequency[:, 0], ways)


def jobs() -> Iterator[Job]:
    yield flux_job("gravity", 10, 0, 1e-8)
    yield flux_job("scalar", 7, 0.3, 1e-7)
    yield flux_job("gravity", 10, 0.5, 1e-7, 13)
    yield flux_job("gravity", 8.75455, 0.764124, 1e-6, 10)
    yield flux_job("gravity", 6, 0.5, 1e-7, 13, a=0.9)
    yield flux_job("gravity", 6, 0.3, 1e-7, 6, a=0.9, x=0.5)
    yield amplitude_job("gravity", {"a": 0, "p": 10, "e": 0.5, "x": 1}, range(1))
    yield amplitude_job("gravity", GENERIC, range(-1, 2))
    yield amplitude_job("scalar", GENERIC, range(0, 3, 2))
    yield from function_jobs()
    yield from geodesic_jobs()
    yield from ringdown_jobs()


def compare(job: Job) -> bool:
    """Prints a row, and returns whether the values agree."""
    values, _ = timed(job.ours)
    truth = values if job.truth is None else job.truth
    trials = []
    for way in job.ways:
        start = time.perf_counter()
        try:
            off = difference(job, way(), truth)
        except Exception:  # A setting that fails is no worse than one that is wrong.
            continue
        trials.append((max(off, job.closeness), time.perf_counter() - start, off, way))
    if not trials:
        print(f"{job.name:64}{job.peer:10} failed in every way")
        return False
    trials.sort(key=lambda trial: trial[:2])
    theirs = min(timed(trial[3])[1] for trial in trials[:3] if trial[0] == trials[0][0])
    ours = timed(job.ours)[1]
    closest = min(trial[2] for trial in trials)
    print(f"{job.name:64}{job.peer:10}{job.closeness:8.0e}{closest:9.0e}{1e3 * theirs:10.3g}"
          f"{1e3 * ours:10.3g}{theirs / ours:8.3g}", flush=True)
    return max(closest, difference(job, values, truth)) <= job.closeness


def main(words: list[str]) -> bool:
    warnings.simplefilter("ignore")  # pybhpt warns of every integral that is sampled so thinly.
    names = ("chebwave", "pybhpt", "qnm", "kerrgeopy")
    print(", ".join(f"{name} {importlib.metadata.version(name)}" for name in names))
    print(f"{'job':64}{'peer':10}{'asked':>8}{'agree to':>9}{'peer, ms':>10}{'ours, ms':>10}"
          f"{'ratio':>8}")
    return all([compare(job) for job in jobs() if all(word in job.name for word in words)])


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1:]) else 1)
