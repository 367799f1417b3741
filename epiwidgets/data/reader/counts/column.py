"""Which column holds the counts, and the numbers in it."""

import numpy as np

from epiwidgets._checks import Floats, Ints
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.numbers import (
    FOOTNOTE_MARKS,
    is_empty,
    is_suppressed,
    marks_of,
    number_of,
)
from epiwidgets.data.reader.cells.words import COUNT_ROLES, PLACE_ROLES, TIME_ROLES, listed, shown
from epiwidgets.data.reader.choices import COUNT_ROWS, Choices
from epiwidgets.data.reader.dates.periods import Timeline
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import MAX_ROWS

_LABEL_ROLES = {"id", "trait", "fixed"} | PLACE_ROLES
# What a column holds, by the roles with which no method can take it for cases.
_NOT_CASES = {"ill": "the people who are ill or in hospital on each date", "rate": "rates"}


def could_count(column: Column) -> bool:
    """Tell whether a column could hold counts, unlike a year, an id or a population."""
    if column.kind != Kind.NUMBER:
        plain = column.roles <= {"cases", "count", "new", "cumulative", "total"}
        return column.kind == Kind.EMPTY and plain and "cases" in column.roles
    if column.roles & COUNT_ROLES:
        return not column.roles & {"id", "fixed"}
    return not column.roles & (TIME_ROLES | _LABEL_ROLES)


def choose_column(table: Table, timeline: Timeline | None, choices: Choices) -> Column | None:
    """Return the column of counts, or None if each row is one case."""
    free = {c.name: c for c in table.columns if not timeline or c not in timeline.columns}
    fitting = [c for c in free.values() if could_count(c) and not _is_index(table, c, timeline)]
    if "column" not in choices.settings and choices.given("place", free):
        choices.settings["column"] = choices.settings.pop("place")
    wanted = choices.given("column", free)
    offered = fitting or [c for c in free.values() if c.kind == Kind.NUMBER or "cases" in c.roles]
    # A column that never changes is a code more often than a count, so it is suggested late.
    offered = sorted(offered, key=lambda column: (bool(_not_cases(column)), not column.changes))
    options = {name: name for name in [*(column.name for column in offered), wanted] if name}
    problem = f"The counts could be in {listed([*map(shown, options)])}. Choose a column."
    if not fitting:
        problem = "No column plainly holds counts. Choose one, or say that each row is one case."
    default = _likely(fitting)
    # The question warns of the column that would be taken, or that looks most like cases.
    tempting = free.get(default or "") or next((c for c in fitting if "cases" in c.roles), None)
    if tempting and (what := _not_cases(tempting)):
        warning = f"{shown(tempting.name)} seems to hold {what}, and not new cases."
        default, problem = None, f"{warning} {problem}"
    if timeline:
        days = timeline.days[timeline.days > 0]
        repeated = np.bincount(days - days.min()).max() > 1
        if repeated or not fitting or choices.settings.get("column") == COUNT_ROWS:
            options[COUNT_ROWS] = "none: each row is one case"
        named = any(column.roles & COUNT_ROLES for column in fitting)
        if repeated and not named and not _is_panel(table, list(free.values()), timeline):
            # A weight or a temperature in a list of patients is no count.
            unread = any(
                c.kind == Kind.TEXT and c.roles and c.roles <= COUNT_ROLES for c in free.values()
            )
            default = None if fitting or unread else COUNT_ROWS
    if not options:
        raise DataError("The file has no column of counts. Add one, with a number for each day.")
    column = free.get(choices.decide("column", "Counts", options, default, problem))
    if column:
        _note_column(table, column, wanted is not None, choices)
    return column


def _note_column(table: Table, column: Column, asked: bool, choices: Choices) -> None:
    """Say which column was taken, and first of all if it is not known to hold new cases."""
    name, purpose = shown(column.name), "To say which column holds the cases"
    recovered = any(c.roles & {"recovered", "new"} == {"recovered"} for c in table.columns)
    if what := _not_cases(column):
        choices.guesses["column"] = f"{name} seems to hold {what}, but was read as cases, as asked."
    elif asked:
        pass
    elif "cases" not in column.roles or "other" in column.roles:
        doubt = f"The numbers in {name} were taken for cases, though no header says that they are."
        choices.guess("column", doubt, purpose, column.name)
    elif recovered and not column.roles & {"new", "cumulative", "total"}:
        doubt = (
            f"{name} was taken for cases, but beside a column of the recovered it may count the "
            "people who are ill on each date."
        )
        choices.guess("column", doubt, purpose, column.name)
    elif len(table.columns) > 2:
        choices.note(f"The counts are those in {name}.")


def _not_cases(column: Column) -> str:
    return next((what for role, what in _NOT_CASES.items() if role in column.roles), "")


def _is_index(table: Table, column: Column, timeline: Timeline | None) -> bool:
    """Tell a column without a telling header that numbers the rows or gives their year."""
    is_case = bool(timeline) and column.name.lower() == "case"
    if not is_case and (column.roles or len(table.columns) < (3 if timeline else 2)):
        return False
    values = np.array([number_of(text, ".") for text in column.cells(table.rows[:50]) if text])
    if values.size < 3:
        return False
    numbers_rows = values[0] in (0, 1) and (np.diff(values) == 1).all()
    return bool(numbers_rows or (np.ptp(values) <= 1 and 1900 < values[0] < 2100))


def _is_panel(table: Table, columns: list[Column], timeline: Timeline) -> bool:
    """Tell whether the table has about one row for each date and place, as counts do."""
    dated = timeline.days > 0
    days = np.unique(timeline.days[dated], return_inverse=True)[1]
    for column in [c for c in columns if c.kind == Kind.TEXT or c.roles & {"trait", *PLACE_ROLES}]:
        if column.roles & PLACE_ROLES or (days.max() > 0 and not column.is_varied(table.rows)):
            texts, at = column.distinct(table.rows[dated])
            full = days.size > 0.8 * len(texts) * (days.max() + 1)
            if full and np.unique(days * len(texts) + at).size == days.size:
                return True
    return False


def _likely(columns: list[Column]) -> str | None:
    """Return the one column of cases, or else the only one of counts or of numbers."""
    cases = [c for c in columns if "cases" in c.roles and "other" not in c.roles]
    cases = cases or [c for c in columns if c.roles & COUNT_ROLES and "other" not in c.roles]
    if not any("cases" in c.roles for c in cases) and any(not c.roles for c in columns):
        cases = columns
    if len(cases) > 1:
        # New cases beside their own running total are one series.
        daily = [c for c in cases if "new" in c.roles or not c.roles & {"total", "cumulative"}]
        cases = daily if len(cases) == 2 and all(c.roles for c in cases) else cases
    cases = cases or columns
    return cases[0].name if len(cases) == 1 else None


def read_numbers(table: Table, rows: Ints, columns: Ints, choices: Choices) -> Floats:
    """Return the numbers in these columns row by row, with NaN where nothing was reported."""
    if rows.size * columns.size > MAX_ROWS:
        raise DataError(f"That would add up more than {MAX_ROWS:,} counts. Choose one place.")
    texts, at = table.grid.distinct(rows, columns)
    if suppressed := [text for text in texts if is_suppressed(text)]:
        choices.note(
            f"Cells that hold {listed([*map(shown, suppressed)], 5)} were taken as suppressed "
            "counts, which are not reported."
        )
        texts = ["" if is_suppressed(text) else text for text in texts]
    mark = _decimal_mark(table, texts, choices)
    values = np.array([number_of(text, mark) for text in texts])
    bad = np.array(
        [not abs(v) < 1e15 and not is_empty(t) for t, v in zip(texts, values, strict=True)]
    )
    if bad.any():
        first = int(np.argmax(bad[at]))
        row, index = rows[first // columns.size], columns[first % columns.size]
        name = table.headers[index]
        raise DataError(
            f"Row {row + 1} has {shown(texts[at[first]])} in "
            f"{shown(name) if name else f'column {index + 1}'}, which cannot be read as a count. "
            "Correct it, or empty the cell if nothing was reported."
        )
    if marked := [text for text in texts if text.endswith(tuple(FOOTNOTE_MARKS))]:
        choices.note(f"Footnote marks were ignored, as in {shown(marked[0])}.")
    return values[at]


def _proven(texts: list[str]) -> str | None:
    marks = [marks_of(text) for text in texts if not text.isdigit()]
    dots, commas = marks.count("."), marks.count(",")
    return None if dots == commas == 0 else "." if dots >= commas else ","


def _decimal_mark(table: Table, texts: list[str], choices: Choices) -> str:
    marked = [text for text in texts if "." in text or "," in text]
    if proven := _proven(marked):
        if proven == ",":
            choices.note("In the counts, a comma was read as the decimal mark.")
        return choices.settings.get("decimal", proven) if choices.strict else proven
    doubtful = [text for text in marked if marks_of(text)]
    if not doubtful:
        return "."
    example = doubtful[0]
    as_thousands = "," if "." in example else "."
    plain = [number_of(text, ".") for text in texts if text.isdigit()]
    others = [text for c in table.columns if c.kind == Kind.NUMBER for text in c.sample]
    default = _proven(others)
    # Whole numbers in the hundreds beside 1.234 show a count that passed a thousand.
    if 100 <= max(plain, default=0) < 1000:
        default = as_thousands
    options = {mark: f"{example} is {number_of(example, mark):g}" for mark in ".,"}
    either = " or ".join(f"{number_of(example, mark):g}" for mark in ".,")
    problem = f"{shown(example)} could be {either}. Choose how to read such numbers."
    mark = choices.decide("decimal", "Numbers", options, default, problem)
    choices.note(f"Numbers such as {shown(example)} were read as {number_of(example, mark):g}.")
    return mark
