from collections.abc import Callable, Mapping
from typing import Any

version: str
methods: tuple[str, ...]
inspiral_methods: tuple[str, ...]
outcomes: tuple[str, ...]
stops: tuple[str, ...]

class Series: ...

def solve(
    name: str,
    numbers: bytes,
    count: int,
    options: Mapping[str, Any],
    progress: Callable[[int, int], object] | None,
    is_main_thread: bool,
    ctrl_c_raises: bool,
) -> list[tuple[str, str, bytearray, list[int]]]: ...
