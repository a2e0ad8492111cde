"""Times the solvers in Kerr on one core, beside a Schwarzschild flux as the yardstick.

./dev bench kerr

The targets are times on a core with AVX-512 that takes 4 ms for the yardstick. The status is 1 if a
job misses its tolerance or its ratio.
"""

import subprocess
import sys
import time
from pathlib import Path

from _jobs import Job

YARDSTICK = Job("gravity", (10, 0.5), 1e-7, lmax=13)
YARDSTICK_SECONDS = 0.004
TARGETS = (
    (Job("gravity", (6, 0.5), 1e-7, lmax=13, kerr=(0.9, 1)), 0.025),
    (Job("gravity", (6, 0.3), 1e-7, lmax=6, kerr=(0.9, 0.5)), 0.12),
    (Job("gravity", (6, 0.7), 1e-8, kerr=(0.9, 0.5)), 15),
    (Job("force", (6, 0.3), 1e-7, kerr=(0.9, 1)), 0.3),
    (Job("force", (6, 0.3), 1e-6, kerr=(0.9, 0.5)), 5),
)
RINGDOWN_SECONDS = 0.02


def command_seconds(build: Path, arguments: str) -> float:
    """The best of ten runs, with the start of the program."""
    times = []
    for _ in range(10):
        start = time.perf_counter()
        subprocess.run([build / "chebwave", *arguments.split()], check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return min(times)


def main(build: Path) -> bool:
    unit = YARDSTICK.time(build).seconds
    same = YARDSTICK._replace(kerr=(0, 1)).time(build).seconds
    print(f"{YARDSTICK}: {unit:.4f} s, and {same / unit:.2f} times that by the solver of Kerr")
    print(f"{'job':62}{'seconds':>9}{'MB':>6}{'ratio':>9}{'wanted':>9}")

    def report(name: str, seconds: float, megabytes: str, target: float) -> bool:
        wanted = target / YARDSTICK_SECONDS
        print(f"{name:62}{seconds:9.4f}{megabytes:>6}{seconds / unit:9.1f}{wanted:9.1f}", flush=True)
        return seconds / unit <= wanted

    met = True
    for job, target in TARGETS:
        timing = job.time(build)
        met &= report(str(job), timing.seconds, f"{timing.megabytes:.0f}", target) and timing.converged
    ringdown = command_seconds(build, "ringdown --a 0.9 --l 2 --m 2 --overtones 7")
    return report("eight overtones at a = 0.9", ringdown, "", RINGDOWN_SECONDS) and met


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1])) else 1)
