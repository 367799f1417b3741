"""Argument checks. Each error names the argument, its value and what is allowed."""

import math
import reprlib
from numbers import Real
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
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
