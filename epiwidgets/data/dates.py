"""Dates as `datetime64[D]`, read strictly: numpy alone takes 5 or "2020-03" for a day."""

import datetime
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from epiwidgets._checks import refusal

Dates = NDArray[np.datetime64]
DateLike = str | datetime.date | np.datetime64

_COARSER_THAN_DAYS = ("Y", "M", "generic")


def as_date(name: str, value: object) -> np.datetime64:
    """Return the calendar day of an ISO string, a date, a datetime or a datetime64."""
    day = value
    if isinstance(day, str):
        with suppress(ValueError):
            day = datetime.datetime.fromisoformat(day.strip())
    # A missing timestamp of pandas is a datetime that differs from itself.
    if isinstance(day, datetime.date) and day == day:
        return np.datetime64(datetime.date(day.year, day.month, day.day), "D")
    if isinstance(day, np.datetime64) and _holds_days(day):
        return day.astype("datetime64[D]")
    raise refusal(name, value, "a date such as '2020-03-24'")


def as_dates(name: str, values: object) -> Dates:
    """Return a new row of calendar days."""
    given = values if isinstance(values, np.ndarray) else np.asarray(values, dtype=object)
    if given.ndim != 1:
        raise refusal(name, values, "a list of dates")
    if given.dtype.kind == "M" and _holds_days(given):
        return given.astype("datetime64[D]")
    return np.array([as_date(f"each of {name}", value) for value in given], dtype="datetime64[D]")


def _holds_days(value: np.datetime64 | Dates) -> bool:
    return np.datetime_data(value.dtype)[0] not in _COARSER_THAN_DAYS and not np.isnat(value).any()


def name_dates(dates: Dates) -> str:
    """Name up to three dates, or else count them."""
    if len(dates) <= 3:
        return " and ".join(filter(None, [", ".join(map(str, dates[:-1])), *map(str, dates[-1:])]))
    return f"{len(dates)} dates from {dates[0]} to {dates[-1]}"
