"""Times today's code beside release 1.0.0, and how it scales with points and threads.

./dev bench release [ORBITS.csv]

The table, with columns p and e, is timed too. The release is taken from the history of this
repository, and built once. The status is 1 if a job misses its tolerance or its speed-up.
"""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

from _jobs import ROOT, Job, release_source

# Each with the speed-up that it should have.
COMPARED = (
    (Job("gravity", (10, 0.5), 1e-7, lmax=13), 150),
    (Job("gravity", (8.75455, 0.764124), 1e-6, lmax=10), 80),
    (Job("wave", (10, 0.5), 1e-6), 200),
    (Job("force", (7, 0.3), 1e-7), 200),
    (Job("force", (10, 0), 1e-9), 6),
    (Job("force", (10, 0), 1e-13), 5),
)
# The release takes many minutes over these, or cannot do them.
ALONE = (Job("force", (8, 0.7), 1e-9), Job("force", (10, 0.9), 1e-7), Job("force", (300, 0.1), 1e-8))


def build_release(build: Path) -> Path:
    source = release_source(build)
    shutil.copy2(ROOT / "benchmarks" / "job.cpp", source / "benchmarks")
    subprocess.run([source / "dev", "build", "benchmark_job"], check=True,
                   env={**os.environ, "CHEBWAVE_BUILD_DIR": str(source / "build")})
    return source / "build"


def main(build: Path, tables: list[str]) -> bool:
    alone = list(ALONE)
    for name in tables:
        with open(name, encoding="utf-8-sig", newline="") as table:
            orbits = tuple(float(row[key]) for row in csv.DictReader(table) for key in "pe")
        alone.append(Job("gravity", orbits, 1e-8))
    release = build_release(build)

    met = True
    print(f"{'job':52}{'seconds':>10}{'MB':>7}{'release':>10}{'speed-up':>10}{'wanted':>8}")
    for job, wanted in (*COMPARED, *((job, 0) for job in alone)):
        now = job.time(build)
        line = f"{job!s:52}{now.seconds:10.4f}{now.megabytes:7.0f}"
        if wanted:
            before = job.time(release).seconds
            line += f"{before:10.3f}{before / now.seconds:10.1f}{wanted:8}"
            met &= before >= wanted * now.seconds
        met &= now.converged
        print(line + ("" if now.converged else "  not converged"), flush=True)

    force = Job("force", (7, 0.3), 1e-7)
    for points in (10, 100, 1000, 10000):
        now = force._replace(points=points).time(build)
        print(f"{f'{force}, {points} points':52}{now.seconds:10.4f}{now.megabytes:7.0f}", flush=True)
    for job in (force, Job("force", (8, 0.7), 1e-7), Job("gravity", (8, 0.7), 1e-8)):
        gain = job.time(build).seconds / job._replace(threads=2).time(build).seconds
        print(f"{job!s:52}two threads are {gain:.2f} times as fast", flush=True)
    return met


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1]), sys.argv[2:]) else 1)
