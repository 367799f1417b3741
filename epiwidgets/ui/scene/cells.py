"""Text, numbers and dates as the cells of a saved table."""

import datetime
from numbers import Real
from typing import Any

import numpy as np

from .coordinates import floats

_MINUTES_A_DAY = 1440


def one_line(text: str) -> str:
    """Return a title or a tick's name without the line breaks that fit it into a picture."""
    return " ".join(text.split())


def moments(days: Any) -> Any:
    """Return days since 1970 as dates with their times, to the minute."""
    return np.round(floats(days) * _MINUTES_A_DAY).astype("datetime64[m]")


def cell(value: Any, decimal_mark: str = ".") -> str:
    """Return one value as a spreadsheet reads it. What is missing or infinite is left empty."""
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Real):
        number = float(value) + 0.0  # which turns -0 into 0
        return f"{number:.10g}".replace(".", decimal_mark) if np.isfinite(number) else ""
    [number] = floats([value])
    if np.isfinite(number) and isinstance(value, datetime.date | np.datetime64):
        return str(moments(number)[0]).removesuffix("T00:00").replace("T", " ")
    return cell(number, decimal_mark)


def _text(text: str) -> str:
    """Return a cell that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r") else text
