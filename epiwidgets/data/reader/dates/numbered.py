"""Dates that are written as numbers: Excel's, Unix times, and days or periods counted from 1."""

import datetime
import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import is_empty, number_of
from epiwidgets.data.reader.cells.spellings import label_of, language_of, month_of, week_key
from epiwidgets.data.reader.cells.words import fold, roles, shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import read_dates
from epiwidgets.data.reader.dates.periods import Dated, mostly, read_periods, weeks_under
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
    if 2 < value < 2.1 and len(text) == 5:  # a year with a point for thousands
        value = number_of(text, ",")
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


def units_shown(numbers: Ints) -> list[str]:
    """Return the units whose New Year the numbers run through. From 1, they may only repeat."""
    if not numbers.size or numbers[0] == 1:
        return []
    return [key for key in ("months", "iso") if _new_years(numbers, UNITS[key]).size]


def choose_unit(numbers: Ints, words: str, what: str, ask: bool, choices: Choices) -> str:
    """Return the unit that the numbers or the words show. Else `ask`, or guess that it is days."""
    by_words = [key for key, unit in UNITS.items() if unit.word in roles(words)]
    if choices.settings.get("calendar") == "mmwr":
        return "iso"  # Without a year, the two ways of numbering weeks do not differ.
    likely = None if ask else "days"
    if units := by_words or units_shown(numbers):
        likely = units[-1]
    options = {key: f"{UNITS[key].word}s" for key in ("days", "iso", "fortnights", "months")}
    problem = f"The file has no dates, and {what} could number days, weeks or months. Choose one."
    return choices.decide("calendar", "The counts are by", options, likely, problem)


def from_counting(
    numbers: Ints, unit: str, words: str, what: str, year: int | None, choices: Choices
) -> Dated:
    """Return the ordinals of numbered days or periods, in `year` or else in a stand-in."""
    word, step, last = UNITS[unit]
    known = (numbers >= 0) & (numbers < 100_000)
    values, days = numbers[known], np.zeros(numbers.size, int)
    if not values.size:
        return Dated(days)
    named = word in roles(words)
    if (
        year
        and named
        and unit in ("iso", "months")
        and 1 <= values.min() <= values.max() <= last[0]
    ):
        choices.note(f"The year {year} was taken from the lines above the table.")
        calendars = weeks_under(words) if unit == "iso" else (unit,)
        return read_periods(np.where(known, 100 * year + numbers, 0), calendars, choices)
    first = min(1, int(values.min()))
    taken = (
        f"The file has no dates, so {what} was taken to number the {word}s, with {STAND_IN} "
        f"standing in for number {first}."
    )
    if "calendar" not in choices.questions or (named and unit != "days"):
        choices.note(taken)
    elif unit == "days":
        choices.guess("calendar", taken, "If they are weeks", "iso")
    else:
        choices.guess("calendar", taken, "If they are days", "days")
    if isinstance(step, str):
        months = np.datetime64(STAND_IN, "M") + (values - first).clip(max=9999).astype("m8[M]")
        days[known] = months.astype("datetime64[D]").astype(int) + UNIX_ZERO
    else:
        days[known] = STAND_IN.toordinal() + (values - first) * (step or 1)
    return Dated(days, step)


def past_new_year(numbers: Ints, unit: Unit, groups: bool, choices: Choices) -> Ints:
    """Return the numbers counted on past one New Year. The table may have `groups`."""
    known = np.flatnonzero(numbers >= 0)
    values = numbers[known]
    ends, steps = _new_years(values, unit), np.diff(values)
    if not ends.size:
        return numbers
    # If the same numbers come again further down, they may be another group's.
    stacked = groups and steps.all() and values[-1] >= values[0]
    if ends.size == 1 and (steps < 0).sum() == 1 and not stacked:
        later = known[ends[0] + 1 :]
    elif ends.size > 1 and values[-1] < values[0] and (values[ends] == values[ends[0]]).all():
        later = known[values < values[0]]  # one winter for each group
    else:
        return numbers
    choices.note(f"The {unit.word}s start again from 1, which was taken as a new year.")
    numbers = numbers.copy()
    numbers[later] += values[ends[0]]
    return numbers
