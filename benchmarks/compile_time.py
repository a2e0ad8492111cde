"""Compiles a program that only calls self_force: from the headers, and with chebwave::compiled.

./dev bench compile_time

Release 1.0.0 is compiled beside them as the yardstick. The targets are 35 s and 1 GB from the headers
and 5 s with chebwave::compiled, where the release takes 58 s and 1.3 GB. The status is 1 if one of
these ratios is missed.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from _jobs import ROOT, release_source

PROGRAM = """
#include <chebwave/particle/self_force.hpp>
int main() { return chebwave::self_force(chebwave::Geodesic{.p = 10.0}).converged ? 0 : 1; }
"""


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def compile_once(include: Path, *options: str) -> Cost:
    eigen = subprocess.check_output(["pkg-config", "--cflags", "eigen3"], text=True).split()
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "main.cpp").write_text(PROGRAM)
        compiler = subprocess.Popen(
            [os.environ.get("CXX", "c++"), "-std=c++20", "-O3", "-march=native", "-fopenmp", *eigen,
             *options, "-I", str(include), "-c", f"{scratch}/main.cpp", "-o", f"{scratch}/main.o"])
        _, status, usage = os.wait4(compiler.pid, 0)
    if status != 0:
        sys.exit("the program did not compile")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**20)


def main(build: Path) -> bool:
    ways = {"release 1.0.0": (release_source(build) / "include", (), Cost(58, 1.3)),
            "headers": (ROOT / "include", (), Cost(35, 1)),
            "chebwave::compiled": (ROOT / "include", ("-DCHEBWAVE_COMPILED",), Cost(5, 1))}
    rounds = [[compile_once(include, *options) for include, options, _ in ways.values()]
              for _ in range(2)]
    costs = [min(runs) for runs in zip(*rounds, strict=True)]
    yardstick, nominal = costs[0], ways["release 1.0.0"][2]

    met = True
    print(f"{'':20}{'seconds':>9}{'ratio':>7}{'wanted':>8}{'GB':>8}{'ratio':>7}{'wanted':>8}")
    for (name, (_, _, target)), cost in zip(ways.items(), costs, strict=True):
        line = f"{name:20}"
        for now, before, wanted, was in zip(cost, yardstick, target, nominal, strict=True):
            line += f"{now:8.2f} {now / before:7.3f}{wanted / was:8.3f}"
            met &= now / before <= wanted / was
        print(line)
    return met


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1])) else 1)
