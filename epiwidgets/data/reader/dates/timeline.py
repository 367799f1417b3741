"""The date of each row, from dates, their parts, or the numbers of days, weeks or months."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from epiwidgets.data.delays import delay_note
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind, kind_of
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
    Numbering,
    each_of,
    from_numbers,
    keys_of,
    numbering_of,
    read_counted,
    read_with_years,
    whole_in,
    within_one_year,
)
from epiwidgets.data.reader.dates.ordering import lack_years, read_dates, read_without_years
from epiwidgets.data.reader.dates.parts import find_parts, holds_years, read_parts
from epiwidgets.data.reader.dates.periods import Timeline, mostly, spelling_of
from epiwidgets.data.reader.dates.undated import counting_column, refuse_hours
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import MAX_DAYS

_SAYS = {
    "start": re.compile(r"start|begin|commenc|inicio|inizio|debut|anfang|нача|\bfrom\b|week of$"),
    "end": re.compile(r"(?<![a-z])(end|ending|ended|ende|fin|fim|fine|to|bis)(?![a-z])|конец"),
}
_BUDDHIST_YEAR = re.compile(r"(?<![\d.])25\d\d(?!\d)|\d\.25\d\d$|^25[2-9]\d{3}(\d\d)?$")


def find_timeline(table: Table, choices: Choices) -> Timeline | None:
    """Return the dates of the rows, or None if the table has only counts."""
    free = [column for column in table.columns if _may_date(column, choices)]
    sources = {_name(columns): columns for columns in dating_columns(table, free)}
    wanted = choices.given("date_column", {column.name: "" for column in table.columns})
    if wanted and wanted not in sources:
        column = next(column for column in table.columns if column.name == wanted)
        parts = find_parts(table, [*dict.fromkeys([*free, column])], column)
        sources[wanted] = parts.columns if parts else (column,)
    elif not sources and (counting := counting_column(table, free, choices)):
        sources[counting.name] = (counting,)
    if not sources:
        return None
    columns = _choose(table, sources, wanted, choices)
    choices.note(f"The dates are those in {listed([shown(c.name) for c in columns])}.")
    if warning := delay_note(_name(columns)):
        choices.note(warning)
    if len(columns) > 2 and not columns[2].roles & TIME_ROLES:
        doubt = f"The numbers in {shown(columns[2].name)} were taken for the days of the month."
        choices.guess("date_column", doubt, "To say which columns hold the dates", _name(columns))
    if len(columns) > 1:
        timeline = read_parts(table, columns, choices)
    else:
        _refuse_long(table, columns[0])
        timeline = _read_times(table, columns[0], *table.distinct(columns[0], table.rows), choices)
    if not timeline.numbered:
        _note_era(table.sample(columns[0]), choices)
    elif timeline.step and not wanted:
        _refuse_years(table, [c for c in table.columns if c.roles == {"year"}], choices)
    # In a browser, NumPy counts only by its own integers, which have 32 bits.
    return replace(timeline, days=timeline.days.astype(int), columns=columns)


def timeline_across(table: Table, across: Ints, choices: Choices) -> Timeline:
    """Return the dates of the columns at these places, from their headers."""
    texts = table.grid.cells(table.header or 0, across)
    header = Column(-1, f"{texts[0]} … {texts[-1]}", kind_of(texts[len(texts) // 2]), frozenset())
    timeline = _read_times(table, header, texts, np.arange(len(texts)), choices)
    choices.note("The dates are the headers of the columns.")
    if timeline.numbered:
        years = [c for c in table.columns if c.roles <= {"year"} and holds_years(table, c)]
        _refuse_years(table, years, choices)
        _refuse_twice(texts, timeline.days)
    else:
        _note_era(texts[:100], choices)
    return replace(timeline, days=timeline.days.astype(int))


def end_named(timeline: Timeline) -> str | None:
    """Return which end of a week its date is, if the header says."""
    header = fold(_name(timeline.columns))
    return next((end for end, words in _SAYS.items() if words.search(header)), None)


def _name(columns: tuple[Column, ...]) -> str:
    return " + ".join(column.name for column in columns)


def _may_date(column: Column, choices: Choices) -> bool:
    """Tell whether neither its header nor the settings give a column another use."""
    if column.kind == Kind.DATE or column.roles & TIME_ROLES:
        return column.kind != Kind.EMPTY
    used = {*_named_by_where(choices), fold(choices.settings.get("column", ""))}
    return column.kind != Kind.EMPTY and fold(column.name) not in used


def _named_by_where(choices: Choices) -> set[str]:
    return {fold(key.removeprefix(WHERE)) for key in choices.settings if key.startswith(WHERE)}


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
    """Return the columns, or the set of columns, with the best sign of being the times.

    Dates are the best sign. Then come a year with its parts, a word for a time, and a day with
    its month. A date that never changes may be that of the download, so sure parts come before it.
    """
    others = [c for c in free if c.kind != Kind.DATE and not c.roles & COUNT_ROLES]
    dates = [c for c in free if c.kind == Kind.DATE]
    dates = dates or [c for c in others if _dates_as_numbers(table, c)][:1]
    found: list[tuple[Column, ...]] = [(column,) for column in dates]
    if any(map(table.changes, dates)):
        return found
    parts = find_parts(table, [c for c in free if not c.roles or c.roles & TIME_ROLES])
    if parts and parts.sure:
        found.append(parts.columns)
    if found:
        return found
    if named := _named_time(table, others):
        return [(named,)]
    if parts:
        return [parts.columns]
    return [(c,) for c in table.columns[:5] if _yearless(c, table.sample(c))]


def _dates_as_numbers(table: Table, column: Column) -> bool:
    """Tell a column that is headed as a date, and whose numbers pass the days of a month."""
    if column.kind != Kind.NUMBER or column.roles & TIME_ROLES != {"date"}:
        return False
    return max(map(whole_in, table.sample(column))) > 31


def _named_time(table: Table, columns: list[Column]) -> Column | None:
    """Return the column whose header names the shortest time, or else whose cells name one."""
    # "Week 1" beside "Week 2" holds that week's counts.
    labels = Counter(label_of(c.name) for c in columns if re.search(r"\d$", c.name))
    alone = [column for column in columns if labels[label_of(column.name)] < 2]
    for role in ("date", "day", "week", "fortnight", "month", "time"):
        for column in alone:
            if role in column.roles and re.search(r"\d", "".join(table.sample(column))):
                return column
    return next((c for c in table.columns[:3] if c in columns and _names_periods(table, c)), None)


def _names_periods(table: Table, column: Column) -> bool:
    """Tell a column of cells such as "2024-10", "Week 10" or "March"."""
    if not column.roles <= TIME_ROLES:
        return False
    sample = table.sample(column)
    if len(table.columns) > 1 and spelling_of(sample, column.name):
        return True
    numbering = numbering_of(sample)
    return bool(numbering and roles(numbering.words) & (TIME_ROLES - {"year"}))


def _yearless(column: Column, sample: list[str]) -> bool:
    if column.kind == Kind.TEXT:
        # Age groups such as 5-9 look like a day and a month.
        may = column.roles <= {"date", "day", "time"}
    else:
        may = column.kind == Kind.NUMBER and "date" in column.roles
    return may and lack_years(sample)


def _read_times(
    table: Table, column: Column, texts: list[str], at: Ints, choices: Choices
) -> Timeline:
    """Return the times that the cells of a column give, or the headers of several."""
    in_header = table.across is not None
    sample = texts if in_header else table.sample(column)
    if spelling := spelling_of(sample, column.name):
        keys = each_of(texts, spelling.key)[at]
        return read_with_years(keys, spelling.words, spelling.default, choices)
    if _yearless(column, sample):
        return Timeline(read_without_years(texts, choices)[at])
    if column.kind == Kind.NUMBER:
        if (days := from_numbers(texts, at, column.name, choices)) is not None:
            if not in_header and not column.roles & TIME_ROLES:
                doubt = f"The numbers in {shown(column.name)} were taken for dates."
                choices.guess("date_column", doubt, "To say which column holds them", column.name)
            return Timeline(days)
        numbering: Numbering | None = Numbering(whole_in)
    else:
        numbering = numbering_of(sample) if column.kind == Kind.TEXT else None
    if numbering is None:
        if mostly([bool(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", text)) for text in sample]):
            refuse_hours(column.name, "hours")
        return Timeline(read_dates(texts, choices)[at])
    words, what = f"{column.name} {numbering.words}", shown(column.name)
    refuse_hours(column.name, words)
    numbers = each_of(texts, numbering.read, -1)[at]
    if table.year and within_one_year(numbers, words):
        choices.note(f"The year {table.year} was taken from the lines above the table.")
        return read_with_years(keys_of(table.year, numbers), words, None, choices)
    if in_header:
        return read_counted(numbers, words, what, choices, default=None)
    # A label that is no known word, as in "Hafta 5", names some unit, and so it is asked about.
    unknown_label = numbering.words and not roles(words) & TIME_ROLES
    changes = (_changes(table, other) for other in table.columns if other != column)
    return read_counted(numbers, words, what, choices, None if unknown_label else "days", changes)


def _changes(table: Table, column: Column) -> Ints:
    """Return the places among the rows at which a column differs from the filled cell above."""
    texts, at = table.distinct(column, table.rows)
    filled = np.flatnonzero(np.array([text != "" for text in texts])[at])
    return filled[1:][np.diff(at[filled]) != 0]


def _note_era(sample: list[str], choices: Choices) -> None:
    """Say so if the years in these cells are Buddhist."""
    if mostly([bool(_BUDDHIST_YEAR.search(text)) for text in sample]):
        choices.note(
            f"Years such as that in {shown(sample[0])} were taken as Buddhist, and "
            f"{BUDDHIST_LEAD} was taken off."
        )


def _refuse_years(table: Table, years: list[Column], choices: Choices) -> None:
    """Refuse to add up the weeks or months of several years, if the years gave them no dates."""
    for column in years:
        if table.changes(column) and fold(column.name) not in _named_by_where(choices):
            raise DataError(
                f"{shown(column.name)} holds cells such as {shown(table.sample(column)[0])}, which "
                "cannot be read as years of these weeks or months. Give each week or month a row, "
                "with its own year, such as 2023."
            )


def _refuse_twice(headers: list[str], days: Ints) -> None:
    """Refuse a numbered header that comes again, since it may be that of another year."""
    for day, count in Counter(days[days > 0].tolist()).items():
        if count > 1:
            raise DataError(
                f"Several columns are headed {shown(headers[np.argmax(days == day)])}. If they "
                "belong to different years, add the year to each header."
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
