"""The date of each row, from dates, their parts, or the numbers of days, weeks or months."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import groupby

from epiwidgets.data.delays import delay_note
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.spellings import BUDDHIST_LEAD, label_of
from epiwidgets.data.reader.cells.words import (
    COUNT_ROLES,
    TIME_ROLES,
    fold,
    listed,
    roles,
    shown,
)
from epiwidgets.data.reader.choices import WHERE, Choices
from epiwidgets.data.reader.dates.numbered import (
    UNITS,
    Numbering,
    choose_unit,
    each_of,
    from_counting,
    from_numbers,
    numbering_of,
    past_new_year,
    whole_in,
)
from epiwidgets.data.reader.dates.ordering import lack_years, read_dates, read_without_years
from epiwidgets.data.reader.dates.parts import find_parts, read_parts
from epiwidgets.data.reader.dates.periods import mostly, read_periods, spelling_of
from epiwidgets.data.reader.dates.undated import counting_column, refuse_hours
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import MAX_DAYS

_SAYS = {
    "start": re.compile(r"start|begin|commenc|inicio|inizio|debut|anfang|нача|\bfrom\b|week of$"),
    "end": re.compile(r"(?<![a-z])(end|ending|ended|ende|fin|fim|fine|to|bis)(?![a-z])|конец"),
}
_BUDDHIST_YEAR = re.compile(r"(?<![\d.])25\d\d(?!\d)|\d\.25\d\d$|^25[2-9]\d{3}(\d\d)?$")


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
    free = [column for column in table.columns if _may_date(column, choices)]
    found = dating_columns(table, free)
    wanted = choices.given("date_column", {column.name: "" for column in table.columns})
    if wanted and not any(wanted == _name(columns) for columns in found):
        column = next(column for column in table.columns if column.name == wanted)
        parts = find_parts(table, [*dict.fromkeys([*free, column])], column)
        sources = {wanted: parts[0].columns if parts else (column,)}
    elif not found and (counting := counting_column(table, free, choices)):
        sources = {counting.name: (counting,)}
    else:
        sources = {}
    sources = {_name(columns): columns for columns in found} | sources
    if not sources:
        return None
    columns = _choose(table, sources, wanted, choices)
    if len(columns) == 2 and choices.settings.get("calendar") == "days":
        columns = columns[1:]
    choices.note(f"The dates are those in {listed([shown(c.name) for c in columns])}.")
    if warning := delay_note(_name(columns)):
        choices.note(warning)
    if len(columns) > 2 and not columns[2].roles & TIME_ROLES:
        doubt = f"The numbers in {shown(columns[2].name)} were taken for the days of the month."
        choices.guess("date_column", doubt, "To say which columns hold the dates", _name(columns))
    if len(columns) > 1:
        timeline = Timeline(*read_parts(table, columns, choices), columns)
    else:
        _refuse_long(table, columns[0])
        texts, at = table.distinct(columns[0], table.rows)
        timeline = read_times(table, columns[0], texts, at, choices)
    if not timeline.numbered:
        note_era(table.sample(columns[0]), choices)
    elif timeline.step and not wanted:
        _refuse_unread_years(table, choices)
    # In a browser, NumPy counts only by its own integers, which have 32 bits.
    return replace(timeline, days=timeline.days.astype(int))


def _name(columns: tuple[Column, ...]) -> str:
    return " + ".join(column.name for column in columns)


def _may_date(column: Column, choices: Choices) -> bool:
    """Tell whether neither its header nor the settings give a column another use."""
    if column.kind == Kind.DATE or column.roles & TIME_ROLES:
        return column.kind != Kind.EMPTY
    used = [key.removeprefix(WHERE) for key in choices.settings if key.startswith(WHERE)]
    if "column" in choices.settings:
        used.append(choices.settings["column"])
    return column.kind != Kind.EMPTY and fold(column.name) not in map(fold, used)


def _choose(
    table: Table, sources: dict[str, tuple[Column, ...]], wanted: str | None, choices: Choices
) -> tuple[Column, ...]:
    births = [name for name in sources if any("birth" in c.roles for c in sources[name])]
    names = [name for name in sources if name not in births or name == wanted]
    if not names:
        raise DataError(
            f"The only dates are in {shown(births[0])}, and dates of birth do not say when anyone "
            "fell ill. Add a column with the date of onset or of report."
        )
    varying = [name for name in names if table.changes(sources[name][-1])] or names
    dated = [name for name in varying if sources[name][0].kind == Kind.DATE] or varying
    days = [name for name in dated if "week" not in sources[name][0].roles] or dated
    name = choices.decide(
        "date_column",
        "Dates",
        {name: name for name in names},
        days[0] if len(days) == 1 else None,
        f"Several columns hold dates: {listed([*map(shown, days)])}. Choose one.",
    )
    return sources[name]


def dating_columns(table: Table, free: list[Column]) -> list[tuple[Column, ...]]:
    """Return the columns, or sets of columns, that show by headers or cells that they are times."""
    dated: list[tuple[Column, ...]] = [(c,) for c in free if c.kind == Kind.DATE]
    if any(table.changes(columns[0]) for columns in dated):
        return dated
    named = [c for c in free if c.kind != Kind.DATE and not c.roles & COUNT_ROLES]
    for column in named:
        only_a_date = column.kind == Kind.NUMBER and column.roles & TIME_ROLES == {"date"}
        if only_a_date and not dated and max(map(whole_in, table.sample(column))) > 31:
            return [(column,)]
    parts = find_parts(table, [c for c in free if not c.roles or c.roles & TIME_ROLES])
    if parts and parts[0].sure:
        return [*dated, parts[0].columns]
    # One date for all rows may be that of the download, which is why the parts came first.
    if dated:
        return dated
    # "Week 1" beside "Week 2" holds that week's counts.
    labels = Counter(label_of(c.name) for c in named if re.search(r"\d$", c.name))
    alone = [column for column in named if labels[label_of(column.name)] < 2]
    for role in ("date", "day", "week", "fortnight", "month", "time"):
        for column in alone:
            if role in column.roles and re.search(r"\d", "".join(table.sample(column))):
                return [(column,)]
    for column in named:
        if column in table.columns[:3] and _names_periods(table, column):
            return [(column,)]
    if parts:
        return [each.columns for each in parts]
    return [(c,) for c in table.columns[:5] if _yearless(c, table.sample(c))]


def _names_periods(table: Table, column: Column) -> bool:
    """Tell a column of cells such as "2024-10", "Week 10" or "March"."""
    sample = table.sample(column)
    if column.roles <= TIME_ROLES and len(table.columns) > 1 and spelling_of(sample, column.name):
        return True
    numbering = numbering_of(sample) if column.roles <= TIME_ROLES else None
    return bool(numbering and roles(numbering.words) & (TIME_ROLES - {"year"}))


def _yearless(column: Column, sample: list[str]) -> bool:
    if column.kind == Kind.TEXT:
        # Age groups such as 5-9 look like a day and a month.
        may = column.roles <= {"date", "day", "time"}
    else:
        may = column.kind == Kind.NUMBER and "date" in column.roles
    return may and lack_years(sample)


def read_times(
    table: Table, column: Column, texts: list[str], at: Ints, choices: Choices
) -> Timeline:
    """Return the times that the cells of a column give, or the headers of several."""
    in_header = table.across is not None
    sample = texts if in_header else table.sample(column)
    if spelling := spelling_of(sample, column.name):
        keys = each_of(texts, spelling.key)[at]
        return Timeline(*read_periods(keys, spelling.calendars, choices), (column,))
    if _yearless(column, sample):
        return Timeline(read_without_years(texts, choices)[at], None, (column,))
    if column.kind == Kind.NUMBER:
        if (days := from_numbers(texts, at, column.name, choices)) is not None:
            if not in_header and not column.roles & TIME_ROLES:
                doubt = f"The numbers in {shown(column.name)} were taken for dates."
                choices.guess("date_column", doubt, "To say which column holds them", column.name)
            return Timeline(days, None, (column,))
        numbering: Numbering | None = Numbering(whole_in)
    else:
        numbering = numbering_of(sample) if column.kind == Kind.TEXT else None
    if numbering is None:
        if mostly([bool(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", text)) for text in sample]):
            refuse_hours(column.name, "hours")
        return Timeline(read_dates(texts, choices)[at], None, (column,))
    words, what = f"{column.name} {numbering.words}", shown(column.name)
    refuse_hours(column.name, words)
    numbers = each_of(texts, numbering.read, -1)[at]
    unknown_label = bool(numbering.words) and not roles(words) & TIME_ROLES
    unit = choose_unit(numbers, words, what, in_header or unknown_label, choices)
    groups = len(table.columns) > 2 and any(_in_two_blocks(table, c) for c in table.columns)
    counted_on = past_new_year(numbers, UNITS[unit], groups and not in_header, choices)
    year = table.year if counted_on is numbers else None
    return Timeline(*from_counting(counted_on, unit, words, what, year, choices), (column,), True)


def _in_two_blocks(table: Table, column: Column) -> bool:
    return len([*groupby(table.sample(column))]) == 2


def note_era(sample: list[str], choices: Choices) -> None:
    """Say so if the years in these cells are Buddhist."""
    if mostly([bool(_BUDDHIST_YEAR.search(text)) for text in sample]):
        choices.note(
            f"Years such as that in {shown(sample[0])} were taken as Buddhist, and "
            f"{BUDDHIST_LEAD} was taken off."
        )


def _refuse_unread_years(table: Table, choices: Choices) -> None:
    """Refuse to add up the weeks or months of several years, such as "2022/23" and "2023/24"."""
    filtered = any(key.startswith(WHERE) for key in choices.settings)
    for column in table.columns:
        if column.roles == {"year"} and table.changes(column) and not filtered:
            raise DataError(
                f"{shown(column.name)} holds cells such as {shown(table.sample(column)[0])}, which "
                "cannot be read as years. Write each row's own year, such as 2023."
            )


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
