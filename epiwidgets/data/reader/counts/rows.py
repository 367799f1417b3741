"""Which rows are data, as against sums, footnotes and rows that cannot be read."""

import re

import numpy as np

from epiwidgets._checks import Ints
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import TYPED, Kind, kind_of
from epiwidgets.data.reader.cells.names import is_weekday
from epiwidgets.data.reader.cells.numbers import is_empty, marks_of
from epiwidgets.data.reader.cells.words import PLACE_ROLES, fold, listed, names_a_sum, shown
from epiwidgets.data.reader.choices import WHERE, Choices
from epiwidgets.data.reader.counts.groups import Selection, select
from epiwidgets.data.reader.counts.labels import amounts_in
from epiwidgets.data.reader.dates.across import timeline_across
from epiwidgets.data.reader.dates.periods import Periods, Timeline, read_periods
from epiwidgets.data.reader.dates.spacing import mend_stray, stray_rows
from epiwidgets.data.reader.grids.grid import spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import check_days

_MAX_REMARKS = 5000
_ABOUT_A_YEAR = range(300, 372)  # days


def check_dates(table: Table, timeline: Timeline) -> None:
    """Refuse a table in which no date can be read, or whose dated rows are too long."""
    if not timeline.days.any():
        raise _unreadable(_date_in(timeline, table.rows[0]), table.rows[0])
    _check_lengths(table, table.rows[timeline.days > 0])


def dated_rows(
    table: Table, timeline: Timeline, column: Column | None, choices: Choices
) -> Selection:
    """Return the rows of one series that have a date. Without a `column`, each is one case."""
    counted = np.array([column.index] if column else [], int)
    free = [each for each in table.columns if each != column and each not in timeline.columns]
    chosen = select(table, counted, table.rows, timeline.days, free, choices)
    if not chosen.days.all():
        _check_undated(chosen, timeline, column, choices)
        chosen.keep(chosen.days > 0)
    if column:
        chosen.days = mend_stray(chosen.days, choices)
    if not timeline.numbered:
        chosen.keep(~stray_rows(chosen.days, chosen.rows, choices))
    if column:
        _check_order(chosen, timeline, choices)
    return chosen


def rows_across(table: Table, across: Ints, choices: Choices) -> tuple[Timeline, Selection]:
    """Return the times that head a table's columns, and the rows of one series."""
    rows = _counted_rows(table, across, choices)
    timeline = timeline_across(table, across, choices)
    if not timeline.days.all():
        raise _unreadable(table.headers[across[np.argmin(timeline.days)]], table.header or 0)
    return timeline, select(table, across, rows, np.ones_like(rows), table.columns, choices)


def numbered_rows(table: Table, column: Column, choices: Choices) -> tuple[Timeline, Selection]:
    """Return the order of the rows as a timeline, and the rows, in a table without dates."""
    counted = np.array([column.index])
    rows = _counted_rows(table, counted, choices)
    # Only places and what the settings name can choose among rows that have no dates.
    free = [c for c in table.columns if c.roles & PLACE_ROLES or WHERE + c.name in choices.settings]
    chosen = select(
        table, counted, rows, np.ones_like(rows), [c for c in free if c != column], choices
    )
    if chosen.parts.any():
        raise DataError("The file has no dates, so its places cannot be added up by day.")
    for other in table.columns[: table.columns.index(column)]:
        labels = other.distinct(chosen.rows)[0] if other.kind == Kind.TEXT else []
        if len(labels) > 1 and not all(is_weekday(fold(label).strip(".")) for label in labels):
            raise DataError(
                f"The file has no dates, and its rows are labelled {shown(labels[0])}, "
                f"{shown(labels[1])} and so on. Add a column of dates, or remove the labels."
            )
    check_days(chosen.rows.size, "one for each row")
    rows = _without_sum(column, chosen.rows, choices)
    # In a single column, an empty line is an empty cell, unless all lines are spaced out.
    if len(table.columns) == 1 and (np.diff(rows) == 1).any():
        rows = np.arange(rows[0], rows[-1] + 1)
    periods = Periods(np.zeros_like(rows), np.arange(rows.size) + 1, "", "the order of the rows")
    timeline = read_periods(periods, "days", choices)
    one_part = np.zeros_like(rows)
    return timeline, Selection(table, counted, rows, timeline.days, one_part, chosen.names)


def _check_order(chosen: Selection, timeline: Timeline, choices: Choices) -> None:
    """Note dates that go back. Refuse numbers that start again, as in another month or year."""
    order = np.argsort(chosen.parts, kind="stable")
    days = chosen.days[order]
    steps = np.where(np.diff(chosen.parts[order]) == 0, np.diff(days), 0)
    direction = 1 if np.sign(steps).sum() >= 0 else -1
    back = np.flatnonzero(direction * steps < 0)
    if timeline.numbered and back.size:
        turn = (
            f"The numbers in {shown(timeline.columns[-1].name)} are out of order or start again "
            f"in row {chosen.rows[order[back[0] + 1]] + 1}."
        )
        if chosen.repeats():
            # Rows that are meant to be added up may come in any order, but not a year apart.
            adding = chosen.parts.any() or "repeats" in choices.settings
            starts_again = not adding or int(np.abs(steps).max()) in _ABOUT_A_YEAR
        else:
            # Sorted, the days 29, 30, 1, 2 would have a long gap in their middle.
            gaps = np.diff(np.unique(days))
            starts_again = gaps.max() > 6 * gaps.min()
        if starts_again:
            raise DataError(
                f"{turn} If another site or group begins there, add a column that names each. If "
                "time goes on, add the years or use dates."
            )
        choices.guesses["order"] = f"{turn} They were sorted. If time goes on there, use dates."
    elif (steps < 0).any():
        choices.note("The rows were sorted by date, earliest first.")


def _check_undated(
    chosen: Selection, timeline: Timeline, column: Column | None, choices: Choices
) -> None:
    """Note the rows without a date that can be left out, and refuse those that hold data."""
    table, rows = chosen.table, chosen.rows[chosen.days == 0]
    texts, at = table.grid.distinct(rows, [each.index for each in timeline.columns])
    # These rows hold cases without a date. In a list of cases, every row with an empty date does.
    empty = np.array([*map(is_empty, texts)])[at].reshape(rows.size, -1)
    lost = np.count_nonzero(~empty, axis=1) == 0
    last = table.rows[timeline.days > 0][-1]
    cases, highest = np.ones(rows.size), 0.0
    if column:
        cases = amounts_in(column, rows)
        highest = np.nanmax(amounts_in(column, chosen.rows[chosen.days > 0]), initial=0)
    for count, place in enumerate(np.flatnonzero(~lost | bool(column)).tolist()):
        row = int(rows[place])
        text, is_counted = _date_in(timeline, row), not np.isnan(cases[place])
        labels = [text] if _like_a_date(text) else [text, *table.grid.row(row, 5)]
        is_sum = any(map(names_a_sum, labels))
        # Under the table, a number without any label is a sum, unless it is too small for one.
        holds_cases = is_counted and bool(text or (row > last and cases[place] < highest))
        lost[place] &= holds_cases and not is_sum
        is_data = _like_a_date(text) or (
            row < last and is_counted and text != timeline.columns[0].name
        )
        if count > _MAX_REMARKS or (is_data and not is_sum and not lost[place]):
            raise _unreadable(text, row)
    if lost.any():
        total = cases[lost].sum()
        choices.note(
            f"{total:,.10g} of the cases {'has' if total == 1 else 'have'} no date and could not "
            f"be counted: {_row_numbers(rows[lost])}."
        )
    _note_left_out(table, rows[~lost], choices)


def _date_in(timeline: Timeline, row: int) -> str:
    return " ".join(filter(None, (column.cells(row)[0] for column in timeline.columns)))


def _like_a_date(text: str) -> bool:
    words = re.findall(r"[^\W\d_]{2,}", text)
    digits = len(re.findall(r"\d", text))
    return digits > 2 and len(words) <= 1 and (text[0].isdigit() or not re.search("[:(*©]", text))


def _unreadable(text: str, row: int) -> DataError:
    """Return the error for a cell that should hold a date."""
    if not text:
        return DataError(
            f"Row {row + 1} has a count but no date. Fill in its date, or delete the row."
        )
    return DataError(
        f"Row {row + 1} has {shown(text)}, which cannot be read as a date like the others. Write "
        "dates in full, such as 2020-03-24."
    )


def _row_numbers(rows: Ints) -> str:
    numbers = listed([str(row + 1) for row in rows.tolist()], 5)
    return f"rows {numbers}" if rows.size > 1 else f"row {numbers}"


def _note_left_out(table: Table, rows: Ints, choices: Choices) -> None:
    """Note the rows that are sums or remarks."""
    if rows.size:
        first = shown(", ".join(filter(None, table.grid.row(rows[0], 10))))
        choices.note(f"Taken for sums or remarks and left out: {_row_numbers(rows)} ({first}).")


def _check_lengths(table: Table, rows: Ints) -> None:
    """Refuse rows with more fields than the header, as an unquoted 1,234 makes them."""
    grid = table.grid
    width = int(grid.lengths[rows].min() if table.header is None else grid.lengths[table.header])
    longer = rows[grid.lengths[rows] > width]
    split = (re.fullmatch(r"\d{3}", grid.row(row)[width]) for row in longer[:100].tolist())
    if table.header is None and not all(split):
        return
    texts, at = grid.distinct(longer, np.arange(width, grid.width))
    if (typed := np.array([kind_of(text) in TYPED for text in texts], bool)[at]).any():
        raise DataError(
            f"Row {longer[np.argmax(typed) // (grid.width - width)] + 1} has more cells than the "
            "table has columns, so its numbers may be split or shifted. Remove the separator "
            "inside a number or name, or complete the header."
        )


def _counted_rows(table: Table, columns: Ints, choices: Choices) -> Ints:
    """Return the rows of a table without a date column that are neither sums nor footnotes."""
    grid, rows = table.grid, table.rows

    def is_data(row: int) -> bool:
        cells = grid.cells(row, spread(columns, 500))
        if table.across is not None:
            # A remark such as "Source: the ministry, 2024" is split at its comma.
            is_remark = grid.lengths[row] < grid.width and ":" in grid.row(row, 1)[0]
            return not is_remark and any(marks_of(cell) for cell in cells)
        if not cells[0] or any(names_a_sum(cell) for cell in grid.row(row, 5)):
            return False
        # "about 5" is a count that cannot be read, and "Source: page 5" a footnote.
        like_a_count = is_empty(cells[0]) or re.fullmatch(r"[\w.]+ ?\d+|\d+ ?\w+", cells[0])
        return bool(like_a_count or not re.search(r"[^\W\d_]{3}", cells[0]))

    end = rows.size
    while end and rows.size - end < _MAX_REMARKS and not is_data(rows[end - 1]):
        end -= 1
    if not end:
        raise DataError("The table has no counts. It needs a number for each day or week.")
    _note_left_out(table, rows[end:], choices)
    _check_lengths(table, rows[:end])
    return rows[:end]


def _without_sum(column: Column, rows: Ints, choices: Choices) -> Ints:
    """Return the rows of a bare column of counts, without a sum at their end."""
    values = amounts_in(column, rows)
    if values.size > 3 and values[-1] == np.nansum(values[:-1]) > 0:
        # 1, 1, 2, 4, 8 also ends in its sum, but without a leap.
        if rows[-1] - rows[-2] > 1 or values[-1] > 2 * np.nanmax(values[:-1]):
            choices.note(f"Row {rows[-1] + 1} is the sum of the rows above it, and was left out.")
            return rows[:-1]
        choices.note(f"Row {rows[-1] + 1} equals the sum of those above, but was kept as a day.")
    return rows
