"""The date of each row, from dates, their parts, or the numbers of days, weeks or months."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.spellings import day_number, month_of
from epiwidgets.data.reader.cells.words import fold, listed, names_a_sum, shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.numbered import (
    each_of,
    from_counting,
    from_numbers,
    whole_in,
)
from epiwidgets.data.reader.dates.ordering import lack_years, read_dates, read_without_years
from epiwidgets.data.reader.dates.periods import (
    Dated,
    Spelling,
    read_periods,
    spelling_of,
    weeks_under,
)
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import MAX_DAYS

TIME_ROLES = {"date", "day", "time", "week", "fortnight", "month", "year"}
COUNT_ROLES = {"cases", "count", "new", "cumulative", "total", "other"}
_SAYS = {
    "start": re.compile(r"start|begin|commenc|inicio|inizio|debut|anfang|нача|\bfrom\b|week of$"),
    "end": re.compile(r"(?<![a-z])(end|ending|ended|ende|fin|fim|fine|to|bis)(?![a-z])|конец"),
}


@dataclass(frozen=True)
class Timeline:
    """The ordinal of each row of the table, 0 where it has none, and the columns that gave it.

    With a `step`, the rows are named periods and each ordinal is the first day of one.
    """

    days: Ints
    step: int | str | None
    columns: tuple[Column, ...]
    numbered: bool = False

    @property
    def dated(self) -> str | None:
        """Which end of a week its date is, if the header says."""
        header = fold(self.columns[0].name)
        return next((end for end, words in _SAYS.items() if words.search(header)), None)


def find_timeline(table: Table, choices: Choices) -> Timeline | None:
    """Return the dates of the rows, or None if the table has only counts."""
    sources = _sources(table)
    if wanted := choices.given("date_column", {c.name: "" for c in table.columns}):
        sources.setdefault(wanted, tuple(c for c in table.columns if c.name == wanted))
    if not sources:
        _refuse_other_times(table)
        return None
    births = [name for name in sources if any("birth" in c.roles for c in sources[name])]
    names = [name for name in sources if name not in births or name == wanted]
    if not names:
        raise DataError(
            f"The only dates are in {shown(births[0])}, and dates of birth do not say when anyone "
            "fell ill. Add a column with the date of onset or of report."
        )
    dated = [name for name in names if sources[name][0].kind == Kind.DATE] or names
    varying = [n for n in dated if len(set(table.sample(sources[n][-1]))) > 1] or dated
    days = [n for n in varying if "week" not in sources[n][0].roles] or varying
    name = choices.decide(
        "date_column",
        "Dates",
        {name: name for name in names},
        days[0] if len(days) == 1 else None,
        f"Several columns hold dates: {listed([*map(shown, days)])}. Choose one.",
    )
    columns = sources[name]
    choices.note(f"The dates are those in {listed([shown(c.name) for c in columns])}.")
    if len(columns) > 1:
        return Timeline(*_from_parts(table, columns, choices), columns)
    _refuse_long(table, columns[0])
    return _from_column(table, columns[0], choices)


def _from_column(table: Table, column: Column, choices: Choices) -> Timeline:
    texts, at = table.distinct(column, table.rows)
    if spelling := _spelling(table, column):
        keys = each_of(texts, spelling.key)[at]
        return Timeline(*read_periods(keys, spelling.calendars, choices), (column,))
    if _yearless(table, column):
        return Timeline(read_without_years(texts, choices)[at], None, (column,))
    units, sample = set(column.roles), table.sample(column)
    if column.kind == Kind.NUMBER:
        if (days := from_numbers(texts, at, column, choices)) is not None:
            return Timeline(days, None, (column,))
        numbers = each_of(texts, whole_in, -1)
    elif _mostly(_labelled_number, sample):
        numbers = each_of(
            [re.sub(r"\D", "", t) if _labelled_number(t) else t for t in texts], whole_in, -1
        )
        units |= {"week"} if any(map(_labels_a_week, sample)) else set()
    elif _mostly(_month_name, sample):
        numbers, units = each_of(texts, lambda text: _month_name(text) or -1, -1), {"month"}
    else:
        return Timeline(read_dates(texts, choices)[at], None, (column,))
    unit = next((unit for unit in ("week", "fortnight", "month") if unit in units), "day")
    groups = any(len(set(table.sample(other))) == 2 for other in table.columns)
    groups &= len(table.columns) > 2
    return Timeline(
        *from_counting(numbers[at], unit, column.name, groups, choices), (column,), True
    )


def _spelling(table: Table, column: Column) -> Spelling | None:
    return spelling_of(table.sample(column), column.name, column.roles)


def _mostly(test: Callable[[str], int], cells: list[str]) -> bool:
    return sum(map(bool, map(test, cells))) > len(cells) / 2


def _month_name(text: str) -> int:
    return (text.strip(".").isalpha() and month_of(fold(text).strip("."))) or 0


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
        may = column.roles <= {"date", "day", "time"}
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
    for wanted in (
        ("year", "month", "day"),
        *(("year", unit) for unit in ("week", "fortnight", "month")),
    ):
        columns = tuple(part[role] for role in wanted if role in part)
        if len(set(columns)) == len(wanted):
            return {" + ".join(column.name for column in columns): columns}
    for role in ("date", "day", "week", "fortnight", "month", "time"):
        if role in part and re.search(r"\d", "".join(table.sample(part[role]))):
            return {part[role].name: (part[role],)}
    for column in table.columns[:2]:
        cells, free = table.sample(column), column.roles <= TIME_ROLES and len(table.columns) > 1
        named_periods = free and (_spelling(table, column) or _mostly(_month_name, cells))
        if _mostly(_labelled_number, cells) or named_periods:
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
                "dates. Counts must be by month or shorter, with dates such as 2020-03-24."
            )


def _from_parts(table: Table, columns: tuple[Column, ...], choices: Choices) -> Dated:
    def part(text: str) -> int:
        if digits := re.fullmatch(r"\D{0,8}(\d{1,4})(\.0?|[年月日週周년월일주])?", text):
            return int(digits[1])
        return _month_name(text)

    distinct = (table.distinct(column, table.rows) for column in columns)
    years, numbers, *days = (each_of(texts, part)[at] for texts, at in distinct)
    numbers[(numbers > 99) | (years == 0)] = 0
    if days:
        keys, at = np.unique((years * 100 + numbers) * 10_000 + days[0], return_inverse=True)
        found = [day_number(k // 10**6, *divmod(k % 10**6, 10_000)) for k in keys.tolist()]
        return Dated(np.array(found, int)[at])
    if "fortnight" not in columns[1].roles:
        weeks = "week" in columns[1].roles
        calendars = weeks_under(columns[1].name) if weeks else ("months",)
        return read_periods(years * 100 + numbers, calendars, choices)
    valid = (numbers > 0) & (numbers <= 26) & (years >= 1000) & (years < 3000)
    first = int(years[valid].min(initial=2999))
    choices.note(
        f"Fortnights were counted on from 1 January {first}, 26 to a year, so their dates come a "
        "day or two earlier with each year."
    )
    return Dated(valid * (day_number(first, 1, 1) + 14 * (26 * (years - first) + numbers - 1)), 14)
