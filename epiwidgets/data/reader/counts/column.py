"""Which column holds the counts, and the numbers in it."""

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import (
    FOOTNOTE_MARKS,
    Kind,
    is_empty,
    is_suppressed,
    marks_of,
    number_of,
)
from epiwidgets.data.reader.cells.words import COUNT_ROLES, TIME_ROLES, listed, shown
from epiwidgets.data.reader.choices import COUNT_ROWS, Choices
from epiwidgets.data.reader.dates.periods import Timeline
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import MAX_ROWS

_LABEL_ROLES = {"id", "trait", "fixed", "country", "place"}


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
    free = [c for c in table.columns if not timeline or c not in timeline.columns]
    fitting = [c for c in free if could_count(c) and not _repeats_the_date(table, c, timeline)]
    # A column that never changes is a code more often than a count, so it is suggested last.
    free.sort(key=lambda column: column in fitting and len(set(table.sample(column))) < 2)
    every = {column.name: column.name for column in free}
    if "column" not in choices.settings and choices.given("place", every):
        choices.settings["column"] = choices.settings.pop("place")
    wanted = choices.given("column", every)
    options = {c.name: c.name for c in free if c in fitting or c.name == wanted}
    if not fitting:
        options |= {c.name: c.name for c in free if c.kind == Kind.NUMBER or "cases" in c.roles}
    default = _likely(fitting)
    if timeline:
        days = timeline.days[timeline.days > 0]
        repeated = days.size > np.count_nonzero(np.bincount(days - days.min()))
        if repeated or not fitting or choices.settings.get("column") == COUNT_ROWS:
            options[COUNT_ROWS] = "none: each row is one case"
        unread = any(c.kind == Kind.TEXT and c.roles and c.roles <= COUNT_ROLES for c in free)
        if repeated and not fitting and not unread and not _is_panel(table, free, timeline):
            default = COUNT_ROWS
        elif repeated and default and not any(c.roles & COUNT_ROLES for c in fitting):
            # A weight or a temperature in a list of patients is no count.
            default = default if _is_panel(table, free, timeline) else None
    if not options:
        raise DataError("The file has no column of counts. Add one, with a number for each day.")
    by_name = {column.name: column for column in free}
    if fitting:
        names = listed([shown(name) for name in options if name != COUNT_ROWS])
        problem = f"The counts could be in {names}. Choose a column."
    else:
        problem = "No column plainly holds counts. Choose one, or say that each row is one case."
    # The question warns of the column that would be taken, or that looks most like cases.
    tempting = by_name.get(default or "") or next((c for c in fitting if "cases" in c.roles), None)
    if tempting and default != COUNT_ROWS and (what := _not_new_cases(tempting)):
        warning = f"{shown(tempting.name)} seems to hold {what}, and not new cases."
        default, problem = None, f"{warning} {problem}"
    column = by_name.get(choices.decide("column", "Counts", options, default, problem))
    if column is None:
        return None
    name = shown(column.name)
    if what := _not_new_cases(column):
        choices.guesses["column"] = f"{name} seems to hold {what}, but was read as cases, as asked."
    elif wanted is None and ("cases" not in column.roles or "other" in column.roles):
        doubt = f"The numbers in {name} were taken for cases, though no header says that they are."
        choices.guess("column", doubt, "To say which column holds the cases", column.name)
    elif wanted is None and len(free) > 1:
        choices.note(f"The counts are those in {name}.")
    return column


def _not_new_cases(column: Column) -> str:
    """Return what a column holds, if its header says that no method can take it for cases."""
    if "ill" in column.roles:
        return "the people who are ill or in hospital on each date"
    if "rate" in column.roles:
        return "rates"
    return ""


def _repeats_the_date(table: Table, column: Column, timeline: Timeline | None) -> bool:
    """Tell a column without a telling header that numbers the rows or gives their year."""
    if column.name.lower() == "case" and timeline:
        return _numbers_rows(table, column)
    if column.roles or table.rows.size < 3 or len(table.columns) < (3 if timeline else 2):
        return False
    cells = table.grid.cells(table.rows[:50], column.index)
    values = np.array([number_of(text, ".") for text in cells if text])
    if values.size < 3:
        return False
    numbers_rows = values[0] in (0, 1) and (np.diff(values) == 1).all()
    years = np.ptp(values) <= 1 and 1900 < values[0] < 2100
    return bool(numbers_rows or years)


def _numbers_rows(table: Table, column: Column) -> bool:
    cells = table.grid.cells(table.rows[:50], column.index)
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _is_panel(table: Table, columns: list[Column], timeline: Timeline) -> bool:
    """Tell whether the table has about one row for each date and place, as counts do."""
    dated = timeline.days > 0
    days = np.unique(timeline.days[dated], return_inverse=True)[1]
    for column in columns:
        if column.kind == Kind.TEXT and (days.max() > 0 or column.roles & {"place", "country"}):
            if table.is_varied(column) and not column.roles & {"place", "country"}:
                continue
            texts, at = table.distinct(column, table.rows[dated])
            full = days.size > 0.8 * len(texts) * (days.max() + 1)
            if full and np.unique(days * len(texts) + at).size == days.size:
                return True
    return False


def _likely(columns: list[Column]) -> str | None:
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
    """Return the numbers in these rows and columns, with NaN where nothing was reported."""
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
        name = table.grid.row(table.header)[index] if table.header is not None else ""
        raise DataError(
            f"Row {row + 1} has {shown(texts[at[first]])} in "
            f"{shown(name) if name else f'column {index + 1}'}, which cannot be read as a count. "
            "Correct it, or empty the cell if nothing was reported."
        )
    if marked := [text for text in texts if text.endswith(tuple(FOOTNOTE_MARKS))]:
        choices.note(f"Footnote marks were ignored, as in {shown(marked[0])}.")
    return values[at].reshape(rows.size, columns.size)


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
    others = [text for c in table.columns if c.kind == Kind.NUMBER for text in table.sample(c)]
    default = _proven(others)
    # Whole numbers in the hundreds beside 1.234 show a count that passed a thousand.
    if 100 <= max(plain, default=0) < 1000:
        default = as_thousands
    options = {mark: f"{example} is {number_of(example, mark):g}" for mark in ".,"}
    mark = choices.decide(
        "decimal",
        "Numbers",
        options,
        default,
        f"{shown(example)} could be {number_of(example, '.'):g} or {number_of(example, ','):g}. "
        "Choose how to read such numbers.",
    )
    choices.note(f"Numbers such as {shown(example)} were read as {number_of(example, mark):g}.")
    return mark
