"""Weeks and months that are named by their year and number, such as 2024-W10 or March 2024."""

import datetime
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.reader.cells.spellings import (
    date_readings,
    day_number,
    language_of,
    month_key,
    week_key,
    week_number,
)
from epiwidgets.data.reader.cells.words import fold
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.grids.grid import Ints

CALENDARS = {
    "iso": "ISO weeks, each dated by its Monday",
    "mmwr": "the CDC’s epidemiological weeks, each dated by its Sunday",
    "months": "calendar months, each dated by its first day",
}
_EPIDEMIOLOGICAL = re.compile(r"mmwr|epi[ _-]?w|epidemiol|^se$")


class Dated(NamedTuple):
    """The ordinal of each row, or 0. With a `step`, each is the first day of so long a period."""

    days: Ints
    step: int | str | None = None


class Spelling(NamedTuple):
    """How a text gives its key, year × 100 + number, and the calendars that it may be in."""

    key: Callable[[str], int]
    calendars: tuple[str, ...]


def weeks_under(header: str) -> tuple[str, ...]:
    """Return the two ways of numbering weeks, first the one that the header suggests."""
    return ("mmwr", "iso") if _EPIDEMIOLOGICAL.search(fold(header)) else ("iso", "mmwr")


def spelling_of(sample: list[str], header: str, roles: frozenset[str]) -> Spelling | None:
    """Return how most of these cells name weeks or months, if they do."""
    cells = [text for text in sample if re.search(r"\d\d", text)]

    def keys(key: Callable[[str], int]) -> list[int]:
        found = [each for each in map(key, cells) if each]
        return found if len(found) > len(cells) / 2 else []

    if keys(week_key):
        return Spelling(week_key, weeks_under(header))
    if found := keys(_bare_key):
        calendars = _bare_calendars(cells, found, header, roles)
        return Spelling(_bare_key, calendars) if calendars else None
    if not keys(month_key):
        return None
    language = language_of(cells)
    found = keys(named := lambda text: month_key(text, language))
    # "Jan 20" is a month only beside "Feb 20". Beside "Jan 21" it is a day.
    gaps = np.diff(np.unique([12 * (key // 100) + key % 100 for key in found]))
    if re.search(r"\d{4}", cells[0]) or (gaps.size and 0 < np.median(gaps) < 12 and 1 in gaps):
        return Spelling(named, ("months",))
    return None


def _bare_key(text: str) -> int:
    if match := re.fullmatch(r"((?:1[89]|20)\d\d)(?:[-/_. ](\d\d?)|(\d\d)(?:\.0)?)", text):
        year, number = int(match[1]), int(match[2] or match[3])
    elif match := re.fullmatch(r"(\d\d?)[-/_. ]((?:1[89]|20)\d\d)", text):
        year, number = int(match[2]), int(match[1])
    else:
        return 0
    return 100 * year + number if 1 <= number <= 53 else 0


def _bare_calendars(
    cells: list[str], keys: list[int], header: str, roles: frozenset[str]
) -> tuple[str, ...]:
    if "week" in roles:
        return weeks_under(header)
    if "month" in roles:
        return ("months",)
    few = max(key % 100 for key in keys) <= 12
    # 2020.5 is the middle of a year, and 200313 may be 13 March.
    as_days = all(date_readings(f"{t[:2]}/{t[2:4]}/{t[4:]}") for t in cells if t.isdigit())
    if "." in cells[0][4:5] or (cells[0].isdigit() and as_days and not (few and len(keys) > 12)):
        return ()
    return ("months", *weeks_under(header)) if few else weeks_under(header)


def _mmwr(year: int, week: int) -> int:
    """Weeks run from Sunday, and the first of a year holds 4 January."""
    if not 1000 <= year < 3000:
        return 0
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


def read_periods(keys: Ints, calendars: Sequence[str], choices: Choices) -> Dated:
    """Return the first day of each row's period, in the calendar that leaves the fewest holes."""
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    runs = keys[starts]
    written = {calendar: _first_days(runs, calendar) for calendar in calendars}
    days = {name: _across_new_year(runs, written[name], name) for name in calendars}

    def holes(calendar: str) -> tuple[int, int]:
        gaps = np.diff(np.unique(days[calendar][days[calendar] > 0]))
        return int((days[calendar] == 0).sum()), int(
            (gaps > (31 if calendar == "months" else 7)).sum()
        )

    calendar = choices.decide(
        "calendar",
        "The rows are",
        {name: CALENDARS[name] for name in calendars},
        min(calendars, key=holes),
    )
    other = next((name for name in calendars if name != calendar), "")
    way_out = f" They could be numbered otherwise{choices.hint('calendar', other)}." * bool(other)
    choices.note(f"The rows were taken as {CALENDARS[calendar]}.{way_out}")
    if (days[calendar] != written[calendar]).any():
        choices.note("Some weeks at New Year carry the year of the wrong side, and were moved.")
    step = MONTH if calendar == "months" else 7
    return Dated(days[calendar].repeat(np.diff(starts, append=keys.size)), step)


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
