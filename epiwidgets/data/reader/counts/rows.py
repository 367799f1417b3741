"""Which rows are data, as against sums, footnotes and rows that cannot be read."""

import re

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind, is_empty, kind_of, marks_of
from epiwidgets.data.reader.cells.spellings import is_weekday
from epiwidgets.data.reader.cells.words import fold, listed, names_a_sum, shown
from epiwidgets.data.reader.choices import WHERE, Choices
from epiwidgets.data.reader.counts.column import read_numbers
from epiwidgets.data.reader.counts.groups import Selection, select
from epiwidgets.data.reader.counts.labels import amounts_of
from epiwidgets.data.reader.dates.numbered import read_counted
from epiwidgets.data.reader.dates.periods import Timeline
from epiwidgets.data.reader.dates.spacing import mend_stray, stray_rows
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import check_days

_MAX_REMARKS = 5000


def _row_numbers(rows: Ints) -> str:
    numbers = listed([str(row + 1) for row in rows.tolist()], 5)
    return f"rows {numbers}" if rows.size > 1 else f"row {numbers}"


def dated_rows(
    table: Table, timeline: Timeline, column: Column | None, choices: Choices
) -> Selection:
    """Return the rows of one series that have a date."""
    counted = np.array([column.index]) if column else None
    used = [*timeline.columns, *([column] if column else [])]
    chosen = select(table, timeline.days, table.rows, used, counted, choices)
    _check_undated(table, timeline, chosen, column, choices)
    chosen.keep(chosen.days > 0)
    if column:
        chosen.days = mend_stray(chosen.days, choices)
    if not timeline.numbered:
        chosen.keep(~stray_rows(chosen.days, chosen.rows, choices))
    if column:
        _check_order(timeline, chosen, choices)
    return chosen


def _check_order(timeline: Timeline, chosen: Selection, choices: Choices) -> None:
    """Note dates that go back. Refuse numbers that do, since they may be those of another year."""
    order = np.argsort(chosen.parts, kind="stable")
    steps = np.where(np.diff(chosen.parts[order]) == 0, np.diff(chosen.days[order]), 0)
    if not (steps < 0).any():
        return
    if timeline.numbered and (steps > 0).any() and (not chosen.parts.any() or chosen.repeats()):
        odd = steps < 0 if np.median(steps) >= 0 else steps > 0
        raise DataError(
            f"The numbers in {shown(timeline.columns[-1].name)} are out of order or start again "
            f"in row {chosen.rows[order[np.argmax(odd) + 1]] + 1}. If another site or group "
            "begins there, add a column that names each. If time goes on, add the years or use "
            "dates."
        )
    choices.note("The rows were sorted by date, earliest first.")


def _check_undated(
    table: Table, timeline: Timeline, chosen: Selection, column: Column | None, choices: Choices
) -> None:
    """Note the rows without a date that can be left out, and refuse those that hold data."""
    dated, rows = table.rows[timeline.days > 0], chosen.rows[chosen.days == 0]

    def amounts(rows: ArrayLike) -> Floats:
        assert column is not None
        return amounts_of(table, np.array(rows, int), np.array([column.index]))

    # Under the table, a number without any label is a sum, unless it is too small for one.
    highest = amounts(chosen.rows[chosen.days > 0]).max(initial=0) if column and rows.size else 0
    blank = np.zeros(rows.size, bool)
    other: list[int] = []
    undated: list[int] = []
    if column is None:
        texts, at = table.grid.distinct(rows, [each.index for each in timeline.columns])
        empty = np.array([*map(is_empty, texts)], bool)[at]
        blank[:] = empty.reshape(rows.size, len(timeline.columns)).all(axis=1)
    for row in rows[~blank].tolist():
        cells = [table.text(each, row) for each in timeline.columns]
        text, inside = " ".join(filter(None, cells)), row < dated[-1]
        count = table.text(column, row) if column else ""
        if len(other) + len(undated) > _MAX_REMARKS:
            raise unreadable_date(text, f"Row {row + 1}")
        if names_a_sum(text) or (
            not _like_a_date(text) and any(map(names_a_sum, table.grid.row(row, 5)))
        ):
            other.append(row)
        elif (
            marks_of(count)
            and all(map(is_empty, cells))
            and (text or (not inside and amounts([row]) < highest))
        ):
            undated.append(row)
        elif (
            _like_a_date(text)
            or (column is None and inside and text != timeline.columns[0].name)
            or (inside and marks_of(count))
        ):
            raise unreadable_date(text, f"Row {row + 1}")
        else:
            other.append(row)
    if lost := int(blank.sum()):
        choices.note(
            f"{lost:,} {'rows have' if lost > 1 else 'row has'} no date and could not "
            f"be counted: {_row_numbers(rows[blank])}."
        )
    if undated:
        cases = amounts(undated).sum()
        choices.note(
            f"{cases:,.10g} of the cases {'has' if cases == 1 else 'have'} no date and could not "
            f"be counted: {_row_numbers(np.array(undated))}."
        )
    _note_left_out(table, np.array(other), choices)


def _like_a_date(text: str) -> bool:
    words = re.findall(r"[^\W\d_]{2,}", text)
    digits = len(re.findall(r"\d", text))
    return digits > 2 and len(words) <= 1 and (text[0].isdigit() or not re.search("[:(*©]", text))


def unreadable_date(text: str, where: str) -> DataError:
    """Return the error for a cell that should hold a date."""
    if not text:
        return DataError(f"{where} has a count but no date. Fill in its date, or delete the row.")
    return DataError(
        f"{where} has {shown(text)}, which cannot be read as a date like the others. Write "
        "dates in full, such as 2020-03-24."
    )


def _note_left_out(table: Table, rows: Ints, choices: Choices) -> None:
    """Note the rows that are sums or remarks."""
    if rows.size:
        first = shown(", ".join(filter(None, table.grid.row(rows[0], 10))))
        choices.note(f"Taken for sums or remarks and left out: {_row_numbers(rows)} ({first}).")


def check_lengths(table: Table, rows: Ints) -> None:
    """Refuse rows with more fields than the header, as an unquoted 1,234 makes them."""
    grid = table.grid
    width = int(grid.lengths[rows].min() if table.header is None else grid.lengths[table.header])
    longer = rows[grid.lengths[rows] > width]
    if table.header is None and not all(
        re.fullmatch(r"\d{3}", grid.row(row)[width]) for row in longer[:100].tolist()
    ):
        return
    texts, at = grid.distinct(longer, np.arange(width, grid.width))
    numeric = np.array([kind_of(text) in (Kind.NUMBER, Kind.DATE) for text in texts], bool)[at]
    if numeric.any():
        row = longer[np.argmax(numeric) // (grid.width - width)]
        raise DataError(
            f"Row {row + 1} has more cells than the table has columns, so its numbers may be "
            "split or shifted. Remove the separator inside a number or name, "
            "or complete the header."
        )


def counted_rows(table: Table, columns: Ints, choices: Choices) -> Ints:
    """Return the rows of a table without a date column that are neither sums nor footnotes."""
    grid, rows = table.grid, table.rows

    def is_data(row: int) -> bool:
        cells = grid.cells(row, spread(columns, 500))
        if table.across is not None:
            return any(marks_of(cell) for cell in cells)
        if any(names_a_sum(cell) for cell in grid.row(row, 5)):
            return False
        # "about 5" is a count that cannot be read, and "Source: page 5" a footnote.
        wordy = re.search(r"[^\W\d_]{3}", cells[0]) and not re.fullmatch(
            r"[\w.]+ ?\d+|\d+ ?\w+", cells[0]
        )
        return bool(cells[0]) and (is_empty(cells[0]) or not wordy)

    end = rows.size
    while end and rows.size - end < _MAX_REMARKS and not is_data(rows[end - 1]):
        end -= 1
    if not end:
        raise DataError("The table has no counts. It needs a number for each day or week.")
    _note_left_out(table, rows[end:], choices)
    check_lengths(table, rows[:end])
    return rows[:end]


def numbered_rows(table: Table, column: Column, choices: Choices) -> tuple[Timeline, Selection]:
    """Return the rows of one series in a table without dates, and their order as a timeline."""
    counted = np.array([column.index])
    rows = counted_rows(table, counted, choices)
    # Only places and what the settings name can choose among rows that have no dates.
    places = [c for c in table.columns if c != column and c.roles & {"place", "country"}]
    names: list[str] = []
    if places or any(key == "place" or key.startswith(WHERE) for key in choices.settings):
        used = [c for c in table.columns if c not in places]
        used = [c for c in used if WHERE + c.name not in choices.settings]
        chosen = select(table, np.ones(rows.size, int), rows, used, counted, choices)
        if chosen.parts.any():
            raise DataError("The file has no dates, so its places cannot be added up by day.")
        rows, names = chosen.rows, chosen.names
    check_days(rows.size, "one for each row")
    _refuse_labelled(table, rows, column)
    rows = _without_sum(rows, read_numbers(table, rows, counted, choices)[:, 0], choices)
    # In a single column, an empty line is an empty cell, unless all lines are spaced out.
    if len(table.columns) == 1 and (np.diff(rows) == 1).any():
        rows = np.arange(rows[0], rows[-1] + 1)
        check_days(rows.size, "one for each row")
    timeline = read_counted(np.arange(1, rows.size + 1), "", "the order of the rows", choices)
    return timeline, Selection(rows, timeline.days, np.zeros(rows.size, int), names)


def _refuse_labelled(table: Table, rows: Ints, column: Column) -> None:
    """Refuse to take rows for days if they have names before their counts, other than weekdays."""
    for other in table.columns:
        if other.kind == Kind.TEXT and other.index < column.index:
            labels = table.distinct(other, rows)[0]
            if len(labels) > 1 and not all(is_weekday(fold(t).strip(".")) for t in labels):
                raise DataError(
                    f"The file has no dates, and its rows are labelled {shown(labels[0])}, "
                    f"{shown(labels[1])} and so on. Add a column of dates, or remove the labels."
                )


def _without_sum(rows: Ints, values: Floats, choices: Choices) -> Ints:
    """Return the rows of a bare column of counts, without a sum at their end."""
    if values.size > 3 and values[-1] == np.nansum(values[:-1]) > 0:
        # 1, 1, 2, 4, 8 also ends in its sum, but without a leap.
        if rows[-1] - rows[-2] > 1 or values[-1] > 2 * np.nanmax(values[:-1]):
            choices.note(f"Row {rows[-1] + 1} is the sum of the rows above it, and was left out.")
            return rows[:-1]
        choices.note(f"Row {rows[-1] + 1} equals the sum of those above, but was kept as a day.")
    return rows
