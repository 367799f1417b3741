"""Numbers and dates, in whatever form an author has them, as positions on an axis."""

import datetime
import sys
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiwidgets._checks import Floats, refusal

Position = float | str | datetime.date | np.datetime64
_EPOCH, _DAY = np.datetime64("1970-01-01"), np.timedelta64(1, "D")
_ALLOWED = "numbers or dates (for names, draw at 0, 1, 2… and give the Axis ticks={0: 'name', …})"


def coordinates(values: Any, name: str = "A position") -> NDArray[Any]:
    """Return a row of numbers or of `datetime64`, with NaN or NaT for what is missing."""
    try:
        array = np.array(values, copy=None, ndmin=1)
    except ValueError:
        raise refusal(name, values, "one flat row of values") from None
    if array.ndim > 1:
        raise refusal(name, f"a table of shape {array.shape}", "one flat row of values")
    if array.dtype.kind in "biufM":
        return array
    if array.dtype.kind == "m":
        return array / _DAY
    plain = [_plain(value) for value in array.tolist()]
    dated = any(isinstance(value, str | datetime.date | np.datetime64) for value in plain)
    # NumPy would read the text "12" as a year.
    if not any(isinstance(value, str) and "-" not in value for value in plain):
        with suppress(ValueError, TypeError):
            return np.array(plain, "datetime64[s]" if dated else float)
    raise refusal(name, values, _ALLOWED)


def _plain(value: Any) -> Any:
    if value is getattr(sys.modules.get("pandas"), "NA", None) or value != value:
        return None
    value = getattr(value, "start_time", value)  # of a period in pandas
    return value.replace(tzinfo=None) if isinstance(value, datetime.datetime) else value


def floats(values: ArrayLike | Position) -> Floats:
    """Return coordinates as floats; dates become days since 1970."""
    array = coordinates(values)
    return (array - _EPOCH) / _DAY if array.dtype.kind == "M" else array.astype(float, copy=False)


def are_dates(values: ArrayLike | Position) -> bool:
    """Tell whether coordinates are dates."""
    return coordinates(values).dtype.kind == "M"
