"""Weeks and months that are named by their year and number, such as 2024-W10 or March 2024."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.reader.cells.spellings import (
    common_year,
    date_readings,
    day_number,
    is_year,
    label_of,
    language_of,
    month_key,
    week_key,
    week_number,
)
from epiwidgets.data.reader.cells.words import fold, roles
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column

CALENDARS = {
    "iso": "ISO weeks, each dated by its Monday",
    "mmwr": "the CDC’s epidemiological weeks, each dated by its Sunday",
    "months": "calendar months, each dated by its first day",
}
PERIOD_ROLES = {"week", "fortnight", "month"}
_EPIDEMIOLOGICAL = re.compile(r"mmwr|epi[ _-]?w|epidemiol|^se$")


@dataclass(frozen=True)
class Timeline:
    """The ordinal of each row, 0 where it has none, and the `columns` that gave it.

    With a `step`, each is the first day of so long a period. The rows are only `numbered` if the
    file names no year for them, and their dates are then stand-ins.
    """

    days: Ints
    step: int | str | None = None
    numbered: bool = False
    columns: tuple[Column, ...] = ()


class Spelling(NamedTuple):
    """How a text gives its key, year × 100 + number, and the `words` that may name its unit.

    If they name none, the calendar is the `default`.
    """

    key: Callable[[str], int]
    words: str
    default: str


def mostly(flags: ArrayLike) -> bool:
    """Tell whether more than half are true."""
    return bool(np.count_nonzero(flags) > np.size(flags) / 2)


def spelling_of(sample: list[str], header: str) -> Spelling | None:
    """Return how most of these cells name weeks or months, if they do."""
    cells = [text for text in sample if re.search(r"\d\d", text)]

    def keys(key: Callable[[str], int]) -> Ints:
        found = np.array([*map(key, cells)], int)
        return found[found > 0] if mostly(found) else found[:0]

    if keys(week_key).size:
        return Spelling(week_key, f"{header} week", "iso")
    if (found := keys(_key)).size:
        first = next(filter(_key, cells))
        words = f"{header} {label_of(first)}"
        if roles(words) & PERIOD_ROLES or _plainly_periods(first, cells, found):
            return Spelling(_key, words, "iso" if (found % 100).max() > 12 else "months")
    if not keys(month_key).size:
        return None
    language = language_of(cells)
    found = keys(named := lambda text: month_key(text, language))
    # "Jan 20" is a month only beside "Feb 20". Beside "Jan 21" it is a day.
    months = 12 * (found // 100) + found % 100
    gaps, steps = np.diff(np.unique(months)), np.diff(months)
    monthly = 1 in gaps and np.median(gaps) < 12 and not mostly(steps[steps != 0] % 12 == 0)
    if monthly or re.search(r"\d{4}", cells[0]):
        return Spelling(named, "month", "months")
    return None


def _key(text: str) -> int:
    """Return year × 100 + number for a cell with a year and one more number, in either order."""
    if match := re.fullmatch(r"(\d{4})(\d\d)(?:\.0)?|\D{0,12}(\d+)[^\d,:]{1,25}(\d+)\D{0,3}", text):
        year, number = sorted((int(part[:9]) for part in match.groups() if part), reverse=True)
        # "3 March 2020" is a day.
        if is_year(year) and 1 <= number <= 53 and not (label_of(text) and _is_a_day(text)):
            return 100 * year + number
    return 0


def _is_a_day(text: str) -> bool:
    return not week_key(text) and bool(date_readings(text))


def _plainly_periods(first: str, cells: list[str], keys: Ints) -> bool:
    """Tell whether a year and a number are a week or a month, though no known word says so."""
    few = (keys % 100).max() <= 12
    if label_of(first):
        # Under an unknown word, the numbers up to 4 may be quarters.
        return bool((keys % 100).max() > 12 or ((keys % 100).max() > 4 and np.ptp(keys // 100)))
    # 2020.5 is the middle of a year, and 200313 may be 13 March.
    if first.isdigit():
        as_days = all(date_readings(f"{t[:2]}/{t[2:4]}/{t[4:]}") for t in cells if t.isdigit())
        return not as_days or bool(few and keys.size > 12)
    return first[4:5] != "."


def _mmwr(year: int, week: int) -> int:
    """Weeks run from Sunday, and the first of a year holds 4 January."""
    if not 1000 <= year < 3000:
        return 0
    year = common_year(year)
    this, following = (datetime.date(each, 1, 4).toordinal() // 7 * 7 for each in (year, year + 1))
    return this + 7 * (week - 1) if 0 <= 7 * (week - 1) < following - this else 0


_FIRST_DAY: dict[str, Callable[[int, int], int]] = {
    "iso": week_number,
    "mmwr": _mmwr,
    "months": lambda year, month: day_number(year, month, 1) if year >= 1000 else 0,
}


def _first_days(keys: Ints, calendar: str) -> Ints:
    found, at = np.unique(keys, return_inverse=True)
    return np.array([_FIRST_DAY[calendar](*divmod(key, 100)) for key in found.tolist()], int)[at]


def likely_weeks(keys: Ints, header: str) -> str:
    """Return the numbering of weeks that leaves fewer holes, or else that the header suggests."""
    runs = keys[np.diff(keys, prepend=-1) != 0]

    def holes(calendar: str) -> tuple[int, int]:
        days = _across_new_year(runs, _first_days(runs, calendar), calendar)
        return int((days == 0).sum()), int((np.diff(np.unique(days[days > 0])) > 7).sum())

    calendars = ("mmwr", "iso") if _EPIDEMIOLOGICAL.search(fold(header)) else ("iso", "mmwr")
    return min(calendars, key=holes)


def in_calendar(keys: Ints, calendar: str, choices: Choices) -> Timeline:
    """Return the first day of each row's week or month."""
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    written = _first_days(keys[starts], calendar)
    days = _across_new_year(keys[starts], written, calendar)
    if (days != written).any():
        choices.note("Some weeks at New Year carry the year of the wrong side, and were moved.")
    step = MONTH if calendar == "months" else 7
    return Timeline(days.repeat(np.diff(starts, append=keys.size)), step)


def _across_new_year(keys: Ints, days: Ints, calendar: str) -> Ints:
    """Move a week by a year where only that joins it to the row before or after.

    Files take the year from a date and the week from ISO, so that 1 January 2022 is "2022, 52".
    """
    if calendar == "months" or keys.size < 3 or np.mean(np.abs(np.diff(days)) == 7) < 0.5:
        return days

    def joins(tried: Ints) -> np.ndarray:
        return (np.abs(tried - np.append(0, days[:-1])) == 7) | (
            np.abs(tried - np.append(days[1:], 0)) == 7
        )

    for shift, edge in (-100, keys % 100 >= 52), (100, keys % 100 == 1):
        other = _first_days(keys + shift, calendar)
        days = np.where(edge & ~joins(days) & joins(other), other, days)
    return days
