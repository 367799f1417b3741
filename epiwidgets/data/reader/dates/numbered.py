"""Dates that are written as numbers: Excel's, Unix times, and days or periods counted from 1."""

import datetime
import re
from collections.abc import Callable

import numpy as np

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import is_empty, number_of
from epiwidgets.data.reader.cells.words import shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import read_dates
from epiwidgets.data.reader.dates.periods import Dated
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column

# A Monday, so that it serves for weeks too.
STAND_IN = datetime.date(2001, 1, 1)
EXCEL_ZERO = datetime.date(1899, 12, 30).toordinal()
UNIX_ZERO = datetime.date(1970, 1, 1).toordinal()
# Each unit's step, and the numbers at which a year of them may end.
UNITS: dict[str, tuple[int | str | None, tuple[int, ...]]] = {
    "day": (None, ()),
    "week": (7, (52, 53)),
    "fortnight": (14, (26, 27)),
    "month": (MONTH, (12,)),
}


def each_of(texts: list[str], read: Callable[[str], int], empty: int = 0) -> Ints:
    """Return what `read` makes of each text."""
    return np.array([empty if is_empty(text) else read(text) for text in texts], np.int64)


def whole_in(text: str) -> int:
    """Return the whole number in a cell, or -1."""
    value = number_of(text.rstrip("."), ".")
    return int(value) if 0 <= value < 1e15 and value.is_integer() else -1


def from_numbers(texts: list[str], at: Ints, column: Column, choices: Choices) -> Ints | None:
    """Return the ordinals for a column of numbers, or None if they only count days or periods."""
    values = np.array([number_of(text, ".") for text in texts])
    typical = np.nanmedian(values[at]) if np.isfinite(values).any() else 0
    whole = np.where((values >= 0) & (values < 1e15), np.floor(values), -1).astype(np.int64)
    if 10_000 < typical < 80_000:
        choices.note(f"The numbers in {shown(column.name)} were read as Excel's dates.")
        days = np.where((whole > 10_000) & (whole < 80_000), whole + EXCEL_ZERO, 0)
    elif 1e8 < typical < 1e13:
        choices.note(f"The numbers in {shown(column.name)} were read as Unix times, in UTC.")
        days = whole // (86_400 if typical < 1e10 else 86_400_000)
        days = np.where((days > 0) & (days < 100_000), days + UNIX_ZERO, 0)
    elif typical >= 80_000:
        spelt = [re.sub(r"^(19\d\d|20\d\d)(\d\d)(\d\d)(\.0)?$", r"\1-\2-\3", t) for t in texts]
        days = read_dates(
            [re.sub(r"^(\d\d)(\d\d)(\d\d|\d{4})$", r"\1/\2/\3", t) for t in spelt], choices, texts
        )
    elif 1500 < np.min(whole[whole >= 0], initial=9999) < 2100:
        raise DataError(
            f"{shown(column.name)} seems to hold years. Counts must be by month or shorter."
        )
    else:
        return None
    return days[at]


def from_counting(numbers: Ints, unit: str, name: str, groups: bool, choices: Choices) -> Dated:
    """Return stand-in ordinals for numbered days or periods. The table may have `groups`."""
    known, (step, last) = (numbers >= 0) & (numbers < 100_000), UNITS[unit]
    values, days = numbers[known], np.zeros(numbers.size, int)
    if not values.size:
        return Dated(days)
    # A winter's weeks run 51, 52, 1, 2. If the same numbers come again, it may be another site's.
    ends = np.flatnonzero(np.isin(values[:-1], last) & (values[1:] == 1))
    again = groups and values[-1] >= values[0]
    if ends.size == 1 and (np.delete(np.diff(values), ends) >= 0).all() and not again:
        values[ends[0] + 1 :] += values[ends[0]]
        choices.note(f"The {unit}s start again from 1, which was taken as a new year.")
    first = min(1, int(values.min()))
    choices.note(
        f"The file has no dates, so {shown(name)} was taken to number the {unit}s, with "
        f"{STAND_IN} standing in for number {first}."
    )
    if isinstance(step, str):
        months = np.datetime64(STAND_IN, "M") + (values - first).clip(max=9999).astype("m8[M]")
        days[known] = months.astype("datetime64[D]").astype(int) + UNIX_ZERO
    else:
        days[known] = STAND_IN.toordinal() + (values - first) * (step or 1)
    return Dated(days, step)
