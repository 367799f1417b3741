"""Tables in which nothing is plainly a time: whether their rows may still be taken for days."""

import re

import numpy as np

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind, number_of
from epiwidgets.data.reader.cells.spellings import is_weekday, month_of
from epiwidgets.data.reader.cells.words import (
    COUNT_ROLES,
    fold,
    mentions,
    names_a_sum,
    roles,
    shown,
)
from epiwidgets.data.reader.choices import WHERE, Choices
from epiwidgets.data.reader.dates.numbered import each_of, unit_shown, whole_in
from epiwidgets.data.reader.dates.parts import holds_years
from epiwidgets.data.reader.dates.periods import mostly
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column, Table

_DECADES = 3  # Numbers near 2000 that spread over more of them are counts.


def counting_column(table: Table, free: list[Column], choices: Choices) -> Column | None:
    """Return the column that numbers the rows as days or weeks do, if there is one.

    Refuses or asks if a column shows that the rows are something else.
    """
    for column in free:
        if not column.roles & COUNT_ROLES and table.changes(column):
            refuse_hours(column.name, column.name)
    if _lists_people(table, free):
        raise DataError(
            "The file seems to list people, one in each row, and it has no dates. Add a column "
            "with the date on which each fell ill."
        )
    _refuse_other_times(table)
    numeric = [column for column in table.columns if column.kind == Kind.NUMBER]
    first = next(filter(table.changes, numeric[:-1]), None)
    if first is None or first not in free or first.roles - {"id", "trait"}:
        return None
    texts, at = table.distinct(first, table.body)
    groups = any(key.startswith(WHERE) for key in choices.settings) or any(
        column.kind == Kind.TEXT and table.changes(column) for column in table.columns
    )
    if "trait" not in first.roles and _counts_on(each_of(texts, whole_in, -1)[at], groups):
        return first
    if holds_years(table, first) and len({text[:3] for text in table.sample(first)}) <= _DECADES:
        options = {c.name: c.name for c in numeric if c != first and c in free and not c.roles}
        problem = (
            f"{shown(first.name)} seems to hold years, and no column plainly numbers their weeks "
            "or months. Counts must be by month or shorter."
        )
        if not options:
            raise DataError(problem)
        choices.decide("date_column", "Weeks or months", options, None, problem)
    cells = table.grid.cells(table.body[:200], first.index)
    steps = np.diff([number_of(cell.replace(",", "."), ".") for cell in cells]).round(6)
    if "id" not in first.roles and len(set(cells)) > 2 and steps[0] and mostly(steps == steps[0]):
        problem = (
            f"The file has no dates, and {shown(first.name)} counts {', '.join(cells[:3])} and so "
            "on, in an unknown unit. Add a column of dates, or choose this one if it holds days."
        )
        choices.decide("date_column", "Dates", {first.name: first.name}, None, problem)
    return None


def _counts_on(numbers: Ints, groups: bool) -> bool:
    """Tell whether numbers go on by one or by seven. They may repeat for groups, or at New Year."""
    numbers = numbers[numbers >= 0]
    steps = np.diff(numbers)
    if steps.size and ((steps > 0).all() or (steps < 0).all()):
        return abs(np.median(steps)) in (1, 7)
    moves = steps[steps != 0]
    if unit_shown(numbers):
        return np.mean(moves == 1).item() >= 0.5
    return groups and np.unique(numbers).size > 2 and mostly(moves == 1)


def refuse_hours(name: str, words: str) -> None:
    """Refuse a column that counts hours or minutes, as the `words` of its header or cells say."""
    in_hours = mentions(words, "hours") or re.search(r"[(\[_](h|min)\b|^t\w* h$", fold(words))
    # "Last 24 hours" are a day.
    if in_hours and "24" not in words and not roles(words) & {"day", "week"}:
        raise DataError(
            f"{shown(name)} counts hours or minutes, and counts must be by day or longer. Add "
            "them up for each day, and give each its date."
        )


def _lists_people(table: Table, free: list[Column]) -> bool:
    """Tell a table without counts whose columns describe one person in each row."""
    for column in table.columns:
        # A yes or no may be written as 1 or 0.
        highest = max(map(whole_in, table.sample(column)), default=0)
        chosen = column not in free and column.kind != Kind.EMPTY
        if chosen or (column.roles & COUNT_ROLES and highest > 1):
            return False
    changing = list(filter(table.changes, table.columns))
    if len(changing) < 2:
        return False
    if mentions(changing[0].name, "a person") or any("trait" in c.roles for c in changing):
        return True
    texts = [c for c in changing if c.kind == Kind.TEXT and not c.roles & {"place", "country"}]
    answers = [table.sample(column) for column in texts]
    few = [cells for cells in answers if len(set(cells)) <= min(3, len(cells) / 2)]
    return sum(not is_weekday(fold(cells[0])) for cells in few) > 1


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
