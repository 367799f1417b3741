"""Dates that are written as numbers: Excel's, Unix times, and days or periods counted from 1."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import is_empty, number_of
from epiwidgets.data.reader.cells.spellings import (
    day_number,
    label_of,
    language_of,
    month_of,
    week_key,
)
from epiwidgets.data.reader.cells.words import fold, roles, shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import read_dates
from epiwidgets.data.reader.dates.periods import (
    CALENDARS,
    Timeline,
    in_calendar,
    likely_weeks,
    mostly,
)
from epiwidgets.data.reader.grids.grid import Ints

# A Monday, so that it serves for weeks too.
STAND_IN = datetime.date(2001, 1, 1)
EXCEL_ZERO = datetime.date(1899, 12, 30).toordinal()
UNIX_ZERO = datetime.date(1970, 1, 1).toordinal()


class Unit(NamedTuple):
    """The word for a unit of time, its step, and the numbers at which a year of them may end."""

    word: str
    step: int | str | None
    last: tuple[int, ...]


# By the setting of `calendar`. A header such as "day of the week" means the last that it names.
UNITS = {
    "days": Unit("day", None, ()),
    "months": Unit("month", MONTH, (12,)),
    "fortnights": Unit("fortnight", 14, (26, 27)),
    "iso": Unit("week", 7, (52, 53)),
}
_CALENDARS_OF = {"iso": ("iso", "mmwr"), "months": ("months",)}  # by the unit, beside years
_LABELLED = re.compile(r"\D{0,30}(\d{1,5})\D{0,20}")


class Numbering(NamedTuple):
    """How a cell gives its number, or -1, and the `words` that the cells hold beside it."""

    read: Callable[[str], int]
    words: str = ""


def each_of(texts: list[str], read: Callable[[str], int], empty: int = 0) -> Ints:
    """Return what `read` makes of each text."""
    return np.array([empty if is_empty(text) else read(text) for text in texts], np.int64)


def whole_in(text: str) -> int:
    """Return the whole number in a cell, or -1."""
    value = number_of(text.rstrip("."), ".")
    return int(value) if 0 <= value < 1e15 and value.is_integer() else -1


def numbering_of(sample: list[str]) -> Numbering | None:
    """Return how most cells give a number: bare, with one label as in "Week 5", or as a month."""
    cells = [text for text in sample if not is_empty(text)]
    if mostly([whole_in(text) >= 0 for text in cells]):
        return Numbering(whole_in)
    labels = Counter(label_of(text) for text in cells if _LABELLED.fullmatch(text))
    label = max(labels, key=labels.__getitem__, default="")

    def labelled(text: str) -> int:
        match = _LABELLED.fullmatch(text)
        return int(match[1]) if match and label_of(text) == label else whole_in(text)

    if labels[label] > len(cells) / 2:
        # An initial says more before a number, as in "D5" or "W5", than it does as a header.
        if week_key(f"2000 {label}1"):
            return Numbering(labelled, "week")
        return Numbering(labelled, "day" if label == "d" else label)
    if not mostly([text.strip(".").isalpha() for text in cells]):
        return None
    language = language_of(cells)

    def month(text: str) -> int:
        return month_of(fold(text).strip("."), language) or whole_in(text)

    return Numbering(month, "month") if mostly([month(text) > 0 for text in cells]) else None


def from_numbers(texts: list[str], at: Ints, name: str, choices: Choices) -> Ints | None:
    """Return the ordinals for a column of numbers, or None if they only count days or periods."""
    values = np.array([number_of(text, ".") for text in texts])
    typical = np.nanmedian(values[at]) if np.isfinite(values).any() else 0
    whole = np.where((values >= 0) & (values < 1e15), np.floor(values), -1).astype(np.int64)
    if 10_000 < typical < 80_000:
        choices.note(f"The numbers in {shown(name)} were read as Excel's dates.")
        days = np.where((whole > 10_000) & (whole < 80_000), whole + EXCEL_ZERO, 0)
    elif 1e8 < typical < 1e13:
        choices.note(f"The numbers in {shown(name)} were read as Unix times, in UTC.")
        days = whole // (86_400 if typical < 1e10 else 86_400_000)
        days = np.where((days > 0) & (days < 100_000), days + UNIX_ZERO, 0)
    elif typical >= 80_000:
        year_first = r"^(19\d\d|20\d\d|25[2-9]\d)(\d\d)(\d\d)(\.0)?$"
        spelt = [re.sub(year_first, r"\1-\2-\3", text) for text in texts]
        days = read_dates(
            [re.sub(r"^(\d\d)(\d\d)(\d\d|\d{4})$", r"\1/\2/\3", t) for t in spelt], choices, texts
        )
    elif 1500 < np.min(whole[whole >= 0], initial=9999) < 2600:
        raise DataError(f"{shown(name)} seems to hold years. Counts must be by month or shorter.")
    else:
        return None
    return days[at]


def _new_years(numbers: Ints, unit: Unit) -> Ints:
    """Return the places after which numbered periods start again, as a winter's 51, 52, 1 do."""
    return np.flatnonzero(np.isin(numbers[:-1], unit.last) & (numbers[1:] == 1))


def unit_shown(numbers: Ints) -> str | None:
    """Return the unit whose New Year the numbers run through. From 1, they may only repeat."""
    if not numbers.size or numbers[0] == 1:
        return None
    return next((key for key in ("iso", "months") if _new_years(numbers, UNITS[key]).size), None)


def _unit_named(words: str) -> str | None:
    return next((key for key in reversed(UNITS) if UNITS[key].word in roles(words)), None)


def within_one_year(numbers: Ints, words: str) -> bool:
    """Tell whether the words name weeks or months, and the numbers stay within one year."""
    unit, values = _unit_named(words), numbers[numbers >= 0]
    if unit not in _CALENDARS_OF or not values.size or _new_years(values, UNITS[unit]).size:
        return False
    return bool(values.min() >= 1 and values.max() <= UNITS[unit].last[0])


def read_with_years(keys: Ints, words: str, default: str | None, choices: Choices) -> Timeline:
    """Return the times of keys, year × 100 + number, in the unit that `words` or values show.

    If neither does, the unit is the `default`, or is asked for.
    """
    named = _unit_named(words)
    if named == "fortnights":
        return _fortnights(keys, choices)
    options = {name: CALENDARS[name] for name in _CALENDARS_OF.get(named or "", CALENDARS)}
    likely = named if named in _CALENDARS_OF else _unit_beside_years(keys[keys > 0]) or default
    if default and named not in _CALENDARS_OF:
        options["days"] = f"days, with {STAND_IN} standing in for day 1"
    if likely == "iso":
        likely = likely_weeks(keys, words)
    problem = (
        "The numbers beside the years could be months or weeks. Choose one. Counts by quarter "
        "cannot be read."
    )
    calendar = choices.decide("calendar", "The rows are", options, likely, problem)
    taken = f"The rows were taken as {options[calendar]}."
    other = next((name for name in options if name != calendar), None)
    if calendar == "days" and (keys % 100).max() <= 12:
        other = "months"
    if other is None:
        choices.note(taken)
    elif named in _CALENDARS_OF:
        choices.note(f"{taken} They could be numbered otherwise{choices.hint('calendar', other)}.")
    else:
        choices.guess("calendar", taken, f"For {options[other].split(',')[0]}", other)
    if calendar == "days":
        return _from_stand_in(np.where(keys > 0, keys % 100, -1), UNITS["days"])
    return in_calendar(keys, calendar, choices)


def keys_of(years: Ints | int, numbers: Ints) -> Ints:
    """Return year × 100 + number, or 0 where either is missing."""
    known = (years >= 1000) & (years < 3000) & (numbers > 0) & (numbers < 100)
    return np.where(known, 100 * years + numbers, 0)


def _unit_beside_years(keys: Ints) -> str | None:
    """Return the unit that the highest number shows. Beside one year, most may count days too."""
    highest, several = (keys % 100).max(initial=0), np.unique(keys // 100).size > 1
    if highest in UNITS["iso"].last or (several and highest > 12):
        return "iso"
    return "months" if several and highest == 12 else None


def _fortnights(keys: Ints, choices: Choices) -> Timeline:
    years, numbers = np.divmod(keys, 100)
    known = (keys > 0) & (numbers <= 26)
    first = int(years[known].min(initial=2999))
    choices.note(
        f"Fortnights were counted on from 1 January {first}, 26 to a year, so their dates come a "
        "day or two earlier with each year."
    )
    days = day_number(first, 1, 1) + 14 * (26 * (years - first) + numbers - 1)
    return Timeline(np.where(known, days, 0), 14)


def read_counted(
    numbers: Ints,
    words: str,
    what: str,
    choices: Choices,
    default: str | None = "days",
    changes: Iterable[Ints] = (),
) -> Timeline:
    """Return stand-in dates for numbers without years, in the unit that `words` or values show.

    If neither does, the unit is the `default`, or is asked for. `changes` gives, for each other
    column, the rows in which it takes a new value.
    """
    named = _unit_named(words)
    if choices.settings.get("calendar") == "mmwr":
        choices.settings["calendar"] = "iso"  # Without a year, the two do not differ.
    options = {key: f"{UNITS[key].word}s" for key in ("days", "iso", "fortnights", "months")}
    problem = f"The file has no dates, and {what} could number days, weeks or months. Choose one."
    likely = named or unit_shown(numbers) or default
    key = choices.decide("calendar", "The counts are by", options, likely, problem)
    taken = (
        f"The file has no dates, so {what} was taken to number the {options[key]}, with "
        f"{STAND_IN} standing in for number {numbers[numbers >= 0].min(initial=1)}."
    )
    if key == "days":
        choices.guess("calendar", taken, "If they are weeks", "iso")
    elif key != named:
        choices.guess("calendar", taken, "If they are days", "days")
    else:
        choices.note(taken)
    return _from_stand_in(_past_new_years(numbers, UNITS[key], changes, choices), UNITS[key])


def _from_stand_in(numbers: Ints, unit: Unit) -> Timeline:
    """Return the dates of numbered days or periods, of which number 0 or 1 is the stand-in."""
    known = (numbers >= 0) & (numbers < 100_000)
    passed = numbers - numbers[known].min(initial=1)
    if isinstance(unit.step, str):
        months = np.datetime64(STAND_IN, "M") + passed.clip(0, 9999).astype("m8[M]")
        days = months.astype("datetime64[D]").astype(int) + UNIX_ZERO
    else:
        days = STAND_IN.toordinal() + passed * (unit.step or 1)
    return Timeline(np.where(known, days, 0).astype(int), unit.step, numbered=True)


def _past_new_years(numbers: Ints, unit: Unit, changes: Iterable[Ints], choices: Choices) -> Ints:
    """Return the numbers counted on past each New Year, or past one in each of several groups."""
    known = np.flatnonzero(numbers >= 0)
    values = numbers[known]
    ends, steps = _new_years(values, unit), np.diff(values)
    if not ends.size:
        return numbers
    # Groups stand one under another if a label changes only where the numbers jump or begin anew.
    breaks = known[1:][(steps != 0) & ((steps != 1) | (values[1:] == values[0]))]
    inside = (rows[np.isin(rows, known[1:])] for rows in changes)
    stacked = any(rows.size and np.isin(rows, breaks).all() for rows in inside)
    if not stacked and (steps < 0).sum() == ends.size:
        passed = np.zeros_like(values)
        passed[ends + 1] = values[ends]
        values = values + passed.cumsum()
    elif values[-1] < values[0] and (values[ends] == values[ends[0]]).all():
        values = np.where(values < values[0], values + values[ends[0]], values)
    else:
        return numbers
    choices.note(f"The {unit.word}s start again from 1, which was taken as a new year.")
    numbers = numbers.copy()
    numbers[known] = values
    return numbers
