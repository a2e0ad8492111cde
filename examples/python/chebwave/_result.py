"""What all results can do: print, pickle, and become a table."""

import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

_PICKLE_VERSION = 1
_PARTS = ("_inside", "_outside", "_conservative", "_dissipative")


class Result:
    """Named numbers and arrays. NAME_error beside NAME is its absolute error."""

    __module__ = "chebwave"

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("chebwave."):
            cls.__module__ = "chebwave"  # Pickles must outlast the names of private files.

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """Columns of one length, as pandas.DataFrame takes them.

        There is a row for each orbit, or for each point of each. Tables within the result, such as
        `modes`, are left out: each has its own to_dict.
        """
        arrays = {
            name: np.asarray(value)
            for name, value in vars(self).items()
            if not isinstance(value, Result)
        }
        shape = max((array.shape for array in arrays.values()), key=len)
        return {
            name: np.broadcast_to(array.T, shape[::-1]).T.flatten()
            for name, array in arrays.items()
        }

    def __repr__(self) -> str:
        values = vars(self)
        errors = {name + "_error" for name in values}
        parts = [
            name for name in values if name.startswith(("F_", "field")) and name.endswith(_PARTS)
        ]
        shown = [name for name in values if name not in errors and name not in parts]
        shown.sort(key=lambda name: isinstance(values[name], Table))
        width = max(map(len, shown))
        lines = [type(self).__name__]
        for name in shown:
            lines.append(
                f"  {name:{width}}  {_describe(values[name], values.get(name + '_error'))}"
            )
        lines += textwrap.wrap(
            ", ".join(parts), 96, initial_indent="  and ", subsequent_indent="  "
        )
        return "\n".join(lines)

    if not TYPE_CHECKING:  # A checker would take any name for an attribute.

        def __getattr__(self, name: str) -> Any:
            hint = f"; ask for it with {name}=True" if name in ("modes", "harmonics") else ""
            message = f"this {type(self).__name__} has no {name!r}{hint}"
            raise AttributeError(message, name=name, obj=self)

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        return _PICKLE_VERSION, vars(self)

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        if state[0] > _PICKLE_VERSION:
            raise ValueError(f"this pickle has format {state[0]}; read it with a later chebwave")
        vars(self).update(state[1])


class Table(Result):
    """Columns of one length. For an array of orbits, `case` is the flat index of each row's."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getattr__(self, name: str) -> NDArray[Any]:
        raise AttributeError(f"this table has no {name!r}; it has {', '.join(vars(self))}")


def _describe(value: Any, error: Any) -> str:
    if isinstance(value, Table):
        names = [name for name in vars(value) if not name.endswith("_error")]
        return textwrap.shorten(f"{len(value)} rows of {', '.join(names)}", 66, placeholder=" ...")
    if not isinstance(value, np.ndarray):
        return _number(value, error)
    if value.shape == (1,):
        return f"[{_number(value.item(), None if error is None else np.asarray(error).item())}]"
    ends = [*value.flat[:2], "...", value.flat[-1]] if value.size > 3 else list(value.flat)
    text = f"[{' '.join(_number(item, None, 7) for item in ends)}]  {value.shape}"
    known = np.ravel(np.nan if error is None else error)
    known = known[~np.isnan(known)]
    where = "at most" if np.shape(error) == value.shape else "at the end"
    return f"{text}  +/- {known.max():.1e} {where}" if known.any() else text


def _number(value: Any, error: float | None, digits: int = 15) -> str:
    """Rounded to its error."""
    if not isinstance(value, (float, complex)):
        return str(value)
    if error is None or not 0 < error < math.inf:
        return f"{value:.{digits}g}"
    if 0 < abs(value) < math.inf:
        digits = min(max(math.ceil(math.log10(abs(value)) - math.log10(error)) + 1, 2), 17)
    return f"{value:.{digits}g} +/- {error:.1e}"
