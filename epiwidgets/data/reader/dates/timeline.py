"""The times of a table's rows: choosing among the columns that hold some, or doing without."""

import re

import numpy as np

from epiwidgets.data.delays import delay_note
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.numbers import number_of, whole_in
from epiwidgets.data.reader.cells.words import (
    COUNT_ROLES,
    TIME_ROLES,
    fold,
    listed,
    mentions,
    names_a_sum,
    shown,
)
from epiwidgets.data.reader.choices import WHERE, Choices
from epiwidgets.data.reader.dates.columns import (
    Parts,
    counting_column,
    dating_columns,
    with_a_year,
    year_column,
)
from epiwidgets.data.reader.dates.periods import Timeline
from epiwidgets.data.reader.dates.reading import read_column, read_parts, refuse_hours
from epiwidgets.data.reader.grids.grid import mostly
from epiwidgets.data.reader.grids.table import Column, Table


def find_timeline(table: Table, choices: Choices) -> Timeline | None:
    """Return the dates of the rows, or None if the table has only counts."""
    # The settings may give a column another use, unless it plainly holds times.
    used = {fold(key.removeprefix(WHERE)) for key in choices.settings if key.startswith(WHERE)}
    used.add(fold(choices.settings.get("column", "")))
    timed = [c for c in table.columns if c.kind == Kind.DATE or c.roles & TIME_ROLES]
    free = [
        c
        for c in table.columns
        if c.kind != Kind.EMPTY and (c in timed or fold(c.name) not in used)
    ]
    sources = {_name(columns): columns for columns in dating_columns(table, free)}
    by_name = {column.name: column for column in table.columns}
    if wanted := choices.given("date_column", by_name):
        column = by_name[wanted]
        sources[wanted] = with_a_year(table, free, column, asked=True) or (column,)
    elif not sources:
        _refuse_people(table, free)
        if not (counting := counting_column(table, free)):
            _refuse_other_times(table, free, choices)
            return None
        sources[counting.name] = (counting,)
    columns = _choose(sources, choices)
    choices.note(f"The dates are those in {listed([shown(column.name) for column in columns])}.")
    if warning := delay_note(_name(columns)):
        choices.note(warning)
    if len(columns) > 2 and not columns[2].roles & TIME_ROLES:
        doubt = f"The numbers in {shown(columns[2].name)} were taken for the days of the month."
        choices.guess("date_column", doubt, "To say which columns hold the dates", _name(columns))
    if len(columns) > 1:
        return read_parts(table, columns, choices)._replace(columns=columns)
    return read_column(table, columns[0], choices)._replace(columns=columns)


def _name(columns: Parts) -> str:
    return " + ".join(column.name for column in columns)


def _choose(sources: dict[str, Parts], choices: Choices) -> Parts:
    """Return the source of dates that is asked for, or else the one that is plainly the best."""
    births = [name for name in sources if any("birth" in c.roles for c in sources[name])]
    names = [name for name in sources if name not in births or choices.given("date_column", [name])]
    if not names:
        raise DataError(
            f"The only dates are in {shown(births[0])}, and dates of birth do not say when anyone "
            "fell ill. Add a column with the date of onset or of report."
        )

    def merit(name: str) -> tuple[bool, bool, bool, bool]:
        """Prefer what changes, then full dates, and then days to weeks."""
        first, last = sources[name][0], sources[name][-1]
        return last.changes, first.kind == Kind.DATE, "week" not in first.roles, not first.numbering

    highest = max(map(merit, names))
    best = [name for name in names if merit(name) == highest]
    problem = f"Several columns hold dates: {listed([*map(shown, best)])}. Choose one."
    default = best[0] if len(best) == 1 else None
    return sources[choices.decide("date_column", "Dates", names, default, problem)]


def _refuse_people(table: Table, free: list[Column]) -> None:
    """Refuse a table without dates and counts, whose columns describe one person in each row."""
    for column in table.columns:
        # A yes or no may be written as 1 or 0.
        counts = column.roles & COUNT_ROLES and max(map(whole_in, column.sample), default=0) > 1
        if counts or (column.sample and column not in free):
            return
    changing = [column for column in free if column.changes]
    traits = any("trait" in column.roles for column in changing)
    if len(changing) > 1 and (traits or mentions(changing[0].name, "a person")):
        raise DataError(
            "The file seems to list people, one in each row, and it has no dates. Add a column "
            "with the date on which each fell ill."
        )


def _refuse_other_times(table: Table, free: list[Column], choices: Choices) -> None:
    """Refuse to take the rows for days in a row if a column shows that they are something else."""
    numeric = [column for column in table.columns if column.kind == Kind.NUMBER]
    first = next((column for column in numeric[:-1] if column.changes), None)
    year = year_column(table, free)
    for column in free:
        cells = [text for text in column.sample if not names_a_sum(text)]
        if column.roles & COUNT_ROLES or len(set(cells)) < 2:
            continue
        refuse_hours(column.name, column.name)
        if column.kind == Kind.TEXT:
            timed = bool(column.numbering) or mostly([bool(re.search(r"\d", t)) for t in cells])
        else:
            timed = column == first and column.roles <= {"trait"} and _steps_evenly(column, table)
        if timed or column.roles & {"month", "year"} or column == year:
            examples = listed([*map(shown, dict.fromkeys(cells))][:3])
            problem = (
                f"{shown(column.name)} holds cells such as {examples}, which are not full dates. "
                "Counts must be by month or shorter, with dates such as 2020-03-24."
            )
            if unnamed := [c.name for c in numeric if c != year and not c.roles - {"trait"}]:
                problem += " If a column numbers the days, weeks or months, choose it."
                choices.decide("date_column", "Dates", unnamed, None, problem)
            raise DataError(problem)


def _steps_evenly(column: Column, table: Table) -> bool:
    values = [number_of(cell.replace(",", "."), ".") for cell in column.cells(table.rows[:200])]
    steps = np.diff(values).round(6)
    return bool(len(set(values)) > 2 and steps[0] and np.mean(steps == steps[0]) > 0.75)
