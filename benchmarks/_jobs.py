"""Runs job.cpp, as today's code or the release compiled it."""

import json
import subprocess
from pathlib import Path
from typing import NamedTuple

RELEASE = "c7d9a73"
ROOT = Path(__file__).resolve().parent.parent


def release_source(build: Path) -> Path:
    """Unpacks release 1.0.0 from the history of this repository, once."""
    source = build / f"release-{RELEASE}"
    if not (source / "dev").exists():
        source.mkdir(exist_ok=True)
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
    return source


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    converged: bool


class Job(NamedTuple):
    kind: str
    orbits: tuple[float, ...]  # p, e, p, e …
    tolerance: float
    lmax: int = -1
    points: int = 8
    threads: int = 1
    kerr: tuple[float, ...] = ()  # a and x

    def __str__(self) -> str:
        orbits = self.orbits if len(self.orbits) == 2 else f"{len(self.orbits) // 2} orbits"
        kerr = f" a, x = {self.kerr}" if self.kerr else ""
        return f"{self.kind}{kerr} {orbits} to {self.tolerance:g}" + (
            f", l <= {self.lmax}" if self.lmax >= 0 else "")

    def time(self, build: Path) -> Timing:
        name = ",".join(str(word) for word in (self.kind, *self.kerr))
        words = (build / "benchmarks" / "benchmark_job", name, self.tolerance, self.lmax,
                 self.points, self.threads, *self.orbits)
        return Timing(**json.loads(subprocess.check_output([str(word) for word in words])))
