"""From a table to a series, one decision after another."""

import numpy as np

from epiwidgets.data.calendar import MONTH
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.words import shown
from epiwidgets.data.reader.choices import COUNT_ROWS, Choices
from epiwidgets.data.reader.counts.assemble import Counted, new_cases, rows_as_cases
from epiwidgets.data.reader.counts.column import choose_column
from epiwidgets.data.reader.counts.gaps import ABSENT, offer_meanings
from epiwidgets.data.reader.counts.rows import check_dates, dated_rows, numbered_rows, rows_across
from epiwidgets.data.reader.dates.across import with_periods_across
from epiwidgets.data.reader.dates.spacing import as_dates
from epiwidgets.data.reader.dates.timeline import find_timeline
from epiwidgets.data.reader.grids.table import Table
from epiwidgets.data.series import CaseSeries

_ABSENT = {"place": "places", "column": "column to choose", "date_column": "such column"}


def interpret(table: Table, choices: Choices) -> CaseSeries:
    """Return the series that the table and the settings describe."""
    if not table.rows.size:
        raise DataError("The table has a header but no rows. It needs a count for each day.")
    if table.titles:
        choices.note(f"What stands above the table was left out, from {shown(table.titles[0])} on.")
    if table.header is None:
        choices.note("The table has no header, so its columns were told by what they hold.")
    table, column = with_periods_across(table, choices), None
    if table.across is not None:
        timeline, chosen = rows_across(table, table.across, choices)
    elif found := find_timeline(table, choices):
        check_dates(table, found)
        column = choose_column(table, found, choices)
        timeline, chosen = found, dated_rows(table, found, column, choices)
    elif column := choose_column(table, None, choices):
        timeline, chosen = numbered_rows(table, column, choices)
    else:
        raise DataError("The file has no dates, so its rows cannot be counted by day.")
    if chosen.counted.size:
        counted = new_cases(chosen, timeline, column, choices)
    else:
        counted = rows_as_cases(chosen, timeline, choices)
    name = "new cases"
    if column and table.headers[column.index]:
        name = f"increase in {column.name}" if counted.cumulative else column.name
    return _series(counted, chosen.names, name, choices)


def _series(found: Counted, names: list[str], counts: str, choices: Choices) -> CaseSeries:
    for key, what in _ABSENT.items():
        if choices.strict and key in choices.settings and key not in choices.questions:
            key = "kind" if choices.settings[key] == COUNT_ROWS else key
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
