"""A build for another processor gives an error, and does not kill the interpreter."""

import importlib.util
from pathlib import Path


def require_instructions(cpuinfo: Path = Path("/proc/cpuinfo")) -> None:
    """Compares the instructions that the build may use with those that Linux lists."""
    core = importlib.util.find_spec("chebwave._core")
    if core is None or core.origin is None:
        raise ImportError("these are chebwave's sources; install it with pip, which compiles it")
    needed = set(Path(core.origin).with_name("instructions.txt").read_text("ascii").split())
    try:
        with cpuinfo.open(encoding="ascii", errors="replace") as lines:
            flags = next((line.split() for line in lines if line.startswith("flags")), None)
    except OSError:
        return
    if flags and (lacking := needed.difference(flags)):
        raise ImportError(
            f"chebwave was built for a processor with {', '.join(sorted(lacking))}, which this "
            "one lacks. Install it again on this machine with pip's --no-cache-dir, or build it "
            "with -C cmake.define.CHEBWAVE_ARCH=avx2 or =portable."
        )
