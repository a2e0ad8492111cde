from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

version: str
methods: tuple[str, ...]
inspiral_methods: tuple[str, ...]
outcomes: tuple[str, ...]
stops: tuple[str, ...]

class Series: ...

def solve(
    name: str,
    cases: NDArray[np.float64],
    options: Mapping[str, Any],
    progress: Callable[[int, int], object] | None,
    is_main_thread: bool,
    ctrl_c_raises: bool,
) -> list[tuple[str, str, bytearray, list[int]]]: ...
