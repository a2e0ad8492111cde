"""From a caller's arguments to the cases and options of the compiled module."""

import struct
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Given: TypeAlias = ArrayLike | None
Field: TypeAlias = Literal["scalar", "gravity"]
Progress: TypeAlias = bool | Callable[[int, int], object] | None
Worldline: TypeAlias = Callable[[Any], tuple[Any, Any]]
Shape: TypeAlias = tuple[int, ...]

_PLAIN = {float, int, np.float64, np.int64}
_BOUND = "radius, or p and e"
_UNBOUND = "v and b, or energy and angular_momentum"


def reals(name: str, value: Any) -> NDArray[np.float64]:
    """Refuses what NumPy would turn into a real number in silence, such as None or 1j."""
    array = np.asarray(value)
    has_gaps = isinstance(value, np.ma.MaskedArray) and np.any(value.mask)
    if array.dtype.kind in "iuf" and not has_gaps:
        return array.astype(np.float64, copy=False)
    if array.dtype.kind == "O" and all(hasattr(item, "__float__") for item in array.flat):
        return array.astype(np.float64)
    raise ValueError(f"{name} is {value!r:.60} but must be a real number, or an array of them")


def broadcast(numbers: dict[str, Any]) -> tuple[bytes, Shape]:
    """The doubles of each case in turn, and the shape that the cases have."""
    if _PLAIN.issuperset(map(type, numbers.values())):
        return struct.pack("d" * len(numbers), *numbers.values()), ()
    arrays = {name: reals(name, value) for name, value in numbers.items()}
    try:
        columns = np.broadcast_arrays(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise ValueError(f"these shapes do not broadcast: {shapes}") from None
    return np.stack([column.ravel() for column in columns], axis=1).tobytes(), columns[0].shape


def bound_orbit(radius: Given, p: Given, e: Given, a: Given, x: Given) -> dict[str, Any]:
    """Its four numbers, in the order of the compiled module."""
    if radius is None and p is not None:
        return {"p": p, "e": 0 if e is None else e, "a": a, "x": x}
    if radius is not None and p is None and e is None:
        return {"radius": radius, "e": 0, "a": a, "x": x}
    raise ValueError("give the orbit either as radius alone, or as p and e")


def unbound_orbit(
    v: Given, b: Given, energy: Given, angular_momentum: Given, a: Given = 0, x: Given = 1
) -> dict[str, Any]:
    """Likewise."""
    if v is not None and b is not None and energy is None and angular_momentum is None:
        return {"v": v, "b": b, "a": a, "x": x}
    if v is None and b is None and energy is not None and angular_momentum is not None:
        return {"energy": energy, "angular_momentum": angular_momentum, "a": a, "x": x}
    raise ValueError(f"give the unbound orbit either as {_UNBOUND}")


def any_orbit(
    bound: tuple[Given, Given, Given],
    unbound: tuple[Given, Given, Given, Given],
    a: Given,
    x: Given,
    worldline: Worldline | None = None,
) -> dict[str, Any]:
    """Likewise. A worldline has no numbers."""
    is_bound = not (bound[0] is bound[1] is bound[2] is None)
    is_unbound = not (unbound[0] is unbound[1] is unbound[2] is unbound[3] is None)
    if worldline is not None:
        if is_bound or is_unbound or np.any(reals("a", a)) or np.any(reals("x", x) != 1):
            raise ValueError(
                "a worldline is in Schwarzschild's equatorial plane; give no orbit too"
            )
        return {}
    if is_bound == is_unbound:
        raise ValueError(f"give the orbit either as {_BOUND}; or an unbound one as {_UNBOUND}")
    return bound_orbit(*bound, a, x) if is_bound else unbound_orbit(*unbound, a, x)


def is_unbound(orbit: dict[str, Any]) -> bool:
    return "v" in orbit or "energy" in orbit


def refuse(reason: str, options: dict[str, Any]) -> None:
    """None of these may have been given."""
    for name, value in options.items():
        if value is not None:
            raise ValueError(f"{name} {reason}")


def check_times(orbit: dict[str, Any], times: dict[str, Any], period: float | None = None) -> None:
    """Only what does not repeat has a first and a last time, and a worldline must say which it is."""
    if orbit and period is times["from_"] is times["until"] is None:
        return
    if orbit:
        refuse("is for a worldline of your own; leave it out", {"period": period})
        if not is_unbound(orbit):
            refuse("is for an unbound orbit; a bound one repeats, so leave it out", times)
    elif period is not None:
        refuse("is for a worldline with no period; leave one of them out", times)
    elif any(time is None for time in times.values()):
        raise ValueError("give from_ and until for a worldline, or for a force its period")
