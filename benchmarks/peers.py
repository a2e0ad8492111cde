"""Compares values and times with pybhpt, qnm and KerrGeoPy, each tuned in its favour.

PYTHON=python3.12 ./dev bench peers [FOLDER]

It installs them from PyPI, and this checkout, into a virtual environment in FOLDER, which is in the
user's cache by default. The latest pybhpt needs Python 3.12. The status is 1 if any values disagree.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")


def install(folder: Path) -> Path:
    """Returns the Python of the environment."""
    python = folder / "bin" / "python"
    if not python.exists():
        venv.create(folder, with_pip=True)

    def pip(*words: str) -> None:
        print("pip install", *words, file=sys.stderr, flush=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *words], check=True)

    pip("pybhpt", "qnm", "kerrgeopy")
    if subprocess.run([python, "-c", "import pybhpt.geo"], check=False).returncode != 0:
        # Its wheel needs AVX-512. From source it needs GSL, and is made for this processor.
        pip("--force-reinstall", "--no-deps", "--no-binary=pybhpt", "pybhpt")
    pip("--force-reinstall", "--no-deps", f"-Cbuild-dir={folder / 'build'}", str(HERE.parent))
    return python


def main(folders: list[str]) -> int:
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    default = cache / f"chebwave-peers-{sys.version_info.major}.{sys.version_info.minor}"
    python = install(Path(folders[0]).resolve() if folders else default)
    words = [str(python), "-B", "-E", str(HERE / "_peer_tables.py")]
    return subprocess.run(words, env={**os.environ, **ONE_THREAD}, check=False).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[2:]))
