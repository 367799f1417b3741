"""From a table to a series, one decision after another."""

from functools import partial

import numpy as np

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.spellings import is_weekday
from epiwidgets.data.reader.cells.words import fold, roles, shown
from epiwidgets.data.reader.choices import COUNT_ROWS, Choices
from epiwidgets.data.reader.counts.assemble import Counted, new_cases
from epiwidgets.data.reader.counts.beside import sums_its_row, totals_beside, warn_if_still_ill
from epiwidgets.data.reader.counts.column import choose_column, read_numbers
from epiwidgets.data.reader.counts.gaps import ABSENT, offer_meanings
from epiwidgets.data.reader.counts.groups import ask_for_source, select
from epiwidgets.data.reader.counts.rows import (
    check_lengths,
    check_undated,
    counted_rows,
    undated_days,
    unreadable_date,
)
from epiwidgets.data.reader.dates.across import read_across, with_numbered_columns
from epiwidgets.data.reader.dates.numbered import choose_unit, from_counting
from epiwidgets.data.reader.dates.spacing import (
    as_dates,
    lay_out,
    mend_stray,
    stray_rows,
    week_or_day,
)
from epiwidgets.data.reader.dates.timeline import Timeline, find_timeline
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import check_days
from epiwidgets.data.series import CaseSeries

_ABSENT = {"place": "places", "column": "column to choose", "date_column": "such column"}


def interpret(table: Table, choices: Choices) -> CaseSeries:
    """Return the series that the table and the settings describe."""
    if not table.rows.size:
        raise DataError("The table has a header but no rows. It needs a count for each day.")
    for note in table.notes:
        choices.note(note)
    table = with_numbered_columns(table, choices)
    if table.across is not None:
        return _dates_as_columns(table, table.across, choices)
    timeline = find_timeline(table, choices)
    if timeline and not timeline.days.any():
        text = " ".join(table.text(column, table.rows[0]) for column in timeline.columns)
        raise unreadable_date(text.strip(), f"Row {table.rows[0] + 1}")
    if timeline:
        check_lengths(table, table.rows[timeline.days > 0])
    column = choose_column(table, timeline, choices)
    if timeline:
        return _dated_rows(table, timeline, column, choices)
    if column is None:
        raise DataError("The file has no dates, so its rows cannot be counted by day.")
    return _bare_counts(table, column, choices)


def _dated_rows(
    table: Table, timeline: Timeline, column: Column | None, choices: Choices
) -> CaseSeries:
    counted = np.array([column.index]) if column else None
    used = [*timeline.columns, *([column] if column else [])]
    chosen = select(table, timeline.days, table.rows, used, counted, choices)
    check_undated(table, timeline, chosen, column, choices)
    chosen.keep(chosen.days > 0)
    if column:
        chosen.days = mend_stray(chosen.days, choices)
    if not timeline.numbered:
        chosen.keep(~stray_rows(chosen.days, chosen.rows, choices))
    if column is None:
        choices.note("Each row was counted as one case, and a date without rows as no cases.")
        step = timeline.step or week_or_day(chosen.days)
        days, calendar = lay_out(chosen.days, step, timeline.dated, choices)
        new = np.bincount(days.searchsorted(chosen.days), minlength=days.size).astype(float)
        return _series(Counted(days, calendar, new), chosen.names, "new cases", choices)
    steps = np.diff(chosen.days)[np.diff(chosen.parts) == 0]
    if (steps < 0).any():
        if timeline.numbered and (steps > 0).any() and not chosen.parts.any():
            odd = steps < 0 if np.median(steps) >= 0 else steps > 0
            raise DataError(
                f"The numbers in {shown(timeline.columns[0].name)} are out of order or start "
                f"again in row {chosen.rows[np.argmax(odd) + 1] + 1}. If another site or group "
                "begins there, add a column that names each. If time goes on, use dates."
            )
        choices.note("The rows were sorted by date, earliest first.")
    values = read_numbers(table, chosen.rows, np.array([column.index]), choices)[:, 0]
    sources = any("source" in each.roles for each in table.columns)
    said = column.roles.union(*(roles(name) for name in chosen.names if "cases" in roles(name)))
    if "total" in said and sums_its_row(table, chosen.rows, column):
        choices.note(f"{shown(column.name)} is the sum of the columns beside it.")
        said -= {"total"}
    found = new_cases(
        chosen.days,
        chosen.parts,
        values,
        said,
        choices,
        timeline.step,
        timeline.dated,
        partial(ask_for_source, table, chosen, choices) if sources else None,
        partial(totals_beside, table, chosen.rows, column),
    )
    warn_if_still_ill(table, chosen.rows, column, choices)
    return _series(found, chosen.names, _counts(table, column, choices), choices)


def _dates_as_columns(table: Table, across: Ints, choices: Choices) -> CaseSeries:
    header = table.header or 0
    rows = counted_rows(table, across, choices)
    (dates, step), years = read_across(table, rows, choices)
    if not years and not dates.all():
        text = table.grid.cells(header, across)[int(np.argmin(dates))]
        raise unreadable_date(text, f"Row {header + 1}")
    choices.note("The dates are the headers of the columns.")
    check_lengths(table, rows)
    dates = np.broadcast_to(dates.astype(int), (rows.size, across.size))
    chosen = select(table, dates[:, 0], rows, years, across, choices)
    chosen.keep(chosen.days > 0)
    values = read_numbers(table, chosen.rows, across, choices)
    days = dates[rows.searchsorted(chosen.rows)]
    if (lost := (days == 0) & (np.nan_to_num(values) != 0)).any():
        row, place = np.argwhere(lost)[0]
        text = table.grid.cells(header, across[place])[0]
        raise DataError(
            f"Row {chosen.rows[row] + 1} has a count for {shown(text)}, but its year has none."
        )
    labels = [table.text(c, chosen.rows[0]) for c in table.columns if c.kind == Kind.TEXT]
    labels += table.grid.cells(header, across[0])
    said = frozenset().union(*(roles(text) for text in labels if "cases" in roles(text)))
    if said & {"ill", "rate"}:
        choices.guesses["label"] = (
            "The table speaks of a rate or of people who are ill on each date, but its numbers "
            "were read as cases."
        )
    parts = np.broadcast_to(chosen.parts[:, None], days.shape)
    found = new_cases(days[days > 0], parts[days > 0], values[days > 0], said, choices, step)
    return _series(found, chosen.names, "new cases", choices)


def _bare_counts(table: Table, column: Column, choices: Choices) -> CaseSeries:
    counted = np.array([column.index])
    rows = counted_rows(table, counted, choices)
    check_lengths(table, rows)
    names: list[str] = []
    if any(c.roles & {"place", "country"} for c in table.columns if c != column) or any(
        key == "place" or key.startswith("where") for key in choices.settings
    ):
        places = [c for c in table.columns if not c.roles & {"place", "country"}]
        used = [c for c in places if f"where:{c.name}" not in choices.settings]
        chosen = select(table, np.ones(rows.size, int), rows, used, counted, choices)
        if chosen.parts.any():
            raise DataError("The file has no dates, so its places cannot be added up by day.")
        rows, names = chosen.rows, chosen.names
    check_days(rows.size, "one for each row")
    for other in table.columns:
        if other.kind == Kind.TEXT and other.index < column.index:
            labels = table.distinct(other, rows)[0]
            if len(labels) > 1 and not all(is_weekday(fold(t).strip(".")) for t in labels):
                raise DataError(
                    f"The file has no dates, and its rows are labelled {shown(labels[0])}, "
                    f"{shown(labels[1])} and so on. Add a column of dates, or remove the labels."
                )
    values = read_numbers(table, rows, counted, choices)[:, 0]
    offsets = undated_days(table, rows, values, choices)
    check_days(int(offsets[-1]) + 1, "one for each row")
    filled = np.full(offsets[-1] + 1, np.nan)
    filled[offsets] = values[: offsets.size]
    numbers, what = np.arange(1, filled.size + 1), "the order of the rows"
    unit = choose_unit(numbers, "", what, False, choices)
    days, step = from_counting(numbers, unit, "", what, None, choices)
    found = new_cases(days, np.zeros(days.size, int), filled, column.roles, choices, step)
    return _series(found, names, _counts(table, column, choices), choices)


def _counts(table: Table, column: Column, choices: Choices) -> str:
    if table.header is None or not table.text(column, table.header):
        return "new cases"
    stepped = choices.questions["kind"].chosen == "cumulative"
    return f"increase in {column.name}" if stepped else column.name


def _series(found: Counted, names: list[str], counts: str, choices: Choices) -> CaseSeries:
    if choices.strict:
        for key, what in _ABSENT.items():
            wanted = choices.settings.get(key)
            if wanted is not None and key not in choices.questions:
                key = "kind" if wanted == COUNT_ROWS else key
                raise DataError(f"{key} cannot be used: this table has no {what}. Leave it out.")
    calendar, new = found.calendar, found.new
    absent, zeros = found.absent, choices.given("zeros", ABSENT)
    if absent is None and not found.cumulative and (said := choices.given("absent", ABSENT)):
        # The dates that it meant are filled in, and no method is to guess at those or the others.
        absent = "unreported"
        if said == "zero":
            zeros = zeros or said
    series = CaseSeries(
        as_dates(found.days),
        np.where(np.isnan(new), np.nan, np.nancumsum(new)) if found.cumulative else new,
        step=MONTH if calendar.day_of_month else calendar.step,
        dated="start" if calendar.ahead else "end",
        cumulative=found.cumulative,
        absent=absent,
        zeros=zeros,
        title=", ".join(" ".join(name.split()) for name in names),
        counts=counts,
        assumptions=choices.notes,
    )
    if not choices.strict:
        offer_meanings(series, choices)
    return series
