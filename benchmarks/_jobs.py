"""Runs job.cpp, as one build or another compiled it."""

import json
import subprocess
from pathlib import Path
from typing import NamedTuple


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

    def __str__(self) -> str:
        orbits = self.orbits if len(self.orbits) == 2 else f"{len(self.orbits) // 2} orbits"
        return f"{self.kind} {orbits} to {self.tolerance:g}" + (
            f", l <= {self.lmax}" if self.lmax >= 0 else "")

    def time(self, build: Path) -> Timing:
        words = (build / "benchmarks" / "benchmark_job", self.kind, self.tolerance, self.lmax,
                 self.points, self.threads, *self.orbits)
        return Timing(**json.loads(subprocess.check_output([str(word) for word in words])))
