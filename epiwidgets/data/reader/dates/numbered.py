"""Dates that are written as numbers: Excel's, Unix times, and days or weeks counted from 1."""

import datetime
import re
from collections.abc import Callable

import numpy as np

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import is_empty, number_of
from epiwidgets.data.reader.cells.spellings import week_number
from epiwidgets.data.reader.cells.words import shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import read_dates
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column

# A Monday, so that it serves for weeks too.
STAND_IN = datetime.date(2001, 1, 1)
EXCEL_ZERO = datetime.date(1899, 12, 30).toordinal()
UNIX_ZERO = datetime.date(1970, 1, 1).toordinal()


def each_of(texts: list[str], read: Callable[[str], int], empty: int = 0) -> Ints:
    """Return what `read` makes of each text."""
    return np.array([empty if is_empty(text) else read(text) for text in texts], np.int64)


def whole_in(text: str) -> int:
    """Return the whole number in a cell, or -1."""
    value = number_of(text.rstrip("."), ".")
    return int(value) if 0 <= value < 1e15 and value.is_integer() else -1


def year_and_week(text: str) -> int:
    """Return the ordinal for a week such as "2020-05", or 0."""
    if match := re.fullmatch(r"(\d{4})[-/_. ]?(\d\d?)", text):
        return week_number(int(match[1]), int(match[2]))
    match = re.fullmatch(r"(\d\d?)[-/_. ](\d{4})", text)
    return week_number(int(match[2]), int(match[1])) if match else 0


def from_numbers(texts: list[str], at: Ints, column: Column, choices: Choices) -> tuple[Ints, bool]:
    """Return the ordinals for a column of numbers, and whether they only count days or weeks."""
    values = np.array([number_of(text, ".") for text in texts])
    typical = np.nanmedian(values[at]) if np.isfinite(values).any() else 0
    whole = np.where((values >= 0) & (values < 1e15), np.floor(values), -1).astype(np.int64)
    if "week" in column.roles and 1000 < typical < 300_000 and not 3000 < typical < 100_000:
        choices.note("Weeks were taken as ISO weeks, and each is dated by its Monday.")
        return each_of(texts, year_and_week)[at], False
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
            [re.sub(r"^(\d\d)(\d\d)(\d\d|\d{4})$", r"\1/\2/\3", t) for t in spelt], choices
        )
    elif 1500 < np.min(whole[whole >= 0], initial=9999) < 2100:
        raise DataError(f"{shown(column.name)} seems to hold years. Counts must be by day or week.")
    else:
        numbers = each_of(texts, whole_in, -1)[at]
        return from_counting(numbers, "week" in column.roles, column.name, choices), True
    return days[at], False


def from_counting(numbers: Ints, weekly: bool, name: str, choices: Choices) -> Ints:
    """Return stand-in ordinals for day or week numbers."""
    known = (numbers >= 0) & (numbers < 100_000)
    values = numbers[known]
    if not values.size:
        return np.zeros(numbers.size, int)
    steps = np.diff(values)
    if weekly:
        # A winter's weeks run 51, 52, 1, 2.
        ends = np.flatnonzero((values[:-1] >= 52) & (values[:-1] <= 53) & (values[1:] == 1))
        if ends.size == 1 and (np.delete(steps, ends) >= 0).all():
            values[ends[0] + 1 :] += values[ends[0]]
            choices.note("The week numbers start again from 1, which was taken as a new year.")
    first = min(1, int(values.min()))
    choices.note(
        f"The file has no dates, so {shown(name)} was taken to number the "
        f"{'weeks' if weekly else 'days'}, with {STAND_IN} standing in for number {first}."
    )
    days = np.zeros(numbers.size, int)
    days[known] = STAND_IN.toordinal() + (values - first) * (7 if weekly else 1)
    return days
