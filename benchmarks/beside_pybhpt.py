"""Times fluxes beside pybhpt, which is given every advantage.

PYTHON=/a/python/with/pybhpt ./dev bench beside_pybhpt [kerr]

pybhpt solves one harmonic at a call, and leaves the sum to its user. Here it is told the answer:
it solves the fewest harmonics that can meet the tolerance, with no search for them and no estimate
of the error, at the least sampling and with the fastest settings that do. chebwave has no help.
"""

import importlib.metadata
import json
import subprocess
import sys
import time
import warnings
from pathlib import Path

from _jobs import Job
from pybhpt.flux import FluxMode
from pybhpt.geo import KerrGeodesic
from pybhpt.teuk import TeukolskyMode

JOBS = (
    Job("gravity", (10, 0), 1e-8),
    Job("gravity", (12, 0.1), 1e-8),
    Job("scalar", (7, 0.3), 1e-7),
    Job("gravity", (10, 0.5), 1e-7, lmax=13),
    Job("gravity", (8.75455, 0.764124), 1e-6, lmax=10),
    Job("gravity", (6, 0.5), 1e-7, lmax=13, kerr=(0.9, 1)),
    Job("gravity", (6, 0.3), 1e-7, lmax=6, kerr=(0.9, 0.5)),
)

# Its radial method, and the tolerance at which it stops adding samples to one integral.
SETTINGS = (("TEUK", 1e-2), ("AUTO", 1e-2), ("AUTO", 1e-5))

Index = tuple[int, int, int, int]


def fewest_harmonics(job: Job, build: Path) -> tuple[list[Index], float]:
    """Those with ω > 0 that leave out nine tenths of the error allowed, and the true total."""
    p, e = job.orbits
    a, x = job.kerr or (0, 1)
    words = [build / "chebwave", "flux", "--p", p, "--e", e, "--field", job.kind, "--harmonics",
             "--a", a, "--x", x, "--tolerance", job.tolerance / 100, "--format", "json"]
    words += ["--lmax", job.lmax] if job.lmax >= 0 else []
    result = json.loads(subprocess.check_output([str(word) for word in words]))
    total = result["flux"]["energy_infinity"] + result["flux"]["energy_horizon"]
    shares = sorted((2 * abs(h["flux"]["energy_infinity"] + h["flux"]["energy_horizon"]) / total,
                     (h["l"], h["m"], h["k"], h["n"]))
                    for h in result["harmonics"] if h["omega"] > 0)
    left_out = 0.0
    kept = []
    for share, index in shares:
        left_out += share
        if left_out > 0.9 * job.tolerance:
            kept.append(index)
    return kept, total


def pybhpt_sum(job: Job, harmonics: list[Index], samples: int, method: str = "AUTO",
               integral_tolerance: float = 1e-12) -> tuple[float, float]:
    """The energy flux through both ends, and the seconds that it took."""
    a, x = job.kerr or (0, 1)
    start = time.perf_counter()
    geodesic = KerrGeodesic(a, *job.orbits, x, samples)
    total = 0.0
    for degree, m, k, n in harmonics:
        mode = TeukolskyMode(0 if job.kind == "scalar" else -2, degree, m, k, n, geodesic)
        mode.solve(geodesic, method=method, nsamples=samples, tol=integral_tolerance)
        total += 2 * sum(FluxMode(geodesic, mode).energy.values())
    return total, time.perf_counter() - start


def main(build: Path, only: str) -> None:
    warnings.simplefilter("ignore")  # It warns of every integral that is sampled so thinly.
    print(f"pybhpt {importlib.metadata.version('pybhpt')}")
    print(f"{'job':62}{'harmonics':>10}{'samples':>8}{'pybhpt':>9}{'chebwave':>10}{'ratio':>7}")
    for job in (job for job in JOBS if only != "kerr" or job.kerr):
        harmonics, truth = fewest_harmonics(job, build)
        # The sampling is judged on the harmonics that need the most, and then on all.
        hardest = sorted(harmonics, key=lambda index: -abs(index[3]))[:20]
        for samples in (2**k for k in range(2, 14)):
            coarse, fine = (pybhpt_sum(job, hardest, k * samples)[0] for k in (1, 2))
            if abs(coarse - fine) > job.tolerance * truth:
                continue
            total, seconds = pybhpt_sum(job, harmonics, samples)
            if abs(total / truth - 1) <= job.tolerance:
                break
        else:
            print(f"{job!s:62} pybhpt did not reach the tolerance")
            continue
        for setting in SETTINGS * (1 if seconds > 0.5 else 3):
            total, again = pybhpt_sum(job, harmonics, samples, *setting)
            if abs(total / truth - 1) <= job.tolerance:
                seconds = min(seconds, again)
        ours = job.time(build).seconds
        print(f"{job!s:62}{len(harmonics):10}{samples:8}{seconds:9.3f}{ours:10.4f}"
              f"{seconds / ours:7.0f}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), "".join(sys.argv[2:]))
