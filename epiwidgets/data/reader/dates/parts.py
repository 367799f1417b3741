"""Years beside weeks, months or days, in columns of their own. They are found by their values.

A column holds years if its numbers are years and come again. Another numbers the weeks, months or
days of those years if the two run through a calendar together, one step after another. A header
is believed wherever the values allow what it says, so a table with many holes is read too.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Flags
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.spellings import day_number, is_year
from epiwidgets.data.reader.cells.words import COUNT_ROLES, TIME_ROLES, roles
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.numbered import each_of, keys_of, numbering_of, read_with_years
from epiwidgets.data.reader.dates.ordering import lack_years
from epiwidgets.data.reader.dates.periods import PERIOD_ROLES, Timeline, mostly
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table

_FIRST_ROWS = 40_000  # that are looked at, with a quarter as many from the rest
_MOST_TRIED = 6  # columns of small numbers


class Part(NamedTuple):
    """A column with its numbers, and the roles that its header and its cells claim for it."""

    column: Column
    numbers: Ints
    says: frozenset[str]


class Parts(NamedTuple):
    """Columns that give so many `dates`. They are `sure` by their headers or by a New Year."""

    sure: bool
    dates: int
    columns: tuple[Column, ...]


def find_parts(table: Table, columns: list[Column], wanted: Column | None = None) -> Parts | None:
    """Return the set of these columns that dates the rows best, if any does.

    If a column is `wanted`, the set ends in it.
    """
    rows = table.body
    rows = np.append(rows[:_FIRST_ROWS], spread(rows[_FIRST_ROWS:], _FIRST_ROWS // 4))
    columns = sorted(columns, key=lambda c: (c != wanted, not c.roles & TIME_ROLES))
    years = [_part(table, column, rows) for column in columns if holds_years(table, column)]
    if not years:
        return None
    small = [c for c in columns if "year" not in c.roles and _holds_small_numbers(table, c)]
    parts = [_part(table, column, rows) for column in small[:_MOST_TRIED]]
    found: list[Parts] = []
    for year in years[:2]:
        found += [*_with_a_period(year, parts, wanted), *_with_month_and_day(year, parts)]
    found = [each for each in found if wanted in (None, each.columns[-1])]
    return min(found, key=_rank, default=None)


def _rank(parts: Parts) -> tuple[bool, bool, int, int]:
    """Put what is sure first, and then the shortest periods."""
    return not parts.sure, "month" in parts.columns[-1].roles, -parts.dates, -len(parts.columns)


def holds_years(table: Table, column: Column) -> bool:
    """Tell whether a column's numbers are years, or its header says so."""
    sample = table.sample(column)
    named = "year" in column.roles and not column.roles & COUNT_ROLES
    if not named and not mostly([len(text) >= 4 for text in sample]):
        return False
    numbering = numbering_of(sample)
    return bool(numbering and (named or mostly([is_year(numbering.read(t)) for t in sample])))


def _holds_small_numbers(table: Table, column: Column) -> bool:
    sample = table.sample(column)
    numbering = numbering_of(sample)
    if not numbering or not roles(numbering.words) <= TIME_ROLES:
        return False
    if column.kind == Kind.TEXT and lack_years(sample):
        return False
    return mostly([1 <= numbering.read(text) <= 53 for text in sample])


def _part(table: Table, column: Column, rows: Ints) -> Part:
    numbering = numbering_of(table.sample(column))
    assert numbering is not None
    texts, at = table.distinct(column, rows)
    says = column.roles | roles(numbering.words)
    # "Cases this week" does not number the weeks, though "week of test" does: the values will tell.
    if says & COUNT_ROLES:
        says = frozenset()
    return Part(column, each_of(texts, numbering.read)[at].clip(0, 9999), says)


def _with_a_period(year: Part, parts: list[Part], wanted: Column | None) -> Iterator[Parts]:
    """Yield the year with each part that could number its weeks or months."""
    for part in parts:
        named = bool(part.says & PERIOD_ROLES)
        if not named and part.says & {"day", "date"}:
            continue
        known = (year.numbers > 0) & (part.numbers > 0) & (part.numbers <= 53)
        years, numbers = year.numbers[known], part.numbers[known]
        last = 12 if numbers.max(initial=0) <= 12 else 52
        dates, steady, joined = _course(years * last + numbers.clip(max=last), years, (1,))
        different = np.unique(years).size
        # Counts may be near 2000 too, and so may a population, but it stands after the counts.
        apart = different == 1 and year.column.index > part.column.index + 1
        if "year" not in year.says and not joined and (different > dates / 2 or apart):
            continue
        quarters = different > 1 and numbers.max(initial=0) <= 4
        fits = _nearly_all(known, year) and not quarters
        if named or (fits and (steady or part.column == wanted)):
            yield Parts(named or joined, dates, (year.column, part.column))


def _with_month_and_day(year: Part, parts: list[Part]) -> Iterator[Parts]:
    """Yield the year with each pair of parts that could be its months and their days."""
    weeks = any("week" in part.says for part in parts)
    for month, day in permutations(parts, 2):
        if (month.says | day.says) & {"week", "fortnight"} or "month" in day.says:
            continue
        if "day" in month.says or not mostly((month.numbers <= 12) & (day.numbers <= 31)):
            continue
        days = _days(year.numbers, month.numbers, day.numbers)
        months = month.numbers[days > 0]
        dates, steady, joined = _course(days[days > 0], months, (1, 7))
        columns = year.column, month.column, day.column
        named = bool(day.says & {"day", "date"})
        beside = abs(month.column.index - day.column.index) == 1
        if named and "month" in month.says:
            yield Parts(True, max(dates, 1), columns)
        elif steady and beside and _nearly_all(days > 0, year) and (joined or np.ptp(months) == 0):
            # Within one month, the numbers may as well be those of sites, if weeks give the time.
            yield Parts(named or joined or ("month" in month.says and not weeks), dates, columns)


def _nearly_all(dated: Flags, year: Part) -> bool:
    return bool(dated.sum() >= 0.95 * np.count_nonzero((year.numbers > 0) & (year.numbers < 3000)))


def _course(times: Ints, outer: Ints, steps: tuple[int, ...]) -> tuple[int, bool, bool]:
    """Return how many times there are, and whether most are one step after the row before.

    The third answer is whether such a step also leads into the next of the `outer` periods.
    """
    moves = np.abs(np.diff(times))
    single = np.isin(moves, steps)
    steady = mostly(single[moves > 0])
    return np.unique(times).size, steady, steady and bool(np.diff(outer)[single].any())


def _days(years: Ints, months: Ints, days: Ints) -> Ints:
    keys, at = np.unique((years * 100 + months.clip(max=99)) * 10_000 + days, return_inverse=True)
    found = [day_number(key // 10**6, *divmod(key % 10**6, 10_000)) for key in keys.tolist()]
    return np.where(years > 0, np.array(found, int)[at], 0)


def read_parts(table: Table, columns: tuple[Column, ...], choices: Choices) -> Timeline:
    """Return the dates that a year gives with a week or a month, or with a month and a day."""
    year, period, *day = (_part(table, column, table.rows) for column in columns)
    if day:
        return Timeline(_days(year.numbers, period.numbers, day[0].numbers))
    words = " ".join([period.column.name, *period.says])
    keys = keys_of(year.numbers, period.numbers)
    years = keys[keys > 0] // 100
    if not years.size or years.min() < years.max():
        return read_with_years(keys, words, None, choices)
    # The days of an outbreak are counted from 1. Numbers that begin later are a part of the year.
    numbers = keys[keys > 0] % 100
    from_the_start = numbers.min() == 1 or numbers.max() > 53
    return read_with_years(keys, words, "days" if from_the_start else "iso", choices)
