"""Which columns hold the times.

Dates need no other sign. Numbers are times if a header or a label names their unit, or else if
they run through the calendar step by step, alone or beside a year.
"""

import re
from collections.abc import Iterator

import numpy as np

from epiwidgets._checks import Ints
from epiwidgets.data.reader.cells.kinds import Kind, date_readings, day_number, with_year
from epiwidgets.data.reader.cells.numbers import marks_of, whole_in
from epiwidgets.data.reader.cells.periods import full_year, is_year
from epiwidgets.data.reader.cells.words import COUNT_ROLES, PERIOD_ROLES, TIME_ROLES, roles
from epiwidgets.data.reader.dates.periods import unit_at_new_year
from epiwidgets.data.reader.grids.grid import mostly, spread
from epiwidgets.data.reader.grids.table import Column, Table

Parts = tuple[Column, ...]

# The first that a header names counts, so "onset week" and "week of year" both hold weeks.
_UNITS = ("day", "week", "fortnight", "month", "year", "time", "date")
_FIRST_ROWS = 40_000  # that are looked at, with a quarter as many from the rest
# Where a month and its day may stand, counted from the year's column.
_MONTH_AND_DAY = [(1, 2), (1, 3), (2, 3), (-1, -2), (-2, -1)]


def dating_columns(table: Table, free: list[Column]) -> list[Parts]:
    """Return each column, or set of columns, with the best sign of holding the times."""
    dates: list[Parts] = [(column,) for column in free if column.kind == Kind.DATE]
    if any(column.changes for (column,) in dates):
        return dates
    time = _named_time(table, [column for column in free if column.kind != Kind.DATE])
    # A date that never changes may be that of the download, so a year with its parts competes.
    if parts := with_a_year(table, free, time, asked=False):
        return [*dates, parts]
    if time and not time.changes and "month" in (_unit(time), _label(time)):
        time = counting_column(table, free) or time  # Another column may count that month's days.
    if time:
        return dates or [(time,)]
    return dates or [(column,) for column in free[:5] if lacks_years(column)]


def _unit(column: Column) -> str:
    """Return the time that a column's header names, or "". "Cases this week" names none."""
    if column.roles & COUNT_ROLES:
        return ""
    return next((unit for unit in _UNITS if unit in column.roles), "")


def _label(column: Column) -> str:
    """Return the time that a column's cells name, as "Week 5" and "March" do, or ""."""
    named = roles(column.numbering.label if column.numbering else "") - {"year"}
    return next((unit for unit in _UNITS if unit in named), "")


def _named_time(table: Table, free: list[Column]) -> Column | None:
    """Return the column whose header names the shortest time, or else whose cells name one."""
    possible = [c for c in free if re.search(r"\d", str(c.sample)) or _label(c)]
    for unit in ("date", "day", "week", "fortnight", "time"):
        for column in possible:
            if _unit(column) == unit:
                return column
    for column in [c for c in table.columns[:3] if c in possible and "trait" not in c.roles]:
        # Alone or under a header of its own, 200501 is rather a count or a code.
        may_be_time = len(table.columns) > 1 and column.roles <= TIME_ROLES
        if _label(column) or (may_be_time and holds_periods(column)):
            return column
    return next((column for column in possible if _unit(column) == "month"), None)


def holds_periods(column: Column) -> bool:
    """Tell a column whose cells each hold a year with its week or month, such as "2024-10"."""
    if not column.numbering or not column.numbering.with_year:
        return False
    if column.numbering.label or column.roles & PERIOD_ROLES:
        return True
    # 2020.5 is the middle of a year, and 200313 may be 13 March.
    digits = [text for text in column.sample if text.isdigit()]
    if digits and all("ymd" in date_readings(f"{t[:2]}/{t[2:4]}/{t[4:]}") for t in digits):
        return len(digits) > 12 and all(t[:2] == "20" and t[4:] <= "12" for t in digits)
    return column.sample[0][4:5] != "."


def lacks_years(column: Column) -> bool:
    """Tell a column of days with their months. Age groups such as 5-9 look like them."""
    if column.kind == Kind.TEXT:
        # Under "week", 10/12 may be a week and its year, but "10 Dec" is a date.
        weekly = _unit(column) == "week" and bool(re.search(r"[^\W\d]", column.sample[0]))
        may = weekly or column.roles <= {"date", "day", "time"}
    else:
        may = column.kind == Kind.NUMBER and "date" in column.roles
    return may and mostly([bool(date_readings(with_year(text, 2000))) for text in column.sample])


def year_column(table: Table, free: list[Column]) -> Column | None:
    """Return the column that is headed as years, or else the first whose numbers are years."""
    for column in free:
        # One season, such as 2021/22 in every row, gives no year and does no harm.
        one_label = column.kind == Kind.TEXT and not column.changes and not _holds_years(column)
        if _unit(column) == "year" and not one_label:
            return column
    # Counts may be near 2000 too, so they must be known to stand elsewhere, or at least later.
    numeric = [column for column in table.columns if column.kind == Kind.NUMBER]
    last = max((column.index for column in numeric), default=0)
    if table.across is not None or any(column.roles & COUNT_ROLES for column in numeric):
        last = table.grid.width
    return next((c for c in free if not c.roles and c.index < last and _holds_years(c)), None)


def _holds_years(column: Column) -> bool:
    """Tell a column whose numbers are years, with few left out between the first and the last."""
    found = [re.fullmatch(r"(\d{4})(\.0|[年년])?", text) for text in column.sample]
    years = {int(match[1]) for match in found if match}
    if not mostly([bool(match) for match in found]) or not all(map(is_year, years)):
        return False
    return max(years) - min(years) < min(2 * len(years), 100)


def with_a_year(table: Table, free: list[Column], time: Column | None, asked: bool) -> Parts:
    """Return a year's column with the parts that tell most dates apart, or else nothing.

    Parts that no header names must run step by step, and include any column of `time`. If that
    column was `asked` for, the parts end in it, however its rows are ordered.
    """
    year = year_column(table, free)
    if not year or (time and _stands_alone(time)):
        return ()
    near = [c for c in free if not c.roles and (c == time or abs(c.index - year.index) <= 3)]
    parts = [c for c in free if c != year and (c in near or c.roles & TIME_ROLES)]
    parts = [column for column in parts if column.numbering and not column.numbering.with_year]
    rows = np.append(table.rows[:_FIRST_ROWS], spread(table.rows[_FIRST_ROWS:], _FIRST_ROWS // 4))
    years = numbers_in(year, rows)
    found = {columns: _run(years, columns, rows)[0] for columns in _named_parts(parts)}
    for columns in _possible_parts(year, parts):
        if time is None or time in columns:
            dates, steady = _run(years, columns, rows)
            if steady or (asked and dates and len(columns) == 1):
                found[columns] = dates
    fitting = [columns for columns in found if not asked or columns[-1] == time]
    return (year, *max(fitting, key=found.__getitem__)) if fitting else ()


def _stands_alone(column: Column) -> bool:
    """Tell a column whose cells need no year from another: "2024-10", or a date such as 45358."""
    as_number = mostly([whole_in(text) > 53 for text in column.sample])
    return as_number or column.kind == Kind.DATE or holds_periods(column)


def _named_parts(parts: list[Column]) -> Iterator[Parts]:
    """Yield the columns that are named as a month and its day, or as a longer period."""
    named = {_label(column) or _unit(column): column for column in reversed(parts)}
    for units in ("month", "day"), ("month", "date"), ("week",), ("fortnight",), ("month",):
        if all(unit in named for unit in units):
            yield tuple(named[unit] for unit in units)


def _possible_parts(year: Column, parts: list[Column]) -> Iterator[Parts]:
    """Yield the columns whose places and headers allow a month and its day, or a longer period."""
    placed = {column.index - year.index: column for column in parts}
    for month_at, day_at in _MONTH_AND_DAY:
        month, day = placed.get(month_at), placed.get(day_at)
        if month and day and _unit(month) not in ("day", "week") and _unit(day) not in PERIOD_ROLES:
            yield month, day
    yield from ((column,) for column in parts if _unit(column) in ("", "time"))


def numbers_in(column: Column, rows: Ints) -> Ints:
    """Return the number in each of these rows of a column, or -1."""
    if not column.numbering or column.numbering.with_year:
        return np.full(rows.size, -1)
    texts, at = column.distinct(rows)
    numbers = column.numbering.read(texts)[1].tolist()
    return np.array([full_year(each) if is_year(each) else each for each in numbers], int)[at]


def days_from(years: Ints, months: Ints, days: Ints) -> Ints:
    """Return the ordinal of each date that is given in three parts, or 0."""
    known = (years >= 0) & (months > 0) & (months <= 12) & (days > 0) & (days <= 31)
    keys = np.where(known, 10_000 * years + 100 * months + days, 0)
    keys, at = np.unique(keys, return_inverse=True)
    found = [day_number(key // 10_000, key // 100 % 100, key % 100) for key in keys.tolist()]
    return np.array(found, int)[at]


def _run(years: Ints, parts: Parts, rows: Ints) -> tuple[int, bool]:
    """Return how many times the years and their parts give, and whether they run step by step.

    They do if most rows are one step after the row before, and if such a step also leads into the
    next year or month, where there are several. Too many impossible times give none at all.
    """
    numbers, *days = (numbers_in(column, rows) for column in parts)
    if days:
        times, outer, steps = days_from(years, numbers, days[0]), numbers, [1, 7]
    else:
        last = 12 if numbers.max() <= 12 else 52
        known = (years > 0) & (numbers > 0) & (numbers <= 53)
        times, outer, steps = np.where(known, last * years + numbers.clip(0, last), 0), years, [1]
    if np.count_nonzero(times) < 0.95 * np.count_nonzero((years > 0) & (years < 3000)):
        return 0, False
    moves, turns = np.abs(np.diff(times[times > 0])), np.diff(outer[times > 0]) != 0
    single, dates = np.isin(moves, steps), np.unique(times[times > 0]).size
    joined = single[turns].any() if turns.any() else dates > 2
    return dates, bool(joined and mostly(single[moves > 0]))


def counting_column(table: Table, free: list[Column]) -> Column | None:
    """Return the first column of numbers that changes, if it counts on as days or weeks do."""
    numeric = [column for column in table.columns if column.kind == Kind.NUMBER]
    changing = (c for c in numeric[:-1] if len({t for t in c.sample if marks_of(t)}) > 1)
    first = next((column for column in changing if column in free), None)
    # "Days since the first case" has a word for cases too.
    if first is None or (first.roles - {"id"} and "day" not in first.roles):
        return None
    texts, at = first.distinct(table.rows)
    numbers = np.array([*map(whole_in, texts)])[at]
    # A remark under the table may hold a number too, but it ends before the counts.
    numbered = (numbers >= 0) & (table.grid.lengths[table.rows] > numeric[-1].index)
    numbers, rows = numbers[numbered], table.rows[numbered]
    steps, repeats = np.diff(numbers), np.unique(numbers, return_counts=True)[1]
    if steps.size and ((steps > 0).all() or (steps < 0).all()):
        return first if abs(np.median(steps)) in (1, 7) else None
    # Numbers come again after New Year, and for each group. Seven rows are rather a week's days.
    groups = {len(set(table.grid.sample(rows, c.index))) for c in table.columns} - {1, 7}
    in_groups = repeats.size > 2 and repeats.max() in groups and repeats.min() > 1
    steady = mostly(np.isin(np.abs(steps[steps != 0]), (1, 7)))
    return first if unit_at_new_year(numbers) or (in_groups and steady) else None
