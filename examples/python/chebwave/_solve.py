"""Calls the compiled module, and gives its tables their types and shapes."""

import functools
import importlib
import math
import sys
import threading
import time
import warnings
from typing import Any, NamedTuple, TypeVar

import numpy as np

from . import _core
from ._arguments import Progress, Shape, broadcast
from ._result import Result, Table

# signal.getsignal wraps this one, and takes microseconds to find that a function is no enumerator.
_signal = importlib.import_module("_signal")

SomeResult = TypeVar("SomeResult", bound=Result)

_WHOLE = "digits j k l lmax m n point resonance_k resonance_n spin wave_lmax".split()
_FLAGS = ("converged", "balance_holds")
_WORDS = {"method": _core.methods, "outcome": _core.outcomes, "stopped": _core.stops}
_INSPIRAL_WORDS = {**_WORDS, "method": _core.inspiral_methods}


class ToleranceWarning(UserWarning):
    """A result is the best that could be had, and its errors are above the tolerance."""

    __module__ = "chebwave"


class _Bar:
    """One line on stderr, redrawn at most ten times a second."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.next_drawing = self.start + 0.1
        self.width = 0

    def __call__(self, done: int, planned: int) -> None:
        now = time.monotonic()
        if now >= self.next_drawing and planned > 0:
            self.next_drawing = now + 0.1
            filled = "#" * min(30, 30 * done // planned)
            self.draw(f"[{filled:.<30}] {done} of {planned}, {now - self.start:.0f} s")

    def draw(self, line: str) -> None:
        if line or self.width:
            print(f"\r{line:{self.width}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self.width = len(line)


class _Layout(NamedTuple):
    """The columns of a table that are not plain reals."""

    names: tuple[str, ...]  # with NAME for NAME_real
    typed: list[tuple[str, type]]
    worded: list[str]
    paired: list[str]


@functools.cache
def _layout_of(heading: str) -> _Layout:
    names = heading.split(",")[:-1]
    return _Layout(
        tuple(sys.intern(name.removesuffix("_real")) for name in names),
        [(name, int if name in _WHOLE else bool) for name in names if name in (*_WHOLE, *_FLAGS)],
        [name for name in names if name in _WORDS],
        [name.removesuffix("_real") for name in names if name.endswith("_real")],
    )


def _add_columns(result: Result, heading: str, data: bytearray, shape: Shape, words: Any) -> None:
    """Each in this shape; as a Python value if the shape is ()."""
    names, typed, worded, paired = _layout_of(heading)
    values = result.__dict__
    if shape:
        values.update(zip(names, np.frombuffer(data).reshape((len(names), *shape)), strict=False))
        for name, kind in typed:
            values[name] = values[name].astype(kind)
        for name in worded:
            values[name] = np.take(words[name], values[name].astype(int))
    else:
        values.update(zip(names, memoryview(data).cast("d").tolist(), strict=False))
        for name, kind in typed:
            values[name] = kind(values[name])
        for name in worded:
            values[name] = words[name][int(values[name])]
    for name in paired:
        values[name] = values[name] + 1j * values.pop(name + "_imag")


def _warn(converged: Any) -> None:
    missed = np.size(converged) - np.count_nonzero(converged)
    where = f" in {missed} of {np.size(converged)} cases" if np.ndim(converged) else ""
    warnings.warn(
        f"the tolerance was not reached{where}; this is the best result, with its errors",
        ToleranceWarning,
        stacklevel=4,
    )


def solve(
    kind: type[SomeResult],
    name: str,
    numbers: dict[str, Any],
    options: dict[str, Any],
    progress: Progress = None,
    point_shape: Shape = (-1,),
) -> SomeResult:
    """`numbers` broadcast into cases, and all share the options."""
    cases, shape = broadcast(numbers)
    options["given"] = 1 if "v" in numbers else 2 if "energy" in numbers else 0
    if not (progress is None or callable(progress) or isinstance(progress, (bool, np.bool_))):
        raise ValueError("progress must be True, or a function of (done, planned)")
    tell = progress if callable(progress) else _Bar() if progress else None
    is_main = threading.current_thread() is threading.main_thread()
    ctrl_c_raises = _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler
    try:
        tables = _core.solve(name, cases, math.prod(shape), options, tell, is_main, ctrl_c_raises)
    finally:
        if isinstance(tell, _Bar):
            tell.draw("")

    result = kind()
    values = vars(result)
    words = _INSPIRAL_WORDS if name == "inspiral" else _WORDS
    for title, heading, data, counts in tables:
        if title == "totals":
            _add_columns(result, heading, data, shape, words)
        elif title == "points":
            _add_columns(result, heading, data, shape + point_shape, words)
        else:
            table = values[title] = Table()
            if shape:
                vars(table)["case"] = np.repeat(np.arange(len(counts)), counts)
            _add_columns(table, heading, data, (sum(counts),), words)
    converged = values.get("converged", True)
    if not (np.all(converged) if shape else converged):
        _warn(converged)
    return result
