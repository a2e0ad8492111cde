"""Measures what the Python module adds to a call, how it uses threads, and how soon Ctrl-C acts.

./dev bench python_module

The status is 1 if a call costs 50 µs more than in C++, or Ctrl-C takes a second.
"""

import importlib
import os
import signal
import sys
import threading
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from _jobs import Job

MOST_OVERHEAD = 50e-6
MOST_DELAY = 1.0

# Brief, so that the noise of the work does not hide the rest.
BRIEF = (
    Job("scalar", (10, 0), 1e-8, lmax=1),
    Job("gravity", (10, 0), 1e-8),
    Job("gravity", (6, 0), 1e-8, lmax=2, kerr=(0.9, 1)),
    Job("force", (10, 0), 1e-2),
)
LONG: tuple[tuple[str, dict[str, Any]], ...] = (
    ("self_force", {"p": 10, "e": 0.95}),
    ("self_force", {"p": 400, "e": 0.9, "method": "evolve"}),
    ("self_force", {"radius": 6, "method": "paper", "degree": 200}),
    ("self_force", {"a": 0.9, "p": 6, "e": 0.3, "x": 0.5, "points": 600, "polar_points": 64}),
    ("flux", {"a": 0.9, "p": [6, 7, 8, 9], "e": 0.9, "x": 0.5, "field": "gravity"}),
    ("harmonic", {"p": 10, "e": 0.5, "l": 2, "m": 2, "n": 600}),
    ("waveform", {"p": 10, "e": 0.7, "theta": 1, "phi": 0, "samples": 5_000_000}),
    ("encounter", {"v": 0.5, "b": 10}),
    ("inspiral", {"a": 0.9, "p": 10, "e": 0.7, "x": 0.5, "mass_ratio": 1e-5}),
    ("inspiral", {"p": 10, "e": 0.3, "mass_ratio": 1e-3, "method": "self-consistent"}),
)


def best_seconds(call: Callable[[], Any]) -> float:
    """As job.cpp times it."""
    times: list[float] = []
    end = time.monotonic() + 1.5
    while time.monotonic() < end:
        times += timeit.repeat(call, number=1, repeat=3)
    return min(times)


def overhead(cw: Any, job: Job, build: Path) -> float:
    a, x = job.kerr or (0, 1)
    function = cw.self_force if job.kind == "force" else partial(cw.flux, field=job.kind)
    call = partial(function, a=a, p=job.orbits[0], e=job.orbits[1], x=x, tolerance=job.tolerance,
                   lmax=job.lmax if job.lmax >= 0 else None, threads=1)
    pairs = [(job.time(build).seconds, best_seconds(call)) for _ in range(6)]
    alone, wrapped = (min(pair[side] for pair in pairs) for side in (0, 1))
    print(f"{job!s:56}{1e6 * alone:9.0f}{1e6 * wrapped:9.0f}{1e6 * (wrapped - alone):9.0f}")
    return wrapped - alone


def delay(call: Callable[[], Any], after: float) -> float:
    start = time.monotonic()
    timer = threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        call()
    except KeyboardInterrupt:
        return time.monotonic() - start - after
    timer.cancel()
    raise RuntimeError("the call ended before it could be interrupted")


def main(build: Path) -> bool:
    sys.path.insert(0, str(build / "python"))
    cw = importlib.import_module("chebwave")
    print(f"{'microseconds of a call':56}{'C++':>9}{'Python':>9}{'more':>9}")
    most = max(overhead(cw, job, build) for job in BRIEF)

    orbits = partial(cw.flux, a=0.9, p=[6 + k / 33 for k in range(200)], e=0.3, field="gravity")
    one, two = (best_seconds(partial(orbits, threads=threads)) for threads in (1, 2))
    print(f"\n200 fluxes take {one:.2f} s on one thread, and two are {one / two:.2f} times as fast")

    print("\nthe longest wait after Ctrl-C, in seconds")
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    waits = []
    for name, options in LONG:
        call = partial(getattr(cw, name), threads=2, **options)
        waits.append(max(delay(call, after) for after in (0.05, 0.7, 2.0)))
        print(f"{waits[-1]:6.3f}  {name} {options}", flush=True)
    return most < MOST_OVERHEAD and max(waits) < MOST_DELAY


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1])) else 1)
