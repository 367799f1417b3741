"""From numbered days, weeks or months to dates: first their unit, and then their calendar."""

import datetime
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Flags, Ints
from epiwidgets.data.calendar import MONTH
from epiwidgets.data.dates import Dates
from epiwidgets.data.reader.cells.words import fold, roles
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.grids.grid import mostly
from epiwidgets.data.reader.grids.table import Column

UNIX_ZERO = datetime.date(1970, 1, 1).toordinal()
_STAND_IN = 2001  # This year begins on a Monday, so it serves for weeks too.
_EPIDEMIOLOGICAL = re.compile(r"mmwr|epi[ _-]?w|epidemiol|^se\b")


class Unit(NamedTuple):
    """A unit's `word`, its label in a menu, and the numbers at which a year of them may end."""

    word: str
    label: str
    step: int | str | None
    last: tuple[int, ...] = ()


# By the setting of `calendar`.
CALENDARS = {
    "iso": Unit("week", "ISO weeks, from Monday", 7, (52, 53)),
    "mmwr": Unit("week", "the CDC’s epidemiological weeks, from Sunday", 7, (52, 53)),
    "fortnights": Unit("fortnight", "fortnights", 14, (26, 27)),
    "months": Unit("month", "calendar months", MONTH, (12,)),
    "days": Unit("day", "days", None),
}


class Timeline(NamedTuple):
    """The ordinal of each row, 0 where it has none, and the `columns` that gave it.

    With a `step`, each is the first day of so long a period. The rows are only `numbered` if the
    file names no year for them, and their dates are then stand-ins.
    """

    days: Ints
    step: int | str | None = None
    numbered: bool = False
    columns: tuple[Column, ...] = ()


class Periods(NamedTuple):
    """Each row's year, or 0, and its number, or -1. Their header and label are the `words`.

    `named` is the calendar that those words name. `changes` gives, for each other column, the rows
    in which it takes a new value.
    """

    years: Ints
    numbers: Ints
    words: str
    name: str  # for messages
    named: str | None = None
    changes: Iterable[Ints] = ()


def as_ordinals(dates: Dates) -> Ints:
    """Return the ordinal of each date, or of each month's first day."""
    return dates.astype("datetime64[D]").astype(int) + UNIX_ZERO


def unit_named(words: str) -> str | None:
    """Return the calendar of the first unit that is named, so that "day of month" gives days."""
    for word in words.split():
        for key, unit in CALENDARS.items():
            if unit.word in roles(word) & roles(words):
                return key
    return None


def unit_at_new_year(numbers: Ints) -> str | None:
    """Return the calendar whose New Year the numbers run through, as 51, 52, 1 do."""
    # Numbers that come back to 1 may only be those of another group, if they began there.
    if not numbers.size or numbers[0] == 1:
        return None
    steps = np.diff(numbers)
    steady = mostly(steps[steps != 0] == 1) or numbers.size < 4
    return next((key for key in ("iso", "months") if steady and new_years(numbers, key).size), None)


def _unit_beside_years(years: Ints, numbers: Ints) -> str | None:
    """Return the calendar that the highest number shows. Beside one year, most may count days."""
    if numbers.max() in (52, 53) or (np.ptp(years) and numbers.max() > 12):
        return "iso"
    return "months" if np.ptp(years) and numbers.max() == 12 else None


def new_years(numbers: Ints, calendar: str) -> Ints:
    """Return the places after which periods start again from 1."""
    return np.flatnonzero(np.isin(numbers[:-1], CALENDARS[calendar].last) & (numbers[1:] == 1))


def read_periods(periods: Periods, default: str | None, choices: Choices) -> Timeline:
    """Return the dates of periods, in the unit that their words name or their values show.

    If neither does, the calendar is the `default`, or is asked for.
    """
    years, numbers, named = periods.years, periods.numbers, periods.named
    dated = (years >= 1000) & (years < 3000) & (numbers > 0) & (numbers <= 53)
    keys = np.where(dated, 100 * years + numbers, 0)
    if dated.any():
        likely = named or _unit_beside_years(years[dated], numbers[dated]) or default
        likely = _likely_weeks(keys, periods.words) if likely == "iso" else likely
    else:
        likely = named or unit_at_new_year(numbers[numbers >= 0]) or default
    options = {key: unit.label for key, unit in CALENDARS.items()}
    problem = (
        f"The numbers in {periods.name} could count days, weeks or months. Choose one. Counts by "
        "hour or by quarter cannot be read."
    )
    calendar = choices.decide("calendar", "The counts are by", options, likely, problem)
    unit, numbered = CALENDARS[calendar], calendar == "days" or not years.any()
    if numbered:
        first = numbers[numbers >= 0].min(initial=1)
        taken = (
            f"The file has no dates, so {periods.name} was taken to number the {unit.word}s, with "
            f"{_STAND_IN}-01-01 standing in for number {first}."
        )
        counted = _past_new_years(periods, calendar, choices) - first + 1
        days = _first_days(np.array(_STAND_IN), counted, "iso" if unit.step == 7 else calendar)
        days[(numbers < 0) | (days > datetime.date.max.toordinal())] = 0
    else:
        taken = f"The rows were taken as {unit.label}, and each is dated by its first day."
        days = _in_calendar(keys, calendar, choices)
    if not named or calendar == "days":
        other = "days" if unit.step == 7 else "iso"
        choices.guess("calendar", taken, f"If they are {CALENDARS[other].word}s", other)
    elif unit.step == 7 and not numbered:
        other = "mmwr" if calendar == "iso" else "iso"
        choices.note(f"{taken} If they are numbered otherwise, {choices.how('calendar', other)}.")
    else:
        choices.note(taken)
    return Timeline(days, unit.step, numbered)


def _first_days(years: Ints, numbers: Ints, calendar: str) -> Ints:
    """Return the ordinal of each period's first day. Numbers may run on past their year's end."""
    step = CALENDARS[calendar].step or 1
    months = np.asarray(12 * (years - 1970) + (numbers - 1 if step == MONTH else 0))
    days = as_ordinals(months.astype("datetime64[M]"))
    if isinstance(step, str):
        return days
    if step == 7:
        # The first week of a year is the one that holds 4 January. Ordinal 1 is a Monday.
        days = days + 3 - (days + 3 - (1 if calendar == "iso" else 0)) % 7
    return days + step * (numbers - 1)


def _days_of(keys: Ints, calendar: str) -> Ints:
    """Return the first day for each key, year × 100 + number, or 0 if the year has no such."""
    found, at = np.unique(keys, return_inverse=True)
    years, numbers = np.divmod(found, 100)
    days = _first_days(years, numbers, calendar)
    next_year = _first_days(years + 1, np.ones_like(numbers), calendar)
    return np.where((numbers > 0) & (days < next_year), days, 0)[at]


def _in_calendar(keys: Ints, calendar: str, choices: Choices) -> Ints:
    if calendar == "fortnights":
        years, numbers = np.divmod(keys, 100)
        first = years[keys > 0].min(initial=2999)
        choices.note(
            f"Fortnights were counted on from 1 January {first}, 26 to a year, so their dates "
            "come a day or two earlier with each year."
        )
        days = _first_days(first, 26 * (years - first) + numbers, calendar)
        return np.where((keys > 0) & (numbers <= 26), days, 0)
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    days = _joined_days(keys[starts], calendar)
    if (days != _days_of(keys[starts], calendar)).any():
        choices.note("Some weeks at New Year carry the year of the wrong side, and were moved.")
    return days.repeat(np.diff(starts, append=keys.size))


def _likely_weeks(keys: Ints, words: str) -> str:
    """Return the numbering of weeks that leaves fewer holes, or else that the header suggests."""

    def holes(calendar: str) -> tuple[int, int]:
        days = _joined_days(keys[np.diff(keys, prepend=-1) != 0], calendar)
        return int((days == 0).sum()), int((np.diff(np.unique(days[days > 0])) > 7).sum())

    calendars = ("mmwr", "iso") if _EPIDEMIOLOGICAL.search(fold(words)) else ("iso", "mmwr")
    return min(calendars, key=holes)


def _joined_days(keys: Ints, calendar: str) -> Ints:
    """Return the first days, with a week moved by a year where only that joins it to a neighbour.

    Files take the year from a date and the week from ISO, so that 1 January 2022 is "2022, 52".
    """
    days = _days_of(keys, calendar)
    if keys.size < 3 or np.mean(np.abs(np.diff(days)) == 7) < 0.5:
        return days

    def joins(tried: Ints) -> Flags:
        above, below = np.append(0, days[:-1]), np.append(days[1:], 0)
        return (np.abs(tried - above) == 7) | (np.abs(tried - below) == 7)

    for shift, edge in (-100, keys % 100 >= 52), (100, keys % 100 == 1):
        other = _days_of(keys + shift, calendar)
        days = np.where(edge & ~joins(days) & joins(other), other, days)
    return days


def _past_new_years(periods: Periods, calendar: str, choices: Choices) -> Ints:
    """Return the numbers counted on past each New Year, or past one in each of several groups."""
    numbers, known = periods.numbers, np.flatnonzero(periods.numbers >= 0)
    moves = np.diff(numbers[known])
    if (moves == -1).sum() > (moves == 1).sum():
        known = known[::-1]  # The newest row comes first.
    values, passed = numbers[known], np.zeros_like(numbers)
    ends, steps = new_years(values, calendar), np.diff(values)
    if not ends.size:
        return numbers
    # Groups stand one under another if a label changes only where the numbers jump or begin anew.
    below = np.maximum(known[:-1], known[1:])
    breaks = below[(steps != 0) & ((steps != 1) | (values[1:] == values[0]))]
    inside = (rows[np.isin(rows, below)] for rows in periods.changes)
    stacked = any(rows.size and np.isin(rows, breaks).all() for rows in inside)
    if not stacked and (steps < 0).sum() == ends.size:
        passed[known[ends + 1]] = values[ends]
        passed[known] = passed[known].cumsum()
    elif values[-1] < values[0] and (values[ends] == values[ends[0]]).all():
        passed[numbers < values[0]] = values[ends[0]]
    else:
        return numbers
    word = CALENDARS[calendar].word
    choices.note(f"The {word}s start again from 1, which was taken as a new year.")
    return numbers + passed
