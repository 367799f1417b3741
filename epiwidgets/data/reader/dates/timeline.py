"""The date of each row, from dates, their parts, or day and week numbers."""

import re
from dataclasses import dataclass

import numpy as np

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.spellings import day_number, month_of, week_number
from epiwidgets.data.reader.cells.words import fold, listed, names_a_sum, shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.numbered import (
    each_of,
    from_counting,
    from_numbers,
    whole_in,
    year_and_week,
)
from epiwidgets.data.reader.dates.ordering import lack_years, read_dates, read_without_years
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import MAX_DAYS

TIME_ROLES = {"date", "day", "time", "week", "month", "year"}
COUNT_ROLES = {"cases", "count", "new", "cumulative", "total", "other"}


@dataclass(frozen=True)
class Timeline:
    """The ordinal of each row of the table, 0 where it has none, and the columns that gave it."""

    days: Ints
    columns: tuple[Column, ...]
    numbered: bool = False


def find_timeline(table: Table, choices: Choices) -> Timeline | None:
    """Return the dates of the rows, or None if the table has only counts."""
    sources = _sources(table)
    if wanted := choices.given("date_column", {c.name: "" for c in table.columns}):
        sources.setdefault(wanted, tuple(c for c in table.columns if c.name == wanted))
    if not sources:
        _refuse_other_times(table)
        return None
    names = list(sources)
    dated = [name for name in names if sources[name][0].kind == Kind.DATE] or names
    varying = [n for n in dated if len(set(table.sample(sources[n][-1]))) > 1] or dated
    days = [n for n in varying if "week" not in sources[n][0].roles] or varying
    name = choices.decide(
        "date_column",
        "Dates",
        {name: name for name in names},
        days[0] if len(days) == 1 else None,
        f"Several columns hold dates: {listed([*map(shown, days)])}. Choose one.",
        f"The dates are those in {shown(days[0])}." if len(names) > 1 else "",
    )
    columns = sources[name]
    if len(columns) > 1:
        return Timeline(_from_parts(table, columns, choices), columns)
    _refuse_long(table, columns[0])
    texts, at = table.distinct(columns[0], table.rows)
    if _yearless(table, columns[0]):
        return Timeline(read_without_years(texts, choices)[at], columns)
    if columns[0].kind == Kind.NUMBER:
        found, numbered = from_numbers(texts, at, columns[0], choices)
        return Timeline(found, columns, numbered)
    if "week" in columns[0].roles and (weeks := each_of(texts, year_and_week)).any():
        choices.note("Weeks were taken as ISO weeks, and each is dated by its Monday.")
        return Timeline(weeks[at], columns)
    if (numbers := each_of(texts, _labelled_number)).sum() > len(texts) / 2:
        texts = [re.sub(r"\D", "", t) if n else t for t, n in zip(texts, numbers, strict=True)]
        weekly = "week" in columns[0].roles or any(map(_labels_a_week, table.sample(columns[0])))
        return Timeline(
            from_counting(each_of(texts, whole_in, -1)[at], weekly, name, choices), columns, True
        )
    return Timeline(read_dates(texts, choices)[at], columns)


def _refuse_long(table: Table, column: Column) -> None:
    """Refuse far too many days before each is read. Times of day may differ within a day."""
    if table.rows.size > 2 * MAX_DAYS:
        texts = table.distinct(column, spread(table.rows, 3 * MAX_DAYS))[0]
        timed = re.compile(r":|\d{9}|^\d{5}[.,]")
        if len(texts) > 2 * MAX_DAYS and not any(map(timed.search, texts[:100])):
            raise DataError(
                f"{shown(column.name)} holds more days than the limit of {MAX_DAYS:,}. "
                "Keep a shorter stretch."
            )


def _yearless(table: Table, column: Column) -> bool:
    if column.kind == Kind.TEXT:
        # Age groups such as 5-9 look like a day and a month.
        may = not column.roles - TIME_ROLES and not column.roles & {"month", "year", "week"}
    else:
        may = column.kind == Kind.NUMBER and "date" in column.roles
    return may and lack_years(table.sample(column))


def _labelled_number(text: str) -> int:
    return bool(re.fullmatch(r"(day|tag|jour|dia|день|d|week|woche|k?w|semaine) ?\d+", fold(text)))


def _labels_a_week(text: str) -> bool:
    return fold(text).startswith(("w", "kw", "s")) and bool(_labelled_number(text))


def _sources(table: Table) -> dict[str, tuple[Column, ...]]:
    """Return the columns, or sets of columns, that could date the rows."""
    if dated := {c.name: (c,) for c in table.columns if c.kind == Kind.DATE}:
        return dict(dated)
    named = [c for c in table.columns if c.kind != Kind.EMPTY and not c.roles & COUNT_ROLES]
    part = {role: c for c in reversed(named) for role in c.roles & TIME_ROLES}
    if "date" in part and part["date"].kind == Kind.NUMBER:
        values = [whole_in(text) for text in table.sample(part["date"])]
        if max(values) > 31 or "month" not in part:
            return {part["date"].name: (part["date"],)}
        part.setdefault("day", part["date"])
    for wanted in (("year", "month", "day"), ("year", "week")):
        columns = tuple(part[role] for role in wanted if role in part)
        if len(set(columns)) == len(wanted):
            return {" + ".join(column.name for column in columns): columns}
    for role in ("date", "day", "week", "time"):
        if role in part and re.search(r"\d", "".join(table.sample(part[role]))):
            return {part[role].name: (part[role],)}
    for column in table.columns[:2]:
        if sum(map(_labelled_number, cells := table.sample(column))) > len(cells) / 2:
            return {column.name: (column,)}
    if yearless := {c.name: (c,) for c in table.columns[:5] if _yearless(table, c)}:
        return dict(yearless)
    numeric = [column for column in table.columns if column.kind == Kind.NUMBER]
    if len(numeric) > 1 and not numeric[0].roles - {"id"} and not part:
        values = [value for text in table.sample(numeric[0]) if (value := whole_in(text)) >= 0]
        steps = np.diff(values)
        if steps.size and ((steps > 0).all() or (steps < 0).all()):
            every = each_of(table.distinct(numeric[0], table.rows)[0], whole_in, -1)
            gaps = np.diff(np.sort(every[every >= 0]))
            if np.median(gaps) in (1, 7):
                return {numeric[0].name: (numeric[0],)}
    return {}


def _refuse_other_times(table: Table) -> None:
    """Refuse to take rows for days in a row if a column says that they are something else."""
    for column in table.columns:
        cells = [text for text in table.sample(column) if not names_a_sum(text)]
        if column.roles & COUNT_ROLES or len(set(cells)) < 2:
            continue
        timed = sum(bool(re.search(r"\d", t) or month_of(fold(t).strip("."))) for t in cells[:20])
        if column.roles & {"month", "year"} or (
            column.kind == Kind.TEXT and timed > max(1, min(len(cells), 20) / 2)
        ):
            raise DataError(
                f"{shown(column.name)} holds cells such as {shown(cells[0])}, which are not full "
                "dates. Counts must be by day or week, with dates such as 2020-03-24; "
                "counts by month or year cannot be used."
            )


def _from_parts(table: Table, columns: tuple[Column, ...], choices: Choices) -> Ints:
    def part(text: str) -> int:
        if digits := re.fullmatch(r"\D{0,8}(\d{1,4})(\.0?)?", text):
            return int(digits[1])
        return month_of(fold(text).strip(".")) or 0

    key = np.zeros(table.rows.size, np.int64)
    for column in columns:
        texts, at = table.distinct(column, table.rows)
        key = key * 10_000 + each_of(texts, part)[at]
    keys, at = np.unique(key, return_inverse=True)
    choices.note(f"The dates were put together from {listed([shown(c.name) for c in columns])}.")
    if len(columns) == 2:
        choices.note("Weeks were taken as ISO weeks, and each is dated by its Monday.")
        return np.array([week_number(*divmod(k, 10_000)) for k in keys.tolist()])[at]
    days = [
        k >= 10**8 and day_number(k // 10**8, *divmod(k % 10**8, 10_000)) for k in keys.tolist()
    ]
    return np.array(days, int)[at]
