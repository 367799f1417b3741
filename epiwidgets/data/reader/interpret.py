"""From a table to a series, one decision after another."""

from functools import partial

import numpy as np

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.words import roles, shown
from epiwidgets.data.reader.choices import COUNT_ROWS, Choices
from epiwidgets.data.reader.counts.assemble import Counted, new_cases
from epiwidgets.data.reader.counts.beside import sums_its_row, totals_beside, warn_if_still_ill
from epiwidgets.data.reader.counts.column import choose_column, read_numbers
from epiwidgets.data.reader.counts.gaps import ABSENT, offer_meanings
from epiwidgets.data.reader.counts.groups import Selection, ask_for_source, select
from epiwidgets.data.reader.counts.rows import (
    check_lengths,
    counted_rows,
    dated_rows,
    numbered_rows,
    unreadable_date,
)
from epiwidgets.data.reader.dates.across import with_numbered_columns
from epiwidgets.data.reader.dates.periods import Timeline
from epiwidgets.data.reader.dates.spacing import as_dates, lay_out, week_or_day
from epiwidgets.data.reader.dates.timeline import end_named, find_timeline, timeline_across
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.grids.table import Column, Table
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
        chosen = dated_rows(table, timeline, column, choices)
    elif column:
        timeline, chosen = numbered_rows(table, column, choices)
    else:
        raise DataError("The file has no dates, so its rows cannot be counted by day.")
    if column is None:
        return _rows_as_cases(timeline, chosen, choices)
    return _column_of_counts(table, timeline, chosen, column, choices)


def _rows_as_cases(timeline: Timeline, chosen: Selection, choices: Choices) -> CaseSeries:
    choices.note("Each row was counted as one case, and a date without rows as no cases.")
    step = timeline.step or week_or_day(chosen.days)
    days, calendar = lay_out(chosen.days, step, end_named(timeline), choices)
    new = np.bincount(days.searchsorted(chosen.days), minlength=days.size).astype(float)
    return _series(Counted(days, calendar, new), chosen.names, "new cases", choices)


def _column_of_counts(
    table: Table, timeline: Timeline, chosen: Selection, column: Column, choices: Choices
) -> CaseSeries:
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
        end_named(timeline),
        partial(ask_for_source, table, chosen, choices) if sources else None,
        partial(totals_beside, table, chosen.rows, column),
    )
    warn_if_still_ill(table, chosen.rows, column, choices)
    return _series(found, chosen.names, _counts(table, column, choices), choices)


def _dates_as_columns(table: Table, across: Ints, choices: Choices) -> CaseSeries:
    header = table.header or 0
    rows = counted_rows(table, across, choices)
    timeline = timeline_across(table, across, choices)
    if not timeline.days.all():
        text = table.grid.cells(header, across)[int(np.argmin(timeline.days))]
        raise unreadable_date(text, f"Row {header + 1}")
    chosen = select(table, np.ones(rows.size, int), rows, [], across, choices)
    values = read_numbers(table, chosen.rows, across, choices).ravel()
    labels = [table.text(c, chosen.rows[0]) for c in table.columns if c.kind == Kind.TEXT]
    labels += table.grid.cells(header, across[0])
    said = frozenset().union(*(roles(text) for text in labels if "cases" in roles(text)))
    if said & {"ill", "rate"}:
        choices.guesses["label"] = (
            "The table speaks of a rate or of people who are ill on each date, but its numbers "
            "were read as cases."
        )
    days, parts = np.tile(timeline.days, chosen.rows.size), chosen.parts.repeat(across.size)
    found = new_cases(days, parts, values, said, choices, timeline.step)
    return _series(found, chosen.names, "new cases", choices)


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
    return series if choices.strict else offer_meanings(series, choices)
