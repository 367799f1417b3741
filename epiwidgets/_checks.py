"""Argument checks. Each error names the argument, its value and what is allowed."""

import inspect
import math
import reprlib
import sys
from functools import cache
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
T = TypeVar("T")

_short = reprlib.Repr()
_short.maxstring = _short.maxother = 60


def refusal(name: str, value: object, allowed: str) -> ValueError:
    """Return the error to raise for a bad argument."""
    if isinstance(value, np.number | np.bool_ | np.str_):
        value = value.item()
    return ValueError(f"{name} must be {allowed}, not {_short.repr(value)}.")


def _limits(low: float, high: float, above: bool) -> str:
    lower = f"above {low:g}" if above else f"of at least {low:g}"
    if math.isinf(high):
        return "" if math.isinf(low) else f" {lower}"
    return f" {lower} and at most {high:g}" if above else f" from {low:g} to {high:g}"


def _as_float(value: object) -> float:
    """Return NaN for whatever is not a real number, so that every comparison refuses it."""
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.nan


def number(
    name: str, value: object, low: float = -math.inf, high: float = math.inf, *, above: bool = False
) -> float:
    """Return a finite number from `low` to `high`; `above` leaves out `low` itself."""
    result = _as_float(value)
    if not (math.isfinite(result) and low <= result <= high) or (above and result == low):
        raise refusal(name, value, f"a finite number{_limits(low, high, above)}")
    return result


def whole_number(name: str, value: object, low: float, high: float = math.inf) -> int:
    """Return an integer from `low` to `high`. A slider's 365.0 counts as one."""
    result = _as_float(value)
    if not (result.is_integer() and low <= result <= high):
        raise refusal(name, value, f"a whole number{_limits(low, high, False)}")
    return int(result)


def numbers(name: str, values: ArrayLike, low: float = -math.inf, high: float = math.inf) -> Floats:
    """Return an array of any shape that holds finite numbers from `low` to `high`."""
    allowed = f"finite numbers{_limits(low, high, False)}"
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        given, result = values, values.astype(float)
    else:
        # One by one, since numpy would turn True and "2" into numbers without a word.
        given = np.asarray(values, dtype=object)
        result = np.array([_as_float(value) for value in given.flat]).reshape(given.shape)
    good = np.isfinite(result) & (result >= low) & (result <= high)
    if not good.all():
        raise refusal(name, given[~good][0], allowed)
    return result


def instance(name: str, value: object, kind: type[T], allowed: str) -> T:
    """Return `value` if it is of this kind."""
    if not isinstance(value, kind):
        raise refusal(name, value, allowed)
    return value


class Named:
    """Mixin for a class that answers an unknown keyword with the ones that it takes."""

    def __new__(cls: Any, *args: Any, **given: Any) -> Any:
        if given and (names := _keywords(cls)) and (unknown := given.keys() - names):
            raise TypeError(
                f"{cls.__name__}() has no argument {min(unknown)!r}. It takes {', '.join(names)}."
            )
        return super().__new__(cls)


@cache
def _keywords(kind: Any) -> list[str]:
    """Return the names of a class's arguments, or none if any will do."""
    _, *each = inspect.signature(kind.__init__).parameters.values()
    return [] if any(one.kind is one.VAR_KEYWORD for one in each) else [one.name for one in each]


def is_pandas(thing: object, *kinds: str) -> bool:
    """Tell whether a thing is of one of these classes of pandas, without loading pandas."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(thing, tuple(getattr(pandas, k) for k in kinds))
